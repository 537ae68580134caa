/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: The vblank work
 *
 * The timer starts this work when a transaction or a flip is due, or when a *viewer*
 * wants a picture. A capture is a viewer of one frame, and the CRC is a viewer of all.
 *
 * A viewer only ever gets a frame that was really shown. If a flip gives a buffer back
 * while it is being read, the picture is discarded, and a later frame is tried:
 *
 * 1. Normally the composer reads the clients' buffers directly.
 * 2. After a flip has overtaken it, the work first copies the planes' pixels, which is
 *    quicker, and then composes from the copy.
 * 3. After three such misses in a row, the work holds flips for the length of one copy.
 *
 * It reads directly again once it finishes a picture before the copied buffers are given back.
 */
#ifndef VCRTC_HEAD_SCAN_H
#define VCRTC_HEAD_SCAN_H

#include <linux/completion.h>
#include <linux/list.h>
#include <linux/workqueue.h>

#include "head/clock.h"
#include "head/render.h"
#include "head/snapshot.h"

struct mem_cgroup;

/**
 * struct vcrtc_view - a frame that the vblank work offers to a viewer
 * @head: the head
 * @frame: what the picture is made of
 * @scanout: the scanout that its planes are from, or NULL before the first flip
 * @flips: the number of flips up to the one to @scanout
 * @tick: the number and the time of the frame
 * @since: the plan and the planes have been the same since this frame
 * @newest: no later frame is waiting to be offered
 * @first: for the watcher, the view stands for all frames from this one to @tick
 */
struct vcrtc_view {
	struct vcrtc_head *head;
	struct vcrtc_frame frame;
	struct vcrtc_scanout *scanout;
	u64 flips;
	struct vcrtc_tick tick;
	u64 since;
	bool newest;
	u64 first;
};

/**
 * struct vcrtc_viewer - someone who wants pictures
 * @show: Called in the vblank work, to compose the view with vcrtc_view_compose(). It
 *	returns 0 or a negative errno. After -ESTALE a capture is offered a later frame.
 */
struct vcrtc_viewer {
	int (*show)(struct vcrtc_viewer *viewer, const struct vcrtc_view *view);
};

/**
 * struct vcrtc_scan - the vblank work of a head
 * @wq: an ordered queue, which runs @work and @idle_work
 * @work: the vblank work
 * @idle_work: frees the storage for copies once nobody has used it for a second
 * @snapshot: the planes that are being composed
 * @misses: how many runs in a row a flip has overtaken
 * @use_copy: the work copies the planes before it composes them
 * @lock: guards the members below. The members above belong to @wq.
 * @captures: the captures that wait for a frame, oldest first
 * @watcher: the viewer of all frames, or NULL
 * @watcher_memcg: the cgroup that pays for composing for @watcher
 * @watched: the last frame that @watcher has been offered
 * @rest_until: @watcher is offered nothing before this time
 * @retired: the last frame that the work has handled
 * @stopped: the head has stopped
 */
struct vcrtc_scan {
	struct workqueue_struct *wq;
	struct work_struct work;
	struct delayed_work idle_work;
	struct vcrtc_snapshot snapshot;
	unsigned int misses;
	bool use_copy;

	spinlock_t lock;	/* taken in the timer */
	struct list_head captures;
	struct vcrtc_viewer *watcher;
	struct mem_cgroup *watcher_memcg;
	u64 watched;
	ktime_t rest_until;
	u64 retired;
	bool stopped;
};

int vcrtc_scan_init(struct vcrtc_head *head);
void vcrtc_scan_fini(struct vcrtc_head *head);

/* Stop the work, and fail the waiting captures and all later ones with -ENODEV. */
void vcrtc_scan_stop(struct vcrtc_head *head);

/* From the timer: start the work if it has something to do. Returns whether to call again. */
bool vcrtc_scan_vblank(struct vcrtc_head *head, struct vcrtc_tick tick);

/**
 * vcrtc_scan_capture() - offer the next frame to a viewer, and wait until it has taken one
 * @head: the head
 * @viewer: the viewer. What is allocated for it is charged to the caller's cgroup.
 *
 * Return: the result of &vcrtc_viewer.show, -ERESTARTSYS, -ENOMEM or -ENODEV.
 */
int vcrtc_scan_capture(struct vcrtc_head *head, struct vcrtc_viewer *viewer);

/**
 * vcrtc_scan_watch() - offer all frames to a viewer, from the next one on
 * @head: the head
 * @viewer: the viewer, or NULL for none. What is allocated for it is charged to the
 *	caller's cgroup.
 *
 * Frames whose buffers are given back before the work can read them are left out. So are all
 * but the latest few, if the work falls behind while the microcode reads ``frame``.
 *
 * Context: Sleeps until the previous viewer is out of use.
 */
void vcrtc_scan_watch(struct vcrtc_head *head, struct vcrtc_viewer *viewer);

/**
 * vcrtc_view_find_damage() - find the rows that have changed since an earlier capture
 * @view: the view
 * @token: what this returned for the earlier capture, or 0
 * @rows: a bitmap of VCRTC_MAX_SIZE bits, which receives the rows to compose
 *
 * Return: the token for this view, whose top bit is clear.
 */
u64 vcrtc_view_find_damage(const struct vcrtc_view *view, u64 token, unsigned long *rows);

/**
 * vcrtc_view_compose() - compose a view
 * @view: the view
 * @target: where the pixels go
 *
 * Return: 0, -ENOMEM, or -ESTALE if a buffer was given back first. @target may have
 * received torn rows in that case, which must not be used.
 */
int vcrtc_view_compose(const struct vcrtc_view *view, const struct vcrtc_target *target);

#endif
