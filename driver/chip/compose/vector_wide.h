/* SPDX-License-Identifier: GPL-2.0-only */
/* The vector loops that paint wide rows. vector_loops.h includes this file. */
#ifndef VCRTC_CHIP_COMPOSE_VECTOR_WIDE_H
#define VCRTC_CHIP_COMPOSE_VECTOR_WIDE_H

#define general_wide_rows	vcrtc_general_wide_rows

static __always_inline VECTOR void store_opaque_wide(void *dst, vec v)
{
	store(dst, v | splat64(VCRTC_OPAQUE_WIDE));
}

static VECTOR void fill_wide(void *row, u64 pixel, u32 count)
{
	for (; count >= WIDE_PIXELS; count -= WIDE_PIXELS, row += VECTOR_BYTES)
		store(row, splat64(pixel));
	general_wide_rows.fill(row, pixel, count);
}

static VECTOR void copy_wide(void *row, const void *src, u32 count)
{
	for (; count >= WIDE_PIXELS; count -= WIDE_PIXELS, row += VECTOR_BYTES, src += VECTOR_BYTES)
		store_opaque_wide(row, load(src));
	general_wide_rows.copy(row, src, count);
}

static VECTOR void mix_or_wide(void *row, const void *src, u32 count)
{
	for (; count >= WIDE_PIXELS; count -= WIDE_PIXELS, row += VECTOR_BYTES, src += VECTOR_BYTES)
		store_opaque_wide(row, load(row) | load(src));
	general_wide_rows.mix_or(row, src, count);
}

static VECTOR void mix_xor_wide(void *row, const void *src, u32 count)
{
	for (; count >= WIDE_PIXELS; count -= WIDE_PIXELS, row += VECTOR_BYTES, src += VECTOR_BYTES)
		store_opaque_wide(row, load(row) ^ load(src));
	general_wide_rows.mix_xor(row, src, count);
}

/* Return round(a * b / 65535). That is the high half, plus (high + low) / 65535 rounded. */
static __always_inline VECTOR vec mul_div_65535(vec a, vec b)
{
	vec high = mul16_high(a, b), quarters = shr16(average16(high, mul16_low(a, b)), 14);

	return add16(high, average16(quarters, splat32(0)));
}

static __always_inline VECTOR void store_over(void *dst, vec front, vec back)
{
	store_opaque_wide(dst, add16_saturated(front, mul_div_65535(back, ~splat_alpha(front))));
}

static VECTOR void mix_alpha_wide(void *row, const void *src, u32 count)
{
	for (; count >= WIDE_PIXELS; count -= WIDE_PIXELS, row += VECTOR_BYTES, src += VECTOR_BYTES)
		store_over(row, load(src), load(row));
	general_wide_rows.mix_alpha(row, src, count);
}

static VECTOR void over_wide(u64 *dst, const void *src, const void *under, u32 count)
{
	size_t i;

	for (i = 0; i + PIXELS <= count; i += PIXELS) {
		vec front = fix_lane_order(load(src + 4 * i));
		vec back = fix_lane_order(load(under + 4 * i));

		prefetch_ahead(dst + i);
		store_over(dst + i, zip8_low(front, front), zip8_low(back, back));
		store_over(dst + i + WIDE_PIXELS, zip8_high(front, front), zip8_high(back, back));
	}
	general.over_wide(dst + i, src + 4 * i, under + 4 * i, count - i);
}

static const struct vcrtc_row_loops wide_rows = {
	.fill = fill_wide,
	.copy = copy_wide,
	.mix_or = mix_or_wide,
	.mix_xor = mix_xor_wide,
	.mix_key = vcrtc_mix_key_wide,
	.mix_alpha = mix_alpha_wide,
	.blend = vcrtc_blend_wide,
};

#endif
