/* SPDX-License-Identifier: GPL-2.0-only */
/* The vector loops that reflect, rotate and scale. vector_loops.h includes this file. */
#ifndef VCRTC_CHIP_COMPOSE_VECTOR_SCALE_H
#define VCRTC_CHIP_COMPOSE_VECTOR_SCALE_H

#define PREFETCH_ROWS	16

static VECTOR void mirror(u32 *dst, const void *src, u32 count)
{
	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS)
		store(dst, reverse(load(src + 4 * (count - PIXELS))));
	if (count)
		general.mirror(dst, src, count);
}

/* Transpose four columns of PIXELS rows. Each 16-byte lane handles a square of four by four. */
static __always_inline VECTOR void transpose_four(u32 *dst, size_t stride, const void *src,
						  size_t pitch)
{
	vec a = load_lanes(src, 4 * pitch), b = load_lanes(src + pitch, 4 * pitch);
	vec c = load_lanes(src + 2 * pitch, 4 * pitch), d = load_lanes(src + 3 * pitch, 4 * pitch);

	store(dst, zip64_low(zip32_low(a, b), zip32_low(c, d)));
	store(dst + stride, zip64_high(zip32_low(a, b), zip32_low(c, d)));
	store(dst + 2 * stride, zip64_low(zip32_high(a, b), zip32_high(c, d)));
	store(dst + 3 * stride, zip64_high(zip32_high(a, b), zip32_high(c, d)));
}

static VECTOR void transpose(u32 *dst, size_t stride, const void *src, size_t pitch, u32 columns,
			     u32 rows)
{
	const u32 full_columns = columns & ~3, full_rows = rows - rows % PIXELS;
	u32 x, y;

	for (y = 0; y < full_rows; y += PIXELS) {
		/* Each row is in another page, where the CPU's own prefetcher does not follow. */
		for (x = 0; x < PIXELS; x++) {
			__builtin_prefetch(src + (y + PREFETCH_ROWS + x) * pitch);
			__builtin_prefetch(src + (y + PREFETCH_ROWS + x) * pitch + 4 * columns - 1);
		}
		for (x = 0; x < full_columns; x += 4)
			transpose_four(dst + x * stride + y, stride, src + y * pitch + 4 * x,
				       pitch);
	}
	if (full_columns < columns)
		general.transpose(dst + full_columns * stride, stride, src + 4 * full_columns,
				  pitch, columns - full_columns, full_rows);
	if (full_rows < rows)
		general.transpose(dst + full_rows, stride, src + full_rows * pitch, pitch, columns,
				  rows - full_rows);
}

static __always_inline VECTOR vec lerp(vec a, vec b, vec weight)
{
	return add16(mul16_high(a, ~weight), mul16_high(b, weight));
}

static VECTOR void hscale(u64 *dst, const void *src, u32 first, const struct vcrtc_tap *taps,
			  u32 count)
{
	for (; count >= WIDE_PIXELS; count -= WIDE_PIXELS) {
		vec pairs = load_pairs(src - 4 * (size_t)first, taps);
		vec even = zip8_low(pairs, pairs), odd = zip8_high(pairs, pairs);

		store(dst, lerp(zip64_low(even, odd), zip64_high(even, odd), load_weights(taps)));
		dst += WIDE_PIXELS;
		taps += WIDE_PIXELS;
	}
	if (count)
		general.hscale(dst, src, first, taps, count);
}

static VECTOR void vscale(u64 *dst, const u64 *a, const u64 *b, u32 weight, u32 count)
{
	size_t i;

	for (i = 0; i + WIDE_PIXELS <= count; i += WIDE_PIXELS)
		store(dst + i, lerp(load(a + i), load(b + i), splat16(weight)));
	if (i < count)
		general.vscale(dst + i, a + i, b + i, weight, count - i);
}

static __always_inline VECTOR vec lerp_to_bytes(const u64 *a, const u64 *b, u32 weight)
{
	const vec sum = add16(mul16_high(load(a), splat16(VCRTC_NARROWING_ONE - weight)),
			      mul16_high(load(b), splat16(weight)));

	return shr16(add16(sum, splat16(0x81)), 8);
}

static VECTOR void vscale_narrow(u32 *dst, const u64 *a, const u64 *b, u32 weight, u32 count)
{
	const u32 narrowing = vcrtc_narrowing_weight(weight);
	size_t i;

	for (i = 0; i + PIXELS <= count; i += PIXELS) {
		vec left = lerp_to_bytes(a + i, b + i, narrowing);
		vec right = lerp_to_bytes(a + i + WIDE_PIXELS, b + i + WIDE_PIXELS, narrowing);

		prefetch_ahead(dst + i);
		store_opaque(dst + i, fix_lane_order(pack16_clamped(left, right)));
	}
	if (i < count)
		general.vscale_narrow(dst + i, a + i, b + i, weight, count - i);
}

/* Load both wide pixels of a tap into each lane: of this one, and of the next but one. */
static __always_inline VECTOR vec load_wide_pairs(const u64 *src, const struct vcrtc_tap *tap)
{
	return load_lanes((const u8 *)(src + tap->index),
			  sizeof(*src) * tap[WIDE_PIXELS - 2].index - sizeof(*src) * tap->index);
}

static VECTOR void hscale_wide(u64 *dst, const u64 *src, u32 first, const struct vcrtc_tap *taps,
			       u32 count)
{
	for (; count >= WIDE_PIXELS; count -= WIDE_PIXELS) {
		vec even = load_wide_pairs(src - first, taps);
		vec odd = load_wide_pairs(src - first, taps + 1);

		store(dst, lerp(zip64_low(even, odd), zip64_high(even, odd), load_weights(taps)));
		dst += WIDE_PIXELS;
		taps += WIDE_PIXELS;
	}
	if (count)
		general.hscale_wide(dst, src, first, taps, count);
}

/*
 * The lines between the two steps of an opaque image are like wide pixels, with 2 fractional bits.
 * Since the general path's are not, a few pixels at the end go through a vector's worth of stack.
 */
static __always_inline VECTOR vec scale_across(const void *src, const struct vcrtc_tap *taps)
{
	const u32 scale = 1 << (18 - VCRTC_ACROSS_BITS);
	vec pairs = load_pairs(src, taps), left, step;

#ifdef multiply_add8
	pairs = shuffle8(pairs,
			 zip64_low(splat64(0x0703060205010400), splat64(0x0f0b0e0a0d090c08)));
	left = multiply_add8(pairs, splat16(4));
	step = multiply_add8(pairs, splat16(scale << 8 | (u8)-scale));
#else
	vec even = zip8_low(pairs, splat32(0)), odd = zip8_high(pairs, splat32(0));

	left = shl16(zip64_low(even, odd), 2);
	step = mul16_low(sub16(zip64_high(even, odd), zip64_low(even, odd)), splat16(scale));
#endif
	return add16(left,
		     mul16_high_signed(step, shr16(load_weights(taps), 16 - VCRTC_ACROSS_BITS)));
}

static VECTOR void hscale_opaque(u64 *dst, const void *src, u32 first, const struct vcrtc_tap *taps,
				 u32 count)
{
	struct vcrtc_tap last_taps[WIDE_PIXELS];
	u64 last[WIDE_PIXELS];
	size_t i, n;

	src -= 4 * (size_t)first;
	for (i = 0; i + 2 * WIDE_PIXELS <= count; i += 2 * WIDE_PIXELS) {
		prefetch_ahead(src + sizeof(u32) * taps[i].index);
		store(dst + i, scale_across(src, taps + i));
		store(dst + i + WIDE_PIXELS, scale_across(src, taps + i + WIDE_PIXELS));
	}
	for (; i + WIDE_PIXELS <= count; i += WIDE_PIXELS)
		store(dst + i, scale_across(src, taps + i));
	if (i == count)
		return;
	for (n = 0; n < WIDE_PIXELS; n++)
		last_taps[n] = taps[min_t(size_t, i + n, count - 1)];
	store(last, scale_across(src, last_taps));
	for (n = 0; i + n < count; n++)
		dst[i + n] = last[n];
}

static __always_inline VECTOR vec scale_down(const u64 *a, const u64 *b, vec minus_weight)
{
	vec upper = load(a), step = mul16_high_signed(sub16(upper, load(b)), minus_weight);

	return shr16(add16(add16(upper, splat16(2)), step), 2);
}

static __always_inline VECTOR void store_scaled(u32 *dst, const u64 *a, const u64 *b,
						vec minus_weight)
{
	vec left = scale_down(a, b, minus_weight);
	vec right = scale_down(a + WIDE_PIXELS, b + WIDE_PIXELS, minus_weight);

	store_opaque(dst, fix_lane_order(pack16_clamped(left, right)));
}

static VECTOR void vscale_opaque(u32 *dst, const u64 *a, const u64 *b, u32 weight, u32 count)
{
	u64 last_a[PIXELS] = { 0 }, last_b[PIXELS] = { 0 };
	u32 last[PIXELS];
	size_t i, n;

	/* A signed factor reaches only -1/2, so start from the nearer of the two lines. */
	weight &= ~GENMASK(15 - VCRTC_DOWN_BITS, 0);
	if (weight > 0x8000) {
		swap(a, b);
		weight = 0x10000 - weight;
	}
	for (i = 0; i + 2 * PIXELS <= count; i += 2 * PIXELS) {
		prefetch_ahead(dst + i);
		store_scaled(dst + i, a + i, b + i, splat16(-weight));
		store_scaled(dst + i + PIXELS, a + i + PIXELS, b + i + PIXELS, splat16(-weight));
	}
	for (; i + PIXELS <= count; i += PIXELS)
		store_scaled(dst + i, a + i, b + i, splat16(-weight));
	if (i == count)
		return;
	for (n = 0; i + n < count; n++) {
		last_a[n] = a[i + n];
		last_b[n] = b[i + n];
	}
	store_scaled(last, last_a, last_b, splat16(-weight));
	for (n = 0; i + n < count; n++)
		dst[i + n] = last[n];
}

#endif
