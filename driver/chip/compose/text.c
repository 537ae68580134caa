// SPDX-License-Identifier: GPL-2.0-only
/* Sources with a bit for each dot: the character generator, and c1, which needs none. */
#include "chip/compose/composer.h"

#define CURSOR_ROWS		2

#define ATTRIBUTE_FG		GENMASK(3, 0)
#define ATTRIBUTE_BG		GENMASK(7, 4)
#define ATTRIBUTE_BLINK		0x80

/* Cells that are looked up at a time, on the stack. */
#define BATCH			48

/* One raster of a row of cells. */
struct scanline {
	const struct vcrtc_composer *composer;
	const struct vcrtc_source_sampler *sampler;
	s64 offset;		/* of column 0 from the source's start, in bytes */
	const u8 *glyph_row;	/* that of glyph 0; NULL in c1 */
	bool has_cursor;
	s64 cursor_column;
	struct vcrtc_ink ink;
};

static void look_up_inks(const struct scanline *scan, const u8 *cells, u32 count,
			 struct vcrtc_ink *ink)
{
	const u32 blink = scan->sampler->regs->blink ? ATTRIBUTE_BLINK : 0;
	const u32 hidden = scan->composer->frame->blink_dark ? blink : 0;
	const u32 *palette = scan->sampler->reader.palette;

	for (; count; count--, cells += 2, ink++) {
		u32 attribute = cells[1];
		u32 bg = FIELD_GET(ATTRIBUTE_BG, attribute & ~blink);
		u32 fg = attribute & hidden ? bg : FIELD_GET(ATTRIBUTE_FG, attribute);

		ink->bg = palette[bg] | VCRTC_OPAQUE;
		ink->fg = palette[fg] | VCRTC_OPAQUE;
	}
}

static void paint_cells(const struct scanline *scan, s32 column, u32 cells, u32 *dst)
{
	const struct vcrtc_reader *reader = &scan->sampler->reader;
	const u32 bytes = reader->format->bits == 16 ? 2 : 1, height = scan->sampler->font.height;
	const u8 *src = reader->pixels[0] + (scan->offset + (s64)column * bytes);
	const u8 *glyph_row = scan->glyph_row;
	struct vcrtc_ink inks[BATCH];
	u8 bits[BATCH];
	u32 count, i;

	if (!glyph_row) {
		reader->path->glyphs(dst, src, cells, &scan->ink, 0);
		return;
	}

	for (; cells; cells -= count, column += count) {
		count = min_t(u32, cells, BATCH);
		for (i = 0; i < count; i++)
			bits[i] = glyph_row[src[i * bytes] * height];
		if (scan->has_cursor && (u64)(scan->cursor_column - column) < count)
			bits[scan->cursor_column - column] = 0xff;

		if (bytes == 2) {
			look_up_inks(scan, src, count, inks);
			reader->path->glyphs(dst, bits, count, inks, 1);
		} else {
			reader->path->glyphs(dst, bits, count, &scan->ink, 0);
		}
		src += count * bytes;
		dst += count * VCRTC_GLYPH_WIDTH;
	}
}

static void paint_cut_cell(const struct scanline *scan, s32 column, u32 skip, u32 count, u32 *dst)
{
	u32 whole[VCRTC_GLYPH_WIDTH];

	paint_cells(scan, column, 1, whole);
	while (count--)
		*dst++ = whole[skip++];
}

static void find_glyph_row(struct scanline *scan, s32 y)
{
	const struct vcrtc_source *regs = scan->sampler->regs;
	const struct vcrtc_font *font = &scan->sampler->font;
	const u32 row = vcrtc_mod_floor(y, font->height);

	scan->offset = (s64)vcrtc_div_floor(y, font->height) * regs->pitch;
	scan->glyph_row = font->glyphs + row;
	scan->has_cursor = regs->cursor >= 0 && row + CURSOR_ROWS >= font->height &&
			   !(regs->blink && scan->composer->frame->blink_dark);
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
		.ink.bg = sampler->regs->bg | VCRTC_OPAQUE,
		.ink.fg = sampler->regs->fg | VCRTC_OPAQUE,
	};
	const u32 skip = vcrtc_mod_floor(line->x, VCRTC_GLYPH_WIDTH);
	const u32 head = skip ? min(line->count, VCRTC_GLYPH_WIDTH - skip) : 0;
	const u32 cells = (line->count - head) / VCRTC_GLYPH_WIDTH;
	const u32 tail = (line->count - head) % VCRTC_GLYPH_WIDTH;
	s32 column = vcrtc_div_floor(line->x, VCRTC_GLYPH_WIDTH);

	if (sampler->reader.format->kind == VCRTC_KIND_TEXT)
		find_glyph_row(&scan, line->y);
	if (head)
		paint_cut_cell(&scan, column++, skip, head, dst);
	if (cells)
		paint_cells(&scan, column, cells, dst + head);
	if (tail)
		paint_cut_cell(&scan, column + cells, 0, tail, dst + line->count - tail);
}
