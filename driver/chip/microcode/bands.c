// SPDX-License-Identifier: GPL-2.0-only
/* Builds a set of bands from top to bottom, merging rasters where it can, and walks through it. */
#include "chip/microcode/bands.h"

/* Return @array, reallocated if it cannot hold @wanted elements, or NULL if that fails. */
static void *grow_array(void *array, u32 *capacity, u32 used, u32 wanted, size_t size)
{
	u32 larger = max(wanted, max(2 * *capacity, 4U));
	void *moved;

	if (array && wanted <= *capacity)
		return array;
	moved = kvmalloc_array(larger, size, GFP_KERNEL_ACCOUNT);
	if (!moved)
		return NULL;
	if (used)
		memcpy(moved, array, used * size);
	kvfree(array);
	*capacity = larger;
	return moved;
}

/* Return true if @next, which is @rasters high, continues @span, which is @height high. */
static bool continues(const struct vcrtc_span *span, s32 height, const struct vcrtc_span *next,
		      s32 rasters)
{
	s32 step = height > 1 ? span->row_step : next->row - span->row;

	return span->x0 == next->x0 && span->x1 == next->x1 && span->dot == next->dot &&
	       span->word == next->word && span->layer == next->layer &&
	       span->screen == next->screen && span->mix == next->mix &&
	       span->row + (s64)height * step == next->row &&
	       (rasters == 1 || next->row_step == step);
}

/* Add rasters @y0 to @y1 to the last band and return true, if all their spans continue it. */
static bool extend_last_band(struct vcrtc_bands *bands, s32 y0, s32 y1,
			     const struct vcrtc_span *spans, u32 count)
{
	struct vcrtc_band *last = &bands->band[bands->band_count - 1];
	struct vcrtc_span *old = &bands->span[last->first];
	s32 height = last->y1 - last->y0;
	u32 i;

	if (last->y1 != y0 || last->count != count)
		return false;
	for (i = 0; i < count; i++)
		if (!continues(&old[i], height, &spans[i], y1 - y0))
			return false;
	/* A band's second raster determines the row step of each span. */
	for (i = 0; height == 1 && i < count; i++)
		old[i].row_step = spans[i].row - old[i].row;
	last->y1 = y1;
	return true;
}

int vcrtc_bands_add(struct vcrtc_bands *bands, s32 y0, s32 y1, const struct vcrtc_span *spans,
		    u32 count)
{
	u32 first = bands->span_count;
	struct vcrtc_band *band;
	struct vcrtc_span *span;

	if (bands->band_count && extend_last_band(bands, y0, y1, spans, count))
		return 0;
	if (first + count > VCRTC_MAX_SPANS)
		return -E2BIG;

	band = grow_array(bands->band, &bands->band_capacity, bands->band_count,
			  bands->band_count + 1, sizeof(*band));
	if (!band)
		return -ENOMEM;
	bands->band = band;
	span = grow_array(bands->span, &bands->span_capacity, first, first + count, sizeof(*span));
	if (!span)
		return -ENOMEM;
	bands->span = span;

	band[bands->band_count++] = (struct vcrtc_band){ y0, y1, first, count };
	memcpy(&span[first], spans, count * sizeof(*span));
	bands->span_count += count;
	return 0;
}

void vcrtc_bands_free(struct vcrtc_bands *bands)
{
	kvfree(bands->band);
	kvfree(bands->span);
	memset(bands, 0, sizeof(*bands));
}

const struct vcrtc_band *vcrtc_bands_at(const struct vcrtc_bands *bands, u32 *cursor, s32 y,
					s32 *until)
{
	const struct vcrtc_band *band;

	while (*cursor < bands->band_count && bands->band[*cursor].y1 <= y)
		++*cursor;
	if (*cursor == bands->band_count)
		return NULL;
	band = &bands->band[*cursor];
	*until = min(*until, band->y0 > y ? band->y0 : band->y1);
	return band->y0 > y ? NULL : band;
}

bool vcrtc_span_clip(struct vcrtc_span *clipped, const struct vcrtc_span *span,
		     const struct vcrtc_band *band, s32 y, s32 x0, s32 x1)
{
	x0 = max(x0, span->x0);
	x1 = min(x1, span->x1);
	if (x0 >= x1)
		return false;
	*clipped = *span;
	clipped->dot += x0 - clipped->x0;
	clipped->row += (y - band->y0) * clipped->row_step;
	clipped->x0 = x0;
	clipped->x1 = x1;
	return true;
}
