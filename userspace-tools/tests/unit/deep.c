// SPDX-License-Identifier: GPL-2.0-only
/* The composer at 16 bits a channel, with colour pipelines, against the floating-point oracle. */
#include <math.h>

#include "chip/compose/compose.h"
#include "chip/compose/pipeline.h"
#include "support/cases.h"
#include "support/kms_formats.h"
#include "support/kms_layer.h"

#define WIDTH	67
#define HEIGHT	45
#define DOTS	(WIDTH * HEIGHT)
#define LAYERS	4
#define MEMORY	65536

struct scene {
	unsigned int seed;
	struct kms_layer layer[LAYERS];		/* off where it has no bytes */
	struct colour_op ops[LAYERS][VCRTC_MAX_COLOUR_OPS];
	struct vcrtc_pipeline pipeline[LAYERS];
	struct vcrtc_planes planes;
	struct vcrtc_regs *regs;
	u8 memory[MEMORY];
	u32 bpc;
	struct kms_dot expected[DOTS];
};

static const struct vcrtc_timing timing = {
	.clock = 1000, .hc = 100, .hbw = WIDTH, .vc = 50, .vbw = HEIGHT,
};

static struct scene *begin(unsigned int seed)
{
	struct scene *scene = calloc(1, sizeof(*scene));

	srand48(seed);
	scene->seed = seed;
	scene->regs = vcrtc_regs_reset(&(struct vcrtc_config){ MEMORY, timing, 0 });
	return scene;
}

static void end(struct scene *scene)
{
	for (int i = 0; i < LAYERS; i++)
		free(scene->layer[i].buffer.bytes);
	vcrtc_regs_put(scene->regs);
	free(scene);
}

static struct vcrtc_colour_op chip_op(const struct colour_op *op)
{
	static const enum vcrtc_colour_op_type types[] = {
		VCRTC_COLOUR_CURVE, VCRTC_COLOUR_MULTIPLIER, VCRTC_COLOUR_MATRIX,
		VCRTC_COLOUR_LUT32, VCRTC_COLOUR_LUT3D,
	};
	struct vcrtc_colour_op chip = {
		.type = types[op->kind], .curve = op->curve, .table = op->table,
		.size = op->kind == COLOUR_CUBE ? COLOUR_CUBE_SIZE : COLOUR_TABLE_SIZE,
	};

	for (int i = 0; i < 12; i++)
		chip.factor[i / 4][i % 4] = llrint(op->factor[i / 4][i % 4] * 0x1p32);
	return chip;
}

static void add_op(struct scene *scene, int index, struct colour_op op)
{
	struct kms_layer *layer = &scene->layer[index];

	layer->ops = scene->ops[index];
	scene->ops[index][layer->op_count++] = op;
	scene->pipeline[index].op[scene->pipeline[index].count++] = chip_op(&op);
}

static void set_plane(struct scene *scene, int index)
{
	static const enum vcrtc_blend blends[] = {
		VCRTC_BLEND_NONE, VCRTC_BLEND_PREMULTIPLIED, VCRTC_BLEND_COVERAGE,
	};
	struct vcrtc_plane *plane = index ? &scene->planes.upper[index - 1] :
					    &scene->planes.primary;
	const struct kms_layer *layer = &scene->layer[index];

	*plane = (struct vcrtc_plane){
		.format = vcrtc_format_find(layer->buffer.fourcc),
		.pipeline = layer->op_count ? &scene->pipeline[index] : NULL,
		.src_x = layer->src_x, .src_y = layer->src_y,
		.src_width = layer->src_w, .src_height = layer->src_h,
		.rect = { layer->x, layer->y, layer->width, layer->height },
		.reflect = layer->rotation >> 4, .rotation = __ffs(layer->rotation),
		.nearest = layer->nearest, .full_range = layer->full_range,
		.encoding = (int)layer->encoding, .blend = blends[layer->blend],
		.alpha = layer->alpha,
	};
	assert_non_null(plane->format);
	for (int i = 0; i < 3; i++) {
		plane->pixels[i] = layer->buffer.bytes + layer->buffer.offset[i];
		plane->pitch[i] = layer->buffer.pitch[i];
	}
}

/* Return the picture on the widest path, which the caller frees. */
static void *compose(struct scene *scene, enum vcrtc_depth depth)
{
	const size_t pitch = WIDTH * vcrtc_depth_pixel_size(depth);
	struct vcrtc_frame frame = {
		.memory = scene->memory,
		.planes = &scene->planes,
		.depth = depth,
		.bpc = scene->bpc,
	};
	struct vcrtc_composer *composer;
	void *pixels = malloc(pitch * HEIGHT);
	struct vcrtc_layout layout;
	struct vcrtc_plan *plan;

	for (int i = 0; i < LAYERS; i++)
		if (scene->layer[i].buffer.bytes)
			set_plane(scene, i);
	vcrtc_planes_layout(&scene->planes, &timing, &layout);
	plan = vcrtc_plan_make(scene->regs, &layout, NULL, ~0U, NULL);
	assert_false(IS_ERR(plan));
	frame.plan = plan;
	composer = vcrtc_composer_create(&frame);
	vcrtc_compose(composer, 0, HEIGHT, pixels, pitch);
	vcrtc_composer_destroy(composer);
	vcrtc_plan_put(plan);
	return pixels;
}

static void blend_expected(struct scene *scene, bool deep)
{
	for (int i = 0; i < DOTS; i++) {
		scene->expected[i] = (struct kms_dot){ .layers = !!scene->planes.background };
		for (int c = 0; c < 3; c++)
			scene->expected[i].rgb[c] =
				(u16)(scene->planes.background >> (32 - 16 * c)) / 65535.0;
	}
	for (int i = 0; i < LAYERS; i++) {
		scene->layer[i].deep = deep;
		if (scene->layer[i].buffer.bytes)
			kms_oracle_blend(&scene->layer[i], (const u32 *)scene->regs->palette,
					 scene->expected, WIDTH, HEIGHT);
	}
}

/* Each layer may be off by 2 at 16 bits, and by 1 at 8. */
static void compare(struct scene *scene, bool deep)
{
	void *pixels = compose(scene, deep ? VCRTC_DEPTH_16 : VCRTC_DEPTH_8);
	const int bits = deep ? 16 : 8, top = BIT(bits) - 1;

	for (int i = 0; i < DOTS; i++) {
		const u64 pixel = deep ? ((u64 *)pixels)[i] : ((u32 *)pixels)[i];
		const struct kms_dot *dot = &scene->expected[i];

		assert_int_equal(pixel >> 3 * bits, top);
		for (int c = 0; c < 3 && !dot->tie; c++) {
			const int got = pixel >> (2 - c) * bits & top;

			if (fabs(got - dot->rgb[c] * top) > dot->layers * (1 + deep) + 0.000001)
				fail_msg("seed %u: channel %d of %d,%d is %d, not %.2f; %u layers",
					 scene->seed, c, i % WIDTH, i / WIDTH, got,
					 dot->rgb[c] * top, dot->layers);
		}
	}
	free(pixels);
}

static void check(struct scene *scene)
{
	for (int deep = 0; deep < 2; deep++) {
		blend_expected(scene, deep);
		compare(scene, deep);
	}
	end(scene);
}

static void plain_primary(struct scene *scene, u32 fourcc)
{
	kms_layer_plain(NULL, &scene->layer[0], fourcc, WIDTH, HEIGHT);
}

static void every_format_is_near_the_oracle(void **state)
{
	assert_int_equal(kms_format_count, vcrtc_format_count - 2);
	for (unsigned int i = 0; i < 3 * kms_format_count; i++) {
		const u32 fourcc = kms_formats[i / 3].fourcc;
		struct scene *scene = begin(i);

		if (i % 3) {
			scene->planes.background = i % 3 == 2 ? lrand48() * 0x1ffffULL >> 1 : 0;
			for (int n = 0; n < (i % 3 == 2 ? LAYERS : 1); n++)
				kms_layer_random(NULL, &scene->layer[n], fourcc, WIDTH, HEIGHT);
		} else {
			plain_primary(scene, fourcc);
		}
		check(scene);
	}
}

static void every_yuv_matrix_is_near_the_oracle(void **state)
{
	static const u32 formats[] = {
		DRM_FORMAT_NV12, DRM_FORMAT_P010, DRM_FORMAT_P012, DRM_FORMAT_P016,
	};

	for (unsigned int i = 0; i < 6 * ARRAY_SIZE(formats); i++) {
		struct scene *scene = begin(1000 + i);

		plain_primary(scene, formats[i / 6]);
		scene->layer[0].encoding = i % 3;
		scene->layer[0].full_range = i / 3 % 2;
		check(scene);
	}
}

static void rgb_comes_back_exactly(void **state)
{
	for (unsigned int i = 0; i < kms_format_count; i++) {
		struct kms_channel stored[4];
		struct scene *scene;
		u64 *pixels;

		if (kms_formats[i].family != KMS_RGB)
			continue;
		scene = begin(2000 + i);
		plain_primary(scene, kms_formats[i].fourcc);
		pixels = compose(scene, VCRTC_DEPTH_16);
		for (int n = 0; n < DOTS; n++) {
			kms_oracle_read_rgb(&scene->layer[0].buffer, n % WIDTH, n / WIDTH, stored);
			for (int c = 0; c < 3; c++)
				assert_int_equal((u16)(pixels[n] >> (32 - 16 * c)),
						 kms_oracle_resize(stored[c], 16));
		}
		free(pixels);
		end(scene);
	}
}

/* Run one grey level through @count operations, and return its red. */
static u32 run_grey(const struct colour_op *ops, u32 count, u64 level)
{
	struct vcrtc_pipeline pipeline = { .count = count };
	u64 pixel = level * 0x100010001;

	for (u32 i = 0; i < count; i++)
		pipeline.op[i] = chip_op(&ops[i]);
	vcrtc_pipeline_apply(&pipeline, &pixel, 1);
	return pixel >> 32;
}

/* The multipliers bring each range of PQ's light into view. */
static void every_curve_is_near_the_oracle(void **state)
{
	for (unsigned int curve = 0; curve < COLOUR_CURVES; curve++) {
		const bool pq = curve / 2 == 1, inverse = curve % 2;

		for (double scale = 1; scale <= (pq ? 125 : 1); scale *= 5) {
			struct colour_op ops[2];

			ops[inverse] = (struct colour_op){ COLOUR_CURVE, .curve = curve };
			ops[!inverse] = (struct colour_op){
				COLOUR_MULTIPLIER, .factor = { { inverse ? scale : 1 / scale } },
			};
			for (u32 level = 0; level <= U16_MAX; level += 1 + level / 512) {
				double rgb[3] = { level / 65535.0 };

				colour_oracle_run(ops, 2, rgb);
				if (fabs(run_grey(ops, 2, level) - fmin(rgb[0], 1) * 65535) > 1)
					fail_msg("%s x %g of %u is %u, not %.2f",
						 colour_curve_names[curve], scale, level,
						 run_grey(ops, 2, level), rgb[0] * 65535);
			}
		}
	}
}

static void a_curve_and_its_inverse_change_nothing(void **state)
{
	for (unsigned int curve = 0; curve < COLOUR_CURVES; curve += 2) {
		const struct colour_op ops[] = {
			{ COLOUR_CURVE, .curve = curve }, { COLOUR_CURVE, .curve = curve + 1 },
		};

		for (s32 level = 0; level <= U16_MAX; level++)
			if (abs((s32)run_grey(ops, 2, level) - level) > (level < 8 ? 2 : 0))
				fail_msg("%s: %d became %u", colour_curve_names[curve], level,
					 run_grey(ops, 2, level));
	}
}

static void extreme_factors_saturate(void **state)
{
	struct vcrtc_pipeline pipeline = { .count = VCRTC_MAX_COLOUR_OPS };

	for (int sign = -1; sign <= 1; sign += 2) {
		u64 pixel = 0x1234ffff80000001;

		for (u32 n = 0; n < pipeline.count; n++) {
			pipeline.op[n].type = n % 2 ? VCRTC_COLOUR_MULTIPLIER : VCRTC_COLOUR_MATRIX;
			for (int i = 0; i < 12; i++)
				pipeline.op[n].factor[i / 4][i % 4] = sign * INT64_MAX;
		}
		vcrtc_pipeline_apply(&pipeline, &pixel, 1);
		assert_int_equal(pixel, sign > 0 ? 0x1234ffffffffffff : 0x1234000000000000);
	}
}

static void every_operation_is_near_the_oracle(void **state)
{
	static const u32 formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB2101010, DRM_FORMAT_ABGR16161616F,
		DRM_FORMAT_P010, DRM_FORMAT_C8, DRM_FORMAT_XBGR16161616, DRM_FORMAT_RGB565,
	};

	for (unsigned int i = 0; i < 10 * ARRAY_SIZE(formats); i++) {
		struct scene *scene = begin(3000 + i);

		kms_layer_random(NULL, &scene->layer[0], formats[i / 10], WIDTH, HEIGHT);
		kms_layer_random(NULL, &scene->layer[2], formats[i / 10], WIDTH, HEIGHT);
		add_op(scene, 0, colour_op_random(i % 5));
		for (int n = 0; n < 4; n++)
			add_op(scene, 2,
			       colour_op_random(kms_between(COLOUR_MULTIPLIER, COLOUR_CUBE)));
		check(scene);
	}
}

/* An opaque plane of 8 bits takes these pipelines from tables. */
static void tables_are_near_the_oracle(void **state)
{
	static const int pipelines[][4] = {
		{ COLOUR_CUBE, -1 }, { COLOUR_CURVE, COLOUR_CUBE, -1 }, { COLOUR_MATRIX, -1 },
		{ COLOUR_CURVE, COLOUR_MULTIPLIER, -1 }, { COLOUR_CURVE, COLOUR_MATRIX, -1 },
		{ COLOUR_CURVE, COLOUR_MATRIX, COLOUR_CURVE, -1 },
	};

	for (unsigned int i = 0; i < 8 * ARRAY_SIZE(pipelines); i++) {
		struct scene *scene = begin(3500 + i);

		plain_primary(scene, DRM_FORMAT_XRGB8888);
		for (const int *op = pipelines[i / 8]; *op >= 0; op++)
			add_op(scene, 0, colour_op_random(*op));
		check(scene);
	}
}

/* This is how a compositor shows scRGB on an HDR monitor. */
static void half_floats_beyond_one_reach_the_pipeline(void **state)
{
	struct scene *scene = begin(4000);
	struct kms_buffer *buffer = &scene->layer[0].buffer;
	u64 *pixels;

	plain_primary(scene, DRM_FORMAT_XRGB16161616F);
	/* Blue is -1, green 125 and red 12.5. */
	memcpy(buffer->bytes + buffer->offset[0], "\x00\xbc\xd0\x57\x40\x4a", 6);
	add_op(scene, 0, (struct colour_op){ COLOUR_CURVE, .curve = VCRTC_CURVE_PQ_INVERSE });
	pixels = compose(scene, VCRTC_DEPTH_16);
	/* ST 2084 puts 1000 cd/m² at 0.751827. */
	assert_int_equal(pixels[0], 0xffffc077ffff0000);
	free(pixels);
	check(scene);
}

static void set_colour(struct scene *scene, const struct drm_color_lut *degamma,
		       const struct drm_color_ctm *ctm, const struct drm_color_lut *gamma, int size)
{
	struct vcrtc_colour *colour = &scene->planes.colour;

	colour->degamma = (struct vcrtc_lut){ (const void *)degamma, size };
	colour->gamma = (struct vcrtc_lut){ (const void *)gamma, size };
	colour->ctm_on = ctm;
	for (int i = 0; ctm && i < 9; i++)
		colour->ctm[i] = (s64)(ctm->matrix[i] & INT64_MAX) *
				 (ctm->matrix[i] >> 63 ? -1 : 1);
}

static void tables_of_any_size_are_near_the_oracle(void **state)
{
	static struct drm_color_lut degamma[4096], gamma[4096];
	static const int sizes[] = { 2, 33, 256, 1024, 4096 };

	for (unsigned int i = 0; i < 16 * ARRAY_SIZE(sizes); i++) {
		struct scene *scene = begin(5000 + i);
		const int size = sizes[i / 16];
		struct drm_color_ctm ctm;

		plain_primary(scene, i & 8 ? DRM_FORMAT_XRGB16161616 : DRM_FORMAT_XRGB8888);
		kms_random_lut(degamma, size);
		kms_random_lut(gamma, size);
		kms_random_ctm(&ctm);
		set_colour(scene, i & 1 ? degamma : NULL, i & 2 ? &ctm : NULL, i & 4 ? gamma : NULL,
			   size);
		blend_expected(scene, true);
		for (int n = 0; n < DOTS; n++)
			kms_oracle_colour(scene->expected[n].rgb, i & 1 ? degamma : NULL,
					  i & 2 ? &ctm : NULL, i & 4 ? gamma : NULL, size);
		compare(scene, false);
		compare(scene, true);
		end(scene);
	}
}

/* In 8 bits, linear light would lose most of the dark levels. */
static void blending_in_linear_light_keeps_every_level(void **state)
{
	static struct drm_color_lut gamma[4096];
	struct scene *scene = begin(6000);

	for (int i = 0; i < 4096; i++) {
		const u16 level = lrint(65535 * colour_oracle_curve(1, i / 4095.0));

		gamma[i] = (struct drm_color_lut){ level, level, level, 0 };
	}
	plain_primary(scene, DRM_FORMAT_XRGB8888);
	blend_expected(scene, false);
	add_op(scene, 0, (struct colour_op){ COLOUR_CURVE, .curve = VCRTC_CURVE_SRGB });
	set_colour(scene, NULL, NULL, gamma, 4096);
	compare(scene, false);
	end(scene);
}

static void max_bpc_drops_the_low_bits(void **state)
{
	struct scene *scene = begin(7000);
	u64 *whole, *wide;
	u32 *narrow;

	plain_primary(scene, DRM_FORMAT_XRGB16161616);
	whole = compose(scene, VCRTC_DEPTH_16);
	for (scene->bpc = 6; scene->bpc <= 16; scene->bpc++) {
		wide = compose(scene, VCRTC_DEPTH_16);
		narrow = compose(scene, VCRTC_DEPTH_8);
		for (int n = 0; n < 4 * DOTS; n++) {
			const struct kms_channel kept = {
				((u16 *)whole)[n] >> (16 - scene->bpc), scene->bpc
			};

			assert_int_equal(((u16 *)wide)[n], kms_oracle_resize(kept, 16));
			assert_int_equal(((u8 *)narrow)[n], kms_oracle_resize(kept, 8));
		}
		free(wide);
		free(narrow);
	}
	free(whole);
	end(scene);
}

/* The lattice and the windows do the same at either depth, on sources that 8 bits can hold. */
static void windows_mix_alike_at_either_depth(void **state)
{
	static const u32 formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_C8, VCRTC_FORMAT_TEXT16,
		VCRTC_FOURCC('C', '1', ' ', ' '), DRM_FORMAT_BGRA4444,
	};

	for (unsigned int seed = 8000; seed < 8200; seed++) {
		struct scene *scene = begin(seed);
		struct vcrtc_regs *regs = scene->regs;
		const enum vcrtc_mix mix = seed % (VCRTC_MIX_ALPHA + 1);
		u64 *wide;
		u32 *narrow;

		plain_primary(scene, DRM_FORMAT_XRGB8888);
		for (int i = 0; i < MEMORY; i++)
			scene->memory[i] = kms_between(0, 3) ? lrand48() : 0;
		for (int n = 0; n < 3; n++) {
			regs->source[n].format = formats[kms_between(0, ARRAY_SIZE(formats) - 1)];
			regs->source[n].pitch = 400;
			regs->source[n].zoom = kms_between(1, 3);
			regs->source[n].pan_x = kms_between(0, 9);
			regs->source[n].wrap_x = kms_between(0, 1) * kms_between(1, 40);
		}
		regs->lattice.blocks[0] = kms_between(0, 1);
		regs->window[0] = (struct vcrtc_window){
			{ 5, 3, 50, 30 }, 2 * (seed % 7 != 0), mix, 0
		};

		wide = compose(scene, VCRTC_DEPTH_16);
		narrow = compose(scene, VCRTC_DEPTH_8);
		for (int n = 0; n < 4 * DOTS; n++)
			if (abs(((u16 *)wide)[n] - 257 * ((u8 *)narrow)[n]) >
			    (mix == VCRTC_MIX_ALPHA ? 129 : 0))
				fail_msg("seed %u: dot %d differs", seed, n / 4);
		free(wide);
		free(narrow);
		end(scene);
	}
}

static void a_deep_source_keeps_its_bits_in_a_window(void **state)
{
	struct scene *scene = begin(9000);
	u64 *pixels;

	scene->regs->source[1].format = DRM_FORMAT_XRGB2101010;
	scene->regs->source[1].pitch = 0;
	scene->regs->source[1].zoom = 2;
	scene->regs->window[0] = (struct vcrtc_window){ { 1, 0, 2, 1 }, 1, VCRTC_MIX_XOR, 0 };
	scene->planes.background = 0x000100020003;
	memcpy(scene->memory, &(u32){ 0x201 << 20 | 0x3fe << 10 | 0x001 }, 4);
	pixels = compose(scene, VCRTC_DEPTH_16);
	assert_int_equal(pixels[0], 0xffff000100020003);
	assert_int_equal(pixels[2], 0xffff8060ffbf0040 ^ 0x000100020003);
	free(pixels);
	end(scene);
}

/* IGT hides a format's low bits with such a table, and then expects equal CRCs. */
static void source_depth_rounds_what_the_extra_bits_do_not_change(void **state)
{
	static struct drm_color_lut steps[256];
	struct scene *scene = begin(9100);
	struct kms_buffer *buffer = &scene->layer[0].buffer;
	const u64 levels[] = { 0xffff, 0xffc0, 0x0385 };
	u64 *pixels;

	for (int i = 0; i < 256; i++)
		steps[i].blue = i * 257 & 0xfc00;
	plain_primary(scene, DRM_FORMAT_XRGB16161616);
	memcpy(buffer->bytes + buffer->offset[0], levels, sizeof(levels));
	set_colour(scene, NULL, NULL, steps, 256);
	pixels = compose(scene, VCRTC_DEPTH_SOURCE);
	assert_int_equal((u16)pixels[0], 0xfbfb);
	assert_int_equal((u16)pixels[1], 0xfbfb);
	assert_int_equal((u16)pixels[2], 0x0206);
	free(pixels);
	end(scene);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_format_is_near_the_oracle),
		cmocka_unit_test(every_yuv_matrix_is_near_the_oracle),
		cmocka_unit_test(rgb_comes_back_exactly),
		cmocka_unit_test(every_curve_is_near_the_oracle),
		cmocka_unit_test(a_curve_and_its_inverse_change_nothing),
		cmocka_unit_test(extreme_factors_saturate),
		cmocka_unit_test(every_operation_is_near_the_oracle),
		cmocka_unit_test(tables_are_near_the_oracle),
		cmocka_unit_test(half_floats_beyond_one_reach_the_pipeline),
		cmocka_unit_test(tables_of_any_size_are_near_the_oracle),
		cmocka_unit_test(blending_in_linear_light_keeps_every_level),
		cmocka_unit_test(max_bpc_drops_the_low_bits),
		cmocka_unit_test(windows_mix_alike_at_either_depth),
		cmocka_unit_test(a_deep_source_keeps_its_bits_in_a_window),
		cmocka_unit_test(source_depth_rounds_what_the_extra_bits_do_not_change),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
