/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The composer's inner loops. The general path defines what each one gives, and a
 * vector path must give the same bytes.
 *
 * A pixel is 0xaarrggbb. Where rounding to that twice would stray by more than 1
 * from exact arithmetic, pixels travel wide instead: the same channels in a u64,
 * 16 bits each. A source that is a void pointer may have any alignment. No loop
 * touches a byte beyond its @count pixels.
 */
#ifndef VCRTC_COMPOSE_PATH_H
#define VCRTC_COMPOSE_PATH_H

#include "chip/compose/compose.h"

#define VCRTC_OPAQUE		0xff000000U
#define VCRTC_YUV_FRACTION	5

/* A channel is ((pixel >> shift & mask) * repeat) >> excess: its top bits, repeated. */
struct vcrtc_unpacker {
	struct {
		u32 shift, mask, repeat, excess;
	} channel[4];		/* blue, green, red, alpha */
	u32 opaque;		/* VCRTC_OPAQUE if the format has no alpha, else 0 */
	u32 bytes;
};

/* Factors have 8 + VCRTC_YUV_FRACTION bits after the point, and @black the latter alone. */
struct vcrtc_yuv_matrix {
	s32 luma, black;
	s32 red_cr, green_cb, green_cr, blue_cb;
};

/* Samples along a row or a column. Steps are in bytes. */
struct vcrtc_yuv_run {
	const struct vcrtc_yuv_matrix *matrix;
	const u8 *y, *cb, *cr;
	size_t y_step, cb_step, cr_step;
	u32 shared;		/* pixels to a chroma sample */
	u32 phase;		/* how many of the first sample's lie before the run */
};

/* A position between source pixel @index and the next, which has @weight / 0xffff of it. */
struct vcrtc_tap {
	u16 index, weight;
};

/* The colours of a cell's eight dots. */
struct vcrtc_ink {
	u32 bg, fg;
};

struct vcrtc_path {
	const char *name;
	bool vector;		/* its loops run only between vcrtc_path_begin() and _end() */

	/* The mixes. They leave @dst opaque, and only @copy may have @src == @dst. */
	void (*fill)(u32 *dst, u32 colour, u32 count);
	void (*copy)(u32 *dst, const void *src, u32 count);
	void (*mix_or)(u32 *dst, const void *src, u32 count);
	void (*mix_xor)(u32 *dst, const void *src, u32 count);
	void (*mix_key)(u32 *dst, const void *src, u32 count, u32 key);
	void (*mix_alpha)(u32 *dst, const void *src, u32 count);

	/* From a format to pixels. @glyphs takes a new ink for each cell if @ink_step is 1. */
	void (*unpack)(u32 *dst, const void *src, u32 count, const struct vcrtc_unpacker *how);
	void (*rgb565)(u32 *dst, const void *src, u32 count);
	void (*yuv)(u32 *dst, const struct vcrtc_yuv_run *run, u32 count);
	void (*glyphs)(u32 *dst, const u8 *bits, u32 cells, const struct vcrtc_ink *ink,
		       u32 ink_step);

	void (*mirror)(u32 *dst, const void *src, u32 count);
	/* Column c of @columns by @rows words becomes the row at @dst + c * @stride. */
	void (*turn)(u32 *dst, size_t stride, const void *src, size_t pitch, u32 columns, u32 rows);

	/* Wide pixels. In @stretch, @src is where source pixel @first lies. */
	void (*widen)(u64 *dst, const void *src, u32 count);
	void (*stretch)(u64 *dst, const void *src, u32 first, const struct vcrtc_tap *taps,
			u32 count);
	void (*between)(u64 *dst, const u64 *a, const u64 *b, u32 weight, u32 count);
	void (*narrow_between)(u32 *dst, const u64 *a, const u64 *b, u32 weight, u32 count);
	void (*blend)(u32 *dst, const u64 *src, u32 count, u32 alpha, enum vcrtc_blend mode);
};

extern const struct vcrtc_path vcrtc_general_path;

/* User-mode Linux runs on x86-64 too, but does not save the vector registers. */
#if defined(__x86_64__) && !defined(CONFIG_UML)
#define VCRTC_X86_PATHS
extern const struct vcrtc_path vcrtc_sse2_path, vcrtc_avx2_path;
#endif

void vcrtc_path_begin(const struct vcrtc_path *path);
void vcrtc_path_end(const struct vcrtc_path *path);

/* Loops that have no vector form. */
void vcrtc_yuv_wide(u64 *dst, const struct vcrtc_yuv_run *run, u32 count);
void vcrtc_stretch_wide(u64 *dst, const u64 *src, u32 first, const struct vcrtc_tap *taps,
			u32 count);

#define VCRTC_LITTLE_ENDIAN	(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

/* A pixel of a packed format: 1, 2, 3, 4 or 8 bytes, the lowest first. */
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

#endif
