// SPDX-License-Identifier: GPL-2.0-only
/* Reduces the KMS state to the layout that a plan depends on. */
#include "chip/plan/planes.h"

bool vcrtc_plane_has_alpha(const struct vcrtc_plane *plane)
{
	return plane->format->a.bits && plane->blend != VCRTC_BLEND_NONE;
}

/* Return the bits in one line of the source rectangle: a row, or a column if it is rotated. */
static u32 row_bits(const struct vcrtc_plane *plane)
{
	const struct vcrtc_format *format = plane->format;
	u32 pixels, bits;

	if (!format)
		return 0;
	pixels = DIV_ROUND_UP(plane->rotation % 2 ? plane->src_height : plane->src_width, 1 << 16);
	bits = pixels * format->bits;
	/* Two chroma samples in planes of their own. Rows that share them read them again. */
	if (format->cb.plane) {
		const u32 sharing = plane->rotation % 2 ? format->vsub : format->hsub;

		bits += DIV_ROUND_UP(pixels, sharing) * 2 * format->bits;
	}
	return bits;
}

void vcrtc_planes_layout(const struct vcrtc_planes *planes, const struct vcrtc_timing *timing,
			 struct vcrtc_layout *layout)
{
	unsigned int i;

	memset(layout, 0, sizeof(*layout));
	layout->timing = *timing;
	if (!planes)
		return;

	if (planes->primary.format)
		layout->primary = planes->primary.rect;
	for (i = 0; i < VCRTC_PLANES; i++)
		layout->row_bits[i] = row_bits(vcrtc_plane_at(planes, i));

	for (i = 0; i < VCRTC_UPPER_PLANES; i++) {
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
