/* SPDX-License-Identifier: GPL-2.0-only */
/* What the timing registers must satisfy together. */
#ifndef VCRTC_CHIP_TIMING_H
#define VCRTC_CHIP_TIMING_H

#include "chip/env.h"

#define VCRTC_MIN_HZ	1
#define VCRTC_MAX_HZ	1000

/* Checks any timing, a DRM master's too: each range, the totals, and the rate. */
int vcrtc_timing_check(const struct vcrtc_timing *timing, struct vcrtc_refusal *why);

/* For a timing that has passed the check. */
u32 vcrtc_timing_period_ns(const struct vcrtc_timing *timing);
u32 vcrtc_timing_millihertz(const struct vcrtc_timing *timing);

#endif
