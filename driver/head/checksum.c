// SPDX-License-Identifier: GPL-2.0-only
/*
 * Computes the CRC-32 of a frame on several CPUs. Each row gets a CRC of its own, from a seed of 0.
 * A CRC is the remainder of a polynomial, so appending a row to a frame multiplies the frame's CRC
 * by x to the power of the row's bits, and adds the row's CRC.
 */
#include <linux/crc32.h>
#include <linux/crc32poly.h>
#include <linux/mm.h>

#include "head/checksum.h"
#include "head/head.h"

/* This many wide pixels are split into their high and low bytes at a time, on the stack. */
#define BATCH		64

/* In a little-endian CRC, the top bit is the coefficient of x to the power of 0. */
#define POLYNOMIAL_ONE	BIT(31)

struct checksum {
	u32 width;
	struct {
		u32 high_bytes, low_bytes;
	} rows[];
};

static void sum_rows(void *context, u32 y, u32 count, const void *pixels)
{
	struct checksum *sum = context;
	const size_t size = sum->width * sizeof(u32);

	for (; count; count--, pixels += size)
		sum->rows[y++].high_bytes = crc32_le(0, pixels, size);
}

/* Pack the high byte of each channel of a wide pixel. */
static u32 high_bytes(u64 pixel)
{
	pixel = pixel >> 8 & 0x00ff00ff00ff00ffULL;
	pixel = (pixel | pixel >> 8) & 0x0000ffff0000ffffULL;
	return pixel | pixel >> 16;
}

/*
 * The high bytes are summed as a frame of 8 bits would be. A second sum covers how the low bytes
 * differ from them, so it stays 0 if the picture has no use for its extra bits.
 */
static void sum_deep_rows(void *context, u32 y, u32 count, const void *pixels)
{
	u32 high[BATCH], low[BATCH], left, batch, i;
	struct checksum *sum = context;
	const u64 *pixel = pixels;

	for (; count; count--, y++) {
		u32 high_crc = 0, low_crc = 0;

		for (left = sum->width; left; left -= batch) {
			batch = min_t(u32, left, BATCH);
			for (i = 0; i < batch; i++, pixel++) {
				high[i] = high_bytes(*pixel);
				low[i] = high_bytes(*pixel ^ *pixel << 8);
			}
			high_crc = crc32_le(high_crc, (const u8 *)high, batch * sizeof(u32));
			low_crc = crc32_le(low_crc, (const u8 *)low, batch * sizeof(u32));
		}
		sum->rows[y].high_bytes = high_crc;
		sum->rows[y].low_bytes = low_crc;
	}
}

/* Multiply two polynomials, modulo that of CRC-32. */
static u32 multiply(u32 a, u32 b)
{
	u32 product = 0;

	for (; a; a <<= 1) {
		product ^= a & POLYNOMIAL_ONE ? b : 0;
		b = b >> 1 ^ (b & 1 ? CRC32_POLY_LE : 0);
	}
	return product;
}

/* Return x to the power of the number of bits in @size bytes. */
static u32 shift_factor(size_t size)
{
	u32 factor = POLYNOMIAL_ONE, square = POLYNOMIAL_ONE >> BITS_PER_BYTE;

	for (; size; size /= 2, square = multiply(square, square))
		if (size % 2)
			factor = multiply(factor, square);
	return factor;
}

static u32 join_rows(const struct checksum *sum, u32 height)
{
	const u32 factor = shift_factor(sum->width * sizeof(u32));
	u32 high = ~0U, low = 0, y;

	for (y = 0; y < height; y++) {
		high = multiply(high, factor) ^ sum->rows[y].high_bytes;
		low = multiply(low, factor) ^ sum->rows[y].low_bytes;
	}
	/* CRCs are linear, so unrotated, a change to a high byte alone would cancel. */
	return ~high ^ rol32(low, 16);
}

int vcrtc_view_checksum(const struct vcrtc_view *view, u32 *crc)
{
	const struct vcrtc_frame *frame = &view->frame;
	const struct vcrtc_timing *timing = &frame->plan->layout.timing;
	const bool deep = vcrtc_frame_is_deep(frame) && (!frame->bpc || frame->bpc > 8);
	struct checksum *sum = kvzalloc(struct_size(sum, rows, timing->vbw), GFP_KERNEL_ACCOUNT);
	int ret;

	if (!sum)
		return -ENOMEM;
	sum->width = timing->hbw;
	ret = vcrtc_view_compose(view, &(struct vcrtc_target){
		.depth = deep ? VCRTC_DEPTH_SOURCE : VCRTC_DEPTH_8,
		.consume = deep ? sum_deep_rows : sum_rows,
		.context = sum,
	});
	if (!ret)
		*crc = join_rows(sum, timing->vbw);
	kvfree(sum);
	return ret;
}
