/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Spans and bands: the form in which gates, tracks and the plan describe a frame.
 *
 * A span is a horizontal run of dots. A band is a range of rasters that have the same spans,
 * except that the row which a span shows may advance by a fixed step. Positions count from the
 * base screen's top left corner, and ends are exclusive.
 */
#ifndef VCRTC_CHIP_MICROCODE_BANDS_H
#define VCRTC_CHIP_MICROCODE_BANDS_H

#include "chip/env.h"

#define VCRTC_MAX_SPANS		524288

/**
 * struct vcrtc_span - a horizontal run of dots that shows successive logical addresses
 * @x0: the first dot
 * @x1: the dot after the last
 * @dot: the dot of the logical address that is shown at @x0
 * @row: the row of the logical address on the band's first raster
 * @row_step: the amount that each later raster adds to @row
 * @word: the microaddress of the word that fetched the span, for error messages
 * @layer: in a plan, what the span shows: a source's number, %VCRTC_LAYER_PLANE plus the index
 *   of an upper plane, or %VCRTC_LAYER_BLACK
 * @screen: in a plan, the number of the screen that the span belongs to
 * @mix: in a plan, how the span is combined with what is below it, an &enum vcrtc_mix
 *
 * The composer translates logical addresses to pixels. The spans of a gate use only @x0 and
 * @x1.
 */
struct vcrtc_span {
	s32 x0, x1;
	s32 dot, row, row_step;
	u8 word;
	u8 layer;
	u8 screen;
	u8 mix;
};

/**
 * struct vcrtc_band - a range of rasters that share their spans
 * @y0: the first raster
 * @y1: the raster after the last
 * @first: the index of the band's first span in &vcrtc_bands.span
 * @count: the number of spans
 */
struct vcrtc_band {
	s32 y0, y1;
	u32 first, count;
};

/**
 * struct vcrtc_bands - the bands of a frame
 * @band: the bands, from top to bottom; there may be gaps between them
 * @span: the spans of all bands
 * @band_count: the number of bands in use
 * @band_capacity: the number of bands allocated
 * @span_count: the number of spans in use
 * @span_capacity: the number of spans allocated
 * @inputs_read: in a gate or a track, a bit for each &enum vcrtc_input that the run read, even if
 *   it then failed. The other inputs cannot have affected the run.
 *
 * A structure of all zeros is a valid, empty set.
 */
struct vcrtc_bands {
	struct vcrtc_band *band;
	struct vcrtc_span *span;
	u32 band_count, band_capacity;
	u32 span_count, span_capacity;
	u32 inputs_read;
};

/**
 * vcrtc_bands_add() - append rasters, extending the last band if they continue it
 * @bands: the set
 * @y0: the first raster, which must lie below all those in the set
 * @y1: the raster after the last
 * @spans: the spans of these rasters
 * @count: the length of @spans
 *
 * Context: May sleep.
 * Return: 0, -E2BIG if the set would exceed %VCRTC_MAX_SPANS, or -ENOMEM.
 */
int vcrtc_bands_add(struct vcrtc_bands *bands, s32 y0, s32 y1, const struct vcrtc_span *spans,
		    u32 count);

/**
 * vcrtc_bands_free() - free the arrays of a set, and leave it empty
 * @bands: the set
 *
 * Context: May sleep.
 */
void vcrtc_bands_free(struct vcrtc_bands *bands);

/**
 * vcrtc_bands_at() - find the band of a raster, during a walk from top to bottom
 * @bands: the set
 * @cursor: the walk's position, which the caller sets to 0 before the first call
 * @y: the raster, which must not decrease from one call to the next
 * @until: is lowered to the next raster at which the result changes, if that comes earlier
 *
 * Return: the band that contains @y, or NULL.
 */
const struct vcrtc_band *vcrtc_bands_at(const struct vcrtc_bands *bands, u32 *cursor, s32 y,
					s32 *until);

/**
 * vcrtc_span_clip() - clip a span to a range of dots and a first raster
 * @clipped: receives the result, with its logical address adjusted to the new corner
 * @span: the span
 * @band: the band that @span belongs to
 * @y: the raster of @band that becomes the first
 * @x0: the first dot to keep
 * @x1: the dot after the last one to keep
 *
 * Return: false if no dot is left. In that case @clipped is not written.
 */
bool vcrtc_span_clip(struct vcrtc_span *clipped, const struct vcrtc_span *span,
		     const struct vcrtc_band *band, s32 y, s32 x0, s32 x1);

#endif
