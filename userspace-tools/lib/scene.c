// SPDX-License-Identifier: GPL-2.0-only
/* Parses a scene, which is an INI file, into a change. */
#include <ctype.h>

#include "change.h"
#include "ini.h"

struct reader {
	struct vcrtc_change *change;
	unsigned int line;
	char section[VCRTC_REG_NAME_SIZE];	/* empty before the first heading */
	struct vcrtc_setting *list;		/* the list that a line with no key continues */
};

static int read_section(struct reader *reader, const char *name)
{
	u32 section;
	int error = vcrtc_section_find(name, &section);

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
	bool list;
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

	list = vcrtc_key_is_list(key) || key.kind == VCRTC_KEY_MODES;
	text = list ? vcrtc_ini_list_value(text) : vcrtc_ini_value(text, vcrtc_key_is_file(key));
	error = vcrtc_change_set_key(reader->change, key, text, reader->line);
	reader->list = list ? vcrtc_change_find(reader->change, key) : NULL;
	return error;
}

static int continue_list(struct vcrtc_setting *list, const struct vcrtc_ini_line *line)
{
	int error;

	if (!list || list->to_default || (vcrtc_key_is_list(list->key) && isalpha((u8)*line->text)))
		return vcrtc_ini_fail_more(line);
	if (vcrtc_key_is_list(list->key))
		return vcrtc_value_parse(list->key.id, vcrtc_ini_list_value(line->text),
					 &list->value);
	error = vcrtc_setting_append_modes(list, vcrtc_ini_list_value(line->text));
	return error ? vcrtc_fail_within(error, "connector.modes") : 0;
}

static int read_line(struct reader *reader, char *text)
{
	struct vcrtc_ini_line line;
	int error = vcrtc_ini_split(text, &line);

	if (error || line.kind == VCRTC_INI_BLANK)
		return error;
	if (line.kind == VCRTC_INI_HEADING)
		return read_section(reader, line.name);
	if (line.kind == VCRTC_INI_SETTING)
		return read_setting(reader, line.name, line.text);
	return continue_list(reader->list, &line);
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
		error = read_line(&reader, line);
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
