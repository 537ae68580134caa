// SPDX-License-Identifier: GPL-2.0-only
#include "change.h"
#include "mode.h"

int vcrtc_change_new(unsigned int flags, struct vcrtc_change **change)
{
	*change = NULL;
	if (flags & ~VCRTC_CHANGE_RESET)
		return vcrtc_fail(-EINVAL, "unknown flags %#x", flags & ~VCRTC_CHANGE_RESET);
	*change = calloc(1, sizeof(**change));
	if (!*change)
		return vcrtc_fail_memory();
	(*change)->reset = flags & VCRTC_CHANGE_RESET;
	return 0;
}

void vcrtc_change_free(struct vcrtc_change *change)
{
	struct vcrtc_setting *setting;

	if (!change)
		return;
	vcrtc_for_each_setting(setting, change) {
		free(setting->path);
		free(setting);
	}
	for (u32 i = 0; i < change->write_count; i++)
		free(change->writes[i].bytes.data);
	free(change->settings);
	free(change->writes);
	free(change->scene);
	free(change);
}

static u64 rank(struct vcrtc_key key)
{
	return (u64)key.kind << 32 | key.id;
}

struct vcrtc_setting *vcrtc_change_find(const struct vcrtc_change *change, struct vcrtc_key key)
{
	struct vcrtc_setting *setting;

	vcrtc_for_each_setting(setting, change)
		if (rank(setting->key) == rank(key))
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

	for (; at && rank(settings[at - 1]->key) > rank(key); at--)
		settings[at] = settings[at - 1];
	settings[at] = setting;
	change->setting_count++;
	return setting;
}

/* Takes over @parsed's path, after an error too. */
static int keep(struct vcrtc_change *change, const struct vcrtc_setting *parsed)
{
	struct vcrtc_setting *setting = vcrtc_change_find(change, parsed->key) ?:
					insert(change, parsed->key);

	if (!setting) {
		free(parsed->path);
		return vcrtc_fail_memory();
	}
	free(setting->path);
	*setting = *parsed;
	return 0;
}

/* @folder_of is the scene that names the file, or NULL. In a scene "-" is a name like others. */
static int parse_path(struct vcrtc_setting *setting, const char *folder_of, const char *text)
{
	int folder = folder_of && *text != '/' ? basename(folder_of) - folder_of : 0;
	bool dash = folder_of && !folder && !strcmp(text, "-");

	if (!*text)
		return vcrtc_fail(-EINVAL, "a value is missing; it takes %s",
				  vcrtc_key_info[setting->key.kind].accepts);
	if (strlen(text) >= PATH_MAX)
		return vcrtc_fail(-ENAMETOOLONG, "the file's name is too long");
	if (asprintf(&setting->path, "%.*s%s", folder, folder_of ?: "", dash ? "./-" : text) < 0)
		return vcrtc_fail_memory();
	return 0;
}

int vcrtc_change_set_key(struct vcrtc_change *change, struct vcrtc_key key, const char *text,
			 unsigned int line)
{
	struct vcrtc_setting setting = { .key = key, .line = line };
	char name[VCRTC_REG_NAME_SIZE];
	int error = 0;

	if (key.kind == VCRTC_KEY_REGISTER)
		return vcrtc_value_parse(key.id, text, &setting.value) ?: keep(change, &setting);

	if ((key.kind == VCRTC_KEY_MODE || vcrtc_key_is_kept(key)) &&
	    !strcasecmp(text, VCRTC_DEFAULT_WORD))
		setting.to_default = true;
	else if (key.kind == VCRTC_KEY_MODE)
		error = vcrtc_mode_read(text, &setting.timing);
	else
		error = parse_path(&setting, line ? change->scene : NULL, text);
	if (!error)
		return keep(change, &setting);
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
	       keep(change, &setting);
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

/* How far a setting is from a register of its section. Lower is nearer. */
static int distance(struct vcrtc_key key, u32 id)
{
	const struct vcrtc_field_info *field = vcrtc_field_info(id);

	if (key.kind == VCRTC_KEY_MODE || key.kind == VCRTC_KEY_DATA || key.kind == VCRTC_KEY_IMAGE)
		return 2;
	if (key.kind != VCRTC_KEY_REGISTER || !field)
		return INT_MAX;
	if (key.id == id)
		return 0;
	/* Another form of the same register, as hws is of x */
	if (vcrtc_field_info(key.id)->offset == field->offset)
		return 1;
	return 2 + abs((int)(key.id - id));
}

const struct vcrtc_setting *vcrtc_change_blame(const struct vcrtc_change *change, u32 id)
{
	const struct vcrtc_setting *setting, *best = NULL;

	vcrtc_for_each_setting(setting, change)
		if (vcrtc_section_of(setting->key.id) == vcrtc_section_of(id) &&
		    (!best || distance(setting->key, id) < distance(best->key, id)))
			best = setting;
	return best;
}
