// SPDX-License-Identifier: GPL-2.0-only
/*
 * Filled polygons, by the even-odd rule. Each edge knows where it crosses the
 * present row, held inside the clip, and the row on which that next changes. The
 * rows between changes are alike, and those that are empty cost nothing.
 */
#include "chip/draw/pen.h"

#define NO_CROSSING	(-1)

struct edge {
	struct vcrtc_point top, bottom;	/* it crosses the top's row, and not the bottom's */
	s32 x;				/* the first pixel on it or right of it, or NO_CROSSING */
	s32 until;
};

struct search {
	const struct edge *edge;
	const struct vcrtc_box *clip;
};

static s32 crossing(const struct edge *edge, const struct vcrtc_box *clip, s64 y)
{
	s64 dx = (s64)edge->bottom.x - edge->top.x;
	u32 dy = (s64)edge->bottom.y - edge->top.y;
	u32 rest;
	s64 whole = div_u64_rem((u64)(y - edge->top.y) * (dx < 0 ? -dx : dx), dy, &rest);
	s64 x = edge->top.x + (dx < 0 ? -whole : whole + !!rest);

	return clamp_t(s64, x, clip->x0, clip->x1);
}

static bool has_moved(const void *context, s64 y)
{
	const struct search *search = context;

	return crossing(search->edge, search->clip, y) != search->edge->x;
}

static void follow_edge(struct edge *edge, const struct vcrtc_box *clip, s32 y)
{
	struct search search = { edge, clip };
	s32 end = min(edge->bottom.y, clip->y1);
	s64 reach = 1;

	if (y < edge->top.y || y >= end) {
		edge->x = NO_CROSSING;
		edge->until = y < edge->top.y ? edge->top.y : clip->y1;
		return;
	}

	/* Most edges move within a row or two, so look near before looking far. */
	edge->x = crossing(edge, clip, y);
	while (y + reach < end && !has_moved(&search, y + reach))
		reach *= 2;
	edge->until = vcrtc_bisect(y + reach / 2 + 1, min_t(s64, y + reach, end), has_moved,
				   &search);
}

static int compare_crossings(const void *a, const void *b)
{
	return *(const s32 *)a - *(const s32 *)b;
}

/* Leaves the ends of row @y's spans in @ends, and lowers *@until to where they change. */
static u32 find_spans(struct vcrtc_pen *pen, struct edge *edges, u32 count, s32 y, s32 *ends,
		      s32 *until)
{
	u32 n, found = 0, kept = 0;

	for (n = 0; n < count; n++) {
		if (edges[n].until <= y)
			follow_edge(&edges[n], &pen->clip, y);
		*until = min(*until, edges[n].until);
		if (edges[n].x != NO_CROSSING)
			ends[found++] = edges[n].x;
	}
	sort(ends, found, sizeof(*ends), compare_crossings, NULL);

	/* Two crossings in one place cancel out. */
	for (n = 0; n < found; n++) {
		if (kept && ends[kept - 1] == ends[n])
			kept--;
		else
			ends[kept++] = ends[n];
	}
	vcrtc_pen_work(pen, count + 32 * found);
	return kept;
}

void vcrtc_pen_polygon(struct vcrtc_pen *pen, const struct vcrtc_point *points, u32 count)
{
	struct edge *edges = kvmalloc_array(count, sizeof(*edges) + sizeof(s32), GFP_KERNEL_ACCOUNT);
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
	vcrtc_pen_work(pen, count);

	for (y = pen->clip.y0; y < pen->clip.y1 && !pen->error; y = until) {
		u32 found;

		until = pen->clip.y1;
		found = find_spans(pen, edges, count, y, ends, &until);
		for (n = 0; n + 1 < found; n += 2)
			vcrtc_pen_box(pen, ends[n], y, ends[n + 1], until, pen->pattern);
	}
	kvfree(edges);
}
