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

#define WORD		static __always_inline VECTOR
#define VECTOR_OF(type)	type __attribute__((vector_size(VECTOR_BYTES)))

/* Lanes of 32 bits for C's operators, unless cast to these. */
#define vec		VECTOR_OF(u32)
#define vec16		VECTOR_OF(u16)

/* For an assembler operand: exactly these bytes are read. */
#define BYTES_AT(pointer, count)	(*(const u8 (*)[count])(pointer))

#define BINARY(name, mnemonic)								\
	WORD vec name(vec a, vec b)							\
	{										\
		INSTRUCTION(mnemonic, a, b);						\
		return a;								\
	}

BINARY(add16, "paddw")
BINARY(sub16, "psubw")
BINARY(add8_saturated, "paddusb")
BINARY(add16_saturated, "paddusw")
BINARY(mul16_low, "pmullw")
BINARY(mul16_high, "pmulhuw")
BINARY(mul16_high_signed, "pmulhw")
BINARY(equal32, "pcmpeqd")
BINARY(pack16_clamped, "packuswb")
BINARY(zip8_low, "punpcklbw")
BINARY(zip8_high, "punpckhbw")
BINARY(zip16_low, "punpcklwd")
BINARY(zip16_high, "punpckhwd")
BINARY(zip32_low, "punpckldq")
BINARY(zip32_high, "punpckhdq")
BINARY(zip64_low, "punpcklqdq")
BINARY(zip64_high, "punpckhqdq")

WORD vec all32(u32 value)
{
	vec zero = { 0 };

	return zero + value;
}

WORD vec all16(u16 value)
{
	return all32(value * 0x10001U);
}

WORD vec left16(vec v, int bits)
{
	return (vec)((vec16)v << bits);
}

WORD vec right16(vec v, int bits)
{
	return (vec)((vec16)v >> bits);
}

WORD vec right16_signed(vec v, int bits)
{
	return (vec)((VECTOR_OF(s16))v >> bits);
}

WORD vec load(const void *from)
{
	vec v;

	__builtin_memcpy(&v, from, sizeof(v));
	return v;
}

WORD void store(void *to, vec v)
{
	__builtin_memcpy(to, &v, sizeof(v));
}

#endif
