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

/* One instruction on elements of 8, 16, 32 or 64 bits. */
#define ON8(mnemonic, a, b)	INSTRUCTIONS(mnemonic " %0.16b, %2.16b, %3.16b", a, b)
#define ON16(mnemonic, a, b)	INSTRUCTIONS(mnemonic " %0.8h, %2.8h, %3.8h", a, b)
#define ON32(mnemonic, a, b)	INSTRUCTIONS(mnemonic " %0.4s, %2.4s, %3.4s", a, b)
#define ON64(mnemonic, a, b)	INSTRUCTIONS(mnemonic " %0.2d, %2.2d, %3.2d", a, b)

/* Products of 16-bit elements fill two registers, and a third instruction combines those. */
#define PRODUCTS		"umull %0.4s, %2.4h, %3.4h; umull2 %1.4s, %2.8h, %3.8h\n"
#define SIGNED_PRODUCTS		"smull %0.4s, %2.4h, %3.4h; smull2 %1.4s, %2.8h, %3.8h\n"
#define HIGH_HALVES		"uzp2 %0.8h, %0.8h, %1.8h"
#define ADD_PAIRS		"addp %0.4s, %0.4s, %1.4s"

#define add8_saturated(a, b)	ON8("uqadd", a, b)
#define add16_saturated(a, b)	ON16("uqadd", a, b)
#define average16(a, b)		ON16("urhadd", a, b)
#define min16_signed(a, b)	ON16("smin", a, b)
#define max16_signed(a, b)	ON16("smax", a, b)
#define equal32(a, b)		ON32("cmeq", a, b)
#define zip8_low(a, b)		ON8("zip1", a, b)
#define zip8_high(a, b)		ON8("zip2", a, b)
#define zip16_low(a, b)		ON16("zip1", a, b)
#define zip16_high(a, b)	ON16("zip2", a, b)
#define zip32_low(a, b)		ON32("zip1", a, b)
#define zip32_high(a, b)	ON32("zip2", a, b)
#define zip64_low(a, b)		ON64("zip1", a, b)
#define zip64_high(a, b)	ON64("zip2", a, b)
#define mul16_high(a, b)	INSTRUCTIONS(PRODUCTS HIGH_HALVES, a, b)
#define mul16_high_signed(a, b)	INSTRUCTIONS(SIGNED_PRODUCTS HIGH_HALVES, a, b)
#define multiply_add16(a, b)	INSTRUCTIONS(SIGNED_PRODUCTS ADD_PAIRS, a, b)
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
