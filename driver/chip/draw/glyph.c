// SPDX-License-Identifier: GPL-2.0-only
/*
 * The glyph writer, which draws text on a source of one bit a pixel.
 *
 * A glyph that straddles a byte boundary is rotated, so that one byte holds both of its parts,
 * and that byte is written twice through a bit mask. The writer's addresses run down the
 * columns. It therefore writes the whole left part and then the whole right part, and sets the
 * mask twice for the glyph instead of twice for each row.
 */
#include "chip/draw/pen.h"

/* The row address has 9 bits. A taller source is treated as several bitmaps, one below another. */
#define BITMAP_ROWS	512

/* A write address has the column in its high bits and the row in its low bits. */
static u64 write_address(u32 pitch, u32 column, u32 row)
{
	return ((u64)(row / BITMAP_ROWS) * pitch + column) * BITMAP_ROWS + row % BITMAP_ROWS;
}

/* Convert a write address to the display's read address, which is row * pitch + column. */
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

/* Return a mask of the bits of byte @column that are inside the clip. */
static u8 clip_mask(const struct vcrtc_box *clip, s64 column)
{
	u32 before = clamp_t(s64, clip->x0 - column * 8, 0, 8);
	u32 end = clamp_t(s64, clip->x1 - column * 8, 0, 8);

	return (0xff >> before) & ~(0xff >> end);
}

/* The glyph that is being written. */
struct glyph_state {
	const u8 *rows;		/* the glyph's first row inside the clip */
	s32 y0, y1;
	u32 shift;
	bool started;		/* the counters have the address of its first byte */
};

static void write_column(struct vcrtc_pen *pen, struct glyph_state *state, s64 column, u8 mask)
{
	struct vcrtc_counters *counters = &pen->host->counters;
	const struct vcrtc_surface *surface = &pen->surface;
	s32 y, y1 = state->y1;
	u64 address;

	mask &= clip_mask(&pen->clip, column);
	if (column * 8 >= vcrtc_surface_width(surface, y1 - 1))
		y1--;
	if (!mask || state->y0 >= y1)
		return;

	if (mask != 0xff)
		counters->glyph_masks++;
	address = write_address(surface->pitch, column, state->y0);
	if (!state->started) {
		state->started = true;
		counters->glyph_write_address = address;
		counters->glyph_read_address = read_address(surface->pitch, address);
	}

	for (y = state->y0; y < y1 && !pen->error; y++) {
		u8 *byte = surface->pixels + read_address(surface->pitch, address);
		u8 word = rotate_right(state->rows[y - state->y0], state->shift);

		*byte = vcrtc_raster_op(pen->op, *byte, word, mask);
		counters->glyph_writes++;
		counters->pixels += hweight32(mask);
		vcrtc_pen_count_write(pen, column * 8, column * 8 + 1);

		if (!(++address % BITMAP_ROWS))
			address = write_address(surface->pitch, column, y + 1);
	}
}

void vcrtc_pen_glyph(struct vcrtc_pen *pen, s64 x, s64 y, const u8 *glyph)
{
	struct glyph_state state = {
		.y0 = max_t(s64, y, pen->clip.y0),
		.y1 = min_t(s64, y + pen->font.height, pen->clip.y1),
		.shift = x & 7,
	};

	if (state.y0 >= state.y1)
		return;
	state.rows = glyph + (state.y0 - y);
	write_column(pen, &state, x >> 3, 0xff >> state.shift);
	write_column(pen, &state, (x >> 3) + 1, ~(0xff >> state.shift));
}
