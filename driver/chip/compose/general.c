// SPDX-License-Identifier: GPL-2.0-only
/*
 * The general path: plain C, which keeps several channels in each 64-bit word.
 *
 * It is also the fastest path under an emulator, where vector instructions are
 * calls and every branch is dear. Hence the unrolling, and no memcpy(): that is
 * "rep movsb" on most x86 CPUs, which QEMU takes a byte at a time.
 */
#include "chip/compose/path.h"

#define PAIR(pixel)	((u64)(pixel) * 0x0000000100000001ULL)
#define LANES(value)	((u64)(value) * 0x0001000100010001ULL)

/* Two pixels as they lie in memory. */
static __always_inline u64 pair_of(u32 left, u32 right)
{
	return VCRTC_LITTLE_ENDIAN ? (u64)right << 32 | left : (u64)left << 32 | right;
}

static void fill(u32 *dst, u32 colour, u32 count)
{
	for (; count >= 8; count -= 8, dst += 8) {
		vcrtc_store64(dst, PAIR(colour));
		vcrtc_store64(dst + 2, PAIR(colour));
		vcrtc_store64(dst + 4, PAIR(colour));
		vcrtc_store64(dst + 6, PAIR(colour));
	}
	while (count--)
		*dst++ = colour;
}

static __always_inline void copy_eight(u32 *dst, const void *src)
{
	vcrtc_store64(dst, vcrtc_load64(src) | PAIR(VCRTC_OPAQUE));
	vcrtc_store64(dst + 2, vcrtc_load64(src + 8) | PAIR(VCRTC_OPAQUE));
	vcrtc_store64(dst + 4, vcrtc_load64(src + 16) | PAIR(VCRTC_OPAQUE));
	vcrtc_store64(dst + 6, vcrtc_load64(src + 24) | PAIR(VCRTC_OPAQUE));
}

static void copy(u32 *dst, const void *src, u32 count)
{
	for (; count >= 32; count -= 32, dst += 32, src += 128) {
		copy_eight(dst, src);
		copy_eight(dst + 8, src + 32);
		copy_eight(dst + 16, src + 64);
		copy_eight(dst + 24, src + 96);
	}
	for (; count >= 8; count -= 8, dst += 8, src += 32)
		copy_eight(dst, src);
	for (; count; count--, src += 4)
		*dst++ = vcrtc_load32(src) | VCRTC_OPAQUE;
}

static void mix_or(u32 *dst, const void *src, u32 count)
{
	for (; count >= 2; count -= 2, dst += 2, src += 8)
		vcrtc_store64(dst, vcrtc_load64(dst) | vcrtc_load64(src) | PAIR(VCRTC_OPAQUE));
	if (count)
		*dst |= vcrtc_load32(src) | VCRTC_OPAQUE;
}

static void mix_xor(u32 *dst, const void *src, u32 count)
{
	for (; count >= 2; count -= 2, dst += 2, src += 8)
		vcrtc_store64(dst, (vcrtc_load64(dst) ^ vcrtc_load64(src)) | PAIR(VCRTC_OPAQUE));
	if (count)
		*dst = (*dst ^ vcrtc_load32(src)) | VCRTC_OPAQUE;
}

static void mix_key(u32 *dst, const void *src, u32 count, u32 key)
{
	for (; count; count--, dst++, src += 4) {
		u32 pixel = vcrtc_load32(src) | VCRTC_OPAQUE;

		*dst = pixel == (key | VCRTC_OPAQUE) ? *dst | VCRTC_OPAQUE : pixel;
	}
}

/* round(lane / 255), for products of two bytes. */
static __always_inline u64 by_255(u64 lanes)
{
	lanes += LANES(0x80);
	return (lanes + (lanes >> 8 & LANES(0xff))) >> 8 & LANES(0xff);
}

/* Adds lanes of bytes, and stops at 0xff. */
static __always_inline u64 add_bytes(u64 a, u64 b)
{
	u64 sum = a + b;

	return (sum | (LANES(0x100) - (sum >> 8 & LANES(1)))) & LANES(0xff);
}

/* Two pixels at once: blue and red in the lanes of one word, green in another's. */
static __always_inline u64 over(u64 src, u64 dst)
{
	u64 low = ~src >> 24 & 0xff, high = ~src >> 56;
	u64 even = (dst & 0xff00ff) * low + (dst & 0xff00ffULL << 32) * high;
	u64 odd = (dst >> 8 & 0xff) * low + (dst >> 8 & 0xffULL << 32) * high;

	even = add_bytes(by_255(even), src & LANES(0xff));
	odd = add_bytes(by_255(odd), src >> 8 & LANES(0xff));
	return even | odd << 8 | PAIR(VCRTC_OPAQUE);
}

static void mix_alpha(u32 *dst, const void *src, u32 count)
{
	for (; count >= 4; count -= 4, dst += 4, src += 16) {
		vcrtc_store64(dst, over(vcrtc_load64(src), vcrtc_load64(dst)));
		vcrtc_store64(dst + 2, over(vcrtc_load64(src + 8), vcrtc_load64(dst + 2)));
	}
	for (; count; count--, dst++, src += 4)
		*dst = (u32)over(vcrtc_load32(src), *dst);
}

static __always_inline u32 channel(u64 word, const struct vcrtc_unpacker *how, unsigned int i)
{
	u32 value = (u32)(word >> how->channel[i].shift) & how->channel[i].mask;

	return value * how->channel[i].repeat >> how->channel[i].excess << 8 * i;
}

static __always_inline void unpack_sized(u32 *restrict dst, const u8 *src, u32 count,
					 const struct vcrtc_unpacker *restrict how, u32 bytes)
{
	for (; count; count--, src += bytes) {
		u64 word = vcrtc_load_packed(src, bytes);

		*dst++ = channel(word, how, 0) | channel(word, how, 1) | channel(word, how, 2) |
			 channel(word, how, 3) | how->opaque;
	}
}

static void unpack(u32 *dst, const void *src, u32 count, const struct vcrtc_unpacker *how)
{
	switch (how->bytes) {
	case 1:
		unpack_sized(dst, src, count, how, 1);
		break;
	case 2:
		unpack_sized(dst, src, count, how, 2);
		break;
	case 3:
		unpack_sized(dst, src, count, how, 3);
		break;
	case 4:
		unpack_sized(dst, src, count, how, 4);
		break;
	default:
		unpack_sized(dst, src, count, how, 8);
	}
}

/* A pixel in the low 16 bits of each half. */
static __always_inline u64 from_565(u64 two)
{
	u64 red_blue = (two << 8 & PAIR(0xf80000)) | (two << 3 & PAIR(0xf8));
	u64 green = two << 5 & PAIR(0xfc00);

	return red_blue | (red_blue >> 5 & PAIR(0x070007)) | green | (green >> 6 & PAIR(0x0300)) |
	       PAIR(VCRTC_OPAQUE);
}

static void rgb565(u32 *dst, const void *src, u32 count)
{
	for (; count >= 4; count -= 4, dst += 4, src += 8) {
		u64 four = vcrtc_load_packed(src, 8);

		vcrtc_store64(dst, from_565(pair_of((u16)four, (u16)(four >> 16))));
		vcrtc_store64(dst + 2, from_565(pair_of((u16)(four >> 32), four >> 48)));
	}
	for (; count; count--, src += 2)
		*dst++ = (u32)from_565(vcrtc_load_packed(src, 2));
}

static __always_inline u64 yuv_channel(s32 value, bool wide)
{
	value = min(max(value, 0), 0xff << VCRTC_YUV_FRACTION);
	if (wide)
		return value * 0x101 >> VCRTC_YUV_FRACTION;
	return (value + (1 << (VCRTC_YUV_FRACTION - 1))) >> VCRTC_YUV_FRACTION;
}

static __always_inline void yuv_to(void *restrict dst, const struct vcrtc_yuv_run *restrict run,
				   u32 count, bool wide)
{
	const struct vcrtc_yuv_matrix m = *run->matrix;
	const u8 *y = run->y, *cb = run->cb, *cr = run->cr;
	u32 done = 0, end = run->shared - run->phase;

	for (; done < count; end += run->shared, cb += run->cb_step, cr += run->cr_step) {
		s32 u = *cb - 128, v = *cr - 128;
		s32 red = v * m.red_cr >> 8, blue = u * m.blue_cb >> 8;
		s32 green = (u * m.green_cb >> 8) + (v * m.green_cr >> 8);

		for (end = min(end, count); done < end; done++, y += run->y_step) {
			s32 luma = (*y * m.luma >> 8) - m.black;
			u64 r = yuv_channel(luma + red, wide), g = yuv_channel(luma + green, wide);
			u64 b = yuv_channel(luma + blue, wide);

			if (wide)
				((u64 *)dst)[done] = 0xffffULL << 48 | r << 32 | g << 16 | b;
			else
				((u32 *)dst)[done] = VCRTC_OPAQUE | r << 16 | g << 8 | b;
		}
	}
}

static void yuv(u32 *dst, const struct vcrtc_yuv_run *run, u32 count)
{
	yuv_to(dst, run, count, false);
}

void vcrtc_yuv_wide(u64 *dst, const struct vcrtc_yuv_run *run, u32 count)
{
	yuv_to(dst, run, count, true);
}

static void glyphs(u32 *dst, const u8 *bits, u32 cells, const struct vcrtc_ink *ink, u32 ink_step)
{
	static const u32 lit[4][2] = { { 0, 0 }, { 0, ~0U }, { ~0U, 0 }, { ~0U, ~0U } };

	for (; cells; cells--, dst += 8, ink += ink_step) {
		u64 bg = PAIR(ink->bg), flip = PAIR(ink->bg ^ ink->fg);
		u32 row = *bits++;

		vcrtc_store64(dst, bg ^ (flip & vcrtc_load64(lit[row >> 6])));
		vcrtc_store64(dst + 2, bg ^ (flip & vcrtc_load64(lit[row >> 4 & 3])));
		vcrtc_store64(dst + 4, bg ^ (flip & vcrtc_load64(lit[row >> 2 & 3])));
		vcrtc_store64(dst + 6, bg ^ (flip & vcrtc_load64(lit[row & 3])));
	}
}

static void mirror(u32 *dst, const void *src, u32 count)
{
	for (; count >= 2; count -= 2, dst += 2) {
		u64 two = vcrtc_load64(src + 4 * (count - 2));

		vcrtc_store64(dst, two << 32 | two >> 32);
	}
	if (count)
		*dst = vcrtc_load32(src);
}

static void turn(u32 *dst, size_t stride, const void *src, size_t pitch, u32 columns, u32 rows)
{
	u32 x;

	for (; rows >= 2; rows -= 2, dst += 2, src += 2 * pitch)
		for (x = 0; x < columns; x++)
			vcrtc_store64(dst + x * stride, pair_of(vcrtc_load32(src + 4 * x),
								vcrtc_load32(src + pitch + 4 * x)));
	for (x = 0; rows && x < columns; x++)
		dst[x * stride] = vcrtc_load32(src + 4 * x);
}

static __always_inline u64 to_wide(u64 pixel)
{
	pixel = (pixel | pixel << 16) & PAIR(0xffff);
	return ((pixel | pixel << 8) & LANES(0xff)) * 0x101;
}

/* Divides each channel by 0x101, rounding. */
static __always_inline u32 from_wide(u64 wide)
{
	wide = (wide - (wide >> 8 & LANES(0xff)) + LANES(0x80)) >> 8 & LANES(0xff);
	wide = (wide | wide >> 8) & PAIR(0xffff);
	return (u32)(wide | wide >> 16) | VCRTC_OPAQUE;
}

/* Each channel times @weight / 0x10000, rounded down. */
static __always_inline u64 weigh(u64 wide, u32 weight)
{
	return ((wide & PAIR(0xffff)) * weight >> 16 & PAIR(0xffff)) |
	       ((wide >> 16 & PAIR(0xffff)) * weight & ~PAIR(0xffff));
}

static __always_inline u64 lerp(u64 a, u64 b, u32 weight)
{
	return weigh(a, U16_MAX - weight) + weigh(b, weight);
}

/* Adds wide pixels, and stops at 0xffff. */
static __always_inline u64 add_wide(u64 a, u64 b)
{
	u64 low = (a & LANES(0x7fff)) + (b & LANES(0x7fff));
	u64 carry = ((a & b) | ((a | b) & low)) >> 15 & LANES(1);

	return low | ((a | b) & LANES(0x8000)) | carry * U16_MAX;
}

static void widen(u64 *dst, const void *src, u32 count)
{
	for (; count; count--, src += 4)
		*dst++ = to_wide(vcrtc_load32(src));
}

static void stretch(u64 *dst, const void *src, u32 first, const struct vcrtc_tap *taps, u32 count)
{
	for (; count; count--, taps++) {
		const void *two = src + 4 * (taps->index - first);

		*dst++ = lerp(to_wide(vcrtc_load32(two)), to_wide(vcrtc_load32(two + 4)),
			      taps->weight);
	}
}

void vcrtc_stretch_wide(u64 *dst, const u64 *src, u32 first, const struct vcrtc_tap *taps,
			u32 count)
{
	for (; count; count--, taps++)
		*dst++ = lerp(src[taps->index - first], src[taps->index - first + 1], taps->weight);
}

static void between(u64 *dst, const u64 *a, const u64 *b, u32 weight, u32 count)
{
	while (count--)
		*dst++ = lerp(*a++, *b++, weight);
}

static void narrow_between(u32 *dst, const u64 *a, const u64 *b, u32 weight, u32 count)
{
	while (count--)
		*dst++ = from_wide(lerp(*a++, *b++, weight));
}

static void blend(u32 *dst, const u64 *src, u32 count, u32 alpha, enum vcrtc_blend mode)
{
	for (; count; count--, dst++, src++) {
		u32 cover = mode == VCRTC_BLEND_NONE ? alpha : (u32)(*src >> 48) * alpha >> 16;
		u64 own = weigh(*src, mode == VCRTC_BLEND_COVERAGE ? cover : alpha);

		*dst = from_wide(add_wide(own, weigh(to_wide(*dst), U16_MAX - cover)));
	}
}

const struct vcrtc_path vcrtc_general_path = {
	.name = "general",
	.fill = fill,
	.copy = copy,
	.mix_or = mix_or,
	.mix_xor = mix_xor,
	.mix_key = mix_key,
	.mix_alpha = mix_alpha,
	.unpack = unpack,
	.rgb565 = rgb565,
	.yuv = yuv,
	.glyphs = glyphs,
	.mirror = mirror,
	.turn = turn,
	.widen = widen,
	.stretch = stretch,
	.between = between,
	.narrow_between = narrow_between,
	.blend = blend,
};
