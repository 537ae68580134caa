// SPDX-License-Identifier: GPL-2.0-only
/*
 * The formats of the writeback connector. Each is composed with 8 or 16 bits a channel, and drops
 * the lowest bits that it has no room for. Alpha is always opaque.
 */
#include <linux/swab.h>

#include "compat.h"
#include "kms/framebuffer.h"
#include "kms/store.h"

static void vcrtc_store_argb8888(u8 *to, const void *pixels, u32 width)
{
	const u32 *from = pixels;

	for (; width--; to += 4)
		put_unaligned_le32(*from++, to);
}

static void vcrtc_store_abgr8888(u8 *to, const void *pixels, u32 width)
{
	const u32 *from = pixels;

	for (; width--; to += 4)
		put_unaligned_le32(ror32(swab32(*from++), 8), to);
}

static void vcrtc_store_rgb565(u8 *to, const void *pixels, u32 width)
{
	const u32 *from = pixels;

	for (; width--; to += 2) {
		u32 pixel = *from++;

		put_unaligned_le16((pixel >> 8 & 0xf800) | (pixel >> 5 & 0x07e0) |
				   (pixel >> 3 & 0x001f), to);
	}
}

static void vcrtc_store_xrgb2101010(u8 *to, const void *pixels, u32 width)
{
	const u64 *from = pixels;

	for (; width--; to += 4) {
		u64 pixel = *from++;

		put_unaligned_le32(0xc0000000 | (pixel >> 18 & 0x3ff00000) |
				   (pixel >> 12 & 0x000ffc00) | (pixel >> 6 & 0x000003ff), to);
	}
}

static void vcrtc_store_argb16161616(u8 *to, const void *pixels, u32 width)
{
	const u64 *from = pixels;

	for (; width--; to += 8)
		put_unaligned_le64(*from++, to);
}

/* A format is native if, on a little-endian CPU, it is that of the composer's pixels. */
static const struct vcrtc_store_format {
	u32 fourcc;
	void (*store_row)(u8 *to, const void *pixels, u32 width);
	enum vcrtc_depth depth;
	bool native;
} vcrtc_store_formats[] = {
	{ DRM_FORMAT_XRGB8888, vcrtc_store_argb8888, VCRTC_DEPTH_8, true },
	{ DRM_FORMAT_ARGB8888, vcrtc_store_argb8888, VCRTC_DEPTH_8, true },
	{ DRM_FORMAT_XBGR8888, vcrtc_store_abgr8888, VCRTC_DEPTH_8, false },
	{ DRM_FORMAT_ABGR8888, vcrtc_store_abgr8888, VCRTC_DEPTH_8, false },
	{ DRM_FORMAT_RGB565, vcrtc_store_rgb565, VCRTC_DEPTH_8, false },
	{ DRM_FORMAT_XRGB2101010, vcrtc_store_xrgb2101010, VCRTC_DEPTH_16, false },
	{ DRM_FORMAT_XRGB16161616, vcrtc_store_argb16161616, VCRTC_DEPTH_16, true },
	{ DRM_FORMAT_ARGB16161616, vcrtc_store_argb16161616, VCRTC_DEPTH_16, true },
};

static_assert(ARRAY_SIZE(vcrtc_store_formats) == VCRTC_STORE_FORMATS);

void vcrtc_store_list_formats(u32 formats[VCRTC_STORE_FORMATS])
{
	unsigned int i;

	for (i = 0; i < VCRTC_STORE_FORMATS; i++)
		formats[i] = vcrtc_store_formats[i].fourcc;
}

static const struct vcrtc_store_format *vcrtc_store_find(u32 fourcc)
{
	unsigned int i;

	for (i = 0; i < VCRTC_STORE_FORMATS; i++)
		if (vcrtc_store_formats[i].fourcc == fourcc)
			return &vcrtc_store_formats[i];
	return NULL;
}

bool vcrtc_store_has_format(u32 fourcc)
{
	return vcrtc_store_find(fourcc);
}

static void vcrtc_store_rows(void *context, u32 y, u32 count, const void *pixels)
{
	const struct vcrtc_store *store = context;
	struct drm_framebuffer *fb = store->fb;
	const size_t row_size = fb->width * vcrtc_depth_pixel_size(store->format->depth);
	u8 *to = vcrtc_framebuffer_pixels(fb, 0) + (size_t)y * fb->pitches[0];

	for (; count--; to += fb->pitches[0], pixels += row_size)
		store->format->store_row(to, pixels, fb->width);
}

void vcrtc_store_init(struct vcrtc_store *store, struct drm_framebuffer *fb,
		      struct vcrtc_target *target)
{
	const struct vcrtc_store_format *format = vcrtc_store_find(fb->format->format);

	*store = (struct vcrtc_store){ .fb = fb, .format = format };
	*target = (struct vcrtc_target){ .depth = format->depth };
	if (format->native && !IS_ENABLED(CONFIG_CPU_BIG_ENDIAN) &&
	    IS_ALIGNED(fb->offsets[0] | fb->pitches[0], vcrtc_depth_pixel_size(format->depth))) {
		target->pixels = vcrtc_framebuffer_pixels(fb, 0);
		target->pitch = fb->pitches[0];
	} else {
		target->consume = vcrtc_store_rows;
		target->context = store;
	}
}
