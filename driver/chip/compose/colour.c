// SPDX-License-Identifier: GPL-2.0-only
/*
 * Degamma, the matrix and gamma. The picture has 8 bits a channel and the tables
 * have 256 entries, so degamma is a look-up. Between the matrix and gamma a value
 * has 16 bits and FRACTION more, since a steep gamma table magnifies any error.
 */
#include "chip/compose/composer.h"

#define CHANNELS	3
#define FRACTION	24
#define WHITE		((s64)U16_MAX << FRACTION)

/* The largest factor, in 32.32, of which three products fit in 64 bits. */
#define MAX_FACTOR	((s64)BIT_ULL(52))

/* Channels are red, green, blue. */
struct vcrtc_colour_stage {
	const struct vcrtc_colour *colour;
	s64 factor[CHANNELS][CHANNELS];
	/* With a matrix, degamma's output; without, the whole stage's, in its place in a pixel. */
	u32 table[CHANNELS][VCRTC_LUT_SIZE];
};

static __always_inline u32 shift_of(unsigned int channel)
{
	return 16 - 8 * channel;
}

/* From a linear value to its channel's bits of the pixel. */
static __always_inline u32 encode(const struct vcrtc_lut *gamma, unsigned int channel, s64 linear)
{
	/* Entry n stands for 0x101 * n. The position among them has 16 bits after the point. */
	u32 position = (u32)(clamp_t(s64, linear, 0, WHITE) >> (FRACTION - 16)) / 0x101;
	u32 index = position >> 16, weight = position & U16_MAX;

	if (gamma->on)
		position = (gamma->entry[index][channel] * (0x10000 - weight) +
			    gamma->entry[index + !!weight][channel] * weight) / 0x101;
	return (position + 0x8000) >> 16 << shift_of(channel);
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
					     encode(&colour->gamma, c, linear << FRACTION);
		}
	}
	return stage;
}

static __always_inline u32 mix_channel(const struct vcrtc_colour_stage *stage, unsigned int channel,
				       s64 red, s64 green, s64 blue)
{
	const s64 *factor = stage->factor[channel];

	return encode(&stage->colour->gamma, channel,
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
			*pixels = VCRTC_OPAQUE | mix_channel(stage, 0, red, green, blue) |
				  mix_channel(stage, 1, red, green, blue) |
				  mix_channel(stage, 2, red, green, blue);
		else
			*pixels = VCRTC_OPAQUE | red | green | blue;
	}
}
