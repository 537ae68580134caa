// SPDX-License-Identifier: GPL-2.0-only
/* Under a bus.width, checks that every raster of a plan can be scheduled. */
#include "chip/bus/schedule.h"
#include "chip/registers/refusal.h"

#define BUS_REG(field)	VCRTC_REG(VCRTC_UNIT_BUS, 0, field)

/* A display cycle, and what the display needs in it. */
struct spot {
	s32 x, y;
	struct vcrtc_cycle_demand demand;
};

static struct spot spot_at(const struct vcrtc_schedule *schedule, u32 cycle)
{
	const s32 x = cycle * schedule->grid.dots;

	return (struct spot){ x, schedule->raster, schedule->demand[cycle] };
}

static struct spot find_busiest_cycle(struct vcrtc_schedule *schedule)
{
	const struct vcrtc_grid *grid = &schedule->grid;
	struct spot busiest = { };
	u32 cycle;
	s32 y;

	for (y = 0; y < schedule->plan->layout.timing.vbw; y++) {
		vcrtc_schedule_raster(schedule, 0, y);
		for (cycle = 0; cycle < grid->cycles - grid->blank; cycle++)
			if (schedule->demand[cycle].slots > busiest.demand.slots)
				busiest = spot_at(schedule, cycle);
		cond_resched();
	}
	return busiest;
}

/* Name the busiest cycle of the frame, so that the number of slots in the advice is enough. */
static int refuse_words(struct vcrtc_schedule *schedule, u32 cycle, struct vcrtc_refusal *why)
{
	const struct vcrtc_bus *bus = &schedule->plan->regs->bus;
	const struct spot failed = spot_at(schedule, cycle), busiest = find_busiest_cycle(schedule);
	const u32 limit = vcrtc_schedule_limit(schedule);
	const u32 enough = busiest.demand.slots + schedule->grid.slots - limit;
	char slots_advice[32] = "";

	if (busiest.demand.slots <= limit)
		return vcrtc_refuse(why, BUS_REG(VCRTC_BUS_BANKS),
				    "with %d, %s finds its banks busy in the display cycle at x=%d, y=%d; set more bus.slots, a wider bus.width or other bus.banks",
				    bus->banks,
				    vcrtc_screen_name(vcrtc_topmost_screen(failed.demand.screens)),
				    failed.x, failed.y);

	if (enough <= VCRTC_MAX_SLOTS)
		scnprintf(slots_advice, sizeof(slots_advice), "bus.slots=%u or more, or ", enough);
	return vcrtc_refuse(why, BUS_REG(VCRTC_BUS_WIDTH),
			    "%d bits are too few: with %s on top, the display reads %u words in the cycle at x=%d, y=%d, and has %u slots; set %sa wider bus.width",
			    bus->width,
			    vcrtc_screen_name(vcrtc_topmost_screen(busiest.demand.screens)),
			    busiest.demand.slots, busiest.x, busiest.y, limit, slots_advice);
}

/* Blacken the topmost screen in the cycle of @late or, if that is the base, the source's blocks. */
static void blacken(struct vcrtc_plan *plan, const struct vcrtc_schedule *schedule,
		    const struct vcrtc_fetch *late)
{
	const unsigned int screen = vcrtc_topmost_screen(schedule->demand[late->cycle].screens);
	const struct vcrtc_lattice *lattice = &plan->regs->lattice;
	s32 block;

	if (screen != VCRTC_SCREEN_BASE) {
		plan->black_screens |= BIT(screen);
		return;
	}
	for (block = 0; block < lattice->block_count; block++)
		if (lattice->blocks[block] == late->layer)
			vcrtc_plan_blacken_block(plan, block);
}

/* Return after how many frames the rotation of refresh is back where it began. */
static u32 refresh_period(const struct vcrtc_schedule *schedule)
{
	const struct vcrtc_plan *plan = schedule->plan;
	const u32 cycles = schedule->grid.cycles * plan->layout.timing.vc;
	u32 frames = 1;

	while (plan->regs->bus.refresh && frames * cycles % plan->regs->bus.banks)
		frames++;
	return frames;
}

static const struct vcrtc_fetch *find_late_fetch(struct vcrtc_schedule *schedule)
{
	const u32 frames = refresh_period(schedule);
	const struct vcrtc_fetch *late = NULL;
	u32 frame;
	s32 y;

	for (frame = 0; frame < frames; frame++) {
		for (y = 0; !late && y < schedule->plan->layout.timing.vbw; y++) {
			late = vcrtc_schedule_raster(schedule, frame, y);
			cond_resched();
		}
	}
	return late;
}

int vcrtc_bus_fit_words(struct vcrtc_plan *plan, unsigned int refuse, struct vcrtc_refusal *why)
{
	struct vcrtc_schedule *schedule;
	const struct vcrtc_fetch *late;
	unsigned int fault;
	int ret = 0;

	if (!plan->regs->bus.width)
		return 0;
	schedule = vcrtc_schedule_create(plan, true);
	if (!schedule)
		return -ENOMEM;

	late = find_late_fetch(schedule);
	fault = schedule->streams.reads_planes ? VCRTC_FAULT_PLANES : VCRTC_FAULT_REGS;
	if (late && fault & refuse) {
		ret = why ? refuse_words(schedule, late->cycle, why) : -EINVAL;
	} else if (late) {
		plan->faults |= fault;
		blacken(plan, schedule, late);
		ret = -EAGAIN;
	}
	vcrtc_schedule_destroy(schedule);
	return ret;
}
