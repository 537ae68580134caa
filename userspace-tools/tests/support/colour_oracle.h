/* SPDX-License-Identifier: GPL-2.0-only */
/* What a colour pipeline makes of a colour, in floating point and straight from the standards. */
#ifndef VCRTC_TESTS_COLOUR_ORACLE_H
#define VCRTC_TESTS_COLOUR_ORACLE_H

#include <stdint.h>

enum colour_op_kind { COLOUR_CURVE, COLOUR_MULTIPLIER, COLOUR_MATRIX, COLOUR_TABLE, COLOUR_CUBE };

#define COLOUR_CURVES		8
#define COLOUR_TABLE_SIZE	4096
#define COLOUR_CUBE_SIZE	17

/* DRM's names for the curves. Each odd one is the inverse of the one before. */
extern const char *const colour_curve_names[COLOUR_CURVES];

struct colour_op {
	enum colour_op_kind kind;
	unsigned int curve;
	double factor[3][4];		/* a multiplier has only the first */
	uint32_t (*table)[4];		/* as in DRM's blob */
};

/* Make up an operation with lrand48(). A table is smooth, and lasts until the program ends. */
struct colour_op colour_op_random(enum colour_op_kind kind);

double colour_oracle_curve(unsigned int curve, double value);
void colour_oracle_run(const struct colour_op *ops, unsigned int count, double rgb[3]);

#endif
