// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs one batch against the clock. Paced drawing starts the arbiter where the beam
 * is, and then sleeps whenever the arbiter has got ahead of real time. Each sleep
 * ends at a time counted from that start, so a late wake-up does not slow the batch.
 */
#include <linux/freezer.h>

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
	struct vcrtc_arbiter arbiter;
	ktime_t start;
	u64 counted_ns;		/* how much of the arbiter's time is already in the counters */
};

/* Return a reference to the plan that paces drawing, NULL if it is unpaced, or an ERR_PTR(). */
static struct vcrtc_plan *pacing_plan(struct vcrtc_head *head)
{
	struct vcrtc_regs *regs = vcrtc_head_get_regs(head, NULL);
	bool paced = regs->bus.paced;

	vcrtc_regs_put(regs);
	return paced ? vcrtc_head_get_plan(head, NULL) : NULL;
}

/* If the plan has changed, restart the arbiter at @due, where the slots already taken end. */
static int follow_plan(struct runner *runner, ktime_t due)
{
	struct vcrtc_plan *plan = pacing_plan(runner->head);
	struct vcrtc_tick tick = vcrtc_clock_read(&runner->head->clock);
	ktime_t now = ktime_get();

	runner->next_plan_check = ktime_add_ns(now, PLAN_CHECK_NS);
	if (IS_ERR(plan))
		return PTR_ERR(plan);
	swap(plan, runner->plan);
	vcrtc_plan_put(plan);
	if (plan == runner->plan)
		return 0;

	runner->host.arbiter = NULL;
	if (!runner->plan)
		return 0;
	if (vcrtc_arbiter_check(runner->plan, NULL))
		return -EBUSY;

	runner->start = max3(now, due, tick.time);
	runner->counted_ns = 0;
	vcrtc_arbiter_start(&runner->arbiter, runner->plan,
			    mul_u64_u32_div(ktime_sub(runner->start, tick.time),
					    runner->plan->layout.timing.clock, NSEC_PER_MSEC));
	runner->host.arbiter = &runner->arbiter;
	return 0;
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
		try_to_freeze();
		if (is_cancelled(runner))
			return -ECANCELED;

		now = ktime_get();
		if (!ktime_before(now, runner->next_plan_check)) {
			ret = follow_plan(runner, due);
			if (ret || !runner->host.arbiter)
				return ret;
		}
		if (ktime_sub(due, now) <= lead_ns)
			return 0;
		wait_event_interruptible_hrtimeout(runner->head->draw_queue.kick,
						   is_cancelled(runner) || freezing(current),
						   min(due, runner->next_plan_check) - now);
	}
}

static int pause(struct vcrtc_draw_host *host)
{
	return keep_pace(container_of(host, struct runner, host), LEAD_NS);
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
	vcrtc_plan_put(runner.plan);
	return ret;
}
