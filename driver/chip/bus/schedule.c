// SPDX-License-Identifier: GPL-2.0-only
/* Grants the slots and the banks that refresh and the display ask for on one raster. */
#include "chip/bus/schedule.h"

/* Return how many display cycles early a fetch may be made, which is its buffer's depth. */
static u32 max_lead(const struct vcrtc_schedule *schedule)
{
	const struct vcrtc_bus *bus = &schedule->plan->regs->bus;

	return bus->width ? bus->banks + 1 : schedule->grid.cycles;
}

static u32 displayed_cycles(const struct vcrtc_grid *grid)
{
	return grid->cycles - grid->blank;
}

static u32 memory_cycles(const struct vcrtc_grid *grid)
{
	return vcrtc_memory_cycle_from(grid, grid->end);
}

static int alloc_addresses(struct vcrtc_schedule *schedule)
{
	const struct vcrtc_grid *grid = &schedule->grid;
	u32 slots;

	schedule->first_slot = (grid->blank - min(grid->blank, max_lead(schedule))) * grid->slots;
	slots = grid->cycles * grid->slots - schedule->first_slot;
	schedule->busy = kvmalloc_array(memory_cycles(grid), sizeof(u16), GFP_KERNEL_ACCOUNT);
	schedule->fetch_in = kvmalloc_array(slots, sizeof(u32), GFP_KERNEL_ACCOUNT);
	if (!schedule->busy || !schedule->fetch_in)
		return -ENOMEM;
	return vcrtc_streams_init(&schedule->streams, schedule->plan, slots);
}

struct vcrtc_schedule *vcrtc_schedule_create(const struct vcrtc_plan *plan, bool by_address)
{
	struct vcrtc_schedule *schedule = kvzalloc(sizeof(*schedule), GFP_KERNEL_ACCOUNT);

	if (!schedule)
		return NULL;
	schedule->plan = plan;
	schedule->by_address = by_address || plan->regs->bus.width;
	vcrtc_grid_init(&schedule->grid, &plan->regs->bus, &plan->layout.timing);
	vcrtc_demand_start(&schedule->gates, plan);

	/* The raster's last memory cycle may reach into one more display cycle. */
	schedule->taken = kvcalloc(schedule->grid.cycles + 1, sizeof(u64), GFP_KERNEL_ACCOUNT);
	schedule->demand = kvmalloc_array(displayed_cycles(&schedule->grid),
					  sizeof(*schedule->demand), GFP_KERNEL_ACCOUNT);
	if (schedule->taken && schedule->demand &&
	    (!schedule->by_address || !alloc_addresses(schedule)))
		return schedule;
	vcrtc_schedule_destroy(schedule);
	return NULL;
}

void vcrtc_schedule_destroy(struct vcrtc_schedule *schedule)
{
	if (!schedule)
		return;
	vcrtc_streams_free(&schedule->streams);
	kvfree(schedule->taken);
	kvfree(schedule->busy);
	kvfree(schedule->fetch_in);
	kvfree(schedule->demand);
	kvfree(schedule);
}

/* Under bus.width = auto, the demand comes from the gates, and many rasters have the same. */
static void follow_gates(struct vcrtc_schedule *schedule, s32 raster)
{
	const struct vcrtc_grid *grid = &schedule->grid;
	const s32 cycles = displayed_cycles(grid);
	struct vcrtc_cycle_demand demand = { };
	s32 cycle, until = 0;

	if (raster >= schedule->raster && raster < schedule->until)
		return;
	if (raster < schedule->raster)
		vcrtc_demand_start(&schedule->gates, schedule->plan);
	schedule->until = vcrtc_demand_raster(&schedule->gates, raster);

	for (cycle = 0; cycle < cycles; cycle++) {
		if (cycle >= until) {
			demand.screens = vcrtc_demand_cycle(&schedule->gates, cycle, &until);
			demand.slots = vcrtc_demand_slots(&schedule->plan->regs->bus,
							  demand.screens);
		}
		schedule->demand[cycle] = demand;
		schedule->taken[grid->blank + cycle] = vcrtc_first_slots(demand.slots);
	}
}

/* Free every slot, and every bank that is not being refreshed. */
static void clear_display(struct vcrtc_schedule *schedule)
{
	const struct vcrtc_grid *grid = &schedule->grid;
	u32 cycle;

	memset(schedule->taken, 0, grid->cycles * sizeof(*schedule->taken));
	memset(schedule->busy, 0, memory_cycles(grid) * sizeof(*schedule->busy));
	for (cycle = 0; schedule->plan->regs->bus.refresh && cycle < grid->cycles; cycle++)
		schedule->busy[vcrtc_refresh_memory_cycle(grid, cycle)] |=
			BIT(vcrtc_refresh_bank(schedule, cycle));
}

static void take_slot(struct vcrtc_schedule *schedule, u32 cycle, u32 n, u32 fetch)
{
	const u32 slot = cycle * schedule->grid.slots + n;

	schedule->taken[cycle] |= BIT_ULL(n);
	schedule->fetch_in[slot - schedule->first_slot] = fetch;
	schedule->busy[vcrtc_memory_cycle_of(&schedule->grid, slot)] |=
		schedule->streams.fetch[fetch].banks;
}

/*
 * Place @count fetches from @first on in display cycle @cycle, in order: all of them, or none.
 * Returns how many would fit.
 */
static u32 place_in_cycle(struct vcrtc_schedule *schedule, u32 cycle, u32 first, u32 count)
{
	const struct vcrtc_grid *grid = &schedule->grid;
	const struct vcrtc_fetch *fetch = &schedule->streams.fetch[first];
	u32 placed = 0, next_memory_cycle = 0, busy = 0, n;
	u8 chosen[VCRTC_MAX_SLOTS];

	for (n = 0; placed < count && n < grid->slots; n++) {
		const u32 slot = cycle * grid->slots + n;

		if (schedule->taken[cycle] & BIT_ULL(n) || slot < grid->begin)
			continue;
		if (slot >= next_memory_cycle) {
			const u32 number = vcrtc_memory_cycle_of(grid, slot);

			next_memory_cycle = vcrtc_memory_cycle_start(grid, number + 1);
			busy = schedule->busy[number];
		}
		if (busy & fetch[placed].banks)
			continue;
		busy |= fetch[placed].banks;
		chosen[placed++] = n;
	}
	for (n = 0; placed == count && n < count; n++)
		take_slot(schedule, cycle, chosen[n], first + n);
	return placed;
}

/*
 * Place each fetch of @stream as late as it can be made, by working back from the last. Returns
 * NULL, or the fetch that would have to be made too early.
 */
static const struct vcrtc_fetch *place_stream(struct vcrtc_schedule *schedule,
					      const struct vcrtc_stream *stream)
{
	const struct vcrtc_fetch *fetch = schedule->streams.fetch;
	const s32 blank = schedule->grid.blank, lead = max_lead(schedule);
	/* The fetches from @due to @end are needed in this cycle or later, and have no slot yet. */
	u32 due = stream->end_fetch, end = due, count, fit;
	s32 cycle;

	for (cycle = S32_MAX; end > stream->first_fetch; cycle--) {
		cycle = min_t(s32, cycle, fetch[end - 1].cycle);
		if (cycle < -blank || fetch[end - 1].cycle - cycle > lead)
			return &fetch[end - 1];
		while (due > stream->first_fetch && fetch[due - 1].cycle >= cycle)
			due--;

		count = min_t(u32, end - due, vcrtc_schedule_limit(schedule) -
					      hweight64(schedule->taken[blank + cycle]));
		for (;;) {
			fit = place_in_cycle(schedule, blank + cycle, end - count, count);
			if (fit >= count)
				break;
			/* Leaving out the earliest fetches may let one more of the others fit. */
			count = min(count - 1, fit + 1);
			cond_resched();
		}
		end -= count;
	}
	return NULL;
}

static const struct vcrtc_fetch *place_streams(struct vcrtc_schedule *schedule)
{
	const struct vcrtc_streams *streams = &schedule->streams;
	const struct vcrtc_fetch *late = NULL;
	u32 active;

	clear_display(schedule);
	for (active = streams->active; active && !late; active &= active - 1)
		late = place_stream(schedule, &streams->stream[__ffs(active)]);
	return late;
}

/* Give each fetch the first free slot of its own display cycle, whatever its banks are. */
static void place_ignoring_banks(struct vcrtc_schedule *schedule)
{
	u32 n;

	clear_display(schedule);
	for (n = 0; n < schedule->streams.fetch_count; n++) {
		const u32 cycle = schedule->grid.blank + schedule->streams.fetch[n].cycle;

		take_slot(schedule, cycle, __ffs64(~schedule->taken[cycle]), n);
	}
}

/* Refresh starts with bank 1 in the first displayed cycle of frame 0, and never skips a bank. */
static u32 first_refresh(const struct vcrtc_schedule *schedule, u32 frame, s32 raster)
{
	const s32 banks = schedule->plan->regs->bus.banks;
	const s32 rasters = frame % banks * schedule->plan->layout.timing.vc + raster;

	return vcrtc_mod_floor(rasters % banks * schedule->grid.cycles + 1 - schedule->grid.blank,
			       banks);
}

const struct vcrtc_fetch *vcrtc_schedule_raster(struct vcrtc_schedule *schedule, u32 frame,
						s32 raster)
{
	const struct vcrtc_timing *timing = &schedule->plan->layout.timing;
	const bool fixed_width = schedule->plan->regs->bus.width;
	struct vcrtc_streams *streams = &schedule->streams;
	const struct vcrtc_fetch *late;

	if (fixed_width) {
		schedule->until = raster < timing->vbw ? raster + 1 : timing->vc;
		memset(schedule->demand, 0,
		       displayed_cycles(&schedule->grid) * sizeof(*schedule->demand));
	} else {
		follow_gates(schedule, raster);
	}
	schedule->raster = raster;
	if (!schedule->by_address)
		return NULL;

	schedule->first_refresh = first_refresh(schedule, frame, raster);
	vcrtc_streams_find_spans(streams, raster);
	vcrtc_streams_list_fetches(streams, schedule->demand);
	late = place_streams(schedule);
	if (streams->overflow)
		late = &streams->dropped;

	schedule->shares_banks = late && !fixed_width;
	if (!schedule->shares_banks)
		return late;
	place_ignoring_banks(schedule);
	return NULL;
}
