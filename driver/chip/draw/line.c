// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lines. A line takes one step along its longer, major, axis for each pixel. Where it
 * is on the minor axis can be worked out for any step, so the steps that lie inside
 * the clip are found by bisection, and only those are walked.
 */
#include "chip/draw/pen.h"

/* A line along one axis, and the clip in the line's own direction. */
struct axis {
	s64 start;
	s32 sign;
	u32 length;
	s64 enter, leave;	/* how far from the start the clip begins, and is over */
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

/* The distance on the minor axis, to the nearest pixel. A half goes to the higher coordinate. */
static s64 minor_at(const struct line *line, s64 step)
{
	u32 rest;
	u64 whole;

	if (!line->minor.length)
		return 0;
	whole = div_u64_rem((u64)step * line->minor.length, line->major.length, &rest);
	return whole + (2ULL * rest + (line->minor.sign > 0) > line->major.length);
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

/* Steps @first to @last, both included, which share their place on the minor axis. */
static void draw_steps(struct vcrtc_pen *pen, const struct line *line, s64 first, s64 last,
		       s64 minor)
{
	s64 low = line->major.start + (line->major.sign > 0 ? first : -last);
	s64 high = low + last - first + 1;
	s64 across = line->minor.start + line->minor.sign * minor;

	if (line->steep)
		vcrtc_pen_box(pen, across, low, across + 1, high, VCRTC_SOLID);
	else
		vcrtc_pen_span(pen, across, low, high, VCRTC_SOLID);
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
		/* Beyond the end of a short last row, steps take time and draw nothing. */
		if (next - step == VCRTC_PEN_CHUNK)
			vcrtc_pen_work(pen, VCRTC_PEN_CHUNK);
		step = next;
	}
	/* The bisections, for a polyline that stays out of sight. */
	vcrtc_pen_work(pen, 64);
}

void vcrtc_pen_line(struct vcrtc_pen *pen, struct vcrtc_point from, struct vcrtc_point to)
{
	draw_line(pen, from, to, 0);
}

static bool same_point(struct vcrtc_point a, struct vcrtc_point b)
{
	return a.x == b.x && a.y == b.y;
}

/* Each line leaves its first pixel to the one before, so that xor meets a corner once. */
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
