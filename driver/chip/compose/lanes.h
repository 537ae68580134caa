/* SPDX-License-Identifier: GPL-2.0-only */
/* Arithmetic on several channels at once, each in a 16-bit lane of a 64-bit word. */
#ifndef VCRTC_CHIP_COMPOSE_LANES_H
#define VCRTC_CHIP_COMPOSE_LANES_H

#include "chip/compose/path.h"

/* Repeat a pixel in both halves of a word, or a value in all four lanes. */
#define PAIR(pixel)	((u64)(pixel) * 0x0000000100000001ULL)
#define LANES(value)	((u64)(value) * 0x0001000100010001ULL)

/* Return the word that, when stored, puts @left before @right. */
static __always_inline u64 make_pair(u32 left, u32 right)
{
	return VCRTC_LITTLE_ENDIAN ? (u64)right << 32 | left : (u64)left << 32 | right;
}

static __always_inline u32 left_of(u64 pair)
{
	return VCRTC_LITTLE_ENDIAN ? pair : pair >> 32;
}

static __always_inline u32 right_of(u64 pair)
{
	return VCRTC_LITTLE_ENDIAN ? pair >> 32 : pair;
}

/* Pack the low bytes of the lanes into an opaque pixel. */
static __always_inline u32 from_lanes(u64 lanes)
{
	lanes &= LANES(0xff);
	lanes = (lanes | lanes >> 8) & PAIR(0xffff);
	return (u32)(lanes | lanes >> 16) | VCRTC_OPAQUE;
}

/* Expand each channel from 8 bits to 16. */
static __always_inline u64 to_wide(u64 pixel)
{
	pixel = (pixel | pixel << 16) & PAIR(0xffff);
	return ((pixel | pixel << 8) & LANES(0xff)) * 0x101;
}

/* Narrow a wide pixel to an opaque one: divide each channel by 0x101, with rounding. */
static __always_inline u32 from_wide(u64 wide)
{
	return from_lanes((wide - (wide >> 8 & LANES(0xff)) + LANES(0x80)) >> 8);
}

/* Multiply each channel by @weight / 0x10000, rounding down. */
static __always_inline u64 scale_wide(u64 wide, u32 weight)
{
	return ((wide & PAIR(0xffff)) * weight >> 16 & PAIR(0xffff)) |
	       ((wide >> 16 & PAIR(0xffff)) * weight & ~PAIR(0xffff));
}

/* Add lanes that are @bits wide, with saturation. @top is a mask of the top bit of each lane. */
static __always_inline u64 add_saturated(u64 a, u64 b, u64 top, u32 bits)
{
	u64 low = (a & ~top) + (b & ~top), carry = ((a & b) | ((a | b) & low)) & top;

	return low | ((a | b) & top) | (carry - (carry >> (bits - 1)));
}

#endif
