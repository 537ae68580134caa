// SPDX-License-Identifier: GPL-2.0-only
/* Decides how many bits a frame needs, from what it shows. */
#include "chip/compose/composer.h"
#include "chip/compose/lanes.h"

/* Return plane @index, as vcrtc_plane_at() counts, or NULL unless the frame shows it. */
static const struct vcrtc_plane *shown_plane(const struct vcrtc_frame *frame, unsigned int index)
{
	const u32 layer = index ? VCRTC_LAYER_PLANE + index - 1 : 0;
	const struct vcrtc_plane *plane;

	if (!frame->planes || !(frame->plan->layers & BIT(layer)))
		return NULL;
	plane = vcrtc_plane_at(frame->planes, index);
	return plane->format ? plane : NULL;
}

bool vcrtc_frame_is_deep(const struct vcrtc_frame *frame)
{
	const u64 background = frame->planes ? frame->planes->background : 0;
	const struct vcrtc_plan *plan = frame->plan;
	const struct vcrtc_plane *plane;
	unsigned int i;

	for (i = 1; i < VCRTC_SOURCES; i++)
		if (plan->layers & BIT(i) &&
		    vcrtc_format_is_deep(vcrtc_format_find(plan->regs->source[i].format)))
			return true;
	for (i = 0; i < VCRTC_PLANES; i++) {
		plane = shown_plane(frame, i);
		if (plane && vcrtc_format_is_deep(plane->format))
			return true;
	}
	return plan->layers & BIT(0) && (background ^ background >> 8) & LANES(0xff);
}

static bool shows_a_pipeline(const struct vcrtc_frame *frame)
{
	const struct vcrtc_plane *plane;
	unsigned int i;

	for (i = 0; i < VCRTC_PLANES; i++) {
		plane = shown_plane(frame, i);
		if (plane && plane->pipeline)
			return true;
	}
	return false;
}

/*
 * A gamma table magnifies rounding errors, most of all in linear light. So it gets all the bits
 * that there are, even for a caller who wants 8. The exact engine's dots always have 8.
 */
bool vcrtc_frame_has_wide_rows(const struct vcrtc_frame *frame)
{
	if (frame->depth != VCRTC_DEPTH_8)
		return true;
	return !frame->plan->exact && frame->planes && vcrtc_colour_is_on(&frame->planes->colour) &&
	       (vcrtc_frame_is_deep(frame) || shows_a_pipeline(frame));
}
