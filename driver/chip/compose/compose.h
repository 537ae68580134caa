/* SPDX-License-Identifier: GPL-2.0-only */
/* The composer: from a plan and pixels to the picture. */
#ifndef VCRTC_CHIP_COMPOSE_H
#define VCRTC_CHIP_COMPOSE_H

#include "chip/plan/planes.h"

/* All that one picture is made of. */
struct vcrtc_frame {
	const struct vcrtc_plan *plan;		/* and, through it, the registers */
	const u8 *memory;
	const struct vcrtc_planes *planes;	/* those of the plan's layout, or NULL */
	bool blink_dark;			/* blinking things are in their dark half */
};

/* One thread's samplers and rows of scratch, for one frame, which must outlive it. */
struct vcrtc_composer;

/* The inner loops, for one instruction set. Every path gives the same bytes. */
struct vcrtc_path;

/* The general path is number 0, and wider ones follow. NULL after the CPU's last. */
const struct vcrtc_path *vcrtc_path_get(unsigned int number);

/* Both give NULL for lack of memory. The first takes the CPU's widest path. */
struct vcrtc_composer *vcrtc_composer_create(const struct vcrtc_frame *frame);
struct vcrtc_composer *vcrtc_composer_create_on(const struct vcrtc_frame *frame,
						const struct vcrtc_path *path);
void vcrtc_composer_destroy(struct vcrtc_composer *composer);

/*
 * Composes rasters @y0 to @y1 as 0xffrrggbb. @y0 goes to @pixels; @pitch is in
 * bytes. May sleep.
 */
void vcrtc_compose(struct vcrtc_composer *composer, u32 y0, u32 y1, u32 *pixels, size_t pitch);

#endif
