// SPDX-License-Identifier: GPL-2.0-only
/*
 * The glyph writer. A glyph that lies across a byte boundary is rotated, so that one
 * byte holds both its parts, and written twice through a bit mask. The writer
 * counts its addresses down the columns, so it writes all of the left part and then
 * all of the right one, and sets the mask twice, not twice for each row.
 */
#include "chip/draw/pen.h"

/* The row address has 9 bits. A taller source is several bitmaps, one under another. */
#define BITMAP_ROWS	512

/* In a write address the column is above the row. */
static u64 write_address(u32 pitch, u32 column, u32 row)
{
	return ((u64)(row / BITMAP_ROWS) * pitch + column) * BITMAP_ROWS + row % BITMAP_ROWS;
}

/* The address conversion: the display counts with the row above the column. */
static size_t read_address(u32 pitch, u64 address)
{
	u32 column;
	u64 bitmap = div_u64_rem(address / BITMAP_ROWS, pitch, &column);

	return (bitmap * BITMAP_ROWS + address % BITMAP_ROWS) * pitch + column;
}

static u8 rotate_right(u8 word, u32 shift)
{
	return word >> shift | word << (8 - shift);
}

/* The bits of byte @column that are inside the clip. */
static u8 clip_mask(const struct vcrtc_box *clip, s64 column)
{
	u32 before = clamp_t(s64, clip->x0 - column * 8, 0, 8);
	u32 end = clamp_t(s64, clip->x1 - column * 8, 0, 8);

	return (0xff >> before) & ~(0xff >> end);
}

/* One glyph on its way. */
struct job {
	const u8 *rows;		/* the first that is inside the clip */
	s32 y0, y1;
	u32 shift;
	bool begun;
};

static void write_column(struct vcrtc_pen *pen, struct job *job, s64 column, u8 mask)
{
	struct vcrtc_counters *counters = &pen->host->counters;
	const struct vcrtc_surface *surface = &pen->surface;
	s32 y, y1 = job->y1;
	u64 address;

	mask &= clip_mask(&pen->clip, column);
	if (column * 8 >= vcrtc_surface_width(surface, y1 - 1))
		y1--;
	if (!mask || job->y0 >= y1)
		return;

	if (mask != 0xff)
		counters->glyph_masks++;
	address = write_address(surface->pitch, column, job->y0);
	if (!job->begun) {
		job->begun = true;
		counters->glyph_write_address = address;
		counters->glyph_read_address = read_address(surface->pitch, address);
	}

	for (y = job->y0; y < y1 && !pen->error; y++) {
		u8 *byte = surface->pixels + read_address(surface->pitch, address);
		u8 word = rotate_right(job->rows[y - job->y0], job->shift);

		*byte = vcrtc_combine(pen->op, *byte, word, mask);
		counters->glyph_writes++;
		counters->pixels += hweight32(mask);
		vcrtc_pen_write(pen, column * 8, column * 8 + 1);

		if (!(++address % BITMAP_ROWS))
			address = write_address(surface->pitch, column, y + 1);
	}
}

void vcrtc_pen_glyph(struct vcrtc_pen *pen, s64 x, s64 y, const u8 *glyph)
{
	struct job job = {
		.y0 = max_t(s64, y, pen->clip.y0),
		.y1 = min_t(s64, y + pen->font.height, pen->clip.y1),
		.shift = x & 7,
	};

	if (job.y0 >= job.y1)
		return;
	job.rows = glyph + (job.y0 - y);
	write_column(pen, &job, x >> 3, 0xff >> job.shift);
	write_column(pen, &job, (x >> 3) + 1, ~(0xff >> job.shift));
}
