/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: Latching a transaction
 *
 * A transaction is *accepted* once it has passed its checks. From then on the control
 * node reads its registers back. It is *staged* until the next vblank, at which the
 * vblank work *latches* it: stores its writes to memory, and composes with its registers.
 * No picture is being composed at that moment, so none shows half of a transaction.
 */
#ifndef VCRTC_HEAD_REG_LATCH_H
#define VCRTC_HEAD_REG_LATCH_H

#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "chip/registers/transaction.h"

struct vcrtc_head;

/**
 * struct vcrtc_staged - a transaction, from its copy out of user space to its vblank
 * @transaction: the transaction. Its arrays and the bytes of its blobs are freed with it.
 * @regs: the registers that it results in, once it is accepted
 * @due: the first frame that shows it, once it is accepted
 */
struct vcrtc_staged {
	struct vcrtc_transaction transaction;
	struct vcrtc_regs *regs;
	u64 due;
};

/**
 * struct vcrtc_reg_latch - the register state of a head
 * @commit_lock: admits one transaction at a time, until it is accepted or refused
 * @wait: woken when a transaction is latched, and when the head is unplugged
 * @lock: guards @staged and @offer. Only the clock's lock nests inside.
 * @staged: the transaction that waits for its vblank, or NULL
 * @offer: what KMS last made of the registers and of DRM's overrides
 * @regs: the latched registers. Only the vblank work uses them.
 * @from: the first frame that showed @regs
 */
struct vcrtc_reg_latch {
	struct mutex commit_lock;	/* KMS never takes it */
	wait_queue_head_t wait;
	spinlock_t lock;		/* taken in the timer */
	struct vcrtc_staged *staged;
	struct vcrtc_offer offer;
	struct vcrtc_regs *regs;
	u64 from;
};

void vcrtc_reg_latch_init(struct vcrtc_head *head);
void vcrtc_reg_latch_fini(struct vcrtc_head *head);

/**
 * vcrtc_staged_free() - free a transaction that the head has not taken over
 * @staged: the transaction, or NULL
 */
void vcrtc_staged_free(struct vcrtc_staged *staged);

/**
 * vcrtc_reg_latch_begin() - wait for the turn of a new transaction
 * @head: the head
 *
 * Takes the commit lock, and waits until nothing is staged. Call this before copying a
 * transaction in, so that the kernel never holds the blobs of more than one.
 *
 * Return: 0 with the lock held, -EINTR or -ERESTARTSYS after a signal, or -ENODEV.
 */
int vcrtc_reg_latch_begin(struct vcrtc_head *head);

/**
 * vcrtc_reg_latch_accept() - check a transaction, and stage it for the next vblank
 * @head: the head, between vcrtc_reg_latch_begin() and vcrtc_reg_latch_end()
 * @staged: the transaction
 * @commit: the ioctl's argument. Its flags are read, and its results filled in.
 * @why: receives the reason for -EINVAL
 *
 * Return: 1 if the head has taken @staged over, 0 if it passed under
 * VCRTC_COMMIT_TEST_ONLY, or a negative errno with nothing changed.
 */
int vcrtc_reg_latch_accept(struct vcrtc_head *head, struct vcrtc_staged *staged,
			   struct vcrtc_commit *commit, struct vcrtc_refusal *why);

/**
 * vcrtc_reg_latch_end() - release the lock that vcrtc_reg_latch_begin() took
 * @head: the head
 */
void vcrtc_reg_latch_end(struct vcrtc_head *head);

/**
 * vcrtc_reg_latch_write() - make a transaction of one register, for the driver itself
 * @head: the head
 * @id: the register
 * @value: its new value
 *
 * Return: 0 once the transaction is accepted, or a negative errno.
 */
int vcrtc_reg_latch_write(struct vcrtc_head *head, u32 id, s64 value);

/**
 * vcrtc_reg_latch_set_reset_timing() - change the timing after a reset, and reset to it
 * @head: a head that has no control node yet
 * @timing: a timing that has passed vcrtc_timing_check()
 *
 * Return: 0 once the transaction is accepted, or a negative errno.
 */
int vcrtc_reg_latch_set_reset_timing(struct vcrtc_head *head, const struct vcrtc_timing *timing);

/**
 * vcrtc_reg_latch_set_offer() - record what the head's connector has reported in a probe
 * @head: the head
 * @offer: the report
 */
void vcrtc_reg_latch_set_offer(struct vcrtc_head *head, const struct vcrtc_offer *offer);

/**
 * vcrtc_reg_latch_offer() - get what the head's connector last reported
 * @head: the head
 *
 * Return: the report, which is all zeros before the first probe.
 */
struct vcrtc_offer vcrtc_reg_latch_offer(struct vcrtc_head *head);

/**
 * vcrtc_reg_latch_wait() - wait until an accepted transaction is latched
 * @head: the head
 * @frame: the frame in which it is due
 *
 * An accepted transaction cannot be taken back, so only a fatal signal ends the wait.
 *
 * Return: 0, -EINTR or -ENODEV.
 */
int vcrtc_reg_latch_wait(struct vcrtc_head *head, u64 frame);

/* Return the frame in which the staged transaction is due, or U64_MAX. Any context. */
u64 vcrtc_reg_latch_due(struct vcrtc_head *head);

/* For the vblank work: latch the staged transaction if it is due by @frame. */
void vcrtc_reg_latch_advance(struct vcrtc_head *head, u64 frame);

#endif
