// SPDX-License-Identifier: GPL-2.0-only
/* Finds a profile by name or as a file, chooses the reader for it, and keeps its notes. */
#include <ctype.h>

#include "card/profile.h"

#define ITEM_SIZE	80
#define MORE		", and more"

/* The build makes this table from the files in examples/profiles. */
static const struct {
	const char *name, *text;
} built_in[] = {
#include "card/profile_table.h"
};

const char *vcrtc_profile_name(unsigned int index)
{
	return index < ARRAY_SIZE(built_in) ? built_in[index].name : NULL;
}

void vcrtc_profile_free(struct vcrtc_profile *profile)
{
	if (profile)
		vcrtc_description_put(profile->description);
	free(profile);
}

const char *vcrtc_profile_note(const struct vcrtc_profile *profile, unsigned int index)
{
	return index < profile->note_count ? profile->notes[index].line : NULL;
}

static bool has_item(const struct vcrtc_note *note, const char *item)
{
	const size_t length = strlen(item);

	for (const char *at = note->line + strlen(note->topic); (at = strstr(at + 1, item));)
		if (at[-1] == ' ' && strchr(":,", at[-2]) && (!at[length] || at[length] == ','))
			return true;
	return false;
}

static void append_item(struct vcrtc_note *note, const char *item)
{
	const size_t used = strlen(note->line);

	if (used + strlen(", ") + strlen(item) + sizeof(MORE) > sizeof(note->line))
		item = MORE + strlen(", ");
	if (!has_item(note, item) && !has_item(note, MORE + strlen(", ")))
		scnprintf(note->line + used, sizeof(note->line) - used, ", %s", item);
}

void vcrtc_profile_add_note(struct vcrtc_profile *profile, const char *topic, const char *format,
			    ...)
{
	struct vcrtc_note *note = profile->notes, *end = note + profile->note_count;
	char item[ITEM_SIZE];
	va_list args;

	va_start(args, format);
	if (!vsnprintf(item, sizeof(item), format, args))
		strcpy(item, "?");
	va_end(args);
	/* An item may come from a dump, so keep escape sequences from reaching the terminal. */
	for (char *at = item; *at; at++)
		if ((u8)*at < ' ' || (u8)*at > '~')
			*at = '?';

	while (note < end && strcmp(note->topic, topic))
		note++;
	if (note < end) {
		append_item(note, item);
	} else if (profile->note_count < VCRTC_MAX_NOTES) {
		note->topic = topic;
		scnprintf(note->line, sizeof(note->line), "%s: %s", topic, item);
		profile->note_count++;
	}
}

int vcrtc_profile_check(const struct vcrtc_profile *profile)
{
	struct vcrtc_refusal why;
	int error = vcrtc_description_check(profile->description, &why);

	return error ? vcrtc_fail_refusal(error, &why) : 0;
}

int vcrtc_part_find(const struct vcrtc_description *description, enum vcrtc_part_kind kind,
		    const char *name)
{
	for (u32 i = 0; i < description->count[kind]; i++)
		if (!strcasecmp(description->part[kind][i].name, name))
			return i;
	return -1;
}

struct vcrtc_part *vcrtc_part_add(struct vcrtc_description *description, enum vcrtc_part_kind kind,
				  const char *stem, u32 number)
{
	char name[VCRTC_PART_NAME_SIZE];
	int length = strnlen(stem, sizeof(name) - sizeof("999"));
	struct vcrtc_refusal why;
	struct vcrtc_part *part;

	while (length && isdigit((u8)stem[length - 1]))
		length--;
	do {
		scnprintf(name, sizeof(name), "%.*s%u", length, stem, number++);
	} while (vcrtc_part_find(description, kind, name) >= 0);

	part = vcrtc_description_add(description, kind, name, &why);
	if (!part)
		vcrtc_fail_refusal(-EINVAL, &why);
	return part;
}

/* Return the first line that starts with @prefix, after any indentation, or NULL. */
static const char *line_that_starts(const char *text, const char *prefix)
{
	while (*text) {
		text += strspn(text, " \t\n");
		if (!strncmp(text, prefix, strlen(prefix)))
			return text;
		text = strchrnul(text, '\n');
	}
	return NULL;
}

/* A dump may follow other lines, such as a shell's prompt or drm_info's own complaints. */
static int fill(struct vcrtc_profile *profile, struct vcrtc_text *text, const char *card,
		unsigned int heads)
{
	const char *json = line_that_starts(text->data, "{");

	if (line_that_starts(text->data, "Node: ") || line_that_starts(text->data, "├───"))
		return vcrtc_fail(-EINVAL,
				  "%s: this is drm_info's plain output; run 'drm_info -j' to get JSON",
				  text->name);
	if (json)
		return vcrtc_profile_from_dump(profile, text, json, card, heads);
	if (card)
		return vcrtc_fail(-EINVAL, "%s: is not a dump, so it has no card to choose",
				  text->name);
	return vcrtc_profile_from_ini(profile, text, heads);
}

int vcrtc_profile_parse(struct vcrtc_text *text, const char *card, unsigned int heads,
			struct vcrtc_profile **parsed)
{
	struct vcrtc_profile *profile;
	int error;

	*parsed = NULL;
	if (heads > VCRTC_MAX_HEADS)
		return vcrtc_fail(-EINVAL, "a card has 1 to %d heads, not %u", VCRTC_MAX_HEADS,
				  heads);
	profile = calloc(1, sizeof(*profile));
	if (!profile)
		return vcrtc_fail_memory();
	profile->description = vcrtc_description_create();
	error = profile->description ? fill(profile, text, card, heads) : vcrtc_fail_memory();
	if (error)
		vcrtc_profile_free(profile);
	else
		*parsed = profile;
	return error;
}

static int no_such_profile(const char *like)
{
	char names[256];
	size_t used = 0;

	for (size_t i = 0; i < ARRAY_SIZE(built_in); i++)
		used += scnprintf(names + used, sizeof(names) - used, "%s%s",
				  !i ? "" : i + 1 < ARRAY_SIZE(built_in) ? ", " : " and ",
				  built_in[i].name);
	return vcrtc_fail(-ENOENT, "there is no profile or file '%s'; the profiles are %s", like,
			  names);
}

static int read_text(struct vcrtc_text *text, const char *like)
{
	int error;

	if (!like)
		return vcrtc_text_decode(text, "the default profile", "[card]", strlen("[card]"));
	for (size_t i = 0; i < ARRAY_SIZE(built_in); i++)
		if (!strcasecmp(like, built_in[i].name))
			return vcrtc_text_decode(text, built_in[i].name, built_in[i].text,
						 strlen(built_in[i].text));
	error = vcrtc_text_read(text, like);
	return error == -ENOENT && !strchr(like, '/') ? no_such_profile(like) : error;
}

int vcrtc_profile_read(const char *like, const char *card, unsigned int heads,
		       struct vcrtc_profile **profile)
{
	struct vcrtc_text text;
	int error;

	*profile = NULL;
	error = read_text(&text, like) ?: vcrtc_profile_parse(&text, card, heads, profile);
	vcrtc_text_free(&text);
	return error;
}
