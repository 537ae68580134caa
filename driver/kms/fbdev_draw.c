// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console's drawing operations. The kernel's own serve pixels of whole bytes. With smaller
 * pixels they start each byte at its low bits, where DRM's formats start at the high bits, so
 * those are drawn here. So are glyphs in rows that are not whole words, some of whose lines the
 * kernel's code puts a word too far to the left.
 */
#include <linux/fb.h>

#include "kms/fbdev.h"

#ifdef CONFIG_DRM_FBDEV_EMULATION

/* On a screen that is smaller than one glyph, the console draws outside the buffer. */
static bool is_inside(const struct fb_info *info, u64 x, u64 y, u32 width, u32 height)
{
	return x + width <= info->var.xres_virtual && y + height <= info->var.yres_virtual;
}

static bool has_small_pixels(const struct fb_info *info)
{
	return info->var.bits_per_pixel < 8;
}

/* Return the byte that holds a pixel, and in @shift the pixel's position in it. */
static u8 *locate(const struct fb_info *info, u32 x, u32 y, u32 *shift)
{
	const u32 bits = info->var.bits_per_pixel;

	*shift = 8 - bits - x * bits % 8;
	return (u8 *)info->screen_buffer + (size_t)y * info->fix.line_length + x * bits / 8;
}

/* The result has further pixels above its low bits, which put_pixel() ignores. */
static u8 get_pixel(const struct fb_info *info, u32 x, u32 y)
{
	u32 shift;
	const u8 *byte = locate(info, x, y, &shift);

	return *byte >> shift;
}

static void put_pixel(const struct fb_info *info, u32 x, u32 y, u32 value)
{
	u32 shift;
	u8 *byte = locate(info, x, y, &shift);
	const u8 mask = (BIT(info->var.bits_per_pixel) - 1) << shift;

	*byte = (*byte & ~mask) | (value << shift & mask);
}

void vcrtc_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	u32 x, y;

	if (!is_inside(info, rect->dx, rect->dy, rect->width, rect->height))
		return;
	if (!has_small_pixels(info)) {
		sys_fillrect(info, rect);
		return;
	}
	for (y = rect->dy; y < rect->dy + rect->height; y++)
		for (x = rect->dx; x < rect->dx + rect->width; x++)
			put_pixel(info, x, y,
				  rect->color ^ (rect->rop == ROP_XOR ? get_pixel(info, x, y) : 0));
}

/* The areas may overlap, so the copy starts at the side towards which it moves. */
void vcrtc_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	u32 row, dot;

	if (!is_inside(info, area->sx, area->sy, area->width, area->height) ||
	    !is_inside(info, area->dx, area->dy, area->width, area->height))
		return;
	if (!has_small_pixels(info)) {
		sys_copyarea(info, area);
		return;
	}
	for (row = 0; row < area->height; row++) {
		const u32 y = area->dy > area->sy ? area->height - 1 - row : row;

		for (dot = 0; dot < area->width; dot++) {
			const u32 x = area->dx > area->sx ? area->width - 1 - dot : dot;

			put_pixel(info, area->dx + x, area->dy + y,
				  get_pixel(info, area->sx + x, area->sy + y));
		}
	}
}

/* Glyphs have a bit for each pixel, and the logo has a byte. */
static u32 image_pixel(const struct fb_image *image, u32 x, u32 y)
{
	const u8 *data = (const u8 *)image->data;

	if (image->depth > 1)
		return data[y * image->width + x];
	return data[y * DIV_ROUND_UP(image->width, 8) + x / 8] & 0x80 >> x % 8 ? image->fg_color :
										 image->bg_color;
}

static void put_colour(const struct fb_info *info, u32 x, u32 y, u32 index)
{
	const u32 bytes = info->var.bits_per_pixel / 8;
	u8 *to = (u8 *)info->screen_buffer + (size_t)y * info->fix.line_length + x * bytes;
	__le32 value = cpu_to_le32(index);

	if (info->fix.visual == FB_VISUAL_TRUECOLOR)
		value = cpu_to_le32(((const u32 *)info->pseudo_palette)[index % 16]);
	if (bytes)
		memcpy(to, &value, bytes);
	else
		put_pixel(info, x, y, index);
}

void vcrtc_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
	u32 x, y;

	if (!is_inside(info, image->dx, image->dy, image->width, image->height))
		return;
	if (!has_small_pixels(info) && (image->depth > 1 || IS_ALIGNED(info->fix.line_length, 4))) {
		sys_imageblit(info, image);
		return;
	}
	for (y = 0; y < image->height; y++)
		for (x = 0; x < image->width; x++)
			put_colour(info, image->dx + x, image->dy + y, image_pixel(image, x, y));
}

#endif
