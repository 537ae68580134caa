/* SPDX-License-Identifier: GPL-2.0-only */
/* Pixel formats: how each one lays out its pixels in memory. */
#ifndef VCRTC_CHIP_FORMAT_H
#define VCRTC_CHIP_FORMAT_H

#include "chip/env.h"

#define VCRTC_FOURCC(a, b, c, d) ((u32)(a) | (u32)(b) << 8 | (u32)(c) << 16 | (u32)(d) << 24)
#define VCRTC_FORMAT_XRGB8888	VCRTC_FOURCC('X', 'R', '2', '4')

/* The bits of half floats. Anything above the infinity is a NaN, or is negative. */
#define VCRTC_HALF_ONE		0x3c00
#define VCRTC_HALF_INFINITY	0x7c00

/**
 * enum vcrtc_format_kind - the families of pixel formats
 * @VCRTC_KIND_RGB: the channels are bit fields of a little-endian word; r8 is shown as grey
 * @VCRTC_KIND_INDEXED: each pixel is a colour index, with the leftmost pixel in a byte's high
 *   bits
 * @VCRTC_KIND_TEXT: each character cell stands for a glyph that is eight pixels wide
 * @VCRTC_KIND_YUV: luma and chroma samples
 * @VCRTC_KIND_HALF: like %VCRTC_KIND_RGB, but each channel is an IEEE 754 half-precision float
 * @VCRTC_KIND_GREY: like %VCRTC_KIND_INDEXED, but each pixel is a level of grey
 *
 * Only KMS planes can use the last three.
 */
enum vcrtc_format_kind {
	VCRTC_KIND_RGB,
	VCRTC_KIND_INDEXED,
	VCRTC_KIND_TEXT,
	VCRTC_KIND_YUV,
	VCRTC_KIND_HALF,
	VCRTC_KIND_GREY,
};

/**
 * struct vcrtc_channel - the position of one channel in an RGB pixel
 * @shift: the number of the channel's lowest bit
 * @bits: the channel's width, or 0 if the format lacks the channel
 */
struct vcrtc_channel {
	u8 shift;
	u8 bits;
};

/**
 * struct vcrtc_component - the position of the Y, Cb or Cr samples in a YUV buffer
 * @plane: the index of the buffer's plane that holds the samples
 * @offset: bytes from the start of a row to its first sample
 * @step: bytes from one sample to the next
 */
struct vcrtc_component {
	u8 plane;
	u8 offset;
	u8 step;
};

/**
 * struct vcrtc_format - the description of one pixel format
 * @name: the name that scenes and the command use, such as "xrgb8888"
 * @fourcc: the format's code, which is the same as in DRM if DRM has the format
 * @kind: the format's family
 * @bits: the size of a pixel in the first plane, or of a text cell
 * @r: the red channel of an RGB format
 * @g: the green channel of an RGB format
 * @b: the blue channel of an RGB format
 * @a: the alpha channel of an RGB format
 * @y: the luma samples of a YUV format
 * @cb: the blue chroma samples of a YUV format
 * @cr: the red chroma samples of a YUV format
 * @hsub: how many pixels across share a chroma sample
 * @vsub: how many rows share a chroma sample
 * @sample_bits: the bits in a YUV sample. More than 8 are the top bits of a little-endian
 *   16-bit word.
 */
struct vcrtc_format {
	const char *name;
	u32 fourcc;
	enum vcrtc_format_kind kind;
	u8 bits;
	struct vcrtc_channel r, g, b, a;
	struct vcrtc_component y, cb, cr;
	u8 hsub, vsub;
	u8 sample_bits;
};

/* The table of all formats, and its length. */
extern const struct vcrtc_format vcrtc_formats[];
extern const unsigned int vcrtc_format_count;

/**
 * vcrtc_format_find() - look up a format by its code
 * @fourcc: the code
 *
 * Return: the format, or NULL if the chip does not support it.
 */
const struct vcrtc_format *vcrtc_format_find(u32 fourcc);

/**
 * vcrtc_format_planes() - count the planes of a buffer
 * @format: the buffer's format
 *
 * Return: 1, 2 or 3.
 */
static inline unsigned int vcrtc_format_planes(const struct vcrtc_format *format)
{
	return max(format->cb.plane, format->cr.plane) + 1;
}

/**
 * vcrtc_format_is_for_sources() - test whether the refresh memory can hold a format
 * @format: the format, or NULL
 *
 * Return: false for NULL, and for a format that only KMS planes can use.
 */
static inline bool vcrtc_format_is_for_sources(const struct vcrtc_format *format)
{
	return format && format->kind < VCRTC_KIND_YUV;
}

/**
 * vcrtc_format_is_deep() - test whether a format has more than 8 bits a channel
 * @format: the format
 *
 * Return: true if it has.
 */
static inline bool vcrtc_format_is_deep(const struct vcrtc_format *format)
{
	return format->g.bits > 8 || format->sample_bits > 8;
}

/**
 * vcrtc_half_magnitude() - convert a half float to fixed point
 * @half: its bits, without the sign
 *
 * Return: its value with 24 fractional bits. An infinity gives 65536.
 */
static __always_inline u64 vcrtc_half_magnitude(u32 half)
{
	const u32 shift = max(half >> 10, 1U) - 1;

	return (u64)(half - (shift << 10)) << shift;
}

/**
 * vcrtc_format_pack() - convert a colour to a pixel
 * @format: a format of the kind %VCRTC_KIND_RGB
 * @argb: the colour, as 0xaarrggbb
 *
 * Return: the pixel, in the low bits.
 */
u64 vcrtc_format_pack(const struct vcrtc_format *format, u32 argb);

/**
 * vcrtc_format_unpack() - convert a pixel to a colour
 * @format: a format of the kind %VCRTC_KIND_RGB
 * @pixel: the pixel, in the low bits
 *
 * Return: the colour as 0xaarrggbb. It is opaque if @format has no alpha channel.
 */
u32 vcrtc_format_unpack(const struct vcrtc_format *format, u64 pixel);

#endif
