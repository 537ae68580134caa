// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finishes a raster: the CRTC's degamma table, colour matrix (CTM) and gamma table, and then the
 * limit on the bits that reach the monitor.
 *
 * Those three stages are a colour pipeline like a plane's. Narrow rows take it from tables, if that
 * is accurate enough, and are otherwise widened for it.
 */
#include "chip/compose/colour_tables.h"
#include "chip/compose/composer.h"
#include "chip/compose/lanes.h"
#include "chip/compose/pipeline.h"

/* The colour management state, prepared for one frame. */
struct vcrtc_colour_stage {
	struct vcrtc_pipeline pipeline;
	struct vcrtc_colour_tables *tables;	/* may be NULL */
};

static void add_table(struct vcrtc_pipeline *pipeline, const struct vcrtc_lut *lut)
{
	if (lut->entry)
		pipeline->op[pipeline->count++] = (struct vcrtc_colour_op){
			.type = VCRTC_COLOUR_LUT16, .size = lut->size, .table = lut->entry,
		};
}

static void fill_pipeline(struct vcrtc_pipeline *pipeline, const struct vcrtc_colour *colour)
{
	struct vcrtc_colour_op *op;
	unsigned int i;

	add_table(pipeline, &colour->degamma);
	if (colour->ctm_on) {
		op = &pipeline->op[pipeline->count++];
		*op = (struct vcrtc_colour_op){ .type = VCRTC_COLOUR_MATRIX };
		for (i = 0; i < ARRAY_SIZE(colour->ctm); i++)
			op->factor[i / 3][i % 3] = colour->ctm[i];
	}
	add_table(pipeline, &colour->gamma);
}

struct vcrtc_colour_stage *vcrtc_colour_stage_create(const struct vcrtc_colour *colour, bool wide)
{
	struct vcrtc_colour_stage *stage;

	if (!vcrtc_colour_is_on(colour))
		return NULL;
	stage = kvzalloc(sizeof(*stage), GFP_KERNEL_ACCOUNT);
	if (!stage)
		return ERR_PTR(-ENOMEM);
	fill_pipeline(&stage->pipeline, colour);
	if (!wide)
		stage->tables = vcrtc_colour_tables_create(&stage->pipeline);
	if (!IS_ERR(stage->tables))
		return stage;
	kvfree(stage);
	return ERR_PTR(-ENOMEM);
}

void vcrtc_colour_stage_destroy(struct vcrtc_colour_stage *stage)
{
	if (stage)
		kvfree(stage->tables);
	kvfree(stage);
}

/* Keep the top @bpc bits of each channel, which are at least 6, and repeat them below. */
static void drop_bits_narrow(u32 *pixels, u32 count, u32 bpc)
{
	const u32 low = 0x01010101 * (0xff >> bpc);

	for (; count; count--, pixels++)
		*pixels = (*pixels & ~low) | (*pixels >> bpc & low);
}

void vcrtc_drop_bits_wide(u64 *pixels, u32 count, u32 bpc)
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
		vcrtc_drop_bits_wide(pixels, composer->width, composer->frame->bpc);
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

void vcrtc_finish_wide(const struct vcrtc_composer *composer, u64 *raster, void *dst)
{
	const struct vcrtc_frame *frame = composer->frame;
	const bool drops_bits = vcrtc_frame_drops_bits(frame);

	if (frame->depth == VCRTC_DEPTH_SOURCE && (composer->colour || drops_bits))
		finish_at_source_depth(composer, raster);
	else
		finish_wide(composer, raster);
	if (frame->depth != VCRTC_DEPTH_8)
		return;
	composer->path->narrow(dst, raster, composer->width);
	if (drops_bits)
		drop_bits_narrow(dst, composer->width, frame->bpc);
}

void vcrtc_finish_narrow(const struct vcrtc_composer *composer, const void *raster, u32 *dst)
{
	const struct vcrtc_colour_stage *stage = composer->colour;
	const struct vcrtc_path *path = composer->path;
	const u32 width = composer->width;

	if (stage && stage->tables) {
		vcrtc_colour_tables_apply(stage->tables, path, dst, raster, width);
	} else if (stage) {
		path->widen(composer->wide_row, raster, width, 0);
		vcrtc_pipeline_apply(&stage->pipeline, composer->wide_row, width);
		path->narrow(dst, composer->wide_row, width);
	} else if (raster != dst) {
		composer->rows->copy(dst, raster, width);
	}
	if (vcrtc_frame_drops_bits(composer->frame))
		drop_bits_narrow(dst, width, composer->frame->bpc);
}

u32 vcrtc_finish_work(const struct vcrtc_composer *composer)
{
	const struct vcrtc_colour_stage *stage = composer->colour;
	const u32 passes = composer->frame->depth == VCRTC_DEPTH_SOURCE ? 2 : 1;

	if (!stage || stage->tables)
		return !!stage;
	return passes * stage->pipeline.count * VCRTC_WORK_PER_OP;
}
