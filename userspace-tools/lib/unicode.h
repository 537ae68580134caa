/* SPDX-License-Identifier: GPL-2.0-only */
/* UTF-8, and the accented letters that Unicode can spell in two ways. */
#ifndef VCRTC_LIB_UNICODE_H
#define VCRTC_LIB_UNICODE_H

#include "errors.h"

#define VCRTC_UTF8_SIZE		4	/* the most bytes of one character */
#define VCRTC_MAX_CODE		0x10ffff

/*
 * Decode the character at *@at, which is before @end, and advance *@at past it. If it is not valid
 * UTF-8, return -1 and leave *@at alone.
 */
int vcrtc_utf8_take(const u8 **at, const u8 *end);

/* The same, but also take any combining marks that make one letter with the character. */
int vcrtc_utf8_take_composed(const u8 **at, const u8 *end);

/* Write @code, which is at most VCRTC_MAX_CODE, with no zero after it. Return its length. */
size_t vcrtc_utf8_put(char out[VCRTC_UTF8_SIZE], u32 code);

/* Return the one letter for @base with the combining @mark, or 0 if there is none. */
u32 vcrtc_unicode_compose(u32 base, u32 mark);

/* Take the last mark off the letter *@code, and return that mark. Return 0 if it has none. */
u32 vcrtc_unicode_decompose(u32 *code);

#endif
