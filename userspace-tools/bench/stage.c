// SPDX-License-Identifier: GPL-2.0-only
/* Sets a scene up in user space, and produces its picture with the composer, pixman or memcpy(). */
#include <drm_fourcc.h>
#include <err.h>
#include <pixman.h>

#include "chip/bus/engine.h"
#include "chip/registers/transaction.h"
#include "measure.h"
#include "monitor/modes.h"
#include "stage.h"

static void add_layer(struct stage *stage, unsigned int n)
{
	const struct bench_layer *layer = &stage->scene->layer[n];
	const u32 pitch = layer->width * bench_layer_bits(layer) / 8;
	u8 *buffer = bench_buffer(pitch * bench_layer_rows(layer));

	bench_layer_paint(layer, buffer, pitch);
	stage->buffer[n] = buffer;
	stage->pitch[n] = pitch;
	*(n ? &stage->planes.upper[n - 1] : &stage->planes.primary) = (struct vcrtc_plane){
		.format = vcrtc_format_find(layer->fourcc),
		.pixels = { buffer, buffer + pitch * layer->height },
		.pitch = { pitch, pitch },
		.src_width = layer->width << 16,
		.src_height = layer->height << 16,
		.rect = layer->rect,
		.rotation = layer->rotated,
		.alpha = U16_MAX,
	};
}

static struct vcrtc_plan *checked(struct vcrtc_plan *plan, const struct vcrtc_refusal *why)
{
	if (IS_ERR(plan))
		errx(1, "no plan: %s", why->message);
	return plan;
}

static struct vcrtc_plan *make_plan(const struct stage *stage)
{
	const struct bench_scene *scene = stage->scene;
	struct vcrtc_config config = { .memory_size = BENCH_MEMORY };
	struct vcrtc_reg regs[BENCH_REGS];
	struct vcrtc_transaction change = { .regs = regs };
	struct vcrtc_plan *reset, *programmed, *plan;
	struct vcrtc_refusal why = {};
	struct vcrtc_layout layout;

	if (vcrtc_mode_timing(scene->width, scene->height, 60000, &config.reset_timing, &why))
		errx(1, "no mode: %s", why.message);
	if (scene->program)
		change.reg_count = scene->program(regs);
	vcrtc_planes_layout(&stage->planes, &config.reset_timing, &layout);

	reset = checked(vcrtc_power_on(&config, &why), &why);
	programmed = checked(vcrtc_transaction_check(&change, reset, NULL, &why), &why);
	plan = checked(vcrtc_plan_make(programmed->regs, &layout, NULL, ~0U, &why), &why);
	vcrtc_plan_put(programmed);
	vcrtc_plan_put(reset);
	return plan;
}

struct stage *stage_open(const struct bench_scene *scene)
{
	struct stage *stage = bench_buffer(sizeof(*stage));

	stage->scene = scene;
	for (unsigned int n = 0; n < BENCH_LAYERS && scene->layer[n].fourcc; n++)
		add_layer(stage, n);
	stage->memory = bench_buffer(BENCH_MEMORY);
	bench_noise(stage->memory, BENCH_MEMORY, 0);
	stage->plan = make_plan(stage);
	stage->frame = (struct vcrtc_frame){
		.plan = stage->plan,
		.memory = stage->memory,
		.planes = &stage->planes,
		.depth = scene->depth,
	};
	stage->size = vcrtc_depth_pixel_size(scene->depth) * scene->width * scene->height;
	stage->picture = bench_buffer(stage->size);
	return stage;
}

void stage_close(struct stage *stage)
{
	for (unsigned int n = 0; n < BENCH_LAYERS; n++)
		free(stage->buffer[n]);
	vcrtc_plan_put(stage->plan);
	free(stage->memory);
	free(stage->picture);
	free(stage);
}

static void compose_with(struct stage *stage, struct vcrtc_composer *composer)
{
	vcrtc_compose(bench_checked(composer), 0, stage->scene->height, stage->picture,
		      stage->size / stage->scene->height);
	vcrtc_composer_destroy(composer);
}

void stage_compose(void *context)
{
	struct stage *stage = context;

	compose_with(stage, vcrtc_composer_create(&stage->frame));
}

static void store_row(void *context, u32 y, const u32 *pixels)
{
	struct stage *stage = context;

	memcpy(stage->picture + y * stage->scene->width, pixels, sizeof(u32) * stage->scene->width);
}

void stage_exact(void *context)
{
	struct stage *stage = context;
	const struct vcrtc_row_sink sink = { store_row, stage };
	struct vcrtc_engine *engine = vcrtc_engine_create(&stage->frame, sink);

	vcrtc_engine_run(bench_checked(engine));
	vcrtc_engine_destroy(engine);
}

void stage_compose_general(void *context)
{
	struct stage *stage = context;

	compose_with(stage, vcrtc_composer_create_on(&stage->frame, vcrtc_path_get(0)));
}

void stage_memcpy(void *context)
{
	struct stage *stage = context;
	bool same_size = stage->pitch[0] * stage->scene->layer[0].height == stage->size;

	memcpy(stage->picture, same_size ? stage->buffer[0] : stage->memory, stage->size);
}

static pixman_format_code_t pixman_format(u32 fourcc)
{
	switch (fourcc) {
	case DRM_FORMAT_XRGB8888:
		return PIXMAN_x8r8g8b8;
	case DRM_FORMAT_ARGB8888:
		return PIXMAN_a8r8g8b8;
	case DRM_FORMAT_RGB565:
		return PIXMAN_r5g6b5;
	case DRM_FORMAT_C8:
		return PIXMAN_c8;
	default:
		return 0;
	}
}

bool stage_suits_pixman(const struct stage *stage)
{
	return !stage->scene->program && stage->scene->depth == VCRTC_DEPTH_8 &&
	       pixman_format(stage->scene->layer[0].fourcc);
}

static void pixman_transform(pixman_image_t *image, const struct bench_layer *layer)
{
	pixman_transform_t transform;

	if (layer->rotated) {
		pixman_transform_init_rotate(&transform, 0, pixman_fixed_1);
		transform.matrix[0][2] = pixman_int_to_fixed(layer->width);
	} else if (layer->width != layer->rect.width) {
		pixman_transform_init_scale(&transform,
					    pixman_fixed_1 * layer->width / layer->rect.width,
					    pixman_fixed_1 * layer->height / layer->rect.height);
		pixman_image_set_filter(image, PIXMAN_FILTER_BILINEAR, NULL, 0);
		pixman_image_set_repeat(image, PIXMAN_REPEAT_PAD);
	} else {
		return;
	}
	pixman_image_set_transform(image, &transform);
}

static void pixman_layer(const struct stage *stage, unsigned int n, pixman_image_t *picture)
{
	const struct bench_layer *layer = &stage->scene->layer[n];
	static pixman_indexed_t palette;
	pixman_image_t *image;

	image = bench_checked(pixman_image_create_bits(pixman_format(layer->fourcc), layer->width,
						       layer->height, (u32 *)stage->buffer[n],
						       stage->pitch[n]));
	if (layer->fourcc == DRM_FORMAT_C8) {
		memcpy(palette.rgba, stage->plan->regs->palette, sizeof(palette.rgba));
		pixman_image_set_indexed(image, &palette);
	}
	pixman_transform(image, layer);
	pixman_image_composite32(n ? PIXMAN_OP_OVER : PIXMAN_OP_SRC, image, NULL, picture, 0, 0,
				 0, 0, layer->rect.x, layer->rect.y, layer->rect.width,
				 layer->rect.height);
	pixman_image_unref(image);
}

void stage_pixman(void *context)
{
	const struct stage *stage = context;
	const struct bench_scene *scene = stage->scene;
	pixman_image_t *picture;

	picture = bench_checked(pixman_image_create_bits(PIXMAN_x8r8g8b8, scene->width,
							 scene->height, stage->picture,
							 sizeof(u32) * scene->width));
	for (unsigned int n = 0; n < BENCH_LAYERS && stage->buffer[n]; n++)
		pixman_layer(stage, n, picture);
	pixman_image_unref(picture);
}
