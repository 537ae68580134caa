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

/* Fill the low lane. A blend, unlike an insert, does not wait for the shuffle unit. */
static __always_inline VECTOR vec load_two_pairs(const u8 *src, const struct vcrtc_tap *taps)
{
	vec first, second;

	asm("vmovq %1, %x0" : "=x" (first) : "m" (BYTES_AT(src + sizeof(u32) * taps[0].index, 8)));
	asm("vmovddup %1, %x0"
	    : "=x" (second) : "m" (BYTES_AT(src + sizeof(u32) * taps[1].index, 8)));
	asm("vpblendd $0x0c, %x1, %x0, %x0" : "+x" (first) : "x" (second));
	return first;
}

static __always_inline VECTOR vec load_pairs(const u8 *src, const struct vcrtc_tap *taps)
{
	vec v = load_two_pairs(src, taps);

	asm("vinserti128 $1, %x1, %0, %0" : "+x" (v) : "x" (load_two_pairs(src, taps + 2)));
	return v;
}

#define multiply_add8(a, b)	INSTRUCTION("pmaddubsw", a, b)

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
