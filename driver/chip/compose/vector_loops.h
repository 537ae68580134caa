/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The loops of general.c, a vector at a time, for sse2.c and avx2.c. Each leaves
 * the pixels that do not fill a vector to the general path.
 */
#ifndef VCRTC_COMPOSE_VECTOR_LOOPS_H
#define VCRTC_COMPOSE_VECTOR_LOOPS_H

#define general	vcrtc_general_path

static __always_inline VECTOR void store_opaque(u32 *dst, vec v)
{
	store(dst, v | VCRTC_OPAQUE);
}

static VECTOR void fill(u32 *dst, u32 colour, u32 count)
{
	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS)
		store(dst, all32(colour));
	if (count)
		general.fill(dst, colour, count);
}

static VECTOR void copy(u32 *dst, const void *src, u32 count)
{
	size_t i;

	if (count < PIXELS) {
		general.copy(dst, src, count);
		return;
	}

	/* A first and a last vector may overlap the others, whose stores are aligned. */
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

static VECTOR void mix_or(u32 *dst, const void *src, u32 count)
{
	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += VECTOR_BYTES)
		store_opaque(dst, load(dst) | load(src));
	if (count)
		general.mix_or(dst, src, count);
}

static VECTOR void mix_xor(u32 *dst, const void *src, u32 count)
{
	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += VECTOR_BYTES)
		store_opaque(dst, load(dst) ^ load(src));
	if (count)
		general.mix_xor(dst, src, count);
}

static VECTOR void mix_key(u32 *dst, const void *src, u32 count, u32 key)
{
	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += VECTOR_BYTES) {
		vec pixels = load(src) | VCRTC_OPAQUE;
		vec clear = equal32(pixels, all32(key | VCRTC_OPAQUE));

		store_opaque(dst, (load(dst) & clear) | (pixels & ~clear));
	}
	if (count)
		general.mix_key(dst, src, count, key);
}

/* round(a * b / 255), for bytes in lanes of 16 bits. */
static __always_inline VECTOR vec mul_div_255(vec a, vec b)
{
	return mul16_high(add16(mul16_low(a, b), all16(0x80)), all16(0x101));
}

static VECTOR void mix_alpha(u32 *dst, const void *src, u32 count)
{
	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += VECTOR_BYTES) {
		vec over = load(src), under = load(dst), rest = ~over >> 24;
		vec even = mul_div_255(under & 0x00ff00ff, rest | rest << 16);
		vec green = mul_div_255(right16(under, 8), rest);

		store_opaque(dst, add8_saturated(over, even | green << 8));
	}
	if (count)
		general.mix_alpha(dst, src, count);
}

static __always_inline VECTOR
vec channel(vec words, const struct vcrtc_unpacker *how, unsigned int i)
{
	vec value = words >> how->channel[i].shift & how->channel[i].mask;

	return mul16_low(value, all32(how->channel[i].repeat)) >> how->channel[i].excess << 8 * i;
}

/* PIXELS values of @bytes each, one in each lane of 32 bits. */
static __always_inline VECTOR vec load_values(const void *src, u32 bytes)
{
	if (bytes == 4)
		return load(src);
	return zip16_low(bytes == 2 ? load_half(src) : zip8_low(load_quarter(src), all32(0)),
			 all32(0));
}

static VECTOR void unpack(u32 *restrict dst, const void *src, u32 count,
			  const struct vcrtc_unpacker *restrict how)
{
	const u32 bytes = how->bytes;

	for (; bytes != 3 && bytes != 8 && count >= PIXELS; count -= PIXELS) {
		vec words = load_values(src, bytes);

		store(dst, channel(words, how, 0) | channel(words, how, 1) |
			   channel(words, how, 2) | channel(words, how, 3) | how->opaque);
		dst += PIXELS;
		src += PIXELS * bytes;
	}
	if (count)
		general.unpack(dst, src, count, how);
}

static VECTOR void rgb565(u32 *dst, const void *src, u32 count)
{
	for (; count >= 2 * PIXELS; count -= 2 * PIXELS, dst += 2 * PIXELS, src += VECTOR_BYTES) {
		/* Multiplying repeats a channel's bits and shifts them, in one step. */
		vec words = in_order(load(src));
		vec red = mul16_high(words & all16(0xf800), all16(0x21 << 3));
		vec green = mul16_high(words & all16(0x07e0), all16(0x41 << 7));
		vec blue = mul16_high(left16(words, 11), all16(0x21 << 3));
		vec low = blue | left16(green, 8), high = red | all16(0xff00);

		store(dst, zip16_low(low, high));
		store(dst + PIXELS, zip16_high(low, high));
	}
	if (count)
		general.rgb565(dst, src, count);
}

/* Samples for 2 * PIXELS pixels, times 0x100. This reads up to the sample after the last. */
static __always_inline VECTOR vec load_samples(const u8 *from, size_t step, u32 shared)
{
	vec v;

	if (shared == 1)
		return step == 1 ? zip8_low(all32(0), load_half(from)) : left16(load(from), 8);
	v = load_values(from, step) << 24;
	return v | v >> 16;
}

static __always_inline VECTOR
void yuv_stepped(u32 *dst, const struct vcrtc_yuv_run *whole, u32 count, size_t y_step,
		 size_t chroma_step, u32 shared)
{
	struct vcrtc_yuv_run run = *whole;
	const struct vcrtc_yuv_matrix m = *run.matrix;
	const vec black = all16(m.black - (1 << (VCRTC_YUV_FRACTION - 1)));

	if (run.phase) {
		general.yuv(dst++, &run, 1);
		count--;
		run.y += y_step;
		run.cb += chroma_step;
		run.cr += chroma_step;
		run.phase = 0;
	}

	for (; count > 2 * PIXELS; count -= 2 * PIXELS, dst += 2 * PIXELS) {
		vec y = sub16(mul16_high(load_samples(run.y, y_step, 1), all16(m.luma)), black);
		vec u = load_samples(run.cb, chroma_step, shared) ^ all16(0x8000);
		vec v = load_samples(run.cr, chroma_step, shared) ^ all16(0x8000);
		vec red = add16(y, mul16_high_signed(v, all16(m.red_cr)));
		vec blue = add16(y, mul16_high_signed(u, all16(m.blue_cb)));
		vec green = add16(y, add16(mul16_high_signed(u, all16(m.green_cb)),
					   mul16_high_signed(v, all16(m.green_cr))));
		vec even = pack16_clamped(right16_signed(blue, VCRTC_YUV_FRACTION),
					  right16_signed(red, VCRTC_YUV_FRACTION));
		vec odd = pack16_clamped(right16_signed(green, VCRTC_YUV_FRACTION), all16(0xff));
		vec low = in_order(zip8_low(even, odd)), high = in_order(zip8_high(even, odd));

		store(dst, zip16_low(low, high));
		store(dst + PIXELS, zip16_high(low, high));
		run.y += 2 * PIXELS * y_step;
		run.cb += 2 * PIXELS / shared * chroma_step;
		run.cr += 2 * PIXELS / shared * chroma_step;
	}
	general.yuv(dst, &run, count);
}

static VECTOR void yuv(u32 *dst, const struct vcrtc_yuv_run *run, u32 count)
{
	const size_t step = run->cb_step == run->cr_step && count ? run->cb_step : 0;

	if (run->y_step == 1 && step == 2 && run->shared == 2)
		yuv_stepped(dst, run, count, 1, 2, 2);
	else if (run->y_step == 1 && step == 1 && run->shared == 2)
		yuv_stepped(dst, run, count, 1, 1, 2);
	else if (run->y_step == 2 && step == 4 && run->shared == 2)
		yuv_stepped(dst, run, count, 2, 4, 2);
	else if (run->y_step == 1 && (step == 1 || step == 2) && run->shared == 1)
		yuv_stepped(dst, run, count, 1, step, 1);
	else
		general.yuv(dst, run, count);
}

static __always_inline VECTOR void glyph(u32 *dst, u32 bits, vec bg, vec fg)
{
	static const u32 dots[VCRTC_GLYPH_WIDTH] = { 128, 64, 32, 16, 8, 4, 2, 1 };
	unsigned int i;

	for (i = 0; i < VCRTC_GLYPH_WIDTH; i += PIXELS)
		store(dst + i, fg ^ ((fg ^ bg) & equal32(all32(bits) & load(dots + i), all32(0))));
}

static VECTOR void glyphs(u32 *dst, const u8 *bits, u32 cells, const struct vcrtc_ink *ink,
			  u32 ink_step)
{
	const struct vcrtc_ink first = *ink;

	for (; cells && ink_step; cells--, dst += VCRTC_GLYPH_WIDTH, ink++)
		glyph(dst, *bits++, all32(ink->bg), all32(ink->fg));
	for (; cells; cells--, dst += VCRTC_GLYPH_WIDTH)
		glyph(dst, *bits++, all32(first.bg), all32(first.fg));
}

static VECTOR void mirror(u32 *dst, const void *src, u32 count)
{
	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS)
		store(dst, reverse(load(src + 4 * (count - PIXELS))));
	if (count)
		general.mirror(dst, src, count);
}

/* Four columns of PIXELS rows: a square of four by four in each lane. */
static __always_inline VECTOR void turn_four(u32 *dst, size_t stride, const void *src, size_t pitch)
{
	vec a = load_lanes(src, 4 * pitch), b = load_lanes(src + pitch, 4 * pitch);
	vec c = load_lanes(src + 2 * pitch, 4 * pitch), d = load_lanes(src + 3 * pitch, 4 * pitch);

	store(dst, zip64_low(zip32_low(a, b), zip32_low(c, d)));
	store(dst + stride, zip64_high(zip32_low(a, b), zip32_low(c, d)));
	store(dst + 2 * stride, zip64_low(zip32_high(a, b), zip32_high(c, d)));
	store(dst + 3 * stride, zip64_high(zip32_high(a, b), zip32_high(c, d)));
}

static VECTOR void turn(u32 *dst, size_t stride, const void *src, size_t pitch, u32 columns,
			u32 rows)
{
	const u32 fours = columns & ~3, done = rows - rows % PIXELS;
	u32 x, y;

	for (y = 0; y < done; y += PIXELS)
		for (x = 0; x < fours; x += 4)
			turn_four(dst + x * stride + y, stride, src + y * pitch + 4 * x, pitch);
	if (fours < columns)
		general.turn(dst + fours * stride, stride, src + 4 * fours, pitch, columns - fours,
			     done);
	if (done < rows)
		general.turn(dst + done, stride, src + done * pitch, pitch, columns, rows - done);
}

static __always_inline VECTOR vec lerp(vec a, vec b, vec weight)
{
	return add16(mul16_high(a, ~weight), mul16_high(b, weight));
}

static __always_inline VECTOR vec to_bytes(vec wide)
{
	return right16(add16(sub16(wide, right16(wide, 8)), all16(0x80)), 8);
}

static __always_inline VECTOR void store_narrow(u32 *dst, vec left, vec right)
{
	store_opaque(dst, in_order(pack16_clamped(to_bytes(left), to_bytes(right))));
}

static VECTOR void widen(u64 *dst, const void *src, u32 count)
{
	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += VECTOR_BYTES) {
		vec pixels = in_order(load(src));

		store(dst, zip8_low(pixels, pixels));
		store(dst + WIDE_PIXELS, zip8_high(pixels, pixels));
	}
	if (count)
		general.widen(dst, src, count);
}

static VECTOR void stretch(u64 *dst, const void *src, u32 first, const struct vcrtc_tap *taps,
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
		general.stretch(dst, src, first, taps, count);
}

static VECTOR void between(u64 *dst, const u64 *a, const u64 *b, u32 weight, u32 count)
{
	size_t i;

	for (i = 0; i + WIDE_PIXELS <= count; i += WIDE_PIXELS)
		store(dst + i, lerp(load(a + i), load(b + i), all16(weight)));
	if (i < count)
		general.between(dst + i, a + i, b + i, weight, count - i);
}

static VECTOR void narrow_between(u32 *dst, const u64 *a, const u64 *b, u32 weight, u32 count)
{
	const vec weights = all16(weight);
	size_t i;

	for (i = 0; i + PIXELS <= count; i += PIXELS)
		store_narrow(dst + i, lerp(load(a + i), load(b + i), weights),
			     lerp(load(a + i + WIDE_PIXELS), load(b + i + WIDE_PIXELS), weights));
	if (i < count)
		general.narrow_between(dst + i, a + i, b + i, weight, count - i);
}

static __always_inline VECTOR vec blend_wide(vec over, vec under, vec alpha, enum vcrtc_blend mode)
{
	vec cover = mode == VCRTC_BLEND_NONE ? alpha : mul16_high(alphas(over), alpha);

	return add16_saturated(mul16_high(over, mode == VCRTC_BLEND_COVERAGE ? cover : alpha),
			       mul16_high(under, ~cover));
}

static VECTOR void blend(u32 *dst, const u64 *src, u32 count, u32 alpha, enum vcrtc_blend mode)
{
	const vec fade = all16(alpha);

	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += PIXELS) {
		vec under = in_order(load(dst));

		store_narrow(dst, blend_wide(load(src), zip8_low(under, under), fade, mode),
			     blend_wide(load(src + WIDE_PIXELS), zip8_high(under, under), fade,
					mode));
	}
	if (count)
		general.blend(dst, src, count, alpha, mode);
}

#define VECTOR_LOOPS									\
	.vector = true, .fill = fill, .copy = copy, .mix_or = mix_or,			\
	.mix_xor = mix_xor, .mix_key = mix_key, .mix_alpha = mix_alpha,			\
	.unpack = unpack, .rgb565 = rgb565, .yuv = yuv, .glyphs = glyphs,		\
	.mirror = mirror, .turn = turn, .widen = widen, .stretch = stretch,		\
	.between = between, .narrow_between = narrow_between, .blend = blend

#endif
