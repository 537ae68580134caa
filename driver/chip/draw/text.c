// SPDX-License-Identifier: GPL-2.0-only
/*
 * The text command. It stores character cells in a text source, uses the glyph writer on a
 * source of one bit a pixel, and draws pixel by pixel on any other.
 */
#include "chip/draw/pen.h"

u16 vcrtc_blank_cell(const struct vcrtc_regs *regs, unsigned int source, u32 colour)
{
	const struct vcrtc_font font = vcrtc_regs_font(regs, source);
	const int space = vcrtc_font_find(&font, ' ');

	if (colour & VCRTC_COLOUR_INDEX)
		colour = regs->palette[colour % VCRTC_PALETTE_SIZE];
	return vcrtc_nearest_index(regs->palette, 8, colour) << 12 |
	       vcrtc_nearest_index(regs->palette, 16, regs->source[source].fg) << 8 |
	       (space >= 0 && space < VCRTC_GLYPHS ? space : ' ');
}

static void write_cells(struct vcrtc_pen *pen, struct vcrtc_point at, const u8 *text, u32 length)
{
	u32 cell_size = pen->surface.format->bits / 8;
	s32 column = vcrtc_div_floor(at.x, VCRTC_GLYPH_WIDTH);
	s32 y = vcrtc_div_floor(at.y, pen->font.height);
	u8 attribute = vcrtc_pen_blank_cell(pen, pen->source->bg) >> 8;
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
		s32 x1 = min_t(s64, x + pen->font.width, vcrtc_pen_right(pen, row));
		const u8 *bits = glyph + (row - y) * vcrtc_font_pitch(&pen->font);
		u8 *pixels;

		if (x0 >= x1)
			return;
		pixels = vcrtc_pen_begin_write(pen, row, x0, x1);
		for (dot = x0; dot < x1; dot++)
			vcrtc_pixel_put(pixels, pen->surface.format->bits, dot, pen->op,
					colours[bits[(dot - x) >> 3] >> (7 - ((dot - x) & 7)) & 1]);
		pen->host->counters.pixels += x1 - x0;
		vcrtc_pen_end_write(pen, row, x0, x1);
	}
}

/* The glyph writer takes eight dots at a time. */
static void write_bits(struct vcrtc_pen *pen, s64 x, s64 y, const u8 *glyph)
{
	u32 dot;

	for (dot = 0; dot < pen->font.width; dot += 8)
		vcrtc_pen_glyph(pen, x + dot, y, glyph + dot / 8, min(pen->font.width - dot, 8U));
}

/* Return how many whole glyphs fit between @from and @to. */
static s64 glyphs_between(const struct vcrtc_pen *pen, s64 from, s64 to)
{
	return to > from ? div_u64(to - from, pen->font.width) : 0;
}

void vcrtc_pen_text(struct vcrtc_pen *pen, struct vcrtc_point at, const u8 *text, u32 length,
		    bool wide)
{
	const struct vcrtc_format *format = pen->surface.format;
	const struct vcrtc_font *font = &pen->font;
	const struct vcrtc_box *clip = &pen->clip;
	s64 n = glyphs_between(pen, at.x, clip->x0);
	s64 end = min_t(s64, glyphs_between(pen, at.x, (s64)clip->x1 + font->width - 1), length);
	u64 colours[2];

	if (format->kind == VCRTC_KIND_TEXT) {
		write_cells(pen, at, text, length);
		return;
	}
	if (max(at.y, clip->y0) >= min_t(s64, (s64)at.y + font->height, clip->y1))
		return;

	colours[0] = vcrtc_pen_pixel_value(pen, pen->source->bg);
	colours[1] = vcrtc_pen_pixel_value(pen, pen->source->fg);
	for (; n < end && !pen->error; n++) {
		const u32 number = wide ? ((const u16 *)text)[n] : text[n];
		const s64 x = at.x + n * font->width;
		const u8 *glyph;

		vcrtc_pen_add_work(pen, 1);
		if (number >= font->glyph_count)
			continue;
		glyph = font->glyphs + array_index_nospec(number, font->glyph_count) *
				       font->height * vcrtc_font_pitch(font);
		if (format->bits == 1)
			write_bits(pen, x, at.y, glyph);
		else
			write_pixels(pen, x, at.y, glyph, colours);
	}
}
