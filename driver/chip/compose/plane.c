// SPDX-License-Identifier: GPL-2.0-only
/*
 * Paints a KMS plane. This file maps the plane's destination rectangle onto its source
 * rectangle, and chooses how to blend. scale.c does the sampling.
 */
#include "chip/compose/colour_tables.h"
#include "chip/compose/composer.h"

static void axis_init(struct vcrtc_axis *axis, u32 start, u32 length, u32 size, bool reversed)
{
	axis->start = start;
	axis->length = length;
	axis->first = start >> 16;
	axis->last = (start + length - 1) >> 16;
	axis->size = size;
	axis->reversed = reversed;
	axis->unscaled = length == size << 16 && !(start & U16_MAX);
}

/* Work out the axes and the sampling flags from the plane's rotation and reflection. */
static void init_axes(struct vcrtc_plane_sampler *sampler, const struct vcrtc_plane *plane)
{
	const unsigned int quadrant = plane->rotation % 4;
	const bool transposed = quadrant % 2;

	/* Rotation is counter-clockwise: at 90 degrees, the source's right edge is on top. */
	axis_init(transposed ? &sampler->v_axis : &sampler->h_axis, plane->src_x, plane->src_width,
		  transposed ? plane->rect.height : plane->rect.width,
		  (quadrant == 1 || quadrant == 2) != !!(plane->reflect & VCRTC_REFLECT_X));
	axis_init(transposed ? &sampler->h_axis : &sampler->v_axis, plane->src_y, plane->src_height,
		  transposed ? plane->rect.width : plane->rect.height,
		  (quadrant >= 2) != !!(plane->reflect & VCRTC_REFLECT_Y));

	sampler->transposed = transposed;
	sampler->nearest = plane->nearest || (sampler->h_axis.unscaled && sampler->v_axis.unscaled);
	if (sampler->nearest && sampler->h_axis.unscaled) {
		sampler->mirrored = sampler->h_axis.reversed;
		sampler->contiguous = !sampler->h_axis.reversed;
	}
}

u32 vcrtc_plane_line(const struct vcrtc_plane *plane, u32 row)
{
	struct vcrtc_plane_sampler sampler;

	init_axes(&sampler, plane);
	return vcrtc_tap_at(&sampler.v_axis, row, sampler.nearest).index;
}

bool vcrtc_plane_is_nearest(const struct vcrtc_plane *plane)
{
	struct vcrtc_plane_sampler sampler;

	init_axes(&sampler, plane);
	return sampler.nearest;
}

static int alloc_buffers(struct vcrtc_plane_sampler *sampler, u32 width, bool wide)
{
	if (sampler->transposed && vcrtc_column_cache_init(sampler))
		return -ENOMEM;
	if (sampler->contiguous)
		return 0;

	sampler->tap_capacity = min(width, sampler->h_axis.size);
	sampler->taps = kvmalloc_array(sampler->tap_capacity, sizeof(*sampler->taps),
				       GFP_KERNEL_ACCOUNT);
	if (wide) {
		sampler->fine_weights = kvmalloc(sampler->tap_capacity, GFP_KERNEL_ACCOUNT);
		return sampler->taps && sampler->fine_weights ? 0 : -ENOMEM;
	}
	sampler->scaled[0].pixels = kvmalloc_array(2 * sampler->tap_capacity, sizeof(u64),
						   GFP_KERNEL_ACCOUNT);
	if (!sampler->taps || !sampler->scaled[0].pixels)
		return -ENOMEM;
	sampler->scaled[1].pixels = sampler->scaled[0].pixels + sampler->tap_capacity;
	return 0;
}

/* Tables round to 8 bits, so they serve only if nothing else rounds. */
static int init_pipeline(const struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler)
{
	const struct vcrtc_plane *plane = sampler->plane;
	struct vcrtc_colour_tables *tables = NULL;

	if (plane->pipeline && !composer->wide && sampler->hides && sampler->nearest &&
	    plane->format->g.bits == 8)
		tables = vcrtc_colour_tables_create(plane->pipeline);
	if (IS_ERR(tables))
		return PTR_ERR(tables);
	sampler->tables = tables;
	if (plane->pipeline && !tables) {
		sampler->reader.pipeline = plane->pipeline;
		sampler->reader.high_depth = true;
	}
	return 0;
}

int vcrtc_plane_sampler_init(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			     const struct vcrtc_plane *plane)
{
	const struct vcrtc_frame *frame = composer->frame;
	const bool over_black = sampler == &composer->primary &&
				composer->background == composer->black;
	struct vcrtc_reader *reader = &sampler->reader;

	sampler->plane = plane;
	sampler->blend = vcrtc_plane_has_alpha(plane) ? plane->blend : VCRTC_BLEND_NONE;
	/* Black behind premultiplied pixels adds nothing to them. */
	sampler->hides = plane->alpha == U16_MAX &&
			 (sampler->blend == VCRTC_BLEND_NONE ||
			  (sampler->blend == VCRTC_BLEND_PREMULTIPLIED && over_black));

	vcrtc_reader_init(reader, composer->path, plane->format);
	memcpy(reader->pixels, plane->pixels, sizeof(reader->pixels));
	memcpy(reader->pitch, plane->pitch, sizeof(reader->pitch));
	reader->palette = frame->planes->own_palette ? frame->planes->palette :
						       (const u32 *)frame->plan->regs->palette;
	reader->exact = composer->wide || plane->pipeline;
	if (plane->format->kind == VCRTC_KIND_YUV)
		vcrtc_reader_set_yuv(reader, plane->encoding, plane->full_range);

	init_axes(sampler, plane);
	return init_pipeline(composer, sampler) ?:
	       alloc_buffers(sampler, composer->width, composer->wide);
}

void vcrtc_plane_sampler_free(struct vcrtc_plane_sampler *sampler)
{
	kvfree(sampler->column_cache.storage);
	kvfree(sampler->tables);
	kvfree(sampler->taps);
	kvfree(sampler->fine_weights);
	kvfree(sampler->scaled[0].pixels);
}

/*
 * Paint a plane that nothing shows through. A copy makes pixels opaque, and is skipped only if they
 * were converted into @dst from a format without alpha.
 */
static void replace(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler, u32 dot,
		    u32 row, u32 count, void *dst)
{
	const struct vcrtc_reader *reader = &sampler->reader;
	const void *src;

	if (composer->wide) {
		vcrtc_plane_sample_exact(composer, sampler, dot, row, count, dst);
		if (reader->format->a.bits)
			composer->rows->copy(dst, dst, count);
	} else if (!sampler->nearest) {
		vcrtc_plane_copy_bilinear(composer, sampler, dot, row, count, dst);
	} else if (vcrtc_reader_is_wide_only(reader)) {
		src = vcrtc_plane_sample_wide(composer, sampler, dot, row, count);
		composer->path->narrow(dst, src, count);
	} else {
		src = vcrtc_plane_sample_nearest(composer, sampler, dot, row, count, dst);
		if (sampler->tables)
			vcrtc_colour_tables_apply(sampler->tables, composer->path, dst, src, count);
		else if (src != dst || reader->format->a.bits || reader->native)
			composer->rows->copy(dst, src, count);
	}
}

static bool is_premultiplied(const struct vcrtc_plane_sampler *sampler)
{
	return sampler->plane->alpha == U16_MAX && sampler->blend == VCRTC_BLEND_PREMULTIPLIED;
}

/* That blend rounds only once, so 8 bits a channel are enough if the source has no more. */
const void *vcrtc_plane_sample_premultiplied(struct vcrtc_composer *composer,
					     struct vcrtc_plane_sampler *sampler, u32 dot, u32 row,
					     u32 count)
{
	if (!is_premultiplied(sampler) || !sampler->nearest || sampler->reader.high_depth ||
	    (composer->wide && !sampler->reader.native))
		return NULL;
	return vcrtc_plane_sample_nearest(composer, sampler, dot, row, count, composer->plane_row);
}

void vcrtc_plane_paint(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
		       u32 dot, u32 row, u32 count, void *dst)
{
	const struct vcrtc_row_loops *rows = composer->rows;
	const void *src;

	if (sampler->hides) {
		replace(composer, sampler, dot, row, count, dst);
		return;
	}
	if (sampler == &composer->primary)
		rows->fill(dst, composer->background, count);

	src = composer->wide ? NULL :
			       vcrtc_plane_sample_premultiplied(composer, sampler, dot, row, count);
	if (src) {
		rows->mix_alpha(dst, src, count);
		return;
	}
	src = vcrtc_plane_sample_wide(composer, sampler, dot, row, count);
	if (composer->wide && is_premultiplied(sampler))
		rows->mix_alpha(dst, src, count);
	else
		rows->blend(dst, src, count, sampler->plane->alpha, sampler->blend);
}
