/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: Damage
 *
 * A capture that passes back the token of its last picture gets only the rows that may
 * have changed. Writers merely record what they wrote, after they wrote it: byte ranges
 * of the refresh memory, and lines of KMS's buffers. When someone captures, the frame
 * is compared with the last captured one (chip/compose/changes.h).
 *
 * A client may draw into a buffer that is on screen without telling anyone. A plane is
 * therefore taken to be unchanged only once its client has shown that it *reports* its
 * damage, by giving damage clips, calling DIRTYFB or flipping pages.
 */
#ifndef VCRTC_HEAD_DAMAGE_H
#define VCRTC_HEAD_DAMAGE_H

#include <linux/spinlock.h>

#include "chip/compose/changes.h"
#include "chip/registers/transaction.h"

/**
 * struct vcrtc_buffer_damage - the damage that DIRTYFB has reported for one framebuffer
 * @lock: guards the other members. Nothing nests inside.
 * @rows: the history of its rows
 * @columns: the history of its columns, for a plane that is rotated by 90 or 270 degrees
 */
struct vcrtc_buffer_damage {
	spinlock_t lock;	/* never taken in the timer */
	struct vcrtc_history rows, columns;
};

/**
 * struct vcrtc_plane_damage - the two sources of damage of one plane in a scanout
 * @commits: the history that commits have given the plane
 * @buffer: the damage of its framebuffer, or NULL while the plane is off
 */
struct vcrtc_plane_damage {
	struct vcrtc_history commits;
	struct vcrtc_buffer_damage *buffer;
};

/**
 * struct vcrtc_damage - what has changed on a head since the last capture
 * @lock: guards @writes and @mappings. Nothing nests inside.
 * @writes: the bytes of refresh memory that have been written
 * @mappings: how many mappings could write the memory at any moment
 * @last: the last captured frame, or NULL. Only the vblank work uses it.
 */
struct vcrtc_damage {
	spinlock_t lock;	/* never taken in the timer */
	struct vcrtc_writes writes;
	unsigned int mappings;
	struct vcrtc_last_capture *last;
};

/* Both histories of each plane, as they were before its pixels were read. */
struct vcrtc_damage_snapshot {
	struct vcrtc_history commits[VCRTC_PLANES];
	struct vcrtc_history buffer[VCRTC_PLANES];
};

void vcrtc_damage_init(struct vcrtc_damage *damage);
void vcrtc_damage_fini(struct vcrtc_damage *damage);

/* Record writes to the refresh memory, after making them. */
void vcrtc_damage_add_bytes(struct vcrtc_damage *damage, struct vcrtc_range bytes);
void vcrtc_damage_add_transaction(struct vcrtc_damage *damage,
				  const struct vcrtc_transaction *transaction);

/* @change is 1 for a new writable mapping of the memory, and -1 when one goes. */
void vcrtc_damage_count_mapping(struct vcrtc_damage *damage, int change);

/**
 * vcrtc_damage_add_lines() - start a new version in the history of a plane
 * @history: the history
 * @lines: the lines that have changed. All count until the client reports its damage.
 */
void vcrtc_damage_add_lines(struct vcrtc_history *history, struct vcrtc_range lines);

/**
 * vcrtc_damage_add_to_buffer() - record that a framebuffer was drawn into
 * @buffer: the damage of the framebuffer
 * @rows: the rows that have changed
 * @columns: the columns that have changed
 * @reported: the client said so itself
 */
void vcrtc_damage_add_to_buffer(struct vcrtc_buffer_damage *buffer, struct vcrtc_range rows,
				struct vcrtc_range columns, bool reported);

/**
 * vcrtc_buffer_has_damage() - test whether any damage was ever recorded for a framebuffer
 * @buffer: the damage of the framebuffer
 *
 * Return: true after the first vcrtc_damage_add_to_buffer().
 */
bool vcrtc_buffer_has_damage(struct vcrtc_buffer_damage *buffer);

/* Fill @snapshot from the @damage of each of @planes. */
void vcrtc_damage_take_snapshot(struct vcrtc_damage_snapshot *snapshot,
				const struct vcrtc_planes *planes,
				const struct vcrtc_plane_damage *damage);

/*
 * For the vblank work, before it composes @frame. Sets in @rows those that may have
 * changed since the capture that returned @token, and returns the token for this one.
 */
u64 vcrtc_damage_find_rows(struct vcrtc_damage *damage, const struct vcrtc_frame *frame,
			   const struct vcrtc_damage_snapshot *snapshot, u64 token,
			   unsigned long *rows);

#endif
