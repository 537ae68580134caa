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

/* Convert pixels of half floats to wide pixels in place, clamping each channel from 0 to 1. */
void vcrtc_half_to_wide(u64 *pixels, u32 count);

#endif
