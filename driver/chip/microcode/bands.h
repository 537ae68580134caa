/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The spans of each raster, with rasters that look alike folded into bands. Both
 * processors leave their output in this form, and so does the plan. Positions
 * count from the base screen's top left corner; ends are exclusive.
 */
#ifndef VCRTC_CHIP_BANDS_H
#define VCRTC_CHIP_BANDS_H

#include "chip/env.h"

#define VCRTC_MAX_SPANS		524288

/*
 * On the n-th raster of its band, a span shows successive dots from @dot on, of
 * row @row + n * @row_step. These are logical addresses: samplers find the pixels.
 */
struct vcrtc_span {
	s32 x0, x1;
	s32 dot, row, row_step;
	u8 word;		/* the microaddress that fetched it, for refusals */
	u8 layer;		/* in the plan only: what it shows, VCRTC_LAYER_* */
	u8 screen;		/* in the plan only: whose it is, VCRTC_SCREEN_* */
	u8 mix;			/* in the plan only: enum vcrtc_mix */
};

struct vcrtc_band {
	s32 y0, y1;
	u32 first, count;	/* its spans */
};

/* Bands run from top to bottom, and may leave gaps. All zeros is an empty set. */
struct vcrtc_bands {
	struct vcrtc_band *band;
	struct vcrtc_span *span;
	u32 band_count, band_room;
	u32 span_count, span_room;
};

/* Appends rasters @y0 to @y1. Returns -E2BIG beyond VCRTC_MAX_SPANS, or -ENOMEM. */
int vcrtc_bands_add(struct vcrtc_bands *bands, s32 y0, s32 y1, const struct vcrtc_span *spans,
		    u32 count);
void vcrtc_bands_free(struct vcrtc_bands *bands);

/*
 * For a walk from top to bottom, with *@cursor 0 at first: the band that holds
 * raster @y, or NULL. Lowers *@until to the raster at which that answer changes.
 */
const struct vcrtc_band *vcrtc_bands_at(const struct vcrtc_bands *bands, u32 *cursor, s32 y,
					s32 *until);

/* Cuts @span, of @band, down to dots @x0 to @x1 from raster @y on. False if none is left. */
bool vcrtc_span_clip(struct vcrtc_span *cut, const struct vcrtc_span *span,
		    const struct vcrtc_band *band, s32 y, s32 x0, s32 x1);

#endif
