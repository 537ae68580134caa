// SPDX-License-Identifier: GPL-2.0-only
/* Reads a reference with the reader of a source's images, and matches frames against it. */
#include <drm_fourcc.h>
#include <endian.h>

#include "follow.h"
#include "image.h"
#include "reference.h"

#define PIXEL_SIZE	4

/* The image is read as if for an ARGB8888 source that can hold the largest mode. */
static int read_pixels(const char *path, u32 **pixels, struct vcrtc_area *whole)
{
	struct vcrtc_regs *regs = calloc(1, sizeof(*regs));
	struct vcrtc_blob blob = { .index = 1 };
	struct vcrtc_buffer rows = { };
	int error;

	if (!regs)
		return vcrtc_fail_memory();
	regs->source[blob.index].format = DRM_FORMAT_ARGB8888;
	regs->source[blob.index].pitch = VCRTC_MAX_SIZE * PIXEL_SIZE;
	regs->config.memory_size = VCRTC_MAX_SIZE * VCRTC_MAX_SIZE * PIXEL_SIZE;
	error = vcrtc_image_read(path, regs, &blob, &rows);
	free(regs);
	*pixels = (u32 *)rows.data;
	if (error)
		return error;

	for (size_t i = 0; i < rows.size / PIXEL_SIZE; i++)
		(*pixels)[i] = le32toh((*pixels)[i]);
	*whole = (struct vcrtc_area){
		.pixels = *pixels,
		.width = blob.row_size / PIXEL_SIZE,
		.height = rows.size / blob.row_size,
		.stride = blob.row_size / PIXEL_SIZE,
	};
	return 0;
}

int vcrtc_reference_read(struct vcrtc_reference *reference, const char *path,
			 const struct vcrtc_wait_options *options)
{
	struct vcrtc_area whole = { };
	int error;

	*reference = (struct vcrtc_reference){ .tolerance = options->tolerance };
	error = read_pixels(path, &reference->pixels, &whole);
	if (error)
		return error;

	if (whole.width == options->width && whole.height == options->height)
		reference->area = whole;
	else
		reference->area = vcrtc_area_crop(&whole, options);
	if (!reference->area.width)
		return vcrtc_fail(-EINVAL,
				  "%s is %ux%u, so it neither has the region's size nor contains it",
				  vcrtc_file_name(path), whole.width, whole.height);
	return 0;
}

bool vcrtc_reference_matches(const struct vcrtc_reference *reference,
			     const struct vcrtc_area *actual)
{
	if (!vcrtc_area_same_size(&reference->area, actual))
		return false;

	for (u32 y = 0; y < actual->height; y++) {
		const u32 *expected = vcrtc_area_row(&reference->area, y);
		const u32 *row = vcrtc_area_row(actual, y);

		if (vcrtc_rows_equal(expected, row, actual->width))
			continue;
		for (u32 x = 0; x < actual->width; x++)
			if (vcrtc_pixel_distance(expected[x], row[x]) > reference->tolerance)
				return false;
	}
	return true;
}
