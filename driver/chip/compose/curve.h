/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The layout of the transfer functions' tables, which tools/mkcurves.c computes at build time.
 *
 * These functions change fastest near 0, so a table is spaced like floating-point numbers: each
 * octave of the input has the same number of segments. A table has the function's value at the
 * start and in the middle of each segment, and a parabola joins three such values.
 */
#ifndef VCRTC_CHIP_COMPOSE_CURVE_H
#define VCRTC_CHIP_COMPOSE_CURVE_H

#include "chip/plan/colour_ops.h"

/**
 * struct vcrtc_curve_table - one transfer function, with inputs and values in 32.32
 * @limit: the highest input
 * @bits: an octave has 2 to the power of this many segments. Below twice that number, each input
 *	has a segment of its own.
 * @value: two values for each segment, up to the one that holds @limit, and then one more
 */
struct vcrtc_curve_table {
	s64 limit;
	u32 bits;
	const s64 *value;
};

extern const struct vcrtc_curve_table vcrtc_curve_tables[VCRTC_CURVES];

#endif
