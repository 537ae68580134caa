/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: Heads
 *
 * A head is one whole display controller. It has a clock, registers, a refresh memory,
 * a drawing queue, and the work that composes its picture. It knows nothing of KMS.
 *
 * A head has two clients, and each owns a part of its state:
 *
 * - The control node writes the *register state* in transactions (reg_latch.h).
 * - KMS sets the *KMS state*, which is the planes and the mode, in flips (flip.h).
 *
 * Both take effect at a vblank. Each client checks its change against the latest state
 * of the other one, without waiting for it. The planner combines the two states into a
 * plan (planner.h). If a commit and a transaction race and together exceed a limit, the
 * screen that does not fit is shown black.
 *
 * Nothing is composed until someone wants a picture. Captures and CRCs are composed by
 * the vblank work (scan.h), and writeback jobs by a queue of their own (writeback.h).
 */
#ifndef VCRTC_HEAD_H
#define VCRTC_HEAD_H

#include "head/clock.h"
#include "head/damage.h"
#include "head/draw_queue.h"
#include "head/draw_race.h"
#include "head/faults.h"
#include "head/flip.h"
#include "head/memory.h"
#include "head/planner.h"
#include "head/reg_latch.h"
#include "head/scan.h"
#include "head/writeback.h"

/**
 * struct vcrtc_head_ops - how a head reports to KMS
 * @vblank: A frame has begun. Called from the timer with no lock held, for every vblank
 *	while vcrtc_clock_set_interrupt() has them on, and for some others.
 * @monitor_changed: A transaction has changed the programmed timing or a
 *	``connector`` register. May sleep. Not called after vcrtc_head_unplug().
 */
struct vcrtc_head_ops {
	void (*vblank)(void *data);
	void (*monitor_changed)(void *data);
};

/**
 * struct vcrtc_head - one display controller
 * @ref: references, held by the card, the DRM device and each open control node
 * @index: N of /dev/vcrtcN
 * @serial: the serial number in the generated EDID
 * @config: the memory size and the reset timing
 * @ops: the callbacks that vcrtc_head_start() was given
 * @ops_data: their argument
 * @unplug_lock: held to set @unplugged, and around &vcrtc_head_ops.monitor_changed
 * @unplugged: the card is being removed, or is gone
 * @compositions: how many pictures have been composed
 * @memory: the refresh memory
 * @clock: the frame counter and the vblank timer
 * @reg_latch: the register state
 * @flips: the KMS state
 * @planner: the plans that combine the two
 * @scan: the vblank work
 * @writeback: the writeback jobs
 * @damage: what has changed since the last capture
 * @draw_queue: the drawing processor's batches
 * @draw_race: lets a paced batch race the beam of the exact engine
 * @faults: the faults that KMS has yet to show
 *
 * The members up to @ops_data do not change once the head has started. Each of the
 * embedded structures has its own locks.
 */
struct vcrtc_head {
	struct kref ref;
	unsigned int index;
	u32 serial;
	struct vcrtc_config config;
	const struct vcrtc_head_ops *ops;
	void *ops_data;
	struct mutex unplug_lock;	/* serialises removal with hotplug reports */
	bool unplugged;
	atomic64_t compositions;

	struct vcrtc_memory memory;
	struct vcrtc_clock clock;
	struct vcrtc_reg_latch reg_latch;
	struct vcrtc_flip_queue flips;
	struct vcrtc_planner planner;
	struct vcrtc_scan scan;
	struct vcrtc_writeback_queue writeback;
	struct vcrtc_damage damage;
	struct vcrtc_draw_queue draw_queue;
	struct vcrtc_draw_race draw_race;
	struct vcrtc_faults faults;
};

/*
 * Runs the work that frees scanouts and writeback jobs. Freeing a framebuffer takes its
 * reservation lock, which code on the way to signalling a fence must not do.
 */
extern struct workqueue_struct *vcrtc_release_wq;

/**
 * vcrtc_heads_init() - set up what all heads share, when the module is loaded
 *
 * Return: 0 or a negative errno.
 */
int vcrtc_heads_init(void);

/**
 * vcrtc_heads_exit() - undo vcrtc_heads_init(), once all heads are freed
 */
void vcrtc_heads_exit(void);

/**
 * vcrtc_head_create() - allocate a head in its reset state, with its clock stopped
 * @config: the memory size and the reset timing
 * @index: N of /dev/vcrtcN
 *
 * Return: the first reference to the head, or an ERR_PTR().
 */
struct vcrtc_head *vcrtc_head_create(const struct vcrtc_config *config, unsigned int index);

/**
 * vcrtc_head_get() - take a reference
 * @head: the head
 *
 * Return: @head.
 */
struct vcrtc_head *vcrtc_head_get(struct vcrtc_head *head);

/**
 * vcrtc_head_put() - drop a reference
 * @head: the head, which must be stopped before its last reference goes
 *
 * Context: May sleep.
 */
void vcrtc_head_put(struct vcrtc_head *head);

/**
 * vcrtc_head_start() - start the clock and the drawing thread
 * @head: the head
 * @ops: the callbacks, which are used until vcrtc_head_stop()
 * @data: their argument
 *
 * Return: 0 or a negative errno. Call vcrtc_head_stop() in either case.
 */
int vcrtc_head_start(struct vcrtc_head *head, const struct vcrtc_head_ops *ops, void *data);

/**
 * vcrtc_head_unplug() - the first step of removal
 * @head: the head
 *
 * Ends all drawing, and makes the control node's calls fail with -ENODEV. The clock
 * keeps running, so that KMS can make its last commit.
 */
void vcrtc_head_unplug(struct vcrtc_head *head);

/**
 * vcrtc_head_stop() - the second step of removal
 * @head: the head, which is unplugged first if need be
 *
 * Stops the clock and all work, and wakes every waiter. Afterwards the head holds no
 * scanout, and makes no more calls to KMS.
 */
void vcrtc_head_stop(struct vcrtc_head *head);

/**
 * vcrtc_head_suspend() - stop the clock and wait for running work, for system sleep
 * @head: the head
 */
void vcrtc_head_suspend(struct vcrtc_head *head);

/**
 * vcrtc_head_resume() - undo vcrtc_head_suspend()
 * @head: the head
 */
void vcrtc_head_resume(struct vcrtc_head *head);

/**
 * vcrtc_head_is_unplugged() - test whether removal has begun
 * @head: the head
 *
 * Return: true from vcrtc_head_unplug() on.
 */
static inline bool vcrtc_head_is_unplugged(const struct vcrtc_head *head)
{
	return READ_ONCE(head->unplugged);
}

/**
 * vcrtc_head_wait_frame() - sleep until a frame has begun
 * @head: the head
 * @frame: the number of the frame
 *
 * Return: 0, -ERESTARTSYS after a signal, or -ENODEV if the head is unplugged.
 */
int vcrtc_head_wait_frame(struct vcrtc_head *head, u64 frame);

#endif
