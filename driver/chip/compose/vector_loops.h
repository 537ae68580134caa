/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The vector versions of the general path's loops. Each vector path includes this file, after
 * vector.h and its own primitives. A loop passes any pixels that do not fill a vector to the
 * general path.
 */
#ifndef VCRTC_CHIP_COMPOSE_VECTOR_LOOPS_H
#define VCRTC_CHIP_COMPOSE_VECTOR_LOOPS_H

#define general		vcrtc_general_path
#define general_rows	vcrtc_general_narrow_rows

static __always_inline VECTOR vec splat64(u64 value)
{
	return zip32_low(splat32(value & U32_MAX), splat32(value >> 32));
}

static __always_inline VECTOR void store_opaque(u32 *dst, vec v)
{
	store(dst, v | VCRTC_OPAQUE);
}

/* Divide each 16-bit channel by 0x101, with rounding. */
static __always_inline VECTOR vec narrow_channels(vec wide)
{
	return shr16(add16(sub16(wide, shr16(wide, 8)), splat16(0x80)), 8);
}

static __always_inline VECTOR void store_narrow(u32 *dst, vec left, vec right)
{
	store_opaque(dst,
		     fix_lane_order(pack16_clamped(narrow_channels(left), narrow_channels(right))));
}

#include "chip/compose/vector_narrow.h"
#include "chip/compose/vector_wide.h"
#include "chip/compose/vector_packed.h"
#include "chip/compose/vector_yuv.h"
#include "chip/compose/vector_scale.h"

/* The initialisers for the struct vcrtc_path of the including file. */
#define VECTOR_LOOPS										\
	.vector = true, .narrow_rows = &narrow_rows, .wide_rows = &wide_rows, .over = over,	\
	.matrix = matrix, .unpack = unpack, .unpack_wide = unpack_wide, .rgb565 = rgb565,	\
	.halves = halves, .yuv = yuv, .yuv_wide = yuv_wide, .glyphs = glyphs, .mirror = mirror,	\
	.transpose = transpose, .widen = widen, .narrow = narrow, .hscale = hscale,		\
	.hscale_wide = hscale_wide, .vscale = vscale, .vscale_narrow = vscale_narrow,		\
	.hscale_opaque = hscale_opaque, .vscale_opaque = vscale_opaque, .over_wide = over_wide

#endif
