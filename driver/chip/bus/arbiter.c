// SPDX-License-Identifier: GPL-2.0-only
/*
 * The arbiter. Pacing, the statistics and the trace all move this one beam, which
 * takes cycles that are alike in one stride.
 */
#include "chip/bus/bus.h"
#include "chip/registers/refusal.h"
#include "chip/registers/timing.h"

#define PS_PER_MS	1000000000ULL

static void enter_cycle(struct vcrtc_arbiter *arbiter, s32 cycle)
{
	arbiter->cycle = cycle;
	if (cycle >= arbiter->same_cycles) {
		arbiter->screens = vcrtc_demand_cycle(&arbiter->demand, cycle,
						      &arbiter->same_cycles);
		arbiter->display = vcrtc_demand_slots(arbiter->bus, arbiter->screens);
	}
	arbiter->slot = arbiter->display;
}

static void enter_raster(struct vcrtc_arbiter *arbiter, s32 raster)
{
	arbiter->raster_dot += (s64)(raster - arbiter->raster) * arbiter->timing->hc;
	if (raster == arbiter->timing->vc) {
		raster = 0;
		vcrtc_demand_start(&arbiter->demand, arbiter->demand.plan);
	}
	cond_resched();
	arbiter->raster = raster;
	arbiter->same_rasters = vcrtc_demand_raster(&arbiter->demand, raster);
	arbiter->same_cycles = 0;
	enter_cycle(arbiter, 0);
}

static void start_at(struct vcrtc_arbiter *arbiter, const struct vcrtc_plan *plan, s32 raster)
{
	*arbiter = (struct vcrtc_arbiter){
		.bus = &plan->regs->bus,
		.timing = &plan->layout.timing,
		.slots = vcrtc_bus_slots(&plan->regs->bus),
		.cycles = DIV_ROUND_UP(plan->layout.timing.hc, plan->regs->bus.dots),
		.raster = raster,
	};
	vcrtc_demand_start(&arbiter->demand, plan);
	enter_raster(arbiter, raster);
}

void vcrtc_arbiter_start(struct vcrtc_arbiter *arbiter, const struct vcrtc_plan *plan, u64 dots)
{
	const struct vcrtc_timing *timing = &plan->layout.timing;
	u32 dot, raster;
	s32 cycle;

	div_u64_rem(div_u64_rem(dots, timing->hc, &dot) + timing->vbw, timing->vc, &raster);
	start_at(arbiter, plan, raster);
	arbiter->raster_dot = -(s64)dot;

	/* A cycle that has begun is no longer to be had. */
	cycle = DIV_ROUND_UP(dot, arbiter->bus->dots);
	if (cycle < arbiter->cycles)
		enter_cycle(arbiter, cycle);
	else
		enter_raster(arbiter, raster + 1);
}

/* Each screen fetches the cycle's successive words, and neighbours lie in different banks. */
static s32 fetch_bank(const struct vcrtc_arbiter *arbiter, s32 slot)
{
	const struct vcrtc_bus *bus = arbiter->bus;

	return (arbiter->cycle * bus->fetches + slot % bus->fetches) % bus->banks;
}

/* A fetch holds its bank for as many slots as there are banks. */
static s32 first_holding_slot(const struct vcrtc_arbiter *arbiter)
{
	return max(arbiter->slot - arbiter->bus->banks + 1, 0);
}

static bool bank_is_busy(const struct vcrtc_arbiter *arbiter, u32 word)
{
	s32 slot;

	for (slot = first_holding_slot(arbiter); slot < arbiter->display; slot++)
		if (fetch_bank(arbiter, slot) == word % arbiter->bus->banks)
			return true;
	return false;
}

/* Gives up to @count slots that no bank can get in the way of. Returns how many. */
static u32 stride(struct vcrtc_arbiter *arbiter, u32 count)
{
	u32 free = arbiter->slots - arbiter->display;
	u32 used = arbiter->slot - arbiter->display;
	u32 cycles = arbiter->same_cycles - arbiter->cycle;
	u32 last;

	if (arbiter->bus->banks > 1 && arbiter->display)
		cycles = 1;
	count = min(count, cycles * free - used);
	last = used + count - 1;
	arbiter->cycle += last / free;
	arbiter->slot = arbiter->display + last % free + 1;
	return count;
}

static void find_free_slot(struct vcrtc_arbiter *arbiter)
{
	bool whole_raster = false;	/* has been searched, from its first cycle to this one */

	while (arbiter->slot >= arbiter->slots) {
		s32 next = arbiter->display < arbiter->slots ? arbiter->cycle + 1 :
							       arbiter->same_cycles;

		if (next < arbiter->cycles) {
			enter_cycle(arbiter, next);
			continue;
		}
		enter_raster(arbiter, whole_raster ? arbiter->same_rasters : arbiter->raster + 1);
		whole_raster = true;
	}
}

u32 vcrtc_arbiter_draw(struct vcrtc_arbiter *arbiter, u32 word, u32 count)
{
	u32 stretches = 0;

	while (count) {
		u32 given = 1;

		find_free_slot(arbiter);
		if (first_holding_slot(arbiter) >= arbiter->display) {
			given = stride(arbiter, count);
		} else {
			/* A stretched access has first call on its bank in the next cycle. */
			if (bank_is_busy(arbiter, word)) {
				stretches++;
				arbiter->slot = arbiter->slots;
				find_free_slot(arbiter);
			}
			arbiter->slot++;
		}
		word += given;
		count -= given;
	}
	return stretches;
}

u64 vcrtc_arbiter_ns(const struct vcrtc_arbiter *arbiter)
{
	const struct vcrtc_timing *timing = arbiter->timing;
	s32 dots = arbiter->bus->dots;
	s32 dot = arbiter->cycle * dots + arbiter->slot * dots / arbiter->slots;
	u64 elapsed = arbiter->raster_dot + min(dot, timing->hc);
	u32 rest;
	u64 ms = div_u64_rem(elapsed, timing->clock, &rest);

	return ms * NSEC_PER_MSEC + div_u64((u64)rest * NSEC_PER_MSEC, timing->clock);
}

/* A third bank, neither the display's nor drawing's, moving on with each cycle. */
static s32 refresh_bank(const struct vcrtc_arbiter *arbiter, s32 display_bank, s32 draw_bank)
{
	s32 bank = arbiter->cycle;

	if (!arbiter->bus->refresh)
		return VCRTC_NO_BANK;
	do
		bank = (bank + 1) % arbiter->bus->banks;
	while (bank == display_bank || bank == draw_bank);
	return bank;
}

static void count_blocks(const struct vcrtc_lattice *lattice, struct vcrtc_stats *stats)
{
	u32 sources = 0;
	s32 n;

	for (n = 0; n < lattice->block_count; n++)
		sources |= BIT(lattice->blocks[n]);
	stats->blocks = lattice->block_count;
	stats->starts = hweight32(sources);
}

/* Counts the raster that the beam is at the start of, and those below that are like it. */
static void count_rasters(struct vcrtc_arbiter *arbiter, struct vcrtc_stats *stats)
{
	u64 rasters = arbiter->same_rasters - arbiter->raster;

	for (;;) {
		u64 cycles = (arbiter->same_cycles - arbiter->cycle) * rasters;
		u32 free = arbiter->slots - arbiter->slot;

		stats->slots_display += cycles * arbiter->display;
		stats->slots_draw += cycles * free;
		if (refresh_bank(arbiter, VCRTC_NO_BANK, VCRTC_NO_BANK) != VCRTC_NO_BANK)
			stats->slots_refresh += cycles;
		stats->cycle_least_draw = min(stats->cycle_least_draw, free);
		if (arbiter->same_cycles == arbiter->cycles)
			return;
		enter_cycle(arbiter, arbiter->same_cycles);
	}
}

void vcrtc_arbiter_frame(const struct vcrtc_plan *plan, struct vcrtc_stats *stats)
{
	const struct vcrtc_bus *bus = &plan->regs->bus;
	struct vcrtc_arbiter arbiter;

	start_at(&arbiter, plan, 0);
	stats->slots_display = 0;
	stats->slots_draw = 0;
	stats->slots_refresh = 0;
	stats->cycle_least_draw = arbiter.slots;
	do {
		count_rasters(&arbiter, stats);
		enter_raster(&arbiter, arbiter.same_rasters);
	} while (arbiter.raster);

	stats->slots_total = stats->slots_display + stats->slots_draw;
	stats->cycle_slots = arbiter.slots;
	stats->memory_cycle_ps = div64_u64(PS_PER_MS * bus->dots * bus->banks,
					   (u64)arbiter.timing->clock * arbiter.slots);
	stats->frame_ns = vcrtc_timing_period_ns(arbiter.timing);
	count_blocks(&plan->regs->lattice, stats);
}

int vcrtc_arbiter_check(const struct vcrtc_plan *plan, struct vcrtc_refusal *why)
{
	struct vcrtc_stats stats;

	if (plan->layout.timing.vc > plan->layout.timing.vbw)
		return 0;
	vcrtc_arbiter_frame(plan, &stats);
	if (stats.slots_draw)
		return 0;
	return vcrtc_refuse(why, VCRTC_REG(VCRTC_UNIT_BUS, 0, VCRTC_BUS_PACED),
			    "the display takes every slot, so paced drawing would never end; add blanking, or set bus.slots=%u or more",
			    stats.cycle_slots + 1);
}

void vcrtc_arbiter_trace(const struct vcrtc_plan *plan, s32 raster, struct vcrtc_cycle *cycles,
			 s32 count)
{
	bool has_slots = !vcrtc_arbiter_check(plan, NULL);
	struct vcrtc_arbiter arbiter;
	u32 word;
	s32 n;

	for (n = 0; n < count; n++)
		cycles[n] = (struct vcrtc_cycle){ .draw_bank = VCRTC_NO_BANK };

	start_at(&arbiter, plan, raster);
	for (word = 0; has_slots; word++) {
		vcrtc_arbiter_draw(&arbiter, word, 1);
		if (arbiter.raster_dot || arbiter.cycle >= count)
			break;
		if (!cycles[arbiter.cycle].draw_slots++)
			cycles[arbiter.cycle].draw_bank = word % arbiter.bus->banks;
	}

	start_at(&arbiter, plan, raster);
	for (n = 0; n < count; n++) {
		struct vcrtc_cycle *cycle = &cycles[n];

		enter_cycle(&arbiter, n);
		cycle->screens = arbiter.screens;
		cycle->display_slots = arbiter.display;
		cycle->display_bank = arbiter.display ? fetch_bank(&arbiter, arbiter.display - 1) :
							VCRTC_NO_BANK;
		cycle->refresh_bank = refresh_bank(&arbiter, cycle->display_bank, cycle->draw_bank);
	}
}
