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

	/* A late interrupt skips frames, but leaves the grid where it is. */
	scoped_guard(spinlock_irqsave, &clock->lock) {
		u32 period = running_period(clock);

		clock->tick.frame += hrtimer_forward_now(timer, period);
		clock->tick.time = ktime_sub_ns(hrtimer_get_expires(timer), period);
		tick = clock->tick;
	}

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

	scoped_guard(spinlock_irqsave, &clock->lock)
		period = running_period(clock);
	hrtimer_start(&clock->timer, period, HRTIMER_MODE_REL);
}

void vcrtc_clock_start(struct vcrtc_device *vcrtc)
{
	struct vcrtc_clock *clock = &vcrtc->clock;

	guard(mutex)(&clock->restart_lock);
	clock->running = true;
	arm(clock);
}

void vcrtc_clock_stop(struct vcrtc_device *vcrtc)
{
	struct vcrtc_clock *clock = &vcrtc->clock;

	guard(mutex)(&clock->restart_lock);
	clock->running = false;
	hrtimer_cancel(&clock->timer);
	wake_up_all(&clock->wait);
}

struct vcrtc_tick vcrtc_clock_read(struct vcrtc_device *vcrtc)
{
	guard(spinlock_irqsave)(&vcrtc->clock.lock);
	return vcrtc->clock.tick;
}

void vcrtc_clock_set_programmed(struct vcrtc_device *vcrtc, u32 period_ns)
{
	guard(spinlock_irqsave)(&vcrtc->clock.lock);
	vcrtc->clock.programmed_ns = period_ns;
}

void vcrtc_clock_set_master(struct vcrtc_device *vcrtc, u32 period_ns)
{
	struct vcrtc_clock *clock = &vcrtc->clock;
	bool changed;

	guard(mutex)(&clock->restart_lock);
	scoped_guard(spinlock_irqsave, &clock->lock) {
		u32 before = running_period(clock);

		clock->master_ns = period_ns;
		changed = running_period(clock) != before;
	}
	if (changed && clock->running) {
		hrtimer_cancel(&clock->timer);
		arm(clock);
	}
}
