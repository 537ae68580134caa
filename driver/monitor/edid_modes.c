// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the timing that a monitor's EDID gives to a size and a rate. The timings that the EDID
 * states in full, or by a CTA-861 code, come first. Its standard and established timings follow,
 * and are read as DRM reads them, so that the connector does not list a mode twice.
 */
#include "chip/registers/edid_timings.h"
#include "chip/registers/timing.h"
#include "monitor/modes.h"

#define POS	VCRTC_POLARITY_POSITIVE
#define NEG	VCRTC_POLARITY_NEGATIVE

#define INPUT			20
#define INPUT_DIGITAL		BIT(7)
#define ESTABLISHED		35
#define STANDARD		38
#define STANDARD_COUNT		8

#define DESCRIPTOR_RANGES	0xfd
#define DESCRIPTOR_STANDARD	0xfa
#define DESCRIPTOR_STANDARD_COUNT	6
#define RANGES_WITH_CVT		0x04
#define CVT_TAKES_REDUCED	BIT(4)

/* The established timings that are not in DMT. The others get DMT's timing in any case. */
static const struct {
	u8 byte, bit;
	struct vcrtc_mode mode;
} established[] = {
	{ 0, 7, { 720, 400, 70, 28320, { 18, 108,  54, NEG }, { 12, 2, 35, POS } } },
	{ 0, 6, { 720, 400, 88, 35500, { 18, 108,  54, NEG }, { 21, 2, 26, NEG } } },
	{ 0, 4, { 640, 480, 67, 30240, { 64,  64,  96, NEG }, {  3, 3, 39, NEG } } },
	{ 1, 5, { 832, 624, 75, 57284, { 32,  64, 224, NEG }, {  1, 3, 39, NEG } } },
};

struct search {
	u32 width, height, millihertz;
	u32 limit;		/* a better timing's rate differs by less than this, in mHz */
	struct vcrtc_timing *timing;
	bool found;
};

static void consider_at(struct search *search, const struct vcrtc_timing *timing, u32 millihertz)
{
	const u32 error = max(millihertz, search->millihertz) - min(millihertz, search->millihertz);

	if (timing->hbw != search->width || timing->vbw != search->height || error >= search->limit)
		return;
	*search->timing = *timing;
	search->limit = error;
	search->found = true;
}

static void consider(void *search, const struct vcrtc_timing *timing)
{
	consider_at(search, timing, vcrtc_timing_millihertz(timing));
}

static const u8 *find_descriptor(const u8 *edid, u8 tag)
{
	const u8 *d;

	for (d = edid + VCRTC_EDID_DESCRIPTORS; d < edid + VCRTC_EDID_DESCRIPTORS_END;
	     d += VCRTC_EDID_DESCRIPTOR_SIZE)
		if (!d[0] && !d[1] && d[3] == tag)
			return d;
	return NULL;
}

/* A standard timing has the width, the aspect ratio and the rate, in two bytes. */
static void consider_standard(struct search *search, const u8 *edid, const u8 *code)
{
	static const u8 ratios[][2] = { { 16, 10 }, { 4, 3 }, { 5, 4 }, { 16, 9 } };
	const u32 width = (code[0] + 31) * 8, hertz = 60 + (code[1] & 0x3f);
	const u32 height = width * ratios[code[1] >> 6][1] / ratios[code[1] >> 6][0];
	const u8 *ranges = find_descriptor(edid, DESCRIPTOR_RANGES);
	const bool modern = edid[VCRTC_EDID_REVISION] >= 4;
	const bool cvt = modern && ranges && ranges[10] == RANGES_WITH_CVT;
	const bool reduced = modern ? cvt && ranges[15] & CVT_TAKES_REDUCED :
				      edid[INPUT] & INPUT_DIGITAL;
	struct vcrtc_timing timing;

	if (code[0] <= 1)
		return;
	if ((reduced && vcrtc_dmt_timing(width, height, hertz, true, &timing)) ||
	    vcrtc_dmt_timing(width, height, hertz, false, &timing) ||
	    vcrtc_formula_timing(cvt ? VCRTC_FORMULA_CVT : VCRTC_FORMULA_GTF, width, height,
				 hertz * 1000, &timing)) {
		consider_at(search, &timing, hertz * 1000);
		consider(search, &timing);
	}
}

static void consider_base_block(struct search *search, const u8 *edid)
{
	const u8 *more = find_descriptor(edid, DESCRIPTOR_STANDARD);
	unsigned int i;

	for (i = 0; i < STANDARD_COUNT; i++)
		consider_standard(search, edid, edid + STANDARD + 2 * i);
	for (i = 0; more && i < DESCRIPTOR_STANDARD_COUNT; i++)
		consider_standard(search, edid, more + 5 + 2 * i);
	for (i = 0; i < ARRAY_SIZE(established); i++) {
		const struct vcrtc_timing timing = vcrtc_timing_of(&established[i].mode);

		if (edid[ESTABLISHED + established[i].byte] & BIT(established[i].bit))
			consider(search, &timing);
	}
}

/* Return half of a rate's last digit that is not 0. Programs show only two decimals. */
static u32 rounding_of(u32 millihertz)
{
	return millihertz % 100 ? 5 : millihertz % 1000 ? 50 : 500;
}

bool vcrtc_edid_mode_timing(const struct vcrtc_bytes *edid, u32 width, u32 height, u32 millihertz,
			    struct vcrtc_timing *timing)
{
	struct search search = {
		.width = width,
		.height = height,
		.millihertz = millihertz ?: VCRTC_DEFAULT_RATE,
		.timing = timing,
	};

	if (!vcrtc_edid_is_readable(edid->data, edid->size))
		return false;
	search.limit = rounding_of(search.millihertz) + 1;
	vcrtc_edid_each_timing(edid->data, edid->size, consider, &search);
	if (!search.found)
		consider_base_block(&search, edid->data);
	if (!search.found && !millihertz) {
		search.limit = U32_MAX;
		vcrtc_edid_each_timing(edid->data, edid->size, consider, &search);
	}
	return search.found;
}
