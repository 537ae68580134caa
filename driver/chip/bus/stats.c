// SPDX-License-Identifier: GPL-2.0-only
/* Counts the slots in the schedules of a frame. */
#include "chip/bus/schedule.h"
#include "chip/registers/refusal.h"
#include "chip/registers/timing.h"

#define PS_PER_MS	1000000000ULL

static void count_blocks(const struct vcrtc_lattice *lattice, struct vcrtc_stats *stats)
{
	u32 sources = 0;
	s32 n;

	for (n = 0; n < lattice->block_count; n++)
		sources |= BIT(lattice->blocks[n]);
	stats->blocks = lattice->block_count;
	stats->starts = hweight32(sources);
}

/* Add the current raster to @stats, once for each of @rasters that are like it. */
static void count_rasters(const struct vcrtc_schedule *schedule, u64 rasters,
			  struct vcrtc_stats *stats)
{
	const struct vcrtc_grid *grid = &schedule->grid;
	u32 cycle;

	for (cycle = 0; cycle < grid->cycles; cycle++) {
		u32 display = hweight64(schedule->taken[cycle]);

		stats->slots_display += rasters * display;
		stats->slots_draw += rasters * (grid->slots - display);
		stats->cycle_least_draw = min(stats->cycle_least_draw, grid->slots - display);
	}
	if (schedule->plan->regs->bus.refresh)
		stats->slots_refresh += rasters * grid->cycles;
}

int vcrtc_bus_stats(const struct vcrtc_plan *plan, struct vcrtc_stats *stats)
{
	const struct vcrtc_timing *timing = &plan->layout.timing;
	const struct vcrtc_bus *bus = &plan->regs->bus;
	/* Under bus.width = auto, the number of fetches does not depend on their addresses. */
	struct vcrtc_schedule *schedule = vcrtc_schedule_create(plan, false);
	s32 raster;

	if (!schedule)
		return -ENOMEM;
	stats->slots_display = 0;
	stats->slots_draw = 0;
	stats->slots_refresh = 0;
	stats->cycle_least_draw = schedule->grid.slots;
	for (raster = 0; raster < timing->vc; raster = schedule->until) {
		vcrtc_schedule_raster(schedule, 0, raster);
		count_rasters(schedule, schedule->until - raster, stats);
		cond_resched();
	}

	stats->slots_total = stats->slots_display + stats->slots_draw;
	stats->cycle_slots = schedule->grid.slots;
	stats->memory_cycle_ps = div64_u64(PS_PER_MS * bus->dots * schedule->grid.hold,
					   (u64)timing->clock * schedule->grid.slots);
	stats->frame_ns = vcrtc_timing_period_ns(timing);
	count_blocks(&plan->regs->lattice, stats);
	vcrtc_schedule_destroy(schedule);
	return 0;
}

int vcrtc_bus_check_pacing(const struct vcrtc_plan *plan, struct vcrtc_refusal *why)
{
	struct vcrtc_stats stats;
	int ret;

	if (plan->layout.timing.vc > plan->layout.timing.vbw)
		return 0;
	ret = vcrtc_bus_stats(plan, &stats);
	if (ret || stats.slots_draw)
		return ret;
	return vcrtc_refuse(why, VCRTC_REG(VCRTC_UNIT_BUS, 0, VCRTC_BUS_PACED),
			    "the display takes every slot, so paced drawing would never end; add blanking, or set bus.slots=%u or more",
			    stats.cycle_slots + 1);
}
