// SPDX-License-Identifier: GPL-2.0-only
/* Sets a scene up in user space, and produces its picture with the chip or memcpy(). */
#include <err.h>
#include <math.h>

#include "chip/bus/engine.h"
#include "chip/registers/transaction.h"
#include "measure.h"
#include "monitor/modes.h"
#include "stage.h"

static void add_layer(struct stage *stage, unsigned int n)
{
	const struct bench_layer *layer = &stage->scene->layer[n];
	const struct vcrtc_format *format = vcrtc_format_find(layer->fourcc);
	const u32 pitch = layer->width * format->bits / 8;
	const u32 chroma_pitch = format->hsub ? layer->width / format->hsub * format->cb.step : 0;
	u8 *buffer = bench_buffer(pitch * bench_layer_rows(layer));
	const u8 *chroma = buffer + pitch * layer->height;

	bench_layer_paint(layer, buffer, pitch);
	stage->buffer[n] = buffer;
	stage->pitch[n] = pitch;
	*(n ? &stage->planes.upper[n - 1] : &stage->planes.primary) = (struct vcrtc_plane){
		.format = format,
		.pixels = { buffer, chroma,
			    chroma + chroma_pitch * layer->height / (format->vsub ?: 1) },
		.pitch = { pitch, chroma_pitch, chroma_pitch },
		.pipeline = n ? NULL : stage->scene->pipeline,
		.src_width = layer->width << 16,
		.src_height = layer->height << 16,
		.rect = layer->rect,
		.rotation = layer->rotated,
		.alpha = U16_MAX - layer->transparency,
	};
}

/* The matrix is a night light's, in 64ths, which are all that libyuv has. */
static void add_colour(struct stage *stage)
{
	static const s8 night_light[9] = { 64, 3, -3, 2, 50, 1, 0, -2, 34 };
	const struct vcrtc_lut lut = { stage->lut, ARRAY_SIZE(stage->lut) };
	struct vcrtc_colour *colour = &stage->planes.colour;

	for (u32 i = 0; i < 4 * ARRAY_SIZE(stage->lut); i++)
		stage->lut[i / 4][i % 4] = 257 * lrint(255 * pow(i / 4 / 255.0, 0.8 + i % 4 * 0.2));
	for (u32 i = 0; i < ARRAY_SIZE(night_light); i++)
		colour->ctm[i] = night_light[i] * (VCRTC_FIXED_ONE / 64);
	colour->ctm_on = stage->scene->colour & BENCH_CTM;
	if (stage->scene->colour & BENCH_DEGAMMA)
		colour->degamma = lut;
	if (stage->scene->colour & BENCH_GAMMA)
		colour->gamma = lut;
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
	add_colour(stage);
	stage->plan = make_plan(stage);
	stage->size = vcrtc_depth_pixel_size(scene->depth) * scene->width * scene->height;
	if (stage->buffer[0])
		stage->primary_size = stage->pitch[0] * bench_layer_rows(&scene->layer[0]);
	stage->picture = bench_buffer(max(stage->size, stage->primary_size));

	/* Without a program, the memory only gives stage_memcpy() something to copy. */
	stage->memory = bench_buffer(scene->program ? BENCH_MEMORY : stage->size);
	if (scene->program)
		bench_noise(stage->memory, BENCH_MEMORY, 0);
	stage->frame = (struct vcrtc_frame){
		.plan = stage->plan,
		.memory = stage->memory,
		.planes = &stage->planes,
		.depth = scene->depth,
	};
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

	memcpy(stage->picture,
	       stage->primary_size >= stage->size ? stage->buffer[0] : stage->memory,
	       max(stage->size, stage->primary_size));
}

void stage_check(struct stage *stage, void (*peer)(void *stage), const char *name,
		 unsigned int tolerance)
{
	u8 *ours = bench_buffer(stage->size);
	unsigned int difference;

	stage_compose(stage);
	memcpy(ours, stage->picture, stage->size);
	memset(stage->picture, 0, stage->size);
	peer(stage);
	difference = bench_difference(ours, stage->picture, stage->size, stage->scene->depth);
	if (difference > tolerance)
		errx(1, "%s: %s's picture differs by %u", stage->scene->name, name, difference);
	free(ours);
}
