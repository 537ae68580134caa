// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fills horizontal runs of pixels with one colour, which is how every shape is drawn. The
 * loops store a word at a time and avoid memset(), whose string instruction is the slowest way
 * to fill memory under emulation.
 */
#include "chip/draw/pen.h"

/* A shorter run is drawn pixel by pixel, because making a tile would cost more than it saves. */
#define SHORT_SPAN	24

static bool stipple_has(u8 stipple, u32 x)
{
	return stipple & 0x80 >> x % 8;
}

static __always_inline void put_pixels(const struct vcrtc_pen *pen, u8 *row, s32 x0, s32 x1,
				       u8 stipple)
{
	for (; x0 < x1; x0++)
		if (stipple_has(stipple, x0))
			vcrtc_pixel_put(row, pen->surface.format->bits, x0, pen->op, pen->value);
}

/*
 * Derive the tile's masks by drawing on a row of zeros and on a row of ones. The first result
 * is the xor mask. A bit that differs between the two depends on the old value, so it is set
 * in the and mask.
 */
static void make_tile(struct vcrtc_pen *pen, u8 stipple)
{
	struct vcrtc_tile *tile = &pen->tile;
	u32 bits = pen->surface.format->bits;
	u32 n;

	tile->valid = true;
	tile->stipple = stipple;
	tile->period = max(bits, 8U);
	memset(tile->xor_mask, 0, sizeof(tile->xor_mask));
	memset(tile->and_mask, 0xff, sizeof(tile->and_mask));
	put_pixels(pen, tile->xor_mask, 0, tile->period * 8 / bits, stipple);
	put_pixels(pen, tile->and_mask, 0, tile->period * 8 / bits, stipple);
	for (n = 0; n < tile->period; n++)
		tile->and_mask[n] ^= tile->xor_mask[n];
}

/*
 * Fast path for a solid colour that replaces the old pixels. In every format, the bytes repeat
 * after three words. Returns the number of bytes stored, a multiple of 96, and leaves the rest
 * to the caller.
 */
static u32 store_solid(const struct vcrtc_tile *tile, u8 *to, u32 size)
{
	u64 a = vcrtc_load64(tile->xor_mask);
	u64 b = vcrtc_load64(tile->xor_mask + 8 % tile->period);
	u64 c = vcrtc_load64(tile->xor_mask + 16 % tile->period);
	u32 done;

	for (done = 0; done + 96 <= size; done += 96, to += 96) {
		vcrtc_store64(to, a);
		vcrtc_store64(to + 8, b);
		vcrtc_store64(to + 16, c);
		vcrtc_store64(to + 24, a);
		vcrtc_store64(to + 32, b);
		vcrtc_store64(to + 40, c);
		vcrtc_store64(to + 48, a);
		vcrtc_store64(to + 56, b);
		vcrtc_store64(to + 64, c);
		vcrtc_store64(to + 72, a);
		vcrtc_store64(to + 80, b);
		vcrtc_store64(to + 88, c);
	}
	return done;
}

static void apply_tile(const struct vcrtc_tile *tile, u8 *to, u32 size)
{
	u32 phase = 0;

	for (; size >= 8; size -= 8, to += 8) {
		vcrtc_store64(to, (vcrtc_load64(to) & vcrtc_load64(tile->and_mask + phase)) ^
				  vcrtc_load64(tile->xor_mask + phase));
		phase = phase + 8 < tile->period ? phase + 8 : 0;
	}
	for (; size; size--, to++, phase++)
		*to = (*to & tile->and_mask[phase]) ^ tile->xor_mask[phase];
}

static void draw_run(struct vcrtc_pen *pen, u8 *row, s32 x0, s32 x1, u8 stipple)
{
	u32 bits = pen->surface.format->bits;
	u32 size, done = 0;
	s32 first, last;
	u8 *to;

	if (x1 - x0 < SHORT_SPAN) {
		put_pixels(pen, row, x0, x1, stipple);
		return;
	}
	if (!pen->tile.valid || pen->tile.stipple != stipple)
		make_tile(pen, stipple);

	/*
	 * Use the tile from one multiple of eight pixels to another. Eight pixels are a whole
	 * number of bytes in every format, and the width of the pattern.
	 */
	first = (x0 + 7) & ~7;
	last = x1 & ~7;
	to = row + (size_t)(first / 8) * bits;
	size = (last - first) / 8 * bits;

	put_pixels(pen, row, x0, first, stipple);
	if (pen->op == VCRTC_OP_REPLACE && stipple == 0xff)
		done = store_solid(&pen->tile, to, size);
	apply_tile(&pen->tile, to + done, size - done);
	put_pixels(pen, row, last, x1, stipple);
}

static u32 count_pixels(s32 x0, s32 x1, u8 stipple)
{
	u32 count = (x1 - x0) / 8 * hweight32(stipple);

	for (x0 += (x1 - x0) & ~7; x0 < x1; x0++)
		count += stipple_has(stipple, x0);
	return count;
}

void vcrtc_pen_span(struct vcrtc_pen *pen, s64 y, s64 x0, s64 x1, u64 pattern)
{
	u8 stipple;

	if (y < pen->clip.y0 || y >= pen->clip.y1)
		return;
	x0 = max_t(s64, x0, pen->clip.x0);
	x1 = min_t(s64, x1, vcrtc_pen_right(pen, y));
	stipple = pattern >> (56 - (y & 7) * 8);

	while (x0 < x1 && !pen->error) {
		s32 end = min(x1, (x0 | (VCRTC_PEN_CHUNK - 1)) + 1);

		draw_run(pen, vcrtc_pen_begin_write(pen, y, x0, end), x0, end, stipple);
		pen->host->counters.pixels += count_pixels(x0, end, stipple);
		vcrtc_pen_end_write(pen, y, x0, end);
		x0 = end;
	}
}

void vcrtc_pen_box(struct vcrtc_pen *pen, s64 x0, s64 y0, s64 x1, s64 y1, u64 pattern)
{
	if (max_t(s64, x0, pen->clip.x0) >= min_t(s64, x1, pen->clip.x1))
		return;
	y1 = min_t(s64, y1, pen->clip.y1);
	for (y0 = max_t(s64, y0, pen->clip.y0); y0 < y1 && !pen->error; y0++)
		vcrtc_pen_span(pen, y0, x0, x1, pattern);
}
