// SPDX-License-Identifier: GPL-2.0-only
/* Hands an exact engine from the vblank work to the drawing thread, and back. */
#include "chip/bus/engine.h"
#include "chip/registers/timing.h"
#include "head/draw_race.h"

/* A picture takes at most two frames on the bus. A slow CPU gets this much longer. */
#define PATIENCE_NS	(5ULL * NSEC_PER_SEC)

void vcrtc_draw_race_init(struct vcrtc_draw_race *race)
{
	init_completion(&race->returned);
	spin_lock_init(&race->lock);
}

void vcrtc_draw_race_offer(struct vcrtc_draw_race *race, struct vcrtc_engine *engine)
{
	const u64 period = vcrtc_timing_period_ns(&vcrtc_engine_plan(engine)->layout.timing);
	bool open;

	spin_lock(&race->lock);
	open = race->open;
	if (open) {
		race->engine = engine;
		race->deadline = ktime_add_ns(ktime_get(), 2 * period + PATIENCE_NS);
	}
	spin_unlock(&race->lock);
	if (open)
		wait_for_completion(&race->returned);
}

void vcrtc_draw_race_open(struct vcrtc_draw_race *race)
{
	spin_lock(&race->lock);
	race->open = true;
	spin_unlock(&race->lock);
}

struct vcrtc_engine *vcrtc_draw_race_engine(struct vcrtc_draw_race *race)
{
	struct vcrtc_engine *engine;

	spin_lock(&race->lock);
	engine = race->engine;
	spin_unlock(&race->lock);
	return engine;
}

bool vcrtc_draw_race_is_overdue(struct vcrtc_draw_race *race)
{
	bool overdue;

	spin_lock(&race->lock);
	overdue = race->engine && ktime_after(ktime_get(), race->deadline);
	spin_unlock(&race->lock);
	return overdue;
}

void vcrtc_draw_race_return(struct vcrtc_draw_race *race)
{
	spin_lock(&race->lock);
	if (race->engine)
		complete(&race->returned);
	race->engine = NULL;
	spin_unlock(&race->lock);
}

void vcrtc_draw_race_close(struct vcrtc_draw_race *race)
{
	spin_lock(&race->lock);
	race->open = false;
	spin_unlock(&race->lock);
	vcrtc_draw_race_return(race);
}
