// SPDX-License-Identifier: GPL-2.0-only
/* Helpers that every shape uses: the surface's size, single pixels, colours and pausing. */
#include "chip/draw/pen.h"

static s32 pixels_in(u32 bytes, u32 bits)
{
	return min_t(u64, div_u64(8ULL * bytes, bits), S32_MAX);
}

void vcrtc_surface_init(struct vcrtc_surface *surface, const struct vcrtc_regs *regs,
			unsigned int source, u8 *memory)
{
	const struct vcrtc_source *entry = &regs->source[source];
	u32 size = regs->config.memory_size;
	u32 available = size - min_t(u32, entry->start, size);

	*surface = (struct vcrtc_surface){
		.format = vcrtc_format_find(entry->format),
		.pixels = memory ? memory + entry->start : NULL,
		.pitch = entry->pitch,
	};
	if (surface->format->kind == VCRTC_KIND_TEXT)
		surface->cell_shift = 3;
	surface->width = pixels_in(surface->pitch, surface->format->bits);
	if (!surface->width)
		return;

	surface->rows = available / surface->pitch;
	surface->last_width = pixels_in(available % surface->pitch, surface->format->bits);
	if (surface->last_width)
		surface->rows++;
	else
		surface->last_width = surface->width;
}

/* Return the shift of a pixel of fewer than 8 bits. The leftmost pixel is in the high bits. */
static u32 pixel_shift(u32 bits, u32 x)
{
	return 8 - bits - x * bits % 8;
}

static size_t pixel_offset(u32 bits, u32 x)
{
	return (u64)x * bits / 8;
}

u64 vcrtc_pixel_get(const u8 *row, u32 bits, u32 x)
{
	const u8 *pixel = row + pixel_offset(bits, x);
	u64 value = 0;
	u32 n;

	if (bits < 8)
		return *pixel >> pixel_shift(bits, x) & (BIT(bits) - 1);
	for (n = bits / 8; n--;)
		value = value << 8 | pixel[n];
	return value;
}

void vcrtc_pixel_put(u8 *row, u32 bits, u32 x, enum vcrtc_op op, u64 value)
{
	u8 *pixel = row + pixel_offset(bits, x);
	u32 n;

	if (bits < 8) {
		u32 shift = pixel_shift(bits, x);

		*pixel = vcrtc_raster_op(op, *pixel, value << shift, (BIT(bits) - 1) << shift);
		return;
	}
	for (n = 0; n < bits / 8; n++, value >>= 8)
		pixel[n] = vcrtc_raster_op(op, pixel[n], value, 0xff);
}

/* Return the squared distance between two RGB colours. */
static u32 distance(u32 a, u32 b)
{
	u32 shift, sum = 0;

	for (shift = 0; shift < 24; shift += 8) {
		s32 difference = (s32)(a >> shift & 0xff) - (s32)(b >> shift & 0xff);

		sum += difference * difference;
	}
	return sum;
}

u32 vcrtc_nearest_index(const s32 *palette, u32 count, u32 rgb)
{
	u32 n, nearest = 0, least = U32_MAX;

	for (n = 0; n < count && least; n++) {
		u32 squared = distance(palette[n], rgb);

		if (squared < least) {
			least = squared;
			nearest = n;
		}
	}
	return nearest;
}

u64 vcrtc_pen_pixel_value(const struct vcrtc_pen *pen, u32 colour)
{
	const struct vcrtc_format *format = pen->surface.format;
	const s32 two_colours[] = { pen->source->bg, pen->source->fg };
	const s32 *palette = pen->regs->palette;
	bool is_index = colour & VCRTC_COLOUR_INDEX;

	colour &= ~VCRTC_COLOUR_INDEX;
	if (format->kind != VCRTC_KIND_INDEXED) {
		if (is_index)
			colour = palette[array_index_nospec(colour, VCRTC_PALETTE_SIZE)];
		return vcrtc_format_pack(format, 0xff000000 | colour);
	}
	if (is_index)
		return colour;
	return vcrtc_nearest_index(format->bits == 1 ? two_colours : palette, BIT(format->bits),
				   colour);
}

void vcrtc_pen_pause(struct vcrtc_pen *pen)
{
	pen->work = 0;
	if (pen->host->pause && !pen->error)
		pen->error = pen->host->pause(pen->host);
}
