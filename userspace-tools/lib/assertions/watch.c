// SPDX-License-Identifier: GPL-2.0-only
/* The options, the deadline and the captures that the assertions share. */
#include "follow.h"
#include "watch.h"

#define DEFAULT_TIMEOUT_MS	10000
#define DEFAULT_FRAMES		30

static int check_region(const struct vcrtc_wait_options *options)
{
	if (!(options->x | options->y | options->width | options->height))
		return 0;
	if (!options->width || !options->height)
		return vcrtc_fail(-EINVAL, "the region is empty");
	if ((u64)options->x + options->width > VCRTC_MAX_SIZE ||
	    (u64)options->y + options->height > VCRTC_MAX_SIZE)
		return vcrtc_fail(-EINVAL, "the region is not inside the largest mode, %ux%u",
				  VCRTC_MAX_SIZE, VCRTC_MAX_SIZE);
	return 0;
}

int vcrtc_watch_start(struct vcrtc_watch *watch, struct vcrtc *device,
		      const struct vcrtc_wait_options *given, size_t size)
{
	struct vcrtc_wait_options *options = &watch->options;

	*watch = (struct vcrtc_watch){ .device = device };
	if (given)
		memcpy(options, given, min(size, sizeof(*options)));
	for (size_t i = sizeof(*options); given && i < size; i++)
		if (((const u8 *)given)[i])
			return vcrtc_fail(-EINVAL,
					  "this libvcrtc does not know one of the options");
	if (options->tolerance > 0xff)
		return vcrtc_fail(-EINVAL, "the tolerance is 0 to 255, not %u", options->tolerance);

	options->timeout_ms = options->timeout_ms ?: DEFAULT_TIMEOUT_MS;
	options->frames = options->frames ?: DEFAULT_FRAMES;
	return vcrtc_check_flags(options->flags, VCRTC_WAIT_RAW) ?: check_region(options) ?:
	       vcrtc_picture_new(&watch->picture);
}

void vcrtc_watch_end(struct vcrtc_watch *watch)
{
	vcrtc_picture_free(watch->picture);
}

bool vcrtc_watch_expired(struct vcrtc_watch *watch)
{
	if (watch->deadline_ns)
		return vcrtc_now_ns() >= watch->deadline_ns;
	watch->deadline_ns = vcrtc_now_ns() + (u64)watch->options.timeout_ms * NSEC_PER_MSEC;
	return false;
}

int vcrtc_watch_next(struct vcrtc_watch *watch, unsigned int flags)
{
	struct vcrtc_area *whole = &watch->whole;
	int error;

	if (!(watch->options.flags & VCRTC_WAIT_RAW))
		flags |= VCRTC_PICTURE_SRGB;
	error = vcrtc_follow(watch->picture, watch->device, flags, &watch->whole_ns);
	if (error)
		return error;
	whole->pixels = vcrtc_picture_pixels(watch->picture, &whole->width, &whole->height);
	whole->stride = whole->width;
	watch->region = vcrtc_area_crop(whole, &watch->options);
	return 0;
}

bool vcrtc_watch_row_written(const struct vcrtc_watch *watch, u32 y)
{
	return vcrtc_picture_row_changed(watch->picture, watch->options.y + y);
}

int vcrtc_watch_fail(const struct vcrtc_watch *watch, const char *format, ...)
{
	const struct vcrtc_wait_options *options = &watch->options;
	char reason[256];
	va_list args;

	va_start(args, format);
	vsnprintf(reason, sizeof(reason), format, args);
	va_end(args);
	if (watch->whole.width && !watch->region.width)
		scnprintf(reason, sizeof(reason),
			  "the region %u,%u,%u,%u is not inside the picture, which is %ux%u",
			  options->x, options->y, options->width, options->height,
			  watch->whole.width, watch->whole.height);
	return vcrtc_fail(-ETIMEDOUT, "after %g s, %s", options->timeout_ms / 1e3, reason);
}
