/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: Flips
 *
 * A flip hands a scanout to the head, which shows it from the next frame on. The flip
 * queue remembers what KMS showed in the last few frames, for a vblank work that is late.
 *
 * When a flip completes, the buffers that it replaced are *given back*: the client may
 * draw into them again. Flips complete from the timer, and do not wait for a composition
 * that is still reading those buffers. Instead the queue marks each replaced scanout,
 * before the flip can complete, with the frame in which it is given back. The composer
 * tests that mark after reading, and discards a picture that came too late.
 *
 * The vblank work can also *hold* flips, as its last resort. A flip that would give a
 * buffer back then stays out of the queue until the hold ends. Its commit does not
 * block: only its completion is delayed. A flip that ``fault.late`` has made late stays out of
 * the queue in the same way, until the timer ends its delay.
 */
#ifndef VCRTC_HEAD_FLIP_H
#define VCRTC_HEAD_FLIP_H

#include <linux/workqueue.h>

#include "head/clock.h"
#include "head/scanout.h"

struct vcrtc_head;

/* The queue has room for the state on the screen and eight later ones. */
#define VCRTC_FLIP_QUEUE_SIZE	9

/* The commit completes as soon as the flip is queued, without waiting for the vblank. */
#define VCRTC_FLIP_IMMEDIATE	BIT(0)
/* The commit does not include the cursor plane, which stays where it was last moved to. */
#define VCRTC_FLIP_KEEP_CURSOR	BIT(1)

/**
 * struct vcrtc_kms_state - what KMS shows in a frame
 * @scanout: the planes, or NULL before the first flip
 * @master_mode: the scanout's mode runs, because its DRM master has not been dropped
 * @cursor_x: the position of the cursor plane, which overrides that in @scanout
 * @cursor_y: the other coordinate of that position
 * @from: the first frame that shows this state
 */
struct vcrtc_kms_state {
	struct vcrtc_scanout *scanout;
	bool master_mode;
	s32 cursor_x, cursor_y;
	u64 from;
};

/**
 * struct vcrtc_flip_queue - the KMS state of a head
 * @lock: guards the members up to @closed. Only the clock's lock nests inside.
 * @latest: the state that KMS set last. It is also the last of @queue, unless @held is set.
 * @queue: the states of recent and coming frames, oldest first. Each holds a reference
 *	to its scanout, as @latest does.
 * @count: how many of @queue are in use, at least one
 * @reading: the scanout that the vblank work is reading, which may have left @queue
 * @dropped_master: the number of the last DRM master that was dropped
 * @hold_from: flips are held from this frame on, or never if it is U64_MAX
 * @held: the flip to @latest is being held, or delayed, or both
 * @held_flags: the VCRTC_FLIP_* flags of that flip
 * @delay_until: that flip is delayed until this frame, or not at all if this is 0
 * @delay_limit: the time at which the delay ends in any case
 * @closed: the head has stopped, and takes no more scanouts
 * @released: scanouts whose last reference was dropped under @lock
 * @release_work: frees them
 */
struct vcrtc_flip_queue {
	spinlock_t lock;	/* taken in the timer */
	struct vcrtc_kms_state latest;
	struct vcrtc_kms_state queue[VCRTC_FLIP_QUEUE_SIZE];
	unsigned int count;
	struct vcrtc_scanout *reading;
	u64 dropped_master;
	u64 hold_from;
	bool held;
	unsigned int held_flags;
	u64 delay_until;
	ktime_t delay_limit;
	bool closed;

	struct llist_head released;
	struct work_struct release_work;
};

void vcrtc_flip_queue_init(struct vcrtc_head *head);

/* Drop all scanouts, once the vblank work has stopped. */
void vcrtc_flip_queue_close(struct vcrtc_head *head);

/**
 * vcrtc_flip_submit() - show a scanout from the next frame on
 * @head: the head
 * @scanout: the scanout, of which the head takes its own reference
 * @flags: VCRTC_FLIP_IMMEDIATE and VCRTC_FLIP_KEEP_CURSOR
 *
 * The head answers through &vcrtc_scanout_ops.queued: normally before this returns, but
 * later if the flip is held or delayed. A delay never lasts until DRM stops waiting.
 *
 * Context: Neither allocates nor sleeps, so a fence may depend on it.
 */
void vcrtc_flip_submit(struct vcrtc_head *head, struct vcrtc_scanout *scanout, unsigned int flags);

/**
 * vcrtc_flip_move_cursor() - move the cursor plane from the next frame on, without a flip
 * @head: the head
 * @x: the new position of the plane's left edge
 * @y: the new position of its top edge
 */
void vcrtc_flip_move_cursor(struct vcrtc_head *head, s32 x, s32 y);

/**
 * vcrtc_flip_drop_master() - return to the programmed timing, and keep the planes
 * @head: the head
 * @master: the number of the DRM master that is gone
 *
 * This also covers that master's flips that have yet to be submitted.
 */
void vcrtc_flip_drop_master(struct vcrtc_head *head, u64 master);

/**
 * vcrtc_flip_hurry() - keep a flip from being late, even if it has yet to be submitted
 * @head: the head
 * @scanout: the scanout of the last commit on that head
 */
void vcrtc_flip_hurry(struct vcrtc_head *head, struct vcrtc_scanout *scanout);

/* For the timer: end a delay that is over. Returns whether a flip is still delayed. */
bool vcrtc_flip_vblank(struct vcrtc_head *head, struct vcrtc_tick tick);

/* End any delay now. Any context. */
void vcrtc_flip_end_delay(struct vcrtc_head *head);

/* Fill @layout from @state. Without a master it gets the timing of @regs. */
void vcrtc_kms_state_layout(const struct vcrtc_kms_state *state, const struct vcrtc_regs *regs,
			    struct vcrtc_layout *layout);

/* The same for the latest state. Returns whether a master's mode runs. */
bool vcrtc_flip_latest_layout(struct vcrtc_head *head, const struct vcrtc_regs *regs,
			      struct vcrtc_layout *layout);

/* Return the first frame after @frame in which the state changes, or U64_MAX. Any context. */
u64 vcrtc_flip_next_change(struct vcrtc_head *head, u64 frame);

/* The functions below are for the vblank work alone. */

/* Forget the states that were replaced by frame @frame. */
void vcrtc_flip_retire(struct vcrtc_head *head, u64 frame);

/*
 * Get the state of @frame, with a reference to its scanout that vcrtc_flip_put_state()
 * drops. Returns false if the queue has overflowed and no longer knows that frame.
 */
bool vcrtc_flip_get_state(struct vcrtc_head *head, u64 frame, struct vcrtc_kms_state *state);
void vcrtc_flip_put_state(struct vcrtc_head *head, struct vcrtc_kms_state *state);

/* If this is false, all reads of the scanout's buffers so far saw what was shown. Any CPU. */
bool vcrtc_flip_is_given_back(struct vcrtc_head *head, const struct vcrtc_scanout *scanout);

/* Hold flips from the next frame on, and return the number of that frame. */
u64 vcrtc_flip_hold(struct vcrtc_head *head);
void vcrtc_flip_end_hold(struct vcrtc_head *head);

#endif
