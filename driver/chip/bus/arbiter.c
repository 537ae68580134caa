// SPDX-License-Identifier: GPL-2.0-only
/*
 * Moves the beam through the slots. The display's fetches are made as the beam passes them, and
 * drawing gets the slots and the banks that the schedule has left.
 */
#include "chip/bus/arbiter.h"
#include "chip/bus/engine.h"

#define NONE	U32_MAX

static const struct vcrtc_timing *timing_of(const struct vcrtc_arbiter *arbiter)
{
	return &arbiter->schedule->plan->layout.timing;
}

static void report(struct vcrtc_arbiter *arbiter, enum vcrtc_bus_op op, u32 owner, u32 slot,
		   u32 size)
{
	const struct vcrtc_bus_event event = { op, owner, slot, VCRTC_NO_BANK, .size = size };

	if (arbiter->probe)
		arbiter->probe->event(arbiter->probe, &event);
}

static void report_level(struct vcrtc_arbiter *arbiter, unsigned int stream, u32 slot)
{
	if (arbiter->probe && arbiter->engine)
		report(arbiter, VCRTC_BUS_BUFFER, stream, slot,
		       vcrtc_engine_level(arbiter->engine, stream));
}

static void report_refreshes(struct vcrtc_arbiter *arbiter)
{
	const struct vcrtc_schedule *schedule = arbiter->schedule;
	const struct vcrtc_grid *grid = &schedule->grid;
	struct vcrtc_bus_event event = {
		.op = VCRTC_BUS_REFRESHED,
		.owner = VCRTC_OWNER_REFRESH,
		.shared = schedule->shares_banks,
	};
	u32 cycle;

	for (cycle = 0; schedule->plan->regs->bus.refresh && cycle < grid->cycles; cycle++) {
		event.slot = vcrtc_memory_cycle_start(grid,
						      vcrtc_refresh_memory_cycle(grid, cycle));
		event.bank = vcrtc_refresh_bank(schedule, cycle);
		arbiter->probe->event(arbiter->probe, &event);
	}
}

/* Make the display's fetch in @slot. */
static void make_fetch(struct vcrtc_arbiter *arbiter, u32 slot)
{
	const struct vcrtc_schedule *schedule = arbiter->schedule;
	const struct vcrtc_streams *streams = &schedule->streams;
	const struct vcrtc_fetch *fetch =
		&streams->fetch[schedule->fetch_in[slot - schedule->first_slot]];
	u32 n;

	report(arbiter, VCRTC_BUS_FETCH, fetch->screen, slot, 0);
	for (n = 0; n < fetch->reads; n++) {
		const struct vcrtc_word_read *read = &streams->read[fetch->first_read + n];
		const u8 *data = NULL;

		if (arbiter->engine)
			data = vcrtc_engine_read(arbiter->engine, fetch->stream, read);
		if (arbiter->probe)
			arbiter->probe->event(arbiter->probe, &(struct vcrtc_bus_event){
				VCRTC_BUS_READ, read->screen, slot, read->bank,
				schedule->shares_banks || fetch->reads > 1,
				read->address, read->size, data,
			});
	}
	report_level(arbiter, fetch->stream, slot);
}

/* Have the engine show display cycle @cycle, whose last slot is @slot. */
static void end_cycle(struct vcrtc_arbiter *arbiter, u32 cycle, u32 slot)
{
	const struct vcrtc_grid *grid = &arbiter->schedule->grid;
	u32 active = arbiter->probe ? arbiter->schedule->streams.active : 0;

	if (!arbiter->engine || cycle < grid->blank)
		return;
	vcrtc_engine_shift(arbiter->engine, cycle - grid->blank);
	for (; active; active &= active - 1)
		report_level(arbiter, __ffs(active), slot);
}

void vcrtc_arbiter_pass(struct vcrtc_arbiter *arbiter, u32 slot)
{
	const struct vcrtc_schedule *schedule = arbiter->schedule;
	const u32 slots = schedule->grid.slots, from = arbiter->slot;
	u32 cycle, first;

	arbiter->slot = slot;
	if (from == slot || (!arbiter->engine && !arbiter->probe))
		return;

	for (cycle = from / slots, first = cycle * slots; first < slot; cycle++, first += slots) {
		u64 taken = schedule->taken[cycle] & vcrtc_first_slots(min(slot - first, slots));

		if (from > first)
			taken &= ~vcrtc_first_slots(from - first);
		for (; taken; taken &= taken - 1)
			make_fetch(arbiter, first + __ffs64(taken));
		if (first + slots <= slot)
			end_cycle(arbiter, cycle, first + slots - 1);
	}
}

static void enter_raster(struct vcrtc_arbiter *arbiter)
{
	vcrtc_schedule_raster(arbiter->schedule, arbiter->frame, arbiter->raster);
	if (arbiter->engine)
		vcrtc_engine_begin_raster(arbiter->engine);
	arbiter->slot = arbiter->schedule->grid.begin;
	arbiter->memory_cycle = NONE;
	arbiter->stretched = NONE;
}

void vcrtc_arbiter_next_raster(struct vcrtc_arbiter *arbiter)
{
	const struct vcrtc_timing *timing = timing_of(arbiter);
	const struct vcrtc_grid *grid = &arbiter->own->grid;

	vcrtc_arbiter_pass(arbiter, grid->end);
	if (arbiter->probe) {
		report_refreshes(arbiter);
		arbiter->probe->raster_done(arbiter->probe, arbiter);
	}
	if (arbiter->engine)
		vcrtc_engine_end_raster(arbiter->engine);

	arbiter->time = arbiter->raster_time + vcrtc_slot_time(grid, grid->end);
	arbiter->raster_time += grid->hc * grid->slots;
	if (++arbiter->raster == timing->vbw) {
		arbiter->engine = NULL;
		arbiter->schedule = arbiter->own;
	}
	if (arbiter->raster == timing->vc) {
		arbiter->raster = 0;
		arbiter->frame = (arbiter->frame + 1) % arbiter->own->plan->regs->bus.banks;
	}
	cond_resched();
	enter_raster(arbiter);
}

void vcrtc_arbiter_attach(struct vcrtc_arbiter *arbiter, struct vcrtc_engine *engine)
{
	arbiter->engine = engine;
	arbiter->schedule = vcrtc_engine_schedule(engine);
	enter_raster(arbiter);
}

/* Divide, rounding down. The remainder is from 0 to @divisor - 1. */
static s64 divide(s64 n, s32 divisor, s32 *remainder)
{
	s64 quotient = div_s64_rem(n, divisor, remainder);

	if (*remainder >= 0)
		return quotient;
	*remainder += divisor;
	return quotient - 1;
}

/* Put the beam at the start of @raster, which counts from the first displayed one of @frame. */
static void start_at(struct vcrtc_arbiter *arbiter, struct vcrtc_schedule *schedule, u64 frame,
		     s64 raster)
{
	const struct vcrtc_plan *plan = schedule->plan;
	s32 turn;

	*arbiter = (struct vcrtc_arbiter){ .own = schedule, .schedule = schedule };
	divide(frame + divide(raster, plan->layout.timing.vc, &arbiter->raster),
	       plan->regs->bus.banks, &turn);
	arbiter->frame = turn;
	enter_raster(arbiter);
}

void vcrtc_arbiter_start_raster(struct vcrtc_arbiter *arbiter, struct vcrtc_schedule *schedule,
				s32 raster)
{
	start_at(arbiter, schedule, 0, raster);
	arbiter->raster_time = (s64)raster * schedule->grid.hc * schedule->grid.slots;
}

void vcrtc_arbiter_start(struct vcrtc_arbiter *arbiter, struct vcrtc_schedule *schedule, u64 frame,
			 s64 dots)
{
	const struct vcrtc_grid *grid = &schedule->grid;
	s32 dot;
	s64 raster = divide(dots, grid->hc, &dot);
	u32 slot = (grid->blank + DIV_ROUND_UP(dot, grid->dots)) * grid->slots;

	if (slot >= grid->end) {
		slot -= grid->cycles * grid->slots;
		dot -= grid->hc;
		raster++;
	}
	start_at(arbiter, schedule, frame, raster);
	arbiter->raster_time = -(s64)dot * grid->slots;
	arbiter->slot = vcrtc_memory_cycle_start(grid, vcrtc_memory_cycle_from(grid, slot));
}

/* With one bank, no slot is ever lost. Give drawing the next @count free slots, or fewer. */
static u32 give_free_slots(struct vcrtc_arbiter *arbiter, u32 count)
{
	const struct vcrtc_schedule *schedule = arbiter->schedule;
	const struct vcrtc_grid *grid = &schedule->grid;
	const u64 all = vcrtc_first_slots(grid->slots);
	u64 unpassed = all & ~vcrtc_first_slots(arbiter->slot % grid->slots);
	u32 cycle, given = 0;

	for (cycle = arbiter->slot / grid->slots; cycle < grid->cycles; cycle++, unpassed = all) {
		u64 free = unpassed & ~schedule->taken[cycle];
		u32 available = hweight64(free);

		if (given + available < count) {
			given += available;
			continue;
		}
		while (++given < count)
			free &= free - 1;
		arbiter->slot = cycle * grid->slots + __ffs64(free) + 1;
		arbiter->time = arbiter->raster_time + vcrtc_slot_time(grid, arbiter->slot);
		return count;
	}
	arbiter->slot = grid->end;
	return given;
}

/* Return whether drawing can do @op on the banks in @banks, in @slot of display cycle @cycle. */
static bool can_use_slot(struct vcrtc_arbiter *arbiter, enum vcrtc_bus_op op, u32 banks, u32 cycle,
			 u32 slot)
{
	const struct vcrtc_schedule *schedule = arbiter->schedule;
	const u32 memory_cycle = vcrtc_memory_cycle_of(&schedule->grid, slot);

	if (memory_cycle != arbiter->memory_cycle) {
		arbiter->memory_cycle = memory_cycle;
		arbiter->held = 0;
		arbiter->write_waits = false;
	}
	if (op == VCRTC_BUS_WRITE && arbiter->write_waits)
		return false;
	if (!((schedule->busy[memory_cycle] | arbiter->held) & banks))
		return true;

	vcrtc_arbiter_pass(arbiter, slot);
	report(arbiter, VCRTC_BUS_STRETCH, VCRTC_OWNER_DRAW, slot, 0);
	arbiter->stretches += cycle != arbiter->stretched;
	arbiter->stretched = cycle;
	return false;
}

static s32 bank_of(const struct vcrtc_arbiter *arbiter, enum vcrtc_bus_op op, u32 word)
{
	return op == VCRTC_BUS_MASK ? VCRTC_NO_BANK : word % arbiter->own->plan->regs->bus.banks;
}

u32 vcrtc_arbiter_draw(struct vcrtc_arbiter *arbiter, enum vcrtc_bus_op op, u32 word, u32 count)
{
	const struct vcrtc_schedule *schedule = arbiter->schedule;
	const struct vcrtc_grid *grid = &schedule->grid;
	const u32 bank_count = schedule->plan->regs->bus.banks;
	u32 banks = op == VCRTC_BUS_MASK ? 0 : BIT(bank_of(arbiter, op, word));
	u32 slot, end = 0, given = 0;

	if (arbiter->engine || arbiter->probe)
		count = 1;
	else if (bank_count == 1)
		return give_free_slots(arbiter, count);

	for (slot = arbiter->slot; slot < grid->end && given < count; slot++) {
		const u32 cycle = slot / grid->slots;

		if (schedule->taken[cycle] & BIT_ULL(slot % grid->slots) ||
		    !can_use_slot(arbiter, op, banks, cycle, slot))
			continue;

		arbiter->held |= banks;
		arbiter->write_waits |= op != VCRTC_BUS_WRITE;
		end = banks ? vcrtc_memory_cycle_start(grid, arbiter->memory_cycle + 1) : slot + 1;
		given++;

		/* The next word is in the next bank. */
		banks = banks == BIT(bank_count - 1) ? BIT(0) : banks << 1;
	}
	vcrtc_arbiter_pass(arbiter, slot);
	if (given)
		arbiter->time = max(arbiter->time,
				    arbiter->raster_time + vcrtc_slot_time(grid, end));
	return given;
}

void vcrtc_arbiter_report(struct vcrtc_arbiter *arbiter, enum vcrtc_bus_op op, u32 word,
			  u32 address, const u8 *data, u32 size)
{
	if (arbiter->probe)
		arbiter->probe->event(arbiter->probe, &(struct vcrtc_bus_event){
			op, VCRTC_OWNER_DRAW, arbiter->slot - 1, bank_of(arbiter, op, word),
			false, address, size, data,
		});
}

u64 vcrtc_arbiter_ns(const struct vcrtc_arbiter *arbiter)
{
	const u32 clock = timing_of(arbiter)->clock;
	const u64 dots = div_u64(max_t(s64, arbiter->time, 0), arbiter->own->grid.slots);
	u32 rest;
	u64 ms = div_u64_rem(dots, clock, &rest);

	return ms * NSEC_PER_MSEC + div_u64((u64)rest * NSEC_PER_MSEC, clock);
}
