// SPDX-License-Identifier: GPL-2.0-only
/*
 * The general path's conversion from YCbCr. convert_yuv() defines the result, a pixel at a time.
 * The common layouts get the same result four pixels at a time, for the sake of emulated CPUs.
 */
#include "chip/compose/general.h"

#define YUV_WHITE	(0xff << VCRTC_YUV_FRACTION)
#define YUV_ONE		BIT(VCRTC_YUV_FRACTION)
/* This bias is added to each lane, so that the top bit is set if the value is not negative. */
#define YUV_BIAS	0x8000

/* Return 0x7fff in each lane whose top bit is set, and 0 in the others. */
static __always_inline u64 top_bit_mask(u64 lanes)
{
	lanes &= LANES(0x8000);
	return lanes - (lanes >> 15);
}

/*
 * Return what a chroma sample adds to the luma for blue, green and red, in the lanes of a wide
 * pixel. The result includes the bias and the black level.
 */
static __always_inline u64 chroma_terms(const struct vcrtc_yuv_matrix *m, s32 u, s32 v)
{
	s64 red = v * m->red_cr >> 16, blue = u * m->blue_cb >> 16;
	s64 green = (u * m->green_cb >> 16) + (v * m->green_cr >> 16);

	return LANES(YUV_BIAS - m->black) + blue + green * 0x10000 + red * 0x100000000LL;
}

/* Add the luma, clamp each channel, and store one pixel. Returns the address of the next. */
static __always_inline void *put_yuv(void *dst, u64 chroma, u32 luma, bool wide)
{
	u64 rgb = chroma + LANES(luma >> 16), overflow;

	rgb &= top_bit_mask(rgb);
	overflow = top_bit_mask(rgb + LANES(YUV_BIAS - YUV_WHITE));
	rgb ^= (rgb ^ LANES(YUV_WHITE)) & overflow;
	if (wide) {
		*(u64 *)dst = 0xffffULL << 48 | ((rgb << (8 - VCRTC_YUV_FRACTION)) +
						 (rgb >> VCRTC_YUV_FRACTION & LANES(0xff)));
		return dst + sizeof(u64);
	}
	*(u32 *)dst = from_lanes((rgb + LANES(YUV_ONE / 2)) >> VCRTC_YUV_FRACTION);
	return dst + sizeof(u32);
}

static __always_inline void convert_yuv(void *dst, const struct vcrtc_yuv_run *start, u32 count,
					u32 mask, bool wide)
{
	const struct vcrtc_yuv_matrix m = *start->matrix;
	struct vcrtc_yuv_run run = *start;
	u32 n = run.subsampling - run.phase;

	for (; count; n = run.subsampling, run.cb += run.cb_step, run.cr += run.cr_step) {
		u64 chroma = chroma_terms(&m, vcrtc_load_sample(run.cb, mask) - 0x8000,
					  vcrtc_load_sample(run.cr, mask) - 0x8000);

		n = min(n, count);
		count -= n;
		if (n == 2) {
			dst = put_yuv(dst, chroma, vcrtc_load_sample(run.y, mask) * m.luma, wide);
			run.y += run.y_step;
			dst = put_yuv(dst, chroma, vcrtc_load_sample(run.y, mask) * m.luma, wide);
			run.y += run.y_step;
			continue;
		}
		for (; n; n--, run.y += run.y_step)
			dst = put_yuv(dst, chroma, vcrtc_load_sample(run.y, mask) * m.luma, wide);
	}
}

/* A factor as high * 256 + low, so that a byte times either part fits in a lane. */
struct split_factor {
	s64 high;
	u64 low, rounding, offset;
};

/* Prepare for floor((sample - @zero) * @factor / 256), where @zero is 0 or 128. */
static __always_inline struct split_factor split(s32 factor, s32 zero)
{
	const s32 constant = -zero * factor;

	return (struct split_factor){
		factor >> 8, factor & 0xff, LANES(constant & 0xff), LANES(constant >> 8),
	};
}

/* The result leaves out the factor's offset. A negative lane borrows from the next. */
static __always_inline u64 times(u64 bytes, const struct split_factor *factor)
{
	return bytes * factor->high + ((bytes * factor->low + factor->rounding) >> 8 & LANES(0xff));
}

/* Turn each lane of a biased channel into its byte. */
static __always_inline u64 to_bytes(u64 lanes)
{
	const u64 positive = lanes >> 15 & LANES(1);
	const u64 overflow = (lanes - LANES(256 << VCRTC_YUV_FRACTION)) >> 15 & LANES(1);

	return (lanes >> VCRTC_YUV_FRACTION | overflow * 0xff) & positive * 0xff;
}

/* Exchange the high parts of @a, of @bits each, with the low parts of @b. */
static __always_inline void exchange(u64 *a, u64 *b, u64 low_parts, u32 bits)
{
	const u64 difference = (*a >> bits ^ *b) & low_parts;

	*a ^= difference << bits;
	*b ^= difference;
}

/* Store eight pixels, from the terms of the even ones' luma, the odd ones', and their chroma. */
static __always_inline void put_eight(u32 *dst, u64 even, u64 odd, u64 blue, u64 green, u64 red)
{
	u64 a = to_bytes(even + blue) | to_bytes(even + green) << 8;
	u64 b = to_bytes(even + red) | LANES(0xff00);
	u64 c = to_bytes(odd + blue) | to_bytes(odd + green) << 8;
	u64 d = to_bytes(odd + red) | LANES(0xff00);

	exchange(&a, &b, PAIR(0xffff), 16);
	exchange(&c, &d, PAIR(0xffff), 16);
	exchange(&a, &c, 0xffffffff, 32);
	exchange(&b, &d, 0xffffffff, 32);
	vcrtc_store64(dst, a);
	vcrtc_store64(dst + 2, b);
	vcrtc_store64(dst + 4, c);
	vcrtc_store64(dst + 6, d);
}

/* Load four bytes that are @step apart into lanes. A @step of 2 reads one byte more. */
static __always_inline u64 load_four(const u8 *from, size_t step)
{
	u64 four;

	if (step == 2)
		return vcrtc_load64(from) & LANES(0xff);
	if (step == 4)
		return from[0] | from[4] << 16 | (u64)from[8] << 32 | (u64)from[12] << 48;
	four = vcrtc_load32(from);
	four = (four | four << 16) & PAIR(0xffff);
	return (four | four << 8) & LANES(0xff);
}

/* Convert groups of eight pixels, but not the last pixel. Advance @run, and return their number. */
static __always_inline u32 convert_eights(u32 *dst, struct vcrtc_yuv_run *run, u32 count,
					  size_t y_step, size_t chroma_step)
{
	const struct vcrtc_yuv_matrix *m = run->matrix;
	const struct split_factor luma = split(m->luma, 0);
	const struct split_factor blue = split(m->blue_cb, 128), red = split(m->red_cr, 128);
	const struct split_factor green_cb = split(m->green_cb, 128);
	const struct split_factor green_cr = split(m->green_cr, 128);
	const u64 base = LANES(YUV_BIAS - m->black + YUV_ONE / 2);
	const u8 *y = run->y, *cb = run->cb, *cr = run->cr;
	u32 done;

	for (done = 0; done + 8 < count; done += 8) {
		const u64 u = load_four(cb, chroma_step), v = load_four(cr, chroma_step);
		const u64 even = load_four(y, 2 * y_step);
		const u64 odd = y_step == 1 ? vcrtc_load64(y) >> 8 & LANES(0xff) :
					      load_four(y + 2, 4);

		put_eight(dst + done, times(even, &luma), times(odd, &luma),
			  times(u, &blue) + (base + blue.offset),
			  times(u, &green_cb) + times(v, &green_cr) +
			  (base + green_cb.offset + green_cr.offset),
			  times(v, &red) + (base + red.offset));
		y += 8 * y_step;
		cb += 4 * chroma_step;
		cr += 4 * chroma_step;
	}
	run->y = y;
	run->cb = cb;
	run->cr = cr;
	return done;
}

void vcrtc_yuv(u32 *dst, const struct vcrtc_yuv_run *start, u32 count)
{
	struct vcrtc_yuv_run run = *start;
	size_t step = run.cb_step;
	u32 done = 0;

	if (run.sample_mask) {
		convert_yuv(dst, &run, count, run.sample_mask, false);
		return;
	}
	if (!VCRTC_LITTLE_ENDIAN || run.subsampling != 2 || run.phase || run.cr_step != step)
		step = 0;
	if (run.y_step == 1 && step == 2)
		done = convert_eights(dst, &run, count, 1, 2);
	else if (run.y_step == 1 && step == 1)
		done = convert_eights(dst, &run, count, 1, 1);
	else if (run.y_step == 2 && step == 4)
		done = convert_eights(dst, &run, count, 2, 4);
	convert_yuv(dst + done, &run, count - done, 0, false);
}

void vcrtc_yuv_wide(u64 *dst, const struct vcrtc_yuv_run *run, u32 count)
{
	if (run->sample_mask)
		convert_yuv(dst, run, count, run->sample_mask, true);
	else
		convert_yuv(dst, run, count, 0, true);
}

static __always_inline u64 yuv_level(s64 sum)
{
	return clamp_t(s64, sum >> VCRTC_YUV_EXACT_FRACTION, 0, U16_MAX);
}

void vcrtc_yuv_exact(u64 *dst, const struct vcrtc_yuv_run *start, u32 count)
{
	const struct vcrtc_yuv_matrix m = *start->matrix;
	const s64 offset = (s64)BIT(VCRTC_YUV_EXACT_FRACTION - 1) - (s64)m.black * m.luma;
	struct vcrtc_yuv_run run = *start;
	u32 n = run.subsampling - run.phase;

	for (; count; n = run.subsampling, run.cb += run.cb_step, run.cr += run.cr_step) {
		const s64 u = (s64)vcrtc_load_sample(run.cb, run.sample_mask) - 0x8000;
		const s64 v = (s64)vcrtc_load_sample(run.cr, run.sample_mask) - 0x8000;
		const s64 red = offset + v * m.red_cr, blue = offset + u * m.blue_cb;
		const s64 green = offset + u * m.green_cb + v * m.green_cr;

		for (; n && count; n--, count--, run.y += run.y_step) {
			const s64 luma = (s64)vcrtc_load_sample(run.y, run.sample_mask) * m.luma;

			*dst++ = VCRTC_OPAQUE_WIDE | yuv_level(luma + red) << 32 |
				 yuv_level(luma + green) << 16 | yuv_level(luma + blue);
		}
	}
}
