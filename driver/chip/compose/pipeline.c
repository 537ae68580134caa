// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs a colour pipeline. Pixels are expanded to 32.32 fixed point a few at a time, each operation
 * goes over those, and the result is clamped and rounded once.
 */
#include "chip/compose/curve.h"
#include "chip/compose/pipeline.h"
#include "chip/format.h"

#define CHANNELS	3
#define BATCH		16

/* Values and factors are clamped so that a sum of three products and an offset fits in an s64. */
#define MAX_VALUE	(VCRTC_FIXED_ONE << 16)
#define MAX_FACTOR	(VCRTC_FIXED_ONE << 13)

/* An interpolation's weight has this many bits. */
#define WEIGHT_BITS	24

#define HALF_SIGN	0x8000

static __always_inline s64 limit(s64 value, s64 most)
{
	return clamp_t(s64, value, -most, most);
}

static __always_inline s64 multiply(s64 value, s64 factor)
{
#ifdef __SIZEOF_INT128__
	return (__int128)value * factor >> 32;
#else
	return (value >> 32) * factor + (u32)value * (factor >> 32) +
	       ((u64)(u32)value * (u32)factor >> 32);
#endif
}

/* These scale the highest integer to exactly 1. */
static __always_inline s64 from_16_bits(u32 level)
{
	return (s64)level * 0x10001 + (level >> 15);
}

static __always_inline s64 from_32_bits(u32 level)
{
	return (s64)level + (level >> 31);
}

static __always_inline u64 to_16_bits(s64 value)
{
	return (clamp_t(s64, value, 0, VCRTC_FIXED_ONE) * U16_MAX + VCRTC_FIXED_ONE / 2) >> 32;
}

static __always_inline s64 from_half(u32 half)
{
	const u32 bits = half & ~HALF_SIGN;
	const s64 value = vcrtc_half_magnitude(bits) << 8;

	return bits > VCRTC_HALF_INFINITY ? 0 : half & HALF_SIGN ? -value : value;
}

static __always_inline s64 curve_at(const struct vcrtc_curve_table *curve, s64 value)
{
	const u64 input = clamp_t(s64, value, 0, curve->limit);
	const u32 shift = 63 - __builtin_clzll(input >> curve->bits | 1);
	const s64 *knot = curve->value + 2 * ((shift << curve->bits) + (input >> shift));
	const s64 weight = input << WEIGHT_BITS >> shift & (BIT(WEIGHT_BITS) - 1);
	const s64 bend = 2 * (knot[0] - 2 * knot[1] + knot[2]);
	const s64 slope = knot[2] - knot[0] - bend + (bend * weight >> WEIGHT_BITS);

	return knot[0] + ((slope * weight + (s64)BIT(WEIGHT_BITS - 1)) >> WEIGHT_BITS);
}

static void apply_curve(const struct vcrtc_colour_op *op, struct vcrtc_rgb *colours, u32 count)
{
	const struct vcrtc_curve_table curve = vcrtc_curve_tables[op->curve];
	u32 c;

	for (; count; count--, colours++)
		for (c = 0; c < CHANNELS; c++)
			colours->channel[c] = curve_at(&curve, colours->channel[c]);
}

static void apply_multiplier(const struct vcrtc_colour_op *op, struct vcrtc_rgb *colours, u32 count)
{
	const s64 factor = limit(op->factor[0][0], MAX_FACTOR);
	u32 c;

	for (; count; count--, colours++)
		for (c = 0; c < CHANNELS; c++)
			colours->channel[c] = limit(multiply(colours->channel[c], factor),
						    MAX_VALUE);
}

static void apply_matrix(const struct vcrtc_colour_op *op, struct vcrtc_rgb *colours, u32 count)
{
	s64 factor[CHANNELS][CHANNELS + 1];
	u32 c, i;

	for (c = 0; c < CHANNELS; c++)
		for (i = 0; i <= CHANNELS; i++)
			factor[c][i] = limit(op->factor[c][i], MAX_FACTOR);

	for (; count; count--, colours++) {
		const struct vcrtc_rgb in = *colours;

		for (c = 0; c < CHANNELS; c++)
			colours->channel[c] = limit(multiply(in.channel[0], factor[c][0]) +
						    multiply(in.channel[1], factor[c][1]) +
						    multiply(in.channel[2], factor[c][2]) +
						    factor[c][3], MAX_VALUE);
	}
}

/*
 * Find @value in a table of @size entries. Returns the index of the entry below it, which is never
 * the last, and sets @weight to the share of the entry above, in 32.32.
 */
static __always_inline u32 locate(s64 value, u32 size, s64 *weight)
{
	const s64 position = clamp_t(s64, value, 0, VCRTC_FIXED_ONE) * (size - 1);
	const u32 index = min_t(u32, position >> 32, size - 2);

	*weight = position - ((s64)index << 32);
	return index;
}

static __always_inline s64 entry_of(const void *table, bool has_32_bits, u32 index, u32 channel)
{
	if (has_32_bits)
		return from_32_bits(((const u32 *)table)[4 * index + channel]);
	return from_16_bits(((const u16 *)table)[4 * index + channel]);
}

static __always_inline void apply_lut(const struct vcrtc_colour_op *op, struct vcrtc_rgb *colours,
				      u32 count, bool has_32_bits)
{
	s64 weight, below, above;
	u32 c, index;

	for (; count; count--, colours++) {
		for (c = 0; c < CHANNELS; c++) {
			index = locate(colours->channel[c], op->size, &weight);
			below = entry_of(op->table, has_32_bits, index, c);
			above = entry_of(op->table, has_32_bits, index + 1, c);
			colours->channel[c] = below + multiply(above - below, weight);
		}
	}
}

/* An axis of a cube has a colour's weight in the high bits, and its step in the table below. */
#define STEP_BITS	24

static __always_inline void put_larger_first(u64 *a, u64 *b)
{
	const u64 larger = max(*a, *b);

	*b ^= *a ^ larger;
	*a = larger;
}

/*
 * The tetrahedron that holds a colour has the corners that are passed on the way from the cell's
 * first corner to its last, if the axes are taken in the order of falling weight.
 */
static void apply_cube(const struct vcrtc_colour_op *op, struct vcrtc_rgb *colours, u32 count)
{
	u32 c, i, step, corner[CHANNELS + 1];
	s64 weight, sum, below, above;
	u64 axis[CHANNELS];

	for (; count; count--, colours++) {
		for (c = 0, corner[0] = 0, step = 1; c < CHANNELS; c++, step *= op->size) {
			corner[0] += step * locate(colours->channel[c], op->size, &weight);
			axis[c] = weight << STEP_BITS | step;
		}
		put_larger_first(&axis[0], &axis[1]);
		put_larger_first(&axis[1], &axis[2]);
		put_larger_first(&axis[0], &axis[1]);
		for (i = 0; i < CHANNELS; i++)
			corner[i + 1] = corner[i] + (axis[i] & (BIT(STEP_BITS) - 1));

		for (c = 0; c < CHANNELS; c++) {
			sum = entry_of(op->table, true, corner[0], c);
			for (i = 0, below = sum; i < CHANNELS; i++, below = above) {
				above = entry_of(op->table, true, corner[i + 1], c);
				sum += multiply(above - below, axis[i] >> STEP_BITS);
			}
			colours->channel[c] = sum;
		}
	}
}

static void apply_op(const struct vcrtc_colour_op *op, struct vcrtc_rgb *colours, u32 count)
{
	switch (op->type) {
	case VCRTC_COLOUR_CURVE:
		apply_curve(op, colours, count);
		break;
	case VCRTC_COLOUR_MULTIPLIER:
		apply_multiplier(op, colours, count);
		break;
	case VCRTC_COLOUR_MATRIX:
		apply_matrix(op, colours, count);
		break;
	case VCRTC_COLOUR_LUT16:
		apply_lut(op, colours, count, false);
		break;
	case VCRTC_COLOUR_LUT32:
		apply_lut(op, colours, count, true);
		break;
	case VCRTC_COLOUR_LUT3D:
		apply_cube(op, colours, count);
		break;
	}
}

void vcrtc_colour_ops_run(const struct vcrtc_colour_op *ops, u32 op_count,
			  struct vcrtc_rgb *colours, u32 count)
{
	while (op_count--)
		apply_op(ops++, colours, count);
}

static __always_inline void run(const struct vcrtc_pipeline *pipeline, u64 *pixels, u32 left,
				bool half)
{
	struct vcrtc_rgb colours[BATCH];
	u32 count, i, c;

	for (; left; left -= count, pixels += count) {
		count = min_t(u32, left, BATCH);
		for (i = 0; i < count; i++) {
			for (c = 0; c < CHANNELS; c++) {
				const u16 bits = pixels[i] >> (32 - 16 * c);

				colours[i].channel[c] = half ? from_half(bits) : from_16_bits(bits);
			}
		}
		vcrtc_colour_ops_run(pipeline->op, pipeline->count, colours, count);
		for (i = 0; i < count; i++) {
			const u64 alpha = pixels[i] >> 48;

			pixels[i] = (half ? to_16_bits(from_half(alpha)) : alpha) << 48 |
				    to_16_bits(colours[i].channel[0]) << 32 |
				    to_16_bits(colours[i].channel[1]) << 16 |
				    to_16_bits(colours[i].channel[2]);
		}
	}
}

void vcrtc_pipeline_apply(const struct vcrtc_pipeline *pipeline, u64 *pixels, u32 count)
{
	run(pipeline, pixels, count, false);
}

void vcrtc_pipeline_apply_half(const struct vcrtc_pipeline *pipeline, u64 *pixels, u32 count)
{
	run(pipeline, pixels, count, true);
}
