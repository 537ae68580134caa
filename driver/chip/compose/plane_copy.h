/* SPDX-License-Identifier: GPL-2.0-only */
/* A private copy of the pixels that the composer can read from a KMS plane. */
#ifndef VCRTC_CHIP_COMPOSE_PLANE_COPY_H
#define VCRTC_CHIP_COMPOSE_PLANE_COPY_H

#include "chip/plan/planes.h"

/* The part of one plane of a buffer that holds a rectangle. */
struct vcrtc_extent {
	u32 first_byte, row_size;
	u32 first_row, rows;
};

/* Find that part of plane @index. The rectangle is widened to whole chroma samples and bytes. */
struct vcrtc_extent vcrtc_find_extent(const struct vcrtc_format *format, unsigned int index, u32 x0,
				      u32 x1, u32 y0, u32 y1);

/**
 * vcrtc_plane_copy_size() - find how much storage a copy of a plane needs
 * @plane: the plane, which may be off
 *
 * Return: the size in bytes.
 */
u64 vcrtc_plane_copy_size(const struct vcrtc_plane *plane);

/**
 * vcrtc_plane_copy() - copy the source rectangle of a plane, and make the plane show the copy
 * @plane: the plane, which may be off. Only its pixel pointers and pitches change.
 * @storage: at least vcrtc_plane_copy_size() bytes
 *
 * Context: May sleep.
 * Return: the end of the storage that was used.
 */
u8 *vcrtc_plane_copy(struct vcrtc_plane *plane, u8 *storage);

#endif
