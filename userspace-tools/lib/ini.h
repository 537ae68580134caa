/* SPDX-License-Identifier: GPL-2.0-only */
/* The syntax that scenes and card descriptions share. These functions modify the text in place. */
#ifndef VCRTC_LIB_INI_H
#define VCRTC_LIB_INI_H

#include "errors.h"

enum vcrtc_ini_kind {
	VCRTC_INI_BLANK,	/* nothing, or just a comment */
	VCRTC_INI_HEADING,
	VCRTC_INI_SETTING,
	VCRTC_INI_MORE,		/* a line with no key, which can only continue a list */
};

struct vcrtc_ini_line {
	enum vcrtc_ini_kind kind;
	char *name;		/* the section of a heading, or the key of a setting */
	char *text;		/* the value, still with its quotes and its comment */
};

/* Split the line @text into its pieces. This fails only for a malformed heading. */
int vcrtc_ini_split(char *text, struct vcrtc_ini_line *line);

/* Return the value in @text without blanks, quotes or comment. @file says that it names a file. */
char *vcrtc_ini_value(char *text, bool file);

/* Like vcrtc_ini_value(), for one line of a list. No-break spaces become plain ones. */
char *vcrtc_ini_list_value(char *text);

/* Refuse a line that has no key, and that continues no list. */
int vcrtc_ini_fail_more(const struct vcrtc_ini_line *line);

#endif
