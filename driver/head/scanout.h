/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: Scanouts
 *
 * A scanout describes the planes and the mode of one CRTC after one commit, in the
 * chip's own terms. KMS builds it in atomic_check, and embeds it in a structure that
 * keeps the framebuffers alive and mapped. The head reads the pixels where they are.
 */
#ifndef VCRTC_HEAD_SCANOUT_H
#define VCRTC_HEAD_SCANOUT_H

#include <linux/llist.h>
#include <linux/refcount.h>

#include "head/clock.h"
#include "head/damage.h"

struct vcrtc_scanout;

/**
 * struct vcrtc_scanout_ops - what a head asks of the owner of a scanout
 * @queued: The flip to this scanout shows from frame @frame on, so the commit can
 *	complete. Called once for each vcrtc_flip_submit(), with no lock held, and perhaps
 *	from the timer. @frame is 0 if the head has stopped.
 * @begin_read: Make the buffers coherent for the CPU. It does not allocate, and waits
 *	only for a limited time, so it may be called on the way to signalling a fence.
 * @end_read: Undo a successful @begin_read.
 * @free: The last reference is gone. May sleep.
 */
struct vcrtc_scanout_ops {
	void (*queued)(struct vcrtc_scanout *scanout, u64 frame);
	int (*begin_read)(struct vcrtc_scanout *scanout);
	void (*end_read)(struct vcrtc_scanout *scanout);
	void (*free)(struct vcrtc_scanout *scanout);
};

/**
 * struct vcrtc_scanout - the planes and the mode of one commit
 * @ref: references
 * @ops: the owner's operations
 * @master: the number of the DRM master that made the commit, counted from 1. It is 0
 *	for the console and for a CRTC that is off, which run on the programmed timing.
 * @timing: the mode
 * @variable: the periods of variable refresh in that mode
 * @signal: what the commit says about the signal
 * @planes: the planes and the colour management
 * @damage: for each plane, by vcrtc_plane_at(), what has changed in its pixels
 * @late: the vblanks by which ``fault.late`` delays the flip to this scanout
 * @given_back_in: the frame from which the client may be drawing into one of the buffers
 *	again. It is U64_MAX until a later flip replaces one of them.
 * @release_node: in &vcrtc_flip_queue.released
 *
 * Only @ref and the last three members change once the scanout has been submitted.
 */
struct vcrtc_scanout {
	refcount_t ref;
	const struct vcrtc_scanout_ops *ops;
	u64 master;
	struct vcrtc_timing timing;
	struct vcrtc_variable_refresh variable;
	struct vcrtc_signal signal;
	struct vcrtc_planes planes;
	struct vcrtc_plane_damage damage[VCRTC_PLANES];
	u32 late;
	atomic64_t given_back_in;
	struct llist_node release_node;
};

/**
 * vcrtc_scanout_init() - give a zeroed scanout its first reference
 * @scanout: the scanout
 * @ops: the owner's operations
 */
static inline void vcrtc_scanout_init(struct vcrtc_scanout *scanout,
				      const struct vcrtc_scanout_ops *ops)
{
	refcount_set(&scanout->ref, 1);
	scanout->ops = ops;
	atomic64_set(&scanout->given_back_in, U64_MAX);
}

/**
 * vcrtc_scanout_get() - take a reference
 * @scanout: the scanout, or NULL
 *
 * Return: @scanout.
 */
static inline struct vcrtc_scanout *vcrtc_scanout_get(struct vcrtc_scanout *scanout)
{
	if (scanout)
		refcount_inc(&scanout->ref);
	return scanout;
}

/**
 * vcrtc_scanout_put() - drop a reference
 * @scanout: the scanout, or NULL
 *
 * Context: May sleep, and may take the reservation lock of a buffer.
 */
static inline void vcrtc_scanout_put(struct vcrtc_scanout *scanout)
{
	if (scanout && refcount_dec_and_test(&scanout->ref))
		scanout->ops->free(scanout);
}

#endif
