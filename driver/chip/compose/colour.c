// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finishes a raster: the CRTC's degamma table, colour matrix (CTM) and gamma table, and then the
 * limit on the bits that reach the monitor.
 *
 * Wide rows go through a colour pipeline of those three stages. Narrow rows have only 256 levels,
 * so degamma is a look-up. Between the matrix and gamma, a value then has 16 bits plus FRACTION
 * fractional bits, because a steep gamma table magnifies any rounding error.
 */
#include "chip/compose/composer.h"
#include "chip/compose/lanes.h"
#include "chip/compose/pipeline.h"

#define CHANNELS	3
#define LEVELS		256
#define FRACTION	24
#define WHITE		((s64)U16_MAX << FRACTION)

/*
 * Matrix coefficients (32.32) are clamped to this, so that a sum of three products fits in an
 * s64.
 */
#define MAX_FACTOR	((s64)BIT_ULL(52))

/*
 * The colour management state, prepared for one frame. Channels are in the order red, green,
 * blue.
 */
struct vcrtc_colour_stage {
	const struct vcrtc_colour *colour;
	union {
		struct vcrtc_pipeline pipeline;		/* for wide rows */
		struct {
			s64 factor[CHANNELS][CHANNELS];
			/*
			 * With a matrix, this is the output of degamma. Without one, it is the
			 * output of the whole stage, shifted to the channel's position in a pixel.
			 */
			u32 table[CHANNELS][LEVELS];
		};
	};
};

static __always_inline u32 channel_shift(unsigned int channel)
{
	return 16 - 8 * channel;
}

/* Look a level up in a table, which may be off. The level and the result are in 16.16. */
static __always_inline u32 look_up(const struct vcrtc_lut *lut, unsigned int channel, u32 level)
{
	u32 position, index, weight;

	if (!lut->entry)
		return level;
	position = div_u64((u64)level * (lut->size - 1), U16_MAX);
	index = position >> 16;
	weight = position & U16_MAX;
	return lut->entry[index][channel] * (0x10000 - weight) +
	       lut->entry[index + !!weight][channel] * weight;
}

/* Apply gamma to a linear value. Returns 8 bits, shifted to @channel's position in a pixel. */
static __always_inline u32 apply_gamma(const struct vcrtc_lut *gamma, unsigned int channel,
				       s64 linear)
{
	const u32 level = clamp_t(s64, linear, 0, WHITE) >> (FRACTION - 16);

	return (look_up(gamma, channel, level) / 0x101 + 0x8000) >> 16 << channel_shift(channel);
}

static void prepare_narrow(struct vcrtc_colour_stage *stage, const struct vcrtc_colour *colour)
{
	unsigned int c, i;

	for (c = 0; c < CHANNELS; c++) {
		for (i = 0; i < CHANNELS; i++)
			stage->factor[c][i] = clamp_t(s64, colour->ctm[c * CHANNELS + i],
						      -MAX_FACTOR, MAX_FACTOR) >> (32 - FRACTION);
		for (i = 0; i < LEVELS; i++) {
			s64 linear = look_up(&colour->degamma, c, i * 0x101 << 16);

			stage->table[c][i] = colour->ctm_on ? (linear + 0x8000) >> 16 :
					     apply_gamma(&colour->gamma, c,
							 linear << (FRACTION - 16));
		}
	}
}

static void add_table(struct vcrtc_pipeline *pipeline, const struct vcrtc_lut *lut)
{
	if (lut->entry)
		pipeline->op[pipeline->count++] = (struct vcrtc_colour_op){
			.type = VCRTC_COLOUR_LUT16, .size = lut->size, .table = lut->entry,
		};
}

static void prepare_wide(struct vcrtc_pipeline *pipeline, const struct vcrtc_colour *colour)
{
	struct vcrtc_colour_op *op;
	unsigned int i;

	pipeline->count = 0;
	add_table(pipeline, &colour->degamma);
	if (colour->ctm_on) {
		op = &pipeline->op[pipeline->count++];
		*op = (struct vcrtc_colour_op){ .type = VCRTC_COLOUR_MATRIX };
		for (i = 0; i < ARRAY_SIZE(colour->ctm); i++)
			op->factor[i / CHANNELS][i % CHANNELS] = colour->ctm[i];
	}
	add_table(pipeline, &colour->gamma);
}

struct vcrtc_colour_stage *vcrtc_colour_stage_create(const struct vcrtc_colour *colour, bool wide)
{
	struct vcrtc_colour_stage *stage;

	if (!vcrtc_colour_is_on(colour))
		return NULL;
	stage = kvmalloc(sizeof(*stage), GFP_KERNEL_ACCOUNT);
	if (!stage)
		return ERR_PTR(-ENOMEM);
	stage->colour = colour;
	if (wide)
		prepare_wide(&stage->pipeline, colour);
	else
		prepare_narrow(stage, colour);
	return stage;
}

static __always_inline u32 transform_channel(const struct vcrtc_colour_stage *stage,
					     unsigned int channel, s64 red, s64 green, s64 blue)
{
	const s64 *factor = stage->factor[channel];

	return apply_gamma(&stage->colour->gamma, channel,
			   factor[0] * red + factor[1] * green + factor[2] * blue);
}

static void apply_narrow(const struct vcrtc_colour_stage *stage, u32 *pixels, u32 count)
{
	const bool matrix = stage->colour->ctm_on;

	for (; count; count--, pixels++) {
		u32 pixel = *pixels;
		u32 red = stage->table[0][pixel >> 16 & 0xff];
		u32 green = stage->table[1][pixel >> 8 & 0xff];
		u32 blue = stage->table[2][pixel & 0xff];

		if (matrix)
			*pixels = VCRTC_OPAQUE | transform_channel(stage, 0, red, green, blue) |
				  transform_channel(stage, 1, red, green, blue) |
				  transform_channel(stage, 2, red, green, blue);
		else
			*pixels = VCRTC_OPAQUE | red | green | blue;
	}
}

/* Keep the top @bpc bits of each channel, which are at least 6, and repeat them below. */
static void drop_bits_narrow(u32 *pixels, u32 count, u32 bpc)
{
	const u32 low = 0x01010101 * (0xff >> bpc);

	for (; count; count--, pixels++)
		*pixels = (*pixels & ~low) | (*pixels >> bpc & low);
}

static void drop_bits_wide(u64 *pixels, u32 count, u32 bpc)
{
	const u64 low = LANES(0xffff >> bpc), lowest = LANES(0xffffU >> 2 * bpc);

	for (; count; count--, pixels++) {
		const u64 kept = *pixels & ~low;

		*pixels = kept | (kept >> bpc & low) | (kept >> 2 * bpc & lowest);
	}
}

static void finish_wide(const struct vcrtc_composer *composer, u64 *pixels)
{
	if (composer->colour)
		vcrtc_pipeline_apply(&composer->colour->pipeline, pixels, composer->width);
	if (!composer->raster && vcrtc_frame_drops_bits(composer->frame))
		drop_bits_wide(pixels, composer->width, composer->frame->bpc);
}

/* Finish the raster a second time from 8 bits, and round the dots that come out the same. */
static void finish_at_source_depth(const struct vcrtc_composer *composer, u64 *raster)
{
	u64 *rounded = composer->wide_row;
	u32 x;

	for (x = 0; x < composer->width; x++)
		rounded[x] = to_wide(from_wide(raster[x]));
	finish_wide(composer, rounded);
	finish_wide(composer, raster);
	for (x = 0; x < composer->width; x++)
		if (raster[x] == rounded[x])
			raster[x] = to_wide(from_wide(raster[x]));
}

void vcrtc_finish_raster(const struct vcrtc_composer *composer, void *raster, void *dst)
{
	const struct vcrtc_frame *frame = composer->frame;
	const bool drops_bits = vcrtc_frame_drops_bits(frame);

	if (!composer->colour && !drops_bits)
		return;
	if (frame->depth == VCRTC_DEPTH_SOURCE)
		finish_at_source_depth(composer, raster);
	else if (composer->wide)
		finish_wide(composer, raster);
	else if (composer->colour)
		apply_narrow(composer->colour, raster, composer->width);

	if (composer->raster)
		composer->path->narrow(dst, raster, composer->width);
	if (drops_bits && frame->depth == VCRTC_DEPTH_8)
		drop_bits_narrow(dst, composer->width, frame->bpc);
}
