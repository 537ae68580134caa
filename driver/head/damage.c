// SPDX-License-Identifier: GPL-2.0-only
#include <linux/bitmap.h>
#include <linux/mm.h>
#include <linux/random.h>

#include "compat.h"
#include "head/head.h"

/*
 * What the last capture saw. It holds no framebuffer: @planes is a copy, whose
 * pixels are never read. Each capture's token is one more than the last one's. The
 * first is random, so that one from another device or another size is not taken.
 */
struct vcrtc_sight {
	struct vcrtc_plan *plan;
	struct vcrtc_planes planes;
	struct vcrtc_frame frame;
	u64 version[VCRTC_PLANES];
	u64 first, token;
	u64 stamps[];		/* for each row, the token of its last change */
};

void vcrtc_damage_fini(struct vcrtc_head *head)
{
	struct vcrtc_damage *damage = &head->damage;

	if (damage->sight)
		vcrtc_plan_put(damage->sight->plan);
	kvfree(damage->sight);
	damage->sight = NULL;
}

void vcrtc_damage_init(struct vcrtc_head *head)
{
	spin_lock_init(&head->damage.lock);
}

void vcrtc_damage_memory(struct vcrtc_head *head, struct vcrtc_range bytes)
{
	spin_lock(&head->damage.lock);
	vcrtc_writes_add(&head->damage.writes, bytes);
	spin_unlock(&head->damage.lock);
}

void vcrtc_damage_transaction(struct vcrtc_head *head,
			      const struct vcrtc_transaction *transaction)
{
	u32 i;

	if (transaction->reset)
		vcrtc_damage_memory(head, VCRTC_EVERYTHING);
	for (i = 0; i < transaction->blob_count; i++) {
		const struct vcrtc_blob *blob = &transaction->blobs[i];
		u64 end = blob->start + blob->size;

		if (blob->type != VCRTC_BLOB_MEMORY || !blob->size)
			continue;
		if (blob->row_size)
			end = blob->start + div_u64(blob->size - 1, blob->row_size) * blob->pitch +
			      blob->row_size;
		vcrtc_damage_memory(head, (struct vcrtc_range){ blob->start, end });
	}
}

static void mapping_open(struct vm_area_struct *vma)
{
	struct vcrtc_damage *damage = vma->vm_private_data;

	spin_lock(&damage->lock);
	damage->mappings++;
	spin_unlock(&damage->lock);
}

static void mapping_close(struct vm_area_struct *vma)
{
	struct vcrtc_damage *damage = vma->vm_private_data;

	spin_lock(&damage->lock);
	damage->mappings--;
	vcrtc_writes_add(&damage->writes, VCRTC_EVERYTHING);
	spin_unlock(&damage->lock);
}

static const struct vm_operations_struct mapping_ops = {
	.open = mapping_open,
	.close = mapping_close,
};

/* VM_MAYWRITE, because mprotect() can make a mapping writable and does not tell. */
void vcrtc_damage_mapping(struct vcrtc_head *head, struct vm_area_struct *vma)
{
	if (!(vma->vm_flags & VM_MAYWRITE))
		return;
	vma->vm_private_data = &head->damage;
	vma->vm_ops = &mapping_ops;
	mapping_open(vma);
}

static void take_writes(struct vcrtc_damage *damage, struct vcrtc_writes *writes)
{
	spin_lock(&damage->lock);
	if (damage->mappings)
		vcrtc_writes_add(&damage->writes, VCRTC_EVERYTHING);
	*writes = damage->writes;
	damage->writes.count = 0;
	spin_unlock(&damage->lock);
}

static void take_histories(struct vcrtc_sight *sight, const struct vcrtc_scanout *scanout,
			   struct vcrtc_changes *changes)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sight->version); i++) {
		struct vcrtc_range *lines = i ? &changes->upper[i - 1] : &changes->primary;

		*lines = vcrtc_history_since(&scanout->history[i], sight->version[i]);
		sight->version[i] = scanout->history[i].version[0].number;
	}
}

static void remember(struct vcrtc_sight *sight, const struct vcrtc_frame *frame)
{
	struct vcrtc_plan *old = sight->plan;

	sight->plan = vcrtc_plan_get((struct vcrtc_plan *)frame->plan);
	vcrtc_plan_put(old);
	sight->frame = *frame;
	if (frame->planes) {
		memcpy(&sight->planes, frame->planes, sizeof(sight->planes));
		sight->frame.planes = &sight->planes;
	}
}

static struct vcrtc_sight *first_sight(const struct vcrtc_frame *frame, u32 height)
{
	struct vcrtc_sight *sight = kvzalloc(struct_size(sight, stamps, height), GFP_KERNEL);

	if (!sight)
		return NULL;
	sight->token = get_random_u64() >> 1;
	sight->first = sight->token + 1;
	remember(sight, frame);
	return sight;
}

u64 vcrtc_damage_rows(struct vcrtc_head *head, const struct vcrtc_frame *frame, u64 picture,
		      unsigned long *rows)
{
	const u32 height = frame->plan->layout.timing.vbw;
	struct vcrtc_damage *damage = &head->damage;
	struct vcrtc_changes changes = { .new = frame };
	struct vcrtc_sight *sight;
	bool known;
	u32 y;

	if (damage->sight && damage->sight->plan->layout.timing.vbw != height)
		vcrtc_damage_fini(head);
	if (!damage->sight)
		damage->sight = first_sight(frame, height);
	sight = damage->sight;
	bitmap_zero(rows, VCRTC_MAX_SIZE);
	bitmap_set(rows, 0, height);
	if (!sight)
		return 0;

	known = picture >= sight->first && picture <= sight->token;
	changes.old = &sight->frame;
	take_writes(damage, &changes.writes);
	if (frame->planes)
		take_histories(sight, container_of(frame->planes, struct vcrtc_scanout, planes),
			       &changes);
	vcrtc_changes_stamp(&changes, sight->stamps, ++sight->token);
	remember(sight, frame);

	for (y = 0; known && y < height; y++)
		if (sight->stamps[y] <= picture)
			__clear_bit(y, rows);
	return sight->token;
}
