/* SPDX-License-Identifier: GPL-2.0-only */
/* The vector loops that paint narrow rows. vector_loops.h includes this file. */
#ifndef VCRTC_CHIP_COMPOSE_VECTOR_NARROW_H
#define VCRTC_CHIP_COMPOSE_VECTOR_NARROW_H

static VECTOR void fill(void *row, u64 colour, u32 count)
{
	u32 *dst = row;

	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS)
		store(dst, splat32(colour));
	if (count)
		general_rows.fill(dst, colour, count);
}

static VECTOR void copy(void *row, const void *src, u32 count)
{
	u32 *dst = row;
	size_t i;

	if (count < PIXELS) {
		general_rows.copy(dst, src, count);
		return;
	}

	/*
	 * Align the stores of the main loop. The unaligned ends are each covered by one more
	 * vector, which may overlap its neighbour.
	 */
	i = -(uintptr_t)dst / 4 % PIXELS;
	if (i)
		store_opaque(dst, load(src));
	for (; i + 2 * PIXELS <= count; i += 2 * PIXELS) {
		store_opaque(dst + i, load(src + 4 * i));
		store_opaque(dst + i + PIXELS, load(src + 4 * (i + PIXELS)));
	}
	if (i + PIXELS < count)
		store_opaque(dst + i, load(src + 4 * i));
	if (i < count)
		store_opaque(dst + count - PIXELS, load(src + 4 * (count - PIXELS)));
}

static VECTOR void mix_or(void *row, const void *src, u32 count)
{
	u32 *dst = row;

	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += VECTOR_BYTES)
		store_opaque(dst, load(dst) | load(src));
	if (count)
		general_rows.mix_or(dst, src, count);
}

static VECTOR void mix_xor(void *row, const void *src, u32 count)
{
	u32 *dst = row;

	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += VECTOR_BYTES)
		store_opaque(dst, load(dst) ^ load(src));
	if (count)
		general_rows.mix_xor(dst, src, count);
}

static VECTOR void mix_key(void *row, const void *src, u32 count, u32 key)
{
	u32 *dst = row;

	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += VECTOR_BYTES) {
		vec pixels = load(src) | VCRTC_OPAQUE;
		vec transparent = equal32(pixels, splat32(key | VCRTC_OPAQUE));

		store_opaque(dst, (load(dst) & transparent) | (pixels & ~transparent));
	}
	if (count)
		general_rows.mix_key(dst, src, count, key);
}

/* Return round(a * b / 255), for bytes that are held in 16-bit elements. */
static __always_inline VECTOR vec mul_div_255(vec a, vec b)
{
	return mul16_high(add16(mul16_low(a, b), splat16(0x80)), splat16(0x101));
}

static VECTOR void over(u32 *dst, const void *src, const void *under, u32 count)
{
	size_t i;

	for (i = 0; i + PIXELS <= count; i += PIXELS) {
		vec front = load(src + 4 * i), back = load(under + 4 * i), rest = ~front >> 24;
		vec even = mul_div_255(back & 0x00ff00ff, rest | rest << 16);
		vec green = mul_div_255(shr16(back, 8), rest);

		store_opaque(dst + i, add8_saturated(front, even | green << 8));
	}
	if (i < count)
		general.over(dst + i, src + 4 * i, under + 4 * i, count - i);
}

static void mix_alpha(void *row, const void *src, u32 count)
{
	over(row, src, row, count);
}

static __always_inline VECTOR vec blend_wide(vec over, vec under, vec alpha, enum vcrtc_blend mode)
{
	vec coverage = mode == VCRTC_BLEND_NONE ? alpha : mul16_high(splat_alpha(over), alpha);

	return add16_saturated(mul16_high(over, mode == VCRTC_BLEND_COVERAGE ? coverage : alpha),
			       mul16_high(under, ~coverage));
}

static VECTOR void blend(void *row, const u64 *src, u32 count, u32 alpha, enum vcrtc_blend mode)
{
	u32 *dst = row;
	const vec plane_alpha = splat16(alpha);

	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += PIXELS) {
		vec under = fix_lane_order(load(dst));

		store_narrow(dst, blend_wide(load(src), zip8_low(under, under), plane_alpha, mode),
			     blend_wide(load(src + WIDE_PIXELS), zip8_high(under, under),
					plane_alpha, mode));
	}
	if (count)
		general_rows.blend(dst, src, count, alpha, mode);
}

static const struct vcrtc_row_loops narrow_rows = {
	.fill = fill,
	.copy = copy,
	.mix_or = mix_or,
	.mix_xor = mix_xor,
	.mix_key = mix_key,
	.mix_alpha = mix_alpha,
	.blend = blend,
};

/* Each element of @green_one has green and 1, and that 1 brings in the rounding. */
static __always_inline VECTOR vec matrix_row(const s16 *factor, vec blue_red, vec green_one)
{
	return multiply_add16(blue_red, splat_pair(factor[0], factor[2])) +
	       multiply_add16(green_one, splat_pair(factor[1], 1 << (VCRTC_MATRIX_FRACTION - 1)));
}

static VECTOR void matrix(u32 *dst, const void *src, u32 count, const struct vcrtc_matrix *given)
{
	const struct vcrtc_matrix m = *given;
	size_t i;

	for (i = 0; i + PIXELS <= count; i += PIXELS) {
		vec pixels = load(src + 4 * i), blue_red = pixels & 0x00ff00ff;
		vec green_one = (pixels >> 8 & 0xff) | 0x10000;
		vec blue = matrix_row(m.factor[0], blue_red, green_one) >> VCRTC_MATRIX_FRACTION;
		vec green = matrix_row(m.factor[1], blue_red, green_one) >> VCRTC_MATRIX_FRACTION;
		vec red = matrix_row(m.factor[2], blue_red, green_one) << (16 - VCRTC_MATRIX_FRACTION);
		vec even = max16_signed((blue & 0xffff) | (red & 0xffff0000), splat32(0));
		vec odd = max16_signed(green, splat_pair(0, 0xff));

		store(dst + i, min16_signed(even, splat16(0xff)) |
			       shl16(min16_signed(odd, splat16(0xff)), 8));
	}
	if (i < count)
		general.matrix(dst + i, src + 4 * i, count - i, given);
}

#endif
