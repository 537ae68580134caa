// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parses a scene, which is an INI file, into a change.
 *
 * The inih library is not suitable, for three reasons. It treats an indented line as a
 * continuation either always or never. It ends a value at " ;" even inside quotes. And its
 * options are globals, which libvcrtc would change behind the back of a program that uses inih.
 */
#include <ctype.h>

#include "change.h"

#define NO_BREAK_SPACE	"\xc2\xa0"

struct reader {
	struct vcrtc_change *change;
	unsigned int line;
	char section[VCRTC_REG_NAME_SIZE];	/* empty before the first heading */
	struct vcrtc_setting *list;		/* the list that a line with no key continues */
};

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

/* Return the value in @text, which follows the equals sign, without blanks, quotes or comment. */
static char *bare_value(char *text, bool file)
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
static char *list_value(char *text)
{
	char *value = bare_value(text, false);
	size_t length = strlen(value);

	if (length && value[length - 1] == '\\')
		value[length - 1] = '\0';
	return value;
}

static int read_section(struct reader *reader, char *line)
{
	char *end = strchr(line, ']');
	u32 section;
	int error;

	if (!end || !at_line_end(end + 1))
		return vcrtc_fail(-EINVAL, "'%.60s' is no heading; expected [section] on its own",
				  line);
	*end = '\0';
	error = vcrtc_section_find(trim(line + 1), &section);
	if (!error)
		vcrtc_section_name(section, reader->section);
	reader->list = NULL;
	return error;
}

static int read_setting(struct reader *reader, const char *field, char *text)
{
	const struct vcrtc_setting *earlier;
	char name[2 * VCRTC_REG_NAME_SIZE];
	struct vcrtc_key key;
	int error;

	/* Before the first heading, a key includes its section, as `vcrtc regs` prints it. */
	scnprintf(name, sizeof(name), "%s%s%s", reader->section, *reader->section ? "." : "",
		  field);
	error = vcrtc_key_find(name, &key);
	if (error)
		return error;
	earlier = vcrtc_change_find(reader->change, key);
	if (earlier)
		return vcrtc_fail(-EINVAL, "%s: is set twice; the first time was on line %u", name,
				  earlier->line);

	text = vcrtc_key_is_list(key) ? list_value(text) : bare_value(text, vcrtc_key_is_file(key));
	error = vcrtc_change_set_key(reader->change, key, text, reader->line);
	reader->list = vcrtc_key_is_list(key) ? vcrtc_change_find(reader->change, key) : NULL;
	return error;
}

static int read_line(struct reader *reader, char *line)
{
	char *mark = line + strcspn(line, "=:;#");

	if (at_line_end(line))
		return 0;
	if (*line == '[')
		return read_section(reader, line);
	if (*mark == '=' || *mark == ':') {
		*mark = '\0';
		return read_setting(reader, trim(line), mark + 1);
	}
	if (reader->list && !isalpha((u8)*line))
		return vcrtc_value_parse(reader->list->key.id, list_value(line),
					 &reader->list->value);
	return vcrtc_fail(-EINVAL, "'%.60s' is neither 'key = value' nor '[section]'", line);
}

int vcrtc_scene_parse(struct vcrtc_text *text, struct vcrtc_change **change)
{
	struct reader reader = { };
	char *line;
	int error;

	*change = NULL;
	error = vcrtc_change_new(VCRTC_CHANGE_RESET, &reader.change);
	if (error)
		return error;
	reader.change->scene = strdup(text->name);
	if (!reader.change->scene)
		error = vcrtc_fail_memory();

	while (!error && (line = vcrtc_text_line(text))) {
		reader.line = text->line;
		error = read_line(&reader, skip_blanks(line));
		if (error)
			vcrtc_fail_within(error, "%s:%u", text->name, text->line);
	}
	if (error)
		vcrtc_change_free(reader.change);
	else
		*change = reader.change;
	return error;
}

int vcrtc_change_from_scene(const char *path, struct vcrtc_change **change)
{
	struct vcrtc_text text;
	int error;

	*change = NULL;
	error = vcrtc_text_read(&text, path) ?: vcrtc_scene_parse(&text, change);
	vcrtc_text_free(&text);
	return error;
}
