/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The colour operations in the KMS state: a plane's pipeline, and the CRTC's colour management.
 * Tables are not copied. They have DRM's layout, and belong to whoever made the state.
 */
#ifndef VCRTC_CHIP_PLAN_COLOUR_OPS_H
#define VCRTC_CHIP_PLAN_COLOUR_OPS_H

#include "chip/env.h"

/* Factors, and the values between two operations, are in two's complement 32.32 fixed point. */
#define VCRTC_FIXED_ONE		((s64)BIT_ULL(32))

#define VCRTC_MAX_LUT_SIZE	4096
#define VCRTC_MAX_COLOUR_OPS	9

/**
 * enum vcrtc_curve - the transfer functions, in the order of DRM's CURVE_1D_TYPE
 * @VCRTC_CURVE_SRGB: sRGB's EOTF
 * @VCRTC_CURVE_SRGB_INVERSE: its inverse
 * @VCRTC_CURVE_PQ: the EOTF of SMPTE ST 2084, scaled so that 10,000 cd/m² is 125
 * @VCRTC_CURVE_PQ_INVERSE: its inverse, which takes values up to 125
 * @VCRTC_CURVE_BT2020: the inverse of BT.2020's OETF
 * @VCRTC_CURVE_BT2020_INVERSE: that OETF
 * @VCRTC_CURVE_GAMMA22: the power of 2.2
 * @VCRTC_CURVE_GAMMA22_INVERSE: its inverse
 * @VCRTC_CURVES: the number of curves
 */
enum vcrtc_curve {
	VCRTC_CURVE_SRGB,
	VCRTC_CURVE_SRGB_INVERSE,
	VCRTC_CURVE_PQ,
	VCRTC_CURVE_PQ_INVERSE,
	VCRTC_CURVE_BT2020,
	VCRTC_CURVE_BT2020_INVERSE,
	VCRTC_CURVE_GAMMA22,
	VCRTC_CURVE_GAMMA22_INVERSE,
	VCRTC_CURVES,
};

/**
 * enum vcrtc_colour_op_type - what a colour operation does to red, green and blue
 * @VCRTC_COLOUR_CURVE: apply a transfer function to each
 * @VCRTC_COLOUR_MULTIPLIER: multiply each by one factor
 * @VCRTC_COLOUR_MATRIX: multiply by a 3x3 matrix, and add an offset
 * @VCRTC_COLOUR_LUT16: look each up in a table of 16-bit values, with linear interpolation
 * @VCRTC_COLOUR_LUT32: the same with 32-bit values
 * @VCRTC_COLOUR_LUT3D: look all three up in a cube of 32-bit values, in which red changes
 *	fastest, with tetrahedral interpolation
 *
 * Curves and tables clamp their input to the range that they cover.
 */
enum vcrtc_colour_op_type {
	VCRTC_COLOUR_CURVE,
	VCRTC_COLOUR_MULTIPLIER,
	VCRTC_COLOUR_MATRIX,
	VCRTC_COLOUR_LUT16,
	VCRTC_COLOUR_LUT32,
	VCRTC_COLOUR_LUT3D,
};

/**
 * struct vcrtc_colour_op - one colour operation
 * @type: what it does
 * @curve: the transfer function of a curve
 * @size: the entries in a table, or along each edge of a cube; at least 2
 * @table: the entries. Each is red, green, blue and an unused fourth value.
 * @factor: a matrix row by row, with the offset last in each row. A multiplier uses the first.
 */
struct vcrtc_colour_op {
	enum vcrtc_colour_op_type type;
	enum vcrtc_curve curve;
	u32 size;
	const void *table;
	s64 factor[3][4];
};

/**
 * struct vcrtc_pipeline - a sequence of colour operations
 * @count: the number of operations
 * @op: the operations, in the order in which they apply
 */
struct vcrtc_pipeline {
	u32 count;
	struct vcrtc_colour_op op[VCRTC_MAX_COLOUR_OPS];
};

/**
 * struct vcrtc_lut - a gamma or degamma table
 * @entry: red, green, blue and an unused value for each input level, or NULL if the table is off
 * @size: the number of entries, from 2 to %VCRTC_MAX_LUT_SIZE
 */
struct vcrtc_lut {
	const u16 (*entry)[4];
	u32 size;
};

/**
 * struct vcrtc_colour - the CRTC's colour management, applied to the picture after blending
 * @degamma: the first stage
 * @ctm_on: whether @ctm is applied
 * @ctm: the second stage: a 3x3 matrix, row by row
 * @gamma: the last stage
 * @version: equal in two states only if their stages are alike. It lets them be compared after
 *	the older one's tables have been freed.
 */
struct vcrtc_colour {
	struct vcrtc_lut degamma;
	bool ctm_on;
	s64 ctm[9];
	struct vcrtc_lut gamma;
	u64 version;
};

/**
 * vcrtc_colour_is_on() - test whether the CRTC's colour management does anything
 * @colour: the colour management
 *
 * Return: true if any of its stages is on.
 */
static inline bool vcrtc_colour_is_on(const struct vcrtc_colour *colour)
{
	return colour->degamma.entry || colour->ctm_on || colour->gamma.entry;
}

#endif
