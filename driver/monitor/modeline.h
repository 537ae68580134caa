/* SPDX-License-Identifier: GPL-2.0-only */
/* Modelines, which are X11's notation for a timing. */
#ifndef VCRTC_MONITOR_MODELINE_H
#define VCRTC_MONITOR_MODELINE_H

#include "chip/env.h"

/**
 * vcrtc_is_modeline() - test whether a text is meant as a modeline, valid or not
 * @text: the text
 *
 * Return: true if @text has the keyword "Modeline", or has at least nine words.
 */
bool vcrtc_is_modeline(const char *text);

/**
 * vcrtc_modeline_parse() - convert a modeline to a checked timing
 * @text: an optional "Modeline", an optional name, the clock in MHz, four horizontal and four
 *   vertical positions, and optional flags for the sync polarities; or the form in the kernel's
 *   log. Anything may come before the keyword, or before the kernel's form.
 * @timing: receives the timing, and is left alone after a refusal
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_modeline_parse(const char *text, struct vcrtc_timing *timing, struct vcrtc_refusal *why);

#endif
