// SPDX-License-Identifier: GPL-2.0-only
/*
 * Works a colour pipeline out for narrow pixels, in one of four ways:
 *
 * - If no operation mixes the channels, each channel has a table of results.
 * - A matrix alone is left to the path.
 * - With other operations around a matrix, each channel has a table of what it adds to the matrix's
 *   three results, and each of those is then looked up in a table that has finer levels.
 * - If a cube comes last and no matrix before it, each channel has a table of its places in the
 *   cube, and the cube is copied with three channels in a word.
 */
#include "chip/compose/colour_tables.h"
#include "chip/compose/pipeline.h"

#define CHANNELS	3
#define LEVELS		256
#define BATCH		32

/* Each of a sum's three lanes has a fine level with a fraction, from -7 to 7 times white. */
#define FINE_LEVELS	8192
#define FINE_FRACTION	4
#define LANE_BITS	21
#define LANE_BIAS	(1 << (LANE_BITS - 1))
#define MAX_TERM	(7 * VCRTC_FIXED_ONE / CHANNELS)

/* With steps of up to this from one fine level to the next, the error stays below half a level. */
#define MAX_FINE_STEP	(VCRTC_FIXED_ONE * 8 / 10 / 255)

/* A cube's entries have the same lanes. Their levels and the weights share the bits of a lane. */
#define MAX_CUBE_SIZE	17
#define CUBE_FRACTION	3
#define WEIGHT_BITS	10
#define THREE(value)	((value) * (1 | BIT_ULL(LANE_BITS) | BIT_ULL(2 * LANE_BITS)))

/* Where a level lies on one axis of the cube. */
struct cube_place {
	u32 offset;	/* of the entry below it */
	u32 key;	/* the weight of the entry above in the high half, and the step to it */
};

struct vcrtc_colour_tables {
	enum { BY_CHANNEL, BY_MATRIX, BY_SUMS, BY_CUBE } method;
	union {
		u32 result[CHANNELS][LEVELS];	/* at the channel's position in a pixel */
		struct vcrtc_matrix matrix;
		u64 terms[CHANNELS][LEVELS];
		struct cube_place places[CHANNELS][LEVELS];
	};
	union {
		u8 fine[FINE_LEVELS][CHANNELS];
		u64 cube[MAX_CUBE_SIZE * MAX_CUBE_SIZE * MAX_CUBE_SIZE];
	};					/* allocated only for the methods that use it */
};

/* Clamp @value from 0 to 1, and round it to a scale from 0 to @top. */
static u32 scale(s64 value, u32 top)
{
	return (clamp_t(s64, value, 0, VCRTC_FIXED_ONE) * top + VCRTC_FIXED_ONE / 2) >> 32;
}

/* Pass BATCH of @levels evenly spaced greys, from number @first on, through some operations. */
static void run_greys(const struct vcrtc_colour_op *ops, u32 op_count, u32 first, u32 levels,
		      struct vcrtc_rgb *greys)
{
	const u64 step = div_u64(VCRTC_FIXED_ONE << 16, levels - 1) + 1;
	u32 i, c;

	for (i = 0; i < BATCH; i++)
		for (c = 0; c < CHANNELS; c++)
			greys[i].channel[c] = (first + i) * step >> 16;
	vcrtc_colour_ops_run(ops, op_count, greys, BATCH);
}

static void fill_results(struct vcrtc_colour_tables *tables, const struct vcrtc_pipeline *pipeline)
{
	struct vcrtc_rgb greys[BATCH];
	u32 n, c;

	for (n = 0; n < LEVELS; n++) {
		if (n % BATCH == 0)
			run_greys(pipeline->op, pipeline->count, n, LEVELS, greys);
		for (c = 0; c < CHANNELS; c++)
			tables->result[c][n] = VCRTC_OPAQUE |
				scale(greys[n % BATCH].channel[c], 0xff) << (16 - 8 * c);
	}
	tables->method = BY_CHANNEL;
}

static bool fill_matrix(struct vcrtc_colour_tables *tables, const struct vcrtc_colour_op *op)
{
	const u32 shift = 32 - VCRTC_MATRIX_FRACTION, half_level = BIT(VCRTC_MATRIX_FRACTION) / 510;
	u32 c, i;

	for (c = 0; c < CHANNELS; c++) {
		for (i = 0; i <= CHANNELS; i++) {
			const bool is_offset = i == CHANNELS;
			const s64 factor = (((op->factor[c][i] >> (shift - 1)) + 1) >> 1) +
					   (is_offset ? half_level : 0);

			if (factor != (s16)factor)
				return false;
			tables->matrix.factor[2 - c][is_offset ? i : 2 - i] = factor;
		}
	}
	tables->method = BY_MATRIX;
	return true;
}

/* Add @colour to @sum as fine levels. Returns false if it is too large. */
static bool add_term(u64 *sum, struct vcrtc_rgb colour)
{
	const u32 shift = 32 - FINE_FRACTION;
	u64 levels;
	u32 c;

	for (c = 0; c < CHANNELS; c++) {
		if (colour.channel[c] < -MAX_TERM || colour.channel[c] > MAX_TERM)
			return false;
		levels = (colour.channel[c] * (FINE_LEVELS - 1) + (1 << (shift - 1))) >> shift;
		*sum += levels << LANE_BITS * c;
	}
	return true;
}

/* Operation @at is the matrix. Red's terms also have its offset, the bias and the rounding. */
static bool fill_terms(struct vcrtc_colour_tables *tables, const struct vcrtc_colour_op *ops,
		       u32 at)
{
	const u64 bias = LANE_BIAS + BIT(FINE_FRACTION - 1);
	struct vcrtc_rgb greys[BATCH], offset = { { 0 } };
	u32 n, c, i;

	vcrtc_colour_ops_run(ops + at, 1, &offset, 1);
	for (n = 0; n < LEVELS; n++) {
		if (n % BATCH == 0)
			run_greys(ops, at, n, LEVELS, greys);
		for (c = 0; c < CHANNELS; c++) {
			struct vcrtc_rgb term = { { 0 } };

			term.channel[c] = greys[n % BATCH].channel[c];
			vcrtc_colour_ops_run(ops + at, 1, &term, 1);
			for (i = 0; c && i < CHANNELS; i++)
				term.channel[i] -= offset.channel[i];
			tables->terms[c][n] = c ? 0 : THREE(bias);
			if (!add_term(&tables->terms[c][n], term))
				return false;
		}
	}
	return true;
}

static bool fill_fine_levels(struct vcrtc_colour_tables *tables, const struct vcrtc_colour_op *ops,
			     u32 op_count)
{
	struct vcrtc_rgb greys[BATCH], last = { { 0 } };
	u32 n, c;

	/* The fine levels end at black and white, as the input of a table does. */
	if (op_count && ops->type != VCRTC_COLOUR_LUT16 && ops->type != VCRTC_COLOUR_LUT32 &&
	    (ops->type != VCRTC_COLOUR_CURVE || ops->curve == VCRTC_CURVE_PQ_INVERSE))
		return false;

	for (n = 0; n < FINE_LEVELS; n++) {
		if (n % BATCH == 0)
			run_greys(ops, op_count, n, FINE_LEVELS, greys);
		for (c = 0; c < CHANNELS; c++) {
			const s64 value = greys[n % BATCH].channel[c];
			const s64 step = value - last.channel[c];

			if (n && (step > MAX_FINE_STEP || step < -MAX_FINE_STEP))
				return false;
			tables->fine[n][c] = scale(value, 0xff);
			last.channel[c] = value;
		}
	}
	tables->method = BY_SUMS;
	return true;
}

/* The cube follows @op_count other operations. */
static bool fill_cube(struct vcrtc_colour_tables *tables, const struct vcrtc_colour_op *ops,
		      u32 op_count)
{
	const u32 size = ops[op_count].size, steps[CHANNELS] = { 1, size, size * size };
	const u32 top = (size - 1) << WEIGHT_BITS;
	const u32 (*entries)[4] = ops[op_count].table;
	struct vcrtc_rgb greys[BATCH];
	u32 n, c;

	if (size > MAX_CUBE_SIZE)
		return false;
	for (n = 0; n < LEVELS; n++) {
		if (n % BATCH == 0)
			run_greys(ops, op_count, n, LEVELS, greys);
		for (c = 0; c < CHANNELS; c++) {
			const u32 at = scale(greys[n % BATCH].channel[c], top);
			const u32 below = min(at >> WEIGHT_BITS, size - 2);

			tables->places[c][n].offset = below * steps[c];
			tables->places[c][n].key = (at - (below << WEIGHT_BITS)) << 16 | steps[c];
		}
	}
	for (n = 0; n < size * size * size; n++) {
		tables->cube[n] = 0;
		for (c = 0; c < CHANNELS; c++)
			tables->cube[n] = tables->cube[n] << LANE_BITS |
					  scale(entries[n][c], 0xff << CUBE_FRACTION);
	}
	tables->method = BY_CUBE;
	return true;
}

/* Operation @at is the only one that mixes the channels. */
static bool fill_for_mixing(struct vcrtc_colour_tables *tables,
			    const struct vcrtc_pipeline *pipeline, u32 at)
{
	const struct vcrtc_colour_op *ops = pipeline->op;
	const u32 later = pipeline->count - at - 1;

	if (ops[at].type == VCRTC_COLOUR_LUT3D)
		return !later && fill_cube(tables, ops, at);
	return (pipeline->count == 1 && fill_matrix(tables, ops)) ||
	       (fill_terms(tables, ops, at) && fill_fine_levels(tables, ops + at + 1, later));
}

struct vcrtc_colour_tables *vcrtc_colour_tables_create(const struct vcrtc_pipeline *pipeline)
{
	struct vcrtc_colour_tables *tables;
	u32 mixing = 0, at = 0, i;

	for (i = 0; i < pipeline->count; i++) {
		if (pipeline->op[i].type == VCRTC_COLOUR_LUT3D ||
		    pipeline->op[i].type == VCRTC_COLOUR_MATRIX) {
			mixing++;
			at = i;
		}
	}
	if (mixing > 1)
		return NULL;
	tables = kvmalloc(mixing ? sizeof(*tables) : offsetof(struct vcrtc_colour_tables, fine),
			  GFP_KERNEL_ACCOUNT);
	if (!tables)
		return ERR_PTR(-ENOMEM);

	if (!mixing)
		fill_results(tables, pipeline);
	if (!mixing || fill_for_mixing(tables, pipeline, at))
		return tables;
	kvfree(tables);
	return NULL;
}

static __always_inline u32 by_channel(const struct vcrtc_colour_tables *tables, u32 pixel)
{
	return tables->result[0][pixel >> 16 & 0xff] | tables->result[1][pixel >> 8 & 0xff] |
	       tables->result[2][pixel & 0xff];
}

static __always_inline u32 fine_level(const struct vcrtc_colour_tables *tables, u64 sum, u32 c)
{
	const s32 level = (sum >> (LANE_BITS * c + FINE_FRACTION) &
			   GENMASK(LANE_BITS - FINE_FRACTION - 1, 0)) -
			  (LANE_BIAS >> FINE_FRACTION);

	return tables->fine[clamp(level, 0, FINE_LEVELS - 1)][c];
}

static __always_inline u32 by_sums(const struct vcrtc_colour_tables *tables, u32 pixel)
{
	const u64 sum = tables->terms[0][pixel >> 16 & 0xff] + tables->terms[1][pixel >> 8 & 0xff] +
			tables->terms[2][pixel & 0xff];

	return VCRTC_OPAQUE | fine_level(tables, sum, 0) << 16 | fine_level(tables, sum, 1) << 8 |
	       fine_level(tables, sum, 2);
}

/* This is apply_cube() in pipeline.c. Sorting the keys sorts the axes by their weights. */
static __always_inline u32 by_cube(const struct vcrtc_colour_tables *tables, u32 pixel)
{
	const struct cube_place red = tables->places[0][pixel >> 16 & 0xff];
	const struct cube_place green = tables->places[1][pixel >> 8 & 0xff];
	const struct cube_place blue = tables->places[2][pixel & 0xff];
	const u32 high = max(red.key, green.key), low = red.key ^ green.key ^ high;
	const u32 first = max(high, blue.key), last = min(low, blue.key);
	const u32 middle = red.key ^ green.key ^ blue.key ^ first ^ last;
	const u64 *a = tables->cube + (red.offset + green.offset + blue.offset);
	const u64 *b = a + (u16)first, *c = b + (u16)middle, *d = c + (u16)last;
	const u32 fraction = CUBE_FRACTION + WEIGHT_BITS;
	u64 sum = (*a << WEIGHT_BITS) + (*b - *a) * (first >> 16) + (*c - *b) * (middle >> 16) +
		  (*d - *c) * (last >> 16);

	sum = (sum + THREE(BIT(fraction - 1))) >> fraction;
	return VCRTC_OPAQUE | (sum >> (2 * LANE_BITS - 16) & 0xff0000) |
	       (sum >> (LANE_BITS - 8) & 0xff00) | (sum & 0xff);
}

void vcrtc_colour_tables_apply(const struct vcrtc_colour_tables *tables,
			       const struct vcrtc_path *path, u32 *dst, const void *src, u32 count)
{
	size_t i = 0;

	switch (tables->method) {
	case BY_CHANNEL:
		for (; i + 2 <= count; i += 2) {
			dst[i] = by_channel(tables, vcrtc_load32(src + 4 * i));
			dst[i + 1] = by_channel(tables, vcrtc_load32(src + 4 * i + 4));
		}
		if (i < count)
			dst[i] = by_channel(tables, vcrtc_load32(src + 4 * i));
		break;
	case BY_MATRIX:
		path->matrix(dst, src, count, &tables->matrix);
		break;
	case BY_SUMS:
		for (; i < count; i++)
			dst[i] = by_sums(tables, vcrtc_load32(src + 4 * i));
		break;
	case BY_CUBE:
		for (; i < count; i++)
			dst[i] = by_cube(tables, vcrtc_load32(src + 4 * i));
		break;
	}
}
