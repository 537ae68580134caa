/* SPDX-License-Identifier: GPL-2.0-only */
/* The message behind vcrtc_last_error(). Each vcrtc_fail*() returns a negative errno. */
#ifndef VCRTC_LIB_ERRORS_H
#define VCRTC_LIB_ERRORS_H

#include "chip/env.h"
#include "vcrtc.h"

/* The bytes of the control character at @text, or 0. UTF-8's C1 counts: U+009B is "ESC [". */
size_t vcrtc_control_size(const char *text);

/* Sets the message and returns @error. Control characters in it become '?'. */
__printf(2, 3) int vcrtc_fail(int error, const char *format, ...);

/* "@format: what errno says"; returns -errno. */
__printf(1, 2) int vcrtc_fail_errno(const char *format, ...);

/* Puts "@format: " before the message that is there, and returns @error. */
__printf(2, 3) int vcrtc_fail_within(int error, const char *format, ...);

int vcrtc_fail_memory(void);

/* 0, or -EINVAL if @flags has any that are not @known. */
int vcrtc_check_flags(unsigned int flags, unsigned int known);

/* For @error from the chip or an ioctl: the message of @why if it has one. */
int vcrtc_fail_refusal(int error, const struct vcrtc_refusal *why);

#endif
