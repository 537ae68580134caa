// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random plane stacks, written back, against the oracle: within 1 for each layer.
 *
 * kernel: stock
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/kms_fixture.h"
#include "support/kms_formats.h"
#include "support/kms_layer.h"

#define DOTS	(SCREEN_WIDTH * SCREEN_HEIGHT)
#define STACKS	60

struct stack {
	unsigned int seed;
	struct kms_layer layer[KMS_PLANES];	/* off where it has no buffer */
	unsigned int zpos[KMS_PLANES];
	uint32_t palette[256];
};

static void random_layer(struct kms *kms, struct kms_layer *layer, uint32_t fourcc)
{
	kms_layer_random(kms, layer, fourcc, SCREEN_WIDTH, SCREEN_HEIGHT);
}

/* An indexed primary brings its own palette. Without one, the registers' is used. */
static void set_palette(struct kms_fixture *f, struct stack *stack)
{
	const struct kms_format *primary = kms_format_find(stack->layer[0].buffer.fourcc);
	static uint32_t programmed[256];
	struct drm_color_lut lut[256];

	if (primary && primary->family == KMS_INDEXED) {
		for (int i = 0; i < 256; i++) {
			uint32_t rgb = lrand48() & 0xffffff;

			stack->palette[i] = rgb;
			lut[i] = (struct drm_color_lut){
				(rgb >> 16) * 257, (rgb >> 8 & 0xff) * 257, (rgb & 0xff) * 257, 0
			};
		}
		kms_set_blob(&f->kms, &f->kms.crtc, "GAMMA_LUT", lut, sizeof(lut));
		return;
	}

	for (int i = 0; i < 256 && !programmed[255]; i++) {
		char name[16];
		int64_t value;

		snprintf(name, sizeof(name), "palette.%d", i);
		assert_ok(vcrtc_get_number(f->device, name, &value));
		programmed[i] = value;
	}
	memcpy(stack->palette, programmed, sizeof(programmed));
	kms_set(&f->kms, &f->kms.crtc, "GAMMA_LUT", 0);
}

static void describe(const struct stack *stack)
{
	for (unsigned int i = 0; i < KMS_PLANES; i++) {
		const struct kms_layer *l = &stack->layer[i];

		if (!l->buffer.fb)
			continue;
		print_message("# plane %u: %.4s %#x,%#x+%#x,%#x at %d,%d+%d,%d\n", i,
			      (const char *)&l->buffer.fourcc, l->src_x, l->src_y, l->src_w,
			      l->src_h, l->x, l->y, l->width, l->height);
		print_message("#   zpos %u, rotation %#x, alpha %#x, blend %d, nearest %d\n",
			      stack->zpos[i], l->rotation, l->alpha, l->blend, l->nearest);
	}
}

static void compare(const struct kms_buffer *output, const struct kms_dot *screen,
		    const struct stack *stack)
{
	for (int i = 0; i < DOTS; i++) {
		uint32_t pixel = kms_buffer_pixel(output, i % SCREEN_WIDTH, i / SCREEN_WIDTH);

		for (int c = 0; c < 3 && !screen[i].tie; c++) {
			int got = pixel >> (16 - 8 * c) & 0xff;

			if (fabs(got - screen[i].rgb[c] * 255) <= screen[i].layers + 0.000001)
				continue;
			describe(stack);
			fail_msg("seed %u: channel %d of (%d, %d) is %d, not %.3f within %u",
				 stack->seed, c, i % SCREEN_WIDTH, i / SCREEN_WIDTH, got,
				 screen[i].rgb[c] * 255, screen[i].layers);
		}
	}
}

static void begin(struct stack *stack, unsigned int seed)
{
	*stack = (struct stack){ .seed = seed };
	srand48(seed);
	for (unsigned int i = 0; i < KMS_PLANES; i++)
		stack->zpos[i] = i;
}

/* Adds the stack to the next commit, and works out what it shows. */
static void set_stack(struct kms_fixture *f, struct stack *stack, struct kms_dot *screen)
{
	set_palette(f, stack);
	for (unsigned int i = 0; i < KMS_PLANES; i++) {
		if (!stack->layer[i].buffer.fb) {
			kms_set_plane(&f->kms, i, NULL, 0, 0);
			continue;
		}
		kms_layer_set(&f->kms, i, &stack->layer[i]);
		if (i != KMS_PRIMARY && i != KMS_CURSOR)
			kms_set(&f->kms, &f->kms.plane[i], "zpos", stack->zpos[i]);
	}

	/* Of two planes with one zpos, the later lies on top. */
	memset(screen, 0, DOTS * sizeof(*screen));
	for (unsigned int z = 0; z < KMS_PLANES; z++)
		for (unsigned int i = 0; i < KMS_PLANES; i++)
			if (stack->layer[i].buffer.fb && stack->zpos[i] == z)
				kms_oracle_blend(&stack->layer[i], stack->palette, screen,
						 SCREEN_WIDTH, SCREEN_HEIGHT);
}

/* The buffers of the stack before are freed only now, off the screen, which is quicker. */
static void show_and_compare(struct kms_fixture *f, const struct stack *stack,
			     const struct kms_dot *screen)
{
	static struct stack before;

	assert_ok(kms_write_back(&f->kms, &f->output));
	for (unsigned int i = 0; i < KMS_PLANES; i++)
		if (before.seed + 1 == stack->seed)
			kms_buffer_free(&f->kms, &before.layer[i].buffer);
	before = *stack;
	compare(&f->output, screen, stack);
}

static void check(struct kms_fixture *f, struct stack *stack)
{
	static struct kms_dot screen[DOTS];

	set_stack(f, stack, screen);
	show_and_compare(f, stack, screen);
}

static void every_plane_lists_every_format_as_linear(void **state)
{
	struct kms_fixture *f = *state;

	for (unsigned int i = 0; i < KMS_PLANES; i++) {
		uint32_t id = kms_get(&f->kms, &f->kms.plane[i], "IN_FORMATS");
		drmModePropertyBlobRes *blob = drmModeGetPropertyBlob(f->kms.fd, id);
		drmModeFormatModifierIterator each = {};
		unsigned int count = 0;

		assert_non_null(blob);
		for (; drmModeFormatModifierBlobIterNext(blob, &each); count++) {
			assert_non_null(kms_format_find(each.fmt));
			assert_int_equal(each.mod, DRM_FORMAT_MOD_LINEAR);
		}
		assert_int_equal(count, KMS_DEFAULT_FORMATS);
		drmModeFreePropertyBlob(blob);
	}
}

/* As the primary, and in three more planes with random properties. */
static void every_format(void **state)
{
	struct kms_fixture *f = *state;
	struct stack stack;

	for (unsigned int i = 0; i < KMS_DEFAULT_FORMATS; i++) {
		uint32_t fourcc = kms_formats[i].fourcc;

		begin(&stack, 1000 + i);
		kms_layer_plain(&f->kms, &stack.layer[0], fourcc, SCREEN_WIDTH, SCREEN_HEIGHT);
		random_layer(&f->kms, &stack.layer[1], fourcc);
		random_layer(&f->kms, &stack.layer[2 + i % 7], fourcc);
		random_layer(&f->kms, &stack.layer[KMS_CURSOR], fourcc);
		check(f, &stack);
	}
}

/* Unscaled, scaled up and scaled down, with either filter. */
static void every_rotation(void **state)
{
	static const int sizes[] = { 21, 8, 50 };
	struct kms_fixture *f = *state;
	struct stack stack;

	for (unsigned int i = 0; i < 16; i++) {
		begin(&stack, 2000 + i);
		for (unsigned int plane = 0; plane < 6; plane++) {
			struct kms_layer *layer = &stack.layer[plane];
			int size = sizes[plane % 3];

			kms_layer_plain(&f->kms, layer, DRM_FORMAT_XRGB8888, size, size);
			layer->rotation = 1 << i % 4 | i / 4 << 4;
			layer->nearest = plane / 3;
			layer->x = plane % 3 * 25 - 2;
			layer->y = plane / 3 * 28 - 2;
			layer->width = 21;
			layer->height = 21;
		}
		check(f, &stack);
	}
}

static void every_encoding_and_range(void **state)
{
	struct kms_fixture *f = *state;
	struct stack stack;

	for (unsigned int i = 0; i < 6; i++) {
		begin(&stack, 3000 + i);
		kms_layer_plain(&f->kms, &stack.layer[0], DRM_FORMAT_NV24, SCREEN_WIDTH,
				SCREEN_HEIGHT);
		stack.layer[0].encoding = i / 2;
		stack.layer[0].full_range = i % 2;
		check(f, &stack);
	}
}

static void random_stacks(void **state)
{
	struct kms_fixture *f = *state;
	struct stack stack;

	for (unsigned int seed = 4000; seed < 4000 + STACKS; seed++) {
		begin(&stack, seed);
		for (unsigned int i = 0; i < KMS_PLANES; i++) {
			uint32_t fourcc =
				kms_formats[kms_between(0, KMS_DEFAULT_FORMATS - 1)].fourcc;

			if (seed % 4 && !kms_between(0, 2))
				continue;
			random_layer(&f->kms, &stack.layer[i],
				     kms_between(0, 3) ? fourcc : DRM_FORMAT_ARGB8888);
			if (i != KMS_PRIMARY && i != KMS_CURSOR)
				stack.zpos[i] = kms_between(1, 8);
		}
		check(f, &stack);
	}
}

/* Each choice among the three stages, over the primary and an overlay. */
static void degamma_matrix_and_gamma(void **state)
{
	static struct kms_dot screen[DOTS];
	struct kms_fixture *f = *state;
	struct kms *kms = &f->kms;
	struct stack stack;

	for (unsigned int i = 0; i < 16; i++) {
		struct drm_color_lut degamma[256], gamma[256];
		struct drm_color_ctm ctm;

		begin(&stack, 5000 + i);
		kms_layer_plain(kms, &stack.layer[0], DRM_FORMAT_XRGB8888, SCREEN_WIDTH - 5, 40);
		kms_layer_plain(kms, &stack.layer[3], DRM_FORMAT_BGR888, 20, SCREEN_HEIGHT);
		set_stack(f, &stack, screen);

		kms_random_lut(degamma, 256);
		kms_random_lut(gamma, 256);
		kms_random_ctm(&ctm);
		kms_set(kms, &kms->crtc, "DEGAMMA_LUT", 0);
		kms_set(kms, &kms->crtc, "CTM", 0);
		if (i & 1)
			kms_set_blob(kms, &kms->crtc, "DEGAMMA_LUT", degamma, sizeof(degamma));
		if (i & 2)
			kms_set_blob(kms, &kms->crtc, "CTM", &ctm, sizeof(ctm));
		if (i & 4)
			kms_set_blob(kms, &kms->crtc, "GAMMA_LUT", gamma, sizeof(gamma));

		for (int dot = 0; dot < DOTS; dot++) {
			kms_oracle_colour(screen[dot].rgb, i & 1 ? degamma : NULL,
					  i & 2 ? &ctm : NULL, i & 4 ? gamma : NULL, 256);
			screen[dot].layers = 1;
		}
		show_and_compare(f, &stack, screen);
	}
}

/* 0xf800 lies between two levels of 8 bits, and is nearer to 0xf7. */
static void a_table_colours_an_index_alike_on_any_plane(void **state)
{
	struct drm_color_lut lut[256] = { [5] = { 0xf800, 0x1010, 0xffff, 0 } };
	struct kms_fixture *f = *state;
	struct kms_buffer indices;

	kms_buffer_lay_out(&indices, DRM_FORMAT_C8, SCREEN_WIDTH, SCREEN_HEIGHT, 0, 0);
	assert_ok(kms_buffer_allocate(&f->kms, &indices));
	memset(indices.bytes, 5, indices.size);
	kms_set_blob(&f->kms, &f->kms.crtc, "GAMMA_LUT", lut, sizeof(lut));

	kms_set_plane(&f->kms, 1, &indices, 0, 0);
	assert_ok(kms_write_back(&f->kms, &f->output));
	kms_assert_solid(&f->output, 0xfff710ff);

	kms_set_plane(&f->kms, 1, NULL, 0, 0);
	kms_set_plane(&f->kms, KMS_PRIMARY, &indices, 0, 0);
	assert_ok(kms_write_back(&f->kms, &f->output));
	kms_assert_solid(&f->output, 0xfff710ff);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		kms_test(every_plane_lists_every_format_as_linear),
		kms_test(every_format),
		kms_test(every_rotation),
		kms_test(every_encoding_and_range),
		kms_test(random_stacks),
		kms_test(degamma_matrix_and_gamma),
		kms_test(a_table_colours_an_index_alike_on_any_plane),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
