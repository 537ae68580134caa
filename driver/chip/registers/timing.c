// SPDX-License-Identifier: GPL-2.0-only
/* Checks a timing as a whole, and computes its frame period and rate. */
#include "chip/registers/refusal.h"
#include "chip/registers/regtable.h"
#include "chip/registers/timing.h"

#define TIMING_REG(field)	VCRTC_REG(VCRTC_UNIT_TIMING, 0, field)

static u64 frame_dots(const struct vcrtc_timing *timing)
{
	return (u64)timing->hc * timing->vc;
}

struct vcrtc_timing vcrtc_timing_of(const struct vcrtc_mode *mode)
{
	return (struct vcrtc_timing){
		.clock = min_t(u32, mode->clock, S32_MAX),
		.hc = mode->width + mode->h.front + mode->h.sync + mode->h.back,
		.hsw = mode->h.sync,
		.hbs = mode->h.back,
		.hbw = mode->width,
		.vc = mode->height + mode->v.front + mode->v.sync + mode->v.back,
		.vsw = mode->v.sync,
		.vbs = mode->v.back,
		.vbw = mode->height,
		.hsync = mode->h.polarity,
		.vsync = mode->v.polarity,
	};
}

static int check_ranges(const struct vcrtc_timing *timing, struct vcrtc_refusal *why)
{
	const struct vcrtc_unit_info *unit = vcrtc_unit_info(VCRTC_UNIT_TIMING);
	unsigned int i;

	for (i = 0; i < unit->field_count; i++) {
		const struct vcrtc_field_info *field = &unit->fields[i];
		s32 value = *(const s32 *)((const u8 *)timing + field->offset);

		if (value < field->min || value > field->max)
			return vcrtc_refuse(why, TIMING_REG(i),
					    "%d is out of range; it takes %d to %d",
					    value, field->min, field->max);
	}
	return 0;
}

int vcrtc_timing_check(const struct vcrtc_timing *timing, struct vcrtc_refusal *why)
{
	u64 slowest, fastest;
	s32 across, down;
	int ret;

	ret = check_ranges(timing, why);
	if (ret)
		return ret;

	across = timing->hsw + timing->hbs + timing->hbw;
	if (across > timing->hc)
		return vcrtc_refuse(why, TIMING_REG(VCRTC_TIMING_HC),
				    "%d is less than hsw + hbs + hbw = %d + %d + %d; it takes at least %d",
				    timing->hc, timing->hsw, timing->hbs, timing->hbw, across);
	down = timing->vsw + timing->vbs + timing->vbw;
	if (down > timing->vc)
		return vcrtc_refuse(why, TIMING_REG(VCRTC_TIMING_VC),
				    "%d is less than vsw + vbs + vbw = %d + %d + %d; it takes at least %d",
				    timing->vc, timing->vsw, timing->vbs, timing->vbw, down);

	/* These are the limits of the dot clock, in kHz. */
	slowest = div_u64(frame_dots(timing) * VCRTC_MIN_HZ + 999, 1000);
	fastest = div_u64(frame_dots(timing) * VCRTC_MAX_HZ, 1000);
	if (timing->clock < slowest || timing->clock > fastest)
		return vcrtc_refuse(why, TIMING_REG(VCRTC_TIMING_CLOCK),
				    "%d kHz is not %d to %d frames of %d x %d a second; it takes %llu to %llu",
				    timing->clock, VCRTC_MIN_HZ, VCRTC_MAX_HZ, timing->hc,
				    timing->vc, slowest, min_t(u64, fastest, S32_MAX));
	return 0;
}

u32 vcrtc_timing_period_ns(const struct vcrtc_timing *timing)
{
	return div_u64(frame_dots(timing) * NSEC_PER_MSEC + timing->clock / 2, timing->clock);
}

u32 vcrtc_timing_millihertz(const struct vcrtc_timing *timing)
{
	u64 dots = frame_dots(timing);

	return div64_u64(timing->clock * 1000000ULL + dots / 2, dots);
}
