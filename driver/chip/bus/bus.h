/* SPDX-License-Identifier: GPL-2.0-only */
/* The model of the memory bus that the display and drawing share. */
#ifndef VCRTC_CHIP_BUS_BUS_H
#define VCRTC_CHIP_BUS_BUS_H

#include "chip/plan/plan.h"

/**
 * DOC: The memory bus
 *
 * A raster is divided into *display cycles*, counted from its first displayed dot. Each cycle
 * is divided into *slots*, and in one slot the memory reads or writes one *word*. Successive
 * words lie in successive *banks*. The *beam* is the current raster, cycle and slot.
 *
 * The display takes the first slots of each cycle, as many as it needs for the screens in that
 * cycle. That number is its *demand*, and comes from the gates of a plan. The *arbiter* gives
 * the remaining slots to drawing. If drawing needs a bank that a display fetch still holds, its
 * access is *stretched*: it waits for a free slot in a later cycle.
 *
 * The model moves no pixels. It limits how many screens may overlap, sets the speed of paced
 * drawing, and provides the statistics.
 */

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
 * vcrtc_demand_slots() - count the slots that the display needs in a cycle
 * @bus: the bus registers
 * @screens: a bit for each screen that has a dot in the cycle
 *
 * Return: the number of slots.
 */
s32 vcrtc_demand_slots(const struct vcrtc_bus *bus, u32 screens);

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
 * struct vcrtc_arbiter - the position of the beam, and the state of its display cycle
 * @demand: the iterator over the plan's gates
 * @bus: the plan's bus registers
 * @timing: the plan's timing
 * @slots: the number of slots in a cycle
 * @cycles: the number of cycles in a raster
 * @raster: the current raster, counted from the first displayed one
 * @cycle: the current cycle, counted from the first displayed one
 * @slot: the next free slot of the current cycle
 * @screens: a bit for each screen that has a dot in the current cycle
 * @display: the number of slots that those screens take
 * @until_cycle: the next cycle whose demand may differ
 * @until_raster: the next raster whose demand may differ
 * @raster_dot: when the current raster began, in dots since the arbiter was started
 *
 * An arbiter belongs to one caller, and has no lock. It holds no reference to its plan, so the
 * plan must outlive it.
 */
struct vcrtc_arbiter {
	struct vcrtc_demand demand;
	const struct vcrtc_bus *bus;
	const struct vcrtc_timing *timing;
	s32 slots;
	s32 cycles;

	s32 raster, cycle;
	s32 slot;
	u32 screens;
	s32 display;
	s32 until_cycle, until_raster;

	s64 raster_dot;
};

/**
 * vcrtc_arbiter_check() - check that a plan leaves at least one slot for drawing
 * @plan: the plan; only one without vertical blanking can fail
 * @why: receives the reason for a refusal; may be NULL
 *
 * Context: May sleep.
 * Return: 0 or -EINVAL.
 */
int vcrtc_arbiter_check(const struct vcrtc_plan *plan, struct vcrtc_refusal *why);

/**
 * vcrtc_arbiter_start() - start an arbiter at a given position of the beam
 * @arbiter: the arbiter to initialise
 * @plan: a plan that has passed vcrtc_arbiter_check()
 * @dots: the beam's position, in dots since the start of vertical blanking
 *
 * Context: May sleep.
 */
void vcrtc_arbiter_start(struct vcrtc_arbiter *arbiter, const struct vcrtc_plan *plan, u64 dots);

/**
 * vcrtc_arbiter_draw() - give drawing a slot for each of several successive words
 * @arbiter: the arbiter, whose beam moves past the last slot given
 * @word: the index of the first word in its row, which determines its bank
 * @count: the number of words
 *
 * Context: May sleep.
 * Return: how many accesses were stretched because their bank was busy.
 */
u32 vcrtc_arbiter_draw(struct vcrtc_arbiter *arbiter, u32 word, u32 count);

/**
 * vcrtc_arbiter_ns() - get the time that has passed on the modelled bus
 * @arbiter: the arbiter
 *
 * Return: nanoseconds from the arbiter's start to the end of the last slot that it gave.
 */
u64 vcrtc_arbiter_ns(const struct vcrtc_arbiter *arbiter);

/**
 * vcrtc_arbiter_frame() - count how the slots of one frame are used
 * @plan: the plan
 * @stats: receives the result in all members except ``queued`` and ``counters``
 *
 * Context: May sleep.
 */
void vcrtc_arbiter_frame(const struct vcrtc_plan *plan, struct vcrtc_stats *stats);

#define VCRTC_NO_BANK	(-1)

/**
 * struct vcrtc_cycle - how one display cycle was used
 * @screens: a bit for each screen that has a dot in the cycle
 * @display_slots: the number of slots that the display took
 * @draw_slots: the number of slots that drawing took; any others were lost to a busy bank
 * @display_bank: the bank of the display's last fetch, or %VCRTC_NO_BANK
 * @draw_bank: the bank of drawing's first word, or %VCRTC_NO_BANK
 * @refresh_bank: the bank that was refreshed, or %VCRTC_NO_BANK
 */
struct vcrtc_cycle {
	u32 screens;
	s32 display_slots, draw_slots;
	s32 display_bank;
	s32 draw_bank;
	s32 refresh_bank;
};

/**
 * vcrtc_arbiter_trace() - list how the display cycles of one raster are used
 * @plan: the plan
 * @raster: the raster
 * @cycles: receives the first @count cycles
 * @count: the length of @cycles; a raster has DIV_ROUND_UP(hc, dots) cycles
 *
 * The trace assumes that drawing asks for every slot, for successive words from word 0 on.
 *
 * Context: May sleep.
 */
void vcrtc_arbiter_trace(const struct vcrtc_plan *plan, s32 raster, struct vcrtc_cycle *cycles,
			 s32 count);

#endif
