/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The words that the vector loops are written in. The kernel has no intrinsics, and
 * the compilers' built-ins differ, so what C's operators cannot say is a line of
 * assembler. Only functions marked VECTOR may touch the vector registers.
 *
 * The including file defines VECTOR_BYTES, VECTOR and INSTRUCTION(), and then what
 * differs by more than the width:
 *
 *	in_order(v)		makes up for unpacks and packs that work in 16-byte lanes
 *	load_half(p)		half a vector, as the low half of each lane
 *	load_quarter(p)		a quarter, as the low quarter of each lane
 *	load_lanes(p, step)	each lane from a place of its own
 *	load_pairs(src, taps)	for each tap its two pixels; in a lane, both first ones first
 *	load_weights(taps)	for each tap its weight, four times
 *	reverse(v)		its pixels, backwards
 *	alphas(v)		of each wide pixel the last channel, four times
 */
#ifndef VCRTC_COMPOSE_VECTOR_H
#define VCRTC_COMPOSE_VECTOR_H

#include "chip/compose/path.h"

/* Pixels and wide pixels in a vector. */
#define PIXELS		(VECTOR_BYTES / 4)
#define WIDE_PIXELS	(VECTOR_BYTES / 8)

/* C's operators work on lanes of 32 bits, unless cast to the other two. */
typedef u32 vec __attribute__((vector_size(VECTOR_BYTES)));
typedef u16 vec16 __attribute__((vector_size(VECTOR_BYTES)));
typedef s16 vec16_signed __attribute__((vector_size(VECTOR_BYTES)));

/* For an assembler operand: exactly these bytes are read. */
#define BYTES_AT(pointer, count)	(*(const u8 (*)[count])(pointer))

#define add16(a, b)			INSTRUCTION("paddw", a, b)
#define sub16(a, b)			INSTRUCTION("psubw", a, b)
#define add8_saturated(a, b)		INSTRUCTION("paddusb", a, b)
#define add16_saturated(a, b)		INSTRUCTION("paddusw", a, b)
#define mul16_low(a, b)			INSTRUCTION("pmullw", a, b)
#define mul16_high(a, b)		INSTRUCTION("pmulhuw", a, b)
#define mul16_high_signed(a, b)		INSTRUCTION("pmulhw", a, b)
#define equal32(a, b)			INSTRUCTION("pcmpeqd", a, b)
#define pack16_clamped(a, b)		INSTRUCTION("packuswb", a, b)
#define zip8_low(a, b)			INSTRUCTION("punpcklbw", a, b)
#define zip8_high(a, b)			INSTRUCTION("punpckhbw", a, b)
#define zip16_low(a, b)			INSTRUCTION("punpcklwd", a, b)
#define zip16_high(a, b)		INSTRUCTION("punpckhwd", a, b)
#define zip32_low(a, b)			INSTRUCTION("punpckldq", a, b)
#define zip32_high(a, b)		INSTRUCTION("punpckhdq", a, b)
#define zip64_low(a, b)			INSTRUCTION("punpcklqdq", a, b)
#define zip64_high(a, b)		INSTRUCTION("punpckhqdq", a, b)

static __always_inline VECTOR vec all32(u32 value)
{
	vec zero = { 0 };

	return zero + value;
}

static __always_inline VECTOR vec all16(u16 value)
{
	return all32(value * 0x10001U);
}

static __always_inline VECTOR vec left16(vec v, int bits)
{
	return (vec)((vec16)v << bits);
}

static __always_inline VECTOR vec right16(vec v, int bits)
{
	return (vec)((vec16)v >> bits);
}

static __always_inline VECTOR vec right16_signed(vec v, int bits)
{
	return (vec)((vec16_signed)v >> bits);
}

static __always_inline VECTOR vec load(const void *from)
{
	vec v;

	__builtin_memcpy(&v, from, sizeof(v));
	return v;
}

static __always_inline VECTOR void store(void *to, vec v)
{
	__builtin_memcpy(to, &v, sizeof(v));
}

#endif
