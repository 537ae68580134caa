/* SPDX-License-Identifier: GPL-2.0-only */
/* X11's way to write a timing: [Modeline] [NAME] MHZ, four positions each way, and flags. */
#ifndef VCRTC_MONITOR_MODELINE_H
#define VCRTC_MONITOR_MODELINE_H

#include "chip/env.h"

/* Is @text meant as one, right or wrong? */
bool vcrtc_is_modeline(const char *text);

int vcrtc_modeline_parse(const char *text, struct vcrtc_timing *timing, struct vcrtc_refusal *why);

#endif
