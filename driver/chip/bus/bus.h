/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The memory bus. A raster is a row of display cycles, counted from its first
 * displayed dot, and a cycle is a row of slots. The display takes the first ones,
 * as many as the plan needs there, and the arbiter gives the rest to drawing.
 */
#ifndef VCRTC_CHIP_BUS_H
#define VCRTC_CHIP_BUS_H

#include "chip/plan/plan.h"

/* A walk over a plan's gates, top to bottom and left to right: who fetches where? */
struct vcrtc_demand {
	const struct vcrtc_plan *plan;
	u32 screens;			/* a bit for each that is gated on this raster */
	struct {
		u32 cursor;		/* in its bands */
		const struct vcrtc_span *next, *end;	/* its pulses that are not yet past */
	} gate[VCRTC_SCREENS];
};

void vcrtc_demand_start(struct vcrtc_demand *demand, const struct vcrtc_plan *plan);

/* Moves to the start of @raster. Returns the next raster that may look different. */
s32 vcrtc_demand_raster(struct vcrtc_demand *demand, s32 raster);

/* A bit for each screen that touches @cycle. *@until is the next cycle that may differ. */
u32 vcrtc_demand_cycle(struct vcrtc_demand *demand, s32 cycle, s32 *until);

/* The slots that the display needs in a cycle that @screens touch. */
s32 vcrtc_demand_slots(const struct vcrtc_bus *bus, u32 screens);

/* What the bus registers must satisfy together. */
int vcrtc_bus_check(const struct vcrtc_bus *bus, struct vcrtc_refusal *why);

/*
 * Can the bus fetch the screens of @plan, whose gates are made? A fault that is in
 * @refuse gives -EINVAL. Any other is added to the plan's, and a screen made black.
 */
int vcrtc_bus_fit(struct vcrtc_plan *plan, unsigned int refuse, struct vcrtc_refusal *why);

/* The beam, and the slots of the cycle that it is in. Its plan must outlive it. */
struct vcrtc_arbiter {
	struct vcrtc_demand demand;
	const struct vcrtc_bus *bus;
	const struct vcrtc_timing *timing;
	s32 slots;			/* in a cycle */
	s32 cycles;			/* in a raster */

	s32 raster, cycle;		/* from the first displayed ones */
	s32 slot;			/* the next that is free */
	u32 screens;			/* that touch this cycle */
	s32 display;			/* the slots that they take */
	s32 same_cycles, same_rasters;	/* where the demand may next change */

	s64 raster_dot;			/* when this raster began, in dots since the start */
};

/* Refuses a plan that leaves drawing no slot at all, as one with no blanking may. */
int vcrtc_arbiter_check(const struct vcrtc_plan *plan, struct vcrtc_refusal *why);

/* Puts the beam @dots after the start of vertical blanking. @plan has passed the check. */
void vcrtc_arbiter_start(struct vcrtc_arbiter *arbiter, const struct vcrtc_plan *plan, u64 dots);

/*
 * Gives a slot to each of @count words, from the @word-th of a row on, and moves
 * the beam past them. Returns how many times one waited for a busy bank.
 */
u32 vcrtc_arbiter_draw(struct vcrtc_arbiter *arbiter, u32 word, u32 count);

/* From the start to the end of the last slot that was given. */
u64 vcrtc_arbiter_ns(const struct vcrtc_arbiter *arbiter);

/* Runs one frame, and fills in all of @stats but the queue and the counters. */
void vcrtc_arbiter_frame(const struct vcrtc_plan *plan, struct vcrtc_stats *stats);

#define VCRTC_NO_BANK	(-1)

/* What one display cycle was used for. */
struct vcrtc_cycle {
	u32 screens;
	s32 display_slots, draw_slots;	/* the rest were lost to a busy bank */
	s32 display_bank;		/* of the last fetch */
	s32 draw_bank;			/* of drawing's first word */
	s32 refresh_bank;
};

/*
 * Fills @cycles with the first @count of @raster, in which drawing wants every slot
 * for successive words, from word 0 on. A raster has DIV_ROUND_UP(hc, dots).
 */
void vcrtc_arbiter_trace(const struct vcrtc_plan *plan, s32 raster, struct vcrtc_cycle *cycles,
			 s32 count);

#endif
