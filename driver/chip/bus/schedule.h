/* SPDX-License-Identifier: GPL-2.0-only */
/* The slots and the banks that the display and refresh take on one raster. */
#ifndef VCRTC_CHIP_BUS_SCHEDULE_H
#define VCRTC_CHIP_BUS_SCHEDULE_H

#include "chip/bus/bus.h"
#include "chip/bus/grid.h"
#include "chip/bus/stream.h"

/**
 * DOC: The schedule
 *
 * Refresh and the display come before drawing, and their addresses are known a raster ahead. The
 * arbiter therefore grants their requests for a whole raster at once, and the result is the
 * *schedule*:
 *
 * 1. Refresh takes one bank in the first memory cycle of each display cycle, in strict rotation.
 * 2. Each screen, from the base screen on, takes the first free slots of the display cycle that
 *    shows its words, if their banks are free then.
 * 3. A fetch that finds no such slot is made in an earlier display cycle, and waits in the
 *    screen's fetch buffer. With a ``bus.width``, it may be ``bus.banks`` + 1 cycles early.
 *    Under ``auto`` it may go back to the start of horizontal blanking.
 *
 * If that is not enough, a plan with a ``bus.width`` is refused. Under ``auto`` the fetches stay
 * in their own cycles instead, and accesses to one bank share its memory cycle.
 */

/**
 * struct vcrtc_schedule - the schedule of one raster at a time
 * @plan: the plan, which must outlive the schedule
 * @grid: the slots of a raster
 * @by_address: the fetches are listed with their addresses. If not, only @taken is filled in.
 * @raster: the raster, counted from the first displayed one
 * @until: the next raster that may need a different number of slots
 * @first_refresh: the bank that is refreshed in the first display cycle of the raster's blanking
 * @shares_banks: the fetches did not fit, so some may share a bank's memory cycle
 * @taken: for each display cycle, blanking first, a bit for each slot that the display takes
 * @busy: for each memory cycle, a bit for each bank that the display or refresh holds
 * @first_slot: the earliest slot in which the display may fetch
 * @fetch_in: for each taken slot from @first_slot on, the index of its fetch
 * @demand: what the display needs in each displayed cycle
 * @gates: finds that under ``bus.width = auto``
 * @streams: the fetches
 *
 * A schedule belongs to one caller, and has no lock.
 */
struct vcrtc_schedule {
	const struct vcrtc_plan *plan;
	struct vcrtc_grid grid;
	bool by_address;

	s32 raster, until;
	u32 first_refresh;
	bool shares_banks;
	u64 *taken;
	u16 *busy;
	u32 first_slot;
	u32 *fetch_in;

	struct vcrtc_cycle_demand *demand;
	struct vcrtc_demand gates;
	struct vcrtc_streams streams;
};

/**
 * vcrtc_schedule_create() - allocate a schedule that can hold any raster of a plan
 * @plan: the plan
 * @by_address: list the fetches. This is implied by a ``bus.width``.
 *
 * Context: May sleep.
 * Return: the schedule, or NULL if there is no memory.
 */
struct vcrtc_schedule *vcrtc_schedule_create(const struct vcrtc_plan *plan, bool by_address);

/**
 * vcrtc_schedule_destroy() - free a schedule
 * @schedule: the schedule, or NULL
 *
 * Context: May sleep.
 */
void vcrtc_schedule_destroy(struct vcrtc_schedule *schedule);

/*
 * Schedule @raster of frame number @frame. That number only turns the rotation of refresh. Returns
 * NULL, or a fetch that does not fit under a bus.width. A finished plan has no such fetch.
 */
const struct vcrtc_fetch *vcrtc_schedule_raster(struct vcrtc_schedule *schedule, u32 frame,
						s32 raster);

/* Return the most slots of a display cycle that the display may take. */
static inline u32 vcrtc_schedule_limit(const struct vcrtc_schedule *schedule)
{
	const bool interleaved = schedule->plan->regs->bus.access == VCRTC_ACCESS_INTERLEAVED;

	return schedule->grid.slots - interleaved;
}

/* Return the memory cycle in which display cycle @cycle refreshes its bank. */
static inline u32 vcrtc_refresh_memory_cycle(const struct vcrtc_grid *grid, u32 cycle)
{
	return vcrtc_memory_cycle_from(grid, cycle * grid->slots);
}

/* Return the bank that display cycle @cycle refreshes. Cycles count from the start of blanking. */
static inline u32 vcrtc_refresh_bank(const struct vcrtc_schedule *schedule, u32 cycle)
{
	return (schedule->first_refresh + cycle) % schedule->plan->regs->bus.banks;
}

#endif
