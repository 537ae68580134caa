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

		prefetch_ahead(src + 4 * i);
		prefetch_ahead(under + 4 * i);
		prefetch_ahead(dst + i);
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

/* Return one channel of the result, with a 32-bit element for each of @pixels. */
static __always_inline VECTOR vec matrix_row(const s16 *factor, vec pixels)
{
	const vec blue_red = pixels & 0x00ff00ff, green_alpha = shr16(pixels | VCRTC_OPAQUE, 8);

	return sar32(multiply_add16(blue_red, splat_pair(factor[0], factor[2])) +
		     multiply_add16(green_alpha, splat_pair(factor[1], factor[3])),
		     VCRTC_MATRIX_FRACTION);
}

static __always_inline VECTOR vec matrix_channel(const s16 *factor, vec left, vec right)
{
	return pack32_signed(matrix_row(factor, left), matrix_row(factor, right));
}

static VECTOR void matrix(u32 *dst, const void *src, u32 count, const struct vcrtc_matrix *given)
{
	const struct vcrtc_matrix m = *given;
	size_t i;

	for (i = 0; i + 2 * PIXELS <= count; i += 2 * PIXELS) {
		vec left = load(src + 4 * i), right = load(src + 4 * (i + PIXELS));
		vec even = pack16_clamped(matrix_channel(m.factor[0], left, right),
					  matrix_channel(m.factor[2], left, right));
		vec odd = pack16_clamped(matrix_channel(m.factor[1], left, right), splat16(0xff));
		vec low = zip8_low(even, odd), high = zip8_high(even, odd);

		prefetch_ahead(src + 4 * i);
		prefetch_ahead(dst + i);
		store(dst + i, zip16_low(low, high));
		store(dst + i + PIXELS, zip16_high(low, high));
	}
	if (i < count)
		general.matrix(dst + i, src + 4 * i, count - i, given);
}

#endif
