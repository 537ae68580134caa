// SPDX-License-Identifier: GPL-2.0-only
/*
 * The glyph writer, which writes bytes to a source of one bit a pixel through a bit mask and an
 * address converter. Its write addresses run down the columns.
 *
 * A glyph that straddles a byte boundary is rotated, so that one byte holds both of its parts,
 * and that byte is written twice under different masks. Writing the whole left part and then the
 * whole right part sets the mask twice for the glyph, instead of twice for each row.
 */
#include "chip/draw/pen.h"

/* The row address has 9 bits. A taller source is treated as several bitmaps, one below another. */
#define BITMAP_ROWS	512

/* The position of a byte in the source. */
struct byte_position {
	u32 column;
	u64 row;
};

/* A write address has the column in its high bits and the row in its low bits. */
static u64 write_address(u32 pitch, u32 column, u32 row)
{
	return ((u64)(row / BITMAP_ROWS) * pitch + column) * BITMAP_ROWS + row % BITMAP_ROWS;
}

/* The address converter takes a write address apart. */
static struct byte_position convert_address(u32 pitch, u64 address)
{
	struct byte_position at;

	at.row = div_u64_rem(address / BITMAP_ROWS, pitch, &at.column) * BITMAP_ROWS +
		 address % BITMAP_ROWS;
	return at;
}

/* The display's read address has the row in its high bits and the column in its low bits. */
static u64 read_address(u32 pitch, u64 address)
{
	const struct byte_position at = convert_address(pitch, address);

	return at.row * pitch + at.column;
}

/* The highest byte is the last one, or else the one at the foot of the column before it. */
u64 vcrtc_store_last_byte(u32 pitch, u64 address, u32 count)
{
	const u64 last = address + count - 1, top = last - last % BITMAP_ROWS;

	return max(read_address(pitch, last), top > address ? read_address(pitch, top - 1) : 0);
}

/* Return a mask of the bits of byte @column that are inside the clip. */
static u8 clip_mask(const struct vcrtc_box *clip, s64 column)
{
	u32 before = clamp_t(s64, clip->x0 - column * 8, 0, 8);
	u32 end = clamp_t(s64, clip->x1 - column * 8, 0, 8);

	return (0xff >> before) & ~(0xff >> end);
}

void vcrtc_pen_set_mask(struct vcrtc_pen *pen, u8 mask)
{
	pen->mask = mask;
	pen->host->counters.glyph_masks++;
	if (pen->host->arbiter)
		vcrtc_pen_take_mask_slot(pen);
}

/* Write one byte. Outside the clip, nothing is written and no slot is taken. */
static void store_byte(struct vcrtc_pen *pen, u64 address, u8 value)
{
	const struct byte_position at = convert_address(pen->surface.pitch, address);
	const u8 inside = clip_mask(&pen->clip, at.column);
	const s32 x = at.column * 8;
	u8 *byte;

	if (!inside || at.row < pen->clip.y0 || at.row >= pen->clip.y1 ||
	    x >= vcrtc_surface_width(&pen->surface, at.row)) {
		vcrtc_pen_add_work(pen, VCRTC_ACCESS_WORK);
		return;
	}
	byte = vcrtc_pen_begin_write(pen, at.row, x, x + 1) + at.column;
	*byte = vcrtc_raster_op(pen->op, *byte, value, pen->mask & inside);
	pen->host->counters.glyph_writes++;
	pen->host->counters.pixels += hweight32(pen->mask & inside);
	vcrtc_pen_end_write(pen, at.row, x, x + 1);
}

/* Show the two addresses of the first byte of a glyph or a store in the statistics. */
static void note_address(struct vcrtc_pen *pen, u64 address)
{
	pen->host->counters.glyph_write_address = address;
	pen->host->counters.glyph_read_address = read_address(pen->surface.pitch, address);
}

void vcrtc_pen_store(struct vcrtc_pen *pen, u64 address, const u8 *bytes, u32 count)
{
	note_address(pen, address);
	for (; count && !pen->error; count--)
		store_byte(pen, address++, *bytes++);
}

/* The left or the right part of a glyph, after clipping. */
struct glyph_part {
	u32 column;
	u8 mask;
	s32 end;		/* the row after its last */
};

/* The glyph that is being written. */
struct glyph {
	const u8 *rows;		/* its first row inside the clip */
	s32 y;			/* where that goes */
	u32 shift;
	struct glyph_part part[2];
	u32 parts;
};

static void add_part(const struct vcrtc_pen *pen, struct glyph *glyph, s64 column, u8 mask, s32 end)
{
	mask &= clip_mask(&pen->clip, column);
	if (column * 8 >= vcrtc_surface_width(&pen->surface, end - 1))
		end--;
	if (mask && glyph->y < end)
		glyph->part[glyph->parts++] = (struct glyph_part){ column, mask, end };
}

/* Set the mask for @part, and store its rows from @y up to @end. */
static void write_part(struct vcrtc_pen *pen, const struct glyph *glyph,
		       const struct glyph_part *part, s32 y, s32 end)
{
	if (y >= part->end)
		return;
	/* A whole byte needs no mask, but must undo one that is set. */
	if (part->mask != 0xff || pen->mask != 0xff)
		vcrtc_pen_set_mask(pen, part->mask);

	for (; y < min(end, part->end) && !pen->error; y++) {
		const u8 row = glyph->rows[(y - glyph->y) * vcrtc_font_pitch(&pen->font)];

		store_byte(pen, write_address(pen->surface.pitch, part->column, y),
			   row >> glyph->shift | row << (8 - glyph->shift));
	}
}

void vcrtc_pen_glyph(struct vcrtc_pen *pen, s64 x, s64 y, const u8 *rows, u32 dots)
{
	const u16 mask = (0xff00 << (8 - dots) & 0xff00) >> (x & 7);
	const s32 end = min_t(s64, y + pen->font.height, pen->clip.y1);
	struct glyph glyph = { .y = max_t(s64, y, pen->clip.y0), .shift = x & 7 };
	s32 row, step;
	u32 n;

	if (glyph.y >= end)
		return;
	glyph.rows = rows + (glyph.y - y) * vcrtc_font_pitch(&pen->font);
	add_part(pen, &glyph, x >> 3, mask >> 8, end);
	add_part(pen, &glyph, (x >> 3) + 1, mask, end);
	if (!glyph.parts)
		return;
	note_address(pen, write_address(pen->surface.pitch, glyph.part[0].column, glyph.y));

	/* The older order alternates between the parts on every row. */
	step = glyph.parts > 1 && pen->regs->glyph.order == VCRTC_ORDER_ROWS ? 1 : end - glyph.y;
	for (row = glyph.y; row < end && !pen->error; row += step)
		for (n = 0; n < glyph.parts; n++)
			write_part(pen, &glyph, &glyph.part[n], row, row + step);
}
