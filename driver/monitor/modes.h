/* SPDX-License-Identifier: GPL-2.0-only */
/* Converts a mode, given as a size and a rate or as text, to values for the timing registers. */
#ifndef VCRTC_MONITOR_MODES_H
#define VCRTC_MONITOR_MODES_H

#include "chip/env.h"

/**
 * DOC: The monitor
 *
 * A *timing* is a &struct vcrtc_timing: the dot clock, and the sync, back porch, active and
 * total length in each direction. A *mode* is just a size and a frame rate. A *modeline* is
 * X11's notation for a whole timing.
 *
 * This folder describes the virtual monitor. It chooses a timing for a mode, parses modelines,
 * and generates the EDID of a monitor that prefers a given timing. The code keeps no state and
 * uses no DRM, so the module and libvcrtc share it.
 */

#define VCRTC_DEFAULT_MODE	"1024x768@60"

/**
 * vcrtc_mode_timing() - choose a timing for a size and a frame rate
 * @width: the active width in dots, which is never rounded
 * @height: the active height in rasters, which is never rounded
 * @millihertz: the frame rate
 * @timing: receives VESA's DMT timing if there is one, or else a timing with reduced blanking
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0, or -EINVAL if the size or the rate is out of range.
 */
int vcrtc_mode_timing(u32 width, u32 height, u32 millihertz, struct vcrtc_timing *timing,
		      struct vcrtc_refusal *why);

/**
 * vcrtc_mode_parse() - convert the text of a mode to a timing
 * @text: ``WxH``, ``WxH@HZ`` or a modeline. The rate may have decimals, and defaults to 60.
 * @timing: receives the timing
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_mode_parse(const char *text, struct vcrtc_timing *timing, struct vcrtc_refusal *why);

/**
 * vcrtc_mode_list_parse() - convert a list of modes to timings
 * @text: modes as vcrtc_mode_parse() takes them, separated by commas or newlines. Sizes such as
 *	``640x480`` may also be separated by spaces. The text need not end in a zero.
 * @size: the length of @text
 * @modes: receives the timings
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: the number of modes, or -EINVAL.
 */
int vcrtc_mode_list_parse(const char *text, size_t size,
			  struct vcrtc_timing modes[VCRTC_MAX_MODES], struct vcrtc_refusal *why);

#endif
