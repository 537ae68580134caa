/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A snapshot is the KMS planes of one frame, ready to be composed. Its pixels are either
 * those in the clients' buffers, which stay valid only until the buffers are given back,
 * or a private copy of them. Only the vblank work uses a snapshot, so it has no lock.
 */
#ifndef VCRTC_HEAD_SNAPSHOT_H
#define VCRTC_HEAD_SNAPSHOT_H

#include "head/flip.h"

struct vcrtc_snapshot {
	struct vcrtc_kms_state state;
	struct vcrtc_planes planes;		/* all off if the state has no scanout */
	struct vcrtc_damage_snapshot damage;
	bool copied;				/* @planes point into @storage */

	/* Kept from one frame to the next, so that making a copy needs no allocation. */
	void *storage;
	size_t storage_size;
};

/*
 * Take the snapshot of @frame, and begin reading its buffers. This does not allocate.
 * Returns 0, -ESTALE if the flip queue no longer knows @frame, or an exporter's error.
 */
int vcrtc_snapshot_take(struct vcrtc_head *head, struct vcrtc_snapshot *snapshot, u64 frame);

/* Undo a successful vcrtc_snapshot_take(). */
void vcrtc_snapshot_drop(struct vcrtc_head *head, struct vcrtc_snapshot *snapshot);

/* Grow the storage to fit a copy of the last queued flip. Returns 0 or -ENOMEM. */
int vcrtc_snapshot_reserve(struct vcrtc_head *head, struct vcrtc_snapshot *snapshot);
void vcrtc_snapshot_free_storage(struct vcrtc_snapshot *snapshot);

/*
 * Copy the source rectangle of each plane. This does not allocate. Returns false if the
 * storage is too small, or if the buffers were given back before the copy was complete.
 */
bool vcrtc_snapshot_copy(struct vcrtc_head *head, struct vcrtc_snapshot *snapshot);

#endif
