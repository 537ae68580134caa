/* SPDX-License-Identifier: GPL-2.0-only */
/* The vblank timer. It runs from probe to removal, whether or not the CRTC is on. */
#ifndef VCRTC_VBLANK_H
#define VCRTC_VBLANK_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

struct vcrtc_head;

/* A vblank: the number of the frame that it begins, and its time on an even grid. */
struct vcrtc_tick {
	u64 frame;
	ktime_t time;
};

struct vcrtc_clock {
	struct hrtimer timer;
	wait_queue_head_t wait;		/* woken at each vblank, and at removal */
	struct mutex restart_lock;	/* guards @running, and starting and stopping the timer */
	bool running;

	/* Guards the rest. Taken in the timer, and the innermost of all our locks. */
	spinlock_t lock;
	struct vcrtc_tick tick;		/* the latest */
	ktime_t next;			/* when the one after it is due; never, while stopped */
	u32 programmed_ns;		/* the period of the programmed timing */
	u32 master_ns;			/* that of a DRM master's mode, which wins, or 0 */
};

void vcrtc_clock_init(struct vcrtc_head *head);
void vcrtc_clock_start(struct vcrtc_head *head);
void vcrtc_clock_stop(struct vcrtc_head *head);

/* The latest vblank, and when the next is due. Any context. */
struct vcrtc_tick vcrtc_clock_read(struct vcrtc_head *head);
ktime_t vcrtc_clock_next(struct vcrtc_head *head);

/* Takes effect at the next vblank. Any context. */
void vcrtc_clock_set_programmed(struct vcrtc_head *head, u32 period_ns);

/*
 * A modeset: unless the period stays the same, the next vblank comes one new
 * period from now. 0 gives the clock back to the programmed timing. May sleep.
 */
void vcrtc_clock_set_master(struct vcrtc_head *head, u32 period_ns);

#endif
