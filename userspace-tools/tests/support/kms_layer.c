// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <stdlib.h>

#include "support/kms_formats.h"
#include "support/kms_layer.h"

int kms_between(int least, int most)
{
	return least + lrand48() % (most - least + 1);
}

/* In 16.16: the whole of @size, whole pixels of it, or a part with fractions. */
static void pick_source(uint32_t size, uint32_t *start, uint32_t *length)
{
	int kind = kms_between(0, 3);

	*length = kind ? kms_between(1, size) << 16 : size << 16;
	if (kind == 1)
		*length -= kms_between(0, 0xc000);
	*start = kms_between(0, (size << 16) - *length);
	if (kind != 1)
		*start &= ~0xffff;
}

/* Noise would seldom be between 0 and 1 as a half float, so bring most of it there. */
static void tame_half_floats(const struct kms_buffer *buffer)
{
	for (uint32_t y = 0; y < buffer->height; y++)
		for (uint32_t i = 0; i < 4 * buffer->width; i++)
			if (kms_between(0, 9))
				buffer->bytes[*buffer->offset + y * *buffer->pitch + 2 * i + 1] =
					kms_between(0x2c, 0x3b);
}

void kms_layer_plain(struct kms *kms, struct kms_layer *layer, uint32_t fourcc, int width,
		     int height)
{
	bool aligned = kms_between(0, 1);

	*layer = (struct kms_layer){
		.src_w = width << 16, .src_h = height << 16, .width = width, .height = height,
		.rotation = DRM_MODE_ROTATE_0, .alpha = 0xffff, .blend = KMS_BLEND_PREMULTIPLIED,
	};
	kms_buffer_lay_out(&layer->buffer, fourcc, width, height, aligned ? 0 : kms_between(0, 9),
			   aligned ? 0 : kms_between(0, 5000));
	if (!kms)
		layer->buffer.bytes = malloc(layer->buffer.size);
	if (kms ? kms_buffer_allocate(kms, &layer->buffer) : !layer->buffer.bytes)
		errx(1, "no buffer of %.4s", (const char *)&fourcc);
	for (size_t i = 0; i < layer->buffer.size; i++)
		layer->buffer.bytes[i] = lrand48() >> 8;
	if (kms_format_find(fourcc)->family == KMS_HALF)
		tame_half_floats(&layer->buffer);
}

void kms_layer_random(struct kms *kms, struct kms_layer *layer, uint32_t fourcc, int width,
		      int height)
{
	kms_layer_plain(kms, layer, fourcc, kms_between(1, 48), kms_between(1, 36));
	pick_source(layer->buffer.width, &layer->src_x, &layer->src_w);
	pick_source(layer->buffer.height, &layer->src_y, &layer->src_h);

	if (kms_between(0, 2))
		layer->rotation = 1 << kms_between(0, 3) | kms_between(0, 3) << 4;
	if (kms_between(0, 1)) {
		layer->width = kms_between(1, 90);
		layer->height = kms_between(1, 60);
	} else {
		bool rotated = layer->rotation & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270);

		layer->width = ((rotated ? layer->src_h : layer->src_w) + 0xffff) >> 16;
		layer->height = ((rotated ? layer->src_w : layer->src_h) + 0xffff) >> 16;
	}
	layer->x = kms_between(-layer->width / 2 - 2, width - layer->width / 2 + 2);
	layer->y = kms_between(-layer->height / 2 - 2, height - layer->height / 2 + 2);

	if (kms_between(0, 1))
		layer->alpha = kms_between(0, 9) ? kms_between(0, 0xffff) : 0;
	layer->blend = kms_between(0, 2);
	layer->encoding = kms_between(0, 2);
	layer->full_range = kms_between(0, 1);
	layer->nearest = !kms_between(0, 2);
}

void kms_layer_set(struct kms *kms, unsigned int index, const struct kms_layer *layer)
{
	static const char *const blends[] = { "None", "Pre-multiplied", "Coverage" };
	static const char *const encodings[] = {
		"ITU-R BT.601 YCbCr", "ITU-R BT.709 YCbCr", "ITU-R BT.2020 YCbCr",
	};
	const struct kms_object *plane = &kms->plane[index];

	kms_set_plane(kms, index, &layer->buffer, layer->x, layer->y);
	kms_set(kms, plane, "SRC_X", layer->src_x);
	kms_set(kms, plane, "SRC_Y", layer->src_y);
	kms_set(kms, plane, "SRC_W", layer->src_w);
	kms_set(kms, plane, "SRC_H", layer->src_h);
	kms_set(kms, plane, "CRTC_W", layer->width);
	kms_set(kms, plane, "CRTC_H", layer->height);
	kms_set(kms, plane, "rotation", layer->rotation);
	kms_set(kms, plane, "alpha", layer->alpha);
	kms_set_enum(kms, plane, "pixel blend mode", blends[layer->blend]);
	kms_set_enum(kms, plane, "COLOR_ENCODING", encodings[layer->encoding]);
	kms_set_enum(kms, plane, "COLOR_RANGE",
		     layer->full_range ? "YCbCr full range" : "YCbCr limited range");
	kms_set_enum(kms, plane, "SCALING_FILTER", layer->nearest ? "Nearest Neighbor" : "Default");
}

void kms_random_lut(struct drm_color_lut *lut, int size)
{
	double bend[3] = { drand48() * 2 - 1, drand48() * 2 - 1, drand48() * 2 - 1 };

	for (int i = 0; i < size; i++) {
		double x = i / (size - 1.0), bow = x * (1 - x);

		lut[i] = (struct drm_color_lut){
			65535 * (x + bend[0] * bow), 50000 * (x + bend[1] * bow),
			65535 * (1 - x - bend[2] * bow), 0
		};
	}
}

void kms_random_ctm(struct drm_color_ctm *ctm)
{
	for (int k = 0; k < 9; k++)
		ctm->matrix[k] = (uint64_t)(drand48() * 0x1p32) |
				 (uint64_t)!kms_between(0, 2) << 63;
}
