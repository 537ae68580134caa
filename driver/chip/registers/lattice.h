/* SPDX-License-Identifier: GPL-2.0-only */
/* The split-screen patent's comparators: which block lies where. */
#ifndef VCRTC_CHIP_LATTICE_H
#define VCRTC_CHIP_LATTICE_H

#include "chip/registers/regs.h"

/* Where the @n-th column or row starts, or with @n past the last, where they end. */
static inline s32 vcrtc_cut(const s32 *cuts, s32 count, s32 n, s32 size)
{
	return !n ? 0 : n > count ? size : min(cuts[n - 1], size);
}

/* The rectangle of @block, which is empty if its cuts lie outside @timing's screen. */
struct vcrtc_rect vcrtc_block_rect(const struct vcrtc_lattice *lattice, s32 block,
				     const struct vcrtc_timing *timing);

/* The cuts must rise and lie inside @width and @height, and each block have a source. */
int vcrtc_lattice_check(const struct vcrtc_lattice *lattice, s32 width, s32 height,
			struct vcrtc_refusal *why);

#endif
