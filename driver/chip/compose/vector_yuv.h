/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The vector loops that convert from YCbCr. vector_loops.h includes this file.
 *
 * A round takes 16 pixels for each lane, with the even and the odd ones in vectors of their own. So
 * each luma sample lies in the same element as its chroma, which need not be moved or repeated.
 */
#ifndef VCRTC_CHIP_COMPOSE_VECTOR_YUV_H
#define VCRTC_CHIP_COMPOSE_VECTOR_YUV_H

#define YUV_PIXELS	VECTOR_BYTES

enum yuv_layout {
	YUV_OTHER,
	YUV_PACKED,		/* such as YUYV */
	YUV_PAIRS,		/* such as NV12 */
	YUV_PLANES,		/* such as YUV420 */
	YUV_FULL_PAIRS,		/* such as NV24 */
	YUV_FULL_PLANES,	/* such as YUV444 */
	YUV_WORDS,		/* such as P010 */
};

/* Two vectors that were interleaved in memory. */
struct two {
	vec even, odd;
};

/* Put each byte at the top of a 16-bit element. */
static __always_inline VECTOR struct two to_samples(vec bytes)
{
	return (struct two){ shl16(bytes, 8), bytes & splat16(0xff00) };
}

static __always_inline VECTOR struct two load_two_bytes(const u8 *from)
{
	vec a = load_lanes(from, 32), b = load_lanes(from + 16, 32);

	return (struct two){
		pack16_clamped(a & splat16(0xff), b & splat16(0xff)),
		pack16_clamped(shr16(a, 8), shr16(b, 8)),
	};
}

static __always_inline VECTOR struct two load_two_words(const u8 *from, u32 mask)
{
	vec a = load_lanes(from, 32) & splat16(mask), b = load_lanes(from + 16, 32) & splat16(mask);

	return (struct two){
		pack32_signed(sar32(a << 16, 16), sar32(b << 16, 16)),
		pack32_signed(sar32(a, 16), sar32(b, 16)),
	};
}

/* The factors for the chroma sample that comes first in memory, and for the other. */
struct yuv_factors {
	s16 luma, black;
	s16 first, first_green, second, second_green;
};

/* What chroma adds to luma: for the colour of each sample, and for green. */
struct yuv_terms {
	vec first, green, second;
};

static __always_inline VECTOR struct yuv_terms chroma_terms(const struct yuv_factors *f, vec first,
							    vec second)
{
	const vec u = first ^ splat16(0x8000), v = second ^ splat16(0x8000);

	return (struct yuv_terms){
		mul16_high_signed(u, splat16(f->first)),
		add16(mul16_high_signed(u, splat16(f->first_green)),
		      mul16_high_signed(v, splat16(f->second_green))),
		mul16_high_signed(v, splat16(f->second)),
	};
}

/* Add the luma to the terms of one channel. */
static __always_inline VECTOR vec channel_of(vec luma, vec term, bool wide)
{
	vec sum = add16(luma, term);

	if (!wide)
		return sar16(sum, VCRTC_YUV_FRACTION);
	sum = min16_signed(max16_signed(sum, splat32(0)), splat16(0xff << VCRTC_YUV_FRACTION));
	return add16(shl16(sum, 8 - VCRTC_YUV_FRACTION), shr16(sum, VCRTC_YUV_FRACTION));
}

/* Eight pixels for each lane, in as many vectors as their depth needs. */
struct yuv_pixels {
	vec part[4];
};

static __always_inline VECTOR struct yuv_pixels to_pixels(const struct yuv_factors *f, vec samples,
							  struct yuv_terms terms, bool cr_first,
							  bool wide)
{
	const vec luma = sub16(mul16_high(samples, splat16(f->luma)), splat16(f->black));
	const vec blue = channel_of(luma, cr_first ? terms.second : terms.first, wide);
	const vec red = channel_of(luma, cr_first ? terms.first : terms.second, wide);
	const vec green = channel_of(luma, terms.green, wide);
	vec a, b, c, d;

	if (!wide) {
		c = pack16_clamped(blue, red);
		d = pack16_clamped(green, splat16(0xff));
		a = zip8_low(c, d);
		b = zip8_high(c, d);
		return (struct yuv_pixels){ { zip16_low(a, b), zip16_high(a, b) } };
	}
	a = zip16_low(blue, green);
	b = zip16_low(red, splat16(0xffff));
	c = zip16_high(blue, green);
	d = zip16_high(red, splat16(0xffff));
	return (struct yuv_pixels){
		{ zip32_low(a, b), zip32_high(a, b), zip32_low(c, d), zip32_high(c, d) }
	};
}

static __always_inline VECTOR void store_interleaved(u8 *dst, vec even, vec odd, bool wide)
{
	const size_t step = wide ? 128 : 64;

	store_lanes(dst, step, wide ? zip64_low(even, odd) : zip32_low(even, odd));
	store_lanes(dst + 16, step, wide ? zip64_high(even, odd) : zip32_high(even, odd));
}

static __always_inline VECTOR void convert_round(u8 *dst, const struct vcrtc_yuv_run *run, size_t x,
						 const struct yuv_factors *f,
						 enum yuv_layout layout, bool cr_first, bool wide)
{
	const u8 *chroma = cr_first ? run->cr : run->cb;
	struct two luma, first, second, both;
	struct yuv_pixels even, odd;
	struct yuv_terms terms;

	if (layout == YUV_WORDS) {
		luma = load_two_words(run->y + 2 * x, run->sample_mask);
		both = load_two_words(chroma + 2 * x, run->sample_mask);
	} else if (layout == YUV_PACKED) {
		both = load_two_bytes(min(run->y, chroma) + 2 * x);
		luma = to_samples(run->y < chroma ? both.even : both.odd);
		both = to_samples(run->y < chroma ? both.odd : both.even);
	} else {
		luma = to_samples(load(run->y + x));
	}

	if (layout == YUV_PAIRS) {
		both = to_samples(load(chroma + x));
	} else if (layout == YUV_PLANES) {
		both.even = zip8_low(splat32(0), load_half(run->cb + x / 2));
		both.odd = zip8_low(splat32(0), load_half(run->cr + x / 2));
	} else if (layout == YUV_FULL_PAIRS) {
		both = load_two_bytes(chroma + 2 * x);
	} else if (layout == YUV_FULL_PLANES) {
		both = (struct two){ load(run->cb + x), load(run->cr + x) };
	}

	if (layout == YUV_FULL_PAIRS || layout == YUV_FULL_PLANES) {
		first = to_samples(both.even);
		second = to_samples(both.odd);
		even = to_pixels(f, luma.even, chroma_terms(f, first.even, second.even), cr_first,
				 wide);
		terms = chroma_terms(f, first.odd, second.odd);
	} else {
		terms = chroma_terms(f, both.even, both.odd);
		even = to_pixels(f, luma.even, terms, cr_first, wide);
	}
	odd = to_pixels(f, luma.odd, terms, cr_first, wide);

	prefetch_ahead(run->y + x * (layout == YUV_PACKED || layout == YUV_WORDS ? 2 : 1));
	prefetch_ahead(dst);
	prefetch_ahead(dst + 2 * VECTOR_BYTES);
	store_interleaved(dst, even.part[0], odd.part[0], wide);
	store_interleaved(dst + 32, even.part[1], odd.part[1], wide);
	if (wide) {
		store_interleaved(dst + 64, even.part[2], odd.part[2], wide);
		store_interleaved(dst + 96, even.part[3], odd.part[3], wide);
	}
}

/* @count is at least YUV_PIXELS, and even. The last round may overlap the one before. */
static __always_inline VECTOR void convert_rounds(void *dst, const struct vcrtc_yuv_run *given,
						  u32 count, enum yuv_layout layout, bool cr_first,
						  bool wide)
{
	const struct vcrtc_yuv_run run = *given;
	const struct vcrtc_yuv_matrix *m = run.matrix;
	const struct yuv_factors f = {
		m->luma, m->black - (wide ? 0 : 1 << (VCRTC_YUV_FRACTION - 1)),
		cr_first ? m->red_cr : m->blue_cb, cr_first ? m->green_cr : m->green_cb,
		cr_first ? m->blue_cb : m->red_cr, cr_first ? m->green_cb : m->green_cr,
	};
	size_t x;

	for (x = 0; x < count; x += YUV_PIXELS) {
		x = min_t(size_t, x, count - YUV_PIXELS);
		convert_round(dst + x * (wide ? 8 : 4), &run, x, &f, layout, cr_first, wide);
	}
}

static enum yuv_layout yuv_layout_of(const struct vcrtc_yuv_run *run)
{
	const size_t step = run->cb_step == run->cr_step ? run->cb_step : 0;
	const size_t apart = max(run->cb, run->cr) - min(run->cb, run->cr);
	const u8 *chroma = min(run->cb, run->cr);
	const bool full = run->subsampling == 1;

	if (run->sample_mask && !full && run->y_step == 2 && step == 4 && run->cr == run->cb + 2)
		return YUV_WORDS;
	if (run->sample_mask)
		return YUV_OTHER;
	if (run->y_step == 1 && step == 1)
		return full ? YUV_FULL_PLANES : YUV_PLANES;
	if (run->y_step == 1 && step == 2 && apart == 1)
		return full ? YUV_FULL_PAIRS : YUV_PAIRS;
	if (!full && run->y_step == 2 && step == 4 && apart == 2 &&
	    (run->y + 1 == chroma || chroma + 1 == run->y))
		return YUV_PACKED;
	return YUV_OTHER;
}

/* Each call in here makes a loop with a constant layout and order. */
static __always_inline VECTOR void convert_layout(void *dst, const struct vcrtc_yuv_run *run,
						  u32 count, enum yuv_layout layout, bool wide)
{
	const bool cr_first = run->cr < run->cb;

	if (layout == YUV_WORDS)
		convert_rounds(dst, run, count, YUV_WORDS, false, wide);
	else if (layout == YUV_PLANES)
		convert_rounds(dst, run, count, YUV_PLANES, false, wide);
	else if (layout == YUV_FULL_PLANES)
		convert_rounds(dst, run, count, YUV_FULL_PLANES, false, wide);
	else if (layout == YUV_FULL_PAIRS)
		convert_rounds(dst, run, count, YUV_FULL_PAIRS, cr_first, wide);
	else if (layout == YUV_PAIRS && !cr_first)
		convert_rounds(dst, run, count, YUV_PAIRS, false, wide);
	else if (layout == YUV_PAIRS)
		convert_rounds(dst, run, count, YUV_PAIRS, true, wide);
	else if (!cr_first)
		convert_rounds(dst, run, count, YUV_PACKED, false, wide);
	else
		convert_rounds(dst, run, count, YUV_PACKED, true, wide);
}

/* Convert @count pixels on the general path, and return the address after them. */
static __always_inline void *convert_few(void *dst, const struct vcrtc_yuv_run *run, u32 count,
					 bool wide)
{
	if (count && wide)
		general.yuv_wide(dst, run, count);
	else if (count)
		general.yuv(dst, run, count);
	return dst + count * (wide ? 8 : 4);
}

static __always_inline VECTOR void convert_yuv(void *dst, const struct vcrtc_yuv_run *start,
					       u32 count, bool wide)
{
	struct vcrtc_yuv_run run = *start;
	enum yuv_layout layout;
	u32 pairs;

	dst = convert_few(dst, &run, start->phase, wide);
	vcrtc_yuv_run_skip(&run, start->phase);
	count -= start->phase;

	layout = yuv_layout_of(&run);
	pairs = layout == YUV_OTHER || count < YUV_PIXELS ? 0 : count / 2;
	if (pairs)
		convert_layout(dst, &run, 2 * pairs, layout, wide);
	vcrtc_yuv_run_skip(&run, 2 * pairs);
	convert_few(dst + pairs * (wide ? 16 : 8), &run, count - 2 * pairs, wide);
}

static VECTOR void yuv(u32 *dst, const struct vcrtc_yuv_run *run, u32 count)
{
	convert_yuv(dst, run, count, false);
}

static VECTOR void yuv_wide(u64 *dst, const struct vcrtc_yuv_run *run, u32 count)
{
	convert_yuv(dst, run, count, true);
}

#endif
