// SPDX-License-Identifier: GPL-2.0-only
/* Waits until the picture matches a reference, and explains how it differs if it never does. */
#include "file.h"
#include "reference.h"
#include "watch.h"

/* The pixels that are not within the tolerance. Coordinates count from the region's corner. */
struct mismatch {
	u32 count;
	u32 left, top, right, bottom;		/* the bounding box, with its last row and column */
	u32 distance, x, y;			/* the first of the worst pixels */
};

static struct mismatch find_mismatch(const struct vcrtc_reference *reference,
				     const struct vcrtc_area *actual)
{
	struct mismatch found = { .left = U32_MAX, .top = U32_MAX };

	for (u32 y = 0; y < actual->height; y++) {
		const u32 *expected = vcrtc_area_row(&reference->area, y);
		const u32 *row = vcrtc_area_row(actual, y);

		for (u32 x = 0; x < actual->width; x++) {
			u32 distance = vcrtc_pixel_distance(expected[x], row[x]);

			if (distance <= reference->tolerance)
				continue;
			found.count++;
			found.left = min(found.left, x);
			found.right = max(found.right, x);
			found.top = min(found.top, y);
			found.bottom = y;
			if (distance > found.distance) {
				found.distance = distance;
				found.x = x;
				found.y = y;
			}
		}
	}
	return found;
}

static int explain(const struct vcrtc_watch *watch, const struct vcrtc_reference *reference)
{
	const struct vcrtc_area *expected = &reference->area, *actual = &watch->region;
	const u32 x = watch->options.x, y = watch->options.y;
	struct mismatch found;

	if (!vcrtc_area_same_size(expected, actual))
		return vcrtc_watch_fail(watch, "the picture is %ux%u, not %ux%u", actual->width,
					actual->height, expected->width, expected->height);

	found = find_mismatch(reference, actual);
	return vcrtc_watch_fail(watch,
				"%u of %u pixels differ, within %u,%u,%u,%u, by up to %u: %u,%u is #%06x, not #%06x",
				found.count, actual->width * actual->height, x + found.left,
				y + found.top, found.right - found.left + 1,
				found.bottom - found.top + 1, found.distance, x + found.x,
				y + found.y,
				vcrtc_area_row(actual, found.y)[found.x] & VCRTC_RGB_MASK,
				vcrtc_area_row(expected, found.y)[found.x] & VCRTC_RGB_MASK);
}

/* If the diff cannot be written, the message has both failures. */
static int fail_with_diff(const struct vcrtc_watch *watch, const struct vcrtc_reference *reference)
{
	char trouble[PATH_MAX] = "";
	int error;

	if (watch->options.diff && vcrtc_area_write_diff(&reference->area, &watch->region,
							 reference->tolerance, watch->options.diff))
		scnprintf(trouble, sizeof(trouble), "; no diff: %s", vcrtc_last_error());
	error = explain(watch, reference);
	return vcrtc_fail(error, "%s%s", vcrtc_last_error(), trouble);
}

static bool region_written(const struct vcrtc_watch *watch)
{
	for (u32 y = 0; y < watch->region.height; y++)
		if (vcrtc_watch_row_written(watch, y))
			return true;
	return false;
}

static int expect(struct vcrtc_watch *watch, const struct vcrtc_reference *reference)
{
	while (!vcrtc_watch_expired(watch)) {
		int error = vcrtc_watch_next(watch, 0);

		if (error ||
		    (region_written(watch) && vcrtc_reference_matches(reference, &watch->region)))
			return error;
	}
	return fail_with_diff(watch, reference);
}

static int check_diff_name(const char *path)
{
	if (path && !vcrtc_file_has_extension(path, ".png"))
		return vcrtc_fail(-EINVAL, "%s: a diff's name must end in .png", path);
	return 0;
}

int vcrtc_expect(struct vcrtc *device, const char *path, const struct vcrtc_wait_options *options,
		 size_t size)
{
	struct vcrtc_reference reference = { };
	struct vcrtc_watch watch;
	int error;

	error = vcrtc_watch_start(&watch, device, options, size) ?:
		check_diff_name(watch.options.diff) ?:
		vcrtc_reference_read(&reference, path, &watch.options) ?:
		expect(&watch, &reference);
	free(reference.pixels);
	vcrtc_watch_end(&watch);
	return error;
}
