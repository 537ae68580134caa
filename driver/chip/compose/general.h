/* SPDX-License-Identifier: GPL-2.0-only */
/* The general path's loops that its table, or a vector path's, takes from another file. */
#ifndef VCRTC_CHIP_COMPOSE_GENERAL_H
#define VCRTC_CHIP_COMPOSE_GENERAL_H

#include "chip/compose/lanes.h"

/* general_wide.c */
void vcrtc_mix_key_wide(void *row, const void *src, u32 count, u32 key);
void vcrtc_blend_wide(void *row, const u64 *src, u32 count, u32 alpha, enum vcrtc_blend mode);
void vcrtc_unpack_wide(u64 *dst, const void *src, u32 count,
		       const struct vcrtc_wide_unpacker *unpacker);
void vcrtc_over_wide(u64 *dst, const void *src, const void *under, u32 count);
void vcrtc_halves(u64 *pixels, u32 count);

/* general_yuv.c */
void vcrtc_yuv(u32 *dst, const struct vcrtc_yuv_run *run, u32 count);
void vcrtc_yuv_wide(u64 *dst, const struct vcrtc_yuv_run *run, u32 count);

/* general_scale.c */
void vcrtc_hscale(u64 *dst, const void *src, u32 first, const struct vcrtc_tap *taps, u32 count);
void vcrtc_hscale_wide(u64 *dst, const u64 *src, u32 first, const struct vcrtc_tap *taps,
		       u32 count);
void vcrtc_vscale(u64 *dst, const u64 *a, const u64 *b, u32 weight, u32 count);
void vcrtc_vscale_narrow(u32 *dst, const u64 *a, const u64 *b, u32 weight, u32 count);
void vcrtc_hscale_opaque(u64 *dst, const void *src, u32 first, const struct vcrtc_tap *taps,
			 u32 count);
void vcrtc_vscale_opaque(u32 *dst, const u64 *a, const u64 *b, u32 weight, u32 count);

/* Two weights that add up to this also turn a wide channel into a byte with 8 fractional bits. */
#define VCRTC_NARROWING_ONE	0xff00

static inline u32 vcrtc_narrowing_weight(u32 weight)
{
	return weight - (weight >> 8);
}

#endif
