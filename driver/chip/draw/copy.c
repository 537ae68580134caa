// SPDX-License-Identifier: GPL-2.0-only
/*
 * The copy command. The two rectangles may overlap, so rows, chunks of a row and bytes are all
 * taken in the order that reads each pixel before it is overwritten.
 */
#include "chip/draw/pen.h"

#define MOVE_BYTES	64

/* This avoids memmove(), whose string instruction is several times slower under emulation. */
static __always_inline void move_64_bytes(u8 *to, const u8 *from)
{
	u64 a = vcrtc_load64(from), b = vcrtc_load64(from + 8);
	u64 c = vcrtc_load64(from + 16), d = vcrtc_load64(from + 24);
	u64 e = vcrtc_load64(from + 32), f = vcrtc_load64(from + 40);
	u64 g = vcrtc_load64(from + 48), h = vcrtc_load64(from + 56);

	vcrtc_store64(to, a);
	vcrtc_store64(to + 8, b);
	vcrtc_store64(to + 16, c);
	vcrtc_store64(to + 24, d);
	vcrtc_store64(to + 32, e);
	vcrtc_store64(to + 40, f);
	vcrtc_store64(to + 48, g);
	vcrtc_store64(to + 56, h);
}

static void move_bytes(u8 *to, const u8 *from, size_t size, bool backwards)
{
	if (backwards)
		for (; size >= MOVE_BYTES; size -= MOVE_BYTES)
			move_64_bytes(to + size - MOVE_BYTES, from + size - MOVE_BYTES);
	else
		for (; size >= MOVE_BYTES; size -= MOVE_BYTES, to += MOVE_BYTES, from += MOVE_BYTES)
			move_64_bytes(to, from);
	if (size)
		memmove(to, from, size);
}

/*
 * Copy @size bits, through @op, from bit @from_bit of @from to bit @to_bit of @to. Bit 0 is
 * the most significant bit of a byte.
 */
static void move_bits(enum vcrtc_op op, u8 *to, s32 to_bit, const u8 *from, s32 from_bit,
		      s32 size, bool backwards)
{
	s32 to_last = (to_bit + size - 1) / 8, from_last = (from_bit + size - 1) / 8;
	s32 lead = from_bit < to_bit ? -1 : 0;
	u32 shift = (from_bit - to_bit) & 7;
	s32 step;

	for (step = 0; step <= to_last; step++) {
		s32 n = backwards ? to_last - step : step;
		u32 left = n + lead >= 0 ? from[n + lead] : 0;
		u32 right = n + lead < from_last ? from[n + lead + 1] : 0;
		u8 mask = 0xff;

		if (!n)
			mask >>= to_bit;
		if (n == to_last)
			mask &= 0xff << (7 - (to_bit + size - 1) % 8);
		to[n] = vcrtc_raster_op(op, to[n], (left << 8 | right) >> (8 - shift), mask);
	}
}

static void copy_chunk(struct vcrtc_pen *pen, struct vcrtc_point from, struct vcrtc_point to,
		       s32 width, bool backwards)
{
	u32 bits = pen->surface.format->bits;
	u64 from_bit = (u64)from.x * bits, to_bit = (u64)to.x * bits;
	const u8 *from_byte = vcrtc_surface_row(&pen->surface, from.y) + from_bit / 8;
	u8 *to_byte = vcrtc_pen_begin_write(pen, to.y, to.x, to.x + width) + to_bit / 8;
	u32 size = width * bits;

	if (pen->op == VCRTC_OP_REPLACE && !((from_bit | to_bit | size) & 7))
		move_bytes(to_byte, from_byte, size / 8, backwards);
	else
		move_bits(pen->op, to_byte, to_bit & 7, from_byte, from_bit & 7, size, backwards);

	pen->host->counters.pixels += width;
	vcrtc_pen_access(pen, VCRTC_BUS_READ, from.y, from.x, from.x + width);
	vcrtc_pen_end_write(pen, to.y, to.x, to.x + width);
}

/* Copy to pixels @x0 to @x1 (exclusive) of row @y, from @dx to the left and @dy above. */
static void copy_row(struct vcrtc_pen *pen, s32 y, s64 x0, s64 x1, s64 dx, s64 dy)
{
	bool backwards = !dy && dx > 0;

	x1 = min_t(s64, x1, vcrtc_pen_right(pen, y));
	x1 = min(x1, vcrtc_surface_width(&pen->surface, y - dy) + dx);

	while (x0 < x1 && !pen->error) {
		s32 width = min_t(s64, x1 - x0, VCRTC_PEN_CHUNK);
		struct vcrtc_point to = { backwards ? x1 - width : x0, y };

		copy_chunk(pen, (struct vcrtc_point){ to.x - dx, y - dy }, to, width, backwards);
		if (backwards)
			x1 -= width;
		else
			x0 += width;
	}
}

void vcrtc_pen_copy(struct vcrtc_pen *pen, const struct vcrtc_rect *from, struct vcrtc_point to)
{
	s64 dx = (s64)to.x - from->x, dy = (s64)to.y - from->y;
	s64 x0 = max_t(s64, max(to.x, pen->clip.x0), dx);
	s64 y0 = max_t(s64, max(to.y, pen->clip.y0), dy);
	s64 x1 = min((s64)to.x + from->width, pen->surface.width + dx);
	s64 y1 = min((s64)to.y + from->height, pen->surface.rows + dy);
	s64 n;

	x1 = min_t(s64, x1, pen->clip.x1);
	y1 = min_t(s64, y1, pen->clip.y1);
	if (x0 >= x1)
		return;
	for (n = 0; n < y1 - y0 && !pen->error; n++)
		copy_row(pen, dy > 0 ? y1 - 1 - n : y0 + n, x0, x1, dx, dy);
}
