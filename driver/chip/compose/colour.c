// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CRTC's colour management: the degamma table, the colour matrix (CTM) and the gamma
 * table, in that order.
 *
 * The picture has 8 bits a channel and the tables have 256 entries, so degamma is a simple
 * look-up. Between the matrix and gamma, a value has 16 bits plus FRACTION fractional bits,
 * because a steep gamma table magnifies any rounding error.
 */
#include "chip/compose/composer.h"

#define CHANNELS	3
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
	s64 factor[CHANNELS][CHANNELS];
	/*
	 * With a matrix, this is the output of degamma. Without one, it is the output of the
	 * whole stage, already shifted to the channel's position in a pixel.
	 */
	u32 table[CHANNELS][VCRTC_LUT_SIZE];
};

static __always_inline u32 channel_shift(unsigned int channel)
{
	return 16 - 8 * channel;
}

/* Apply gamma to a linear value. Returns 8 bits, shifted to @channel's position in a pixel. */
static __always_inline u32 apply_gamma(const struct vcrtc_lut *gamma, unsigned int channel,
				       s64 linear)
{
	/* Entry n is for the input 0x101 * n. @position is a table index in 16.16. */
	u32 position = (u32)(clamp_t(s64, linear, 0, WHITE) >> (FRACTION - 16)) / 0x101;
	u32 index = position >> 16, weight = position & U16_MAX;

	if (gamma->on)
		position = (gamma->entry[index][channel] * (0x10000 - weight) +
			    gamma->entry[index + !!weight][channel] * weight) / 0x101;
	return (position + 0x8000) >> 16 << channel_shift(channel);
}

struct vcrtc_colour_stage *vcrtc_colour_stage_create(const struct vcrtc_colour *colour)
{
	struct vcrtc_colour_stage *stage;
	unsigned int c, i;

	if (!colour->degamma.on && !colour->ctm_on && !colour->gamma.on)
		return NULL;
	stage = kvmalloc(sizeof(*stage), GFP_KERNEL_ACCOUNT);
	if (!stage)
		return ERR_PTR(-ENOMEM);
	stage->colour = colour;

	for (c = 0; c < CHANNELS; c++) {
		for (i = 0; i < CHANNELS; i++)
			stage->factor[c][i] = clamp_t(s64, colour->ctm[c * CHANNELS + i],
						      -MAX_FACTOR, MAX_FACTOR) >> (32 - FRACTION);
		for (i = 0; i < VCRTC_LUT_SIZE; i++) {
			s64 linear = colour->degamma.on ? colour->degamma.entry[i][c] : i * 0x101;

			stage->table[c][i] = colour->ctm_on ? linear :
					     apply_gamma(&colour->gamma, c, linear << FRACTION);
		}
	}
	return stage;
}

static __always_inline u32 transform_channel(const struct vcrtc_colour_stage *stage,
					     unsigned int channel, s64 red, s64 green, s64 blue)
{
	const s64 *factor = stage->factor[channel];

	return apply_gamma(&stage->colour->gamma, channel,
			   factor[0] * red + factor[1] * green + factor[2] * blue);
}

void vcrtc_colour_apply(const struct vcrtc_colour_stage *stage, u32 *pixels, u32 count)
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
