// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the sources that have one bit for each dot. In text and text16, the character
 * generator looks the bits up in the font. In c1, they come directly from memory. In all
 * three, a cell is eight dots wide.
 */
#include "chip/compose/composer.h"

#define CURSOR_ROWS		2

#define ATTRIBUTE_FG		GENMASK(3, 0)
#define ATTRIBUTE_BG		GENMASK(7, 4)
#define ATTRIBUTE_BLINK		0x80

/* This many cells are looked up at a time, into arrays on the stack. */
#define BATCH_CELLS		48

/* One raster of a row of cells. */
struct scanline {
	const struct vcrtc_composer *composer;
	const struct vcrtc_source_sampler *sampler;
	s64 offset;		/* bytes from the source's start to column 0 */
	const u8 *glyph_row;	/* this raster's row of glyph 0; NULL in c1 */
	bool has_cursor;
	s64 cursor_column;
	struct vcrtc_cell_colours colours;
};

/* Decode the attributes of text16 cells. While blinking is on, bit 7 is not part of the colour. */
static void look_up_colours(const struct scanline *scan, const u8 *cells, u32 count,
			    struct vcrtc_cell_colours *colours)
{
	const u32 blink = scan->sampler->regs->blink ? ATTRIBUTE_BLINK : 0;
	const u32 hidden = scan->composer->frame->blink_hidden ? blink : 0;
	const u32 *palette = scan->sampler->reader.palette;

	for (; count; count--, cells += 2, colours++) {
		u32 attribute = cells[1];
		u32 bg = FIELD_GET(ATTRIBUTE_BG, attribute & ~blink);
		u32 fg = attribute & hidden ? bg : FIELD_GET(ATTRIBUTE_FG, attribute);

		colours->bg = palette[bg] | VCRTC_OPAQUE;
		colours->fg = palette[fg] | VCRTC_OPAQUE;
	}
}

static void paint_cells(const struct scanline *scan, s32 column, u32 cells, u32 *dst)
{
	const struct vcrtc_reader *reader = &scan->sampler->reader;
	const u32 bytes = reader->format->bits == 16 ? 2 : 1, height = scan->sampler->font.height;
	const u8 *src = reader->pixels[0] + (scan->offset + (s64)column * bytes);
	const u8 *glyph_row = scan->glyph_row;
	struct vcrtc_cell_colours colours[BATCH_CELLS];
	u8 bits[BATCH_CELLS];
	u32 count, i;

	if (!glyph_row) {
		reader->path->glyphs(dst, src, cells, &scan->colours, 0);
		return;
	}

	for (; cells; cells -= count, column += count) {
		count = min_t(u32, cells, BATCH_CELLS);
		for (i = 0; i < count; i++)
			bits[i] = glyph_row[src[i * bytes] * height];
		if (scan->has_cursor && (u64)(scan->cursor_column - column) < count)
			bits[scan->cursor_column - column] = 0xff;

		if (bytes == 2) {
			look_up_colours(scan, src, count, colours);
			reader->path->glyphs(dst, bits, count, colours, 1);
		} else {
			reader->path->glyphs(dst, bits, count, &scan->colours, 0);
		}
		src += count * bytes;
		dst += count * VCRTC_GLYPH_WIDTH;
	}
}

/* Paint @count dots of one cell, leaving out its first @skip. */
static void paint_partial_cell(const struct scanline *scan, s32 column, u32 skip, u32 count,
			       u32 *dst)
{
	u32 cell[VCRTC_GLYPH_WIDTH];

	paint_cells(scan, column, 1, cell);
	while (count--)
		*dst++ = cell[skip++];
}

/* Find the row of cells, the row of the glyphs and the cursor for raster @y of a text source. */
static void find_glyph_row(struct scanline *scan, s32 y)
{
	const struct vcrtc_source *regs = scan->sampler->regs;
	const struct vcrtc_font *font = &scan->sampler->font;
	const u32 row = vcrtc_mod_floor(y, font->height);

	scan->offset = (s64)vcrtc_div_floor(y, font->height) * regs->pitch;
	scan->glyph_row = font->glyphs + row;
	scan->has_cursor = regs->cursor >= 0 && row + CURSOR_ROWS >= font->height &&
			   !(regs->blink && scan->composer->frame->blink_hidden);
	scan->cursor_column = regs->cursor -
			      (scan->offset >> (scan->sampler->reader.format->bits == 16));
}

void vcrtc_cell_read(const struct vcrtc_composer *composer,
		     const struct vcrtc_source_sampler *sampler, const struct vcrtc_line *line,
		     u32 *dst)
{
	struct scanline scan = {
		.composer = composer,
		.sampler = sampler,
		.offset = (s64)line->y * sampler->regs->pitch,
		.colours.bg = sampler->regs->bg | VCRTC_OPAQUE,
		.colours.fg = sampler->regs->fg | VCRTC_OPAQUE,
	};
	const u32 skip = vcrtc_mod_floor(line->x, VCRTC_GLYPH_WIDTH);
	const u32 head = skip ? min(line->count, VCRTC_GLYPH_WIDTH - skip) : 0;
	const u32 cells = (line->count - head) / VCRTC_GLYPH_WIDTH;
	const u32 tail = (line->count - head) % VCRTC_GLYPH_WIDTH;
	s32 column = vcrtc_div_floor(line->x, VCRTC_GLYPH_WIDTH);

	if (sampler->reader.format->kind == VCRTC_KIND_TEXT)
		find_glyph_row(&scan, line->y);
	if (head)
		paint_partial_cell(&scan, column++, skip, head, dst);
	if (cells)
		paint_cells(&scan, column, cells, dst + head);
	if (tail)
		paint_partial_cell(&scan, column + cells, 0, tail, dst + line->count - tail);
}
