// SPDX-License-Identifier: GPL-2.0-only
/* The general path's loops for wide rows. Each of them rounds once, to the nearest level. */
#include "chip/compose/general.h"

static void fill(void *row, u64 pixel, u32 count)
{
	u64 *dst = row;

	for (; count >= 4; count -= 4, dst += 4) {
		dst[0] = pixel;
		dst[1] = pixel;
		dst[2] = pixel;
		dst[3] = pixel;
	}
	while (count--)
		*dst++ = pixel;
}

static void copy(void *row, const void *src, u32 count)
{
	u64 *dst = row;

	for (; count; count--, src += 8)
		*dst++ = vcrtc_load64(src) | VCRTC_OPAQUE_WIDE;
}

static void mix_or(void *row, const void *src, u32 count)
{
	u64 *dst = row;

	for (; count; count--, src += 8)
		*dst++ |= vcrtc_load64(src) | VCRTC_OPAQUE_WIDE;
}

static void mix_xor(void *row, const void *src, u32 count)
{
	u64 *dst = row;

	for (; count; count--, dst++, src += 8)
		*dst = (*dst ^ vcrtc_load64(src)) | VCRTC_OPAQUE_WIDE;
}

void vcrtc_mix_key_wide(void *row, const void *src, u32 count, u32 key)
{
	const u64 high_bytes = LANES(0xff00) & ~VCRTC_OPAQUE_WIDE, wide_key = to_wide(key);
	u64 *dst = row;

	for (; count; count--, dst++, src += 8) {
		u64 pixel = vcrtc_load64(src);

		*dst = ((pixel ^ wide_key) & high_bytes ? pixel : *dst) | VCRTC_OPAQUE_WIDE;
	}
}

/* Each half is a product of two levels. Return round(half / 65535) in the top 16 bits of each. */
static __always_inline u64 div_65535(u64 halves)
{
	return (halves + (halves >> 16 & PAIR(0xffff)) + PAIR(0x8001)) & PAIR(0xffff0000);
}

/* Blend a premultiplied pixel over another (Porter-Duff "over"). */
static __always_inline u64 over(u64 src, u64 dst)
{
	const u64 rest = ~src >> 48;
	u64 behind = div_65535((dst & PAIR(0xffff)) * rest) >> 16 |
		     div_65535((dst >> 16 & 0xffff) * rest);

	return add_saturated(src, behind, LANES(0x8000), 16) | VCRTC_OPAQUE_WIDE;
}

static void mix_alpha(void *row, const void *src, u32 count)
{
	u64 *dst = row;

	for (; count >= 4; count -= 4, dst += 4, src += 32) {
		dst[0] = over(vcrtc_load64(src), dst[0]);
		dst[1] = over(vcrtc_load64(src + 8), dst[1]);
		dst[2] = over(vcrtc_load64(src + 16), dst[2]);
		dst[3] = over(vcrtc_load64(src + 24), dst[3]);
	}
	for (; count; count--, dst++, src += 8)
		*dst = over(vcrtc_load64(src), *dst);
}

/* Multiply products of two bytes by 257 / 255, with rounding, which makes wide channels of them. */
static __always_inline u64 widen_products(u64 lanes)
{
	const u64 quotient = (lanes + (lanes >> 8 & LANES(0xff)) + LANES(1)) >> 8 & LANES(0xff);

	return lanes + ((lanes + quotient + LANES(64)) >> 7 & LANES(0x1ff));
}

/* Make a wide pixel from its blue and red, and its green. */
static __always_inline u64 interleave(u32 blue_red, u32 green)
{
	return (blue_red & 0xffff) | green << 16 | (u64)(blue_red >> 16) << 32 | VCRTC_OPAQUE_WIDE;
}

/*
 * Blend two narrow pixels over two others, to the result of over(). Returns 0 unless a channel has
 * overflowed, which it can only if it exceeds its alpha.
 */
static __always_inline u64 over_pair(u64 *dst, const void *src, const void *under)
{
	const u64 front = vcrtc_load64(src), back = vcrtc_load64(under);
	const u64 low = ~front >> 24 & 0xff, high = ~front >> 56;
	const u64 even = widen_products((back & 0xff00ff) * low +
					(back & 0xff00ffULL << 32) * high);
	const u64 odd = widen_products((back >> 8 & 0xff) * low +
				       (back >> 8 & 0xffULL << 32) * high);
	const u64 front_even = (front & LANES(0xff)) * 0x101;
	const u64 blue_red = even + front_even, green = odd + (front >> 8 & PAIR(0xff)) * 0x101;

	dst[0] = interleave(left_of(blue_red), left_of(green));
	dst[1] = interleave(right_of(blue_red), right_of(green));
	return ((even ^ front_even ^ blue_red) & LANES(1) << 16) | (blue_red < even) |
	       (green & PAIR(0x10000));
}

/* A branch is so expensive under an emulator that overflow is looked for once, at the end. */
void vcrtc_over_wide(u64 *dst, const void *src, const void *under, u32 count)
{
	u64 overflow = 0;
	size_t i;

	for (i = 0; i + 4 <= count; i += 4)
		overflow |= over_pair(dst + i, src + 4 * i, under + 4 * i) |
			    over_pair(dst + i + 2, src + 4 * i + 8, under + 4 * i + 8);
	for (i = overflow ? 0 : i; i < count; i++)
		dst[i] = over(to_wide(vcrtc_load32(src + 4 * i)),
			      to_wide(vcrtc_load32(under + 4 * i)));
}

/* Convert a product of two levels to a weight, in which 1 is 2 to the power of 32. */
static __always_inline u64 to_weight(u64 product)
{
	return product + (product >> 15) + (product >> 30);
}

static __always_inline u64 blend_channel(u64 src, u64 front, u64 dst, u64 behind, u32 shift)
{
	u64 sum = (src >> shift & U16_MAX) * front + (dst >> shift & U16_MAX) * behind;

	return min_t(u64, (sum + BIT_ULL(31)) >> 32, U16_MAX) << shift;
}

void vcrtc_blend_wide(void *row, const u64 *src, u32 count, u32 alpha, enum vcrtc_blend mode)
{
	const u64 whole = (u64)U16_MAX * U16_MAX, plane = (u64)alpha * U16_MAX;
	u64 *dst = row;

	for (; count; count--, dst++, src++) {
		const u64 coverage = mode == VCRTC_BLEND_NONE ? plane : (*src >> 48) * alpha;
		const u64 front = to_weight(mode == VCRTC_BLEND_COVERAGE ? coverage : plane);
		const u64 behind = to_weight(whole - coverage);

		*dst = VCRTC_OPAQUE_WIDE | blend_channel(*src, front, *dst, behind, 32) |
		       blend_channel(*src, front, *dst, behind, 16) |
		       blend_channel(*src, front, *dst, behind, 0);
	}
}

const struct vcrtc_row_loops vcrtc_general_wide_rows = {
	.fill = fill,
	.copy = copy,
	.mix_or = mix_or,
	.mix_xor = mix_xor,
	.mix_key = vcrtc_mix_key_wide,
	.mix_alpha = mix_alpha,
	.blend = vcrtc_blend_wide,
};

/* One channel of an unpacker, with its shift to the top folded into the multiplier. */
struct field {
	u32 shift, mask;
	u64 factor;
};

static __always_inline u64 widen_field(u64 word, struct field field)
{
	return (word >> field.shift & field.mask) * field.factor >> 16;
}

static __always_inline void unpack_sized(u64 *dst, const u8 *src, u32 count,
					 const struct field *fields, u64 opaque, u32 bytes)
{
	const struct field blue = fields[0], green = fields[1], red = fields[2], alpha = fields[3];

	for (; count; count--, src += bytes) {
		const u64 word = vcrtc_load_packed(src, bytes);

		*dst++ = widen_field(word, blue) | widen_field(word, green) << 16 |
			 widen_field(word, red) << 32 | widen_field(word, alpha) << 48 | opaque;
	}
}

void vcrtc_unpack_wide(u64 *dst, const void *src, u32 count,
		       const struct vcrtc_wide_unpacker *unpacker)
{
	struct field fields[ARRAY_SIZE(unpacker->channel)];
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(fields); i++) {
		const u32 bits = unpacker->channel[i].bits;

		fields[i].shift = unpacker->channel[i].shift;
		fields[i].mask = BIT(bits) - 1;
		fields[i].factor = (0x10000ULL + unpacker->channel[i].repeat) << (16 - bits);
	}
	if (unpacker->bytes == 4)
		unpack_sized(dst, src, count, fields, unpacker->opaque, 4);
	else if (unpacker->bytes == 8)
		unpack_sized(dst, src, count, fields, unpacker->opaque, 8);
	else
		unpack_sized(dst, src, count, fields, unpacker->opaque, unpacker->bytes);
}

static __always_inline u64 from_half(u32 half)
{
	const u32 clamped = half > VCRTC_HALF_INFINITY ? 0 : min_t(u32, half, VCRTC_HALF_ONE);
	const u32 value = vcrtc_half_magnitude(clamped);

	return (value - (value >> 16) + 0x80) >> 8;
}

void vcrtc_halves(u64 *pixels, u32 count)
{
	for (; count; count--, pixels++)
		*pixels = from_half(*pixels >> 48) << 48 | from_half((u16)(*pixels >> 32)) << 32 |
			  from_half((u16)(*pixels >> 16)) << 16 | from_half((u16)*pixels);
}
