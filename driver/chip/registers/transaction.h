/* SPDX-License-Identifier: GPL-2.0-only */
/* One change of programming: checked whole, then taken whole or not at all. */
#ifndef VCRTC_CHIP_TRANSACTION_H
#define VCRTC_CHIP_TRANSACTION_H

#include "chip/plan/plan.h"

/* A struct vcrtc_commit whose pointers, the blobs' too, may be followed. */
struct vcrtc_transaction {
	bool reset;
	struct vcrtc_reg *regs;
	u32 reg_count;
	struct vcrtc_blob *blobs;
	u32 blob_count;
};

static inline void *vcrtc_blob_data(const struct vcrtc_blob *blob)
{
	return (void *)(uintptr_t)blob->data;
}

/* The plan of a chip that has just been reset, or an ERR_PTR(). */
struct vcrtc_plan *vcrtc_power_on(const struct vcrtc_config *config, struct vcrtc_refusal *why);

/*
 * Returns the plan of the new registers alone, under their own timing, or an
 * ERR_PTR(). @old is that of the present ones. @master is the timing of a DRM
 * master, whose larger screen the lattice may cut too, or NULL. Changes nothing.
 */
struct vcrtc_plan *vcrtc_transaction_check(const struct vcrtc_transaction *transaction,
					   struct vcrtc_plan *old,
					   const struct vcrtc_timing *master,
					   struct vcrtc_refusal *why);

/* Makes the writes to memory of a transaction that has passed the check. */
void vcrtc_transaction_store(const struct vcrtc_transaction *transaction, u8 *memory, u32 size);

#endif
