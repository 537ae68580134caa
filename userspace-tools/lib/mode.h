/* SPDX-License-Identifier: GPL-2.0-only */
/* Converting between a timing and the text of a mode, such as "640x480@60". */
#ifndef VCRTC_LIB_MODE_H
#define VCRTC_LIB_MODE_H

#include "errors.h"

#define VCRTC_MODE_NAME_SIZE	32

/**
 * vcrtc_mode_read() - parse a mode
 * @text: a mode in any form that vcrtc_mode_parse_for() takes
 * @timing: receives the timing, which has passed the chip's checks
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_mode_read(const char *text, struct vcrtc_timing *timing);

/**
 * vcrtc_mode_name() - format a timing as "WxH@HZ"
 * @timing: the timing
 * @name: receives the shortest text that parses back to @timing. If there is no such text, it
 *	receives the size and the exact refresh rate.
 */
void vcrtc_mode_name(const struct vcrtc_timing *timing, char name[VCRTC_MODE_NAME_SIZE]);

/* Modes in an array that the owner passes to free(). An empty list is all zeros. */
struct vcrtc_mode_list {
	struct vcrtc_timing *modes;
	u32 count;
};

/* Parse @text as vcrtc_mode_list_parse() does, and append it, so that a list can span lines. */
int vcrtc_mode_list_append(struct vcrtc_mode_list *list, const char *text);

/**
 * vcrtc_mode_list_print() - print modes in a form that parses back to the same timings
 * @out: the stream
 * @modes: the modes
 * @count: their number
 * @separator: what goes between two modes, which has a comma or a newline
 * @modelines: print a modeline even for a mode that "WxH@HZ" gives exactly
 */
void vcrtc_mode_list_print(FILE *out, const struct vcrtc_timing *modes, u32 count,
			   const char *separator, bool modelines);

#endif
