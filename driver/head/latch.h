/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Where the two halves of the state meet. The registers and KMS each publish an
 * immutable half, which falls due at the next vblank. Each checks itself against
 * the other's latest, but neither waits for the other: what loses the race
 * between them shows black.
 */
#ifndef VCRTC_LATCH_H
#define VCRTC_LATCH_H

#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "chip/compose/changes.h"
#include "chip/registers/transaction.h"

struct vcrtc_head;

#define VCRTC_PLANES	(1 + VCRTC_UPPER_PLANES)

struct vcrtc_scanout;

/* All may sleep. The planes' pixels are read only between begin_read() and end_read(). */
struct vcrtc_scanout_ops {
	void (*release)(struct kref *ref);
	int (*begin_read)(struct vcrtc_scanout *scanout);
	void (*end_read)(struct vcrtc_scanout *scanout);
};

/* KMS's half. kms/ embeds it in what keeps its buffers alive and mapped. */
struct vcrtc_scanout {
	struct kref ref;
	const struct vcrtc_scanout_ops *ops;
	bool master;			/* a DRM master shows @timing */
	struct vcrtc_timing timing;
	struct vcrtc_planes planes;
	struct vcrtc_history history[VCRTC_PLANES];	/* the primary's first */
};

static inline void vcrtc_scanout_put(struct vcrtc_scanout *scanout)
{
	if (scanout)
		kref_put(&scanout->ref, scanout->ops->release);
}

/* The registers' half, from its acceptance to its vblank. */
struct vcrtc_staged {
	struct vcrtc_transaction transaction;	/* owns its arrays and the blobs' bytes */
	struct vcrtc_regs *regs;
	u64 due;
};

/* Flips that a slow composition has kept waiting. Beyond this many, the oldest is dropped. */
#define VCRTC_LATCH_FLIPS	8

struct vcrtc_latch {
	struct mutex commit_lock;	/* one transaction at a time */
	wait_queue_head_t wait;		/* woken when one is latched, and at removal */

	/* Guards what follows. Taken in the timer; only the clock's lock nests inside. */
	spinlock_t lock;
	struct vcrtc_plan *programmed;	/* of the last accepted registers, alone */
	u64 generation;			/* transactions accepted */
	struct vcrtc_staged *staged;
	struct vcrtc_layout layout;	/* of the last scanout... */
	bool master;			/* ...whose timing counts only if this is set */
	struct {
		struct vcrtc_scanout *scanout;
		u64 due;
	} flip[VCRTC_LATCH_FLIPS];	/* oldest first */
	unsigned int flips;
	u64 known_from;			/* frames before this one had a flip that was dropped */
	bool closed;			/* the device is gone, and takes no more scanouts */
	struct vcrtc_plan *recent;	/* the last plan made of both halves, to build on */

	/* What is on the screen. The scan work's alone. */
	struct vcrtc_regs *regs;
	struct vcrtc_scanout *scanout;
	struct vcrtc_plan *shown;	/* the last plan that was composed */
};

int vcrtc_latch_init(struct vcrtc_head *head);
void vcrtc_latch_fini(struct vcrtc_head *head);

/* References to the last accepted registers, and to their plan with the last scanout. */
struct vcrtc_regs *vcrtc_head_get_regs(struct vcrtc_head *head, u64 *generation);
struct vcrtc_plan *vcrtc_head_get_plan(struct vcrtc_head *head, bool *master);

/*
 * For the control node. Begin takes the commit lock and waits until nothing is
 * staged, so that only one transaction's memory is ever held. Accept takes
 * @staged over if it returns 1, and returns 0 if it was only asked to test.
 */
int vcrtc_latch_begin(struct vcrtc_head *head);
int vcrtc_latch_accept(struct vcrtc_head *head, struct vcrtc_staged *staged,
		       struct vcrtc_commit *commit, struct vcrtc_refusal *why);
void vcrtc_latch_end(struct vcrtc_head *head);
int vcrtc_latch_wait(struct vcrtc_head *head, u64 frame);
void vcrtc_staged_free(struct vcrtc_staged *staged);

/*
 * For atomic_check: can the chip show these planes? Only the formats, places and
 * blending are looked at, so the pixels need not be mapped yet.
 */
int vcrtc_latch_check(struct vcrtc_head *head, const struct vcrtc_scanout *scanout,
		      struct vcrtc_refusal *why);

/*
 * For the commit's tail: takes a reference, sets the clock if @scanout is a
 * master's, and returns the first frame that shows it. Never allocates, and never
 * waits for a composition. *@dropped is a reference for the caller to put, or NULL.
 */
u64 vcrtc_latch_publish(struct vcrtc_head *head, struct vcrtc_scanout *scanout,
			struct vcrtc_scanout **dropped);

/* The next frame with something to latch, or U64_MAX. Any context. */
u64 vcrtc_latch_next_due(struct vcrtc_head *head);

/* For the scan work: latches what is due by @frame. False if that frame's flip was dropped. */
bool vcrtc_latch_advance(struct vcrtc_head *head, u64 frame);

/* For the scan work: the plan of the latched registers with @scanout, which may be NULL. */
struct vcrtc_plan *vcrtc_latch_meet(struct vcrtc_head *head,
				    const struct vcrtc_scanout *scanout);

/* Lets go of KMS's buffers at removal, once the scan work has stopped. */
void vcrtc_latch_close(struct vcrtc_head *head);

#endif
