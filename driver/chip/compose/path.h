/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The composer's inner loops. The general path defines the result of each loop, and a
 * vector path must produce the same bytes.
 *
 * A pixel is 0xaarrggbb. A wide pixel has the same channels in a u64, with 16 bits each. Wide
 * rows consist of those. The loops for narrow rows also pass them wherever rounding to 8 bits
 * twice would differ from exact arithmetic by more than 1. A source that is a void pointer may
 * have any alignment. No loop touches a byte beyond its @count pixels.
 */
#ifndef VCRTC_CHIP_COMPOSE_PATH_H
#define VCRTC_CHIP_COMPOSE_PATH_H

#include "chip/compose/compose.h"

#define VCRTC_OPAQUE		0xff000000U
#define VCRTC_OPAQUE_WIDE	0xffff000000000000ULL
/* The fractional bits that a channel has during YUV conversion. */
#define VCRTC_YUV_FRACTION	5
#define VCRTC_YUV_EXACT_FRACTION 28

#define VCRTC_NO_BYTE		0x80
#define VCRTC_NOT_BYTES		(~0ULL)

/* The fractional bits of a colour matrix's factors. */
#define VCRTC_MATRIX_FRACTION	12

/*
 * An opaque image is scaled with fewer bits. Weights have this many across and down, and a channel
 * has 2 fractional bits between the two steps. The result is within 0.85 of exact arithmetic.
 */
#define VCRTC_ACROSS_BITS	13
#define VCRTC_DOWN_BITS		11

/**
 * struct vcrtc_matrix - a colour matrix for pixels of 8 bits a channel
 * @factor: for each of blue, green and red, the factors of those three and of an alpha of 255. The
 *	last gives the offset. The sum is rounded down.
 */
struct vcrtc_matrix {
	s16 factor[3][4];
};

/**
 * struct vcrtc_unpacker - how to extract the channels of a packed RGB format
 * @channel: blue, green, red and alpha. The value of each is
 *	``((pixel >> shift & mask) * repeat) >> excess``, which takes its top bits and
 *	repeats them to fill the output channel.
 * @channel.shift: the position of the lowest bit that is used
 * @channel.mask: the bits that are used, after the shift
 * @channel.repeat: the multiplier that places copies of those bits side by side
 * @channel.excess: the number of surplus low bits in the product
 * @byte_order: if every channel is whole bytes, the offset in a pixel of each byte of the result,
 *	the first in the low bits, or VCRTC_NO_BYTE. Otherwise VCRTC_NOT_BYTES.
 * @opaque: VCRTC_OPAQUE if the format has no alpha, else 0
 * @bytes: the size of a pixel
 */
struct vcrtc_unpacker {
	struct {
		u32 shift, mask, repeat, excess;
	} channel[4];
	u64 byte_order;
	u32 opaque;
	u32 bytes;
};

/**
 * struct vcrtc_wide_unpacker - how to extract the channels of a packed format as a wide pixel
 * @channel: blue, green, red and alpha. With x as its bits at the top of 16, each is
 *	``x + (x * repeat >> 16)``.
 * @channel.shift: the position of the lowest bit
 * @channel.bits: the number of bits, which may be 0
 * @channel.repeat: the multiplier that places copies of those bits below them
 * @byte_order: as in &struct vcrtc_unpacker
 * @opaque: the alpha of a format that has none, in its position; else 0
 * @bytes: the size of a pixel
 */
struct vcrtc_wide_unpacker {
	struct {
		u32 shift, bits, repeat;
	} channel[4];
	u64 byte_order;
	u64 opaque;
	u32 bytes;
};

/**
 * struct vcrtc_yuv_matrix - the coefficients that convert YCbCr to RGB
 * @luma: the factor of Y in every channel
 * @black: the black level, which is subtracted from every channel
 * @red_cr: the factor of Cr in red
 * @green_cb: the factor of Cb in green
 * @green_cr: the factor of Cr in green
 * @blue_cb: the factor of Cb in blue
 *
 * For narrow rows, @black has VCRTC_YUV_FRACTION fractional bits, and the factors have 8 more. For
 * vcrtc_yuv_exact(), @black is a sample, and the factors have VCRTC_YUV_EXACT_FRACTION.
 */
struct vcrtc_yuv_matrix {
	s32 luma, black;
	s32 red_cr, green_cb, green_cr, blue_cb;
};

/**
 * struct vcrtc_yuv_run - the YCbCr samples along part of a row or a column
 * @matrix: the conversion to RGB
 * @y: the first Y sample
 * @cb: the first Cb sample
 * @cr: the first Cr sample
 * @y_step: bytes from one Y sample to the next
 * @cb_step: bytes from one Cb sample to the next
 * @cr_step: bytes from one Cr sample to the next
 * @subsampling: the number of pixels that share a chroma sample, 1 or 2
 * @phase: how many of the pixels that share the first chroma sample are before the run
 * @sample_mask: the bits of a 16-bit sample that count, or 0 if a sample is a byte
 *
 * Samples that are neighbours in memory must be in one buffer, which has all of the last group.
 */
struct vcrtc_yuv_run {
	const struct vcrtc_yuv_matrix *matrix;
	const u8 *y, *cb, *cr;
	size_t y_step, cb_step, cr_step;
	u32 subsampling;
	u32 phase;
	u32 sample_mask;
};

/**
 * struct vcrtc_tap - a sampling position between two neighbouring source pixels
 * @index: the first of the two pixels
 * @weight: the second pixel's share of the result, from 0 to 0xffff
 */
struct vcrtc_tap {
	u16 index, weight;
};

/**
 * struct vcrtc_cell_colours - the colours of a cell of eight dots
 * @bg: the pixel for a clear bit
 * @fg: the pixel for a set bit
 */
struct vcrtc_cell_colours {
	u32 bg, fg;
};

/**
 * struct vcrtc_row_loops - the loops that paint a row of one depth
 * @fill: store one pixel in every dot
 * @copy: copy pixels. This is the only mix that allows ``src == dst``.
 * @mix_or: OR pixels into the destination
 * @mix_xor: XOR pixels into the destination
 * @mix_key: copy the pixels whose colour, at 8 bits a channel, is not the key
 * @mix_alpha: blend premultiplied pixels over the destination
 * @blend: blend wide pixels over the destination, with a plane's alpha and blend mode
 *
 * All but @fill leave the destination opaque.
 */
struct vcrtc_row_loops {
	void (*fill)(void *row, u64 pixel, u32 count);
	void (*copy)(void *row, const void *src, u32 count);
	void (*mix_or)(void *row, const void *src, u32 count);
	void (*mix_xor)(void *row, const void *src, u32 count);
	void (*mix_key)(void *row, const void *src, u32 count, u32 key);
	void (*mix_alpha)(void *row, const void *src, u32 count);
	void (*blend)(void *row, const u64 *src, u32 count, u32 alpha, enum vcrtc_blend mode);
};

/**
 * struct vcrtc_path - the composer's inner loops for one instruction set
 * @name: "general", "sse2", "avx2" or "neon"
 * @vector: the loops use vector registers, so they may run only between
 *	vcrtc_path_begin() and vcrtc_path_end()
 * @narrow_rows: the loops for rows of pixels
 * @wide_rows: the loops for rows of wide pixels
 * @over: blend premultiplied pixels over ``under``, which may be ``dst``
 * @over_wide: the same from two rows of pixels, with the result of widening them first
 * @matrix: apply a colour matrix. ``src`` may be ``dst``.
 * @unpack: convert from any packed RGB format
 * @unpack_wide: the same, to wide pixels
 * @rgb565: convert from RGB565, faster than @unpack does
 * @halves: convert half floats to wide pixels in place, clamped from 0 to 1. A NaN becomes 0.
 * @yuv: convert from YCbCr
 * @yuv_wide: the same, to wide pixels with 13 good bits
 * @glyphs: expand each byte to a cell of eight pixels, high bit first. ``colour_step`` is 1
 *	if each cell has its own colours, and 0 if all share the first.
 * @mirror: copy pixels in reverse order
 * @transpose: copy a rectangle of 32-bit pixels, so that its column c becomes the row at
 *	``dst + c * stride``. ``stride`` is in pixels and ``pitch`` is in bytes.
 * @widen: OR pixels with ``opaque``, and convert them to wide pixels. ``src`` may be the second
 *	half of ``dst``.
 * @narrow: round wide pixels to opaque pixels
 * @hscale: interpolate a wide pixel for each tap. ``src`` points to source pixel ``first``.
 * @hscale_wide: the same, from wide pixels
 * @vscale: interpolate between two rows of wide pixels. ``weight`` is the share of ``b``,
 *	from 0 to 0xffff.
 * @vscale_narrow: like @vscale, but the result is opaque pixels with 8 bits a channel
 * @hscale_opaque: like @hscale without alpha. Only this path's @vscale_opaque can read the result.
 * @vscale_opaque: like @vscale_narrow, for those results
 */
struct vcrtc_path {
	const char *name;
	bool vector;
	const struct vcrtc_row_loops *narrow_rows, *wide_rows;

	/* These read the raster from where it is, which saves copying it first. */
	void (*over)(u32 *dst, const void *src, const void *under, u32 count);
	void (*over_wide)(u64 *dst, const void *src, const void *under, u32 count);
	void (*matrix)(u32 *dst, const void *src, u32 count, const struct vcrtc_matrix *matrix);

	/* Format conversion */
	void (*unpack)(u32 *dst, const void *src, u32 count, const struct vcrtc_unpacker *unpacker);
	void (*unpack_wide)(u64 *dst, const void *src, u32 count,
			    const struct vcrtc_wide_unpacker *unpacker);
	void (*rgb565)(u32 *dst, const void *src, u32 count);
	void (*halves)(u64 *pixels, u32 count);
	void (*yuv)(u32 *dst, const struct vcrtc_yuv_run *run, u32 count);
	void (*yuv_wide)(u64 *dst, const struct vcrtc_yuv_run *run, u32 count);
	void (*glyphs)(u32 *dst, const u8 *bits, u32 cells,
		       const struct vcrtc_cell_colours *colours, u32 colour_step);

	/* Reflection and rotation */
	void (*mirror)(u32 *dst, const void *src, u32 count);
	void (*transpose)(u32 *dst, size_t stride, const void *src, size_t pitch, u32 columns,
			  u32 rows);

	/* Scaling, with wide pixels */
	void (*widen)(u64 *dst, const void *src, u32 count, u32 opaque);
	void (*narrow)(u32 *dst, const u64 *src, u32 count);
	void (*hscale)(u64 *dst, const void *src, u32 first, const struct vcrtc_tap *taps,
		       u32 count);
	void (*hscale_wide)(u64 *dst, const u64 *src, u32 first, const struct vcrtc_tap *taps,
			    u32 count);
	void (*vscale)(u64 *dst, const u64 *a, const u64 *b, u32 weight, u32 count);
	void (*vscale_narrow)(u32 *dst, const u64 *a, const u64 *b, u32 weight, u32 count);
	void (*hscale_opaque)(u64 *dst, const void *src, u32 first, const struct vcrtc_tap *taps,
			      u32 count);
	void (*vscale_opaque)(u32 *dst, const u64 *a, const u64 *b, u32 weight, u32 count);
};

extern const struct vcrtc_path vcrtc_general_path;
extern const struct vcrtc_row_loops vcrtc_general_narrow_rows, vcrtc_general_wide_rows;

/* User-mode Linux runs on x86-64 too, but does not save the vector registers. */
#if defined(__x86_64__) && !defined(CONFIG_UML)
#define VCRTC_X86_PATHS
extern const struct vcrtc_path vcrtc_sse2_path, vcrtc_avx2_path;
#endif

#if defined(__AARCH64EL__) && (!defined(__KERNEL__) || defined(CONFIG_KERNEL_MODE_NEON))
#define VCRTC_NEON_PATH
extern const struct vcrtc_path vcrtc_neon_path;
#endif

/**
 * vcrtc_path_begin() - prepare the CPU to run a path's loops
 * @path: the path
 *
 * Context: Process context. For a vector path this disables preemption, so the caller must
 * not sleep before vcrtc_path_end().
 */
void vcrtc_path_begin(const struct vcrtc_path *path);

/**
 * vcrtc_path_end() - release the vector registers after a path's loops
 * @path: the path that was passed to vcrtc_path_begin()
 */
void vcrtc_path_end(const struct vcrtc_path *path);

/* Convert from YCbCr to wide pixels that are correct to the last bit. It has no vector form. */
void vcrtc_yuv_exact(u64 *dst, const struct vcrtc_yuv_run *run, u32 count);

#define VCRTC_LITTLE_ENDIAN	(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

/* Load a little-endian pixel of 1, 2, 3, 4 or 8 bytes, at any alignment. */
static __always_inline u64 vcrtc_load_packed(const u8 *from, u32 bytes)
{
	u64 word = 0;

	if (VCRTC_LITTLE_ENDIAN && bytes == 8)
		return vcrtc_load64(from);
	if (VCRTC_LITTLE_ENDIAN && bytes == 4)
		return vcrtc_load32(from);
	if (bytes == 3)
		return from[0] | from[1] << 8 | from[2] << 16;
	if (bytes == 2)
		return from[0] | from[1] << 8;
	while (bytes--)
		word = word << 8 | from[bytes];
	return word;
}

/* Move the start of @run on by @count pixels. */
static inline void vcrtc_yuv_run_skip(struct vcrtc_yuv_run *run, u32 count)
{
	const u32 samples = (run->phase + count) >> (run->subsampling - 1);

	run->y += count * run->y_step;
	run->cb += samples * run->cb_step;
	run->cr += samples * run->cr_step;
	run->phase = (run->phase + count) & (run->subsampling - 1);
}

/* Load a Y, Cb or Cr sample into the top bits of 16. */
static __always_inline u32 vcrtc_load_sample(const u8 *from, u32 sample_mask)
{
	return sample_mask ? vcrtc_load_packed(from, 2) & sample_mask : *from << 8;
}

#endif
