// SPDX-License-Identifier: GPL-2.0-only
#include <linux/bitmap.h>

#include "device.h"
#include "output.h"

/* Rasters that a consumer without a buffer is handed at a time. */
#define TAKEN_RASTERS	4U

int vcrtc_output_init(void)
{
	return 0;
}

void vcrtc_output_exit(void)
{
}

int vcrtc_output_to(struct vcrtc_device *vcrtc, const struct vcrtc_frame *frame, u32 *pixels,
		    size_t pitch, const unsigned long *rows)
{
	struct vcrtc_composer *composer = vcrtc_composer_create_on(frame, vcrtc_path_get(0));
	u32 height = frame->plan->layout.timing.vbw;
	unsigned int y0, y1;

	if (!composer)
		return -ENOMEM;
	if (rows) {
		for_each_set_bitrange(y0, y1, rows, height)
			vcrtc_compose(composer, y0, y1, (void *)pixels + y0 * pitch, pitch);
	} else {
		vcrtc_compose(composer, 0, height, pixels, pitch);
	}
	vcrtc_composer_destroy(composer);
	atomic64_inc(&vcrtc->scan.compositions);
	return 0;
}

int vcrtc_output_through(struct vcrtc_device *vcrtc, const struct vcrtc_frame *frame,
			 vcrtc_take_fn take, void *context)
{
	struct vcrtc_composer *composer = vcrtc_composer_create_on(frame, vcrtc_path_get(0));
	u32 height = frame->plan->layout.timing.vbw, y, count;
	size_t pitch = frame->plan->layout.timing.hbw * sizeof(u32);
	u32 *pixels = kvmalloc_array(TAKEN_RASTERS, pitch, GFP_KERNEL);
	int ret = composer && pixels ? 0 : -ENOMEM;

	for (y = 0; !ret && y < height; y += count) {
		count = min(height - y, TAKEN_RASTERS);
		vcrtc_compose(composer, y, y + count, pixels, pitch);
		take(context, y, count, pixels);
	}
	if (!ret)
		atomic64_inc(&vcrtc->scan.compositions);
	kvfree(pixels);
	vcrtc_composer_destroy(composer);
	return ret;
}
