// SPDX-License-Identifier: GPL-2.0-only
/* Produces a stage's picture with pixman. */
#include <drm_fourcc.h>
#include <pixman.h>

#include "measure.h"
#include "stage.h"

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
