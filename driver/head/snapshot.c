// SPDX-License-Identifier: GPL-2.0-only
/* The KMS planes of one frame, and the copy of their pixels that outlasts a flip. */
#include <linux/sizes.h>
#include <linux/slab.h>

#include "chip/compose/plane_copy.h"
#include "head/head.h"

/* Four planes of the largest mode. This also limits how long a flip can be held. */
#define MAX_COPY_SIZE	SZ_1G

int vcrtc_snapshot_take(struct vcrtc_head *head, struct vcrtc_snapshot *snapshot, u64 frame)
{
	struct vcrtc_plane *cursor = &snapshot->planes.upper[VCRTC_OVERLAYS];
	struct vcrtc_scanout *scanout;
	int ret;

	if (!vcrtc_flip_get_state(head, frame, &snapshot->state))
		return -ESTALE;
	scanout = snapshot->state.scanout;
	if (!scanout) {
		memset(&snapshot->planes, 0, sizeof(snapshot->planes));
		memset(&snapshot->damage, 0, sizeof(snapshot->damage));
		return 0;
	}

	/* Damage tracking compares these structures bytewise, so the padding is copied too. */
	memcpy(&snapshot->planes, &scanout->planes, sizeof(snapshot->planes));
	if (cursor->format) {
		cursor->rect.x = snapshot->state.cursor_x;
		cursor->rect.y = snapshot->state.cursor_y;
	}

	/* Damage that is reported from here on is left for the next capture. */
	vcrtc_damage_take_snapshot(&snapshot->damage, &scanout->planes, scanout->damage);
	ret = scanout->ops->begin_read(scanout);
	if (ret)
		vcrtc_flip_put_state(head, &snapshot->state);
	return ret;
}

void vcrtc_snapshot_drop(struct vcrtc_head *head, struct vcrtc_snapshot *snapshot)
{
	struct vcrtc_scanout *scanout = snapshot->state.scanout;

	if (scanout && !snapshot->copied)
		scanout->ops->end_read(scanout);
	snapshot->copied = false;
	vcrtc_flip_put_state(head, &snapshot->state);
}

static u64 copy_size(const struct vcrtc_planes *planes)
{
	unsigned int i;
	u64 size = 0;

	for (i = 0; i < VCRTC_PLANES; i++)
		size += vcrtc_plane_copy_size(vcrtc_plane_at(planes, i));
	return size;
}

void vcrtc_snapshot_free_storage(struct vcrtc_snapshot *snapshot)
{
	kvfree(snapshot->storage);
	snapshot->storage = NULL;
	snapshot->storage_size = 0;
}

int vcrtc_snapshot_reserve(struct vcrtc_head *head, struct vcrtc_snapshot *snapshot)
{
	struct vcrtc_kms_state state;
	u64 size;

	if (!vcrtc_flip_get_state(head, U64_MAX, &state))
		return 0;
	size = state.scanout ? copy_size(&state.scanout->planes) : 0;
	vcrtc_flip_put_state(head, &state);

	if (size <= snapshot->storage_size)
		return 0;
	vcrtc_snapshot_free_storage(snapshot);
	if (size <= MAX_COPY_SIZE)
		snapshot->storage = kvmalloc(size, GFP_KERNEL_ACCOUNT | __GFP_RETRY_MAYFAIL |
					     __GFP_NOWARN);
	if (!snapshot->storage)
		return -ENOMEM;
	snapshot->storage_size = size;
	return 0;
}

bool vcrtc_snapshot_copy(struct vcrtc_head *head, struct vcrtc_snapshot *snapshot)
{
	struct vcrtc_scanout *scanout = snapshot->state.scanout;
	struct vcrtc_planes *planes = &snapshot->planes;
	u8 *to = snapshot->storage;
	unsigned int i;

	if (!scanout || copy_size(planes) > snapshot->storage_size)
		return false;
	for (i = 0; i < VCRTC_PLANES && !vcrtc_flip_is_given_back(head, scanout); i++)
		to = vcrtc_plane_copy(i ? &planes->upper[i - 1] : &planes->primary, to);
	if (vcrtc_flip_is_given_back(head, scanout))
		return false;

	scanout->ops->end_read(scanout);
	snapshot->copied = true;
	return true;
}
