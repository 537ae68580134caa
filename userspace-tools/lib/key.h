/* SPDX-License-Identifier: GPL-2.0-only */
/* The names that scenes and `vcrtc set` use: the chip's registers, and a few keys beside them. */
#ifndef VCRTC_LIB_KEY_H
#define VCRTC_LIB_KEY_H

#include "chip/registers/regtable.h"
#include "errors.h"

/* Sections that have no registers, numbered clear of the chip's units. */
#define VCRTC_SECTION_MICROCODE	0x7e
#define VCRTC_SECTION_MEMORY	0x7f

/* In the order in which a transaction takes them, whatever their order in the scene. */
enum vcrtc_key_kind {
	VCRTC_KEY_MODE,
	VCRTC_KEY_REGISTER,
	VCRTC_KEY_CONTENTS,	/* from here on the value is a file */
	VCRTC_KEY_DATA,
	VCRTC_KEY_IMAGE,
	VCRTC_KEY_FONT,		/* from here on the chip keeps that file, or has a default */
	VCRTC_KEY_TIMING,
	VCRTC_KEY_DISPLAY,
	VCRTC_KEY_EDID,
	VCRTC_KEY_KINDS,
};

struct vcrtc_key {
	enum vcrtc_key_kind kind;
	u32 id;			/* a register's; for any other key, its section's field 0 */
};

struct vcrtc_key_info {
	const char *name;
	u8 unit;
	enum vcrtc_blob_type blob_type;
	const char *accepts;
	const char *meaning;
};

/* The value that takes a mode, a font, a program or an EDID back to what a reset leaves. */
#define VCRTC_DEFAULT_WORD	"default"

/* Not for VCRTC_KEY_REGISTER, which the chip's table describes. */
extern const struct vcrtc_key_info vcrtc_key_info[VCRTC_KEY_KINDS];

/* A section is the id of its field 0. The palette is one section. */
u32 vcrtc_section_of(u32 id);
void vcrtc_section_name(u32 section, char name[VCRTC_REG_NAME_SIZE]);

/* Both take any letter case, and a failure suggests the nearest name. */
int vcrtc_section_find(const char *name, u32 *section);
int vcrtc_key_find(const char *name, struct vcrtc_key *key);

/* As vcrtc_key_find(), for a register that holds a single number. */
int vcrtc_key_find_number(const char *name, struct vcrtc_key *key);

void vcrtc_key_name(struct vcrtc_key key, char name[VCRTC_REG_NAME_SIZE]);

/* Steps to the next key; false after the last. All zeros comes before the first. */
bool vcrtc_key_next(struct vcrtc_key *key);

/* The blob of a key from VCRTC_KEY_FONT on, still empty. */
struct vcrtc_blob vcrtc_key_blob(struct vcrtc_key key);

static inline bool vcrtc_key_is_file(struct vcrtc_key key)
{
	return key.kind >= VCRTC_KEY_CONTENTS;
}

static inline bool vcrtc_key_is_kept(struct vcrtc_key key)
{
	return key.kind >= VCRTC_KEY_FONT;
}

static inline bool vcrtc_key_is_list(struct vcrtc_key key)
{
	return key.kind == VCRTC_KEY_REGISTER && vcrtc_field_info(key.id)->capacity;
}

#endif
