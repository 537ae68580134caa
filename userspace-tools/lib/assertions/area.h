/* SPDX-License-Identifier: GPL-2.0-only */
/* Rectangles of pixels, and how a captured one is compared with a reference. */
#ifndef VCRTC_LIB_ASSERTIONS_AREA_H
#define VCRTC_LIB_ASSERTIONS_AREA_H

#include "errors.h"

#define VCRTC_RGB_MASK	0xffffffU

/* A rectangle of pixels that something else owns. Each is 0xaarrggbb, premultiplied. */
struct vcrtc_area {
	const u32 *pixels;
	u32 width, height;
	u32 stride;		/* in pixels */
};

static inline const u32 *vcrtc_area_row(const struct vcrtc_area *area, u32 y)
{
	return area->pixels + (size_t)y * area->stride;
}

static inline bool vcrtc_area_same_size(const struct vcrtc_area *a, const struct vcrtc_area *b)
{
	return a->width == b->width && a->height == b->height;
}

/* Return the region of @options in @whole, or an area of no pixels if it is not all inside. */
struct vcrtc_area vcrtc_area_crop(const struct vcrtc_area *whole,
				  const struct vcrtc_wait_options *options);

/*
 * Return by how much the worst channel of @actual misses @expected. A pixel that is not opaque
 * stands for every colour that it can give when it is blended over another.
 */
u32 vcrtc_pixel_distance(u32 expected, u32 actual);

/* Write a PNG of @expected, @actual and the pixels that differ by more than @tolerance. */
int vcrtc_area_write_diff(const struct vcrtc_area *expected, const struct vcrtc_area *actual,
			  u32 tolerance, const char *path);

#endif
