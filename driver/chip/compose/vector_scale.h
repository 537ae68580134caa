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

		store(dst, lerp(zip8_low(pairs, pairs), zip8_high(pairs, pairs),
				load_weights(taps)));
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

static VECTOR void vscale_narrow(u32 *dst, const u64 *a, const u64 *b, u32 weight, u32 count)
{
	const vec weights = splat16(weight);
	size_t i;

	for (i = 0; i + PIXELS <= count; i += PIXELS)
		store_narrow(dst + i, lerp(load(a + i), load(b + i), weights),
			     lerp(load(a + i + WIDE_PIXELS), load(b + i + WIDE_PIXELS), weights));
	if (i < count)
		general.vscale_narrow(dst + i, a + i, b + i, weight, count - i);
}

/* Load both wide pixels of a tap into each lane: of this one, and of the next but one. */
static __always_inline VECTOR vec load_wide_pairs(const u64 *src, const struct vcrtc_tap *tap)
{
	return load_lanes((const u8 *)(src + tap->index),
			  8 * (tap[WIDE_PIXELS - 2].index - tap->index));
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
	vec pairs = load_pairs(src, taps), weight = shr16(load_weights(taps), 16 - VCRTC_ACROSS_BITS);
	vec left = zip8_low(pairs, splat32(0)), right = zip8_high(pairs, splat32(0));

	return add16(shl16(left, 2),
		     mul16_high_signed(shl16(sub16(right, left), 18 - VCRTC_ACROSS_BITS), weight));
}

static VECTOR void hscale_opaque(u64 *dst, const void *src, u32 first, const struct vcrtc_tap *taps,
				 u32 count)
{
	struct vcrtc_tap last_taps[WIDE_PIXELS];
	u64 last[WIDE_PIXELS];
	size_t i, n;

	src -= 4 * (size_t)first;
	for (i = 0; i + WIDE_PIXELS <= count; i += WIDE_PIXELS)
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
	for (i = 0; i + PIXELS <= count; i += PIXELS)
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
