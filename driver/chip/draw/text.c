// SPDX-License-Identifier: GPL-2.0-only
/*
 * The text command. It stores character cells in a text source, uses the glyph writer on a
 * source of one bit a pixel, and draws pixel by pixel on any other.
 */
#include "chip/draw/pen.h"

static void write_cells(struct vcrtc_pen *pen, struct vcrtc_point at, const u8 *text, u32 length)
{
	const s32 *palette = pen->regs->palette;
	u32 cell_size = pen->surface.format->bits / 8;
	s32 column = vcrtc_div_floor(at.x, VCRTC_GLYPH_WIDTH);
	s32 y = vcrtc_div_floor(at.y, pen->font.height);
	u8 attribute = vcrtc_nearest_index(palette, 8, pen->source->bg) << 4 |
		       vcrtc_nearest_index(palette, 16, pen->source->fg);
	s32 x, end;

	if (y < pen->clip.y0 || y >= pen->clip.y1)
		return;
	end = min_t(s32, column + length, vcrtc_pen_right(pen, y));

	for (x = max(column, pen->clip.x0); x < end && !pen->error; x++) {
		u8 *cell = vcrtc_pen_begin_write(pen, y, x, x + 1) + (size_t)x * cell_size;

		cell[0] = vcrtc_raster_op(pen->op, cell[0], text[x - column], 0xff);
		/* A text16 cell keeps its attribute, unless that is 0, as in cleared memory. */
		if (cell_size > 1 && !cell[1])
			cell[1] = attribute;
		pen->host->counters.pixels++;
		vcrtc_pen_end_write(pen, y, x, x + 1);
	}
}

/* Draw one glyph. @colours[0] is the pixel value for its clear bits, and [1] for its set bits. */
static void write_pixels(struct vcrtc_pen *pen, s64 x, s64 y, const u8 *glyph, const u64 *colours)
{
	s32 y1 = min_t(s64, y + pen->font.height, pen->clip.y1);
	s32 x0 = max_t(s64, x, pen->clip.x0);
	s32 row, dot;

	for (row = max_t(s64, y, pen->clip.y0); row < y1 && !pen->error; row++) {
		s32 x1 = min_t(s64, x + VCRTC_GLYPH_WIDTH, vcrtc_pen_right(pen, row));
		u8 *pixels;

		if (x0 >= x1)
			return;
		pixels = vcrtc_pen_begin_write(pen, row, x0, x1);
		for (dot = x0; dot < x1; dot++)
			vcrtc_pixel_put(pixels, pen->surface.format->bits, dot, pen->op,
					colours[glyph[row - y] >> (7 - (dot - x)) & 1]);
		pen->host->counters.pixels += x1 - x0;
		vcrtc_pen_end_write(pen, row, x0, x1);
	}
}

void vcrtc_pen_text(struct vcrtc_pen *pen, struct vcrtc_point at, const u8 *text, u32 length)
{
	const struct vcrtc_format *format = pen->surface.format;
	const struct vcrtc_box *clip = &pen->clip;
	s64 n = max_t(s64, ((s64)clip->x0 - at.x) >> 3, 0);
	s64 end = min_t(s64, ((s64)clip->x1 - at.x + 7) >> 3, length);
	u64 colours[2];

	if (format->kind == VCRTC_KIND_TEXT) {
		write_cells(pen, at, text, length);
		return;
	}
	if (max(at.y, clip->y0) >= min_t(s64, (s64)at.y + pen->font.height, clip->y1))
		return;

	colours[0] = vcrtc_pen_pixel_value(pen, pen->source->bg);
	colours[1] = vcrtc_pen_pixel_value(pen, pen->source->fg);
	for (; n < end && !pen->error; n++) {
		const u8 *glyph = pen->font.glyphs + text[n] * pen->font.height;
		s64 x = at.x + n * VCRTC_GLYPH_WIDTH;

		if (format->bits == 1)
			vcrtc_pen_glyph(pen, x, at.y, glyph);
		else
			write_pixels(pen, x, at.y, glyph, colours);
		vcrtc_pen_add_work(pen, 1);
	}
}
