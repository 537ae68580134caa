// SPDX-License-Identifier: GPL-2.0-only
/* The table of CTA-861's progressive timings, from 480 rasters up to the chip's largest size. */
#include "chip/registers/cta.h"

#define POS	VCRTC_POLARITY_POSITIVE
#define NEG	VCRTC_POLARITY_NEGATIVE

/* The modes of this height are listed at 1000/1001 of their nominal rate. */
#define NTSC_HEIGHT	480

/* A rate that was rounded to two decimals is within this many mHz. */
#define RATE_SLACK	5

static const struct cta_format {
	u8 code;
	u8 wide_code;		/* the same timing for a wider picture, or 0 */
	struct vcrtc_mode mode;
} formats[] = {
	{   1,   0, {  640,  480,  60,   25175, {   16,  96,  48, NEG }, { 10,  2,  33, NEG } } },
	{   2,   3, {  720,  480,  60,   27000, {   16,  62,  60, NEG }, {  9,  6,  30, NEG } } },
	{   4,  69, { 1280,  720,  60,   74250, {  110,  40, 220, POS }, {  5,  5,  20, POS } } },
	{  14,  15, { 1440,  480,  60,   54000, {   32, 124, 120, NEG }, {  9,  6,  30, NEG } } },
	{  16,  76, { 1920, 1080,  60,  148500, {   88,  44, 148, POS }, {  4,  5,  36, POS } } },
	{  17,  18, {  720,  576,  50,   27000, {   12,  64,  68, NEG }, {  5,  5,  39, NEG } } },
	{  19,  68, { 1280,  720,  50,   74250, {  440,  40, 220, POS }, {  5,  5,  20, POS } } },
	{  29,  30, { 1440,  576,  50,   54000, {   24, 128, 136, NEG }, {  5,  5,  39, NEG } } },
	{  31,  75, { 1920, 1080,  50,  148500, {  528,  44, 148, POS }, {  4,  5,  36, POS } } },
	{  32,  72, { 1920, 1080,  24,   74250, {  638,  44, 148, POS }, {  4,  5,  36, POS } } },
	{  33,  73, { 1920, 1080,  25,   74250, {  528,  44, 148, POS }, {  4,  5,  36, POS } } },
	{  34,  74, { 1920, 1080,  30,   74250, {   88,  44, 148, POS }, {  4,  5,  36, POS } } },
	{  35,  36, { 2880,  480,  60,  108000, {   64, 248, 240, NEG }, {  9,  6,  30, NEG } } },
	{  37,  38, { 2880,  576,  50,  108000, {   48, 256, 272, NEG }, {  5,  5,  39, NEG } } },
	{  41,  70, { 1280,  720, 100,  148500, {  440,  40, 220, POS }, {  5,  5,  20, POS } } },
	{  42,  43, {  720,  576, 100,   54000, {   12,  64,  68, NEG }, {  5,  5,  39, NEG } } },
	{  47,  71, { 1280,  720, 120,  148500, {  110,  40, 220, POS }, {  5,  5,  20, POS } } },
	{  48,  49, {  720,  480, 120,   54000, {   16,  62,  60, NEG }, {  9,  6,  30, NEG } } },
	{  52,  53, {  720,  576, 200,  108000, {   12,  64,  68, NEG }, {  5,  5,  39, NEG } } },
	{  56,  57, {  720,  480, 240,  108000, {   16,  62,  60, NEG }, {  9,  6,  30, NEG } } },
	{  60,  65, { 1280,  720,  24,   59400, { 1760,  40, 220, POS }, {  5,  5,  20, POS } } },
	{  61,  66, { 1280,  720,  25,   74250, { 2420,  40, 220, POS }, {  5,  5,  20, POS } } },
	{  62,  67, { 1280,  720,  30,   74250, { 1760,  40, 220, POS }, {  5,  5,  20, POS } } },
	{  63,  78, { 1920, 1080, 120,  297000, {   88,  44, 148, POS }, {  4,  5,  36, POS } } },
	{  64,  77, { 1920, 1080, 100,  297000, {  528,  44, 148, POS }, {  4,  5,  36, POS } } },
	{  79,   0, { 1680,  720,  24,   59400, { 1360,  40, 220, POS }, {  5,  5,  20, POS } } },
	{  80,   0, { 1680,  720,  25,   59400, { 1228,  40, 220, POS }, {  5,  5,  20, POS } } },
	{  81,   0, { 1680,  720,  30,   59400, {  700,  40, 220, POS }, {  5,  5,  20, POS } } },
	{  82,   0, { 1680,  720,  50,   82500, {  260,  40, 220, POS }, {  5,  5,  20, POS } } },
	{  83,   0, { 1680,  720,  60,   99000, {  260,  40, 220, POS }, {  5,  5,  20, POS } } },
	{  84,   0, { 1680,  720, 100,  165000, {   60,  40, 220, POS }, {  5,  5,  95, POS } } },
	{  85,   0, { 1680,  720, 120,  198000, {   60,  40, 220, POS }, {  5,  5,  95, POS } } },
	{  86,   0, { 2560, 1080,  24,   99000, {  998,  44, 148, POS }, {  4,  5,  11, POS } } },
	{  87,   0, { 2560, 1080,  25,   90000, {  448,  44, 148, POS }, {  4,  5,  36, POS } } },
	{  88,   0, { 2560, 1080,  30,  118800, {  768,  44, 148, POS }, {  4,  5,  36, POS } } },
	{  89,   0, { 2560, 1080,  50,  185625, {  548,  44, 148, POS }, {  4,  5,  36, POS } } },
	{  90,   0, { 2560, 1080,  60,  198000, {  248,  44, 148, POS }, {  4,  5,  11, POS } } },
	{  91,   0, { 2560, 1080, 100,  371250, {  218,  44, 148, POS }, {  4,  5, 161, POS } } },
	{  92,   0, { 2560, 1080, 120,  495000, {  548,  44, 148, POS }, {  4,  5, 161, POS } } },
	{  93, 103, { 3840, 2160,  24,  297000, { 1276,  88, 296, POS }, {  8, 10,  72, POS } } },
	{  94, 104, { 3840, 2160,  25,  297000, { 1056,  88, 296, POS }, {  8, 10,  72, POS } } },
	{  95, 105, { 3840, 2160,  30,  297000, {  176,  88, 296, POS }, {  8, 10,  72, POS } } },
	{  96, 106, { 3840, 2160,  50,  594000, { 1056,  88, 296, POS }, {  8, 10,  72, POS } } },
	{  97, 107, { 3840, 2160,  60,  594000, {  176,  88, 296, POS }, {  8, 10,  72, POS } } },
	{  98,   0, { 4096, 2160,  24,  297000, { 1020,  88, 296, POS }, {  8, 10,  72, POS } } },
	{  99,   0, { 4096, 2160,  25,  297000, {  968,  88, 128, POS }, {  8, 10,  72, POS } } },
	{ 100,   0, { 4096, 2160,  30,  297000, {   88,  88, 128, POS }, {  8, 10,  72, POS } } },
	{ 101,   0, { 4096, 2160,  50,  594000, {  968,  88, 128, POS }, {  8, 10,  72, POS } } },
	{ 102,   0, { 4096, 2160,  60,  594000, {   88,  88, 128, POS }, {  8, 10,  72, POS } } },
	{ 108, 109, { 1280,  720,  48,   90000, {  960,  40, 220, POS }, {  5,  5,  20, POS } } },
	{ 110,   0, { 1680,  720,  48,   99000, {  810,  40, 220, POS }, {  5,  5,  20, POS } } },
	{ 111, 112, { 1920, 1080,  48,  148500, {  638,  44, 148, POS }, {  4,  5,  36, POS } } },
	{ 113,   0, { 2560, 1080,  48,  198000, {  998,  44, 148, POS }, {  4,  5,  11, POS } } },
	{ 114, 116, { 3840, 2160,  48,  594000, { 1276,  88, 296, POS }, {  8, 10,  72, POS } } },
	{ 115,   0, { 4096, 2160,  48,  594000, { 1020,  88, 296, POS }, {  8, 10,  72, POS } } },
	{ 117, 119, { 3840, 2160, 100, 1188000, { 1056,  88, 296, POS }, {  8, 10,  72, POS } } },
	{ 118, 120, { 3840, 2160, 120, 1188000, {  176,  88, 296, POS }, {  8, 10,  72, POS } } },
	{ 121,   0, { 5120, 2160,  24,  396000, { 1996,  88, 296, POS }, {  8, 10,  22, POS } } },
	{ 122,   0, { 5120, 2160,  25,  396000, { 1696,  88, 296, POS }, {  8, 10,  22, POS } } },
	{ 123,   0, { 5120, 2160,  30,  396000, {  664,  88, 128, POS }, {  8, 10,  22, POS } } },
	{ 124,   0, { 5120, 2160,  48,  742500, {  746,  88, 296, POS }, {  8, 10, 297, POS } } },
	{ 125,   0, { 5120, 2160,  50,  742500, { 1096,  88, 296, POS }, {  8, 10,  72, POS } } },
	{ 126,   0, { 5120, 2160,  60,  742500, {  164,  88, 128, POS }, {  8, 10,  72, POS } } },
	{ 127,   0, { 5120, 2160, 100, 1485000, { 1096,  88, 296, POS }, {  8, 10,  72, POS } } },
	{ 193,   0, { 5120, 2160, 120, 1485000, {  164,  88, 128, POS }, {  8, 10,  72, POS } } },
	{ 194, 202, { 7680, 4320,  24, 1188000, { 2552, 176, 592, POS }, { 16, 20, 144, POS } } },
	{ 195, 203, { 7680, 4320,  25, 1188000, { 2352, 176, 592, POS }, { 16, 20,  44, POS } } },
	{ 196, 204, { 7680, 4320,  30, 1188000, {  552, 176, 592, POS }, { 16, 20,  44, POS } } },
	{ 197, 205, { 7680, 4320,  48, 2376000, { 2552, 176, 592, POS }, { 16, 20, 144, POS } } },
	{ 198, 206, { 7680, 4320,  50, 2376000, { 2352, 176, 592, POS }, { 16, 20,  44, POS } } },
	{ 199, 207, { 7680, 4320,  60, 2376000, {  552, 176, 592, POS }, { 16, 20,  44, POS } } },
	{ 200, 208, { 7680, 4320, 100, 4752000, { 2112, 176, 592, POS }, { 16, 20, 144, POS } } },
	{ 201, 209, { 7680, 4320, 120, 4752000, {  352, 176, 592, POS }, { 16, 20, 144, POS } } },
	{ 218,   0, { 4096, 2160, 100, 1188000, {  800,  88, 296, POS }, {  8, 10,  72, POS } } },
	{ 219,   0, { 4096, 2160, 120, 1188000, {   88,  88, 128, POS }, {  8, 10,  72, POS } } },
};

const struct vcrtc_mode *vcrtc_cta_mode(u8 code)
{
	const struct cta_format *format;

	for (format = formats; format < formats + ARRAY_SIZE(formats); format++)
		if (code && (code == format->code || code == format->wide_code))
			return &format->mode;
	return NULL;
}

struct vcrtc_timing vcrtc_cta_other_timing(const struct vcrtc_mode *mode)
{
	struct vcrtc_timing timing = vcrtc_timing_of(mode);

	if (mode->height == NTSC_HEIGHT)
		timing.clock += (mode->clock + 500) / 1000;
	else if (!(mode->hertz % 6))
		timing.clock -= (mode->clock + 500) / 1001;
	return timing;
}

static bool has_rate(const struct vcrtc_timing *timing, u32 millihertz)
{
	return vcrtc_timing_millihertz(timing) + RATE_SLACK - millihertz <= 2 * RATE_SLACK;
}

bool vcrtc_cta_find(u32 width, u32 height, u32 millihertz, struct vcrtc_timing *timing)
{
	const struct cta_format *format;

	for (format = formats; format < formats + ARRAY_SIZE(formats); format++) {
		if (format->mode.width != width || format->mode.height != height)
			continue;
		*timing = vcrtc_timing_of(&format->mode);
		if (format->mode.hertz * 1000 == millihertz || has_rate(timing, millihertz))
			return true;
		*timing = vcrtc_cta_other_timing(&format->mode);
		if (has_rate(timing, millihertz))
			return true;
	}
	return false;
}

u8 vcrtc_cta_code(const struct vcrtc_timing *timing)
{
	const struct cta_format *format;

	for (format = formats; format < formats + ARRAY_SIZE(formats); format++) {
		const struct vcrtc_timing listed = vcrtc_timing_of(&format->mode);
		const struct vcrtc_timing other = vcrtc_cta_other_timing(&format->mode);

		if (!memcmp(timing, &listed, sizeof(listed)) ||
		    !memcmp(timing, &other, sizeof(other)))
			return format->code;
	}
	return 0;
}
