/* SPDX-License-Identifier: GPL-2.0-only */
/* The work item behind the vblank: it latches what is due, and composes if anyone looks. */
#ifndef VCRTC_SCAN_H
#define VCRTC_SCAN_H

#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "chip/compose/compose.h"
#include "head/clock.h"

struct vcrtc_scanout;

/* Someone who wants one picture: a capture, a writeback job. */
struct vcrtc_request {
	struct list_head link;
	u64 due;
	/* If set, these planes are shown, at once; else the next frame's. The caller's. */
	struct vcrtc_scanout *scanout;
	/*
	 * Called exactly once, unless cancelled, in the order of the requests. May sleep,
	 * and may free the request. @frame is an ERR_PTR() if there is no picture.
	 */
	void (*serve)(struct vcrtc_request *request, const struct vcrtc_frame *frame,
		      struct vcrtc_tick tick);
};

/* Someone who wants every picture: the CRC. */
struct vcrtc_watcher {
	/* Frames @first to @last, which is inclusive, all had this programming. May sleep. */
	void (*show)(struct vcrtc_watcher *watcher, const struct vcrtc_frame *frame, u64 first,
		     u64 last);
};

struct vcrtc_scan {
	struct workqueue_struct *queue;
	struct work_struct work;
	atomic64_t compositions;
	atomic_t progress;		/* moves on every few rasters, for the watchdog */

	/* Guards what follows. Taken in the timer; only the clock's lock nests inside. */
	spinlock_t lock;
	struct list_head requests;
	struct vcrtc_watcher *watcher;
	u64 watched;			/* the last frame that the watcher has had */
	ktime_t rest_until;		/* only a request starts the work before this */
	bool stopped;
};

int vcrtc_scan_init(struct vcrtc_head *head);
void vcrtc_scan_fini(struct vcrtc_head *head);

/* Serves what is left with -ENODEV, as it will every later request. */
void vcrtc_scan_stop(struct vcrtc_head *head);

/* From the timer. */
void vcrtc_scan_vblank(struct vcrtc_head *head, struct vcrtc_tick tick);

/* Neither allocates. Cancelling is false if the request is being served, or has been. */
void vcrtc_scan_request(struct vcrtc_head *head, struct vcrtc_request *request);
bool vcrtc_scan_cancel(struct vcrtc_head *head, struct vcrtc_request *request);

/* From the next frame on; NULL ends it. Returns once the old watcher is out of use. */
void vcrtc_scan_watch(struct vcrtc_head *head, struct vcrtc_watcher *watcher);

#endif
