// SPDX-License-Identifier: GPL-2.0-only
/*
 * Translates the logical addresses of a track to ranges of bytes, and checks them against the
 * size of the refresh memory. A cell is the smallest unit that is read: a pixel, or a
 * character.
 */
#include "chip/format.h"
#include "chip/plan/bounds.h"
#include "chip/registers/refusal.h"

/* A range of cells or bytes. Both ends are inclusive. */
struct extent {
	s64 low, high;
};

struct geometry {
	const struct vcrtc_source *source;
	s32 cell_width, cell_height;	/* the size of a cell, in pixels */
	s32 cell_bits;
	s64 memory_size;
};

/* Return the range of cells that covers the zoomed positions @a to @b, given in either order. */
static struct extent cell_range(s32 a, s32 b, s32 zoom, s32 wrap, s32 cell)
{
	s32 low = vcrtc_div_floor(min(a, b), zoom), high = vcrtc_div_floor(max(a, b), zoom);

	if (wrap) {
		bool crosses = vcrtc_div_floor(low, wrap) != vcrtc_div_floor(high, wrap);

		low = crosses ? 0 : vcrtc_mod_floor(low, wrap);
		high = crosses ? wrap - 1 : vcrtc_mod_floor(high, wrap);
	}
	return (struct extent){ vcrtc_div_floor(low, cell), vcrtc_div_floor(high, cell) };
}

/*
 * Return the range of bytes that @span may read on its rasters @first to @last. The range is
 * exact for a single raster, and may be too wide for several.
 */
static struct extent byte_range(const struct geometry *g, const struct vcrtc_span *span, s32 first,
				s32 last)
{
	const struct vcrtc_source *source = g->source;
	struct extent x = cell_range(span->dot, span->dot + (span->x1 - span->x0 - 1), source->zoom,
				     source->wrap_x, g->cell_width);
	struct extent y = cell_range(span->row + first * span->row_step,
				     span->row + last * span->row_step, source->zoom,
				     source->wrap_y, g->cell_height);

	return (struct extent){
		source->start + y.low * source->pitch + (x.low * g->cell_bits >> 3),
		source->start + y.high * source->pitch + (((x.high + 1) * g->cell_bits - 1) >> 3),
	};
}

static bool fits(const struct geometry *g, struct extent extent)
{
	return extent.low >= 0 && extent.high < g->memory_size;
}

/*
 * Return the source's field that is most likely to be wrong, to name it in the refusal. @excess
 * is the number of bytes past the memory's end. If it is not positive, the read is before the
 * start.
 */
static u32 likely_field(const struct geometry *g, s64 excess)
{
	const struct vcrtc_source *source = g->source;
	s64 down = source->wrap_y ? 0 : (s64)(source->pan_y / g->cell_height) * source->pitch;
	s64 across = source->wrap_x ? 0 : (s64)(source->pan_x / g->cell_width) * g->cell_bits >> 3;

	if (excess <= 0)
		return source->pan_y < 0 ? VCRTC_SOURCE_PAN_Y : VCRTC_SOURCE_PAN_X;
	if (down >= excess && down >= across)
		return VCRTC_SOURCE_PAN_Y;
	if (across >= excess)
		return VCRTC_SOURCE_PAN_X;
	return source->start >= excess ? VCRTC_SOURCE_START : VCRTC_SOURCE_PITCH;
}

static int refuse(const struct vcrtc_regs *regs, const struct geometry *g, unsigned int screen,
		  const struct vcrtc_span *span, s32 raster, struct extent extent,
		  struct vcrtc_refusal *why)
{
	unsigned int source = g->source - regs->source;

	if (regs->display_program)
		return vcrtc_refuse_blob(why, VCRTC_BLOB_DISPLAY,
					 "%s, raster %d of the picture, microaddress %u: it fetches outside the memory: source%u would show bytes %lld to %lld, and the memory is 0 to %lld",
					 vcrtc_screen_name(screen), raster, span->word, source,
					 extent.low, extent.high, g->memory_size - 1);
	return vcrtc_refuse(why,
			    VCRTC_REG(VCRTC_UNIT_SOURCE, source,
				      likely_field(g, extent.high + 1 - g->memory_size)),
			    "from raster %d on, %s would show bytes %lld to %lld, and the memory is 0 to %lld; change start, pitch or the pan, or set wrap_x or wrap_y",
			    raster, vcrtc_screen_name(screen), extent.low, extent.high,
			    g->memory_size - 1);
}

int vcrtc_bounds_check(const struct vcrtc_regs *regs, unsigned int source,
		       const struct vcrtc_run *track, const struct vcrtc_rect *area,
		       struct vcrtc_refusal *why)
{
	struct geometry g = { &regs->source[source], 1, 1, 0, regs->config.memory_size };
	const s32 bottom = area->y + area->height;
	const struct vcrtc_format *format;
	u32 cursor = 0, i;
	s32 y, until;

	/* source0 is the primary plane. The composer clips it, and shows black outside it. */
	if (!source)
		return 0;
	format = vcrtc_format_find(g.source->format);
	g.cell_bits = format->bits;
	if (format->kind == VCRTC_KIND_TEXT) {
		g.cell_width = VCRTC_GLYPH_WIDTH;
		g.cell_height = vcrtc_regs_font(regs, source).height;
	}

	for (y = area->y; y < bottom; y = until) {
		const struct vcrtc_band *band;
		struct vcrtc_span span;
		s32 n;

		until = bottom;
		band = vcrtc_bands_at(&track->bands, &cursor, y, &until);
		for (i = 0; band && i < band->count; i++) {
			if (!vcrtc_span_clip(&span, &track->bands.span[band->first + i], band, y,
					     area->x, area->x + area->width) ||
			    fits(&g, byte_range(&g, &span, 0, until - y - 1)))
				continue;
			/*
			 * Find the first raster that does not fit. There may be none, if the
			 * rows skip the part of a wrapped source that is outside the memory.
			 */
			for (n = 0; n < until - y; n++)
				if (!fits(&g, byte_range(&g, &span, n, n)))
					return refuse(regs, &g, track->screen.number, &span, y + n,
						      byte_range(&g, &span, n, n), why);
			cond_resched();
		}
		cond_resched();
	}
	return 0;
}
