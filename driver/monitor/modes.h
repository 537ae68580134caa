/* SPDX-License-Identifier: GPL-2.0-only */
/* Converts a mode, given as a size and a rate or as text, to values for the timing registers. */
#ifndef VCRTC_MONITOR_MODES_H
#define VCRTC_MONITOR_MODES_H

#include "chip/registers/regs.h"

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

/* The rate of a mode that is given without one, in mHz. */
#define VCRTC_DEFAULT_RATE	60000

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
 * vcrtc_dmt_timing() - look a mode up in VESA's DMT by its nominal rate
 * @width: the active width
 * @height: the active height
 * @hertz: the nominal rate
 * @reduced: look for a timing with CVT's reduced blanking, and not for one without
 * @timing: receives the timing
 *
 * Return: true if there is one.
 */
bool vcrtc_dmt_timing(u32 width, u32 height, u32 hertz, bool reduced, struct vcrtc_timing *timing);

/**
 * enum vcrtc_formula - VESA's ways to compute a timing
 * @VCRTC_FORMULA_GTF: the Generalized Timing Formula, with its default curve
 * @VCRTC_FORMULA_CVT: Coordinated Video Timings
 * @VCRTC_FORMULA_CVT_REDUCED: the same, with version 1 of reduced blanking
 */
enum vcrtc_formula {
	VCRTC_FORMULA_GTF,
	VCRTC_FORMULA_CVT,
	VCRTC_FORMULA_CVT_REDUCED,
};

/**
 * vcrtc_formula_timing() - compute a timing by one of VESA's formulas
 * @formula: the formula
 * @width: the active width, which is in the chip's range and is never rounded
 * @height: the active height, likewise
 * @millihertz: the frame rate, which is in the chip's range
 * @timing: receives the timing
 *
 * Return: false if the formula gives no valid timing, as for a very small or slow mode.
 */
bool vcrtc_formula_timing(enum vcrtc_formula formula, u32 width, u32 height, u32 millihertz,
			  struct vcrtc_timing *timing);

/**
 * vcrtc_edid_mode_timing() - find the timing that an EDID lists for a size and a rate
 * @edid: the EDID, which may be broken
 * @width: the active width
 * @height: the active height
 * @millihertz: the rate, which is taken to be rounded to its last digit that is not 0. If it is 0,
 *	the listed rate that is nearest to 60 Hz is taken.
 * @timing: receives the timing whose rate is nearest, and is left alone if there is none
 *
 * Return: true if the EDID lists the mode.
 */
bool vcrtc_edid_mode_timing(const struct vcrtc_bytes *edid, u32 width, u32 height, u32 millihertz,
			    struct vcrtc_timing *timing);

/**
 * vcrtc_mode_parse_for() - convert the text of a mode to a timing for a monitor
 * @edid: the monitor's EDID, whose timing a plain size and rate take if it lists them, or NULL
 * @text: ``WxH@HZ`` in any of its spellings, a name such as ``1080p60``, the kernel's ``video=``
 *	form, or a modeline. The rate defaults to 60.
 * @timing: receives the timing, and is left alone after a refusal
 * @why: receives the reason for a refusal, which quotes @text; may be NULL
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_mode_parse_for(const struct vcrtc_bytes *edid, const char *text,
			 struct vcrtc_timing *timing, struct vcrtc_refusal *why);

/**
 * vcrtc_mode_list_parse_for() - convert a list of modes to timings for a monitor
 * @edid: as for vcrtc_mode_parse_for()
 * @text: modes as that function takes them, separated by commas or newlines. Sizes such as
 *	``640x480`` and names may also be separated by spaces. The text need not end in a zero.
 * @size: the length of @text
 * @modes: receives the timings
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: the number of modes, or -EINVAL.
 */
int vcrtc_mode_list_parse_for(const struct vcrtc_bytes *edid, const char *text, size_t size,
			      struct vcrtc_timing modes[VCRTC_MAX_MODES],
			      struct vcrtc_refusal *why);

/* The same two, for a monitor that has no EDID to consult. */
static inline int vcrtc_mode_parse(const char *text, struct vcrtc_timing *timing,
				   struct vcrtc_refusal *why)
{
	return vcrtc_mode_parse_for(NULL, text, timing, why);
}

static inline int vcrtc_mode_list_parse(const char *text, size_t size,
					struct vcrtc_timing modes[VCRTC_MAX_MODES],
					struct vcrtc_refusal *why)
{
	return vcrtc_mode_list_parse_for(NULL, text, size, modes, why);
}

#endif
