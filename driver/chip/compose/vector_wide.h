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

static VECTOR void mix_alpha_wide(void *row, const void *src, u32 count)
{
	for (; count >= WIDE_PIXELS; count -= WIDE_PIXELS) {
		vec over = load(src), behind = mul_div_65535(load(row), ~splat_alpha(over));

		store_opaque_wide(row, add16_saturated(over, behind));
		row += VECTOR_BYTES;
		src += VECTOR_BYTES;
	}
	general_wide_rows.mix_alpha(row, src, count);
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
