/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: Rendering a frame
 *
 * A render runs the chip's composer over one frame, on several CPUs where that pays, or else
 * the exact engine on one. All its memory is allocated beforehand, so that a fence may depend on
 * running it.
 */
#ifndef VCRTC_HEAD_RENDER_H
#define VCRTC_HEAD_RENDER_H

#include "chip/compose/compose.h"

struct vcrtc_head;
struct vcrtc_render;
struct vcrtc_scanout;

/**
 * struct vcrtc_target - where the pixels of a frame go
 * @depth: the pixels to make
 * @pixels: a buffer to compose straight into, or NULL to use @consume
 * @pitch: bytes from one row of @pixels to the next
 * @rows: a bit for each row of @pixels to compose, or NULL for all
 * @consume: receives @count rows from row @y on, with no gaps between them. Each row comes once,
 *	but in any order, and several CPUs call this at the same time.
 * @context: the first argument of @consume
 */
struct vcrtc_target {
	enum vcrtc_depth depth;
	void *pixels;
	size_t pitch;
	const unsigned long *rows;
	void (*consume)(void *context, u32 y, u32 count, const void *pixels);
	void *context;
};

/* For when the module is loaded and unloaded. */
int vcrtc_render_init(void);
void vcrtc_render_exit(void);

/* Fill in @frame, whose blinking is in the phase that it has at @time. */
void vcrtc_frame_init(struct vcrtc_frame *frame, struct vcrtc_head *head,
		      const struct vcrtc_plan *plan, const struct vcrtc_planes *planes,
		      ktime_t time);

/* Return NULL for lack of memory. What @frame and @target point to must outlive the render. */
struct vcrtc_render *vcrtc_render_create(struct vcrtc_head *head, const struct vcrtc_frame *frame,
					 const struct vcrtc_target *target);
void vcrtc_render_destroy(struct vcrtc_render *render);

/*
 * Under the exact engine, let a paced batch that is being drawn make the picture, which can take
 * two frames. No fence may depend on this. vcrtc_render_run() must still be called afterwards.
 */
void vcrtc_render_with_drawing(struct vcrtc_render *render);

/*
 * Compose the frame, once. @number is for the tracepoint. Returns 0, or -ESTALE if the
 * buffers of @scanout were given back meanwhile. With no @scanout it always succeeds.
 */
int vcrtc_render_run(struct vcrtc_render *render, const struct vcrtc_scanout *scanout, u64 number);

#endif
