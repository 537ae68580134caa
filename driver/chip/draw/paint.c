// SPDX-License-Identifier: GPL-2.0-only
/*
 * The paint command, a flood fill.
 *
 * It first marks the whole region, one horizontal run at a time, and only then draws. The op
 * and the pattern therefore cannot affect the search, the search ends whatever else is written
 * to the memory meanwhile, and running out of memory leaves the picture unchanged.
 *
 * Runs whose neighbours have not been searched yet wait in a ring of fixed size. When the ring
 * is full, only the rows of further runs are recorded, and all marked runs on those rows are
 * searched again afterwards.
 */
#include "chip/draw/marks.h"
#include "chip/draw/pen.h"

#define RING_RUNS	4096

struct run {
	s32 y, x0, x1;
};

/* A range of rows. @first and @last are inclusive. */
struct rows {
	s32 first, last;
};

#define NO_ROWS	((struct rows){ S32_MAX, -1 })

struct flood {
	struct vcrtc_pen *pen;
	u32 bits;
	u64 colour, mask;		/* the seed's colour, and the bits that are compared */
	u32 word_pixels;		/* pixels in a u64, or 0 if they do not fit evenly */
	u64 word_colour, word_mask;	/* @colour and @mask, repeated to fill a u64 */

	struct vcrtc_marks marks;	/* a bit for each pixel of the clip, row by row */
	struct rows marked;		/* the rows that have marks */
	struct rows overflowed;		/* the rows of runs that did not fit in the ring */
	u32 head, tail;
	struct run ring[RING_RUNS];
};

static void add_row(struct rows *rows, s32 y)
{
	rows->first = min(rows->first, y);
	rows->last = max(rows->last, y);
}

/* Return a mask of the bits that make up a colour, without padding such as the X of xrgb8888. */
static u64 colour_bits(const struct vcrtc_format *format)
{
	const struct vcrtc_channel channels[] = { format->r, format->g, format->b, format->a };
	u64 mask = 0;
	u32 n;

	if (format->kind == VCRTC_KIND_INDEXED)
		return BIT(format->bits) - 1;
	for (n = 0; n < ARRAY_SIZE(channels); n++)
		mask |= (BIT_ULL(channels[n].bits) - 1) << channels[n].shift;
	return mask;
}

static u64 repeat_in_word(const struct flood *flood, u64 pixel)
{
	u8 word[8] = {};
	u32 x;

	for (x = 0; x < flood->word_pixels; x++)
		vcrtc_pixel_put(word, flood->bits, x, VCRTC_OP_REPLACE, pixel);
	return vcrtc_load64(word);
}

static bool matches(const struct flood *flood, const u8 *row, s32 x)
{
	return (vcrtc_pixel_get(row, flood->bits, x) & flood->mask) == flood->colour;
}

/*
 * Test the pixels to the left or the right of the boundary before pixel @x, but no more than
 * @available. Returns a whole word's worth if they all match, else 1 if the nearest matches,
 * else 0.
 */
static s32 count_matching(const struct flood *flood, const u8 *row, s32 x, s32 available, bool left)
{
	s32 per_word = flood->word_pixels;

	if (per_word && available >= per_word && !(x & (per_word - 1))) {
		const u8 *word = row + (u64)(left ? x - per_word : x) * flood->bits / 8;

		if ((vcrtc_load64(word) & flood->word_mask) == flood->word_colour)
			return per_word;
	}
	return available && matches(flood, row, left ? x - 1 : x);
}

/* Move the boundary @x towards @limit for as long as the pixels match, and return it. */
static s32 extend(struct flood *flood, s32 y, s32 x, s32 limit)
{
	const u8 *row = vcrtc_surface_row(&flood->pen->surface, y);
	bool left = limit < x;
	s32 step;

	do {
		step = count_matching(flood, row, x, left ? x - limit : limit - x, left);
		x += left ? -step : step;
		vcrtc_pen_add_work(flood->pen, 4);
	} while (step && !flood->pen->error);
	return x;
}

static u64 mark_index(const struct flood *flood, s32 y, s32 x)
{
	const struct vcrtc_box *clip = &flood->pen->clip;

	return (u64)(y - clip->y0) * (clip->x1 - clip->x0) + (x - clip->x0);
}

/* Return the first pixel of row @y in [@x, @end) whose mark equals @set, or @end. */
static s32 find_mark(const struct flood *flood, s32 y, s32 x, s32 end, bool set)
{
	u64 from = mark_index(flood, y, x);

	return x + (vcrtc_marks_find(&flood->marks, from, from + (end - x), set) - from);
}

/* Mark and queue the run that contains the matching pixel @x. Returns the run's end. */
static s32 mark_run(struct flood *flood, s32 y, s32 x)
{
	struct vcrtc_pen *pen = flood->pen;
	struct run run = {
		.y = y,
		.x0 = extend(flood, y, x, pen->clip.x0),
		.x1 = extend(flood, y, x + 1, vcrtc_pen_right(pen, y)),
	};

	vcrtc_pen_access(pen, VCRTC_BUS_READ, y, run.x0, run.x1);
	if (!pen->error)
		pen->error = vcrtc_marks_set(&flood->marks, mark_index(flood, y, run.x0),
					     mark_index(flood, y, run.x1));
	add_row(&flood->marked, y);
	if (flood->tail - flood->head < RING_RUNS)
		flood->ring[flood->tail++ % RING_RUNS] = run;
	else
		add_row(&flood->overflowed, y);
	return run.x1;
}

/* Mark each new run of row @y that has a pixel in [@x, @end). */
static void search_row(struct flood *flood, s32 y, s32 x, s32 end)
{
	struct vcrtc_pen *pen = flood->pen;
	const u8 *row;

	if (y < pen->clip.y0 || y >= pen->clip.y1)
		return;
	row = vcrtc_surface_row(&pen->surface, y);
	end = min(end, vcrtc_pen_right(pen, y));

	while (x < end && !pen->error) {
		s32 start, limit;

		start = find_mark(flood, y, x, end, false);
		limit = start + min(end - start, VCRTC_PEN_CHUNK);
		x = start;
		while (x < limit && !matches(flood, row, x))
			x++;
		if (x > start)
			vcrtc_pen_access(pen, VCRTC_BUS_READ, y, start, x);
		if (x < limit && find_mark(flood, y, x, x + 1, false) == x)
			x = mark_run(flood, y, x);
	}
}

static void search_neighbours(struct flood *flood, struct run run)
{
	search_row(flood, run.y - 1, run.x0, run.x1);
	search_row(flood, run.y + 1, run.x0, run.x1);
	vcrtc_pen_add_work(flood->pen, (run.x1 - run.x0) / 32 + 32);
}

/* Search above and below @run, and then around every queued run until the ring is empty. */
static void search_from(struct flood *flood, struct run run)
{
	search_neighbours(flood, run);
	while (flood->head != flood->tail && !flood->pen->error)
		search_neighbours(flood, flood->ring[flood->head++ % RING_RUNS]);
}

static void draw_run(struct flood *flood, struct run run)
{
	vcrtc_pen_span(flood->pen, run.y, run.x0, run.x1, flood->pen->pattern);
}

/* Call @visit for each marked run in @rows. */
static void visit_runs(struct flood *flood, struct rows rows,
		       void (*visit)(struct flood *flood, struct run run))
{
	struct vcrtc_pen *pen = flood->pen;
	s32 x0, x1, y;

	for (y = rows.first; y <= rows.last && !pen->error; y++) {
		x0 = find_mark(flood, y, pen->clip.x0, pen->clip.x1, true);
		while (x0 < pen->clip.x1 && !pen->error) {
			x1 = find_mark(flood, y, x0, pen->clip.x1, false);
			visit(flood, (struct run){ y, x0, x1 });
			x0 = find_mark(flood, y, x1, pen->clip.x1, true);
		}
	}
}

static void flood_from(struct flood *flood, struct vcrtc_point seed)
{
	mark_run(flood, seed.y, seed.x);
	search_from(flood, flood->ring[flood->head++]);

	while (flood->overflowed.last >= 0 && !flood->pen->error) {
		struct rows again = flood->overflowed;

		flood->overflowed = NO_ROWS;
		visit_runs(flood, again, search_from);
	}
	visit_runs(flood, flood->marked, draw_run);
}

void vcrtc_pen_paint(struct vcrtc_pen *pen, struct vcrtc_point seed)
{
	const struct vcrtc_surface *surface = &pen->surface;
	const struct vcrtc_box *clip = &pen->clip;
	struct flood *flood;

	if (seed.y < clip->y0 || seed.y >= clip->y1 || seed.x < clip->x0 ||
	    seed.x >= vcrtc_pen_right(pen, seed.y))
		return;

	flood = kvmalloc(sizeof(*flood), GFP_KERNEL_ACCOUNT);
	if (!flood) {
		pen->error = -ENOMEM;
		return;
	}
	flood->pen = pen;
	flood->bits = surface->format->bits;
	flood->mask = colour_bits(surface->format);
	flood->colour = vcrtc_pixel_get(vcrtc_surface_row(surface, seed.y), flood->bits, seed.x) &
			flood->mask;
	flood->word_pixels = 64 % flood->bits ? 0 : 64 / flood->bits;
	flood->word_colour = repeat_in_word(flood, flood->colour);
	flood->word_mask = repeat_in_word(flood, flood->mask);
	flood->marked = NO_ROWS;
	flood->overflowed = NO_ROWS;
	flood->head = 0;
	flood->tail = 0;

	pen->error = vcrtc_marks_init(&flood->marks, mark_index(flood, clip->y1, clip->x0));
	if (!pen->error)
		flood_from(flood, seed);
	vcrtc_pen_add_work(pen, flood->marks.pages + RING_RUNS);
	vcrtc_marks_free(&flood->marks);
	kvfree(flood);
}
