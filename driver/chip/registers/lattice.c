// SPDX-License-Identifier: GPL-2.0-only
/* The geometry of the lattice's blocks, and the check of its cuts. */
#include "chip/registers/lattice.h"
#include "chip/registers/refusal.h"

#define LATTICE_REG(field)	VCRTC_REG(VCRTC_UNIT_LATTICE, 0, field)

struct vcrtc_rect vcrtc_block_rect(const struct vcrtc_lattice *lattice, s32 block,
				   const struct vcrtc_timing *timing)
{
	s32 columns = lattice->column_count, rows = lattice->row_count;
	s32 column = block % (columns + 1), row = block / (columns + 1);
	struct vcrtc_rect rect;

	rect.x = vcrtc_cut(lattice->columns, columns, column, timing->hbw);
	rect.y = vcrtc_cut(lattice->rows, rows, row, timing->vbw);
	rect.width = vcrtc_cut(lattice->columns, columns, column + 1, timing->hbw) - rect.x;
	rect.height = vcrtc_cut(lattice->rows, rows, row + 1, timing->vbw) - rect.y;
	return rect;
}

static int check_cuts(u32 reg, const s32 *cuts, s32 count, s32 size, struct vcrtc_refusal *why)
{
	s32 i, previous = 0;

	for (i = 0; i < count; previous = cuts[i++]) {
		if (cuts[i] >= size)
			return vcrtc_refuse(why, reg,
					    "%d is outside the screen; a cut takes 1 to %d",
					    cuts[i], size - 1);
		if (cuts[i] <= previous)
			return vcrtc_refuse(why, reg,
					    "cuts are out of order: %d follows %d, where it takes %d to %d",
					    cuts[i], previous, previous + 1, size - 1);
	}
	return 0;
}

int vcrtc_lattice_check(const struct vcrtc_lattice *lattice, s32 width, s32 height,
			struct vcrtc_refusal *why)
{
	s32 columns = lattice->column_count + 1, rows = lattice->row_count + 1;
	int ret;

	ret = check_cuts(LATTICE_REG(VCRTC_LATTICE_COLUMNS), lattice->columns, columns - 1, width,
			 why) ?:
	      check_cuts(LATTICE_REG(VCRTC_LATTICE_ROWS), lattice->rows, rows - 1, height, why);
	if (ret)
		return ret;
	if (lattice->block_count != columns * rows)
		return vcrtc_refuse(why, LATTICE_REG(VCRTC_LATTICE_BLOCKS),
				    "the cuts make %d x %d blocks, so it takes %d sources, not %d",
				    columns, rows, columns * rows, lattice->block_count);
	return 0;
}
