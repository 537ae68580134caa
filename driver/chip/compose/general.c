// SPDX-License-Identifier: GPL-2.0-only
/*
 * The general path: the inner loops in plain C. They work on several channels at once, each in
 * a 16-bit lane of a 64-bit word. general.h lists the loops that are in other files.
 *
 * This is also the fastest path under an emulator, where a vector instruction becomes a call
 * and every branch is expensive. That is why the loops are unrolled, and why they avoid
 * memcpy(): on most x86 CPUs it is "rep movsb", which QEMU runs a byte at a time.
 */
#include "chip/compose/general.h"

static void fill(void *row, u64 colour, u32 count)
{
	u32 *dst = row;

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

static void copy(void *row, const void *src, u32 count)
{
	u32 *dst = row;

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

static void mix_or(void *row, const void *src, u32 count)
{
	u32 *dst = row;

	for (; count >= 2; count -= 2, dst += 2, src += 8)
		vcrtc_store64(dst, vcrtc_load64(dst) | vcrtc_load64(src) | PAIR(VCRTC_OPAQUE));
	if (count)
		*dst |= vcrtc_load32(src) | VCRTC_OPAQUE;
}

static void mix_xor(void *row, const void *src, u32 count)
{
	u32 *dst = row;

	for (; count >= 2; count -= 2, dst += 2, src += 8)
		vcrtc_store64(dst, (vcrtc_load64(dst) ^ vcrtc_load64(src)) | PAIR(VCRTC_OPAQUE));
	if (count)
		*dst = (*dst ^ vcrtc_load32(src)) | VCRTC_OPAQUE;
}

static void mix_key(void *row, const void *src, u32 count, u32 key)
{
	u32 *dst = row;

	for (; count; count--, dst++, src += 4) {
		u32 pixel = vcrtc_load32(src) | VCRTC_OPAQUE;

		*dst = pixel == (key | VCRTC_OPAQUE) ? *dst | VCRTC_OPAQUE : pixel;
	}
}

/* Each lane is a product of two bytes. Return round(lane / 255) in the high byte of each. */
static __always_inline u64 div_255(u64 lanes)
{
	lanes += LANES(0x80);
	return (lanes + (lanes >> 8 & LANES(0xff))) & LANES(0xff00);
}

/*
 * Multiply the two pixels of @dst by 1 - alpha of the two in @src. Blue and red go through the
 * lanes of @even, and green through those of @odd.
 */
static __always_inline u64 scale_by_inverse_alpha(u64 dst, u64 src)
{
	u64 low = ~src >> 24 & 0xff, high = ~src >> 56;
	u64 even = (dst & 0xff00ff) * low + (dst & 0xff00ffULL << 32) * high;
	u64 odd = (dst >> 8 & 0xff) * low + (dst >> 8 & 0xffULL << 32) * high;

	return div_255(even) >> 8 | div_255(odd);
}

/* Blend two premultiplied pixels over two others (Porter-Duff "over"). */
static __always_inline u64 over_two(u64 src, u64 dst)
{
	u64 behind = scale_by_inverse_alpha(dst, src), sum = src + behind;

	/* A channel can overflow only if it exceeds its alpha, which valid pixels never do. */
	if (unlikely((src ^ behind ^ sum) & PAIR(0x01010100)))
		sum = add_saturated(src, behind, LANES(0x8080), 8);
	return sum | PAIR(VCRTC_OPAQUE);
}

static __always_inline void blend_pair(u32 *dst, const void *src, const void *under)
{
	vcrtc_store64(dst, over_two(vcrtc_load64(src), vcrtc_load64(under)));
}

static void over(u32 *dst, const void *src, const void *under, u32 count)
{
	for (; count >= 4; count -= 4, dst += 4, src += 16, under += 16) {
		blend_pair(dst, src, under);
		blend_pair(dst + 2, src + 8, under + 8);
	}
	for (; count; count--, src += 4, under += 4)
		*dst++ = (u32)over_two(vcrtc_load32(src), vcrtc_load32(under));
}

static void mix_alpha(void *row, const void *src, u32 count)
{
	over(row, src, row, count);
}

static __always_inline u32 matrix_row(const s16 *factor, u32 pixel)
{
	const s32 sum = factor[0] * (s32)(pixel & 0xff) + factor[1] * (s32)(pixel >> 8 & 0xff) +
			factor[2] * (s32)(pixel >> 16 & 0xff) + factor[3] * 0xff;

	return clamp(sum >> VCRTC_MATRIX_FRACTION, 0, 0xff);
}

static void matrix(u32 *dst, const void *src, u32 count, const struct vcrtc_matrix *given)
{
	const struct vcrtc_matrix m = *given;

	for (; count; count--, src += 4) {
		const u32 pixel = vcrtc_load32(src);

		*dst++ = matrix_row(m.factor[0], pixel) | matrix_row(m.factor[1], pixel) << 8 |
			 matrix_row(m.factor[2], pixel) << 16 | VCRTC_OPAQUE;
	}
}

static __always_inline u32 unpack_channel(u64 word, const struct vcrtc_unpacker *unpacker,
					  unsigned int i)
{
	u32 value = (u32)(word >> unpacker->channel[i].shift) & unpacker->channel[i].mask;

	return value * unpacker->channel[i].repeat >> unpacker->channel[i].excess << 8 * i;
}

static __always_inline void unpack_sized(u32 *restrict dst, const u8 *src, u32 count,
					 const struct vcrtc_unpacker *restrict unpacker, u32 bytes)
{
	for (; count; count--, src += bytes) {
		u64 word = vcrtc_load_packed(src, bytes);

		*dst++ = unpack_channel(word, unpacker, 0) | unpack_channel(word, unpacker, 1) |
			 unpack_channel(word, unpacker, 2) | unpack_channel(word, unpacker, 3) |
			 unpacker->opaque;
	}
}

static void unpack(u32 *dst, const void *src, u32 count, const struct vcrtc_unpacker *unpacker)
{
	switch (unpacker->bytes) {
	case 1:
		unpack_sized(dst, src, count, unpacker, 1);
		break;
	case 2:
		unpack_sized(dst, src, count, unpacker, 2);
		break;
	case 3:
		unpack_sized(dst, src, count, unpacker, 3);
		break;
	case 4:
		unpack_sized(dst, src, count, unpacker, 4);
		break;
	default:
		unpack_sized(dst, src, count, unpacker, 8);
	}
}

/* Expand two RGB565 pixels, one in the low 16 bits of each half of @two. */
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

		vcrtc_store64(dst, from_565(make_pair((u16)four, (u16)(four >> 16))));
		vcrtc_store64(dst + 2, from_565(make_pair((u16)(four >> 32), four >> 48)));
	}
	for (; count; count--, src += 2)
		*dst++ = (u32)from_565(vcrtc_load_packed(src, 2));
}

static void glyphs(u32 *dst, const u8 *bits, u32 cells, const struct vcrtc_cell_colours *colours,
		   u32 colour_step)
{
	static const u32 bit_masks[4][2] = { { 0, 0 }, { 0, ~0U }, { ~0U, 0 }, { ~0U, ~0U } };

	for (; cells; cells--, dst += 8, colours += colour_step) {
		u64 bg = PAIR(colours->bg), difference = PAIR(colours->bg ^ colours->fg);
		u32 row = *bits++;

		vcrtc_store64(dst, bg ^ (difference & vcrtc_load64(bit_masks[row >> 6])));
		vcrtc_store64(dst + 2, bg ^ (difference & vcrtc_load64(bit_masks[row >> 4 & 3])));
		vcrtc_store64(dst + 4, bg ^ (difference & vcrtc_load64(bit_masks[row >> 2 & 3])));
		vcrtc_store64(dst + 6, bg ^ (difference & vcrtc_load64(bit_masks[row & 3])));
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

static __always_inline void transpose_pair(u32 *dst, const void *src, size_t pitch)
{
	vcrtc_store64(dst, make_pair(vcrtc_load32(src), vcrtc_load32(src + pitch)));
}

static void transpose(u32 *dst, size_t stride, const void *src, size_t pitch, u32 columns, u32 rows)
{
	u32 x;

	for (; rows >= 4; rows -= 4, dst += 4, src += 4 * pitch) {
		for (x = 0; x < columns; x++) {
			transpose_pair(dst + x * stride, src + 4 * x, pitch);
			transpose_pair(dst + x * stride + 2, src + 4 * x + 2 * pitch, pitch);
		}
	}
	for (; rows; rows--, dst++, src += pitch)
		for (x = 0; x < columns; x++)
			dst[x * stride] = vcrtc_load32(src + 4 * x);
}

static __always_inline void widen_pair(u64 *dst, const void *src, u32 opaque)
{
	const u64 two = vcrtc_load64(src) | PAIR(opaque);

	dst[0] = to_wide(left_of(two));
	dst[1] = to_wide(right_of(two));
}

static void widen(u64 *dst, const void *src, u32 count, u32 opaque)
{
	for (; count >= 8; count -= 8, dst += 8, src += 32) {
		widen_pair(dst, src, opaque);
		widen_pair(dst + 2, src + 8, opaque);
		widen_pair(dst + 4, src + 16, opaque);
		widen_pair(dst + 6, src + 24, opaque);
	}
	for (; count; count--, src += 4)
		*dst++ = to_wide(vcrtc_load32(src) | opaque);
}

static void narrow(u32 *dst, const u64 *src, u32 count)
{
	while (count--)
		*dst++ = from_wide(*src++);
}

static void blend(void *row, const u64 *src, u32 count, u32 alpha, enum vcrtc_blend mode)
{
	u32 *dst = row;

	for (; count; count--, dst++, src++) {
		u32 coverage = mode == VCRTC_BLEND_NONE ? alpha : (u32)(*src >> 48) * alpha >> 16;
		u64 front = scale_wide(*src, mode == VCRTC_BLEND_COVERAGE ? coverage : alpha);
		u64 behind = scale_wide(to_wide(*dst), U16_MAX - coverage);

		*dst = from_wide(add_saturated(front, behind, LANES(0x8000), 16));
	}
}

const struct vcrtc_row_loops vcrtc_general_narrow_rows = {
	.fill = fill,
	.copy = copy,
	.mix_or = mix_or,
	.mix_xor = mix_xor,
	.mix_key = mix_key,
	.mix_alpha = mix_alpha,
	.blend = blend,
};

const struct vcrtc_path vcrtc_general_path = {
	.name = "general",
	.narrow_rows = &vcrtc_general_narrow_rows,
	.wide_rows = &vcrtc_general_wide_rows,
	.over = over,
	.over_wide = vcrtc_over_wide,
	.matrix = matrix,
	.unpack = unpack,
	.unpack_wide = vcrtc_unpack_wide,
	.rgb565 = rgb565,
	.halves = vcrtc_halves,
	.yuv = vcrtc_yuv,
	.yuv_wide = vcrtc_yuv_wide,
	.glyphs = glyphs,
	.mirror = mirror,
	.transpose = transpose,
	.widen = widen,
	.narrow = narrow,
	.hscale = vcrtc_hscale,
	.hscale_wide = vcrtc_hscale_wide,
	.vscale = vcrtc_vscale,
	.vscale_narrow = vcrtc_vscale_narrow,
	.hscale_opaque = vcrtc_hscale_opaque,
	.vscale_opaque = vcrtc_vscale_opaque,
};
