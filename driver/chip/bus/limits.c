// SPDX-License-Identifier: GPL-2.0-only
/* Checks the bus registers, and limits which screens of a plan may share a display cycle. */
#include "chip/bus/bus.h"
#include "chip/registers/refusal.h"
#include "chip/registers/regtable.h"

#define BUS_REG(field)	VCRTC_REG(VCRTC_UNIT_BUS, 0, field)
#define WINDOW_SCREENS	GENMASK(VCRTC_SCREEN_OVERLAY - 1, VCRTC_SCREEN_WINDOW1)

/* Refresh needs one bank for the display, one for drawing, and one to be refreshed. */
#define REFRESH_BANKS	3

static const char *access_name(const struct vcrtc_bus *bus)
{
	return vcrtc_field_info(BUS_REG(VCRTC_BUS_ACCESS))->choices[bus->access];
}

int vcrtc_bus_check(const struct vcrtc_bus *bus, struct vcrtc_refusal *why)
{
	bool reserves_slot = bus->access == VCRTC_ACCESS_INTERLEAVED;
	s32 slots = vcrtc_bus_slots(bus), fetches = bus->width ? 1 : bus->fetches;

	if (bus->width % 8)
		return vcrtc_refuse(why, BUS_REG(VCRTC_BUS_WIDTH),
				    "%d is not a whole number of bytes; use auto, or a multiple of 8",
				    bus->width);
	if (fetches + reserves_slot > slots)
		return vcrtc_refuse(why, BUS_REG(VCRTC_BUS_SLOTS),
				    "%d is too few for bus.fetches=%d under bus.access=%s%s; set bus.slots=%d or more",
				    slots, fetches, access_name(bus),
				    reserves_slot ? ", which keeps a slot for drawing" : "",
				    fetches + reserves_slot);
	if (fetches > bus->dots)
		return vcrtc_refuse(why, BUS_REG(VCRTC_BUS_FETCHES),
				    "%d would make a word less than a pixel; at most bus.dots, which is %d",
				    bus->fetches, bus->dots);
	if (bus->refresh && bus->banks < REFRESH_BANKS)
		return vcrtc_refuse(why, BUS_REG(VCRTC_BUS_REFRESH),
				    "needs a third bank, and there are %d; set bus.banks=%d or more",
				    bus->banks, REFRESH_BANKS);
	return 0;
}

int vcrtc_bus_check_size(const struct vcrtc_bus *bus, const struct vcrtc_timing *timing,
			 struct vcrtc_refusal *why)
{
	const u64 dots = (u64)timing->hc * timing->vc;
	const u64 slots = (u64)DIV_ROUND_UP(timing->hc, bus->dots) * vcrtc_bus_slots(bus) *
			  timing->vc;

	if (max(dots, slots) <= VCRTC_MAX_EXACT)
		return 0;
	return vcrtc_refuse(why, BUS_REG(bus->width && !bus->exact ? VCRTC_BUS_WIDTH :
								      VCRTC_BUS_EXACT),
			    "a frame of %dx%d has %llu %s with its blanking, and the bus can follow at most %u word by word; use a smaller mode%s",
			    timing->hbw, timing->vbw, dots > VCRTC_MAX_EXACT ? dots : slots,
			    dots > VCRTC_MAX_EXACT ? "dots" : "slots", VCRTC_MAX_EXACT,
			    dots > VCRTC_MAX_EXACT ? "" : ", fewer bus.slots or more bus.dots");
}

/* The cursor is above the windows, and the windows are above the overlays. */
unsigned int vcrtc_topmost_screen(u32 screens)
{
	if (!(screens & BIT(VCRTC_SCREEN_CURSOR)) && (screens & WINDOW_SCREENS))
		screens &= WINDOW_SCREENS;
	return __fls(screens);
}

/*
 * Return 0 if the bus can fetch @screens in one display cycle, or else a mask of the screens at
 * fault. Superimposed access fails if there are too few slots, and then all of @screens are at
 * fault. The other modes fetch only one screen and cannot mix, so the topmost screen that mixes
 * is at fault. With a bus.width, vcrtc_bus_fit_words() counts the slots instead.
 */
static u32 excess_screens(const struct vcrtc_plan *plan, u32 screens)
{
	const struct vcrtc_bus *bus = &plan->regs->bus;
	u32 mixed = 0;
	unsigned int n;

	if (bus->access == VCRTC_ACCESS_SUPERIMPOSED)
		return !bus->width && vcrtc_demand_slots(bus, screens) > vcrtc_bus_slots(bus) ?
		       screens : 0;

	for (n = VCRTC_SCREEN_WINDOW1; n < VCRTC_SCREENS; n++)
		if ((screens & BIT(n)) && vcrtc_plan_mix(plan, n) != VCRTC_MIX_REPLACE)
			mixed |= BIT(n);
	return mixed ? BIT(vcrtc_topmost_screen(mixed)) : 0;
}

static int refuse_mix(const struct vcrtc_demand *demand, unsigned int screen, s32 x, s32 y,
		      struct vcrtc_refusal *why)
{
	u32 mix_reg = VCRTC_REG(VCRTC_UNIT_WINDOW, screen, VCRTC_WINDOW_MIX);
	u32 any_mix_reg = VCRTC_REG(VCRTC_UNIT_WINDOW, 1, VCRTC_WINDOW_MIX);
	enum vcrtc_mix mix = vcrtc_plan_mix(demand->plan, screen);

	return vcrtc_refuse(why, BIT(screen) & WINDOW_SCREENS ? mix_reg : BUS_REG(VCRTC_BUS_ACCESS),
			    "%s mixes by %s at x=%d, y=%d, but bus.access=%s fetches only the top screen; use replace, or set bus.access=superimposed",
			    vcrtc_screen_name(screen), vcrtc_field_info(any_mix_reg)->choices[mix],
			    max(x, demand->gate[screen].next->x0), y,
			    access_name(&demand->plan->regs->bus));
}

/*
 * Refuse a plan in which too many screens overlap. Report the cycle with the most screens in
 * the whole frame, so that the number of slots which the message suggests is enough.
 */
static int refuse_depth(struct vcrtc_demand *demand, struct vcrtc_refusal *why)
{
	const struct vcrtc_plan *plan = demand->plan;
	const struct vcrtc_timing *timing = &plan->layout.timing;
	const struct vcrtc_bus *bus = &plan->regs->bus;
	s32 raster, cycle, next_raster, next_cycle;
	s32 x = 0, y = 0;
	u32 deepest = 0;

	vcrtc_demand_start(demand, plan);
	for (raster = 0; raster < timing->vbw; raster = next_raster) {
		next_raster = vcrtc_demand_raster(demand, raster);
		for (cycle = 0; cycle * bus->dots < timing->hbw; cycle = next_cycle) {
			u32 screens = vcrtc_demand_cycle(demand, cycle, &next_cycle);

			if (hweight32(screens) <= hweight32(deepest))
				continue;
			deepest = screens;
			x = max(cycle * bus->dots,
				demand->gate[vcrtc_topmost_screen(screens)].next->x0);
			y = raster;
		}
		cond_resched();
	}
	return vcrtc_refuse(why, BUS_REG(VCRTC_BUS_SLOTS),
			    "%d is too few: with %s on top, %u screens share the display cycle at x=%d, y=%d; set bus.slots=%d or more",
			    vcrtc_bus_slots(bus), vcrtc_screen_name(vcrtc_topmost_screen(deepest)),
			    (unsigned int)hweight32(deepest), x, y,
			    vcrtc_demand_slots(bus, deepest));
}

static int fit_raster(struct vcrtc_plan *plan, struct vcrtc_demand *demand, s32 raster,
		      unsigned int refuse, struct vcrtc_refusal *why)
{
	const struct vcrtc_bus *bus = &plan->regs->bus;
	s32 cycle = 0, next;

	while (cycle * bus->dots < plan->layout.timing.hbw) {
		u32 screens = excess_screens(plan, vcrtc_demand_cycle(demand, cycle, &next));
		unsigned int fault;

		if (!screens) {
			cycle = next;
			continue;
		}

		fault = screens & VCRTC_PLANE_SCREENS ? VCRTC_FAULT_PLANES : VCRTC_FAULT_REGS;
		if (fault & refuse) {
			if (bus->access == VCRTC_ACCESS_SUPERIMPOSED)
				return refuse_depth(demand, why);
			return refuse_mix(demand, vcrtc_topmost_screen(screens), cycle * bus->dots,
					  raster, why);
		}

		/*
		 * Make the topmost screen black and try this cycle again. The base screen alone
		 * always fits, so it is never made black here.
		 */
		plan->faults |= fault;
		plan->black_screens |= BIT(vcrtc_topmost_screen(screens));
	}
	return 0;
}

int vcrtc_bus_fit(struct vcrtc_plan *plan, unsigned int refuse, struct vcrtc_refusal *why)
{
	struct vcrtc_demand demand;
	s32 raster, next;

	vcrtc_demand_start(&demand, plan);
	for (raster = 0; raster < plan->layout.timing.vbw; raster = next) {
		int error;

		next = vcrtc_demand_raster(&demand, raster);
		if (!excess_screens(plan, demand.screens & ~plan->black_screens))
			continue;
		error = fit_raster(plan, &demand, raster, refuse, why);
		if (error)
			return error;
		cond_resched();
	}
	return 0;
}
