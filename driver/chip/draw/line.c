// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lines and polylines. A line has one pixel for each step along its major axis, which is the
 * longer one. Its position on the minor axis can be computed directly for any step. A binary
 * search can therefore find the steps that are inside the clip, and only those are visited.
 */
#include "chip/draw/pen.h"

/* A line's extent on one axis. The clip is measured in the direction in which the line runs. */
struct axis {
	s64 start;
	s32 sign;
	u32 length;
	s64 enter, leave;	/* distances from @start to the clip; @leave is exclusive */
};

struct line {
	struct axis major, minor;
	bool steep;		/* the major axis is y */
};

static struct axis make_axis(s64 from, s64 to, s32 clip0, s32 clip1)
{
	if (to >= from)
		return (struct axis){ from, 1, to - from, clip0 - from, clip1 - from };
	return (struct axis){ from, -1, from - to, from - clip1 + 1, from - clip0 + 1 };
}

/*
 * Return the distance along the minor axis at @step, rounded to the nearest pixel. A tie goes
 * to the higher coordinate.
 */
static s64 minor_at(const struct line *line, s64 step)
{
	u32 remainder;
	u64 quotient;

	if (!line->minor.length)
		return 0;
	quotient = div_u64_rem((u64)step * line->minor.length, line->major.length, &remainder);
	return quotient + (2ULL * remainder + (line->minor.sign > 0) > line->major.length);
}

static bool has_entered(const void *context, s64 step)
{
	const struct line *line = context;

	return minor_at(line, step) >= line->minor.enter;
}

static bool has_left(const void *context, s64 step)
{
	const struct line *line = context;

	return minor_at(line, step) >= line->minor.leave;
}

/* Draw steps @first to @last, inclusive, which are all at distance @minor on the minor axis. */
static void draw_steps(struct vcrtc_pen *pen, const struct line *line, s64 first, s64 last,
		       s64 minor)
{
	s64 low = line->major.start + (line->major.sign > 0 ? first : -last);
	s64 high = low + last - first + 1;
	s64 minor_pos = line->minor.start + line->minor.sign * minor;

	if (line->steep)
		vcrtc_pen_box(pen, minor_pos, low, minor_pos + 1, high, VCRTC_SOLID);
	else
		vcrtc_pen_span(pen, minor_pos, low, high, VCRTC_SOLID);
}

static void draw_line(struct vcrtc_pen *pen, struct vcrtc_point from, struct vcrtc_point to,
		      s64 first_step)
{
	struct axis x = make_axis(from.x, to.x, pen->clip.x0, pen->clip.x1);
	struct axis y = make_axis(from.y, to.y, pen->clip.y0, pen->clip.y1);
	bool steep = y.length > x.length;
	struct line line = { steep ? y : x, steep ? x : y, steep };
	s64 step = max(first_step, line.major.enter);
	s64 end = min(line.major.length + 1LL, line.major.leave);

	step = vcrtc_bisect(step, end, has_entered, &line);
	end = vcrtc_bisect(step, end, has_left, &line);

	while (step < end && !pen->error) {
		s64 limit = min(end, step + VCRTC_PEN_CHUNK);
		s64 minor = minor_at(&line, step);
		s64 next = step + 1;

		while (next < limit && minor_at(&line, next) == minor)
			next++;
		draw_steps(pen, &line, step, next - 1, minor);
		/* Steps beyond the end of a short last row draw nothing, but still take time. */
		if (next - step == VCRTC_PEN_CHUNK)
			vcrtc_pen_add_work(pen, VCRTC_PEN_CHUNK);
		step = next;
	}
	/* Account for the binary searches, so that an invisible polyline pauses too. */
	vcrtc_pen_add_work(pen, 64);
}

void vcrtc_pen_line(struct vcrtc_pen *pen, struct vcrtc_point from, struct vcrtc_point to)
{
	draw_line(pen, from, to, 0);
}

static bool same_point(struct vcrtc_point a, struct vcrtc_point b)
{
	return a.x == b.x && a.y == b.y;
}

/*
 * Each line skips its first pixel, which the previous line drew: a corner that was drawn twice
 * would cancel out under xor. The first point is drawn last, unless the polyline ends on it.
 */
void vcrtc_pen_polyline(struct vcrtc_pen *pen, const struct vcrtc_point *points, u32 count)
{
	bool moved = false;
	u32 n;

	for (n = 1; n < count && !pen->error; n++) {
		draw_line(pen, points[n - 1], points[n], 1);
		moved |= !same_point(points[n - 1], points[n]);
	}
	if (!moved || !same_point(points[0], points[count - 1]))
		draw_line(pen, points[0], points[0], 0);
}
