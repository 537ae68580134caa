// SPDX-License-Identifier: GPL-2.0-only
/* The frame counter, and the timer that reports vblanks on demand. */
#include "compat.h"
#include "head/clock.h"

static u32 running_period(const struct vcrtc_clock *clock)
{
	return clock->master_ns ?: clock->programmed_ns;
}

/* Count the frames that have begun since the last call. */
static void catch_up(struct vcrtc_clock *clock)
{
	u32 period = clock->variable.longest_ns ?: running_period(clock);
	ktime_t now = ktime_get();
	u64 skipped;

	lockdep_assert_held(&clock->lock);
	if (now < clock->next)
		return;
	skipped = div_u64(now - clock->next, period);
	clock->tick.frame += skipped + 1;
	clock->tick.time = clock->next + skipped * period;
	clock->next = clock->tick.time + period;
	clock->earliest = clock->tick.time + (clock->variable.shortest_ns ?: period);
}

/* Return when the next vblank comes if there is a flip now. */
static ktime_t flip_time(struct vcrtc_clock *clock)
{
	catch_up(clock);
	if (clock->next == KTIME_MAX)
		return KTIME_MAX;
	return clamp(ktime_get(), clock->earliest, clock->next);
}

/* Make the timer fire no later than @time, unless the clock is stopped. */
static void arm_timer(struct vcrtc_clock *clock, ktime_t time)
{
	lockdep_assert_held(&clock->lock);
	if (clock->next == KTIME_MAX || clock->expires <= time)
		return;
	clock->expires = time;
	hrtimer_start(&clock->timer, time, HRTIMER_MODE_ABS);
}

/* Never returns HRTIMER_RESTART, because another CPU may start the timer while this runs. */
static enum hrtimer_restart clock_timer(struct hrtimer *timer)
{
	struct vcrtc_clock *clock = container_of(timer, struct vcrtc_clock, timer);
	struct vcrtc_tick tick;
	unsigned long flags;
	ktime_t next;
	bool again;

	spin_lock_irqsave(&clock->lock, flags);
	clock->expires = KTIME_MAX;
	catch_up(clock);
	tick = clock->tick;
	next = clock->next;
	spin_unlock_irqrestore(&clock->lock, flags);

	again = clock->vblank(clock, tick);
	wake_up_all(&clock->wait);

	/* If @next has passed in the meantime, that vblank must still be reported. */
	spin_lock_irqsave(&clock->lock, flags);
	if (again || clock->interrupt || wq_has_sleeper(&clock->wait))
		arm_timer(clock, min(next, clock->next));
	spin_unlock_irqrestore(&clock->lock, flags);
	return HRTIMER_NORESTART;
}

void vcrtc_clock_init(struct vcrtc_clock *clock, u32 period_ns,
		      bool (*vblank)(struct vcrtc_clock *clock, struct vcrtc_tick tick))
{
	hrtimer_setup(&clock->timer, clock_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	clock->vblank = vblank;
	init_waitqueue_head(&clock->wait);
	spin_lock_init(&clock->lock);
	clock->tick.time = ktime_get();
	clock->next = KTIME_MAX;
	clock->expires = KTIME_MAX;
	clock->programmed_ns = period_ns;
}

/* Begin a new grid of vblanks. The first one is reported, in case someone is waiting. */
static void restart(struct vcrtc_clock *clock)
{
	clock->next = ktime_get() + running_period(clock);
	clock->earliest = clock->next;
	clock->expires = KTIME_MAX;
	arm_timer(clock, clock->next);
}

void vcrtc_clock_start(struct vcrtc_clock *clock)
{
	spin_lock_irq(&clock->lock);
	restart(clock);
	spin_unlock_irq(&clock->lock);
}

void vcrtc_clock_stop(struct vcrtc_clock *clock)
{
	spin_lock_irq(&clock->lock);
	catch_up(clock);
	clock->next = KTIME_MAX;
	spin_unlock_irq(&clock->lock);
	hrtimer_cancel(&clock->timer);
	wake_up_all(&clock->wait);
}

struct vcrtc_tick vcrtc_clock_read(struct vcrtc_clock *clock)
{
	struct vcrtc_tick tick;
	unsigned long flags;

	spin_lock_irqsave(&clock->lock, flags);
	catch_up(clock);
	tick = clock->tick;
	spin_unlock_irqrestore(&clock->lock, flags);
	return tick;
}

ktime_t vcrtc_clock_next(struct vcrtc_clock *clock)
{
	unsigned long flags;
	ktime_t next;

	spin_lock_irqsave(&clock->lock, flags);
	next = flip_time(clock);
	spin_unlock_irqrestore(&clock->lock, flags);
	return next;
}

u32 vcrtc_clock_period(struct vcrtc_clock *clock)
{
	unsigned long flags;
	u32 period;

	spin_lock_irqsave(&clock->lock, flags);
	period = running_period(clock);
	spin_unlock_irqrestore(&clock->lock, flags);
	return period;
}

u64 vcrtc_clock_request_vblank(struct vcrtc_clock *clock)
{
	unsigned long flags;
	u64 frame;

	spin_lock_irqsave(&clock->lock, flags);
	catch_up(clock);
	arm_timer(clock, clock->next);
	frame = clock->tick.frame + 1;
	spin_unlock_irqrestore(&clock->lock, flags);
	return frame;
}

u64 vcrtc_clock_request_flip(struct vcrtc_clock *clock, struct vcrtc_variable_refresh variable)
{
	unsigned long flags;
	u64 frame;

	spin_lock_irqsave(&clock->lock, flags);
	clock->next = flip_time(clock);
	clock->variable = variable;
	arm_timer(clock, clock->next);
	frame = clock->tick.frame + 1;
	spin_unlock_irqrestore(&clock->lock, flags);
	return frame;
}

bool vcrtc_clock_reached_or_arm(struct vcrtc_clock *clock, u64 frame)
{
	/* The frame may begin between the two calls, so test the result of the second too. */
	return vcrtc_clock_read(clock).frame >= frame || vcrtc_clock_request_vblank(clock) > frame;
}

/* The timer is never cancelled here: DRM calls this under locks that the timer takes. */
void vcrtc_clock_set_interrupt(struct vcrtc_clock *clock, bool on)
{
	unsigned long flags;

	spin_lock_irqsave(&clock->lock, flags);
	clock->interrupt = on;
	spin_unlock_irqrestore(&clock->lock, flags);
	if (on)
		vcrtc_clock_request_vblank(clock);
}

void vcrtc_clock_set_programmed(struct vcrtc_clock *clock, u32 period_ns)
{
	unsigned long flags;

	spin_lock_irqsave(&clock->lock, flags);
	catch_up(clock);
	clock->programmed_ns = period_ns;
	spin_unlock_irqrestore(&clock->lock, flags);
}

void vcrtc_clock_set_master_period(struct vcrtc_clock *clock, u32 period_ns)
{
	unsigned long flags;
	u32 before;

	spin_lock_irqsave(&clock->lock, flags);
	catch_up(clock);
	before = running_period(clock);
	clock->master_ns = period_ns;
	if (running_period(clock) != before && clock->next != KTIME_MAX)
		restart(clock);
	spin_unlock_irqrestore(&clock->lock, flags);
}
