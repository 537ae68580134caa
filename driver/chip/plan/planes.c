// SPDX-License-Identifier: GPL-2.0-only
/* Reduces the KMS state to the layout that a plan depends on. */
#include "chip/plan/planes.h"

bool vcrtc_plane_has_alpha(const struct vcrtc_plane *plane)
{
	return plane->format->a.bits && plane->blend != VCRTC_BLEND_NONE;
}

void vcrtc_planes_layout(const struct vcrtc_planes *planes, const struct vcrtc_timing *timing,
			 struct vcrtc_layout *layout)
{
	unsigned int i;

	memset(layout, 0, sizeof(*layout));
	layout->timing = *timing;

	for (i = 0; planes && i < VCRTC_UPPER_PLANES; i++) {
		const struct vcrtc_plane *plane = &planes->upper[i];

		if (!plane->format)
			continue;
		layout->plane[i].rect = plane->rect;
		if (plane->alpha == U16_MAX && !vcrtc_plane_has_alpha(plane))
			layout->plane[i].mix = VCRTC_MIX_REPLACE;
		else
			layout->plane[i].mix = VCRTC_MIX_ALPHA;
	}
}
