// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs one batch against the clock. Paced drawing starts the arbiter where the beam
 * is, and then sleeps whenever the arbiter has got ahead of real time. Each sleep
 * ends at a time counted from that start, so a late wake-up does not slow the batch.
 */
#include <linux/freezer.h>

#include "chip/bus/engine.h"
#include "head/head.h"

/* Until the batch ends, the arbiter may run this far ahead, which avoids many short sleeps. */
#define LEAD_NS		NSEC_PER_MSEC

/* How often a running batch checks for a change to the bus or to the screens. */
#define PLAN_CHECK_NS	(20 * NSEC_PER_MSEC)

struct runner {
	struct vcrtc_draw_host host;
	struct vcrtc_head *head;
	const struct vcrtc_draw_job *job;
	struct vcrtc_range extent;
	ktime_t next_plan_check;

	/* The members below are used while drawing is paced. */
	struct vcrtc_plan *plan;
	struct vcrtc_schedule *schedule;
	struct vcrtc_arbiter arbiter;
	ktime_t start;
	u64 counted_ns;		/* how much of the arbiter's time is already in the counters */
	bool has_engine;	/* it has taken the vblank work's engine, and not yet returned it */
	bool too_slow;		/* it has kept the vblank work waiting, and takes no more engines */
};

/* Return a reference to the plan that paces drawing, NULL if it is unpaced, or an ERR_PTR(). */
static struct vcrtc_plan *pacing_plan(struct vcrtc_head *head)
{
	struct vcrtc_regs *regs = vcrtc_head_get_regs(head, NULL);
	bool paced = regs->bus.paced;

	vcrtc_regs_put(regs);
	return paced ? vcrtc_head_get_plan(head, NULL) : NULL;
}

/* Finish the picture that is being made, if any, and take no more engines. */
static void leave_race(struct runner *runner)
{
	while (runner->arbiter.engine)
		vcrtc_arbiter_next_raster(&runner->arbiter);
	runner->has_engine = false;
	vcrtc_draw_race_close(&runner->head->draw_race);
}

static void stop_pacing(struct runner *runner)
{
	leave_race(runner);
	runner->host.arbiter = NULL;
	vcrtc_schedule_destroy(runner->schedule);
	runner->schedule = NULL;
	vcrtc_plan_put(runner->plan);
	runner->plan = NULL;
}

/* Start the arbiter where the beam is now, or at @due if the slots already taken end later. */
static int start_pacing(struct runner *runner, ktime_t due)
{
	const struct vcrtc_plan *plan = runner->plan;
	const struct vcrtc_timing *timing = &plan->layout.timing;
	int ret = vcrtc_bus_check_pacing(plan, NULL);
	struct vcrtc_tick tick;
	s64 dots;

	if (ret)
		return ret == -EINVAL ? -EBUSY : ret;
	runner->schedule = vcrtc_schedule_create(plan, plan->regs->bus.banks > 1);
	if (!runner->schedule)
		return -ENOMEM;

	/* A frame begins with its vertical blanking. */
	tick = vcrtc_clock_read(&runner->head->clock);
	runner->start = max3(ktime_get(), due, tick.time);
	dots = mul_u64_u32_div(ktime_sub(runner->start, tick.time), timing->clock, NSEC_PER_MSEC);
	vcrtc_arbiter_start(&runner->arbiter, runner->schedule, tick.frame,
			    dots - (s64)(timing->vc - timing->vbw) * timing->hc);
	runner->counted_ns = 0;
	runner->host.arbiter = &runner->arbiter;
	return 0;
}

/* If the plan has changed, restart the arbiter. The slots that it has given end at @due. */
static int follow_plan(struct runner *runner, ktime_t due)
{
	struct vcrtc_plan *plan = pacing_plan(runner->head);

	runner->next_plan_check = ktime_add_ns(ktime_get(), PLAN_CHECK_NS);
	if (IS_ERR(plan))
		return PTR_ERR(plan);
	if (plan == runner->plan) {
		vcrtc_plan_put(plan);
		return 0;
	}
	stop_pacing(runner);
	runner->plan = plan;
	return plan ? start_pacing(runner, due) : 0;
}

/* Publish the counters and the damage. Return the time at which the last slot ends, or 0. */
static ktime_t publish(struct runner *runner)
{
	ktime_t due = 0;

	if (runner->host.arbiter) {
		u64 ns = vcrtc_arbiter_ns(&runner->arbiter);

		runner->host.counters.bus_ns = ns - runner->counted_ns;
		runner->counted_ns = ns;
		due = ktime_add_ns(runner->start, ns);
	}
	vcrtc_damage_add_bytes(&runner->head->damage, runner->extent);
	vcrtc_draw_queue_count(&runner->head->draw_queue, &runner->host.counters);
	return due;
}

static bool is_cancelled(const struct runner *runner)
{
	return READ_ONCE(runner->job->cancelled);
}

/* Returns once the arbiter is at most @lead_ns ahead of the clock. */
static int keep_pace(struct runner *runner, s64 lead_ns)
{
	for (;;) {
		ktime_t due = publish(runner), now;
		int ret;

		cond_resched();
		runner->too_slow |= vcrtc_draw_race_is_overdue(&runner->head->draw_race);
		if (freezing(current) || runner->too_slow) {
			leave_race(runner);
			try_to_freeze();
		}
		if (is_cancelled(runner))
			return -ECANCELED;

		now = ktime_get();
		if (!ktime_before(now, runner->next_plan_check)) {
			ret = follow_plan(runner, due);
			if (ret || !runner->host.arbiter)
				return ret;
		}
		if (runner->plan && runner->plan->exact && !runner->too_slow)
			vcrtc_draw_race_open(&runner->head->draw_race);
		if (ktime_sub(due, now) <= lead_ns)
			return 0;
		wait_event_interruptible_hrtimeout(runner->head->draw_queue.kick,
						   is_cancelled(runner) || freezing(current),
						   min(due, runner->next_plan_check) - now);
	}
}

static bool is_at_top_of_picture(const struct runner *runner)
{
	const struct vcrtc_arbiter *arbiter = runner->host.arbiter;

	return arbiter && runner->plan->exact && !arbiter->engine && !arbiter->raster &&
	       arbiter->slot == arbiter->own->grid.begin;
}

/* Attach the engine that the vblank work offers. One for another timing or bus goes back unused. */
static void take_engine(struct runner *runner)
{
	struct vcrtc_engine *engine = vcrtc_draw_race_engine(&runner->head->draw_race);
	const struct vcrtc_plan *ours = runner->plan, *plan;

	if (!engine)
		return;
	plan = vcrtc_engine_plan(engine);
	if (memcmp(&plan->layout.timing, &ours->layout.timing, sizeof(plan->layout.timing)) ||
	    memcmp(&plan->regs->bus, &ours->regs->bus, sizeof(plan->regs->bus))) {
		vcrtc_draw_race_return(&runner->head->draw_race);
		return;
	}
	vcrtc_arbiter_attach(&runner->arbiter, engine);
	runner->has_engine = true;
}

static int pause(struct vcrtc_draw_host *host)
{
	struct runner *runner = container_of(host, struct runner, host);
	int ret;

	if (runner->has_engine && !runner->arbiter.engine) {
		runner->has_engine = false;
		vcrtc_draw_race_return(&runner->head->draw_race);
	}

	/* Do not run ahead into a picture, so that the vblank work has time to offer its engine. */
	ret = keep_pace(runner, is_at_top_of_picture(runner) ? 0 : LEAD_NS);
	if (!ret && is_at_top_of_picture(runner))
		take_engine(runner);
	return ret;
}

int vcrtc_draw_job_run(struct vcrtc_head *head, const struct vcrtc_draw_job *job)
{
	struct runner runner = {
		.host = { .memory = vcrtc_memory_bytes(&head->memory), .pause = pause },
		.head = head,
		.job = job,
		.extent = vcrtc_batch_extent(&job->batch, job->regs),
	};
	int ret;

	ret = keep_pace(&runner, 0) ?:
	      vcrtc_batch_run(&job->batch, job->regs, &runner.host) ?:
	      keep_pace(&runner, 0);
	publish(&runner);
	stop_pacing(&runner);
	return ret;
}
