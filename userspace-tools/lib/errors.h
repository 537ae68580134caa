/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Error messages. Each thread has one message, which vcrtc_last_error() returns. The
 * vcrtc_fail*() functions set it and return a negative errno, so that a caller can write
 * "return vcrtc_fail(...)".
 */
#ifndef VCRTC_LIB_ERRORS_H
#define VCRTC_LIB_ERRORS_H

#include "chip/env.h"
#include "vcrtc.h"

/**
 * vcrtc_control_size() - check whether a string starts with a control character
 * @text: the string, in UTF-8
 *
 * The C1 controls count too, because a terminal may treat U+009B like "ESC [".
 *
 * Return: the length of the control character in bytes, or 0 if there is none.
 */
size_t vcrtc_control_size(const char *text);

/**
 * vcrtc_fail() - set the error message
 * @error: a negative errno
 * @format: a printf() format. Control characters in the result are replaced by '?'.
 * @...: its arguments, which may point into the current message
 *
 * Return: @error.
 */
__printf(2, 3) int vcrtc_fail(int error, const char *format, ...);

/**
 * vcrtc_fail_errno() - set the error message to "PREFIX: " and the text for errno
 * @format: a printf() format for the prefix
 * @...: its arguments
 *
 * Return: -errno, or -EIO if errno is 0.
 */
__printf(1, 2) int vcrtc_fail_errno(const char *format, ...);

/**
 * vcrtc_fail_within() - put "PREFIX: " in front of the current error message
 * @error: a negative errno
 * @format: a printf() format for the prefix, such as a file name and line number
 * @...: its arguments
 *
 * Return: @error.
 */
__printf(2, 3) int vcrtc_fail_within(int error, const char *format, ...);

/**
 * vcrtc_fail_memory() - set the error message to "out of memory"
 *
 * Return: -ENOMEM.
 */
int vcrtc_fail_memory(void);

/* Return 0, or fail with -EINVAL if @flags has a bit that is not in @known. */
int vcrtc_check_flags(unsigned int flags, unsigned int known);

/**
 * vcrtc_fail_refusal() - set the error message from a refusal by the chip or the driver
 * @error: the negative errno that came with the refusal
 * @why: the refusal. If it is NULL or has no message, the text for @error is used.
 *
 * Return: @error.
 */
int vcrtc_fail_refusal(int error, const struct vcrtc_refusal *why);

/* Have this thread's notes printed on @out from now on. At first, and with NULL, none is. */
void vcrtc_print_notes(FILE *out);

/* Remark on an input that was accepted. This leaves the error message alone. */
__printf(1, 2) void vcrtc_note(const char *format, ...);

#endif
