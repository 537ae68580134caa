// SPDX-License-Identifier: GPL-2.0-only
/* Paints the picture of a failed comparison: three panels side by side, with a gap between. */
#include <png.h>

#include "area.h"
#include "output_file.h"

#define RGB		3
#define GAP		8
#define BACKGROUND	0x808080
#define SQUARE		8	/* the size of the squares behind transparent pixels */
#define MISSING		0xff00ff

enum panel { EXPECTED, ACTUAL, DIFFERENCE, PANELS };

struct diff {
	const struct vcrtc_area *expected, *actual;
	u32 tolerance;
	u32 width, height;	/* of one panel, which has room for either area */
};

static const u32 *pixel_at(const struct vcrtc_area *area, u32 x, u32 y)
{
	return x < area->width && y < area->height ? vcrtc_area_row(area, y) + x : NULL;
}

static u32 grey(u32 level)
{
	return level * 0x010101;
}

static u32 over_squares(u32 pixel, u32 x, u32 y)
{
	u32 behind = (x / SQUARE + y / SQUARE) % 2 ? 0x99 : 0x66;

	return (pixel & VCRTC_RGB_MASK) + grey(behind * (0xff - (pixel >> 24)) / 0xff);
}

/* A wrong pixel is red, and turns yellow as the distance grows. The others are a dim grey. */
static u32 difference(const struct diff *diff, u32 expected, u32 actual)
{
	u32 distance = vcrtc_pixel_distance(expected, actual);

	if (distance > diff->tolerance)
		return 0xff0000 | distance << 8;
	return grey(((actual >> 16 & 0xff) + (actual >> 8 & 0xff) + (actual & 0xff)) / 9);
}

static u32 colour_at(const struct diff *diff, u32 column, u32 y)
{
	enum panel panel = column / (diff->width + GAP);
	u32 x = column % (diff->width + GAP);
	const u32 *expected = pixel_at(diff->expected, x, y);
	const u32 *actual = pixel_at(diff->actual, x, y);

	if (panel == EXPECTED && expected)
		return over_squares(*expected, x, y);
	if (panel == ACTUAL && actual)
		return *actual;
	if (panel == DIFFERENCE && (expected || actual))
		return expected && actual ? difference(diff, *expected, *actual) : MISSING;
	return BACKGROUND;
}

static void paint(const struct diff *diff, const png_image *image, u8 *out)
{
	for (u32 y = 0; y < image->height; y++) {
		for (u32 column = 0; column < image->width; column++) {
			u32 colour = colour_at(diff, column, y);

			*out++ = colour >> 16;
			*out++ = colour >> 8;
			*out++ = colour;
		}
	}
}

static int write_png(png_image *image, const u8 *bytes, const char *path)
{
	struct vcrtc_output_file out;
	int error = vcrtc_output_open(&out, path);

	if (error)
		return error;
	if (!png_image_write_to_stdio(image, out.stream, false, bytes, 0, NULL))
		error = vcrtc_fail_errno("%s", path);
	return vcrtc_output_close(&out, error);
}

int vcrtc_area_write_diff(const struct vcrtc_area *expected, const struct vcrtc_area *actual,
			  u32 tolerance, const char *path)
{
	const struct diff diff = {
		.expected = expected,
		.actual = actual,
		.tolerance = tolerance,
		.width = max(expected->width, actual->width),
		.height = max(expected->height, actual->height),
	};
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = PANELS * (diff.width + GAP) - GAP,
		.height = diff.height,
		.format = PNG_FORMAT_RGB,
		.flags = PNG_IMAGE_FLAG_FAST,
	};
	u8 *bytes = malloc((size_t)image.width * image.height * RGB);
	int error;

	if (!bytes)
		return vcrtc_fail_memory();
	paint(&diff, &image, bytes);
	error = write_png(&image, bytes, path);
	free(bytes);
	return error;
}
