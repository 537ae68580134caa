/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The arithmetic of colour pipelines. It uses integers only. Between two operations a channel may
 * be negative or above 1, up to 65536 either way.
 */
#ifndef VCRTC_CHIP_COMPOSE_PIPELINE_H
#define VCRTC_CHIP_COMPOSE_PIPELINE_H

#include "chip/plan/colour_ops.h"

/**
 * vcrtc_pipeline_apply() - pass wide pixels through a pipeline
 * @pipeline: the operations
 * @pixels: the pixels, which are changed in place. Their alpha stays as it is.
 * @count: the number of pixels
 */
void vcrtc_pipeline_apply(const struct vcrtc_pipeline *pipeline, u64 *pixels, u32 count);

/**
 * vcrtc_pipeline_apply_half() - pass pixels of half floats through a pipeline
 * @pipeline: the operations
 * @pixels: like wide pixels, but each channel is a half float. They become wide pixels.
 * @count: the number of pixels
 *
 * The first operation gets the values unclamped. A NaN counts as 0.
 */
void vcrtc_pipeline_apply_half(const struct vcrtc_pipeline *pipeline, u64 *pixels, u32 count);

/* Red, green and blue, in that order and in 32.32. */
struct vcrtc_rgb {
	s64 channel[3];
};

/* Pass @count colours through @op_count operations, in place. The results are not clamped. */
void vcrtc_colour_ops_run(const struct vcrtc_colour_op *ops, u32 op_count,
			  struct vcrtc_rgb *colours, u32 count);

#endif
