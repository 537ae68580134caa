// SPDX-License-Identifier: GPL-2.0-only
/* The manual's rule for each shape, word for word, in numbers too wide to overflow. */
#include <math.h>
#include <stdlib.h>

#include "draw_oracle.h"

static bool between(int64_t n, int64_t a, int64_t b)
{
	return (a <= n && n <= b) || (b <= n && n <= a);
}

static bool on_line(int64_t x0, int64_t y0, int64_t x1, int64_t y1, int64_t x, int64_t y)
{
	__int128 run = x1 - x0, twice_off;

	if (llabs(y1 - y0) > llabs(x1 - x0))
		return on_line(y0, x0, y1, x1, y, x);
	if (x1 < x0)
		return on_line(x1, y1, x0, y0, x, y);
	if (!between(x, x0, x1))
		return false;
	if (!run)
		return y == y0;

	/* The true line's y, less the pixel's, is from -1/2 up to but not 1/2. */
	twice_off = 2 * ((__int128)(x - x0) * (y1 - y0) - (y - y0) * run);
	return -run <= twice_off && twice_off < run;
}

static int on_polyline(const int32_t *p, int count, int64_t x, int64_t y)
{
	bool closed = p[0] == p[2 * count - 2] && p[1] == p[2 * count - 1], moved = false;
	bool at_start = x == p[0] && y == p[1];
	int hits = 0;

	for (; --count; p += 2) {
		hits += on_line(p[0], p[1], p[2], p[3], x, y) && (x != p[0] || y != p[1]);
		moved |= p[0] != p[2] || p[1] != p[3];
	}
	return hits + (at_start && !(closed && moved));
}

static bool in_polygon(const int32_t *p, int count, int64_t x, int64_t y)
{
	bool inside = false;

	for (int i = 0; i < count; i++) {
		const int32_t *a = p + 2 * i, *b = p + 2 * ((i + 1) % count);
		const int32_t *top = a[1] < b[1] ? a : b, *bottom = a[1] < b[1] ? b : a;

		if (top[1] <= y && y < bottom[1] &&
		    (__int128)(y - top[1]) * ((int64_t)bottom[0] - top[0]) <=
		    (__int128)(x - top[0]) * ((int64_t)bottom[1] - top[1]))
			inside = !inside;
	}
	return inside;
}

static bool in_ellipse(int64_t rx, int64_t ry, int64_t x, int64_t y)
{
	unsigned __int128 a = 2 * rx + 1, b = 2 * ry + 1;
	unsigned __int128 across = 2 * llabs(x) * b, down = 2 * llabs(y) * a;

	return llabs(x) <= rx && llabs(y) <= ry && across * across <= a * b * a * b - down * down;
}

static bool on_ellipse(int64_t rx, int64_t ry, int64_t x, int64_t y)
{
	return in_ellipse(rx, ry, x, y) &&
	       !(in_ellipse(rx, ry, x - 1, y) && in_ellipse(rx, ry, x + 1, y) &&
		 in_ellipse(rx, ry, x, y - 1) && in_ellipse(rx, ry, x, y + 1));
}

/* Above 0 if (x, y), with y up, lies less than half a turn counter-clockwise of the ray. */
static int64_t side_of(int64_t degrees, int64_t x, int64_t y)
{
	double angle = degrees * M_PI / 180;

	return llround(ldexp(cos(angle), 30)) * y - llround(ldexp(sin(angle), 30)) * x;
}

/* Degree by degree: on its ray, or between that and the next. */
static bool in_sector(int64_t from, int64_t to, int64_t x, int64_t y)
{
	int64_t sweep = ((to - from) % 360 + 360) % 360;

	if (llabs(to - from) >= 360 || (!x && !y))
		return true;
	for (int64_t step = 0, degree = from % 360; step <= sweep; step++, degree++)
		if (side_of(degree + 1, x, y) < 0 &&
		    (step < sweep ? side_of(degree, x, y) >= 0 : !side_of(degree, x, y)))
			return true;
	return false;
}

int draw_oracle_hits(const struct vcrtc_command *command, const int32_t *data, int64_t x,
		     int64_t y)
{
	const int32_t *a = command->arg;
	int64_t dx = x - a[0], dy = y - a[1];
	bool in_box = dx >= 0 && dx < a[2] && dy >= 0 && dy < a[3];

	switch (command->type) {
	case VCRTC_DRAW_DOT:
		return !dx && !dy;
	case VCRTC_DRAW_LINE:
		return on_line(a[0], a[1], a[2], a[3], x, y);
	case VCRTC_DRAW_POLYLINE:
		return on_polyline(data + a[0] / 4, a[1], x, y);
	case VCRTC_DRAW_POLYGON:
		return in_polygon(data + a[0] / 4, a[1], x, y);
	case VCRTC_DRAW_RECT:
		return in_box && (!dx || !dy || dx == a[2] - 1 || dy == a[3] - 1);
	case VCRTC_DRAW_FILL:
	case VCRTC_DRAW_CLIP:
		return in_box;
	case VCRTC_DRAW_CIRCLE:
		return on_ellipse(a[2], a[2], dx, dy);
	case VCRTC_DRAW_ELLIPSE:
		return on_ellipse(a[2], a[3], dx, dy);
	case VCRTC_DRAW_ARC:
		return on_ellipse(a[2], a[2], dx, dy) && in_sector(a[3], a[4], dx, -dy);
	default:
		abort();
	}
}
