/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The primitives that vector_loops.h is written in. The kernel has no intrinsics, and
 * the compilers' built-ins differ, so whatever C's operators cannot express is a line of
 * inline assembler. Only functions marked VECTOR may touch the vector registers.
 *
 * A lane is 16 bytes of a vector: SSE2 and NEON have one, and AVX2 has two. Most instructions that
 * move elements work within each lane.
 *
 * The including file defines VECTOR_BYTES and VECTOR first, and the other primitives afterwards.
 * Those of two operands are as in x86.h, where a zip interleaves them. The rest are:
 *
 *	fix_lane_order(v)	reorder v before a zip or after a pack, so that the result
 *				is as if the vector were a single lane
 *	load_half(p)		load half a vector, into the low half of each lane
 *	load_lanes(p, step)	load lane n from p + n * step
 *	store_lanes(p, step, v)	store likewise
 *	load_pairs(src, taps)	load both pixels of each tap, with two taps in a lane
 *	load_weights(taps)	load the weight of each tap, repeated four times
 *	reverse(v)		reverse the order of the pixels
 *	splat_alpha(v)		copy the alpha of each wide pixel to all four of its channels
 *
 * A file may define multiply_add8(a, b), like multiply_add16() for unsigned bytes in a and signed
 * ones in b. A file that does must define VECTOR_HAS_SHUFFLE, which promises these two:
 *
 *	shuffle8(v, order)	choose each byte from its lane of v, or 0 for VCRTC_NO_BYTE
 *	load_halves(p)		load PIXELS half floats, clamped from 0 to 1, as integers with 24
 *				fractional bits
 */
#ifndef VCRTC_CHIP_COMPOSE_VECTOR_H
#define VCRTC_CHIP_COMPOSE_VECTOR_H

#include "chip/compose/general.h"

/* The number of pixels, and of wide pixels, in a vector. */
#define PIXELS		(VECTOR_BYTES / 4)
#define WIDE_PIXELS	(VECTOR_BYTES / 8)

/* On a vec, C's operators work on 32-bit elements. Cast to the other types for 16-bit ones. */
typedef u32 vec __attribute__((vector_size(VECTOR_BYTES)));
typedef u16 vec16 __attribute__((vector_size(VECTOR_BYTES)));
typedef s16 vec16_signed __attribute__((vector_size(VECTOR_BYTES)));
typedef s32 vec32_signed __attribute__((vector_size(VECTOR_BYTES)));

/* A memory operand that tells the compiler exactly which bytes the instruction reads. */
#define BYTES_AT(pointer, count)	(*(const u8 (*)[count])(pointer))

/* The number in a name is the size of an element in bits. */
static __always_inline VECTOR vec add16(vec a, vec b)
{
	return (vec)((vec16)a + (vec16)b);
}

static __always_inline VECTOR vec sub16(vec a, vec b)
{
	return (vec)((vec16)a - (vec16)b);
}

static __always_inline VECTOR vec mul16_low(vec a, vec b)
{
	return (vec)((vec16)a * (vec16)b);
}

static __always_inline VECTOR vec sar32(vec v, int bits)
{
	return (vec)((vec32_signed)v >> bits);
}

/* A splat repeats a value in every element. */
static __always_inline VECTOR vec splat32(u32 value)
{
	vec zero = { 0 };

	return zero + value;
}

static __always_inline VECTOR vec splat16(u16 value)
{
	return splat32(value * 0x10001U);
}

static __always_inline VECTOR vec splat_pair(u16 low, u16 high)
{
	return splat32(low | (u32)high << 16);
}

static __always_inline VECTOR vec shl16(vec v, int bits)
{
	return (vec)((vec16)v << bits);
}

static __always_inline VECTOR vec shr16(vec v, int bits)
{
	return (vec)((vec16)v >> bits);
}

static __always_inline VECTOR vec sar16(vec v, int bits)
{
	return (vec)((vec16_signed)v >> bits);
}

static __always_inline VECTOR vec load(const void *from)
{
	vec v;

	__builtin_memcpy(&v, from, sizeof(v));
	return v;
}

/*
 * The CPU's own prefetcher stops at the end of each page, and whenever a loop over a scratch row
 * interrupts the stream. A prefetch cannot fault, so the bytes need not exist.
 */
#define PREFETCH_DISTANCE	512

static __always_inline void prefetch_ahead(const void *stream)
{
	__builtin_prefetch(stream + PREFETCH_DISTANCE);
}

static __always_inline VECTOR void store(void *to, vec v)
{
	__builtin_memcpy(to, &v, sizeof(v));
}

#endif
