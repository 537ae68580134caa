// SPDX-License-Identifier: GPL-2.0-only
/*
 * Collects the settings and memory writes of a change, and finds the setting that caused a
 * refusal.
 */
#include "change.h"
#include "monitor/modes.h"
#include "path.h"

int vcrtc_change_new(unsigned int flags, struct vcrtc_change **change)
{
	int error = vcrtc_check_flags(flags, VCRTC_CHANGE_RESET);

	*change = NULL;
	if (error)
		return error;
	*change = calloc(1, sizeof(**change));
	if (!*change)
		return vcrtc_fail_memory();
	(*change)->reset = flags & VCRTC_CHANGE_RESET;
	return 0;
}

static void free_value(const struct vcrtc_setting *setting)
{
	free(setting->path);
	free(setting->modes);
}

void vcrtc_change_free(struct vcrtc_change *change)
{
	struct vcrtc_setting *setting;

	if (!change)
		return;
	vcrtc_for_each_setting(setting, change) {
		free_value(setting);
		free(setting);
	}
	for (u32 i = 0; i < change->write_count; i++)
		free(change->writes[i].bytes.data);
	free(change->settings);
	free(change->writes);
	free(change->scene);
	free(change);
}

/* Settings are sorted in the order in which the transaction applies them. */
static u64 sort_key(struct vcrtc_key key)
{
	return (u64)key.kind << 32 | key.id;
}

struct vcrtc_setting *vcrtc_change_find(const struct vcrtc_change *change, struct vcrtc_key key)
{
	struct vcrtc_setting *setting;

	vcrtc_for_each_setting(setting, change)
		if (sort_key(setting->key) == sort_key(key))
			return setting;
	return NULL;
}

static struct vcrtc_setting *insert(struct vcrtc_change *change, struct vcrtc_key key)
{
	u32 at = change->setting_count;
	struct vcrtc_setting **settings, *setting;

	settings = reallocarray(change->settings, at + 1, sizeof(*settings));
	if (!settings)
		return NULL;
	change->settings = settings;
	setting = calloc(1, sizeof(*setting));
	if (!setting)
		return NULL;

	for (; at && sort_key(settings[at - 1]->key) > sort_key(key); at--)
		settings[at] = settings[at - 1];
	settings[at] = setting;
	change->setting_count++;
	return setting;
}

/* Add @parsed, or replace the setting with the same key. This owns its value, even on error. */
static int store_setting(struct vcrtc_change *change, const struct vcrtc_setting *parsed)
{
	struct vcrtc_setting *setting = vcrtc_change_find(change, parsed->key) ?:
					insert(change, parsed->key);

	if (!setting) {
		free_value(parsed);
		return vcrtc_fail_memory();
	}
	free_value(setting);
	*setting = *parsed;
	return 0;
}

/* @scene is the path of the scene that names the file, or NULL. */
static int parse_path(struct vcrtc_setting *setting, const char *scene, const char *text)
{
	if (!*text)
		return vcrtc_fail(-EINVAL, "a value is missing; it takes %s",
				  vcrtc_key_info[setting->key.kind].accepts);
	setting->none = setting->key.kind == VCRTC_KEY_EDID && !strcasecmp(text, VCRTC_EDID_NONE);
	setting->path = vcrtc_path_join(scene, text, &setting->folder);
	return setting->path ? 0 : vcrtc_fail_memory();
}

/* The timing of a mode depends on the EDID, so only its text is kept, once that has parsed. */
static int parse_mode(struct vcrtc_setting *setting, const char *text)
{
	const int error = vcrtc_mode_read(text, &(struct vcrtc_timing){ });

	if (error)
		return error;
	setting->modes = strdup(text);
	return setting->modes ? 0 : vcrtc_fail_memory();
}

int vcrtc_setting_append_modes(struct vcrtc_setting *setting, const char *text)
{
	struct vcrtc_timing modes[VCRTC_MAX_MODES];
	struct vcrtc_refusal why;
	char *all;
	int count = vcrtc_mode_list_parse(text, strlen(text), modes, &why);

	if (count <= 0)
		return count ? vcrtc_fail_refusal(count, &why) : 0;
	if (setting->mode_count + count > VCRTC_MAX_MODES)
		return vcrtc_fail(-EINVAL, "a list has at most %d modes", VCRTC_MAX_MODES);
	if (asprintf(&all, "%s\n%s", setting->modes ?: "", text) < 0)
		return vcrtc_fail_memory();
	free(setting->modes);
	setting->modes = all;
	setting->mode_count += count;
	return 0;
}

int vcrtc_change_set_key(struct vcrtc_change *change, struct vcrtc_key key, const char *text,
			 unsigned int line)
{
	struct vcrtc_setting setting = { .key = key, .line = line };
	char name[VCRTC_REG_NAME_SIZE];
	int error = 0;

	if (key.kind == VCRTC_KEY_REGISTER)
		return vcrtc_value_parse(key.id, text, &setting.value) ?:
		       store_setting(change, &setting);

	if ((key.kind == VCRTC_KEY_MODE || vcrtc_key_is_stored_blob(key)) &&
	    !strcasecmp(text, VCRTC_DEFAULT_WORD))
		setting.to_default = true;
	else if (key.kind == VCRTC_KEY_MODE)
		error = parse_mode(&setting, text);
	else if (key.kind == VCRTC_KEY_MODES)
		error = vcrtc_setting_append_modes(&setting, text);
	else
		error = parse_path(&setting, line ? change->scene : NULL, text);
	if (!error)
		return store_setting(change, &setting);
	vcrtc_key_name(key, name);
	return vcrtc_fail_within(error, "%s", name);
}

int vcrtc_change_set(struct vcrtc_change *change, const char *name, const char *value)
{
	struct vcrtc_key key;

	return vcrtc_key_find(name, &key) ?: vcrtc_change_set_key(change, key, value, 0);
}

int vcrtc_change_set_number(struct vcrtc_change *change, const char *name, int64_t value)
{
	struct vcrtc_setting setting = { };

	return vcrtc_key_find_number(name, &setting.key) ?:
	       vcrtc_value_from_number(setting.key.id, value, &setting.value) ?:
	       store_setting(change, &setting);
}

int vcrtc_change_write(struct vcrtc_change *change, uint64_t start, const void *data, size_t size)
{
	struct vcrtc_write *writes;
	u8 *copy;

	if (!size)
		return 0;
	writes = reallocarray(change->writes, change->write_count + 1, sizeof(*writes));
	if (!writes)
		return vcrtc_fail_memory();
	change->writes = writes;
	copy = malloc(size);
	if (!copy)
		return vcrtc_fail_memory();
	writes[change->write_count++] = (struct vcrtc_write){ start, { copy, size } };
	memcpy(copy, data, size);
	return 0;
}

int vcrtc_change_fail_at(const struct vcrtc_change *change, const struct vcrtc_setting *setting,
			 int error)
{
	if (setting && setting->line)
		return vcrtc_fail_within(error, "%s:%u", change->scene, setting->line);
	if (change->scene && !setting)
		return vcrtc_fail_within(error, "%s", change->scene);
	return error;
}

/* How closely a setting is related to a register that was refused. Lower is closer. */
enum relevance {
	ITSELF,
	ALIAS,			/* another form of the same register, as hws is of x */
	FILLS_SOURCE,		/* an image, data or text file for the same source */
	NEIGHBOUR,		/* same section; the distance between the fields is added */
	SAME_SECTION = NEIGHBOUR + 0x100,
	SHOWS_SOURCE,		/* a window or block that shows the register's source */
	UNRELATED,
};

static bool shows_source(const struct vcrtc_setting *setting, u32 source)
{
	u32 field = setting->key.id & ~VCRTC_REG(0, 0xffff, 0);

	if (field != VCRTC_REG(VCRTC_UNIT_LATTICE, 0, VCRTC_LATTICE_BLOCKS) &&
	    field != VCRTC_REG(VCRTC_UNIT_WINDOW, 0, VCRTC_WINDOW_SOURCE))
		return false;
	for (u32 i = 0; i < setting->value.count; i++)
		if (setting->value.element[i] == source)
			return true;
	return false;
}

static int relevance(const struct vcrtc_setting *setting, u32 id)
{
	const struct vcrtc_field_info *field = vcrtc_field_info(id);
	struct vcrtc_key key = setting->key;

	if (vcrtc_section_of(key.id) != vcrtc_section_of(id))
		return VCRTC_REG_UNIT(id) == VCRTC_UNIT_SOURCE &&
		       shows_source(setting, VCRTC_REG_INDEX(id)) ? SHOWS_SOURCE : UNRELATED;
	if (key.kind == VCRTC_KEY_DATA || key.kind == VCRTC_KEY_IMAGE || key.kind == VCRTC_KEY_TEXT)
		return FILLS_SOURCE;
	if (key.kind != VCRTC_KEY_REGISTER || !field)
		return SAME_SECTION;
	if (key.id == id)
		return ITSELF;
	if (vcrtc_field_info(key.id)->offset == field->offset)
		return ALIAS;
	return NEIGHBOUR + abs((int)VCRTC_REG_FIELD(key.id) - (int)VCRTC_REG_FIELD(id));
}

const struct vcrtc_setting *vcrtc_change_blame(const struct vcrtc_change *change, u32 id)
{
	const struct vcrtc_setting *setting, *best = NULL;

	vcrtc_for_each_setting(setting, change)
		if (relevance(setting, id) < (best ? relevance(best, id) : UNRELATED))
			best = setting;
	return best;
}
