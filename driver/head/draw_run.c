// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs one batch against the clock. Paced drawing starts the arbiter where the beam
 * is, and then sleeps whenever the arbiter has got ahead of real time. Each sleep
 * ends at a time counted from that start, so a late wake-up is made good.
 */
#include <linux/freezer.h>

#include "head/head.h"

/* How far the arbiter may lead before the batch's end. It spares many short sleeps. */
#define LEAD_NS		NSEC_PER_MSEC

/* How soon a running batch follows a change of the bus or of the screens. */
#define LOOK_NS		(20 * NSEC_PER_MSEC)

struct runner {
	struct vcrtc_draw_host host;
	struct vcrtc_head *head;
	const struct vcrtc_draw_job *job;
	struct vcrtc_range reach;
	ktime_t next_look;

	/* While paced */
	struct vcrtc_plan *plan;
	struct vcrtc_arbiter arbiter;
	ktime_t start;
	u64 counted_ns;		/* of the arbiter's time, what is in the counters */
};

/* A reference to the plan that paces drawing, NULL if none does, or an ERR_PTR(). */
static struct vcrtc_plan *pacing_plan(struct vcrtc_head *head)
{
	struct vcrtc_regs *regs = vcrtc_head_get_regs(head, NULL);
	bool paced = regs->bus.paced;

	vcrtc_regs_put(regs);
	return paced ? vcrtc_head_get_plan(head, NULL) : NULL;
}

/* Under a new plan the arbiter goes on from @due, the end of the slots already taken. */
static int follow_plan(struct runner *runner, ktime_t due)
{
	struct vcrtc_plan *plan = pacing_plan(runner->head);
	struct vcrtc_tick tick = vcrtc_clock_read(runner->head);
	ktime_t now = ktime_get();

	runner->next_look = ktime_add_ns(now, LOOK_NS);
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

/* Publishes the counters and the damage, and returns when the arbiter's last slot ends, or 0. */
static ktime_t count(struct runner *runner)
{
	ktime_t due = 0;

	if (runner->host.arbiter) {
		u64 ns = vcrtc_arbiter_ns(&runner->arbiter);

		runner->host.counters.bus_ns = ns - runner->counted_ns;
		runner->counted_ns = ns;
		due = ktime_add_ns(runner->start, ns);
	}
	vcrtc_damage_memory(runner->head, runner->reach);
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
		ktime_t due = count(runner), now;
		int ret;

		cond_resched();
		try_to_freeze();
		if (is_cancelled(runner))
			return -ECANCELED;

		now = ktime_get();
		if (!ktime_before(now, runner->next_look)) {
			ret = follow_plan(runner, due);
			if (ret || !runner->host.arbiter)
				return ret;
		}
		if (ktime_sub(due, now) <= lead_ns)
			return 0;
		wait_event_interruptible_hrtimeout(runner->head->draw_queue.kick,
						   is_cancelled(runner) || freezing(current),
						   ktime_sub(min(due, runner->next_look), now));
	}
}

static int pause(struct vcrtc_draw_host *host)
{
	return keep_pace(container_of(host, struct runner, host), LEAD_NS);
}

int vcrtc_draw_job_run(struct vcrtc_head *head, const struct vcrtc_draw_job *job)
{
	struct runner runner = {
		.host = { .memory = head->memory, .pause = pause },
		.head = head,
		.job = job,
		.reach = vcrtc_batch_reach(&job->batch, job->regs),
	};
	int ret;

	ret = keep_pace(&runner, 0) ?:
	      vcrtc_batch_run(&job->batch, job->regs, &runner.host) ?:
	      keep_pace(&runner, 0);
	count(&runner);
	vcrtc_plan_put(runner.plan);
	return ret;
}
