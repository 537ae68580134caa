/* SPDX-License-Identifier: GPL-2.0-only */
/* The vector versions of the loops in general_wide.c. vector_loops.h includes this file. */
#ifndef VCRTC_CHIP_COMPOSE_VECTOR_WIDE_H
#define VCRTC_CHIP_COMPOSE_VECTOR_WIDE_H

#define general_wide_rows	vcrtc_general_wide_rows

static __always_inline VECTOR vec splat64(u64 value)
{
	return zip32_low(splat32(value), splat32(value >> 32));
}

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

/* Two neighbouring channels of an unpacker, for the two halves of each 32-bit element. */
struct channel_pair {
	u32 low_shift, high_shift;	/* to the left, until a channel is at the element's top */
	u32 low_mask, high_mask, repeat;
};

static __always_inline struct channel_pair channel_pair(const struct vcrtc_wide_unpacker *unpacker,
							unsigned int low)
{
	const typeof(*unpacker->channel) *c = unpacker->channel + low;

	return (struct channel_pair){
		.low_shift = (32 - c[0].shift - c[0].bits) % 32,
		.high_shift = (32 - c[1].shift - c[1].bits) % 32,
		.low_mask = 0xffff0000U >> c[0].bits & 0xffff,
		.high_mask = 0xffff0000U >> c[1].bits << 16,
		.repeat = c[0].repeat | c[1].repeat << 16,
	};
}

static __always_inline VECTOR vec widen_pair(vec words, struct channel_pair pair)
{
	vec tops = (words << pair.low_shift >> 16 & pair.low_mask) |
		   (words << pair.high_shift & pair.high_mask);

	return add16(tops, mul16_high(tops, splat32(pair.repeat)));
}

static VECTOR void unpack_wide(u64 *dst, const void *src, u32 count,
			       const struct vcrtc_wide_unpacker *unpacker)
{
	const struct channel_pair blue_green = channel_pair(unpacker, 0);
	const struct channel_pair red_alpha = channel_pair(unpacker, 2);
	const u32 bytes = unpacker->bytes, opaque = unpacker->opaque >> 32;

	for (; bytes != 3 && bytes != 8 && count >= PIXELS; count -= PIXELS) {
		vec words = fix_lane_order(load_values(src, bytes));
		vec low = widen_pair(words, blue_green), high = widen_pair(words, red_alpha) | opaque;

		store(dst, zip32_low(low, high));
		store(dst + WIDE_PIXELS, zip32_high(low, high));
		dst += PIXELS;
		src += PIXELS * bytes;
	}
	if (count)
		general.unpack_wide(dst, src, count, unpacker);
}

#endif
