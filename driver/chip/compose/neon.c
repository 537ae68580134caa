// SPDX-License-Identifier: GPL-2.0-only
/* The NEON path for arm64: the primitives that vector.h asks for, and the vector loops. */
#include "chip/compose/path.h"

#ifdef VCRTC_NEON_PATH

#define VECTOR_BYTES	16
#define VECTOR_HAS_SHUFFLE
/* The whole file is compiled for NEON. */
#define VECTOR

#include "chip/compose/vector.h"

/* In @text, %0 is the result, %1 is a spare register, and %2 and %3 are the operands. */
#define INSTRUCTIONS(text, a, b) ({						\
	vec result, spare;							\
	asm(text : "=&w" (result), "=&w" (spare) : "w" (a), "w" (b));		\
	result;									\
})

#define ONE(mnemonic, shape, a, b) \
	INSTRUCTIONS(mnemonic " %0." shape ", %2." shape ", %3." shape, a, b)

/* Multiply 16-bit elements to 32 bits, and then combine the two halves with @finish. */
#define PRODUCTS(sign, finish, shape, a, b)					\
	INSTRUCTIONS(sign "mull %0.4s, %2.4h, %3.4h\n"				\
		     sign "mull2 %1.4s, %2.8h, %3.8h\n"				\
		     finish " %0." shape ", %0." shape ", %1." shape, a, b)

#define add8_saturated(a, b)	ONE("uqadd", "16b", a, b)
#define add16_saturated(a, b)	ONE("uqadd", "8h", a, b)
#define average16(a, b)		ONE("urhadd", "8h", a, b)
#define min16_signed(a, b)	ONE("smin", "8h", a, b)
#define max16_signed(a, b)	ONE("smax", "8h", a, b)
#define equal32(a, b)		ONE("cmeq", "4s", a, b)
#define zip8_low(a, b)		ONE("zip1", "16b", a, b)
#define zip8_high(a, b)		ONE("zip2", "16b", a, b)
#define zip16_low(a, b)		ONE("zip1", "8h", a, b)
#define zip16_high(a, b)	ONE("zip2", "8h", a, b)
#define zip32_low(a, b)		ONE("zip1", "4s", a, b)
#define zip32_high(a, b)	ONE("zip2", "4s", a, b)
#define zip64_low(a, b)		ONE("zip1", "2d", a, b)
#define zip64_high(a, b)	ONE("zip2", "2d", a, b)
#define mul16_high(a, b)	PRODUCTS("u", "uzp2", "8h", a, b)
#define mul16_high_signed(a, b)	PRODUCTS("s", "uzp2", "8h", a, b)
#define multiply_add16(a, b)	PRODUCTS("s", "addp", "4s", a, b)
#define pack16_clamped(a, b)	INSTRUCTIONS("sqxtun %0.8b, %2.8h; sqxtun2 %0.16b, %3.8h", a, b)
#define pack32_signed(a, b)	INSTRUCTIONS("sqxtn %0.4h, %2.4s; sqxtn2 %0.8h, %3.4s", a, b)
#define shuffle8(v, order)	INSTRUCTIONS("tbl %0.16b, {%2.16b}, %3.16b", v, order)

static __always_inline vec fix_lane_order(vec v)
{
	return v;
}

static __always_inline vec load_half(const void *from)
{
	vec v = { 0 };

	__builtin_memcpy(&v, from, sizeof(v) / 2);
	return v;
}

static __always_inline vec load_lanes(const void *from, size_t step)
{
	return load(from);
}

static __always_inline void store_lanes(void *to, size_t step, vec v)
{
	store(to, v);
}

/* fmaxnm ignores only a quiet NaN, and the conversion has made every NaN quiet. */
static __always_inline vec load_halves(const void *from)
{
	vec v = load_half(from);

	asm("fcvtl %0.4s, %0.4h; fmaxnm %0.4s, %0.4s, %1.4s; fmin %0.4s, %0.4s, %2.4s\n"
	    "fcvtzu %0.4s, %0.4s, #24" : "+&w" (v) : "w" (splat32(0)), "w" (splat32(127 << 23)));
	return v;
}

static __always_inline vec load_pairs(const u8 *src, const struct vcrtc_tap *taps)
{
	return zip64_low(load_half(src + sizeof(u32) * taps[0].index),
			 load_half(src + sizeof(u32) * taps[1].index));
}

static __always_inline vec load_weights(const struct vcrtc_tap *taps)
{
	return shuffle8(load_half(taps), ((vec){ 0x03020302, 0x03020302, 0x07060706, 0x07060706 }));
}

static __always_inline vec reverse(vec v)
{
	return shuffle8(v, ((vec){ 0x0f0e0d0c, 0x0b0a0908, 0x07060504, 0x03020100 }));
}

static __always_inline vec splat_alpha(vec wide)
{
	return shuffle8(wide, ((vec){ 0x07060706, 0x07060706, 0x0f0e0f0e, 0x0f0e0f0e }));
}

#include "chip/compose/vector_loops.h"

const struct vcrtc_path vcrtc_neon_path = { .name = "neon", VECTOR_LOOPS };

#endif
