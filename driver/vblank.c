// SPDX-License-Identifier: GPL-2.0-only
#include "chip/timing.h"
#include "compat.h"
#include "kms/kms.h"
#include "trace.h"

static u32 running_period(const struct vcrtc_clock *clock)
{
	return clock->master_ns ?: clock->programmed_ns;
}

static enum hrtimer_restart vblank(struct hrtimer *timer)
{
	struct vcrtc_device *vcrtc = container_of(timer, struct vcrtc_device, clock.timer);
	struct vcrtc_clock *clock = &vcrtc->clock;
	struct vcrtc_tick tick;
	unsigned long flags;
	u32 period;

	/* A late interrupt skips frames, but leaves the grid where it is. */
	spin_lock_irqsave(&clock->lock, flags);
	period = running_period(clock);
	clock->tick.frame += hrtimer_forward_now(timer, period);
	clock->tick.time = ktime_sub_ns(hrtimer_get_expires(timer), period);
	tick = clock->tick;
	spin_unlock_irqrestore(&clock->lock, flags);

	trace_vcrtc_vblank(vcrtc->index, tick.frame, tick.time);
	vcrtc_kms_vblank(vcrtc);
	vcrtc_scan_vblank(vcrtc, tick);
	wake_up_all(&clock->wait);
	return HRTIMER_RESTART;
}

void vcrtc_clock_init(struct vcrtc_device *vcrtc)
{
	struct vcrtc_clock *clock = &vcrtc->clock;

	hrtimer_setup(&clock->timer, vblank, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	init_waitqueue_head(&clock->wait);
	mutex_init(&clock->restart_lock);
	spin_lock_init(&clock->lock);
	clock->tick.time = ktime_get();
	clock->programmed_ns = vcrtc_timing_period_ns(&vcrtc->config.reset_timing);
}

static void arm(struct vcrtc_clock *clock)
{
	u32 period;

	spin_lock_irq(&clock->lock);
	period = running_period(clock);
	spin_unlock_irq(&clock->lock);
	hrtimer_start(&clock->timer, period, HRTIMER_MODE_REL);
}

void vcrtc_clock_start(struct vcrtc_device *vcrtc)
{
	struct vcrtc_clock *clock = &vcrtc->clock;

	mutex_lock(&clock->restart_lock);
	clock->running = true;
	arm(clock);
	mutex_unlock(&clock->restart_lock);
}

void vcrtc_clock_stop(struct vcrtc_device *vcrtc)
{
	struct vcrtc_clock *clock = &vcrtc->clock;

	mutex_lock(&clock->restart_lock);
	clock->running = false;
	hrtimer_cancel(&clock->timer);
	mutex_unlock(&clock->restart_lock);
	wake_up_all(&clock->wait);
}

struct vcrtc_tick vcrtc_clock_read(struct vcrtc_device *vcrtc)
{
	struct vcrtc_tick tick;
	unsigned long flags;

	spin_lock_irqsave(&vcrtc->clock.lock, flags);
	tick = vcrtc->clock.tick;
	spin_unlock_irqrestore(&vcrtc->clock.lock, flags);
	return tick;
}

void vcrtc_clock_set_programmed(struct vcrtc_device *vcrtc, u32 period_ns)
{
	unsigned long flags;

	spin_lock_irqsave(&vcrtc->clock.lock, flags);
	vcrtc->clock.programmed_ns = period_ns;
	spin_unlock_irqrestore(&vcrtc->clock.lock, flags);
}

void vcrtc_clock_set_master(struct vcrtc_device *vcrtc, u32 period_ns)
{
	struct vcrtc_clock *clock = &vcrtc->clock;
	bool changed;
	u32 before;

	mutex_lock(&clock->restart_lock);
	spin_lock_irq(&clock->lock);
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
