// SPDX-License-Identifier: GPL-2.0-only
/* Finds the rasters in which two frames may differ, from their plans and recorded writes. */
#include "chip/compose/changes.h"
#include "chip/compose/composer.h"

static bool overlaps(struct vcrtc_range range, s64 from, s64 to)
{
	return !vcrtc_range_is_empty(range) && from < range.to && to > range.from;
}

void vcrtc_writes_add(struct vcrtc_writes *writes, struct vcrtc_range range)
{
	unsigned int i, nearest = 0;
	s64 least = U32_MAX;

	if (vcrtc_range_is_empty(range))
		return;
	for (i = 0; i < writes->count; i++) {
		s64 gap = (s64)max(range.from, writes->range[i].from) -
			  min(range.to, writes->range[i].to);

		if (gap < least) {
			least = gap;
			nearest = i;
		}
	}
	if (least > 0 && writes->count < ARRAY_SIZE(writes->range))
		writes->range[writes->count++] = range;
	else
		writes->range[nearest] = vcrtc_range_union(writes->range[nearest], range);
}

void vcrtc_history_add(struct vcrtc_history *history, u64 number, struct vcrtc_range lines)
{
	unsigned int i;

	for (i = ARRAY_SIZE(history->version) - 1; i; i--) {
		history->version[i].number = history->version[i - 1].number;
		history->version[i].lines =
			vcrtc_range_union(history->version[i - 1].lines, lines);
	}
	history->version[0].number = number;
	history->version[0].lines = (struct vcrtc_range){};
}

struct vcrtc_range vcrtc_history_since(const struct vcrtc_history *history, u64 number)
{
	unsigned int i;

	for (i = 0; number && i < ARRAY_SIZE(history->version); i++)
		if (history->version[i].number == number)
			return history->version[i].lines;
	return VCRTC_EVERYTHING;
}

static const struct vcrtc_planes *planes_of(const struct vcrtc_frame *frame)
{
	static const struct vcrtc_planes off;

	return frame->planes ?: &off;
}

/* Ignore the pointers and pitches: the history and the version say what a flip has changed. */
static bool planes_differ(const struct vcrtc_plane *a, const struct vcrtc_plane *b)
{
	const size_t rest = offsetof(struct vcrtc_plane, src_x);

	return a->format != b->format ||
	       memcmp((const u8 *)a + rest, (const u8 *)b + rest, sizeof(*a) - rest);
}

static bool all_differs(const struct vcrtc_frame *old, const struct vcrtc_frame *new)
{
	const struct vcrtc_planes *a = planes_of(old), *b = planes_of(new);
	const struct vcrtc_regs *was = old->plan->regs, *is = new->plan->regs;

	/* The exact engine steps through the whole frame, and sync can move any raster. */
	return old->plan->exact || new->plan->exact ||
	       old->plan->layout.timing.hbw != new->plan->layout.timing.hbw ||
	       old->plan->layout.timing.vbw != new->plan->layout.timing.vbw ||
	       memcmp(was->palette, is->palette, sizeof(is->palette)) ||
	       a->own_palette != b->own_palette ||
	       memcmp(a->palette, b->palette, sizeof(a->palette)) ||
	       a->background != b->background || a->colour.version != b->colour.version ||
	       old->bpc != new->bpc ||
	       vcrtc_frame_has_wide_rows(old) != vcrtc_frame_has_wide_rows(new);
}

/* Return a bit for each layer whose settings have changed, which affects all its rasters. */
static u32 changed_layers(const struct vcrtc_frame *old, const struct vcrtc_frame *new)
{
	const struct vcrtc_planes *a = planes_of(old), *b = planes_of(new);
	const struct vcrtc_regs *was = old->plan->regs, *is = new->plan->regs;
	u32 layers = planes_differ(&a->primary, &b->primary);
	unsigned int i;

	for (i = 0; i < VCRTC_SOURCES; i++)
		if (memcmp(&was->source[i], &is->source[i], sizeof(is->source[i])) ||
		    was->font[i] != is->font[i] ||
		    (is->source[i].blink && old->blink_hidden != new->blink_hidden))
			layers |= BIT(i);
	for (i = 0; i < VCRTC_WINDOWS; i++)
		if (was->window[i].key != is->window[i].key)
			layers |= BIT(is->window[i].source);
	for (i = 0; i < VCRTC_UPPER_PLANES; i++)
		if (planes_differ(&a->upper[i], &b->upper[i]))
			layers |= BIT(VCRTC_LAYER_PLANE + i);
	return layers;
}

static bool plane_row_written(const struct vcrtc_plane *plane, s64 row, struct vcrtc_range lines)
{
	s64 line;

	if (!plane->format || vcrtc_range_is_empty(lines) || row < 0 || row >= plane->rect.height)
		return false;

	/* The bilinear filter also reads the next line, and neighbouring lines share chroma. */
	line = vcrtc_plane_line(plane, row);
	if (plane->format->kind == VCRTC_KIND_YUV)
		return overlaps(lines, line - 1, line + 3);
	return overlaps(lines, line, line + (vcrtc_plane_is_nearest(plane) ? 1 : 2));
}

static bool source_row_written(const struct vcrtc_changes *changes, const struct vcrtc_span *span,
			       s32 row)
{
	const struct vcrtc_regs *regs = changes->new->plan->regs;
	const struct vcrtc_source *source = &regs->source[span->layer];
	const struct vcrtc_plane *primary = &planes_of(changes->new)->primary;
	s32 y = vcrtc_div_floor(row, source->zoom), left = 0, right = source->wrap_x - 1;
	const struct vcrtc_format *format;
	unsigned int i;
	s64 start;

	if (source->wrap_y)
		y = vcrtc_mod_floor(y, source->wrap_y);
	if (!span->layer)
		return plane_row_written(primary, (s64)y - primary->rect.y, changes->primary);
	if (!changes->writes.count)
		return false;

	if (!source->wrap_x) {
		left = vcrtc_div_floor(span->dot, source->zoom);
		right = vcrtc_div_floor(span->dot + (span->x1 - span->x0 - 1), source->zoom);
	}
	format = vcrtc_format_find(source->format);
	if (format->kind == VCRTC_KIND_TEXT) {
		y = vcrtc_div_floor(y, vcrtc_regs_font(regs, span->layer).height);
		left = vcrtc_div_floor(left, VCRTC_GLYPH_WIDTH);
		right = vcrtc_div_floor(right, VCRTC_GLYPH_WIDTH);
	}
	start = source->start + (s64)y * source->pitch;
	for (i = 0; i < changes->writes.count; i++)
		if (overlaps(changes->writes.range[i], start + ((s64)left * format->bits >> 3),
			     start + (((right + 1LL) * format->bits + 7) >> 3)))
			return true;
	return false;
}

static bool span_written(const struct vcrtc_changes *changes, const struct vcrtc_span *span,
			 s32 row)
{
	const unsigned int plane = span->layer - VCRTC_LAYER_PLANE;

	if (span->layer < VCRTC_LAYER_PLANE)
		return source_row_written(changes, span, row);
	if (span->layer == VCRTC_LAYER_BLACK)
		return false;
	return plane_row_written(&planes_of(changes->new)->upper[plane], row,
				 changes->upper[plane]);
}

static bool raster_changed(const struct vcrtc_changes *changes, u32 layers, s32 y,
			   const struct vcrtc_band *old, const struct vcrtc_band *new)
{
	const struct vcrtc_span *a = changes->old->plan->bands.span + old->first;
	const struct vcrtc_span *b = changes->new->plan->bands.span + new->first;
	u32 i;

	if (old->count != new->count)
		return true;
	for (i = 0; i < new->count; i++, a++, b++) {
		s32 row = b->row + (s64)(y - new->y0) * b->row_step;

		if (a->x0 != b->x0 || a->x1 != b->x1 || a->dot != b->dot || a->layer != b->layer ||
		    a->screen != b->screen || a->mix != b->mix ||
		    a->row + (s64)(y - old->y0) * a->row_step != row ||
		    layers & BIT(b->layer) || span_written(changes, b, row))
			return true;
	}
	return false;
}

/* Return the layers that have been written to anywhere. */
static u32 written_layers(const struct vcrtc_changes *changes)
{
	u32 layers = changes->writes.count ? GENMASK(VCRTC_SOURCES - 1, 1) : 0;
	unsigned int i;

	if (!vcrtc_range_is_empty(changes->primary))
		layers |= BIT(0);
	for (i = 0; i < VCRTC_UPPER_PLANES; i++)
		if (!vcrtc_range_is_empty(changes->upper[i]))
			layers |= BIT(VCRTC_LAYER_PLANE + i);
	return layers;
}

/* Does raster_changed() give the same answer for all the rasters that two bands share? */
static bool rasters_are_alike(const struct vcrtc_changes *changes, u32 written,
			      const struct vcrtc_band *old, const struct vcrtc_band *new)
{
	const struct vcrtc_span *a = changes->old->plan->bands.span + old->first;
	const struct vcrtc_span *b = changes->new->plan->bands.span + new->first;
	u32 i;

	for (i = 0; old->count == new->count && i < new->count; i++)
		if (a[i].row_step != b[i].row_step || written & BIT(b[i].layer))
			return false;
	return true;
}

void vcrtc_changes_stamp(const struct vcrtc_changes *changes, u64 *stamps, u64 stamp)
{
	const struct vcrtc_band *old = changes->old->plan->bands.band;
	const struct vcrtc_band *new = changes->new->plan->bands.band;
	const s32 height = changes->new->plan->layout.timing.vbw;
	const u32 layers = changed_layers(changes->old, changes->new);
	const u32 written = written_layers(changes);
	s32 y, end;

	if (all_differs(changes->old, changes->new)) {
		for (y = 0; y < height; y++)
			stamps[y] = stamp;
		return;
	}
	for (y = 0; y < height; y = end) {
		old += y >= old->y1;
		new += y >= new->y1;
		end = rasters_are_alike(changes, written, old, new) ? min(old->y1, new->y1) : y + 1;
		if (raster_changed(changes, layers, y, old, new))
			while (y < end)
				stamps[y++] = stamp;
		cond_resched();
	}
}
