/* SPDX-License-Identifier: GPL-2.0-only */
/* The rules that the timing registers must satisfy together, and the frame rate that they give. */
#ifndef VCRTC_CHIP_REGISTERS_TIMING_H
#define VCRTC_CHIP_REGISTERS_TIMING_H

#include "chip/env.h"

#define VCRTC_MIN_HZ	1
#define VCRTC_MAX_HZ	1000

/**
 * struct vcrtc_blanking - the blanking in one direction, in dots or in rasters
 * @front: the front porch. A border counts as part of the porch.
 * @sync: the sync
 * @back: the back porch
 * @polarity: the sync's polarity, an &enum vcrtc_polarity
 */
struct vcrtc_blanking {
	u16 front, sync, back;
	u8 polarity;
};

/**
 * struct vcrtc_mode - a timing in the terms of the standards' tables
 * @width: the active width, in dots
 * @height: the active height, in rasters
 * @hertz: the nominal rate, which is rarely the exact one
 * @clock: the dot clock, in kHz
 * @h: the horizontal blanking
 * @v: the vertical blanking
 */
struct vcrtc_mode {
	u16 width, height;
	u16 hertz;
	u32 clock;
	struct vcrtc_blanking h, v;
};

/**
 * vcrtc_timing_of() - convert a mode to values for the timing registers
 * @mode: the mode
 *
 * Return: the timing, which has not been checked.
 */
struct vcrtc_timing vcrtc_timing_of(const struct vcrtc_mode *mode);

/**
 * vcrtc_timing_check() - check a timing
 * @timing: the timing, from the registers or from a DRM mode
 * @why: receives the reason for a refusal; may be NULL
 *
 * Each value must be in its register's range. Sync, back porch and active area must fit in the
 * total, in each direction. The frame rate must be from %VCRTC_MIN_HZ to %VCRTC_MAX_HZ.
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_timing_check(const struct vcrtc_timing *timing, struct vcrtc_refusal *why);

/**
 * vcrtc_timing_period_ns() - compute the duration of a frame
 * @timing: a timing that has passed vcrtc_timing_check()
 *
 * Return: the duration, rounded to the nearest nanosecond.
 */
u32 vcrtc_timing_period_ns(const struct vcrtc_timing *timing);

/**
 * vcrtc_timing_millihertz() - compute the frame rate
 * @timing: a timing that has passed vcrtc_timing_check()
 *
 * Return: the rate, rounded to the nearest millihertz.
 */
u32 vcrtc_timing_millihertz(const struct vcrtc_timing *timing);

#endif
