/* SPDX-License-Identifier: GPL-2.0-only */
/* The one reader of text files: scenes, draw scripts and assembler source. */
#ifndef VCRTC_LIB_TEXT_H
#define VCRTC_LIB_TEXT_H

#include "file.h"

#define VCRTC_TEXT_LIMIT	(16 << 20)

/*
 * Text as if it had been saved on Linux. The byte-order mark is gone, UTF-16 and
 * UTF-32 have become UTF-8, CRLF and CR have become LF, and a NUL is refused. Other
 * bytes stay as they are, valid UTF-8 or not, since comments come in any encoding.
 */
struct vcrtc_text {
	const char *name;	/* for messages; the caller's string, or "standard input" */
	char *data;		/* ends with a NUL */
	size_t size;
	size_t next;		/* where vcrtc_text_line() goes on */
	unsigned int line;	/* the number of the line that it gave last */
};

/* @path may be "-". After an error there is nothing to free. */
int vcrtc_text_read(struct vcrtc_text *text, const char *path);
int vcrtc_text_decode(struct vcrtc_text *text, const char *name, const void *bytes, size_t size);
void vcrtc_text_free(struct vcrtc_text *text);

/* The next line, which it cuts off inside @text->data, or NULL after the last. */
char *vcrtc_text_line(struct vcrtc_text *text);

/* How many letters must be added, dropped, changed or swapped, case aside. */
unsigned int vcrtc_text_distance(const char *a, const char *b);

/* All of @word as a number: a sign, then decimal (with leading zeros too) or 0x. */
bool vcrtc_text_number(const char *word, s64 *number);

#endif
