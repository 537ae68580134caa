// SPDX-License-Identifier: GPL-2.0-only
/*
 * The syntax of INI files: headings, keys, quotes and comments.
 *
 * The inih library is not suitable, for three reasons. It treats an indented line as a
 * continuation either always or never. It ends a value at " ;" even inside quotes. And its
 * options are globals, which libvcrtc would change behind the back of a program that uses inih.
 */
#include <ctype.h>

#include "ini.h"

#define NO_BREAK_SPACE	"\xc2\xa0"

/*
 * Return the length in bytes of the blank at @at, or 0. A no-break space counts as a blank,
 * because text that is pasted from a web page is often indented with them.
 */
static size_t blank_size(const char *at)
{
	return isspace((u8)*at) ? 1 : strncmp(at, NO_BREAK_SPACE, 2) ? 0 : 2;
}

static char *skip_blanks(char *at)
{
	while (blank_size(at))
		at += blank_size(at);
	return at;
}

static char *trim(char *text)
{
	char *start = skip_blanks(text), *end = start;

	for (char *at = start; *at; at = skip_blanks(at))
		end = ++at;
	*end = '\0';
	return start;
}

/* Return true if @rest holds nothing but blanks and perhaps a comment. */
static bool at_line_end(char *rest)
{
	rest = skip_blanks(rest);
	return !*rest || *rest == ';' || *rest == '#';
}

/* Return the quote that ends @value, or NULL. Inside the value, a doubled quote means one quote. */
static char *closing_quote(char *value)
{
	if (*value != '"' && *value != '\'')
		return NULL;
	for (char *at = value + 1; (at = strchr(at, *value)); at++) {
		if (at[1] == *value)
			at++;
		else if (at_line_end(at + 1))
			return at;
	}
	return NULL;
}

static char *unquote(char *value, const char *end)
{
	char quote = *value, *out = value;

	for (const char *at = value + 1; at < end; at++) {
		at += at[0] == quote && at[1] == quote;
		*out++ = *at;
	}
	*out = '\0';
	return value;
}

/*
 * Return true if a comment starts at @at. Not every '#' or ';' starts one: a colour begins with
 * '#', and a file name may contain either character. @file is true if @value is a file name.
 */
static bool starts_comment(const char *value, const char *at, bool file)
{
	bool after_blank = at == value || isspace((u8)at[-1]);

	if (*at == ';')
		return after_blank || !file;
	if (*at != '#' || !after_blank)
		return false;
	return !at[1] || isspace((u8)at[1]) || (at != value && !file);
}

char *vcrtc_ini_value(char *text, bool file)
{
	char *value = skip_blanks(text), *end = closing_quote(value);

	if (end)
		return unquote(value, end);
	for (end = value; *end && !starts_comment(value, end, file);)
		end++;
	*end = '\0';
	return trim(value);
}

/* A list can continue on the next line without a backslash, but accept one as a shell would. */
char *vcrtc_ini_list_value(char *text)
{
	char *value = vcrtc_ini_value(text, false);
	size_t length = strlen(value);

	if (length && value[length - 1] == '\\')
		value[length - 1] = '\0';
	for (char *at = value; (at = strstr(at, NO_BREAK_SPACE));)
		memset(at, ' ', strlen(NO_BREAK_SPACE));
	return value;
}

int vcrtc_ini_split(char *text, struct vcrtc_ini_line *line)
{
	char *start = skip_blanks(text), *mark = start + strcspn(start, "=:;#");

	*line = (struct vcrtc_ini_line){ VCRTC_INI_BLANK };
	if (at_line_end(start))
		return 0;
	if (*start == '[') {
		mark = strchr(start, ']');
		if (!mark || !at_line_end(mark + 1))
			return vcrtc_fail(-EINVAL,
					  "'%.60s' is no heading; expected [section] on its own",
					  start);
		*mark = '\0';
		*line = (struct vcrtc_ini_line){ VCRTC_INI_HEADING, trim(start + 1), NULL };
	} else if (*mark == '=' || *mark == ':') {
		*mark = '\0';
		*line = (struct vcrtc_ini_line){ VCRTC_INI_SETTING, trim(start), mark + 1 };
	} else {
		*line = (struct vcrtc_ini_line){ VCRTC_INI_MORE, .text = start };
	}
	return 0;
}

int vcrtc_ini_fail_more(const struct vcrtc_ini_line *line)
{
	return vcrtc_fail(-EINVAL, "'%.60s' is neither 'key = value' nor '[section]'", line->text);
}
