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
 * A flip can be *held*. It then stays out of the queue until nothing holds it any more. Its commit
 * does not block: only its completion is delayed. flip_hold.c has the three reasons:
 *
 * - The vblank work, as its last resort, holds a flip that would give a buffer back.
 * - ``fault.late`` holds a flip for some vblanks.
 * - A recorder holds each flip until it has captured the one before.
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
 * @flips: the number of flips so far, the one to @scanout included
 * @from: the first frame that shows this state
 */
struct vcrtc_kms_state {
	struct vcrtc_scanout *scanout;
	bool master_mode;
	s32 cursor_x, cursor_y;
	u64 flips;
	u64 from;
};

/**
 * struct vcrtc_flip_holds - the reasons for holding a flip
 * @copy_from: the vblank work holds flips from this frame on, or never if it is U64_MAX
 * @delay_until: the held flip is late until this frame, or not at all if this is 0
 * @delay_limit: the time at which that delay ends in any case
 * @recorder: identifies whoever wants to capture every flip, or is NULL
 * @recorded: &vcrtc_kms_state.flips of the last capture of @recorder
 * @record_limit: the time at which the held flip stops waiting for @recorder
 * @recorder_stalled: that time has passed, so no flip waits until the next capture
 */
struct vcrtc_flip_holds {
	u64 copy_from;
	u64 delay_until;
	ktime_t delay_limit;
	const void *recorder;
	u64 recorded;
	ktime_t record_limit;
	bool recorder_stalled;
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
 * @held: the flip to @latest is being held
 * @held_flags: the VCRTC_FLIP_* flags of that flip
 * @holds: the reasons for holding it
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
	bool held;
	unsigned int held_flags;
	struct vcrtc_flip_holds holds;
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
 * later if the flip is held. A hold never lasts until DRM stops waiting.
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

/**
 * vcrtc_flip_begin_recording() - hold each flip until the one before it has been captured
 * @head: the head
 * @recorder: identifies the caller, who may be the recorder already
 *
 * Only a DRM master's flip makes the next one wait, and for at most %VCRTC_MAX_HOLD_MS.
 *
 * Return: 0, or -EBUSY if the head has another recorder.
 */
int vcrtc_flip_begin_recording(struct vcrtc_head *head, const void *recorder);

/**
 * vcrtc_flip_recorded() - let the flip after a captured one go ahead
 * @head: the head
 * @recorder: identifies the caller. Nothing happens unless that is the recorder.
 * @flips: &vcrtc_view.flips of the capture
 */
void vcrtc_flip_recorded(struct vcrtc_head *head, const void *recorder, u64 flips);

/**
 * vcrtc_flip_end_recording() - undo vcrtc_flip_begin_recording()
 * @head: the head
 * @recorder: identifies the caller. Nothing happens unless that is the recorder.
 */
void vcrtc_flip_end_recording(struct vcrtc_head *head, const void *recorder);

/**
 * vcrtc_flip_latest_signal() - get what the last commit said about the signal
 * @head: the head
 * @signal: receives that, or zeros before the first commit
 */
void vcrtc_flip_latest_signal(struct vcrtc_head *head, struct vcrtc_signal *signal);

/* For the timer: end a hold whose time is over. Returns whether a flip is still held. */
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

/* The functions below are between flip.c and flip_hold.c. */

/* With the lock held: start the holds for a flip to @scanout, and return whether there are any. */
bool vcrtc_flip_begin_holds(struct vcrtc_head *head, const struct vcrtc_scanout *scanout,
			    bool gives_back);

/* With the lock held: does anything still hold the flip? */
bool vcrtc_flip_has_holds(struct vcrtc_head *head);

/* End every hold on the held flip. */
void vcrtc_flip_end_holds(struct vcrtc_head *head);

/* Queue the held flip, if there is one and nothing holds it any more. Any context. */
void vcrtc_flip_release(struct vcrtc_head *head);

#endif
