/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The vector versions of the loops in general.c. sse2.c and avx2.c each include this file,
 * after vector.h and their own primitives. A loop passes any pixels that do not fill a vector
 * to the general path.
 */
#ifndef VCRTC_CHIP_COMPOSE_VECTOR_LOOPS_H
#define VCRTC_CHIP_COMPOSE_VECTOR_LOOPS_H

#define general		vcrtc_general_path
#define general_rows	vcrtc_general_narrow_rows

static __always_inline VECTOR void store_opaque(u32 *dst, vec v)
{
	store(dst, v | VCRTC_OPAQUE);
}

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

static VECTOR void mix_alpha(void *row, const void *src, u32 count)
{
	u32 *dst = row;

	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += VECTOR_BYTES) {
		vec over = load(src), under = load(dst), inv_alpha = ~over >> 24;
		vec even = mul_div_255(under & 0x00ff00ff, inv_alpha | inv_alpha << 16);
		vec green = mul_div_255(shr16(under, 8), inv_alpha);

		store_opaque(dst, add8_saturated(over, even | green << 8));
	}
	if (count)
		general_rows.mix_alpha(dst, src, count);
}

static __always_inline VECTOR
vec unpack_channel(vec words, const struct vcrtc_unpacker *unpacker, unsigned int i)
{
	vec value = words >> unpacker->channel[i].shift & unpacker->channel[i].mask;

	return mul16_low(value, splat32(unpacker->channel[i].repeat)) >>
	       unpacker->channel[i].excess << 8 * i;
}

/* Load PIXELS values of @bytes bytes each, and zero-extend them to 32 bits. */
static __always_inline VECTOR vec load_values(const void *src, u32 bytes)
{
	if (bytes == 4)
		return load(src);
	return zip16_low(bytes == 2 ? load_half(src) : zip8_low(load_quarter(src), splat32(0)),
			 splat32(0));
}

static VECTOR void unpack(u32 *restrict dst, const void *src, u32 count,
			  const struct vcrtc_unpacker *restrict unpacker)
{
	const u32 bytes = unpacker->bytes;

	for (; bytes != 3 && bytes != 8 && count >= PIXELS; count -= PIXELS) {
		vec words = load_values(src, bytes);

		store(dst, unpack_channel(words, unpacker, 0) | unpack_channel(words, unpacker, 1) |
			   unpack_channel(words, unpacker, 2) | unpack_channel(words, unpacker, 3) |
			   unpacker->opaque);
		dst += PIXELS;
		src += PIXELS * bytes;
	}
	if (count)
		general.unpack(dst, src, count, unpacker);
}

static VECTOR void rgb565(u32 *dst, const void *src, u32 count)
{
	for (; count >= 2 * PIXELS; count -= 2 * PIXELS, dst += 2 * PIXELS, src += VECTOR_BYTES) {
		/* One multiplication both repeats a channel's bits and shifts them. */
		vec words = fix_lane_order(load(src));
		vec red = mul16_high(words & splat16(0xf800), splat16(0x21 << 3));
		vec green = mul16_high(words & splat16(0x07e0), splat16(0x41 << 7));
		vec blue = mul16_high(shl16(words, 11), splat16(0x21 << 3));
		vec low = blue | shl16(green, 8), high = red | splat16(0xff00);

		store(dst, zip16_low(low, high));
		store(dst + PIXELS, zip16_high(low, high));
	}
	if (count)
		general.rgb565(dst, src, count);
}

/*
 * Load the samples for 2 * PIXELS pixels, each in the high byte of a 16-bit element. With a
 * @step above 1 this also reads the bytes between the last sample and the next, so the caller
 * must leave at least one more pixel in the run. If the samples are @words, only the bits of @mask
 * count.
 */
static __always_inline VECTOR vec load_samples(const u8 *from, size_t step, u32 subsampling,
					       u32 mask, bool words)
{
	vec v;

	if (words && subsampling == 1)
		return load(from) & splat16(mask);
	if (words) {
		v = load(from) & mask;
		return v | v << 16;
	}
	if (subsampling == 1)
		return step == 1 ? zip8_low(splat32(0), load_half(from)) : shl16(load(from), 8);
	v = load_values(from, step) << 24;
	return v | v >> 16;
}

static __always_inline VECTOR
void convert_yuv(u32 *dst, const struct vcrtc_yuv_run *start, u32 count, size_t y_step,
		 size_t chroma_step, u32 subsampling, bool words)
{
	struct vcrtc_yuv_run run = *start;
	const struct vcrtc_yuv_matrix m = *run.matrix;
	const vec black = splat16(m.black - (1 << (VCRTC_YUV_FRACTION - 1)));
	const vec middle = splat16(0x8000);
	const u32 mask = run.sample_mask;

	if (run.phase) {
		general.yuv(dst++, &run, 1);
		count--;
		run.y += y_step;
		run.cb += chroma_step;
		run.cr += chroma_step;
		run.phase = 0;
	}

	for (; count > 2 * PIXELS; count -= 2 * PIXELS, dst += 2 * PIXELS) {
		vec luma = load_samples(run.y, y_step, 1, mask, words);
		vec y = sub16(mul16_high(luma, splat16(m.luma)), black);
		vec u = load_samples(run.cb, chroma_step, subsampling, mask, words) ^ middle;
		vec v = load_samples(run.cr, chroma_step, subsampling, mask, words) ^ middle;
		vec red = add16(y, mul16_high_signed(v, splat16(m.red_cr)));
		vec blue = add16(y, mul16_high_signed(u, splat16(m.blue_cb)));
		vec green = add16(y, add16(mul16_high_signed(u, splat16(m.green_cb)),
					   mul16_high_signed(v, splat16(m.green_cr))));
		vec even = pack16_clamped(sar16(blue, VCRTC_YUV_FRACTION),
					  sar16(red, VCRTC_YUV_FRACTION));
		vec odd = pack16_clamped(sar16(green, VCRTC_YUV_FRACTION), splat16(0xff));
		vec low = fix_lane_order(zip8_low(even, odd));
		vec high = fix_lane_order(zip8_high(even, odd));

		store(dst, zip16_low(low, high));
		store(dst + PIXELS, zip16_high(low, high));
		run.y += 2 * PIXELS * y_step;
		run.cb += 2 * PIXELS / subsampling * chroma_step;
		run.cr += 2 * PIXELS / subsampling * chroma_step;
	}
	general.yuv(dst, &run, count);
}

/*
 * Rows of the usual layouts get a loop with constant steps. Anything else takes the general
 * path.
 */
static VECTOR void yuv(u32 *dst, const struct vcrtc_yuv_run *run, u32 count)
{
	const size_t step = run->cb_step == run->cr_step && count ? run->cb_step : 0;

	if (run->sample_mask && run->y_step == 2 && step == 4 && run->subsampling == 2)
		convert_yuv(dst, run, count, 2, 4, 2, true);
	else if (run->sample_mask)
		general.yuv(dst, run, count);
	else if (run->y_step == 1 && step == 2 && run->subsampling == 2)
		convert_yuv(dst, run, count, 1, 2, 2, false);
	else if (run->y_step == 1 && step == 1 && run->subsampling == 2)
		convert_yuv(dst, run, count, 1, 1, 2, false);
	else if (run->y_step == 2 && step == 4 && run->subsampling == 2)
		convert_yuv(dst, run, count, 2, 4, 2, false);
	else if (run->y_step == 1 && (step == 1 || step == 2) && run->subsampling == 1)
		convert_yuv(dst, run, count, 1, step, 1, false);
	else
		general.yuv(dst, run, count);
}

static __always_inline VECTOR void glyph(u32 *dst, u32 bits, vec bg, vec fg)
{
	static const u32 dots[VCRTC_GLYPH_WIDTH] = { 128, 64, 32, 16, 8, 4, 2, 1 };
	unsigned int i;

	for (i = 0; i < VCRTC_GLYPH_WIDTH; i += PIXELS)
		store(dst + i,
		      fg ^ ((fg ^ bg) & equal32(splat32(bits) & load(dots + i), splat32(0))));
}

static VECTOR void glyphs(u32 *dst, const u8 *bits, u32 cells,
			  const struct vcrtc_cell_colours *colours, u32 colour_step)
{
	const struct vcrtc_cell_colours first = *colours;

	for (; cells && colour_step; cells--, dst += VCRTC_GLYPH_WIDTH, colours++)
		glyph(dst, *bits++, splat32(colours->bg), splat32(colours->fg));
	for (; cells; cells--, dst += VCRTC_GLYPH_WIDTH)
		glyph(dst, *bits++, splat32(first.bg), splat32(first.fg));
}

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

	for (y = 0; y < full_rows; y += PIXELS)
		for (x = 0; x < full_columns; x += 4)
			transpose_four(dst + x * stride + y, stride, src + y * pitch + 4 * x,
				       pitch);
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

/* Divide each 16-bit channel by 0x101, with rounding. */
static __always_inline VECTOR vec narrow_channels(vec wide)
{
	return shr16(add16(sub16(wide, shr16(wide, 8)), splat16(0x80)), 8);
}

static __always_inline VECTOR void store_narrow(u32 *dst, vec left, vec right)
{
	store_opaque(dst,
		     fix_lane_order(pack16_clamped(narrow_channels(left), narrow_channels(right))));
}

static VECTOR void widen(u64 *dst, const void *src, u32 count, u32 opaque)
{
	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += VECTOR_BYTES) {
		vec pixels = fix_lane_order(load(src) | opaque);

		store(dst, zip8_low(pixels, pixels));
		store(dst + WIDE_PIXELS, zip8_high(pixels, pixels));
	}
	if (count)
		general.widen(dst, src, count, opaque);
}

static VECTOR void narrow(u32 *dst, const u64 *src, u32 count)
{
	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += PIXELS)
		store_narrow(dst, load(src), load(src + WIDE_PIXELS));
	if (count)
		general.narrow(dst, src, count);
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

#include "chip/compose/vector_wide.h"

/* The initialisers for the struct vcrtc_path of the including file. */
#define VECTOR_LOOPS									\
	.vector = true, .narrow_rows = &narrow_rows, .wide_rows = &wide_rows,		\
	.unpack = unpack, .unpack_wide = unpack_wide, .rgb565 = rgb565, .yuv = yuv,	\
	.glyphs = glyphs, .mirror = mirror, .transpose = transpose, .widen = widen,	\
	.narrow = narrow, .hscale = hscale, .vscale = vscale, .vscale_narrow = vscale_narrow

#endif
