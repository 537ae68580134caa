// SPDX-License-Identifier: GPL-2.0-only
/* Looks up sections and keys by name, and suggests the nearest name for one that is misspelt. */
#include <ctype.h>

#include "key.h"
#include "text.h"

const struct vcrtc_key_info vcrtc_key_info[VCRTC_KEY_KINDS] = {
	[VCRTC_KEY_MODE] = {
		"mode", VCRTC_UNIT_TIMING, 0,
		"WxH@HZ, a name such as 1080p60, a modeline or default",
		"Sets all the timing registers. Any that are given as well take precedence.",
	},
	[VCRTC_KEY_CONTENTS] = {
		"contents", VCRTC_SECTION_MEMORY, VCRTC_BLOB_MEMORY, "a saved memory",
		"Replaces the whole refresh memory.",
	},
	[VCRTC_KEY_DATA] = {
		"data", VCRTC_UNIT_SOURCE, VCRTC_BLOB_MEMORY, "any file",
		"Stores the file's bytes at start, as they are.",
	},
	[VCRTC_KEY_IMAGE] = {
		"image", VCRTC_UNIT_SOURCE, VCRTC_BLOB_MEMORY, "a PNG, JPEG or PNM file",
		"Converts the picture to format, and stores it from start on, at pitch.",
	},
	[VCRTC_KEY_TEXT] = {
		"text", VCRTC_UNIT_SOURCE, VCRTC_BLOB_MEMORY, "a text file",
		"Lays the text out in a text source, on a page of blanks from start on.",
	},
	[VCRTC_KEY_FONT] = {
		"font", VCRTC_UNIT_SOURCE, VCRTC_BLOB_FONT, "a PSF file or default",
		"The glyphs of text cells and of drawn text, in place of the built-in font.",
	},
	[VCRTC_KEY_TIMING] = {
		"timing", VCRTC_UNIT_MICROCODE, VCRTC_BLOB_TIMING, "assembler source or default",
		"The timing processor's program.",
	},
	[VCRTC_KEY_DISPLAY] = {
		"display", VCRTC_UNIT_MICROCODE, VCRTC_BLOB_DISPLAY,
		"assembler source or default", "The display processor's program.",
	},
	[VCRTC_KEY_EDID] = {
		"edid", VCRTC_UNIT_CONNECTOR, VCRTC_BLOB_EDID,
		"an EDID in binary or in hexadecimal, none or default",
		"A real monitor's EDID, or no EDID at all, in place of the card's.",
	},
	[VCRTC_KEY_MODES] = {
		"modes", VCRTC_UNIT_CONNECTOR, VCRTC_BLOB_MODES,
		"up to 128 of WxH@HZ or modelines, with commas between them, or default",
		"The only modes that the connector offers.", .since = 4,
	},
};

/* The best suggestion so far for a name that does not exist. */
struct nearest {
	unsigned int distance;
	char name[VCRTC_REG_NAME_SIZE];
};

static const char *unit_name(u32 unit)
{
	if (unit == VCRTC_SECTION_MEMORY)
		return "memory";
	return vcrtc_unit_info(unit) ? vcrtc_unit_info(unit)->name : NULL;
}

/* Return true if each instance of @unit has a section of its own, such as [window2]. */
static bool is_numbered(u32 unit)
{
	return unit != VCRTC_UNIT_PALETTE && vcrtc_unit_info(unit) &&
	       vcrtc_unit_info(unit)->count > 1;
}

u32 vcrtc_section_of(u32 id)
{
	u32 unit = VCRTC_REG_UNIT(id);

	return VCRTC_REG(unit, is_numbered(unit) ? VCRTC_REG_INDEX(id) : 0, 0);
}

void vcrtc_section_name(u32 section, char name[VCRTC_REG_NAME_SIZE])
{
	u32 unit = VCRTC_REG_UNIT(section);

	if (is_numbered(unit))
		scnprintf(name, VCRTC_REG_NAME_SIZE, "%s%u", unit_name(unit),
			  VCRTC_REG_INDEX(section));
	else
		scnprintf(name, VCRTC_REG_NAME_SIZE, "%s", unit_name(unit));
}

void vcrtc_key_name(struct vcrtc_key key, char name[VCRTC_REG_NAME_SIZE])
{
	char section[VCRTC_REG_NAME_SIZE];

	if (key.kind == VCRTC_KEY_REGISTER) {
		vcrtc_reg_name(key.id, name);
		return;
	}
	vcrtc_section_name(key.id, section);
	scnprintf(name, VCRTC_REG_NAME_SIZE, "%s.%s", section, vcrtc_key_info[key.kind].name);
}

/* The file keys of the sources start at source1, because source0 has no refresh memory. */
static struct vcrtc_key first_key(enum vcrtc_key_kind kind)
{
	u32 unit = vcrtc_key_info[kind].unit;

	if (kind == VCRTC_KEY_REGISTER)
		return (struct vcrtc_key){ kind, vcrtc_reg_next(0) };
	return (struct vcrtc_key){ kind, VCRTC_REG(unit, unit == VCRTC_UNIT_SOURCE, 0) };
}

bool vcrtc_key_next(struct vcrtc_key *key)
{
	if (!key->id)
		*key = first_key(0);
	else if (key->kind == VCRTC_KEY_REGISTER && vcrtc_reg_next(key->id))
		key->id = vcrtc_reg_next(key->id);
	else if (vcrtc_key_info[key->kind].unit == VCRTC_UNIT_SOURCE &&
		 VCRTC_REG_INDEX(key->id) + 1 < VCRTC_SOURCES)
		key->id += VCRTC_REG(0, 1, 0);
	else if (key->kind + 1 < VCRTC_KEY_KINDS)
		*key = first_key(key->kind + 1);
	else
		return false;
	return true;
}

struct vcrtc_blob vcrtc_key_blob(struct vcrtc_key key)
{
	return (struct vcrtc_blob){
		.type = vcrtc_key_info[key.kind].blob_type,
		.index = VCRTC_REG_INDEX(key.id),
	};
}

const struct vcrtc_bytes *vcrtc_key_bytes(const struct vcrtc_regs *regs, struct vcrtc_key key)
{
	const struct vcrtc_blob blob = vcrtc_key_blob(key);

	if (key.kind == VCRTC_KEY_FONT && regs->full_font[blob.index])
		return regs->full_font[blob.index];
	return vcrtc_regs_read_blob(regs, &blob, NULL);
}

static void update_nearest(struct nearest *nearest, const char *wanted, const char *name)
{
	unsigned int distance = vcrtc_text_distance(wanted, name);

	if (*nearest->name && distance >= nearest->distance)
		return;
	nearest->distance = distance;
	scnprintf(nearest->name, sizeof(nearest->name), "%s", name);
}

static bool has_index(const struct vcrtc_unit_info *unit, s64 index)
{
	return index >= unit->first && index < unit->first + unit->count;
}

int vcrtc_section_find(const char *name, u32 *section)
{
	struct nearest nearest = { };
	struct vcrtc_key key = { };

	for (u32 unit = 1; unit <= VCRTC_SECTION_MEMORY; unit++) {
		const struct vcrtc_unit_info *info = vcrtc_unit_info(unit);
		const char *stem = unit_name(unit), *rest;
		s64 index = 0;

		if (!stem || strncasecmp(name, stem, strlen(stem)))
			continue;
		rest = name + strlen(stem);
		rest += strspn(rest, " ");
		if (is_numbered(unit) ? *rest && !vcrtc_text_number(rest, &index) : *rest)
			break;
		if (is_numbered(unit) && (!isdigit((u8)*rest) || !has_index(info, index)))
			return vcrtc_fail(-EINVAL, "there is no section '%.60s', only %s%u to %s%u",
					  name, stem, info->first, stem,
					  info->first + info->count - 1);
		*section = VCRTC_REG(unit, (u32)index, 0);
		return 0;
	}

	while (vcrtc_key_next(&key)) {
		char other[VCRTC_REG_NAME_SIZE];

		vcrtc_section_name(key.id, other);
		update_nearest(&nearest, name, other);
	}
	return vcrtc_fail(-EINVAL, "there is no section '%.60s'; the nearest is '%s'", name,
			  nearest.name);
}

static bool find_in_section(u32 section, const char *field, struct vcrtc_key *key)
{
	const struct vcrtc_unit_info *unit = vcrtc_unit_info(VCRTC_REG_UNIT(section));
	s64 index;

	if (VCRTC_REG_UNIT(section) == VCRTC_UNIT_PALETTE) {
		if (!vcrtc_text_number(field, &index) || !has_index(unit, index))
			return false;
		*key = (struct vcrtc_key){ VCRTC_KEY_REGISTER, section | VCRTC_REG(0, index, 0) };
		return true;
	}

	for (u32 i = 0; unit && i < unit->field_count; i++) {
		const struct vcrtc_field_info *info = vcrtc_field_info(section | i);

		*key = (struct vcrtc_key){ VCRTC_KEY_REGISTER, section | i };
		if (info && !strcasecmp(field, info->name))
			return true;
	}
	for (int kind = 0; kind < VCRTC_KEY_KINDS; kind++) {
		*key = (struct vcrtc_key){ kind, section };
		if (vcrtc_key_info[kind].unit == VCRTC_REG_UNIT(section) &&
		    section >= first_key(kind).id && !strcasecmp(field, vcrtc_key_info[kind].name))
			return true;
	}
	return false;
}

/* Fail with a message that suggests a key from @section, or from any section if that is 0. */
static int no_such_key(const char *name, u32 section)
{
	struct nearest nearest = { };
	struct vcrtc_key key = { };

	while (vcrtc_key_next(&key)) {
		char other[VCRTC_REG_NAME_SIZE];

		vcrtc_key_name(key, other);
		if (!section || vcrtc_section_of(key.id) == section)
			update_nearest(&nearest, name, other);
		if (!section && !strcasecmp(name, strchr(other, '.') + 1))
			return vcrtc_fail(-EINVAL, "'%s' needs its section, as in '%s'", name,
					  other);
	}
	return vcrtc_fail(-EINVAL, "there is no register '%.60s'; the nearest is '%s'", name,
			  nearest.name);
}

int vcrtc_key_find(const char *name, struct vcrtc_key *key)
{
	const char *dot = strchr(name, '.');
	char section_name[VCRTC_REG_NAME_SIZE];
	u32 section;
	int error;

	if (!dot || dot - name >= sizeof(section_name))
		return no_such_key(name, 0);
	scnprintf(section_name, sizeof(section_name), "%.*s", (int)(dot - name), name);
	error = vcrtc_section_find(section_name, &section);
	if (error)
		return vcrtc_fail_within(error, "%.60s", name);
	if (find_in_section(section, dot + 1, key))
		return 0;

	if (VCRTC_REG_UNIT(section) == VCRTC_UNIT_PALETTE)
		return vcrtc_fail(-EINVAL,
				  "there is no register '%.60s', only palette.0 to palette.%d",
				  name, VCRTC_PALETTE_SIZE - 1);
	if (section == VCRTC_REG(VCRTC_UNIT_SOURCE, 0, 0) &&
	    find_in_section(VCRTC_REG(VCRTC_UNIT_SOURCE, 1, 0), dot + 1, key))
		return vcrtc_fail(-EINVAL,
				  "%s: source0 is KMS's picture; only source1 to source%d have that",
				  name, VCRTC_SOURCES - 1);
	return no_such_key(name, section);
}

int vcrtc_key_find_number(const char *name, struct vcrtc_key *key)
{
	int error = vcrtc_key_find(name, key);

	if (!error && (key->kind != VCRTC_KEY_REGISTER || vcrtc_key_is_list(*key)))
		return vcrtc_fail(-EINVAL, "%s: its value is not a single number", name);
	return error;
}
