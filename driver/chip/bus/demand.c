// SPDX-License-Identifier: GPL-2.0-only
/* Finds the screens that have a dot in each display cycle, from the timing processor's gates. */
#include "chip/bus/bus.h"

void vcrtc_demand_start(struct vcrtc_demand *demand, const struct vcrtc_plan *plan)
{
	*demand = (struct vcrtc_demand){ .plan = plan };
}

s32 vcrtc_demand_raster(struct vcrtc_demand *demand, s32 raster)
{
	const struct vcrtc_plan *plan = demand->plan;
	s32 until = plan->layout.timing.vbw;
	unsigned int n;

	demand->screens = 0;
	if (raster >= until)
		return plan->layout.timing.vc;

	for (n = 0; n < VCRTC_SCREENS; n++) {
		const struct vcrtc_bands *bands;
		const struct vcrtc_band *band;

		if (!plan->gate[n])
			continue;
		bands = &plan->gate[n]->bands;
		band = vcrtc_bands_at(bands, &demand->gate[n].cursor, raster, &until);
		if (!band || !band->count)
			continue;
		demand->gate[n].next = &bands->span[band->first];
		demand->gate[n].end = demand->gate[n].next + band->count;
		demand->screens |= BIT(n);
	}
	return until;
}

u32 vcrtc_demand_cycle(struct vcrtc_demand *demand, s32 cycle, s32 *until)
{
	const struct vcrtc_plan *plan = demand->plan;
	const struct vcrtc_timing *timing = &plan->layout.timing;
	u32 gated = demand->screens & ~plan->black_screens;
	s32 dots = plan->regs->bus.dots;
	s32 x = cycle * dots;
	u32 screens = 0;

	*until = DIV_ROUND_UP(timing->hc, dots);
	if (x >= timing->hbw)
		return 0;

	for (; gated; gated &= gated - 1) {
		unsigned int n = __ffs(gated);
		const struct vcrtc_span *pulse = demand->gate[n].next;
		const struct vcrtc_span *end = demand->gate[n].end;

		while (pulse < end && (pulse->x1 <= x || pulse->x1 <= pulse->x0))
			pulse++;
		demand->gate[n].next = pulse;
		if (pulse == end || pulse->x0 >= timing->hbw)
			continue;

		if (pulse->x0 < x + dots) {
			s32 x1 = min(pulse->x1, timing->hbw);

			screens |= BIT(n);
			*until = min(*until, DIV_ROUND_UP(x1, dots));
		} else {
			*until = min(*until, pulse->x0 / dots);
		}
	}
	return screens;
}

s32 vcrtc_demand_slots(const struct vcrtc_bus *bus, u32 screens)
{
	if (bus->access == VCRTC_ACCESS_SUPERIMPOSED)
		return hweight32(screens) * bus->fetches;
	return screens ? bus->fetches : 0;
}
