/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The drawing processor's internal interface. A surface is the source that is drawn on, and
 * the pen is the state of a running batch, like a graphics context.
 */
#ifndef VCRTC_CHIP_DRAW_PEN_H
#define VCRTC_CHIP_DRAW_PEN_H

#include "chip/draw/draw.h"

/* At most this many pixels are drawn in one go, so that drawing can pause within a long row. */
#define VCRTC_PEN_CHUNK		8192

/*
 * The work between two pauses, in pixels. Paced drawing pauses more often, so that it appears
 * at an even rate.
 */
#define VCRTC_PAUSE_WORK	131072
#define VCRTC_PACED_PAUSE_WORK	8192

/* The fixed cost of an access to a row, as the equivalent number of pixels. */
#define VCRTC_ACCESS_WORK	32

/* A tile holds eight pixels of the widest format. */
#define VCRTC_TILE_BYTES	64

/* The pattern that draws every pixel. */
#define VCRTC_SOLID		(~0ULL)

/*
 * A source, seen as rows of pixels or of text cells. It extends to the end of the refresh
 * memory, so its last row may be shorter than the others: @last_width instead of @width.
 */
struct vcrtc_surface {
	const struct vcrtc_format *format;
	u8 *pixels;
	u32 pitch;
	s32 width, rows, last_width;
	u32 cell_shift;			/* 3 for text, whose cells are 8 dots wide, or else 0 */
};

/* A rectangle. @x1 and @y1 are exclusive. */
struct vcrtc_box {
	s32 x0, y0, x1, y1;
};

/*
 * The pen's colour, raster op and one row of its pattern, reduced to two masks. Drawing
 * changes each byte b to (b & and_mask) ^ xor_mask. The masks repeat every @period bytes.
 */
struct vcrtc_tile {
	bool valid;
	u8 stipple;			/* the row of the pattern that it was made for */
	u32 period;			/* a multiple of 8 bytes and of 8 pixels */
	u8 and_mask[VCRTC_TILE_BYTES], xor_mask[VCRTC_TILE_BYTES];
};

/* New contents for addresses @from to @to (exclusive) of the memory, which wait for their slots. */
struct vcrtc_staged_bytes {
	u8 *bytes;		/* NULL while there are none */
	u32 from, to;
};

/* The state of a running batch. Only the thread that runs the batch uses it. */
struct vcrtc_pen {
	struct vcrtc_draw_host *host;
	const struct vcrtc_regs *regs;
	const struct vcrtc_source *source;
	struct vcrtc_font font;
	struct vcrtc_surface surface;

	struct vcrtc_box clip;		/* always inside the surface */
	enum vcrtc_op op;
	u64 pattern;			/* 8 by 8 bits, row 0 in the high byte */
	u64 value;			/* the command's colour, in the surface's format */
	struct vcrtc_tile tile;
	u8 mask;			/* the glyph writer's bit mask */

	u32 word_size;			/* of a memory word, in bytes */
	bool successive_banks;		/* each word of a row is in the bank after the last one's */
	u8 *staging;			/* room for one chunk, allocated at its first use */
	struct vcrtc_staged_bytes staged;

	u32 work;			/* since the last pause, in pixels or their equivalent */
	int error;			/* once set, nothing more is drawn */
};

/*
 * Describe a source as a surface. @memory may be NULL if only the size is needed. If not even
 * one pixel fits, the surface has no rows.
 */
void vcrtc_surface_init(struct vcrtc_surface *surface, const struct vcrtc_regs *regs,
			unsigned int source, u8 *memory);

static inline u8 *vcrtc_surface_row(const struct vcrtc_surface *surface, s32 y)
{
	return surface->pixels + (size_t)y * surface->pitch;
}

static inline s32 vcrtc_surface_width(const struct vcrtc_surface *surface, s32 y)
{
	return y == surface->rows - 1 ? surface->last_width : surface->width;
}

/* Return the first x of row @y that is beyond the clip or beyond the row's end. */
static inline s32 vcrtc_pen_right(const struct vcrtc_pen *pen, s32 y)
{
	return min(pen->clip.x1, vcrtc_surface_width(&pen->surface, y));
}

/* Apply @op to the bits that are set in @mask. The other bits keep their value from @old. */
static inline u8 vcrtc_raster_op(enum vcrtc_op op, u8 old, u8 new, u8 mask)
{
	switch (op) {
	case VCRTC_OP_OR:
		return old | (new & mask);
	case VCRTC_OP_AND:
		return old & (new | ~mask);
	case VCRTC_OP_XOR:
		return old ^ (new & mask);
	default:
		return (old & ~mask) | (new & mask);
	}
}

/* Read or write pixel @x of a row, at @bits bits a pixel. The caller must have clipped @x. */
u64 vcrtc_pixel_get(const u8 *row, u32 bits, u32 x);
void vcrtc_pixel_put(u8 *row, u32 bits, u32 x, enum vcrtc_op op, u64 value);

/* Return the index of the colour nearest to @rgb among the first @count entries of @palette. */
u32 vcrtc_nearest_index(const s32 *palette, u32 count, u32 rgb);

/* Convert a command's colour, which is RGB or an index, to the surface's format. */
u64 vcrtc_pen_pixel_value(const struct vcrtc_pen *pen, u32 colour);

/* Call the host's pause callback, which may sleep. Any error is left in @pen->error. */
void vcrtc_pen_pause(struct vcrtc_pen *pen);

/*
 * Account for @work, and pause once there has been enough. This and the inline functions below
 * run for every row. They are inline because a call is expensive under an emulator.
 */
static inline void vcrtc_pen_add_work(struct vcrtc_pen *pen, u32 work)
{
	pen->work += work;
	if (pen->work >= (pen->host->arbiter ? VCRTC_PACED_PAUSE_WORK : VCRTC_PAUSE_WORK))
		vcrtc_pen_pause(pen);
}

/* Successive memory words. See vcrtc_pen_words() for how they are numbered. */
struct vcrtc_words {
	u64 first;
	u32 count;
};

/*
 * Return the words that hold pixels @x0 to @x1 (exclusive) of row @y. With a bus.width they count
 * from the start of the memory. Under auto they count from the start of the row, and each holds
 * bus.dots / bus.fetches dots.
 */
static __always_inline struct vcrtc_words vcrtc_pen_words(const struct vcrtc_pen *pen, s32 y,
							  s32 x0, s32 x1)
{
	const struct vcrtc_format *format = pen->surface.format;
	const struct vcrtc_bus *bus = &pen->regs->bus;
	u64 first, last;

	if (bus->width) {
		const u64 row = 8 * (pen->source->start + (u64)y * pen->surface.pitch);

		first = div_u64(row + (u64)x0 * format->bits, bus->width);
		last = div_u64(row + (u64)x1 * format->bits - 1, bus->width);
	} else {
		const u32 shift = pen->surface.cell_shift;

		first = div_u64(((u64)x0 << shift) * bus->fetches, bus->dots);
		last = div_u64((((u64)x1 << shift) - 1) * bus->fetches, bus->dots);
	}
	return (struct vcrtc_words){ first, last - first + 1 };
}

/* Find the size and the banks of the surface's words, which stay the same for a whole batch. */
void vcrtc_pen_init_words(struct vcrtc_pen *pen);

/* For paced drawing: wait for a slot for each of @words of row @y, and do @op in it. */
void vcrtc_pen_take_slots(struct vcrtc_pen *pen, enum vcrtc_bus_op op, s32 y,
			  struct vcrtc_words words);

/* For paced drawing: wait for a slot in which to set the bit mask to @pen->mask. */
void vcrtc_pen_take_mask_slot(struct vcrtc_pen *pen);

/* Count an access to pixels @x0 to @x1 (exclusive) of row @y. Each word takes one slot. */
static __always_inline void vcrtc_pen_access(struct vcrtc_pen *pen, enum vcrtc_bus_op op, s32 y,
					     s32 x0, s32 x1)
{
	const struct vcrtc_words words = vcrtc_pen_words(pen, y, x0, x1);
	struct vcrtc_counters *counters = &pen->host->counters;

	*(op == VCRTC_BUS_READ ? &counters->reads : &counters->writes) += words.count;
	if (pen->host->arbiter || pen->staged.bytes)
		vcrtc_pen_take_slots(pen, op, y, words);
	vcrtc_pen_add_work(pen, min(x1 - x0, VCRTC_PAUSE_WORK) + VCRTC_ACCESS_WORK);
}

u8 *vcrtc_pen_stage(struct vcrtc_pen *pen, s32 y, s32 x0, s32 x1);

/*
 * Return row @y, so that the caller can change its pixels @x0 to @x1 (exclusive), which are at
 * most VCRTC_PEN_CHUNK. Under the exact engine the result is a copy of just those pixels, and
 * vcrtc_pen_end_write() stores each word of it in that word's own slot.
 */
static __always_inline u8 *vcrtc_pen_begin_write(struct vcrtc_pen *pen, s32 y, s32 x0, s32 x1)
{
	if (pen->host->arbiter && pen->host->arbiter->own->plan->exact)
		return vcrtc_pen_stage(pen, y, x0, x1);
	return vcrtc_surface_row(&pen->surface, y);
}

/* Every op except replace has to read the words before it writes them. */
static __always_inline void vcrtc_pen_end_write(struct vcrtc_pen *pen, s32 y, s32 x0, s32 x1)
{
	if (pen->op != VCRTC_OP_REPLACE)
		vcrtc_pen_access(pen, VCRTC_BUS_READ, y, x0, x1);
	vcrtc_pen_access(pen, VCRTC_BUS_WRITE, y, x0, x1);
	pen->staged.bytes = NULL;
}

/*
 * Fill part of a row, or a rectangle, with the pen's colour wherever @pattern has a bit set.
 * The coordinates are clipped here. @x1 and @y1 are exclusive.
 */
void vcrtc_pen_span(struct vcrtc_pen *pen, s64 y, s64 x0, s64 x1, u64 pattern);
void vcrtc_pen_box(struct vcrtc_pen *pen, s64 x0, s64 y0, s64 x1, s64 y1, u64 pattern);

/*
 * Binary search: return the first n in [@from, @to) for which @test is true, or @to if there
 * is none. Once @test is true for some n, it must be true for every larger one.
 */
static inline s64 vcrtc_bisect(s64 from, s64 to, bool (*test)(const void *context, s64 n),
			       const void *context)
{
	while (from < to) {
		s64 middle = from + ((to - from) >> 1);

		if (test(context, middle))
			to = middle;
		else
			from = middle + 1;
	}
	return from;
}

struct vcrtc_point {
	s32 x, y;
};

/* The shapes. Documentation/drawing.rst defines exactly which pixels each one covers. */
void vcrtc_pen_polyline(struct vcrtc_pen *pen, const struct vcrtc_point *points, u32 count);
void vcrtc_pen_line(struct vcrtc_pen *pen, struct vcrtc_point from, struct vcrtc_point to);
void vcrtc_pen_polygon(struct vcrtc_pen *pen, const struct vcrtc_point *points, u32 count);
void vcrtc_pen_ellipse(struct vcrtc_pen *pen, struct vcrtc_point centre, s32 rx, s32 ry);
void vcrtc_pen_arc(struct vcrtc_pen *pen, struct vcrtc_point centre, s32 r, s32 from, s32 to);
void vcrtc_pen_paint(struct vcrtc_pen *pen, struct vcrtc_point seed);
void vcrtc_pen_copy(struct vcrtc_pen *pen, const struct vcrtc_rect *from, struct vcrtc_point to);
void vcrtc_pen_text(struct vcrtc_pen *pen, struct vcrtc_point at, const u8 *text, u32 length,
		    bool wide);

static inline u16 vcrtc_pen_blank_cell(const struct vcrtc_pen *pen, u32 colour)
{
	return vcrtc_blank_cell(pen->regs, pen->source - pen->regs->source, colour);
}

/* The glyph writer, for a surface of one bit a pixel. A glyph is made of masks and stores. */
void vcrtc_pen_set_mask(struct vcrtc_pen *pen, u8 mask);
void vcrtc_pen_store(struct vcrtc_pen *pen, u64 address, const u8 *bytes, u32 count);

/* Write one column of bytes of a glyph, which starts at @rows. Only its first @dots count. */
void vcrtc_pen_glyph(struct vcrtc_pen *pen, s64 x, s64 y, const u8 *rows, u32 dots);

/* Return the highest read address of @count write addresses from @address on. @count is not 0. */
u64 vcrtc_store_last_byte(u32 pitch, u64 address, u32 count);

#endif
