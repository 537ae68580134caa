/* SPDX-License-Identifier: GPL-2.0-only */
/* Inside the drawing processor: the source being drawn on, and the state of a batch. */
#ifndef VCRTC_CHIP_DRAW_PEN_H
#define VCRTC_CHIP_DRAW_PEN_H

#include "chip/draw/draw.h"

/* The most pixels that are drawn in one go, so that a long row still pauses. */
#define VCRTC_PEN_CHUNK		8192

/* Work between pauses, in pixels. Paced drawing pauses more often, to appear at an even rate. */
#define VCRTC_PAUSE_WORK	131072
#define VCRTC_PACED_PAUSE_WORK	8192

/* What it costs to get at a row, as so many pixels. */
#define VCRTC_ACCESS_WORK	32

/* Eight pixels of the widest format. */
#define VCRTC_TILE_BYTES	64

#define VCRTC_SOLID		(~0ULL)

/* A source as rows of pixels, or of cells. The memory's end may cut the last row short. */
struct vcrtc_surface {
	const struct vcrtc_format *format;
	u8 *pixels;
	u32 pitch;
	s32 width, rows, last_width;
};

/* Ends are exclusive. */
struct vcrtc_box {
	s32 x0, y0, x1, y1;
};

/* A run of pixels in one colour: each byte b becomes (b & keep) ^ flip, period after period. */
struct vcrtc_tile {
	bool valid;
	u8 stipple;			/* the row of the pattern that it was made for */
	u32 period;			/* bytes: a multiple of 8 pixels, and of 8 bytes */
	u8 keep[VCRTC_TILE_BYTES], flip[VCRTC_TILE_BYTES];
};

struct vcrtc_pen {
	struct vcrtc_draw_host *host;
	const struct vcrtc_regs *regs;
	const struct vcrtc_source *source;
	struct vcrtc_font font;
	struct vcrtc_surface surface;

	struct vcrtc_box clip;		/* inside the surface */
	enum vcrtc_op op;
	u64 pattern;			/* row 0 in the high byte */
	u64 value;			/* the command's colour, as a pixel */
	struct vcrtc_tile tile;

	u32 work;			/* since the last pause, in pixels or the like */
	int error;			/* once set, nothing more is drawn */
};

/* With @memory NULL, @surface is only measured. It has no rows if no pixel fits. */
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

/* Where drawing ends on row @y. */
static inline s32 vcrtc_pen_right(const struct vcrtc_pen *pen, s32 y)
{
	return min(pen->clip.x1, vcrtc_surface_width(&pen->surface, y));
}

/* The bits of @mask take the result of @op; the others stay @old. */
static inline u8 vcrtc_combine(enum vcrtc_op op, u8 old, u8 new, u8 mask)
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

/* One pixel of @bits bits. Neither cuts. */
u64 vcrtc_pixel_get(const u8 *row, u32 bits, u32 x);
void vcrtc_pixel_put(u8 *row, u32 bits, u32 x, enum vcrtc_op op, u64 value);

/* Of the palette's first @count entries, the nearest to @rgb. */
u32 vcrtc_nearest_index(const s32 *palette, u32 count, u32 rgb);

/* A command's colour as a pixel of the surface. */
u64 vcrtc_pen_value(const struct vcrtc_pen *pen, u32 colour);

void vcrtc_pen_pause(struct vcrtc_pen *pen);

/* The next four run for every row. They are inline because an emulated call is dear. */
static inline void vcrtc_pen_work(struct vcrtc_pen *pen, u32 work)
{
	pen->work += work;
	if (pen->work >= (pen->host->arbiter ? VCRTC_PACED_PAUSE_WORK : VCRTC_PAUSE_WORK))
		vcrtc_pen_pause(pen);
}

/* A slot for each word that pixels @x0 to @x1 of a row touch. A word is dots / fetches pixels. */
static __always_inline void vcrtc_pen_access(struct vcrtc_pen *pen, s32 x0, s32 x1, u64 *counter)
{
	const struct vcrtc_bus *bus = &pen->regs->bus;
	struct vcrtc_draw_host *host = pen->host;
	u64 across = pen->surface.format->kind == VCRTC_KIND_TEXT ? VCRTC_GLYPH_WIDTH : 1;
	u32 first = div_u64(x0 * across * bus->fetches, bus->dots);
	u32 count = div_u64((x1 * across - 1) * bus->fetches, bus->dots) - first + 1;

	*counter += count;
	if (host->arbiter)
		host->counters.stretches += vcrtc_arbiter_draw(host->arbiter, first, count);
	vcrtc_pen_work(pen, min(x1 - x0, VCRTC_PAUSE_WORK) + VCRTC_ACCESS_WORK);
}

static __always_inline void vcrtc_pen_read(struct vcrtc_pen *pen, s32 x0, s32 x1)
{
	vcrtc_pen_access(pen, x0, x1, &pen->host->counters.reads);
}

static __always_inline void vcrtc_pen_write(struct vcrtc_pen *pen, s32 x0, s32 x1)
{
	if (pen->op != VCRTC_OP_REPLACE)
		vcrtc_pen_read(pen, x0, x1);
	vcrtc_pen_access(pen, x0, x1, &pen->host->counters.writes);
}

/* These two cut to the clip, and draw the pixels that @pattern has. Ends are exclusive. */
void vcrtc_pen_span(struct vcrtc_pen *pen, s64 y, s64 x0, s64 x1, u64 pattern);
void vcrtc_pen_box(struct vcrtc_pen *pen, s64 x0, s64 y0, s64 x1, s64 y1, u64 pattern);

/* The first n from @from on for which @test holds, or @to. Once it holds, it holds on. */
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

/* The shapes. Documentation/drawing.rst gives the pixels of each. */
void vcrtc_pen_polyline(struct vcrtc_pen *pen, const struct vcrtc_point *points, u32 count);
void vcrtc_pen_line(struct vcrtc_pen *pen, struct vcrtc_point from, struct vcrtc_point to);
void vcrtc_pen_polygon(struct vcrtc_pen *pen, const struct vcrtc_point *points, u32 count);
void vcrtc_pen_ellipse(struct vcrtc_pen *pen, struct vcrtc_point centre, s32 rx, s32 ry);
void vcrtc_pen_arc(struct vcrtc_pen *pen, struct vcrtc_point centre, s32 r, s32 from, s32 to);
void vcrtc_pen_paint(struct vcrtc_pen *pen, struct vcrtc_point seed);
void vcrtc_pen_copy(struct vcrtc_pen *pen, const struct vcrtc_rect *from, struct vcrtc_point to);
void vcrtc_pen_text(struct vcrtc_pen *pen, struct vcrtc_point at, const u8 *text, u32 length);

/* The glyph writer, for one glyph on a one-bit surface. */
void vcrtc_pen_glyph(struct vcrtc_pen *pen, s64 x, s64 y, const u8 *glyph);

#endif
