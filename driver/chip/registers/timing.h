/* SPDX-License-Identifier: GPL-2.0-only */
/* The rules that the timing registers must satisfy together, and the frame rate that they give. */
#ifndef VCRTC_CHIP_REGISTERS_TIMING_H
#define VCRTC_CHIP_REGISTERS_TIMING_H

#include "chip/env.h"

#define VCRTC_MIN_HZ	1
#define VCRTC_MAX_HZ	1000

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
