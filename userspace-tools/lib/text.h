/* SPDX-License-Identifier: GPL-2.0-only */
/* The reader that all text files go through: scenes, draw scripts and assembler source. */
#ifndef VCRTC_LIB_TEXT_H
#define VCRTC_LIB_TEXT_H

#include "file.h"

#define VCRTC_TEXT_LIMIT	(16 << 20)

/**
 * struct vcrtc_text - a text file in memory, normalised as if it had been saved on Linux
 * @name: the name for messages. It is the caller's string, or "standard input".
 * @data: the text, followed by a NUL
 * @size: the length of the text in bytes
 * @next: the offset at which vcrtc_text_line() continues
 * @line: the number of the line that vcrtc_text_line() returned last, counted from 1
 *
 * A byte-order mark is removed, UTF-16 and UTF-32 are converted to UTF-8, and CRLF and CR become
 * LF. A file that contains a NUL is refused. All other bytes are kept even if they are not valid
 * UTF-8, because comments may be in any encoding.
 */
struct vcrtc_text {
	const char *name;
	char *data;
	size_t size;
	size_t next;
	unsigned int line;
};

/**
 * vcrtc_text_read() - read and normalise a text file
 * @text: receives the text
 * @path: the file, or "-" for standard input. The string must outlive @text.
 *
 * Return: 0 or an error. After an error there is nothing to free.
 */
int vcrtc_text_read(struct vcrtc_text *text, const char *path);

/**
 * vcrtc_text_decode() - normalise text that is already in memory
 * @text: receives a normalised copy
 * @name: the name for messages. The string must outlive @text.
 * @bytes: the contents of the file
 * @size: the number of bytes
 *
 * Return: 0 or an error. After an error there is nothing to free.
 */
int vcrtc_text_decode(struct vcrtc_text *text, const char *name, const void *bytes, size_t size);

/**
 * vcrtc_text_free() - free the data of a text
 * @text: the text, which may be empty
 */
void vcrtc_text_free(struct vcrtc_text *text);

/**
 * vcrtc_text_line() - get the next line
 * @text: the text. The line's newline is overwritten with a NUL.
 *
 * Return: the line, which points into the text, or NULL after the last line.
 */
char *vcrtc_text_line(struct vcrtc_text *text);

/**
 * vcrtc_text_distance() - compute the edit distance between two words, ignoring case
 * @a: one word
 * @b: the other word
 *
 * Return: the number of insertions, deletions, replacements and swaps of adjacent letters that
 * turn @a into @b.
 */
unsigned int vcrtc_text_distance(const char *a, const char *b);

/**
 * vcrtc_text_number() - parse a word as an integer
 * @word: an optional sign, then decimal digits, or "0x" and hexadecimal digits. A leading zero
 *	does not mean octal.
 * @number: receives the value
 *
 * Return: true if all of @word is a number that fits in 64 bits.
 */
bool vcrtc_text_number(const char *word, s64 *number);

#endif
