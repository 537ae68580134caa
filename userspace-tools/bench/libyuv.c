// SPDX-License-Identifier: GPL-2.0-only
/* Produces the picture of each scene in bench_libyuv_scenes with libyuv. Its ARGB is XRGB8888. */
#include <drm_fourcc.h>
#include <libyuv.h>

#include "measure.h"
#include "stage.h"

/* libyuv has the channels in their order in memory: blue, green, red and alpha. */
static void colour_matrix(const struct stage *stage, u8 *to, int pitch, int width, int height)
{
	s8 matrix[4][4] = { [3][3] = 64 };

	for (int i = 0; i < 9; i++)
		matrix[2 - i / 3][2 - i % 3] = stage->planes.colour.ctm[i] / (VCRTC_FIXED_ONE / 64);
	ARGBColorMatrix(stage->buffer[0], pitch, to, pitch, *matrix, width, height);
}

/* libyuv applies a table only in place. */
static void colour_table(const struct stage *stage, u8 *to, int pitch, int width, int height)
{
	u8 table[256][4] = { };

	for (int i = 0; i < 3 * 256; i++)
		table[i / 3][2 - i % 3] = stage->lut[i / 3][i % 3] >> 8;
	ARGBCopy(stage->buffer[0], pitch, to, pitch, width, height);
	RGBColorTable(to, pitch, *table, 0, 0, width, height);
}

/* Converting first gives the composer's picture, and has fewer pixels to convert. */
static void scaled_nv12(const struct vcrtc_plane *plane, u8 *to, int pitch, int width, int height)
{
	const int from_width = plane->src_width >> 16, from_height = plane->src_height >> 16;
	static u8 *converted;

	if (!converted)
		converted = bench_buffer(4 * from_width * from_height);
	NV12ToARGB(plane->pixels[0], from_width, plane->pixels[1], from_width, converted,
		   4 * from_width, from_width, from_height);
	ARGBScale(converted, 4 * from_width, from_width, from_height, to, pitch, width, height,
		  kFilterBilinear);
}

void stage_libyuv(void *context)
{
	const struct stage *stage = context;
	const struct vcrtc_plane *plane = &stage->planes.primary;
	const struct bench_scene *scene = stage->scene;
	const struct bench_layer *layer = scene->layer;
	const int width = scene->width, height = scene->height, pitch = 4 * width;
	const int from_pitch = stage->pitch[0];
	const u8 *from = stage->buffer[0];
	u8 *to = (u8 *)stage->picture;

	if (scene->colour == BENCH_CTM)
		colour_matrix(stage, to, pitch, width, height);
	else if (scene->colour == BENCH_GAMMA)
		colour_table(stage, to, pitch, width, height);
	else if (layer[1].fourcc)
		ARGBBlend(stage->buffer[1], pitch, from, pitch, to, pitch, width, height);
	else if (layer->fourcc == DRM_FORMAT_RGB888)
		RGB24ToARGB(from, from_pitch, to, pitch, width, height);
	else if (layer->fourcc == DRM_FORMAT_XBGR8888)
		ABGRToARGB(from, from_pitch, to, pitch, width, height);
	else if (layer->fourcc == DRM_FORMAT_YUYV)
		YUY2ToARGB(from, from_pitch, to, pitch, width, height);
	else if (layer->fourcc == DRM_FORMAT_NV12 && layer->width == width)
		NV12ToARGB(from, from_pitch, plane->pixels[1], from_pitch, to, pitch, width,
			   height);
	else if (layer->fourcc == DRM_FORMAT_NV12)
		scaled_nv12(plane, to, pitch, width, height);
	else
		ARGBScale(from, from_pitch, layer->width, layer->height, to, pitch, width, height,
			  kFilterBilinear);
}
