/* SPDX-License-Identifier: GPL-2.0-only */
/* Composing a whole frame in the kernel, on as many CPUs as pay. */
#ifndef VCRTC_HEAD_RENDER_H
#define VCRTC_HEAD_RENDER_H

#include "chip/compose/compose.h"

struct vcrtc_head;

/* At module load and unload: chooses the composer's paths, by the simd parameter. */
int vcrtc_render_init(void);
void vcrtc_render_exit(void);

/* Straight into @pixels: every raster, or those whose bit is set in @rows. May sleep. */
int vcrtc_render_to(struct vcrtc_head *head, const struct vcrtc_frame *frame, u32 *pixels,
		    size_t pitch, const unsigned long *rows);

/* For consumers without an XRGB8888 buffer: @count rasters from @y on, with no gaps. */
typedef void (*vcrtc_take_fn)(void *context, u32 y, u32 count, const u32 *pixels);

/* Hands the frame to @take a few rasters at a time, from top to bottom. May sleep. */
int vcrtc_render_through(struct vcrtc_head *head, const struct vcrtc_frame *frame,
			 vcrtc_take_fn take, void *context);

#endif
