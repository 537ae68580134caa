// SPDX-License-Identifier: GPL-2.0-only
/*
 * The formats of the writeback connector. A channel is widened by repeating its bits, and
 * narrowed by dropping the lowest. Alpha is always opaque.
 */
#include <linux/swab.h>

#include "compat.h"
#include "kms/framebuffer.h"
#include "kms/store.h"

static void vcrtc_store_argb8888(u8 *to, const u32 *from, u32 width)
{
	for (; width--; to += 4)
		put_unaligned_le32(*from++, to);
}

static void vcrtc_store_abgr8888(u8 *to, const u32 *from, u32 width)
{
	for (; width--; to += 4)
		put_unaligned_le32(ror32(swab32(*from++), 8), to);
}

static void vcrtc_store_rgb565(u8 *to, const u32 *from, u32 width)
{
	for (; width--; to += 2) {
		u32 pixel = *from++;

		put_unaligned_le16((pixel >> 8 & 0xf800) | (pixel >> 5 & 0x07e0) |
				   (pixel >> 3 & 0x001f), to);
	}
}

static void vcrtc_store_xrgb2101010(u8 *to, const u32 *from, u32 width)
{
	for (; width--; to += 4) {
		u32 pixel = *from++;
		u32 high = (pixel & 0xff0000) << 6 | (pixel & 0xff00) << 4 | (pixel & 0xff) << 2;

		put_unaligned_le32(0xc0000000 | high | (high >> 8 & 0x00300c03), to);
	}
}

static void vcrtc_store_argb16161616(u8 *to, const u32 *from, u32 width)
{
	for (; width--; to += 8) {
		u64 pixel = *from++;

		pixel = (pixel | pixel << 16) & 0x0000ffff0000ffffULL;
		pixel = (pixel | pixel << 8) & 0x00ff00ff00ff00ffULL;
		put_unaligned_le64(pixel | pixel << 8, to);
	}
}

static const struct {
	u32 fourcc;
	vcrtc_store_row_fn row;
} vcrtc_store_formats[] = {
	{ DRM_FORMAT_XRGB8888, vcrtc_store_argb8888 },
	{ DRM_FORMAT_ARGB8888, vcrtc_store_argb8888 },
	{ DRM_FORMAT_XBGR8888, vcrtc_store_abgr8888 },
	{ DRM_FORMAT_ABGR8888, vcrtc_store_abgr8888 },
	{ DRM_FORMAT_RGB565, vcrtc_store_rgb565 },
	{ DRM_FORMAT_XRGB2101010, vcrtc_store_xrgb2101010 },
	{ DRM_FORMAT_XRGB16161616, vcrtc_store_argb16161616 },
	{ DRM_FORMAT_ARGB16161616, vcrtc_store_argb16161616 },
};

static_assert(ARRAY_SIZE(vcrtc_store_formats) == VCRTC_STORE_FORMATS);

void vcrtc_store_list_formats(u32 formats[VCRTC_STORE_FORMATS])
{
	unsigned int i;

	for (i = 0; i < VCRTC_STORE_FORMATS; i++)
		formats[i] = vcrtc_store_formats[i].fourcc;
}

static vcrtc_store_row_fn vcrtc_store_find(u32 fourcc)
{
	unsigned int i;

	for (i = 0; i < VCRTC_STORE_FORMATS; i++)
		if (vcrtc_store_formats[i].fourcc == fourcc)
			return vcrtc_store_formats[i].row;
	return NULL;
}

bool vcrtc_store_has_format(u32 fourcc)
{
	return vcrtc_store_find(fourcc);
}

static void vcrtc_store_rows(void *context, u32 y, u32 count, const u32 *pixels)
{
	const struct vcrtc_store *store = context;
	struct drm_framebuffer *fb = store->fb;
	u8 *to = vcrtc_framebuffer_pixels(fb, 0) + (size_t)y * fb->pitches[0];

	for (; count--; to += fb->pitches[0], pixels += fb->width)
		store->row(to, pixels, fb->width);
}

void vcrtc_store_init(struct vcrtc_store *store, struct drm_framebuffer *fb,
		      struct vcrtc_target *target)
{
	store->fb = fb;
	store->row = vcrtc_store_find(fb->format->format);

	/* A buffer in the composer's own format needs no conversion. */
	if (store->row == vcrtc_store_argb8888 && !IS_ENABLED(CONFIG_CPU_BIG_ENDIAN) &&
	    IS_ALIGNED(fb->offsets[0] | fb->pitches[0], sizeof(u32)))
		*target = (struct vcrtc_target){
			.pixels = (u32 *)vcrtc_framebuffer_pixels(fb, 0),
			.pitch = fb->pitches[0],
		};
	else
		*target = (struct vcrtc_target){ .consume = vcrtc_store_rows, .context = store };
}
