// SPDX-License-Identifier: GPL-2.0-only
/*
 * Filled polygons, by the even-odd rule.
 *
 * Each edge records where it crosses the current row, clamped to the clip, and the row on
 * which that next changes. All rows between two changes have the same spans, so they are
 * filled as rectangles, and empty rows cost nothing.
 */
#include "chip/draw/pen.h"

#define NO_CROSSING	(-1)

struct edge {
	struct vcrtc_point top, bottom;	/* the top row is crossed, the bottom row is not */
	s32 x;				/* first pixel on or right of it, or NO_CROSSING */
	s32 until;			/* the first row for which @x is out of date */
};

struct search {
	const struct edge *edge;
	const struct vcrtc_box *clip;
};

static s32 crossing(const struct edge *edge, const struct vcrtc_box *clip, s64 y)
{
	s64 dx = (s64)edge->bottom.x - edge->top.x;
	u32 dy = (s64)edge->bottom.y - edge->top.y;
	u32 remainder;
	s64 quotient = div_u64_rem((u64)(y - edge->top.y) * (dx < 0 ? -dx : dx), dy, &remainder);
	s64 x = edge->top.x + (dx < 0 ? -quotient : quotient + !!remainder);

	return clamp_t(s64, x, clip->x0, clip->x1);
}

static bool has_moved(const void *context, s64 y)
{
	const struct search *search = context;

	return crossing(search->edge, search->clip, y) != search->edge->x;
}

/* Compute where @edge crosses row @y, and the row on which that changes. */
static void update_edge(struct edge *edge, const struct vcrtc_box *clip, s32 y)
{
	struct search search = { edge, clip };
	s32 end = min(edge->bottom.y, clip->y1);
	s64 ahead = 1;

	if (y < edge->top.y || y >= end) {
		edge->x = NO_CROSSING;
		edge->until = y < edge->top.y ? edge->top.y : clip->y1;
		return;
	}

	/* Most edges move within a row or two, so double the distance before the binary search. */
	edge->x = crossing(edge, clip, y);
	while (y + ahead < end && !has_moved(&search, y + ahead))
		ahead *= 2;
	edge->until = vcrtc_bisect(y + ahead / 2 + 1, min_t(s64, y + ahead, end), has_moved,
				   &search);
}

static int compare_crossings(const void *a, const void *b)
{
	return *(const s32 *)a - *(const s32 *)b;
}

/*
 * Store the ends of row @y's spans in @ends, in order, and return how many ends there are.
 * Lower *@until to the first row on which they may change.
 */
static u32 find_spans(struct vcrtc_pen *pen, struct edge *edges, u32 count, s32 y, s32 *ends,
		      s32 *until)
{
	u32 n, found = 0, kept = 0;

	for (n = 0; n < count; n++) {
		if (edges[n].until <= y)
			update_edge(&edges[n], &pen->clip, y);
		*until = min(*until, edges[n].until);
		if (edges[n].x != NO_CROSSING)
			ends[found++] = edges[n].x;
	}
	sort(ends, found, sizeof(*ends), compare_crossings, NULL);

	/* Two crossings at the same x cancel out. */
	for (n = 0; n < found; n++) {
		if (kept && ends[kept - 1] == ends[n])
			kept--;
		else
			ends[kept++] = ends[n];
	}
	vcrtc_pen_add_work(pen, count + 32 * found);
	return kept;
}

void vcrtc_pen_polygon(struct vcrtc_pen *pen, const struct vcrtc_point *points, u32 count)
{
	struct edge *edges = kvmalloc_array(count, sizeof(*edges) + sizeof(s32),
					    GFP_KERNEL_ACCOUNT);
	s32 y, until;
	s32 *ends;
	u32 n;

	if (!edges) {
		pen->error = -ENOMEM;
		return;
	}
	ends = (s32 *)(edges + count);
	for (n = 0; n < count; n++) {
		edges[n] = (struct edge){ .top = points[n], .bottom = points[(n + 1) % count] };
		if (edges[n].top.y > edges[n].bottom.y)
			swap(edges[n].top, edges[n].bottom);
	}
	vcrtc_pen_add_work(pen, count);

	for (y = pen->clip.y0; y < pen->clip.y1 && !pen->error; y = until) {
		u32 found;

		until = pen->clip.y1;
		found = find_spans(pen, edges, count, y, ends, &until);
		for (n = 0; n + 1 < found; n += 2)
			vcrtc_pen_box(pen, ends[n], y, ends[n + 1], until, pen->pattern);
	}
	kvfree(edges);
}
