/* SPDX-License-Identifier: GPL-2.0-only */
/* Transactions: sets of writes that are checked together, then accepted or refused together. */
#ifndef VCRTC_CHIP_REGISTERS_TRANSACTION_H
#define VCRTC_CHIP_REGISTERS_TRANSACTION_H

#include "chip/plan/plan.h"

/**
 * struct vcrtc_transaction - a &struct vcrtc_commit whose data has been copied in
 * @reset: reset the registers and clear the refresh memory before the writes
 * @regs: the register writes
 * @reg_count: the length of @regs
 * @blobs: the blob writes; their data pointers, like those here, can be dereferenced directly
 * @blob_count: the length of @blobs
 * @reset_timing: a new timing for this and every later reset, or NULL. Only the driver sets it.
 */
struct vcrtc_transaction {
	bool reset;
	struct vcrtc_reg *regs;
	u32 reg_count;
	struct vcrtc_blob *blobs;
	u32 blob_count;
	const struct vcrtc_timing *reset_timing;
};

/**
 * vcrtc_blob_data() - get the data pointer of a blob
 * @blob: a blob of a &struct vcrtc_transaction
 *
 * Return: the blob's bytes.
 */
static inline void *vcrtc_blob_data(const struct vcrtc_blob *blob)
{
	return (void *)(uintptr_t)blob->data;
}

/**
 * vcrtc_power_on() - make the first register state of a chip, and its plan
 * @config: the chip's configuration
 * @why: receives the reason for a refusal; may be NULL
 *
 * Context: May sleep.
 * Return: a reference to the plan, which holds the reset registers, or an ERR_PTR().
 */
struct vcrtc_plan *vcrtc_power_on(const struct vcrtc_config *config, struct vcrtc_refusal *why);

/**
 * vcrtc_transaction_write() - make a transaction's writes to the registers and the stored blobs
 * @transaction: the writes. Its reset is not carried out.
 * @regs: a state that is not yet shared
 * @why: receives the reason for a refusal; may be NULL
 *
 * Each write is checked by itself, but the result is not checked as a whole.
 *
 * Context: May sleep.
 * Return: 0, -EINVAL or -ENOMEM.
 */
int vcrtc_transaction_write(const struct vcrtc_transaction *transaction, struct vcrtc_regs *regs,
			    struct vcrtc_refusal *why);

/**
 * vcrtc_transaction_check() - apply a transaction to a copy of the registers, and check it
 * @transaction: the writes
 * @old: the plan of the current registers
 * @master: the timing of the DRM master's mode, or NULL. If its screen is larger than the one
 *   in the registers, the lattice's cuts may lie anywhere in the larger screen.
 * @why: receives the reason for a refusal; may be NULL
 *
 * This changes neither the current registers nor the refresh memory. The new plan is made with
 * the timing in the new registers, and without KMS planes.
 *
 * Context: May sleep.
 * Return: a reference to the plan, which holds the new registers, or an ERR_PTR() with -EINVAL
 * or -ENOMEM.
 */
struct vcrtc_plan *vcrtc_transaction_check(const struct vcrtc_transaction *transaction,
					   struct vcrtc_plan *old,
					   const struct vcrtc_timing *master,
					   struct vcrtc_refusal *why);

/**
 * vcrtc_transaction_store() - carry out a transaction's writes to the refresh memory
 * @transaction: a transaction that has passed vcrtc_transaction_check()
 * @memory: the refresh memory
 * @size: its size in bytes
 *
 * Context: May sleep.
 */
void vcrtc_transaction_store(const struct vcrtc_transaction *transaction, u8 *memory, u32 size);

#endif
