/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The lattice, which models the comparators of the split-screen patent. Its cuts divide the
 * base screen into columns and rows of blocks, and each block shows one source.
 */
#ifndef VCRTC_CHIP_REGISTERS_LATTICE_H
#define VCRTC_CHIP_REGISTERS_LATTICE_H

#include "chip/registers/regs.h"

/**
 * vcrtc_cut() - find where a column or a row of blocks starts
 * @cuts: the lattice's cuts in that direction
 * @count: the number of cuts
 * @n: the column or row, from 0; @count + 1 gives the end of the last one
 * @size: the base screen's width or height
 *
 * Return: the position in dots or rasters, clipped to @size.
 */
static inline s32 vcrtc_cut(const s32 *cuts, s32 count, s32 n, s32 size)
{
	return !n ? 0 : n > count ? size : min(cuts[n - 1], size);
}

/**
 * vcrtc_block_rect() - compute the rectangle of a block
 * @lattice: the lattice
 * @block: the block's number, counted row by row from 0
 * @timing: the timing that gives the base screen's size
 *
 * Return: the rectangle, which is empty if the block lies outside the base screen.
 */
struct vcrtc_rect vcrtc_block_rect(const struct vcrtc_lattice *lattice, s32 block,
				   const struct vcrtc_timing *timing);

/**
 * vcrtc_lattice_check() - check the lattice registers against each other
 * @lattice: the lattice
 * @width: the base screen's width
 * @height: the base screen's height
 * @why: receives the reason for a refusal; may be NULL
 *
 * The cuts must be in rising order and lie inside the screen, and each block must have a
 * source.
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_lattice_check(const struct vcrtc_lattice *lattice, s32 width, s32 height,
			struct vcrtc_refusal *why);

#endif
