// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads a card description, which is an INI file. The first pass finds the parts and collects
 * their values. The second resolves the links, because a link may name a part further down.
 */
#include <ctype.h>

#include "card/profile.h"
#include "edid_file.h"
#include "ini.h"
#include "key.h"
#include "mode.h"
#include "path.h"

#define NAME_LETTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"
#define SEPARATORS	" \t,"
#define MAX_ATTRIBUTES	32	/* of one kind of part */

/* A key's number is one of these, or KEY_ATTRIBUTE plus the index of an attribute. */
enum { KEY_HEADS, KEY_LINKS, KEY_EDID, KEY_EDID_HEX, KEY_MODES, KEY_ATTRIBUTE };
#define KEYS		(KEY_ATTRIBUTE + MAX_ATTRIBUTES)
#define NO_KEY		(-1)

struct section {
	unsigned int line;			/* of its first heading */
	unsigned int key_line[KEYS];		/* or 0 while the key is not set */
	char links[VCRTC_ATTRIBUTE_TEXT_SIZE];
};

struct reader {
	struct vcrtc_description *description;
	struct vcrtc_text *text;
	unsigned int line;			/* the line that an error is about, or 0 */
	s64 heads;
	struct section sections[VCRTC_PART_CARD + 1][VCRTC_MAX_PARTS];

	/* The section that is open, and the list that a line with no key continues. */
	enum vcrtc_part_kind kind;
	u32 index;
	int list;
	char words[VCRTC_ATTRIBUTE_TEXT_SIZE];
	struct vcrtc_mode_list modes;
	u8 edid[VCRTC_MAX_EDID_SIZE];
	size_t edid_digits;
};

static struct section *open_section(struct reader *reader)
{
	return &reader->sections[reader->kind][reader->index];
}

static const struct vcrtc_attribute *attribute_of(const struct reader *reader, int key)
{
	return &vcrtc_part_info(reader->kind)->attributes[key - KEY_ATTRIBUTE];
}

/* Return the name of @key, or NULL if the open section has no such key. */
static const char *key_name(const struct reader *reader, int key)
{
	static const char *const monitor[] = {
		[KEY_EDID] = "edid", [KEY_EDID_HEX] = "edid_hex", [KEY_MODES] = "modes",
	};
	const struct vcrtc_part_info *info = vcrtc_part_info(reader->kind);

	if (key == KEY_HEADS)
		return reader->kind == VCRTC_PART_CARD ? "heads" : NULL;
	if (key == KEY_LINKS)
		return info->links_to == VCRTC_PART_CRTC ? "possible_crtcs" :
		       info->links_to == VCRTC_PART_ENCODER ? "possible_encoders" : NULL;
	if (key < KEY_ATTRIBUTE)
		return reader->kind == VCRTC_PART_CONNECTOR ? monitor[key] : NULL;
	return key - KEY_ATTRIBUTE < info->attribute_count ? attribute_of(reader, key)->name : NULL;
}

static int find_key(const struct reader *reader, const char *name)
{
	const char *nearest = NULL;

	for (int key = 0; key < KEYS; key++) {
		const char *other = key_name(reader, key);

		if (!other)
			continue;
		if (!strcasecmp(name, other))
			return key;
		if (!nearest ||
		    vcrtc_text_distance(name, other) < vcrtc_text_distance(name, nearest))
			nearest = other;
	}
	return vcrtc_fail(-EINVAL, "[%s] has no key '%.60s'; the nearest is '%s'",
			  vcrtc_part_info(reader->kind)->name, name, nearest);
}

static bool is_list(const struct reader *reader, int key)
{
	if (key < KEY_ATTRIBUTE)
		return key == KEY_LINKS || key == KEY_EDID_HEX || key == KEY_MODES;
	return attribute_of(reader, key)->type == VCRTC_ATTRIBUTE_SET ||
	       attribute_of(reader, key)->type == VCRTC_ATTRIBUTE_FORMATS;
}

/* Respell what scenes accept and configfs does not: true, false, and numbers such as 0x100. */
static const char *respell(const struct vcrtc_attribute *attribute, const char *text,
			   char decimal[24])
{
	s64 number;

	if (attribute->type == VCRTC_ATTRIBUTE_SWITCH && !strcasecmp(text, "true"))
		return "on";
	if (attribute->type == VCRTC_ATTRIBUTE_SWITCH && !strcasecmp(text, "false"))
		return "off";
	if (attribute->type == VCRTC_ATTRIBUTE_NAME || !vcrtc_text_number(text, &number))
		return text;
	scnprintf(decimal, 24, "%lld", number);
	return decimal;
}

static int set_attribute(struct reader *reader, int key, const char *text)
{
	const struct vcrtc_attribute *attribute = attribute_of(reader, key);
	void *object = &reader->description->card;
	struct vcrtc_refusal why;
	char decimal[24];

	if (reader->kind != VCRTC_PART_CARD)
		object = &reader->description->part[reader->kind][reader->index];
	if (vcrtc_attribute_parse(attribute, object, respell(attribute, text, decimal), &why))
		return vcrtc_fail_refusal(-EINVAL, &why);
	return 0;
}

static int set_edid(struct reader *reader, const void *data, size_t size)
{
	struct vcrtc_refusal why = { };
	int error;

	if (!size)
		return vcrtc_fail(-EINVAL, "edid: is empty, and an EDID has at least 128 bytes");
	error = vcrtc_monitor_set_edid(&reader->description->monitor[reader->index], data, size,
				       &why);
	return error ? vcrtc_fail_refusal(error, &why) : 0;
}

static int read_edid(struct reader *reader, const char *name)
{
	struct vcrtc_buffer file = { };
	char found[PATH_MAX], *path;
	size_t folder;
	int error;

	if (!strcasecmp(name, VCRTC_DEFAULT_WORD))
		return 0;
	if (!strcasecmp(name, VCRTC_EDID_NONE))
		return set_edid(reader, VCRTC_EDID_NONE, strlen(VCRTC_EDID_NONE));
	if (!*name)
		return vcrtc_fail(-EINVAL, "edid: a value is missing; it takes %s",
				  vcrtc_key_info[VCRTC_KEY_EDID].accepts);

	path = vcrtc_path_join(reader->text->name, name, &folder);
	error = !path ? vcrtc_fail_memory() :
			vcrtc_path_find(path, folder, found) ?:
			vcrtc_edid_file_read(found, true, &file);
	error = error ? vcrtc_fail_within(error, "edid") : set_edid(reader, file.data, file.size);
	free(file.data);
	free(path);
	return error;
}

static int append_hex(struct reader *reader, const char *text)
{
	for (; *text; text++) {
		u8 *byte = &reader->edid[reader->edid_digits / 2];

		if (strchr(SEPARATORS, *text))
			continue;
		if (!isxdigit((u8)*text))
			return vcrtc_fail(-EINVAL, "edid_hex: '%.20s' is not hexadecimal", text);
		if (reader->edid_digits++ == 2 * sizeof(reader->edid))
			return vcrtc_fail(-EINVAL, "edid_hex: it takes at most %zu bytes",
					  sizeof(reader->edid));
		*byte = *byte << 4 | (isdigit((u8)*text) ? *text - '0' : tolower(*text) - 'a' + 10);
	}
	return 0;
}

/* Each line of a list is checked as it is read, so that an error names the right line. */
static int continue_list(struct reader *reader, const char *text)
{
	char *words = reader->list == KEY_LINKS ? open_section(reader)->links : reader->words;
	const size_t used = strlen(words);
	int error;

	if (reader->list == KEY_EDID_HEX)
		return append_hex(reader, text);
	if (reader->list == KEY_MODES) {
		error = vcrtc_mode_list_append(&reader->modes, text);
		return error ? vcrtc_fail_within(error, "modes") : 0;
	}
	if (!*text)
		return 0;
	if (used + 1 + strlen(text) >= VCRTC_ATTRIBUTE_TEXT_SIZE)
		return vcrtc_fail(-EINVAL, "%s: the list is longer than %d bytes",
				  key_name(reader, reader->list), VCRTC_ATTRIBUTE_TEXT_SIZE - 2);
	sprintf(words + used, " %s", text);
	return reader->list == KEY_LINKS ? 0 : set_attribute(reader, reader->list, words);
}

static int end_list(struct reader *reader)
{
	struct vcrtc_monitor_description *monitor = &reader->description->monitor[reader->index];
	const int key = reader->list;
	int error = 0;

	if (key == KEY_MODES) {
		monitor->modes = reader->modes.modes;
		monitor->mode_count = reader->modes.count;
		reader->modes = (struct vcrtc_mode_list){ };
	} else if (key == KEY_EDID_HEX) {
		error = reader->edid_digits % 2 ?
			vcrtc_fail(-EINVAL, "edid_hex: the number of digits is odd") :
			set_edid(reader, reader->edid, reader->edid_digits / 2);
	} else if (key >= KEY_ATTRIBUTE) {
		error = set_attribute(reader, key, reader->words);
	}
	if (error)
		reader->line = open_section(reader)->key_line[key];
	reader->list = NO_KEY;
	reader->words[0] = '\0';
	reader->edid_digits = 0;
	return error;
}

static int read_setting(struct reader *reader, const char *name, char *text)
{
	unsigned int *key_line = open_section(reader)->key_line;
	int key;

	/* As in a scene, a key before the first heading may include its section. */
	if (reader->kind == VCRTC_PART_CARD && !strncasecmp(name, "card.", strlen("card.")))
		name += strlen("card.");
	key = find_key(reader, name);
	if (key < 0)
		return key;
	if (key_line[key])
		return vcrtc_fail(-EINVAL, "%s: is set twice; the first time was on line %u",
				  key_name(reader, key), key_line[key]);
	key_line[key] = reader->line;
	if (key_line[KEY_EDID] && key_line[KEY_EDID_HEX])
		return vcrtc_fail(-EINVAL, "give only one of edid and edid_hex");

	if (is_list(reader, key)) {
		text = vcrtc_ini_list_value(text);
		if (key == KEY_MODES && !strcasecmp(text, VCRTC_DEFAULT_WORD))
			return 0;
		reader->list = key;
		return continue_list(reader, text);
	}
	text = vcrtc_ini_value(text, key == KEY_EDID);
	if (key == KEY_EDID)
		return read_edid(reader, text);
	if (key != KEY_HEADS)
		return set_attribute(reader, key, text);
	if (!vcrtc_text_number(text, &reader->heads) || reader->heads < 1 ||
	    reader->heads > VCRTC_MAX_HEADS)
		return vcrtc_fail(-EINVAL, "heads: '%.40s' is not accepted; it takes 1 to %d", text,
				  VCRTC_MAX_HEADS);
	return 0;
}

static int open_part(struct reader *reader, enum vcrtc_part_kind kind, const char *name)
{
	int index = vcrtc_part_find(reader->description, kind, name);
	struct vcrtc_refusal why;

	if (strlen(name) >= VCRTC_PART_NAME_SIZE || name[strspn(name, NAME_LETTERS)])
		return vcrtc_fail(-EINVAL,
				  "'%.60s' is no name; it takes up to %d letters, digits, hyphens and underscores",
				  name, VCRTC_PART_NAME_SIZE - 1);
	if (index < 0) {
		index = reader->description->count[kind];
		if (!vcrtc_description_add(reader->description, kind, name, &why))
			return vcrtc_fail_refusal(-EINVAL, &why);
		reader->sections[kind][index].line = reader->line;
	}
	reader->kind = kind;
	reader->index = index;
	return 0;
}

/* A heading such as [plane] or [plane2] is the part's name as well. */
static int read_heading(struct reader *reader, const char *heading)
{
	reader->kind = VCRTC_PART_CARD;
	reader->index = 0;
	if (!strcasecmp(heading, "card"))
		return 0;
	for (int kind = 0; kind < VCRTC_PART_CARD; kind++) {
		const char *stem = vcrtc_part_info(kind)->name, *rest;

		if (strncasecmp(heading, stem, strlen(stem)))
			continue;
		rest = heading + strlen(stem);
		if (!*rest || isdigit((u8)*rest))
			return open_part(reader, kind, heading);
		if (isblank((u8)*rest))
			return open_part(reader, kind, rest + strspn(rest, " \t"));
	}
	return vcrtc_fail(-EINVAL,
			  "a card description has no section '%.60s', only [card], [crtc NAME], [plane NAME], [encoder NAME] and [connector NAME]",
			  heading);
}

static int read_line(struct reader *reader, char *text)
{
	struct vcrtc_ini_line line;
	int error = vcrtc_ini_split(text, &line);

	if (error || line.kind == VCRTC_INI_BLANK)
		return error;
	if (line.kind == VCRTC_INI_HEADING)
		return end_list(reader) ?: read_heading(reader, line.name);
	if (line.kind == VCRTC_INI_SETTING)
		return end_list(reader) ?: read_setting(reader, line.name, line.text);
	if (reader->list == NO_KEY)
		return vcrtc_ini_fail_more(&line);
	return continue_list(reader, vcrtc_ini_list_value(line.text));
}

static int read_lines(struct reader *reader)
{
	char *line;
	int error = 0;

	if (!reader->text->data[strspn(reader->text->data, " \t\n")])
		return vcrtc_fail(-EINVAL, "is empty");
	while (!error && (line = vcrtc_text_line(reader->text))) {
		reader->line = reader->text->line;
		error = read_line(reader, line);
	}
	return error ?: end_list(reader);
}

static int resolve_links(struct reader *reader, enum vcrtc_part_kind kind, u32 index)
{
	const enum vcrtc_part_kind target = vcrtc_part_info(kind)->links_to;
	struct vcrtc_part *part = &reader->description->part[kind][index];
	struct section *section = &reader->sections[kind][index];
	const char *noun = vcrtc_part_info(target)->name;
	char *words = section->links, *word, *rest;

	reader->line = section->key_line[KEY_LINKS];
	for (; (word = strtok_r(words, SEPARATORS, &rest)); words = NULL) {
		const int found = vcrtc_part_find(reader->description, target, word);

		if (found < 0)
			return vcrtc_fail(-EINVAL, "possible_%ss: there is no [%s %.60s]", noun,
					  noun, word);
		part->links |= BIT(found);
	}
	if (reader->line && !part->links)
		return vcrtc_fail(-EINVAL, "possible_%ss: it takes the name of at least one %s",
				  noun, noun);
	return 0;
}

static int resolve_all_links(struct reader *reader)
{
	int error = 0;

	for (int kind = 0; kind < VCRTC_PART_CARD; kind++)
		for (u32 i = 0; !error && i < reader->description->count[kind]; i++)
			error = resolve_links(reader, kind, i);
	if (!error)
		reader->line = 0;
	return error;
}

/* A refusal that is about one part starts with its kind and its name. Blame its heading. */
static int check(struct reader *reader, const struct vcrtc_profile *profile)
{
	const int error = vcrtc_profile_check(profile);
	char start[2 * VCRTC_PART_NAME_SIZE];

	for (int kind = 0; error && kind < VCRTC_PART_CARD; kind++) {
		for (u32 i = 0; i < reader->description->count[kind]; i++) {
			scnprintf(start, sizeof(start), "%s '%s'", vcrtc_part_info(kind)->name,
				  reader->description->part[kind][i].name);
			if (!strncmp(vcrtc_last_error(), start, strlen(start)))
				reader->line = reader->sections[kind][i].line;
		}
	}
	return error;
}

int vcrtc_profile_from_ini(struct vcrtc_profile *profile, struct vcrtc_text *text,
			   unsigned int heads)
{
	struct reader *reader = calloc(1, sizeof(*reader));
	int error;

	if (!reader)
		return vcrtc_fail_memory();
	reader->description = profile->description;
	reader->text = text;
	reader->kind = VCRTC_PART_CARD;
	reader->list = NO_KEY;

	error = read_lines(reader) ?: resolve_all_links(reader);
	heads = heads ?: reader->heads;
	error = error ?: vcrtc_description_complete(profile->description, heads ?: 1) ?:
		check(reader, profile) ?: vcrtc_profile_set_heads(profile, heads);
	if (error && reader->line)
		vcrtc_fail_within(error, "%s:%u", text->name, reader->line);
	else if (error)
		vcrtc_fail_within(error, "%s", text->name);
	free(reader->modes.modes);
	free(reader);
	return error;
}
