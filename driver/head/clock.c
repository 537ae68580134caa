// SPDX-License-Identifier: GPL-2.0-only
#include "chip/registers/timing.h"
#include "compat.h"
#include "head/trace.h"
#include "head/head.h"

static u32 running_period(const struct vcrtc_clock *clock)
{
	return clock->master_ns ?: clock->programmed_ns;
}

/*
 * Frames pass by the time, as a hardware counter's do, and the timer only reports
 * them. However late it is, the next frame never turns out to have begun already.
 */
static void catch_up(struct vcrtc_clock *clock)
{
	u32 period = running_period(clock);
	ktime_t now = ktime_get();
	u64 skipped;

	lockdep_assert_held(&clock->lock);
	if (now < clock->next)
		return;
	skipped = div_u64(now - clock->next, period);
	clock->tick.frame += skipped + 1;
	clock->tick.time = clock->next + skipped * period;
	clock->next = clock->tick.time + period;
}

static enum hrtimer_restart vblank(struct hrtimer *timer)
{
	struct vcrtc_head *head = container_of(timer, struct vcrtc_head, clock.timer);
	struct vcrtc_clock *clock = &head->clock;
	struct vcrtc_tick tick;
	unsigned long flags;

	spin_lock_irqsave(&clock->lock, flags);
	catch_up(clock);
	hrtimer_set_expires(timer, clock->next);
	tick = clock->tick;
	spin_unlock_irqrestore(&clock->lock, flags);

	trace_vcrtc_vblank(head->index, tick.frame, tick.time);
	head->ops->vblank(head->ops_data, tick);
	vcrtc_scan_vblank(head, tick);
	wake_up_all(&clock->wait);
	return HRTIMER_RESTART;
}

void vcrtc_clock_init(struct vcrtc_head *head)
{
	struct vcrtc_clock *clock = &head->clock;

	hrtimer_setup(&clock->timer, vblank, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	init_waitqueue_head(&clock->wait);
	mutex_init(&clock->restart_lock);
	spin_lock_init(&clock->lock);
	clock->tick.time = ktime_get();
	clock->next = KTIME_MAX;
	clock->programmed_ns = vcrtc_timing_period_ns(&head->config.reset_timing);
}

static void arm(struct vcrtc_clock *clock)
{
	ktime_t next;

	spin_lock_irq(&clock->lock);
	next = ktime_get() + running_period(clock);
	clock->next = next;
	spin_unlock_irq(&clock->lock);
	hrtimer_start(&clock->timer, next, HRTIMER_MODE_ABS);
}

void vcrtc_clock_start(struct vcrtc_head *head)
{
	struct vcrtc_clock *clock = &head->clock;

	mutex_lock(&clock->restart_lock);
	clock->running = true;
	arm(clock);
	mutex_unlock(&clock->restart_lock);
}

void vcrtc_clock_stop(struct vcrtc_head *head)
{
	struct vcrtc_clock *clock = &head->clock;

	mutex_lock(&clock->restart_lock);
	clock->running = false;
	hrtimer_cancel(&clock->timer);
	spin_lock_irq(&clock->lock);
	clock->next = KTIME_MAX;
	spin_unlock_irq(&clock->lock);
	mutex_unlock(&clock->restart_lock);
	wake_up_all(&clock->wait);
}

struct vcrtc_tick vcrtc_clock_read(struct vcrtc_head *head)
{
	struct vcrtc_tick tick;
	unsigned long flags;

	spin_lock_irqsave(&head->clock.lock, flags);
	catch_up(&head->clock);
	tick = head->clock.tick;
	spin_unlock_irqrestore(&head->clock.lock, flags);
	return tick;
}

ktime_t vcrtc_clock_next(struct vcrtc_head *head)
{
	unsigned long flags;
	ktime_t next;

	spin_lock_irqsave(&head->clock.lock, flags);
	catch_up(&head->clock);
	next = head->clock.next;
	spin_unlock_irqrestore(&head->clock.lock, flags);
	return next;
}

void vcrtc_clock_set_programmed(struct vcrtc_head *head, u32 period_ns)
{
	unsigned long flags;

	spin_lock_irqsave(&head->clock.lock, flags);
	catch_up(&head->clock);
	head->clock.programmed_ns = period_ns;
	spin_unlock_irqrestore(&head->clock.lock, flags);
}

void vcrtc_clock_set_master(struct vcrtc_head *head, u32 period_ns)
{
	struct vcrtc_clock *clock = &head->clock;
	bool changed;
	u32 before;

	mutex_lock(&clock->restart_lock);
	spin_lock_irq(&clock->lock);
	catch_up(clock);
	before = running_period(clock);
	clock->master_ns = period_ns;
	changed = running_period(clock) != before;
	spin_unlock_irq(&clock->lock);
	if (changed && clock->running) {
		hrtimer_cancel(&clock->timer);
		arm(clock);
	}
	mutex_unlock(&clock->restart_lock);
}
