// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: sweep [WORD]
 *
 * Looks for slow corners in the composer. It times a 1080p plane of every format in the chip's
 * table, plain, blended, rotated and scaled, and every colour operation. With a word it times only
 * the scenes that have that in their names.
 */
#include <drm_fourcc.h>

#include "measure.h"
#include "stage.h"

#define WIDTH		1920
#define HEIGHT		1080
#define ROUNDS		5
#define CUBE_SIZE	17

static const char *wanted = "";
static struct stage *plain;

static struct bench_scene scene_of(u32 fourcc)
{
	return (struct bench_scene){
		"sweep", WIDTH, HEIGHT, { { fourcc, WIDTH, HEIGHT, { 0, 0, WIDTH, HEIGHT } } },
	};
}

/* An unscaled format is compared with memcpy(), and anything else with the plain frame. */
static void measure(struct bench_scene scene, const char *what, const char *how)
{
	const bool unscaled = !strcmp(how, "plain");
	struct bench_case pair[] = { { stage_compose }, { stage_compose, plain } };
	char name[64];

	snprintf(name, sizeof(name), "%s/%s", what, how);
	if (!strstr(name, wanted))
		return;
	pair[0].context = stage_open(&scene);
	if (unscaled)
		pair[1] = (struct bench_case){ stage_memcpy, pair[0].context };
	bench_measure(pair, ARRAY_SIZE(pair), ROUNDS);
	bench_row("sweep", name, pair[0].ms, unscaled ? "memcpy" : "plain", pair[1].ms);
	stage_close(pair[0].context);
}

static void measure_format(const struct vcrtc_format *format)
{
	const struct bench_scene whole = scene_of(format->fourcc);
	struct bench_scene scene = whole;

	measure(scene, format->name, "plain");
	scene.layer[0].transparency = 0x4000;
	measure(scene, format->name, "blended");

	scene = whole;
	scene.layer[0].rotated = true;
	swap(scene.layer[0].width, scene.layer[0].height);
	measure(scene, format->name, "rotated");

	scene = whole;
	scene.layer[0].width = 1280;
	scene.layer[0].height = 720;
	measure(scene, format->name, "scaled");
}

static void measure_colour(void)
{
	static const char *const stages[] = {
		NULL, "degamma", "ctm", "degamma+ctm", "gamma", "degamma+gamma", "ctm+gamma",
		"degamma+ctm+gamma",
	};
	static const char *const ops[] = {
		[VCRTC_COLOUR_CURVE] = "curve", [VCRTC_COLOUR_MULTIPLIER] = "multiplier",
		[VCRTC_COLOUR_MATRIX] = "matrix", [VCRTC_COLOUR_LUT32] = "1d-lut",
		[VCRTC_COLOUR_LUT3D] = "3d-lut",
	};
	static u32 table[CUBE_SIZE * CUBE_SIZE * CUBE_SIZE][4];
	struct bench_scene scene = scene_of(DRM_FORMAT_XRGB8888);
	struct vcrtc_pipeline pipeline = { .count = 1 };

	for (scene.colour = 1; scene.colour < ARRAY_SIZE(stages); scene.colour++)
		measure(scene, "crtc", stages[scene.colour]);

	bench_noise((u8 *)table, sizeof(table), 0);
	scene = scene_of(DRM_FORMAT_XRGB8888);
	scene.pipeline = &pipeline;
	for (u32 type = 0; type < ARRAY_SIZE(ops); type++) {
		pipeline.op[0] = (struct vcrtc_colour_op){
			.type = type, .curve = VCRTC_CURVE_PQ, .table = table,
			.size = type == VCRTC_COLOUR_LUT3D ? CUBE_SIZE : VCRTC_MAX_LUT_SIZE,
		};
		for (u32 i = 0; i < 12; i++)
			pipeline.op[0].factor[i / 4][i % 4] = VCRTC_FIXED_ONE / (2 + i);
		if (ops[type])
			measure(scene, "pipeline", ops[type]);
	}
}

int main(int argc, char **argv)
{
	const struct bench_scene scene = scene_of(DRM_FORMAT_XRGB8888);

	if (argc > 1)
		wanted = argv[1];
	plain = stage_open(&scene);
	for (u32 i = 0; i < vcrtc_format_count; i++)
		if (vcrtc_formats[i].kind != VCRTC_KIND_TEXT)
			measure_format(&vcrtc_formats[i]);
	measure_colour();
	stage_close(plain);
	return 0;
}
