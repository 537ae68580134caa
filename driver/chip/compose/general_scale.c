// SPDX-License-Identifier: GPL-2.0-only
/* The general path's loops for the bilinear filter. */
#include "chip/compose/general.h"

static __always_inline u64 lerp(u64 a, u64 b, u32 weight)
{
	return scale_wide(a, U16_MAX - weight) + scale_wide(b, weight);
}

void vcrtc_hscale(u64 *dst, const void *src, u32 first, const struct vcrtc_tap *taps, u32 count)
{
	for (; count; count--, taps++) {
		const void *two = src + 4 * (taps->index - first);

		*dst++ = lerp(to_wide(vcrtc_load32(two)), to_wide(vcrtc_load32(two + 4)),
			      taps->weight);
	}
}

void vcrtc_hscale_wide(u64 *dst, const u64 *src, u32 first, const struct vcrtc_tap *taps,
		       u32 count)
{
	for (; count; count--, taps++)
		*dst++ = lerp(src[taps->index - first], src[taps->index - first + 1], taps->weight);
}

void vcrtc_vscale(u64 *dst, const u64 *a, const u64 *b, u32 weight, u32 count)
{
	while (count--)
		*dst++ = lerp(*a++, *b++, weight);
}

void vcrtc_vscale_narrow(u32 *dst, const u64 *a, const u64 *b, u32 weight, u32 count)
{
	weight = vcrtc_narrowing_weight(weight);
	for (; count; count--, a++, b++)
		*dst++ = from_lanes((scale_wide(*a, VCRTC_NARROWING_ONE - weight) +
				     scale_wide(*b, weight) + LANES(0x81)) >> 8);
}

/* An opaque pixel has its three channels this far apart, so that one product serves them all. */
#define LANE_BITS	21
#define THREE(value)	((value) * (1 | BIT_ULL(LANE_BITS) | BIT_ULL(2 * LANE_BITS)))

static __always_inline u64 spread(u64 pixel)
{
	return (pixel & 0xff) | (pixel & 0xff00) << (LANE_BITS - 8) |
	       (pixel & 0xff0000) << (2 * LANE_BITS - 16);
}

static __always_inline u64 scale_across(const void *src, struct vcrtc_tap tap)
{
	const u64 two = vcrtc_load64(src + sizeof(u32) * tap.index);
	const u64 left = spread(left_of(two));
	const u64 right = spread(right_of(two));
	const u32 weight = tap.weight >> (16 - VCRTC_ACROSS_BITS);

	return ((left << VCRTC_ACROSS_BITS) + (right - left) * weight) >> (VCRTC_ACROSS_BITS - 2) &
	       THREE(0x3ff);
}

void vcrtc_hscale_opaque(u64 *dst, const void *src, u32 first, const struct vcrtc_tap *taps,
			 u32 count)
{
	src -= 4 * (size_t)first;
	for (; count >= 4; count -= 4, dst += 4, taps += 4) {
		dst[0] = scale_across(src, taps[0]);
		dst[1] = scale_across(src, taps[1]);
		dst[2] = scale_across(src, taps[2]);
		dst[3] = scale_across(src, taps[3]);
	}
	while (count--)
		*dst++ = scale_across(src, *taps++);
}

static __always_inline u32 scale_down(u64 a, u64 b, u32 weight)
{
	const u32 fraction = VCRTC_DOWN_BITS + 2;
	const u64 sum = (a << VCRTC_DOWN_BITS) + (b - a) * weight + THREE(BIT(fraction - 1));

	return (sum >> fraction & 0xff) | (sum >> (fraction + LANE_BITS - 8) & 0xff00) |
	       (sum >> (fraction + 2 * LANE_BITS - 16) & 0xff0000) | VCRTC_OPAQUE;
}

static __always_inline void scale_down_pair(u32 *dst, const u64 *a, const u64 *b, u32 weight)
{
	vcrtc_store64(dst,
		      make_pair(scale_down(a[0], b[0], weight), scale_down(a[1], b[1], weight)));
}

void vcrtc_vscale_opaque(u32 *dst, const u64 *a, const u64 *b, u32 weight, u32 count)
{
	weight >>= 16 - VCRTC_DOWN_BITS;
	for (; count >= 8; count -= 8, dst += 8, a += 8, b += 8) {
		scale_down_pair(dst, a, b, weight);
		scale_down_pair(dst + 2, a + 2, b + 2, weight);
		scale_down_pair(dst + 4, a + 4, b + 4, weight);
		scale_down_pair(dst + 6, a + 6, b + 6, weight);
	}
	while (count--)
		*dst++ = scale_down(*a++, *b++, weight);
}
