// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/kms_formats.h"
#include "support/kms_oracle.h"

/* In source pixels: a driver may round a position by this much. */
#define TIE	0.0001

static double unit(double value)
{
	return value < 0 ? 0 : value > 1 ? 1 : value;
}

static const uint8_t *row_of(const struct kms_buffer *buffer, unsigned int plane, int y)
{
	return buffer->bytes + buffer->offset[plane] + (size_t)y * buffer->pitch[plane];
}

void kms_oracle_read_rgb(const struct kms_buffer *buffer, int x, int y, struct kms_channel rgba[4])
{
	const struct kms_format *format = kms_format_find(buffer->fourcc);
	static const char channels[] = "rgba";
	unsigned int below = format->bits;
	const char *order = format->order;
	uint64_t word = 0;

	memcpy(&word, row_of(buffer, 0, y) + x * format->bits / 8, format->bits / 8);
	rgba[3] = (struct kms_channel){};
	while (*order) {
		const char *channel = strchr(channels, *order++);
		unsigned int bits = 0;

		while (*order >= '0' && *order <= '9')
			bits = bits * 10 + *order++ - '0';
		below -= bits;
		if (channel)
			rgba[channel - channels] = (struct kms_channel){
				word >> below & ((1U << bits) - 1), bits
			};
	}
}

unsigned int kms_oracle_resize(struct kms_channel channel, unsigned int bits)
{
	unsigned int value = 0;

	for (unsigned int i = 0; i < bits; i++)
		value = value << 1 | (channel.value >> (channel.bits - 1 - i % channel.bits) & 1);
	return value;
}

/* A deep channel counts with all its bits. */
static double level(const struct kms_layer *layer, struct kms_channel channel)
{
	unsigned int bits = layer->deep || layer->op_count ? 16 :
			    channel.bits < 8 ? 8 : channel.bits;

	return (double)kms_oracle_resize(channel, bits) / ((1U << bits) - 1);
}

/* A NaN is taken for 0, and an infinity for 65536. */
static double half_float(unsigned int bits)
{
	int exponent = bits >> 10 & 31, mantissa = bits & 1023;
	double value = exponent ? ldexp(1 + mantissa / 1024.0, exponent - 15) :
				  ldexp(mantissa / 1024.0, -14);

	return exponent == 31 && mantissa ? 0 : bits >> 15 ? -value : value;
}

static int deep_sample(const struct kms_format *format, const uint8_t *row, int index)
{
	return (row[2 * index] + 256 * row[2 * index + 1]) >> (16 - format->depth);
}

static void read_yuv(const struct kms_buffer *buffer, const struct kms_format *format, int x, int y,
		     int yuv[3])
{
	int column = x / format->hsub, row = y / format->vsub;

	for (int i = 0; i < 3; i++) {
		int place = strchrnul(format->order, "yuv"[i]) - format->order;

		if (format->depth)
			yuv[i] = deep_sample(format, row_of(buffer, !!i, i ? row : y),
					     i ? column * 2 + place : x);
		else if (format->family == KMS_PACKED_YUV)
			yuv[i] = row_of(buffer, 0, y)[i ? column * 4 + place : x * 2 + place];
		else if (!i)
			yuv[i] = row_of(buffer, 0, y)[x];
		else if (format->family == KMS_TWO_PLANE_YUV)
			yuv[i] = row_of(buffer, 1, row)[column * 2 + place];
		else
			yuv[i] = row_of(buffer, 1 + place, row)[column];
	}
}

static void convert_yuv(const struct kms_layer *layer, const int yuv[3], int depth, double rgba[4])
{
	static const double weights[][2] = {
		[KMS_BT601] = { 0.299, 0.114 },
		[KMS_BT709] = { 0.2126, 0.0722 },
		[KMS_BT2020] = { 0.2627, 0.0593 },
	};
	double kr = weights[layer->encoding][0], kb = weights[layer->encoding][1];
	double step = 1 << (depth - 8), top = 256 * step - 1;
	double luma = layer->full_range ? yuv[0] / top : (yuv[0] / step - 16) / 219;
	double swing = layer->full_range ? top : 224 * step;
	double red = luma + 2 * (1 - kr) * (yuv[2] - 128 * step) / swing;
	double blue = luma + 2 * (1 - kb) * (yuv[1] - 128 * step) / swing;

	rgba[0] = unit(red);
	rgba[1] = unit((luma - kr * red - kb * blue) / (1 - kr - kb));
	rgba[2] = unit(blue);
}

static void read_pixel(const struct kms_layer *layer, const uint32_t *palette, int x, int y,
		       double rgba[4])
{
	const struct kms_format *format = kms_format_find(layer->buffer.fourcc);
	const uint8_t *row = row_of(&layer->buffer, 0, y);
	unsigned int bit = x * format->bits;
	unsigned int index = (uint8_t)(row[bit / 8] << bit % 8) >> (8 - format->bits) % 8;
	struct kms_channel stored[4];
	int yuv[3];

	rgba[3] = 1;
	switch (format->family) {
	case KMS_RGB:
		kms_oracle_read_rgb(&layer->buffer, x, y, stored);
		for (int c = 0; c < 4 && stored[c].bits; c++)
			rgba[c] = level(layer, stored[c]);
		break;
	case KMS_HALF:
		kms_oracle_read_rgb(&layer->buffer, x, y, stored);
		for (int c = 0; c < 4 && stored[c].bits; c++)
			rgba[c] = half_float(stored[c].value);
		break;
	case KMS_GREY:
		for (int c = 0; c < 3; c++)
			rgba[c] = index / ((1 << format->bits) - 1.0);
		break;
	case KMS_INDEXED:
		for (int c = 0; c < 3; c++)
			rgba[c] = (palette[index] >> (16 - 8 * c) & 0xff) / 255.0;
		break;
	default:
		read_yuv(&layer->buffer, format, x, y, yuv);
		convert_yuv(layer, yuv, format->depth ?: 8, rgba);
		/* A pipeline gets 16-bit levels. */
		for (int c = 0; c < 3 && layer->op_count; c++)
			rgba[c] = rint(rgba[c] * 65535) / 65535;
	}
	colour_oracle_run(layer->ops, layer->op_count, rgba);
	for (int c = 0; c < 4; c++)
		rgba[c] = unit(rgba[c]);
}

/* The pixels that a source rectangle touches. */
struct patch {
	int left, top, width, height;
	double (*rgba)[4];
};

static void read_patch(const struct kms_layer *layer, const uint32_t *palette, struct patch *patch)
{
	patch->left = layer->src_x >> 16;
	patch->top = layer->src_y >> 16;
	patch->width = ((layer->src_x + layer->src_w + 0xffff) >> 16) - patch->left;
	patch->height = ((layer->src_y + layer->src_h + 0xffff) >> 16) - patch->top;
	patch->rgba = calloc(patch->width * patch->height, sizeof(*patch->rgba));
	if (!patch->rgba)
		err(1, "the oracle");

	for (int y = 0; y < patch->height; y++)
		for (int x = 0; x < patch->width; x++)
			read_pixel(layer, palette, patch->left + x, patch->top + y,
				   patch->rgba[y * patch->width + x]);
}

static int inside(int position, int size)
{
	return position < 0 ? 0 : position >= size ? size - 1 : position;
}

static const double *patch_at(const struct patch *patch, int x, int y)
{
	return patch->rgba[inside(y - patch->top, patch->height) * patch->width +
			   inside(x - patch->left, patch->width)];
}

/* Where in the buffer the centre of the plane's pixel (@x, @y) lies. */
static void locate(const struct kms_layer *layer, int x, int y, double *source_x, double *source_y)
{
	double across = (x + 0.5) / layer->width, down = (y + 0.5) / layer->height;

	/* A turn to the left brings the source's right edge to the top. */
	for (uint32_t turn = layer->rotation & DRM_MODE_ROTATE_MASK; turn > 1; turn >>= 1) {
		double old_across = across;

		across = 1 - down;
		down = old_across;
	}
	if (layer->rotation & DRM_MODE_REFLECT_X)
		across = 1 - across;
	if (layer->rotation & DRM_MODE_REFLECT_Y)
		down = 1 - down;
	*source_x = (layer->src_x + across * layer->src_w) / 65536;
	*source_y = (layer->src_y + down * layer->src_h) / 65536;
}

static void sample_bilinear(const struct patch *patch, double x, double y, double rgba[4])
{
	int left = floor(x - 0.5), top = floor(y - 0.5);
	double right = x - 0.5 - left, low = y - 0.5 - top;
	const double *a = patch_at(patch, left, top), *b = patch_at(patch, left + 1, top);
	const double *c = patch_at(patch, left, top + 1), *d = patch_at(patch, left + 1, top + 1);

	for (int i = 0; i < 4; i++)
		rgba[i] = (a[i] * (1 - right) + b[i] * right) * (1 - low) +
			  (c[i] * (1 - right) + d[i] * right) * low;
}

static void blend_dot(const struct kms_layer *layer, const double rgba[4], struct kms_dot *dot)
{
	double plane_alpha = layer->alpha / 65535.0;
	double cover = plane_alpha * (layer->blend == KMS_BLEND_NONE ? 1 : rgba[3]);
	double weight = layer->blend == KMS_BLEND_COVERAGE ? cover : plane_alpha;

	for (int c = 0; c < 3; c++)
		dot->rgb[c] = unit(weight * rgba[c] + (1 - cover) * dot->rgb[c]);
	dot->layers = cover == 1 ? 1 : dot->layers + 1;
}

void kms_oracle_blend(const struct kms_layer *layer, const uint32_t *palette,
		      struct kms_dot *screen, int width, int height)
{
	struct patch patch;

	read_patch(layer, palette, &patch);
	for (int i = 0; i < width * height; i++) {
		int x = i % width - layer->x, y = i / width - layer->y;
		double source_x, source_y, rgba[4];

		if (x < 0 || x >= layer->width || y < 0 || y >= layer->height)
			continue;
		locate(layer, x, y, &source_x, &source_y);
		if (layer->nearest) {
			memcpy(rgba, patch_at(&patch, source_x, source_y), sizeof(rgba));
			screen[i].tie |= fabs(source_x - rint(source_x)) < TIE ||
					 fabs(source_y - rint(source_y)) < TIE;
		} else {
			sample_bilinear(&patch, source_x, source_y, rgba);
		}
		blend_dot(layer, rgba, &screen[i]);
	}
	free(patch.rgba);
}

static double entry(const struct drm_color_lut *lut, int size, int index, int channel)
{
	lut += inside(index, size);
	return (channel == 0 ? lut->red : channel == 1 ? lut->green : lut->blue) / 65535.0;
}

static void look_up(const struct drm_color_lut *lut, int size, double rgb[3])
{
	for (int c = 0; lut && c < 3; c++) {
		int below = rgb[c] * (size - 1);
		double rest = rgb[c] * (size - 1) - below;

		rgb[c] = entry(lut, size, below, c) * (1 - rest) +
			 entry(lut, size, below + 1, c) * rest;
	}
}

void kms_oracle_colour(double rgb[3], const struct drm_color_lut *degamma,
		       const struct drm_color_ctm *ctm, const struct drm_color_lut *gamma, int size)
{
	double sum[3] = {};

	look_up(degamma, size, rgb);
	for (int i = 0; ctm && i < 9; i++) {
		double magnitude = (ctm->matrix[i] & INT64_MAX) / 4294967296.0;

		sum[i / 3] += (ctm->matrix[i] >> 63 ? -magnitude : magnitude) * rgb[i % 3];
	}
	for (int c = 0; ctm && c < 3; c++)
		rgb[c] = unit(sum[c]);
	look_up(gamma, size, rgb);
}
