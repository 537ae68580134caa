/* SPDX-License-Identifier: GPL-2.0-only */
/* From a size and a rate to the timing registers. */
#ifndef VCRTC_MONITOR_MODES_H
#define VCRTC_MONITOR_MODES_H

#include "chip/env.h"

#define VCRTC_DEFAULT_MODE	"1024x768@60"

/* Exactly that size: VESA's DMT timing where it lists one, else reduced blanking. */
int vcrtc_mode_timing(u32 width, u32 height, u32 millihertz, struct vcrtc_timing *timing,
		      struct vcrtc_refusal *why);

/* The same from "WxH@HZ" or "WxH", where HZ may have decimals, or from a modeline. */
int vcrtc_mode_parse(const char *text, struct vcrtc_timing *timing, struct vcrtc_refusal *why);

#endif
