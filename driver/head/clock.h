/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: The clock
 *
 * The frame count follows from the time, as a hardware counter does, whether or not the
 * CRTC is on. The timer only reports vblanks, like an interrupt. It runs while someone
 * waits for one, so an unused head takes no interrupts.
 *
 * The period is that of the programmed timing, except while a DRM master shows a mode.
 *
 * With variable refresh the front porch stretches. A frame then lasts for the longest period,
 * unless a flip ends it earlier, which it can once the shortest period has passed.
 *
 * Unless noted, these functions can be called in any context.
 */
#ifndef VCRTC_HEAD_CLOCK_H
#define VCRTC_HEAD_CLOCK_H

#include <linux/hrtimer.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

/**
 * struct vcrtc_tick - one vblank
 * @frame: the number of the frame that it begins
 * @time: its time, which is exact even if the timer was late
 */
struct vcrtc_tick {
	u64 frame;
	ktime_t time;
};

/**
 * struct vcrtc_variable_refresh - how long a frame can be; both are 0 for a fixed rate
 * @shortest_ns: the period if flips come as fast as they can
 * @longest_ns: the period if none comes
 */
struct vcrtc_variable_refresh {
	u32 shortest_ns, longest_ns;
};

/**
 * struct vcrtc_clock - a frame counter and its vblank timer
 * @timer: the timer
 * @vblank: called from the timer. It returns true if it wants the next vblank too.
 * @wait: woken from the timer, and when the clock stops
 * @lock: guards the members below, and starting @timer. It nests inside all other locks.
 * @tick: the latest vblank
 * @next: the time of the vblank after @tick, or KTIME_MAX while the clock is stopped
 * @earliest: the time to which a flip can bring @next forward
 * @expires: the time for which @timer is set, or KTIME_MAX if it is not set
 * @interrupt: DRM wants every vblank
 * @programmed_ns: the period of the programmed timing
 * @master_ns: the period of a DRM master's mode, which overrides it, or 0
 * @variable: the periods of variable refresh, which override both
 */
struct vcrtc_clock {
	struct hrtimer timer;
	bool (*vblank)(struct vcrtc_clock *clock, struct vcrtc_tick tick);
	wait_queue_head_t wait;

	spinlock_t lock;	/* taken in the timer */
	struct vcrtc_tick tick;
	ktime_t next;
	ktime_t earliest;
	ktime_t expires;
	bool interrupt;
	u32 programmed_ns;
	u32 master_ns;
	struct vcrtc_variable_refresh variable;
};

void vcrtc_clock_init(struct vcrtc_clock *clock, u32 period_ns,
		      bool (*vblank)(struct vcrtc_clock *clock, struct vcrtc_tick tick));
void vcrtc_clock_start(struct vcrtc_clock *clock);

/* Returns once the timer has finished. May sleep. */
void vcrtc_clock_stop(struct vcrtc_clock *clock);

/**
 * vcrtc_clock_read() - read the frame counter
 * @clock: the clock
 *
 * Return: the latest vblank.
 */
struct vcrtc_tick vcrtc_clock_read(struct vcrtc_clock *clock);

/**
 * vcrtc_clock_next() - predict the next vblank
 * @clock: the clock
 *
 * Return: the time at which it would show a flip that came now, or KTIME_MAX while the clock is
 * stopped.
 */
ktime_t vcrtc_clock_next(struct vcrtc_clock *clock);

/* Return the length of a frame in nanoseconds, if its front porch is not stretched. */
u32 vcrtc_clock_period(struct vcrtc_clock *clock);

/**
 * vcrtc_clock_request_vblank() - set the timer for the next vblank
 * @clock: the clock
 *
 * The timer then keeps running for as long as &vcrtc_clock.wait has a waiter.
 *
 * Return: the number of the frame that this vblank begins.
 */
u64 vcrtc_clock_request_vblank(struct vcrtc_clock *clock);

/*
 * The same for a flip, which brings the vblank forward under variable refresh. The frames after
 * that vblank have the periods of @variable.
 */
u64 vcrtc_clock_request_flip(struct vcrtc_clock *clock, struct vcrtc_variable_refresh variable);

/* The condition for a wait on @clock->wait: has @frame begun? If not, it sets the timer. */
bool vcrtc_clock_reached_or_arm(struct vcrtc_clock *clock, u64 frame);

/**
 * vcrtc_clock_set_interrupt() - turn the reporting of every vblank on or off
 * @clock: the clock
 * @on: whether DRM wants them
 */
void vcrtc_clock_set_interrupt(struct vcrtc_clock *clock, bool on);

/* The new period applies from the next vblank on. */
void vcrtc_clock_set_programmed(struct vcrtc_clock *clock, u32 period_ns);

/*
 * A modeset, or with 0 the return to the programmed timing. If the period changes, the
 * next vblank comes one new period from now.
 */
void vcrtc_clock_set_master_period(struct vcrtc_clock *clock, u32 period_ns);

#endif
