/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: Faults
 *
 * The ``fault`` registers and ``connector.link`` make KMS misbehave on demand. Their values
 * change as commits use them up, and a register state never changes. So the head keeps a copy of
 * them, which a transaction writes as soon as it is accepted, and which the control node reads.
 */
#ifndef VCRTC_HEAD_FAULTS_H
#define VCRTC_HEAD_FAULTS_H

#include <linux/spinlock.h>

#include "chip/registers/transaction.h"

/**
 * struct vcrtc_faults - the faults that a head has yet to show
 * @lock: guards the other members. No lock nests inside.
 * @regs: the present values of the fault registers
 * @link: the present value of ``connector.link``
 */
struct vcrtc_faults {
	spinlock_t lock;	/* never taken in the timer */
	struct vcrtc_fault_regs regs;
	s32 link;
};

void vcrtc_faults_init(struct vcrtc_faults *faults);

/* Take the values that an accepted @transaction writes. Returns whether the link has changed. */
bool vcrtc_faults_write(struct vcrtc_faults *faults, const struct vcrtc_transaction *transaction);

/**
 * vcrtc_faults_read() - replace a register's value with the present one, if it is a fault's
 * @faults: the head's faults
 * @reg: the register
 */
void vcrtc_faults_read(struct vcrtc_faults *faults, struct vcrtc_reg *reg);

/**
 * vcrtc_faults_take_error() - count one commit off
 * @faults: the head's faults
 * @test_only: the commit is a TEST_ONLY one
 *
 * Return: the negative errno with which the commit must fail, or 0.
 */
int vcrtc_faults_take_error(struct vcrtc_faults *faults, bool test_only);

/**
 * vcrtc_faults_late() - find how many vblanks late the next flip must be
 * @faults: the head's faults
 *
 * Return: the value of ``fault.late``.
 */
u32 vcrtc_faults_late(struct vcrtc_faults *faults);

/**
 * vcrtc_faults_clear_late() - say that a flip has been made late
 * @faults: the head's faults
 */
void vcrtc_faults_clear_late(struct vcrtc_faults *faults);

/**
 * vcrtc_faults_link_is_bad() - find the state of the link
 * @faults: the head's faults
 *
 * Return: true while ``connector.link`` is bad.
 */
bool vcrtc_faults_link_is_bad(struct vcrtc_faults *faults);

/**
 * vcrtc_faults_clear_link() - say that a commit has made the link good
 * @faults: the head's faults
 */
void vcrtc_faults_clear_link(struct vcrtc_faults *faults);

#endif
