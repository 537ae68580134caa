// SPDX-License-Identifier: GPL-2.0-only
/* Copies the source rectangle of a KMS plane, so that it can be composed after a flip. */
#include "chip/compose/plane_copy.h"

/* Each copy starts on a cache line, as a framebuffer does. */
#define COPY_ALIGNMENT	64

static unsigned int count_buffer_planes(const struct vcrtc_plane *plane)
{
	return plane->format ? vcrtc_format_planes(plane->format) : 0;
}

struct vcrtc_extent vcrtc_find_extent(const struct vcrtc_format *format, unsigned int index, u32 x0,
				      u32 x1, u32 y0, u32 y1)
{
	u32 bits = format->bits;

	/* In a packed YUV format, the one plane holds the chroma samples too. */
	if (format->kind == VCRTC_KIND_YUV && (index || !format->cb.plane)) {
		x0 /= format->hsub;
		x1 = DIV_ROUND_UP(x1, format->hsub);
		y0 /= format->vsub;
		y1 = DIV_ROUND_UP(y1, format->vsub);
		bits = 8 * format->cb.step;
	}
	return (struct vcrtc_extent){
		.first_byte = x0 * bits / 8,
		.row_size = DIV_ROUND_UP(x1 * bits, 8) - x0 * bits / 8,
		.first_row = y0,
		.rows = y1 - y0,
	};
}

static struct vcrtc_extent find_extent(const struct vcrtc_plane *plane, unsigned int index)
{
	return vcrtc_find_extent(plane->format, index, plane->src_x >> 16,
				 DIV_ROUND_UP(plane->src_x + plane->src_width, 1 << 16),
				 plane->src_y >> 16,
				 DIV_ROUND_UP(plane->src_y + plane->src_height, 1 << 16));
}

static u64 storage_size(const struct vcrtc_extent *extent)
{
	return ((u64)extent->row_size * extent->rows + COPY_ALIGNMENT - 1) & -(u64)COPY_ALIGNMENT;
}

u64 vcrtc_plane_copy_size(const struct vcrtc_plane *plane)
{
	unsigned int i;
	u64 size = 0;

	for (i = 0; i < count_buffer_planes(plane); i++) {
		const struct vcrtc_extent extent = find_extent(plane, i);

		size += storage_size(&extent);
	}
	return size;
}

u8 *vcrtc_plane_copy(struct vcrtc_plane *plane, u8 *storage)
{
	unsigned int i;
	size_t y;

	for (i = 0; i < count_buffer_planes(plane); i++) {
		const struct vcrtc_extent extent = find_extent(plane, i);
		const u8 *from = plane->pixels[i] + (size_t)extent.first_row * plane->pitch[i] +
				 extent.first_byte;

		for (y = 0; y < extent.rows; y++) {
			memcpy(storage + y * extent.row_size, from + y * plane->pitch[i],
			       extent.row_size);
			cond_resched();
		}

		/* The source coordinates stay, so the origin of the buffer precedes the copy. */
		plane->pitch[i] = extent.row_size;
		plane->pixels[i] = storage - (size_t)extent.first_row * extent.row_size -
				   extent.first_byte;
		storage += storage_size(&extent);
	}
	return storage;
}
