// SPDX-License-Identifier: GPL-2.0-only
/*
 * Ellipses, circles and arcs, drawn one quadrant at a time.
 *
 * Within a quadrant, u is the horizontal distance from the centre and v is the vertical one.
 * As v grows, the outline only moves inwards and its angle only increases. A binary search can
 * therefore find the rows in which the outline is inside both the clip and the arc, and only
 * those rows are visited.
 */
#include "chip/draw/pen.h"

/* round(sin(degrees) * 2^30) */
static const u32 sine[91] = {
	0x00000000, 0x011df0b3, 0x023bcb19, 0x035978e9, 0x0476e3db, 0x0593f5ae, 0x06b09827,
	0x07ccb513, 0x08e8364b, 0x0a0305b4, 0x0b1d0d3f, 0x0c3636ef, 0x0d4e6cd6, 0x0e65991b,
	0x0f7ba5f9, 0x10907dc2, 0x11a40add, 0x12b637d0, 0x13c6ef37, 0x14d61bd0, 0x15e3a875,
	0x16ef8020, 0x17f98def, 0x1901bd23, 0x1a07f921, 0x1b0c2d77, 0x1c0e45db, 0x1d0e2e2b,
	0x1e0bd274, 0x1f071eee, 0x20000000, 0x20f66242, 0x21ea327d, 0x22db5daf, 0x23c9d108,
	0x24b579f1, 0x259e4609, 0x26842329, 0x2766ff63, 0x2846c909, 0x29236ea4, 0x29fcdf02,
	0x2ad3092e, 0x2ba5dc73, 0x2c754862, 0x2d413ccd, 0x2e09a9cd, 0x2ece7fc2, 0x2f8faf50,
	0x304d2969, 0x3106df46, 0x31bcc26a, 0x326ec4a8, 0x331cd81d, 0x33c6ef37, 0x346cfcb2,
	0x350ef39b, 0x35acc751, 0x36466b86, 0x36dbd43d, 0x376cf5d1, 0x37f9c4f0, 0x3882369f,
	0x3906403a, 0x3985d777, 0x3a00f260, 0x3a77875e, 0x3ae98d30, 0x3b56faf3, 0x3bbfc81e,
	0x3c23ec85, 0x3c836058, 0x3cde1c27, 0x3d3418dd, 0x3d854fc7, 0x3dd1ba8f, 0x3e19533f,
	0x3e5c1443, 0x3e99f865, 0x3ed2fad2, 0x3f071719, 0x3f364928, 0x3f608d52, 0x3f85e04b,
	0x3fa63f2a, 0x3fc1a768, 0x3fd816e3, 0x3fe98bda, 0x3ff604f1, 0x3ffd8130, 0x40000000,
};

struct quadrant {
	s64 rx, ry;
	s64 u0, u1;		/* the clip's range of u; u1 is exclusive */
	s32 from, to;		/* the arc, in degrees from the horizontal, both included */
};

struct row {
	const struct quadrant *quadrant;
	s64 v;
};

/* A 128-bit product. Not every architecture has a type for it. */
struct product {
	u64 high, low;
};

static struct product multiply(u64 a, u64 b)
{
	u64 low = (u64)(u32)a * (u32)b;
	u64 cross = (a >> 32) * (u32)b + (low >> 32);
	u64 other = (b >> 32) * (u32)a + (u32)cross;

	return (struct product){ (a >> 32) * (b >> 32) + (cross >> 32) + (other >> 32), a * b };
}

/*
 * Is (@u, v) outside the ellipse? With the diameters A = 2 * rx + 1 and B = 2 * ry + 1, it is
 * if (2u / A)^2 + (2v / B)^2 > 1.
 */
static bool is_outside(const void *context, s64 u)
{
	const struct row *row = context;
	u64 a = 2 * row->quadrant->rx + 1, b = 2 * row->quadrant->ry + 1;
	u64 x = 2 * u, y = 2 * row->v;
	struct product left = multiply(x * x, b * b), right = multiply(a * a, b * b - y * y);

	return left.high != right.high ? left.high > right.high : left.low > right.low;
}

/* Return the last u of row @v that is inside the ellipse, or -1 if there is none. */
static s64 outer_edge(const struct quadrant *quadrant, s64 v)
{
	struct row row = { quadrant, v };

	if (v > quadrant->ry)
		return -1;
	return vcrtc_bisect(0, quadrant->rx + 1, is_outside, &row) - 1;
}

/*
 * Return the first u of a row's outline. The outline is the row's last pixel, and every pixel
 * that extends beyond the next row.
 */
static s64 inner_edge_from(s64 this_outer, s64 next_outer)
{
	return min(this_outer, next_outer + 1);
}

static s64 inner_edge(const struct quadrant *quadrant, s64 v)
{
	return inner_edge_from(outer_edge(quadrant, v), outer_edge(quadrant, v + 1));
}

/* Return the last u of row @v that is inside the clip and not before the arc's start angle. */
static s64 last_allowed(const struct quadrant *quadrant, s64 v)
{
	if (!quadrant->from)
		return quadrant->u1 - 1;
	return min_t(s64, quadrant->u1 - 1,
		     div_u64(v * sine[90 - quadrant->from], sine[quadrant->from]));
}

/* Return the first u of row @v that is inside the clip and not past the arc's end angle. */
static s64 first_allowed(const struct quadrant *quadrant, s64 v)
{
	u32 rise = sine[quadrant->to];

	if (!rise)
		return v ? S32_MAX + 1LL : quadrant->u0;
	return max_t(s64, quadrant->u0, div_u64(v * sine[90 - quadrant->to] + rise - 1, rise));
}

/* The outline is visible from the first row where has_entered() to the first where has_left(). */
static bool has_entered(const void *context, s64 v)
{
	return inner_edge(context, v) <= last_allowed(context, v);
}

static bool has_left(const void *context, s64 v)
{
	return outer_edge(context, v) < first_allowed(context, v);
}

/*
 * Pixels on the axes belong to the right and the upper quadrants. No pixel is drawn twice,
 * which would cancel out under xor.
 */
static void draw_quadrant(struct vcrtc_pen *pen, struct vcrtc_point centre,
			  struct quadrant *quadrant, bool left, bool below)
{
	const struct vcrtc_box *clip = &pen->clip;
	s64 x = centre.x, y = centre.y;
	s64 v = max_t(s64, below, below ? clip->y0 - y : y - clip->y1 + 1);
	s64 end = min(quadrant->ry + 1, below ? clip->y1 - y : y - clip->y0 + 1);
	s64 next_outer;

	quadrant->u0 = max_t(s64, left, left ? x - clip->x1 + 1 : clip->x0 - x);
	quadrant->u1 = left ? x - clip->x0 + 1 : clip->x1 - x;
	if (quadrant->u0 >= quadrant->u1)
		return;

	v = vcrtc_bisect(v, end, has_entered, quadrant);
	end = vcrtc_bisect(v, end, has_left, quadrant);

	for (next_outer = outer_edge(quadrant, v); v < end && !pen->error; v++) {
		s64 last = next_outer, first;

		next_outer = outer_edge(quadrant, v + 1);
		first = max(inner_edge_from(last, next_outer), first_allowed(quadrant, v));
		last = min(last, last_allowed(quadrant, v));
		vcrtc_pen_span(pen, below ? y + v : y - v, left ? x - last : x + first,
			       left ? x - first + 1 : x + last + 1, VCRTC_SOLID);
		vcrtc_pen_add_work(pen, 64);
	}
	/* Account for the binary searches, so that a batch of invisible curves pauses too. */
	vcrtc_pen_add_work(pen, 1024);
}

/*
 * Draw the outline from @from to @to degrees, counter-clockwise from the positive x axis.
 * Angles outside 0 to 360 are left out.
 */
static void draw_angles(struct vcrtc_pen *pen, struct vcrtc_point centre, s32 rx, s32 ry,
			s32 from, s32 to)
{
	s32 n;

	for (n = 0; n < 4; n++) {
		s32 first = max(from - 90 * n, 0), last = min(to - 90 * n, 90);
		struct quadrant quadrant = {
			.rx = rx,
			.ry = ry,
			.from = n % 2 ? 90 - last : first,
			.to = n % 2 ? 90 - first : last,
		};

		if (first <= last)
			draw_quadrant(pen, centre, &quadrant, n == 1 || n == 2, n >= 2);
	}
}

void vcrtc_pen_ellipse(struct vcrtc_pen *pen, struct vcrtc_point centre, s32 rx, s32 ry)
{
	draw_angles(pen, centre, rx, ry, 0, 360);
}

void vcrtc_pen_arc(struct vcrtc_pen *pen, struct vcrtc_point centre, s32 r, s32 from, s32 to)
{
	s64 sweep = (s64)to - from;

	/* The centre has no angle, so an arc of radius 0 is always that one pixel. */
	if (!r || sweep >= 360 || sweep <= -360) {
		vcrtc_pen_ellipse(pen, centre, r, r);
		return;
	}
	from = vcrtc_mod_floor(from, 360);
	to = from + vcrtc_mod_floor(sweep, 360);
	draw_angles(pen, centre, r, r, from, to);
	/* Draw the part, if any, that goes past 360 degrees. */
	draw_angles(pen, centre, r, r, from - 360, to - 360);
}
