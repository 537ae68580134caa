// SPDX-License-Identifier: GPL-2.0-only
/* Damage tracking: records what was written, and finds the rows that a capture needs. */
#include <linux/bitmap.h>
#include <linux/random.h>

#include "head/damage.h"

/*
 * The last captured frame. It holds no framebuffer: @planes is a copy, whose pixels are
 * never read. Each token is one more than the one before. The first is random, so that
 * a token from another head, or from a frame of another height, is not accepted.
 */
struct vcrtc_last_capture {
	struct vcrtc_plan *plan;
	struct vcrtc_planes planes;
	struct vcrtc_frame frame;
	u64 commit_version[VCRTC_PLANES], buffer_version[VCRTC_PLANES];
	u64 first_token, token;
	u64 stamps[];		/* for each row, the token of its last change */
};

/* Version numbers are unique across all histories, so one of another plane never matches. */
static atomic64_t last_version;

void vcrtc_damage_init(struct vcrtc_damage *damage)
{
	spin_lock_init(&damage->lock);
}

void vcrtc_damage_fini(struct vcrtc_damage *damage)
{
	if (damage->last)
		vcrtc_plan_put(damage->last->plan);
	kvfree(damage->last);
	damage->last = NULL;
}

void vcrtc_damage_add_bytes(struct vcrtc_damage *damage, struct vcrtc_range bytes)
{
	spin_lock(&damage->lock);
	vcrtc_writes_add(&damage->writes, bytes);
	spin_unlock(&damage->lock);
}

void vcrtc_damage_add_transaction(struct vcrtc_damage *damage,
				  const struct vcrtc_transaction *transaction)
{
	u32 i;

	if (transaction->reset)
		vcrtc_damage_add_bytes(damage, VCRTC_EVERYTHING);
	for (i = 0; i < transaction->blob_count; i++) {
		const struct vcrtc_blob *blob = &transaction->blobs[i];
		u64 end = blob->start + blob->size;

		if (blob->type != VCRTC_BLOB_MEMORY || !blob->size)
			continue;
		if (blob->row_size)
			end = blob->start + div_u64(blob->size - 1, blob->row_size) * blob->pitch +
			      blob->row_size;
		vcrtc_damage_add_bytes(damage, (struct vcrtc_range){ blob->start, end });
	}
}

void vcrtc_damage_count_mapping(struct vcrtc_damage *damage, int change)
{
	spin_lock(&damage->lock);
	damage->mappings += change;
	vcrtc_writes_add(&damage->writes, VCRTC_EVERYTHING);
	spin_unlock(&damage->lock);
}

void vcrtc_damage_add_lines(struct vcrtc_history *history, struct vcrtc_range lines)
{
	vcrtc_history_add(history, atomic64_inc_return(&last_version),
			  history->reported ? lines : VCRTC_EVERYTHING);
}

void vcrtc_damage_add_to_buffer(struct vcrtc_buffer_damage *buffer, struct vcrtc_range rows,
				struct vcrtc_range columns, bool reported)
{
	spin_lock(&buffer->lock);
	vcrtc_damage_add_lines(&buffer->rows, rows);
	vcrtc_damage_add_lines(&buffer->columns, columns);
	buffer->rows.reported |= reported;
	buffer->columns.reported |= reported;
	spin_unlock(&buffer->lock);
}

bool vcrtc_buffer_has_damage(struct vcrtc_buffer_damage *buffer)
{
	bool damaged;

	spin_lock(&buffer->lock);
	damaged = buffer->rows.version[0].number;
	spin_unlock(&buffer->lock);
	return damaged;
}

void vcrtc_damage_take_snapshot(struct vcrtc_damage_snapshot *snapshot,
				const struct vcrtc_planes *planes,
				const struct vcrtc_plane_damage *damage)
{
	unsigned int i;

	memset(snapshot, 0, sizeof(*snapshot));
	for (i = 0; i < VCRTC_PLANES; i++) {
		const struct vcrtc_plane *plane = vcrtc_plane_at(planes, i);
		struct vcrtc_buffer_damage *buffer = damage[i].buffer;

		if (!plane->format)
			continue;
		snapshot->commits[i] = damage[i].commits;
		spin_lock(&buffer->lock);
		snapshot->buffer[i] = plane->rotation % 2 ? buffer->columns : buffer->rows;
		spin_unlock(&buffer->lock);
	}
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

/* Return the lines of plane @i that have changed since @last, and bring @last up to date. */
static struct vcrtc_range take_lines(struct vcrtc_last_capture *last,
				     const struct vcrtc_damage_snapshot *snapshot, unsigned int i)
{
	const struct vcrtc_history *commits = &snapshot->commits[i], *buffer = &snapshot->buffer[i];
	struct vcrtc_range lines = vcrtc_history_since(commits, last->commit_version[i]);

	if (buffer->version[0].number)
		lines = vcrtc_range_union(lines,
					  vcrtc_history_since(buffer, last->buffer_version[i]));
	last->commit_version[i] = commits->version[0].number;
	last->buffer_version[i] = buffer->version[0].number;
	return commits->reported || buffer->reported ? lines : VCRTC_EVERYTHING;
}

static void remember_frame(struct vcrtc_last_capture *last, const struct vcrtc_frame *frame)
{
	struct vcrtc_plan *old = last->plan;

	last->plan = vcrtc_plan_get((struct vcrtc_plan *)frame->plan);
	vcrtc_plan_put(old);
	last->frame = *frame;
	if (frame->planes) {
		memcpy(&last->planes, frame->planes, sizeof(last->planes));
		last->frame.planes = &last->planes;
	}
}

static struct vcrtc_last_capture *start_tracking(const struct vcrtc_frame *frame, u32 height)
{
	struct vcrtc_last_capture *last;

	last = kvzalloc(struct_size(last, stamps, height), GFP_KERNEL_ACCOUNT);
	if (!last)
		return NULL;
	last->token = get_random_u64() >> 2;
	last->first_token = last->token + 1;
	remember_frame(last, frame);
	return last;
}

u64 vcrtc_damage_find_rows(struct vcrtc_damage *damage, const struct vcrtc_frame *frame,
			   const struct vcrtc_damage_snapshot *snapshot, u64 token,
			   unsigned long *rows)
{
	const u32 height = frame->plan->layout.timing.vbw;
	struct vcrtc_changes changes = { .new = frame };
	struct vcrtc_last_capture *last;
	bool known;
	u32 i, y;

	if (damage->last && damage->last->plan->layout.timing.vbw != height)
		vcrtc_damage_fini(damage);
	if (!damage->last)
		damage->last = start_tracking(frame, height);
	last = damage->last;
	bitmap_zero(rows, VCRTC_MAX_SIZE);
	if (!last) {
		bitmap_set(rows, 0, height);
		return 0;
	}

	known = token >= last->first_token && token <= last->token;
	changes.old = &last->frame;
	take_writes(damage, &changes.writes);
	changes.primary = take_lines(last, snapshot, 0);
	for (i = 0; i < VCRTC_UPPER_PLANES; i++)
		changes.upper[i] = take_lines(last, snapshot, 1 + i);
	vcrtc_changes_stamp(&changes, last->stamps, ++last->token);
	remember_frame(last, frame);

	for (y = 0; y < height; y++)
		if (!known || last->stamps[y] > token)
			__set_bit(y, rows);
	return last->token;
}
