// SPDX-License-Identifier: GPL-2.0-only
/* Chooses a timing for a size and a rate, from VESA's table or with reduced blanking. */
#include "chip/registers/refusal.h"
#include "chip/registers/timing.h"
#include "monitor/edid.h"
#include "monitor/modes.h"

#define POS	VCRTC_POLARITY_POSITIVE
#define NEG	VCRTC_POLARITY_NEGATIVE

#define MILLI		1000

/* The progressive timings of VESA DMT 1.13. */
static const struct vcrtc_mode dmt[] = {
	{  640,  350,  85,  31500, {  32,  64,  96, POS }, { 32,  3,  60, NEG } },
	{  640,  400,  85,  31500, {  32,  64,  96, NEG }, {  1,  3,  41, POS } },
	{  640,  480,  60,  25175, {  16,  96,  48, NEG }, { 10,  2,  33, NEG } },
	{  640,  480,  72,  31500, {  24,  40, 128, NEG }, {  9,  3,  28, NEG } },
	{  640,  480,  75,  31500, {  16,  64, 120, NEG }, {  1,  3,  16, NEG } },
	{  640,  480,  85,  36000, {  56,  56,  80, NEG }, {  1,  3,  25, NEG } },
	{  720,  400,  85,  35500, {  36,  72, 108, NEG }, {  1,  3,  42, POS } },
	{  800,  600,  56,  36000, {  24,  72, 128, POS }, {  1,  2,  22, POS } },
	{  800,  600,  60,  40000, {  40, 128,  88, POS }, {  1,  4,  23, POS } },
	{  800,  600,  72,  50000, {  56, 120,  64, POS }, { 37,  6,  23, POS } },
	{  800,  600,  75,  49500, {  16,  80, 160, POS }, {  1,  3,  21, POS } },
	{  800,  600,  85,  56250, {  32,  64, 152, POS }, {  1,  3,  27, POS } },
	{  800,  600, 120,  73250, {  48,  32,  80, POS }, {  3,  4,  29, NEG } },
	{  848,  480,  60,  33750, {  16, 112, 112, POS }, {  6,  8,  23, POS } },
	{ 1024,  768,  60,  65000, {  24, 136, 160, NEG }, {  3,  6,  29, NEG } },
	{ 1024,  768,  70,  75000, {  24, 136, 144, NEG }, {  3,  6,  29, NEG } },
	{ 1024,  768,  75,  78750, {  16,  96, 176, POS }, {  1,  3,  28, POS } },
	{ 1024,  768,  85,  94500, {  48,  96, 208, POS }, {  1,  3,  36, POS } },
	{ 1024,  768, 120, 115500, {  48,  32,  80, POS }, {  3,  4,  38, NEG } },
	{ 1152,  864,  75, 108000, {  64, 128, 256, POS }, {  1,  3,  32, POS } },
	{ 1280,  720,  60,  74250, { 110,  40, 220, POS }, {  5,  5,  20, POS } },
	{ 1280,  768,  60,  68250, {  48,  32,  80, POS }, {  3,  7,  12, NEG } },
	{ 1280,  768,  60,  79500, {  64, 128, 192, NEG }, {  3,  7,  20, POS } },
	{ 1280,  768,  75, 102250, {  80, 128, 208, NEG }, {  3,  7,  27, POS } },
	{ 1280,  768,  85, 117500, {  80, 136, 216, NEG }, {  3,  7,  31, POS } },
	{ 1280,  768, 120, 140250, {  48,  32,  80, POS }, {  3,  7,  35, NEG } },
	{ 1280,  800,  60,  71000, {  48,  32,  80, POS }, {  3,  6,  14, NEG } },
	{ 1280,  800,  60,  83500, {  72, 128, 200, NEG }, {  3,  6,  22, POS } },
	{ 1280,  800,  75, 106500, {  80, 128, 208, NEG }, {  3,  6,  29, POS } },
	{ 1280,  800,  85, 122500, {  80, 136, 216, NEG }, {  3,  6,  34, POS } },
	{ 1280,  800, 120, 146250, {  48,  32,  80, POS }, {  3,  6,  38, NEG } },
	{ 1280,  960,  60, 108000, {  96, 112, 312, POS }, {  1,  3,  36, POS } },
	{ 1280,  960,  85, 148500, {  64, 160, 224, POS }, {  1,  3,  47, POS } },
	{ 1280,  960, 120, 175500, {  48,  32,  80, POS }, {  3,  4,  50, NEG } },
	{ 1280, 1024,  60, 108000, {  48, 112, 248, POS }, {  1,  3,  38, POS } },
	{ 1280, 1024,  75, 135000, {  16, 144, 248, POS }, {  1,  3,  38, POS } },
	{ 1280, 1024,  85, 157500, {  64, 160, 224, POS }, {  1,  3,  44, POS } },
	{ 1280, 1024, 120, 187250, {  48,  32,  80, POS }, {  3,  7,  50, NEG } },
	{ 1360,  768,  60,  85500, {  64, 112, 256, POS }, {  3,  6,  18, POS } },
	{ 1360,  768, 120, 148250, {  48,  32,  80, POS }, {  3,  5,  37, NEG } },
	{ 1366,  768,  60,  72000, {  14,  56,  64, POS }, {  1,  3,  28, POS } },
	{ 1366,  768,  60,  85500, {  70, 143, 213, POS }, {  3,  3,  24, POS } },
	{ 1400, 1050,  60, 101000, {  48,  32,  80, POS }, {  3,  4,  23, NEG } },
	{ 1400, 1050,  60, 121750, {  88, 144, 232, NEG }, {  3,  4,  32, POS } },
	{ 1400, 1050,  75, 156000, { 104, 144, 248, NEG }, {  3,  4,  42, POS } },
	{ 1400, 1050,  85, 179500, { 104, 152, 256, NEG }, {  3,  4,  48, POS } },
	{ 1400, 1050, 120, 208000, {  48,  32,  80, POS }, {  3,  4,  55, NEG } },
	{ 1440,  900,  60,  88750, {  48,  32,  80, POS }, {  3,  6,  17, NEG } },
	{ 1440,  900,  60, 106500, {  80, 152, 232, NEG }, {  3,  6,  25, POS } },
	{ 1440,  900,  75, 136750, {  96, 152, 248, NEG }, {  3,  6,  33, POS } },
	{ 1440,  900,  85, 157000, { 104, 152, 256, NEG }, {  3,  6,  39, POS } },
	{ 1440,  900, 120, 182750, {  48,  32,  80, POS }, {  3,  6,  44, NEG } },
	{ 1600,  900,  60, 108000, {  24,  80,  96, POS }, {  1,  3,  96, POS } },
	{ 1600, 1200,  60, 162000, {  64, 192, 304, POS }, {  1,  3,  46, POS } },
	{ 1600, 1200,  65, 175500, {  64, 192, 304, POS }, {  1,  3,  46, POS } },
	{ 1600, 1200,  70, 189000, {  64, 192, 304, POS }, {  1,  3,  46, POS } },
	{ 1600, 1200,  75, 202500, {  64, 192, 304, POS }, {  1,  3,  46, POS } },
	{ 1600, 1200,  85, 229500, {  64, 192, 304, POS }, {  1,  3,  46, POS } },
	{ 1600, 1200, 120, 268250, {  48,  32,  80, POS }, {  3,  4,  64, NEG } },
	{ 1680, 1050,  60, 119000, {  48,  32,  80, POS }, {  3,  6,  21, NEG } },
	{ 1680, 1050,  60, 146250, { 104, 176, 280, NEG }, {  3,  6,  30, POS } },
	{ 1680, 1050,  75, 187000, { 120, 176, 296, NEG }, {  3,  6,  40, POS } },
	{ 1680, 1050,  85, 214750, { 128, 176, 304, NEG }, {  3,  6,  46, POS } },
	{ 1680, 1050, 120, 245500, {  48,  32,  80, POS }, {  3,  6,  53, NEG } },
	{ 1792, 1344,  60, 204750, { 128, 200, 328, NEG }, {  1,  3,  46, POS } },
	{ 1792, 1344,  75, 261000, {  96, 216, 352, NEG }, {  1,  3,  69, POS } },
	{ 1792, 1344, 120, 333250, {  48,  32,  80, POS }, {  3,  4,  72, NEG } },
	{ 1856, 1392,  60, 218250, {  96, 224, 352, NEG }, {  1,  3,  43, POS } },
	{ 1856, 1392,  75, 288000, { 128, 224, 352, NEG }, {  1,  3, 104, POS } },
	{ 1856, 1392, 120, 356500, {  48,  32,  80, POS }, {  3,  4,  74, NEG } },
	{ 1920, 1080,  60, 148500, {  88,  44, 148, POS }, {  4,  5,  36, POS } },
	{ 1920, 1200,  60, 154000, {  48,  32,  80, POS }, {  3,  6,  26, NEG } },
	{ 1920, 1200,  60, 193250, { 136, 200, 336, NEG }, {  3,  6,  36, POS } },
	{ 1920, 1200,  75, 245250, { 136, 208, 344, NEG }, {  3,  6,  46, POS } },
	{ 1920, 1200,  85, 281250, { 144, 208, 352, NEG }, {  3,  6,  53, POS } },
	{ 1920, 1200, 120, 317000, {  48,  32,  80, POS }, {  3,  6,  62, NEG } },
	{ 1920, 1440,  60, 234000, { 128, 208, 344, NEG }, {  1,  3,  56, POS } },
	{ 1920, 1440,  75, 297000, { 144, 224, 352, NEG }, {  1,  3,  56, POS } },
	{ 1920, 1440, 120, 380500, {  48,  32,  80, POS }, {  2,  3,  78, NEG } },
	{ 2048, 1152,  60, 162000, {  26,  80,  96, POS }, {  1,  3,  44, POS } },
	{ 2560, 1600,  60, 268500, {  48,  32,  80, POS }, {  3,  6,  37, NEG } },
	{ 2560, 1600,  60, 348500, { 192, 280, 472, NEG }, {  3,  6,  49, POS } },
	{ 2560, 1600,  75, 443250, { 208, 280, 488, NEG }, {  3,  6,  63, POS } },
	{ 2560, 1600,  85, 505250, { 208, 280, 488, NEG }, {  3,  6,  73, POS } },
	{ 2560, 1600, 120, 552750, {  48,  32,  80, POS }, {  3,  6,  85, NEG } },
	{ 4096, 2160,  60, 556188, {   8,  32,  40, POS }, { 48,  8,   6, NEG } },
	{ 4096, 2160,  60, 556744, {   8,  32,  40, POS }, { 48,  8,   6, NEG } },
};

/* Reduced blanking starts from the porches, syncs and 460 us vertical blank of CVT version 2. */
static const struct vcrtc_blanking reduced_h = { 8, 32, 40, POS };
static const struct vcrtc_blanking reduced_v = { 1, 8, 6, NEG };
#define REDUCED_VBLANK_US	460

/* Widen the back porch by up to TUNING_DOTS to bring the rate within TUNING_PPM of the request. */
#define TUNING_DOTS		64
#define TUNING_PPM		50

static u32 total(u32 active, const struct vcrtc_blanking *blanking)
{
	return active + blanking->front + blanking->sync + blanking->back;
}

static u64 frame_dots(const struct vcrtc_mode *mode)
{
	return (u64)total(mode->width, &mode->h) * total(mode->height, &mode->v);
}

/* Return how far the exact rate of @mode is from @millihertz, in parts per million. */
static u64 error_ppm(const struct vcrtc_mode *mode, u32 millihertz)
{
	u64 microhertz = div64_u64((u64)mode->clock * MILLI * MILLI * MILLI, frame_dots(mode));
	u64 wanted = (u64)millihertz * MILLI;

	return div_u64((max(microhertz, wanted) - min(microhertz, wanted)) * MILLI, millihertz);
}

/*
 * Find the DMT timing of this size whose nominal or exact rate matches @millihertz. If several
 * match, return the one whose exact rate is closest.
 */
static const struct vcrtc_mode *find_dmt(u32 width, u32 height, u32 millihertz)
{
	const struct vcrtc_mode *mode, *best = NULL;

	for (mode = dmt; mode < dmt + ARRAY_SIZE(dmt); mode++) {
		if (mode->width != width || mode->height != height)
			continue;
		if (mode->hertz * MILLI != millihertz &&
		    error_ppm(mode, millihertz) > 2 * TUNING_PPM)
			continue;
		if (!best || error_ppm(mode, millihertz) < error_ppm(best, millihertz))
			best = mode;
	}
	return best;
}

/* Set the nearest clock that an EDID can express and that keeps the rate in the chip's range. */
static void choose_clock(struct vcrtc_mode *mode, u32 millihertz)
{
	const u32 step = VCRTC_EDID_CLOCK_STEP * MILLI;		/* in Hz */
	u64 dots = frame_dots(mode);
	u64 steps = div_u64(dots * millihertz + step * MILLI / 2, step * MILLI);

	if (steps * step < dots * VCRTC_MIN_HZ)
		steps++;
	if (steps * step > dots * VCRTC_MAX_HZ)
		steps--;
	mode->clock = steps * VCRTC_EDID_CLOCK_STEP;
}

/*
 * Compute a timing for a mode that DMT does not list. Any extra blanking goes into the back
 * porches, because an EDID has only a few bits for the front porches.
 */
static struct vcrtc_mode reduced_blanking(u32 width, u32 height, u32 millihertz)
{
	struct vcrtc_mode mode = { width, height, .h = reduced_h, .v = reduced_v };
	u32 blank_ppb = REDUCED_VBLANK_US * millihertz;		/* in billionths of a frame */
	u32 rasters = div_u64((u64)height * blank_ppb, NSEC_PER_SEC - blank_ppb) + 1;
	struct vcrtc_mode best;
	unsigned int i;

	if (rasters > total(0, &mode.v))
		mode.v.back += rasters - total(0, &mode.v);

	/*
	 * Enlarge the frame until the clock reaches the minimum for an EDID. That also keeps
	 * the error from rounding the clock, at most half a step, within 0.05%.
	 */
	while (frame_dots(&mode) * millihertz < (u64)VCRTC_EDID_MIN_CLOCK * MILLI * MILLI) {
		mode.h.back++;
		mode.v.back++;
	}

	choose_clock(&mode, millihertz);
	best = mode;
	for (i = 0; i < TUNING_DOTS && error_ppm(&best, millihertz) > TUNING_PPM; i++) {
		mode.h.back++;
		choose_clock(&mode, millihertz);
		if (error_ppm(&mode, millihertz) < error_ppm(&best, millihertz))
			best = mode;
	}
	return best;
}

int vcrtc_mode_timing(u32 width, u32 height, u32 millihertz, struct vcrtc_timing *timing,
		      struct vcrtc_refusal *why)
{
	const struct vcrtc_mode *listed;
	struct vcrtc_mode mode;

	if (width < 1 || width > VCRTC_MAX_SIZE)
		return vcrtc_refuse(why, 0, "a mode's width must be 1 to %d", VCRTC_MAX_SIZE);
	if (height < 1 || height > VCRTC_MAX_SIZE)
		return vcrtc_refuse(why, 0, "a mode's height must be 1 to %d", VCRTC_MAX_SIZE);
	if (millihertz < VCRTC_MIN_HZ * MILLI || millihertz > VCRTC_MAX_HZ * MILLI)
		return vcrtc_refuse(why, 0, "a mode's rate must be %d to %d Hz",
				    VCRTC_MIN_HZ, VCRTC_MAX_HZ);

	listed = find_dmt(width, height, millihertz);
	mode = listed ? *listed : reduced_blanking(width, height, millihertz);
	*timing = vcrtc_timing_of(&mode);
	return 0;
}

bool vcrtc_dmt_timing(u32 width, u32 height, u32 hertz, bool reduced, struct vcrtc_timing *timing)
{
	const struct vcrtc_mode *mode;

	for (mode = dmt; mode < dmt + ARRAY_SIZE(dmt); mode++) {
		if (mode->width == width && mode->height == height && mode->hertz == hertz &&
		    (mode->h.sync == reduced_h.sync && mode->v.polarity == NEG) == reduced) {
			*timing = vcrtc_timing_of(mode);
			return true;
		}
	}
	return false;
}
