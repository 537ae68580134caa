// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/colour_oracle.h"

#define CUBE_ENTRIES	(COLOUR_CUBE_SIZE * COLOUR_CUBE_SIZE * COLOUR_CUBE_SIZE)
#define TABLES		4

const char *const colour_curve_names[COLOUR_CURVES] = {
	"sRGB EOTF", "sRGB Inverse EOTF", "PQ 125 EOTF", "PQ 125 Inverse EOTF",
	"BT.2020 Inverse OETF", "BT.2020 OETF", "Gamma 2.2", "Gamma 2.2 Inverse",
};

static double within(double value, double most)
{
	return fmin(fmax(value, 0), most);
}

/* Light from a code value */
static double decode(unsigned int family, double code)
{
	double n = pow(code, 1 / 78.84375);

	switch (family) {
	case 0:
		return code > 0.04045 ? pow((code + 0.055) / 1.055, 2.4) : code / 12.92;
	case 1:
		n = fmax(n - 0.8359375, 0) / (18.8515625 - 18.6875 * n);
		return 10000 / 80.0 * pow(n, 1 / 0.1593017578125);
	case 2:
		return code < 0.0812428582986 ? code / 4.5 :
		       pow((code + 0.0992968268094) / 1.0992968268094, 1 / 0.45);
	default:
		return pow(code, 2.2);
	}
}

/* An inverse is found by bisection, so that it rests on no formula of its own. */
double colour_oracle_curve(unsigned int curve, double value)
{
	double code = 0;

	if (curve % 2 == 0)
		return decode(curve / 2, within(value, 1));
	for (double step = 0.5; step > 1 / 1e10; step /= 2)
		if (decode(curve / 2, code + step) <= fmax(value, 0))
			code += step;
	return code;
}

static double table_at(const struct colour_op *op, int channel, double value)
{
	double position = within(value, 1) * (COLOUR_TABLE_SIZE - 1);
	int below = floor(position), above = ceil(position);

	return (op->table[below][channel] * (1 - (position - below)) +
		op->table[above][channel] * (position - below)) / UINT32_MAX;
}

/*
 * In tetrahedral interpolation a corner of the cell weighs as much as the smallest coordinate on
 * its far sides exceeds the largest on its near sides.
 */
static void cube_at(const struct colour_op *op, const double in[3], double out[3])
{
	memset(out, 0, 3 * sizeof(*out));
	for (int corner = 0; corner < 8; corner++) {
		double far = 1, near = 0;
		int index = 0;

		for (int c = 2; c >= 0; c--) {
			double position = within(in[c], 1) * (COLOUR_CUBE_SIZE - 1);
			int cell = fmin(position, COLOUR_CUBE_SIZE - 2);

			if (corner >> c & 1)
				far = fmin(far, position - cell);
			else
				near = fmax(near, position - cell);
			index = index * COLOUR_CUBE_SIZE + cell + (corner >> c & 1);
		}
		for (int c = 0; c < 3; c++)
			out[c] += fmax(far - near, 0) * op->table[index][c] / UINT32_MAX;
	}
}

void colour_oracle_run(const struct colour_op *op, unsigned int count, double rgb[3])
{
	for (; count; count--, op++) {
		const double in[3] = { rgb[0], rgb[1], rgb[2] };

		for (int c = 0; c < 3; c++) {
			const double *row = op->factor[c];

			if (op->kind == COLOUR_CURVE)
				rgb[c] = colour_oracle_curve(op->curve, in[c]);
			else if (op->kind == COLOUR_MULTIPLIER)
				rgb[c] = in[c] * op->factor[0][0];
			else if (op->kind == COLOUR_MATRIX)
				rgb[c] = row[0] * in[0] + row[1] * in[1] + row[2] * in[2] + row[3];
			else if (op->kind == COLOUR_TABLE)
				rgb[c] = table_at(op, c, in[c]);
		}
		if (op->kind == COLOUR_CUBE)
			cube_at(op, in, rgb);
	}
}

/* Return a number that 32.32 fixed point holds exactly. */
static double between(double least, double most)
{
	return rint((least + drand48() * (most - least)) * 0x1p32) / 0x1p32;
}

static void fill_table(uint32_t (*table)[4], enum colour_op_kind kind)
{
	const int entries = kind == COLOUR_CUBE ? CUBE_ENTRIES : COLOUR_TABLE_SIZE;

	for (int c = 0; c < 3; c++) {
		const double phase = drand48() * 6, speed = 1 + drand48() * 2;

		for (int i = 0; i < entries; i++) {
			const int size = COLOUR_CUBE_SIZE;
			double x = (double)i / entries;

			if (kind == COLOUR_CUBE)
				x = (i % size * (c + 1) +
				     i / size % size * (i / size / size) / 8.0) /
				    (2 * size);
			table[i][c] = (1 + sin(phase + speed * x)) / 2 * UINT32_MAX;
			table[i][3] = lrand48();
		}
	}
}

struct colour_op colour_op_random(enum colour_op_kind kind)
{
	static uint32_t tables[2][TABLES][CUBE_ENTRIES][4];
	struct colour_op op = { .kind = kind, .curve = lrand48() % COLOUR_CURVES };

	if (kind == COLOUR_MULTIPLIER)
		op.factor[0][0] = between(0.2, 3);
	for (int i = 0; kind == COLOUR_MATRIX && i < 12; i++)
		op.factor[i / 4][i % 4] = i / 4 == i % 4 ? between(0.5, 1.5) : between(-0.3, 0.3);
	if (kind == COLOUR_TABLE || kind == COLOUR_CUBE) {
		op.table = tables[kind == COLOUR_CUBE][lrand48() % TABLES];
		if (!op.table[0][3])
			fill_table(op.table, kind);
	}
	return op;
}
