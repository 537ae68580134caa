// SPDX-License-Identifier: GPL-2.0-only
/*
 * VESA's GTF and CVT. An EDID's standard timings and the kernel's video= form refer to them.
 * Times are in picoseconds, and shares of a raster in millionths.
 */
#include "chip/registers/timing.h"
#include "monitor/modes.h"

#define POS	VCRTC_POLARITY_POSITIVE
#define NEG	VCRTC_POLARITY_NEGATIVE

#define CELL			8	/* horizontal lengths are multiples of this many dots */
#define WHOLE			1000000
#define SYNC_PERCENT		8
#define SYNC_AND_BACK_PS	550000000ULL
#define REDUCED_BLANK_PS	460000000ULL

#define GTF_FRONT		1
#define GTF_SYNC		3

#define CVT_FRONT		3
#define CVT_MIN_BACK		6
#define CVT_MIN_BLANK_SHARE	200000
#define CVT_CLOCK_STEP		250	/* kHz */

static u64 frame_ps(u32 millihertz)
{
	return div_u64(1000000000000000ULL, millihertz);
}

/* The blanking is 30% of a raster, less 0.3% for each microsecond that the raster lasts. */
static u32 blank_share(u64 raster_ps)
{
	return 300000 - min_t(u64, div_u64(raster_ps * 3, 1000), 300000);
}

/* Return the blanking that takes @share of a raster, in whole dots. */
static u32 blank_dots(u32 width, u32 share)
{
	return div_u64((u64)(width / CELL * CELL) * share, WHOLE - share);
}

/* The sync ends in the middle of the blanking. */
static bool centre_sync(struct vcrtc_mode *mode, u32 blank, u32 sync)
{
	mode->h = (struct vcrtc_blanking){ blank / 2 - sync, sync, blank / 2, NEG };
	return sync && sync <= blank / 2;
}

static bool gtf(struct vcrtc_mode *mode, u32 millihertz)
{
	const u64 frame = frame_ps(millihertz);
	const u64 estimate = div_u64(frame - SYNC_AND_BACK_PS, mode->height + GTF_FRONT);
	const u32 sync_and_back = div64_u64(SYNC_AND_BACK_PS + estimate / 2, estimate);
	const u32 rasters = mode->height + GTF_FRONT + sync_and_back;
	u32 blank = blank_dots(mode->width, blank_share(div_u64(frame, rasters))), dots;

	blank = (blank + CELL) / (2 * CELL) * (2 * CELL);
	dots = mode->width + blank;
	mode->v = (struct vcrtc_blanking){ GTF_FRONT, GTF_SYNC, sync_and_back - GTF_SYNC, POS };
	mode->clock = div_u64((u64)dots * rasters * millihertz + WHOLE / 2, WHOLE);
	return sync_and_back >= GTF_SYNC &&
	       centre_sync(mode, blank, (dots * SYNC_PERCENT + 50 * CELL) / (100 * CELL) * CELL);
}

/* The length of CVT's vertical sync tells the monitor the aspect ratio. */
static u32 cvt_sync(const struct vcrtc_mode *mode)
{
	static const struct {
		u8 across, down, rasters;
	} ratios[] = { { 4, 3, 4 }, { 16, 9, 5 }, { 16, 10, 6 }, { 5, 4, 7 }, { 15, 9, 7 } };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ratios); i++)
		if (mode->width * ratios[i].down == mode->height * ratios[i].across)
			return ratios[i].rasters;
	return 10;
}

static bool cvt(struct vcrtc_mode *mode, u32 millihertz)
{
	const u64 raster = div_u64(frame_ps(millihertz) - SYNC_AND_BACK_PS,
				   mode->height + CVT_FRONT);
	const u32 share = max_t(u32, blank_share(raster), CVT_MIN_BLANK_SHARE);
	const u32 blank = blank_dots(mode->width, share) / (2 * CELL) * (2 * CELL);
	const u32 sync = cvt_sync(mode), dots = mode->width + blank;
	const u32 sync_and_back = max_t(u32, div64_u64(SYNC_AND_BACK_PS, raster) + 1,
					sync + CVT_MIN_BACK);

	mode->v = (struct vcrtc_blanking){ CVT_FRONT, sync, sync_and_back - sync, POS };
	mode->clock = div64_u64((u64)dots * NSEC_PER_SEC, raster * CVT_CLOCK_STEP) * CVT_CLOCK_STEP;
	return centre_sync(mode, blank, dots * SYNC_PERCENT / (100 * CELL) * CELL);
}

static bool cvt_reduced(struct vcrtc_mode *mode, u32 millihertz)
{
	const u64 raster = div_u64(frame_ps(millihertz) - REDUCED_BLANK_PS, mode->height);
	const u32 sync = cvt_sync(mode);
	const u32 blank = max_t(u32, div64_u64(REDUCED_BLANK_PS, raster) + 1,
				CVT_FRONT + sync + CVT_MIN_BACK);
	struct vcrtc_timing totals;

	mode->h = (struct vcrtc_blanking){ 48, 32, 80, POS };
	mode->v = (struct vcrtc_blanking){ CVT_FRONT, sync, blank - CVT_FRONT - sync, NEG };
	totals = vcrtc_timing_of(mode);
	mode->clock = div_u64((u64)totals.hc * totals.vc * millihertz, WHOLE * CVT_CLOCK_STEP) *
		      CVT_CLOCK_STEP;
	return true;
}

bool vcrtc_formula_timing(enum vcrtc_formula formula, u32 width, u32 height, u32 millihertz,
			  struct vcrtc_timing *timing)
{
	struct vcrtc_mode mode = { .width = width, .height = height };
	const bool made = formula == VCRTC_FORMULA_GTF ? gtf(&mode, millihertz) :
			  formula == VCRTC_FORMULA_CVT ? cvt(&mode, millihertz) :
							 cvt_reduced(&mode, millihertz);

	*timing = vcrtc_timing_of(&mode);
	return made && !vcrtc_timing_check(timing, NULL);
}
