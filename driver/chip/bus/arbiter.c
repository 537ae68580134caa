// SPDX-License-Identifier: GPL-2.0-only
/*
 * The arbiter, which gives drawing the slots that the display does not use. Paced drawing, the
 * statistics and the trace all use this one model of the beam. For speed, it advances over
 * consecutive cycles that have the same demand in a single step.
 */
#include "chip/bus/bus.h"
#include "chip/registers/refusal.h"
#include "chip/registers/timing.h"

#define PS_PER_MS	1000000000ULL

static void enter_cycle(struct vcrtc_arbiter *arbiter, s32 cycle)
{
	arbiter->cycle = cycle;
	if (cycle >= arbiter->until_cycle) {
		arbiter->screens = vcrtc_demand_cycle(&arbiter->demand, cycle,
						      &arbiter->until_cycle);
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
	arbiter->until_raster = vcrtc_demand_raster(&arbiter->demand, raster);
	arbiter->until_cycle = 0;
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

	/* Drawing cannot use a cycle that has already begun, so round up. */
	cycle = DIV_ROUND_UP(dot, arbiter->bus->dots);
	if (cycle < arbiter->cycles)
		enter_cycle(arbiter, cycle);
	else
		enter_raster(arbiter, raster + 1);
}

/*
 * Return the bank that the display reads in @slot of the current cycle. Each screen fetches
 * successive words, and successive words lie in successive banks.
 */
static s32 fetch_bank(const struct vcrtc_arbiter *arbiter, s32 slot)
{
	const struct vcrtc_bus *bus = arbiter->bus;

	return (arbiter->cycle * bus->fetches + slot % bus->fetches) % bus->banks;
}

/*
 * Return the earliest slot of this cycle whose access still holds its bank. An access holds its
 * bank for as many slots as there are banks.
 */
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

/*
 * Give drawing up to @count slots at once, as far as no display fetch can hold a bank that it
 * needs. Return the number of slots given.
 */
static u32 give_slots(struct vcrtc_arbiter *arbiter, u32 count)
{
	u32 free = arbiter->slots - arbiter->display;
	u32 used = arbiter->slot - arbiter->display;
	u32 cycles = arbiter->until_cycle - arbiter->cycle;
	u32 last;

	if (arbiter->bus->banks > 1 && arbiter->display)
		cycles = 1;
	count = min(count, cycles * free - used);
	last = used + count - 1;
	arbiter->cycle += last / free;
	arbiter->slot = arbiter->display + last % free + 1;
	return count;
}

/* Move the beam to the next free slot. If a whole raster has none, skip the rasters like it. */
static void find_free_slot(struct vcrtc_arbiter *arbiter)
{
	bool whole_raster = false;	/* this raster was searched from its first cycle */

	while (arbiter->slot >= arbiter->slots) {
		s32 next = arbiter->display < arbiter->slots ? arbiter->cycle + 1 :
							       arbiter->until_cycle;

		if (next < arbiter->cycles) {
			enter_cycle(arbiter, next);
			continue;
		}
		enter_raster(arbiter, whole_raster ? arbiter->until_raster : arbiter->raster + 1);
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
			given = give_slots(arbiter, count);
		} else {
			/* A stretched access has priority for its bank in the next cycle. */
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

/*
 * Choose the bank to refresh: one that neither the display nor drawing uses. The search starts
 * one bank later in each cycle.
 */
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

/*
 * Add the slots of the current raster, and of the following rasters that have the same demand,
 * to @stats. The beam must be at the start of the raster.
 */
static void count_rasters(struct vcrtc_arbiter *arbiter, struct vcrtc_stats *stats)
{
	u64 rasters = arbiter->until_raster - arbiter->raster;

	for (;;) {
		u64 cycles = (arbiter->until_cycle - arbiter->cycle) * rasters;
		u32 free = arbiter->slots - arbiter->slot;

		stats->slots_display += cycles * arbiter->display;
		stats->slots_draw += cycles * free;
		if (refresh_bank(arbiter, VCRTC_NO_BANK, VCRTC_NO_BANK) != VCRTC_NO_BANK)
			stats->slots_refresh += cycles;
		stats->cycle_least_draw = min(stats->cycle_least_draw, free);
		if (arbiter->until_cycle == arbiter->cycles)
			return;
		enter_cycle(arbiter, arbiter->until_cycle);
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
		enter_raster(&arbiter, arbiter.until_raster);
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
