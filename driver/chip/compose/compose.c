// SPDX-License-Identifier: GPL-2.0-only
/*
 * The composer's main loop. It walks the plan's bands, and paints the spans of each raster in
 * order, directly into the caller's buffer.
 */
#include "chip/compose/composer.h"
#include "chip/compose/lanes.h"

/* The work, in dots, between two chances to reschedule. It takes some tens of microseconds. */
#define RESCHED_DOTS	32768
/* A larger frame and its source do not fit in a 32 MiB cache together. */
#define MAX_CACHED_DOTS	(4 * 1024 * 1024)

/* All scratch rows share one allocation, which starts at @composer->segment. */
static int alloc_scratch(struct vcrtc_composer *composer)
{
	const bool own_raster = composer->wide && composer->frame->depth == VCRTC_DEPTH_8;
	const size_t width = DIV_ROUND_UP(composer->width, 16) * 16;
	const size_t dot_size = (1 + own_raster) * sizeof(u64) + sizeof(u32) +
				2 * composer->pixel_size;

	composer->segment = kvmalloc(2 * VCRTC_SEGMENT * sizeof(u64) + width * dot_size,
				     GFP_KERNEL_ACCOUNT);
	if (!composer->segment)
		return -ENOMEM;
	composer->wide_row = composer->segment + 2 * VCRTC_SEGMENT;
	composer->plane_row = (u32 *)(composer->wide_row + width);
	composer->window_row = composer->plane_row + width;
	composer->unzoomed_row = vcrtc_dot_at(composer, composer->window_row, width);
	if (own_raster)
		composer->raster = vcrtc_dot_at(composer, composer->unzoomed_row, width);
	return 0;
}

static void init_rows(struct vcrtc_composer *composer)
{
	const struct vcrtc_frame *frame = composer->frame;
	const u64 background = frame->planes ? frame->planes->background : 0;
	const bool wide = vcrtc_frame_has_wide_rows(frame);

	composer->width = frame->plan->layout.timing.hbw;
	composer->wide = wide;
	composer->pixel_size = wide ? sizeof(u64) : sizeof(u32);
	composer->rows = wide ? composer->path->wide_rows : composer->path->narrow_rows;
	composer->black = wide ? VCRTC_OPAQUE_WIDE : VCRTC_OPAQUE;
	composer->background = wide ? background | VCRTC_OPAQUE_WIDE : from_wide(background);
}

/* Set up the colour stage, and a sampler for each KMS plane that the plan shows. */
static int init_planes(struct vcrtc_composer *composer, const struct vcrtc_planes *planes)
{
	u32 layers = composer->frame->plan->layers;
	struct vcrtc_colour_stage *colour;
	unsigned int i;

	if (layers & BIT(0) && planes->primary.format &&
	    vcrtc_plane_sampler_init(composer, &composer->primary, &planes->primary))
		return -ENOMEM;
	for (i = 0; i < VCRTC_UPPER_PLANES; i++)
		if (layers & BIT(VCRTC_LAYER_PLANE + i) &&
		    vcrtc_plane_sampler_init(composer, &composer->upper[i], &planes->upper[i]))
			return -ENOMEM;

	colour = vcrtc_colour_stage_create(&planes->colour, composer->wide);
	if (IS_ERR(colour))
		return PTR_ERR(colour);
	composer->colour = colour;
	return 0;
}

struct vcrtc_composer *vcrtc_composer_create_on(const struct vcrtc_frame *frame,
						const struct vcrtc_path *path)
{
	struct vcrtc_composer *composer = kvzalloc(sizeof(*composer), GFP_KERNEL_ACCOUNT);
	unsigned int i;

	if (!composer)
		return NULL;
	composer->frame = frame;
	composer->path = path;
	init_rows(composer);

	for (i = 0; i < VCRTC_SOURCES; i++)
		if (frame->plan->layers & BIT(i))
			vcrtc_source_sampler_init(composer, i);
	if (alloc_scratch(composer) || (frame->planes && init_planes(composer, frame->planes))) {
		vcrtc_composer_destroy(composer);
		return NULL;
	}
	return composer;
}

struct vcrtc_composer *vcrtc_composer_create(const struct vcrtc_frame *frame)
{
	unsigned int widest = 0;

	while (vcrtc_path_get(widest + 1))
		widest++;
	return vcrtc_composer_create_on(frame, vcrtc_path_get(widest));
}

void vcrtc_composer_destroy(struct vcrtc_composer *composer)
{
	unsigned int i;

	if (!composer)
		return;
	vcrtc_plane_sampler_free(&composer->primary);
	for (i = 0; i < VCRTC_UPPER_PLANES; i++)
		vcrtc_plane_sampler_free(&composer->upper[i]);
	vcrtc_colour_stage_destroy(composer->colour);
	kvfree(composer->segment);
	kvfree(composer);
}

/* Paint one raster of a span that shows a source, with the span's mix. */
static void paint_source(struct vcrtc_composer *composer, const struct vcrtc_span *span, s32 row,
			 void *dst)
{
	const struct vcrtc_source_sampler *sampler = &composer->source[span->layer];
	const bool has_alpha = sampler->has_alpha;
	const struct vcrtc_row_loops *rows = composer->rows;
	const u32 count = span->x1 - span->x0;
	const struct vcrtc_line line = { .x = span->dot, .y = row, .count = count };
	enum vcrtc_mix mix = span->mix;
	const void *src;

	if (mix == VCRTC_MIX_ALPHA && !has_alpha)
		mix = VCRTC_MIX_REPLACE;
	if (sampler->zero_copy)
		src = vcrtc_prefetch_row(&sampler->reader, &line);
	else
		src = vcrtc_source_sample(composer, span->layer, span->dot, row, count,
					  mix == VCRTC_MIX_REPLACE ? dst : composer->window_row);

	switch (mix) {
	case VCRTC_MIX_REPLACE:
		if (src != dst || has_alpha)
			rows->copy(dst, src, count);
		break;
	case VCRTC_MIX_OR:
		rows->mix_or(dst, src, count);
		break;
	case VCRTC_MIX_XOR:
		rows->mix_xor(dst, src, count);
		break;
	case VCRTC_MIX_KEY:
		rows->mix_key(dst, src, count,
			      composer->frame->plan->regs->window[span->screen -
								  VCRTC_SCREEN_WINDOW1].key);
		break;
	case VCRTC_MIX_ALPHA:
		rows->mix_alpha(dst, src, count);
		break;
	}
}

static s32 row_of(const struct vcrtc_span *span, s32 band_row)
{
	return span->row + (s64)band_row * span->row_step;
}

/* Paint one span into @raster, which is raster number @band_row of the span's band. */
static void paint_span(struct vcrtc_composer *composer, const struct vcrtc_span *span, s32 band_row,
		       void *raster)
{
	const s32 row = row_of(span, band_row);
	void *dst = vcrtc_dot_at(composer, raster, span->x0);

	if (span->layer < VCRTC_LAYER_PLANE)
		paint_source(composer, span, row, dst);
	else if (span->layer < VCRTC_LAYER_BLACK)
		vcrtc_plane_paint(composer, &composer->upper[span->layer - VCRTC_LAYER_PLANE],
				  span->dot, row, span->x1 - span->x0, dst);
	else
		composer->rows->fill(dst, composer->black, span->x1 - span->x0);
}

/*
 * Find the band that holds raster @y. The search is binary because a plan may have a band for
 * each raster, and a frame is composed in many strips.
 */
static const struct vcrtc_band *find_band(const struct vcrtc_bands *bands, s32 y)
{
	u32 low = 0, high = bands->band_count - 1;

	while (low < high) {
		u32 middle = (low + high) / 2;

		if (bands->band[middle].y1 <= y)
			low = middle + 1;
		else
			high = middle;
	}
	return &bands->band[low];
}

void vcrtc_add_work(struct vcrtc_composer *composer, u32 dots)
{
	composer->work += dots;
	if (composer->work < RESCHED_DOTS)
		return;
	composer->work = 0;
	vcrtc_path_end(composer->path);
	cond_resched();
	vcrtc_path_begin(composer->path);
}

void vcrtc_compose_kms_span(struct vcrtc_composer *composer, const struct vcrtc_span *span,
			    u32 *raster)
{
	paint_span(composer, span, 0, raster);
	vcrtc_add_work(composer, span->x1 - span->x0);
}

void vcrtc_compose_colour(const struct vcrtc_composer *composer, u32 *raster)
{
	vcrtc_finish_narrow(composer, raster, raster);
}

/*
 * Fast path for the most common band, which shows a single image that needs no conversion. If
 * neither the image nor @dst has padding between its rows, the band is one long copy, which
 * keeps the memory busy across the ends of the rows. Returns false, with nothing written, if
 * the band does not qualify.
 */
static bool copy_rasters(struct vcrtc_composer *composer, const struct vcrtc_band *band, u32 y,
			 u32 rasters, u32 *dst, size_t pitch)
{
	const struct vcrtc_span *span = &composer->frame->plan->bands.span[band->first];
	const struct vcrtc_line line = {
		.x = span->dot,
		.y = span->row + (y - band->y0),
		.count = composer->width,
	};
	const struct vcrtc_path *path = composer->path;
	size_t src_pitch, left, count;
	const void *src;

	if (band->count != 1 || span->layer >= VCRTC_LAYER_PLANE || span->row_step != 1 ||
	    composer->wide || composer->colour || vcrtc_frame_drops_bits(composer->frame) ||
	    pitch != line.count * sizeof(u32))
		return false;
	src = vcrtc_source_in_place(composer, span->layer, line, rasters, &src_pitch);
	if (!src || src_pitch != pitch)
		return false;

	/*
	 * The vector copy is faster while the frame fits in the cache. On a frame that streams
	 * from memory it is a fifth slower than the general one.
	 */
	if (line.count * composer->frame->plan->layout.timing.vbw > MAX_CACHED_DOTS)
		path = &vcrtc_general_path;
	for (left = rasters * line.count; left; left -= count, dst += count, src += 4 * count) {
		count = min_t(size_t, left, RESCHED_DOTS);
		path->narrow_rows->copy(dst, src, count);
		vcrtc_add_work(composer, count);
	}
	return true;
}

/* If @span fills the raster with an image that needs no conversion, return its row of that. */
static const void *base_in_place(const struct vcrtc_composer *composer,
				 const struct vcrtc_span *span, s32 band_row)
{
	const struct vcrtc_line line = {
		.x = span->dot,
		.y = row_of(span, band_row),
		.count = composer->width,
	};
	size_t pitch;

	if (span->x1 - span->x0 != composer->width || span->layer >= VCRTC_LAYER_PLANE)
		return NULL;
	return vcrtc_source_in_place(composer, span->layer, line, 1, &pitch);
}

static void copy_base(struct vcrtc_composer *composer, void *dst, const void *base, u32 x0, u32 x1)
{
	if (composer->wide)
		composer->path->widen(dst + 8 * x0, base + 4 * x0, x1 - x0, VCRTC_OPAQUE);
	else
		composer->rows->copy(dst + 4 * x0, base + 4 * x0, x1 - x0);
}

/* Copy @base to @dst with the next span over it in one pass, if that is possible. */
static bool paint_over_base(struct vcrtc_composer *composer, const struct vcrtc_span *span,
			    s32 band_row, const void *base, void *dst)
{
	const u32 count = span->x1 - span->x0, plane = span->layer - VCRTC_LAYER_PLANE;
	const void *src = NULL;

	if (plane < VCRTC_UPPER_PLANES)
		src = vcrtc_plane_sample_premultiplied(composer, &composer->upper[plane], span->dot,
						       row_of(span, band_row), count);
	if (!src)
		return false;
	copy_base(composer, dst, base, 0, span->x0);
	if (composer->wide)
		composer->path->over_wide(dst + 8 * span->x0, src, base + 4 * span->x0, count);
	else
		composer->path->over(dst + 4 * span->x0, src, base + 4 * span->x0, count);
	copy_base(composer, dst, base, span->x1, composer->width);
	return true;
}

static void paint_raster(struct vcrtc_composer *composer, const struct vcrtc_band *band,
			 s32 band_row, void *dst)
{
	const struct vcrtc_span *span = &composer->frame->plan->bands.span[band->first];
	const struct vcrtc_span *end = span + band->count;
	const void *base = base_in_place(composer, span, band_row);
	const bool only_base = base && band->count == 1 && !composer->wide;
	void *raster = composer->raster ?: dst;

	if (only_base)
		span = end;
	else if (base && band->count > 1 &&
		 paint_over_base(composer, span + 1, band_row, base, raster))
		span += 2;
	for (; span < end; span++) {
		paint_span(composer, span, band_row, raster);
		vcrtc_add_work(composer, span->x1 - span->x0);
	}

	if (composer->wide)
		vcrtc_finish_wide(composer, raster, dst);
	else
		vcrtc_finish_narrow(composer, only_base ? base : raster, dst);
	vcrtc_add_work(composer, composer->width * (!!base + vcrtc_finish_work(composer)));
}

void vcrtc_compose(struct vcrtc_composer *composer, u32 y0, u32 y1, void *pixels, size_t pitch)
{
	const struct vcrtc_band *band = find_band(&composer->frame->plan->bands, y0);
	u32 y, rasters, n;

	vcrtc_path_begin(composer->path);
	for (y = y0; y < y1; y += rasters, band++) {
		void *dst = pixels + (y - y0) * pitch;

		rasters = min_t(u32, y1, band->y1) - y;
		if (copy_rasters(composer, band, y, rasters, dst, pitch))
			continue;
		for (n = 0; n < rasters; n++)
			paint_raster(composer, band, y + n - band->y0, dst + n * pitch);
	}
	vcrtc_path_end(composer->path);
	cond_resched();
}
