/* SPDX-License-Identifier: GPL-2.0-only */
/* Modes as people write them. */
#ifndef VCRTC_LIB_MODE_H
#define VCRTC_LIB_MODE_H

#include "errors.h"

#define VCRTC_MODE_NAME_SIZE	32

/* "WxH@HZ", with spaces and "Hz" too, or an X11 modeline. The timing passes the chip's check. */
int vcrtc_mode_read(const char *text, struct vcrtc_timing *timing);

/* The shortest "WxH@HZ" that gives @timing, or else the one with its true rate. */
void vcrtc_mode_name(const struct vcrtc_timing *timing, char name[VCRTC_MODE_NAME_SIZE]);

#endif
