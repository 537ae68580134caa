/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Which rows a capture may leave alone. Writers only note what they wrote, after
 * they wrote it. All else is worked out when someone captures, by comparing the
 * frame with the last one that was captured.
 */
#ifndef VCRTC_DAMAGE_H
#define VCRTC_DAMAGE_H

#include <linux/spinlock.h>

#include "chip/compose/changes.h"
#include "chip/registers/transaction.h"

struct vcrtc_head;
struct vm_area_struct;

struct vcrtc_damage {
	spinlock_t lock;		/* guards the next two. Nothing nests inside. */
	struct vcrtc_writes writes;	/* since the last capture */
	unsigned int mappings;		/* that may write the memory at any moment */

	struct vcrtc_sight *sight;	/* the last capture's; the scan work's alone */
};

void vcrtc_damage_init(struct vcrtc_head *head);
void vcrtc_damage_fini(struct vcrtc_head *head);

void vcrtc_damage_transaction(struct vcrtc_head *head,
			      const struct vcrtc_transaction *transaction);
void vcrtc_damage_memory(struct vcrtc_head *head, struct vcrtc_range bytes);

/* For a new mapping of the memory, whose file keeps the device alive. */
void vcrtc_damage_mapping(struct vcrtc_head *head, struct vm_area_struct *vma);

/*
 * From the scan work, before it composes @frame, which is the one on the screen.
 * Sets in @rows those that may have changed since the capture that returned
 * @picture, or all, and returns the token for this one.
 */
u64 vcrtc_damage_rows(struct vcrtc_head *head, const struct vcrtc_frame *frame, u64 picture,
		      unsigned long *rows);

#endif
