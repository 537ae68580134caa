// SPDX-License-Identifier: GPL-2.0-only
/* Crops an area to a region, and measures how far a pixel is from its reference. */
#include "area.h"

struct vcrtc_area vcrtc_area_crop(const struct vcrtc_area *whole,
				  const struct vcrtc_wait_options *options)
{
	if (!options->width)
		return *whole;
	if (options->x + options->width > whole->width ||
	    options->y + options->height > whole->height)
		return (struct vcrtc_area){ };
	return (struct vcrtc_area){
		.pixels = vcrtc_area_row(whole, options->y) + options->x,
		.width = options->width,
		.height = options->height,
		.stride = whole->stride,
	};
}

u32 vcrtc_pixel_distance(u32 expected, u32 actual)
{
	int transparency = 0xff - (expected >> 24), distance = 0;

	if (expected == actual)
		return 0;
	for (int shift = 0; shift < 24; shift += 8) {
		int over_black = expected >> shift & 0xff, over_white = over_black + transparency;
		int value = actual >> shift & 0xff;

		distance = max(distance, over_black - value);
		distance = max(distance, value - over_white);
	}
	return distance;
}
