// SPDX-License-Identifier: GPL-2.0-only
/* The AVX2 path: the primitives that vector.h asks for, and the vector loops at 32 bytes. */
#include "chip/compose/path.h"

#ifdef VCRTC_X86_PATHS

#define VECTOR_BYTES	32
#define VECTOR_HAS_SHUFFLE
#define VECTOR		__attribute__((target("avx2")))

#define INSTRUCTION(mnemonic, a, b) ({						\
	vec result;								\
	asm("v" mnemonic " %2, %1, %0" : "=x" (result) : "x" (a), "x" (b));	\
	result;									\
})

#include "chip/compose/vector.h"
#include "chip/compose/x86.h"

static __always_inline VECTOR vec fix_lane_order(vec v)
{
	asm("vpermq $0xd8, %0, %0" : "+x" (v));
	return v;
}

static __always_inline VECTOR vec load_half(const void *from)
{
	vec v;

	asm("vmovdqu %1, %x0" : "=x" (v) : "m" (BYTES_AT(from, 16)));
	return fix_lane_order(v);
}

static __always_inline VECTOR vec load_lanes(const u8 *from, size_t step)
{
	vec v;

	asm("vmovdqu %1, %x0; vinserti128 $1, %2, %0, %0"
	    : "=x" (v) : "m" (BYTES_AT(from, 16)), "m" (BYTES_AT(from + step, 16)));
	return v;
}

static __always_inline VECTOR void store_lanes(u8 *to, size_t step, vec v)
{
	asm("vmovdqu %x2, %0; vextracti128 $1, %2, %1"
	    : "=m" (*(u8 (*)[16])to), "=m" (*(u8 (*)[16])(to + step)) : "x" (v));
}

/* This needs F16C. The maximum of a NaN and 0 is 0. */
static __always_inline VECTOR vec load_halves(const void *from)
{
	const vec one = splat32(127 << 23), scale = splat32((127 + 24) << 23);
	vec v;

	asm("vcvtph2ps %1, %0" : "=x" (v) : "m" (BYTES_AT(from, 16)));
	v = INSTRUCTION("maxps", v, splat32(0));
	v = INSTRUCTION("minps", v, one);
	v = INSTRUCTION("mulps", v, scale);
	asm("vcvttps2dq %0, %0" : "+x" (v));
	return v;
}

/* Use broadcasts, which need only the load unit. Inserts would wait for the shuffle unit. */
static __always_inline VECTOR vec load_pair_each(const u8 *for_low_lane, const u8 *for_high_lane)
{
	vec low, high;

	asm("vpbroadcastq %1, %0" : "=x" (low) : "m" (BYTES_AT(for_low_lane, 8)));
	asm("vpbroadcastq %1, %0" : "=x" (high) : "m" (BYTES_AT(for_high_lane, 8)));
	asm("vpblendd $0xf0, %1, %0, %0" : "+x" (low) : "x" (high));
	return low;
}

static __always_inline VECTOR vec load_pairs(const u8 *src, const struct vcrtc_tap *taps)
{
	return zip32_low(load_pair_each(src + 4 * taps[0].index, src + 4 * taps[2].index),
			 load_pair_each(src + 4 * taps[1].index, src + 4 * taps[3].index));
}

static __always_inline VECTOR vec shuffle8(vec v, vec order)
{
	return INSTRUCTION("pshufb", v, order);
}

static __always_inline VECTOR vec load_weights(const struct vcrtc_tap *taps)
{
	static const u8 weights[VECTOR_BYTES] = {
		2, 3, 2, 3, 2, 3, 2, 3, 6, 7, 6, 7, 6, 7, 6, 7,
		10, 11, 10, 11, 10, 11, 10, 11, 14, 15, 14, 15, 14, 15, 14, 15,
	};
	vec v;

	asm("vbroadcasti128 %1, %0" : "=x" (v) : "m" (BYTES_AT(taps, 16)));
	return shuffle8(v, load(weights));
}

static __always_inline VECTOR vec reverse(vec v)
{
	asm("vpshufd $0x1b, %0, %0; vpermq $0x4e, %0, %0" : "+x" (v));
	return v;
}

static __always_inline VECTOR vec splat_alpha(vec wide)
{
	static const u8 last[VECTOR_BYTES] = {
		6, 7, 6, 7, 6, 7, 6, 7, 14, 15, 14, 15, 14, 15, 14, 15,
		6, 7, 6, 7, 6, 7, 6, 7, 14, 15, 14, 15, 14, 15, 14, 15,
	};

	return shuffle8(wide, load(last));
}

#include "chip/compose/vector_loops.h"

const struct vcrtc_path vcrtc_avx2_path = { .name = "avx2", VECTOR_LOOPS };

#endif
