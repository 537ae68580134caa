// SPDX-License-Identifier: GPL-2.0-only
/* Lays a text file out as a terminal would, on a page of blank cells. */
#include "chip/draw/draw.h"
#include "glyph.h"
#include "page.h"
#include "text.h"
#include "unicode.h"

#define TAB_STOP	8

struct page {
	struct vcrtc_glyphs glyphs;
	u32 columns, cell_size;
	u8 *cells;		/* NULL while the rows are only being counted */
	u64 row;
	u32 column;		/* this stays at @columns until a character needs a new row */
};

static void new_line(struct page *page)
{
	page->row++;
	page->column = 0;
}

static int put_character(struct page *page, int code)
{
	int glyph;

	if (code < 0)
		return vcrtc_fail(-EINVAL, "not UTF-8; data = FILE stores glyphs by their numbers");
	if (code == '\n' || code == '\f') {
		new_line(page);
		return 0;
	}
	if (code == '\t') {
		page->column = min(page->columns, (page->column / TAB_STOP + 1) * TAB_STOP);
		return 0;
	}

	glyph = vcrtc_glyph_find(&page->glyphs, code);
	if (glyph < 0)
		return glyph;
	if (page->column == page->columns)
		new_line(page);
	if (page->cells)
		page->cells[(page->row * page->columns + page->column) * page->cell_size] = glyph;
	page->column++;
	return 0;
}

/* Afterwards, @page->row is the number of rows that the text takes. */
static int lay_out(struct page *page, const struct vcrtc_text *text)
{
	const u8 *at = (const u8 *)text->data, *end = at + text->size;
	unsigned int line = 1;

	page->row = 0;
	page->column = 0;
	while (at < end) {
		const int code = vcrtc_utf8_take_composed(&at, end);
		const int error = put_character(page, code);

		if (error)
			return vcrtc_fail_within(error, "%s:%u", text->name, line);
		line += code == '\n';
	}
	page->row += page->column > 0;
	return 0;
}

/* Return how many rows of cells the picture can show, up to the start of the next source. */
static u32 blank_rows(const struct vcrtc_regs *regs, const struct vcrtc_source *source, u32 height)
{
	const u64 shown = source->wrap_y ?: max(source->pan_y, 0) +
					    DIV_ROUND_UP((u64)regs->timing.vbw, source->zoom);
	u32 end = regs->config.memory_size;

	for (u32 i = 1; i < VCRTC_SOURCES; i++)
		if (regs->source[i].start > source->start)
			end = min_t(u32, end, regs->source[i].start);
	if (source->start >= end)
		return 0;
	return min_t(u64, DIV_ROUND_UP(shown, height), (end - source->start) / source->pitch);
}

static int make_page(struct page *page, const struct vcrtc_text *text,
		     const struct vcrtc_regs *regs, struct vcrtc_blob *blob,
		     struct vcrtc_buffer *rows)
{
	const struct vcrtc_source *source = &regs->source[blob->index];
	const u16 blank = vcrtc_blank_cell(regs, blob->index, source->bg);
	const int error = lay_out(page, text);
	u64 count;

	if (error)
		return error;
	count = max_t(u64, page->row, blank_rows(regs, source, page->glyphs.font.height));
	if (!count)
		return 0;
	blob->start = source->start;
	blob->row_size = page->columns * page->cell_size;
	blob->pitch = source->pitch;
	if (blob->start + (count - 1) * blob->pitch + blob->row_size > regs->config.memory_size)
		return vcrtc_fail(-EINVAL,
				  "%s: %llu rows at a pitch of %d run past the memory's end, at %u",
				  text->name, count, source->pitch, regs->config.memory_size);

	rows->size = count * blob->row_size;
	rows->data = malloc(rows->size);
	if (!rows->data)
		return vcrtc_fail_memory();
	for (size_t at = 0; at < rows->size; at++)
		rows->data[at] = page->cell_size > 1 && at % 2 ? blank >> 8 : blank;
	page->cells = rows->data;
	return lay_out(page, text);
}

int vcrtc_page_read(const char *path, const struct vcrtc_regs *regs, struct vcrtc_blob *blob,
		    struct vcrtc_buffer *rows)
{
	const struct vcrtc_source *source = &regs->source[blob->index];
	const struct vcrtc_format *format = vcrtc_format_find(source->format);
	struct page page = { vcrtc_glyphs_of(regs, blob->index), .cell_size = format->bits / 8 };
	struct vcrtc_text text;
	int error;

	if (!page.glyphs.cells)
		return vcrtc_fail(-EINVAL,
				  "%s holds pixels, not characters; set format = text, or use 'vcrtc draw'",
				  format->name);
	page.columns = source->pitch / page.cell_size;
	if (!page.columns)
		return vcrtc_fail(-EINVAL, "a pitch of %d leaves no room for a cell of %s",
				  source->pitch, format->name);
	error = vcrtc_text_read(&text, path) ?: make_page(&page, &text, regs, blob, rows);
	vcrtc_text_free(&text);
	return error;
}
