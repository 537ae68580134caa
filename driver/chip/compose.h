/* SPDX-License-Identifier: GPL-2.0-only */
/* The composer: from a plan and pixels to the picture. */
#ifndef VCRTC_CHIP_COMPOSE_H
#define VCRTC_CHIP_COMPOSE_H

#include "chip/planes.h"

/* All that one picture is made of. */
struct vcrtc_frame {
	const struct vcrtc_plan *plan;		/* and, through it, the registers */
	const u8 *memory;
	const struct vcrtc_planes *planes;	/* those of the plan's layout, or NULL */
	bool blink_dark;			/* blinking things are in their dark half */
};

/* One thread's samplers and rows of scratch, for one frame, which must outlive it. */
struct vcrtc_composer;

/* NULL for lack of memory. */
struct vcrtc_composer *vcrtc_composer_create(const struct vcrtc_frame *frame);
void vcrtc_composer_destroy(struct vcrtc_composer *composer);

/* Composes rasters @y0 to @y1 as 0xffrrggbb. @y0 goes to @pixels; @pitch is in bytes. */
void vcrtc_compose(struct vcrtc_composer *composer, u32 y0, u32 y1, u32 *pixels, size_t pitch);

#endif
