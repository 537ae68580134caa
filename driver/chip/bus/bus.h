/* SPDX-License-Identifier: GPL-2.0-only */
/* The model of the memory bus that the display and drawing share. */
#ifndef VCRTC_CHIP_BUS_BUS_H
#define VCRTC_CHIP_BUS_BUS_H

#include "chip/plan/plan.h"

/**
 * DOC: The memory bus
 *
 * The refresh memory is read and written a *word* at a time, and successive words lie in
 * successive *banks*. Each access takes a *slot* of a *display cycle*, and holds its bank for a
 * *memory cycle* (grid.h).
 *
 * The display's *demand* is the number of slots that it needs in a display cycle. The *schedule*
 * of a raster grants those slots, and the banks that refresh needs (schedule.h). The *arbiter*
 * moves the *beam* through the schedule, and gives drawing what is left (arbiter.h). The *exact
 * engine* makes the picture from the words that are fetched as the beam moves (engine.h).
 *
 * This header has the bus's limits and statistics.
 */

/* Under bus.exact or a bus.width, a frame may have this many dots and this many slots. */
#define VCRTC_MAX_EXACT	(4096U * 4096)

/**
 * struct vcrtc_demand - an iterator that finds which screens fetch in each display cycle
 * @plan: the plan whose gates are read, from top to bottom and from left to right
 * @screens: a bit for each screen whose gate has a pulse on the current raster
 * @gate: the position in each screen's gate
 * @gate.cursor: the cursor for vcrtc_bands_at()
 * @gate.next: the first pulse of this raster that the iterator has not passed
 * @gate.end: the end of this raster's pulses
 */
struct vcrtc_demand {
	const struct vcrtc_plan *plan;
	u32 screens;
	struct {
		u32 cursor;
		const struct vcrtc_span *next, *end;
	} gate[VCRTC_SCREENS];
};

/**
 * vcrtc_demand_start() - start an iterator at the top of the frame
 * @demand: the iterator
 * @plan: the plan, which must outlive the iterator
 */
void vcrtc_demand_start(struct vcrtc_demand *demand, const struct vcrtc_plan *plan);

/**
 * vcrtc_demand_raster() - move an iterator to the start of a raster
 * @demand: the iterator
 * @raster: the raster, which must not lie above the current one
 *
 * Return: the next raster whose demand may differ.
 */
s32 vcrtc_demand_raster(struct vcrtc_demand *demand, s32 raster);

/**
 * vcrtc_demand_cycle() - move an iterator to a display cycle of its raster
 * @demand: the iterator
 * @cycle: the cycle, which must not lie before the current one
 * @until: receives the next cycle whose demand may differ
 *
 * Return: a bit for each screen that has a dot in @cycle. Black screens are left out.
 */
u32 vcrtc_demand_cycle(struct vcrtc_demand *demand, s32 cycle, s32 *until);

/**
 * vcrtc_demand_slots() - count the slots that the display needs under bus.width = auto
 * @bus: the bus registers
 * @screens: a bit for each screen that has a dot in the cycle
 *
 * Return: the number of slots.
 */
s32 vcrtc_demand_slots(const struct vcrtc_bus *bus, u32 screens);

/* The screens that show KMS's upper planes. */
#define VCRTC_PLANE_SCREENS	GENMASK(VCRTC_SCREEN_CURSOR, VCRTC_SCREEN_OVERLAY)

/* Return the topmost screen in @screens, which must not be 0. */
unsigned int vcrtc_topmost_screen(u32 screens);

/**
 * vcrtc_bus_check() - check the bus registers against each other
 * @bus: the bus registers
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_bus_check(const struct vcrtc_bus *bus, struct vcrtc_refusal *why);

/**
 * vcrtc_bus_fit() - check that the bus can fetch all the screens of a plan
 * @plan: the plan being made, with its gates complete
 * @refuse: the kinds of fault that make this call fail. Any other fault is recorded in @plan,
 *   and the topmost screen that is involved is made black.
 * @why: receives the reason for a refusal; may be NULL
 *
 * Context: May sleep.
 * Return: 0 or -EINVAL.
 */
int vcrtc_bus_fit(struct vcrtc_plan *plan, unsigned int refuse, struct vcrtc_refusal *why);

/**
 * vcrtc_bus_check_size() - check that a frame is small enough to be followed word by word
 * @bus: the bus registers
 * @timing: the timing
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0, or -EINVAL if the frame exceeds %VCRTC_MAX_EXACT.
 */
int vcrtc_bus_check_size(const struct vcrtc_bus *bus, const struct vcrtc_timing *timing,
			 struct vcrtc_refusal *why);

/**
 * vcrtc_bus_fit_words() - check that a plan's words can be fetched under its bus.width
 * @plan: the plan being made, with its screens stacked
 * @refuse: the kinds of fault that make this call fail
 * @why: receives the reason for a refusal; may be NULL
 *
 * Context: May sleep.
 * Return: 0, -EINVAL or -ENOMEM. Or -EAGAIN after a fault that is not in @refuse: a screen, or
 * the blocks of one source, are then black, and the caller must stack and check @plan again.
 */
int vcrtc_bus_fit_words(struct vcrtc_plan *plan, unsigned int refuse, struct vcrtc_refusal *why);

/**
 * vcrtc_bus_stats() - count how the slots of one frame are used
 * @plan: the plan
 * @stats: receives the result in all members except ``queued`` and ``counters``
 *
 * Context: May sleep.
 * Return: 0 or -ENOMEM.
 */
int vcrtc_bus_stats(const struct vcrtc_plan *plan, struct vcrtc_stats *stats);

/**
 * vcrtc_bus_check_pacing() - check that a plan leaves at least one slot for drawing
 * @plan: the plan; only one without vertical blanking can fail
 * @why: receives the reason for a refusal; may be NULL
 *
 * Context: May sleep.
 * Return: 0, -EINVAL or -ENOMEM.
 */
int vcrtc_bus_check_pacing(const struct vcrtc_plan *plan, struct vcrtc_refusal *why);

#endif
