// SPDX-License-Identifier: GPL-2.0-only
/* The table of pixel formats, and the conversion of single RGB pixels. */
#include "chip/format.h"

#define FORMAT(text, c0, c1, c2, c3, family, size) \
	.name = text, .fourcc = VCRTC_FOURCC(c0, c1, c2, c3), .kind = family, .bits = size

/* The arguments after @size are the shift and the width of red, green, blue and alpha. */
#define RGB(text, c0, c1, c2, c3, size, rs, rb, gs, gb, bs, bb, as, ab) {	\
	FORMAT(text, c0, c1, c2, c3, VCRTC_KIND_RGB, size),			\
	.r = { rs, rb }, .g = { gs, gb }, .b = { bs, bb }, .a = { as, ab } }

/* Four half floats, with red and blue at the shifts @rs and @bs. @ab is 16 if the last is alpha. */
#define HALF(text, c0, c1, c2, c3, rs, bs, ab) {				\
	FORMAT(text, c0, c1, c2, c3, VCRTC_KIND_HALF, 64),			\
	.r = { rs, 16 }, .g = { 16, 16 }, .b = { bs, 16 }, .a = { 48, ab } }

/* Four bytes hold two pixels. @luma, @blue and @red are the offsets of the first Y, Cb and Cr. */
#define PACKED_YUV(text, c0, c1, c2, c3, luma, blue, red) {			\
	FORMAT(text, c0, c1, c2, c3, VCRTC_KIND_YUV, 16), .hsub = 2, .vsub = 1,	\
	.y = { 0, luma, 2 }, .cb = { 0, blue, 4 }, .cr = { 0, red, 4 }, .sample_bits = 8 }

/*
 * A second plane holds chroma pairs, subsampled by @h and @v. @blue and @red are the offsets of
 * Cb and Cr in a pair.
 */
#define NV_YUV(text, c0, c1, c2, c3, h, v, blue, red) {				\
	FORMAT(text, c0, c1, c2, c3, VCRTC_KIND_YUV, 8), .hsub = h, .vsub = v,	\
	.y = { 0, 0, 1 }, .cb = { 1, blue, 2 }, .cr = { 1, red, 2 }, .sample_bits = 8 }

/* Like NV12, with samples of @depth bits in 16-bit words. */
#define DEEP_YUV(text, c0, c1, c2, c3, depth) {					\
	FORMAT(text, c0, c1, c2, c3, VCRTC_KIND_YUV, 16), .hsub = 2, .vsub = 2,	\
	.y = { 0, 0, 2 }, .cb = { 1, 0, 4 }, .cr = { 1, 2, 4 }, .sample_bits = depth }

/* Cb and Cr are subsampled by @h and @v, and lie in the planes numbered @blue and @red. */
#define PLANAR_YUV(text, c0, c1, c2, c3, h, v, blue, red) {			\
	FORMAT(text, c0, c1, c2, c3, VCRTC_KIND_YUV, 8), .hsub = h, .vsub = v,	\
	.y = { 0, 0, 1 }, .cb = { blue, 0, 1 }, .cr = { red, 0, 1 }, .sample_bits = 8 }

const struct vcrtc_format vcrtc_formats[] = {
	RGB("xrgb8888", 'X', 'R', '2', '4', 32, 16, 8, 8, 8, 0, 8, 0, 0),
	RGB("argb8888", 'A', 'R', '2', '4', 32, 16, 8, 8, 8, 0, 8, 24, 8),
	RGB("xbgr8888", 'X', 'B', '2', '4', 32, 0, 8, 8, 8, 16, 8, 0, 0),
	RGB("abgr8888", 'A', 'B', '2', '4', 32, 0, 8, 8, 8, 16, 8, 24, 8),
	RGB("rgbx8888", 'R', 'X', '2', '4', 32, 24, 8, 16, 8, 8, 8, 0, 0),
	RGB("rgba8888", 'R', 'A', '2', '4', 32, 24, 8, 16, 8, 8, 8, 0, 8),
	RGB("bgrx8888", 'B', 'X', '2', '4', 32, 8, 8, 16, 8, 24, 8, 0, 0),
	RGB("bgra8888", 'B', 'A', '2', '4', 32, 8, 8, 16, 8, 24, 8, 0, 8),
	RGB("rgb888", 'R', 'G', '2', '4', 24, 16, 8, 8, 8, 0, 8, 0, 0),
	RGB("bgr888", 'B', 'G', '2', '4', 24, 0, 8, 8, 8, 16, 8, 0, 0),
	RGB("rgb565", 'R', 'G', '1', '6', 16, 11, 5, 5, 6, 0, 5, 0, 0),
	RGB("bgr565", 'B', 'G', '1', '6', 16, 0, 5, 5, 6, 11, 5, 0, 0),
	RGB("xrgb1555", 'X', 'R', '1', '5', 16, 10, 5, 5, 5, 0, 5, 0, 0),
	RGB("argb1555", 'A', 'R', '1', '5', 16, 10, 5, 5, 5, 0, 5, 15, 1),
	RGB("xbgr1555", 'X', 'B', '1', '5', 16, 0, 5, 5, 5, 10, 5, 0, 0),
	RGB("abgr1555", 'A', 'B', '1', '5', 16, 0, 5, 5, 5, 10, 5, 15, 1),
	RGB("rgbx5551", 'R', 'X', '1', '5', 16, 11, 5, 6, 5, 1, 5, 0, 0),
	RGB("rgba5551", 'R', 'A', '1', '5', 16, 11, 5, 6, 5, 1, 5, 0, 1),
	RGB("bgrx5551", 'B', 'X', '1', '5', 16, 1, 5, 6, 5, 11, 5, 0, 0),
	RGB("bgra5551", 'B', 'A', '1', '5', 16, 1, 5, 6, 5, 11, 5, 0, 1),
	RGB("xrgb4444", 'X', 'R', '1', '2', 16, 8, 4, 4, 4, 0, 4, 0, 0),
	RGB("argb4444", 'A', 'R', '1', '2', 16, 8, 4, 4, 4, 0, 4, 12, 4),
	RGB("xbgr4444", 'X', 'B', '1', '2', 16, 0, 4, 4, 4, 8, 4, 0, 0),
	RGB("abgr4444", 'A', 'B', '1', '2', 16, 0, 4, 4, 4, 8, 4, 12, 4),
	RGB("rgbx4444", 'R', 'X', '1', '2', 16, 12, 4, 8, 4, 4, 4, 0, 0),
	RGB("rgba4444", 'R', 'A', '1', '2', 16, 12, 4, 8, 4, 4, 4, 0, 4),
	RGB("bgrx4444", 'B', 'X', '1', '2', 16, 4, 4, 8, 4, 12, 4, 0, 0),
	RGB("bgra4444", 'B', 'A', '1', '2', 16, 4, 4, 8, 4, 12, 4, 0, 4),
	RGB("xrgb2101010", 'X', 'R', '3', '0', 32, 20, 10, 10, 10, 0, 10, 0, 0),
	RGB("argb2101010", 'A', 'R', '3', '0', 32, 20, 10, 10, 10, 0, 10, 30, 2),
	RGB("xbgr2101010", 'X', 'B', '3', '0', 32, 0, 10, 10, 10, 20, 10, 0, 0),
	RGB("abgr2101010", 'A', 'B', '3', '0', 32, 0, 10, 10, 10, 20, 10, 30, 2),
	RGB("rgbx1010102", 'R', 'X', '3', '0', 32, 22, 10, 12, 10, 2, 10, 0, 0),
	RGB("rgba1010102", 'R', 'A', '3', '0', 32, 22, 10, 12, 10, 2, 10, 0, 2),
	RGB("bgrx1010102", 'B', 'X', '3', '0', 32, 2, 10, 12, 10, 22, 10, 0, 0),
	RGB("bgra1010102", 'B', 'A', '3', '0', 32, 2, 10, 12, 10, 22, 10, 0, 2),
	RGB("xrgb16161616", 'X', 'R', '4', '8', 64, 32, 16, 16, 16, 0, 16, 0, 0),
	RGB("argb16161616", 'A', 'R', '4', '8', 64, 32, 16, 16, 16, 0, 16, 48, 16),
	RGB("xbgr16161616", 'X', 'B', '4', '8', 64, 0, 16, 16, 16, 32, 16, 0, 0),
	RGB("abgr16161616", 'A', 'B', '4', '8', 64, 0, 16, 16, 16, 32, 16, 48, 16),
	RGB("rgb332", 'R', 'G', 'B', '8', 8, 5, 3, 2, 3, 0, 2, 0, 0),
	RGB("bgr233", 'B', 'G', 'R', '8', 8, 0, 3, 3, 3, 6, 2, 0, 0),
	RGB("r8", 'R', '8', ' ', ' ', 8, 0, 8, 0, 8, 0, 8, 0, 0),

	{ FORMAT("c1", 'C', '1', ' ', ' ', VCRTC_KIND_INDEXED, 1) },
	{ FORMAT("c2", 'C', '2', ' ', ' ', VCRTC_KIND_INDEXED, 2) },
	{ FORMAT("c4", 'C', '4', ' ', ' ', VCRTC_KIND_INDEXED, 4) },
	{ FORMAT("c8", 'C', '8', ' ', ' ', VCRTC_KIND_INDEXED, 8) },
	{ FORMAT("text", 'T', 'X', 'T', '8', VCRTC_KIND_TEXT, 8) },
	{ FORMAT("text16", 'T', 'X', '1', '6', VCRTC_KIND_TEXT, 16) },

	PACKED_YUV("yuyv", 'Y', 'U', 'Y', 'V', 0, 1, 3),
	PACKED_YUV("yvyu", 'Y', 'V', 'Y', 'U', 0, 3, 1),
	PACKED_YUV("uyvy", 'U', 'Y', 'V', 'Y', 1, 0, 2),
	PACKED_YUV("vyuy", 'V', 'Y', 'U', 'Y', 1, 2, 0),
	NV_YUV("nv12", 'N', 'V', '1', '2', 2, 2, 0, 1),
	NV_YUV("nv21", 'N', 'V', '2', '1', 2, 2, 1, 0),
	NV_YUV("nv16", 'N', 'V', '1', '6', 2, 1, 0, 1),
	NV_YUV("nv61", 'N', 'V', '6', '1', 2, 1, 1, 0),
	NV_YUV("nv24", 'N', 'V', '2', '4', 1, 1, 0, 1),
	NV_YUV("nv42", 'N', 'V', '4', '2', 1, 1, 1, 0),
	PLANAR_YUV("yuv420", 'Y', 'U', '1', '2', 2, 2, 1, 2),
	PLANAR_YUV("yvu420", 'Y', 'V', '1', '2', 2, 2, 2, 1),
	PLANAR_YUV("yuv422", 'Y', 'U', '1', '6', 2, 1, 1, 2),
	PLANAR_YUV("yvu422", 'Y', 'V', '1', '6', 2, 1, 2, 1),
	PLANAR_YUV("yuv444", 'Y', 'U', '2', '4', 1, 1, 1, 2),
	PLANAR_YUV("yvu444", 'Y', 'V', '2', '4', 1, 1, 2, 1),
	DEEP_YUV("p010", 'P', '0', '1', '0', 10),

	/* DRM allows a plane 64 formats. Those above are the default. A card may choose these. */
	DEEP_YUV("p012", 'P', '0', '1', '2', 12),
	DEEP_YUV("p016", 'P', '0', '1', '6', 16),
	HALF("xrgb16161616f", 'X', 'R', '4', 'H', 32, 0, 0),
	HALF("argb16161616f", 'A', 'R', '4', 'H', 32, 0, 16),
	HALF("xbgr16161616f", 'X', 'B', '4', 'H', 0, 32, 0),
	HALF("abgr16161616f", 'A', 'B', '4', 'H', 0, 32, 16),
	{ FORMAT("r1", 'R', '1', ' ', ' ', VCRTC_KIND_GREY, 1) },
	{ FORMAT("r2", 'R', '2', ' ', ' ', VCRTC_KIND_GREY, 2) },
	{ FORMAT("r4", 'R', '4', ' ', ' ', VCRTC_KIND_GREY, 4) },
};

const unsigned int vcrtc_format_count = ARRAY_SIZE(vcrtc_formats);

const struct vcrtc_format *vcrtc_format_find(u32 fourcc)
{
	unsigned int i;

	for (i = 0; i < vcrtc_format_count; i++)
		if (vcrtc_formats[i].fourcc == fourcc)
			return &vcrtc_formats[i];
	return NULL;
}

/* Convert @value from @from bits to @to bits, by repeating its bits or dropping the low ones. */
static u32 resize_channel(u32 value, unsigned int from, unsigned int to)
{
	for (; from < to; from *= 2)
		value |= value << from;
	return value >> (from - to);
}

static u64 pack_channel(struct vcrtc_channel channel, u32 value)
{
	return (u64)resize_channel(value & 0xff, 8, channel.bits) << channel.shift;
}

static u32 unpack_channel(struct vcrtc_channel channel, u64 pixel)
{
	if (!channel.bits)
		return 0xff;
	return resize_channel(pixel >> channel.shift & (BIT(channel.bits) - 1), channel.bits, 8);
}

u64 vcrtc_format_pack(const struct vcrtc_format *format, u32 argb)
{
	u64 pixel = pack_channel(format->r, argb >> 16) | pack_channel(format->a, argb >> 24);

	/* r8 is shown as grey, but stores only the red channel. */
	if (format->g.shift != format->r.shift)
		pixel |= pack_channel(format->g, argb >> 8) | pack_channel(format->b, argb);
	return pixel;
}

u32 vcrtc_format_unpack(const struct vcrtc_format *format, u64 pixel)
{
	return unpack_channel(format->a, pixel) << 24 | unpack_channel(format->r, pixel) << 16 |
	       unpack_channel(format->g, pixel) << 8 | unpack_channel(format->b, pixel);
}
