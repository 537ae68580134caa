/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Keys: the names that scenes and `vcrtc set` accept. A key is either one of the chip's
 * registers, or one of a few extra names that stand for a mode or a file.
 */
#ifndef VCRTC_LIB_KEY_H
#define VCRTC_LIB_KEY_H

#include "chip/registers/regs.h"
#include "chip/registers/regtable.h"
#include "errors.h"

/* A unit number for the one section that has no registers. The chip's own units are far below. */
#define VCRTC_SECTION_MEMORY	0x7f

/**
 * enum vcrtc_key_kind - what a key stands for
 * @VCRTC_KEY_MODE: ``timing.mode``, which sets all the timing registers
 * @VCRTC_KEY_REGISTER: one of the chip's registers
 * @VCRTC_KEY_CONTENTS: ``memory.contents``. This and the kinds up to the EDID name a file.
 * @VCRTC_KEY_DATA: ``sourceN.data``
 * @VCRTC_KEY_IMAGE: ``sourceN.image``
 * @VCRTC_KEY_TEXT: ``sourceN.text``
 * @VCRTC_KEY_FONT: ``sourceN.font``. For this and all later kinds, the chip stores
 *	a blob that can be read back, and has a built-in default.
 * @VCRTC_KEY_TIMING: ``microcode.timing``
 * @VCRTC_KEY_DISPLAY: ``microcode.display``
 * @VCRTC_KEY_EDID: ``connector.edid``
 * @VCRTC_KEY_MODES: ``connector.modes``, whose blob is made from the value and not from a file
 * @VCRTC_KEY_KINDS: the number of kinds
 *
 * A transaction applies its settings in this order, whatever their order in the scene.
 */
enum vcrtc_key_kind {
	VCRTC_KEY_MODE,
	VCRTC_KEY_REGISTER,
	VCRTC_KEY_CONTENTS,
	VCRTC_KEY_DATA,
	VCRTC_KEY_IMAGE,
	VCRTC_KEY_TEXT,
	VCRTC_KEY_FONT,
	VCRTC_KEY_TIMING,
	VCRTC_KEY_DISPLAY,
	VCRTC_KEY_EDID,
	VCRTC_KEY_MODES,
	VCRTC_KEY_KINDS,
};

/**
 * struct vcrtc_key - a name that has been looked up
 * @kind: what the key stands for
 * @id: the register's id or, for any other kind, the id of the key's section
 */
struct vcrtc_key {
	enum vcrtc_key_kind kind;
	u32 id;
};

/**
 * struct vcrtc_key_info - description of a kind of key that is not a register
 * @name: the part of the name after the dot
 * @unit: the unit whose sections have this key: a ``VCRTC_UNIT_*`` or VCRTC_SECTION_MEMORY
 * @blob_type: the type of blob that the value becomes, or 0 for ``timing.mode``
 * @accepts: the values that the key takes, in words, for messages and the register reference
 * @meaning: what the key does, for the register reference
 * @since: the API version that added the blob, or 0 if every driver has it
 */
struct vcrtc_key_info {
	const char *name;
	u8 unit;
	enum vcrtc_blob_type blob_type;
	const char *accepts;
	const char *meaning;
	u8 since;
};

/* The API version that added VCRTC_BLOB_FULL_FONT, which a font's key may become. */
#define VCRTC_FULL_FONT_SINCE	5

/* The value that returns a mode or a stored blob to its reset state. */
#define VCRTC_DEFAULT_WORD	"default"

/* Indexed by kind. The entry for VCRTC_KEY_REGISTER is empty: see the chip's register table. */
extern const struct vcrtc_key_info vcrtc_key_info[VCRTC_KEY_KINDS];

/**
 * vcrtc_section_of() - find the section that a register or key belongs to
 * @id: the id of the register or key
 *
 * A section is a heading in a scene, such as ``[window2]``. The whole palette is one section.
 *
 * Return: the section's id, which is the register id of its field 0.
 */
u32 vcrtc_section_of(u32 id);

/**
 * vcrtc_section_name() - get the name of a section
 * @section: the id of the section, or of any key in it
 * @name: receives the name, such as "window2"
 */
void vcrtc_section_name(u32 section, char name[VCRTC_REG_NAME_SIZE]);

/**
 * vcrtc_section_find() - look up a section by name, ignoring case
 * @name: the name, such as "window2"
 * @section: receives the section's id
 *
 * Return: 0, or -EINVAL with a message that suggests the nearest name.
 */
int vcrtc_section_find(const char *name, u32 *section);

/**
 * vcrtc_key_find() - look up a key by name, ignoring case
 * @name: the full name, such as "window2.mix"
 * @key: receives the key
 *
 * Return: 0, or -EINVAL with a message that suggests the nearest name.
 */
int vcrtc_key_find(const char *name, struct vcrtc_key *key);

/* Like vcrtc_key_find(), but fail unless the key is a register that holds a single number. */
int vcrtc_key_find_number(const char *name, struct vcrtc_key *key);

/**
 * vcrtc_key_name() - get the full name of a key
 * @key: the key
 * @name: receives the name, such as "window2.mix"
 */
void vcrtc_key_name(struct vcrtc_key key, char name[VCRTC_REG_NAME_SIZE]);

/**
 * vcrtc_key_next() - iterate over all keys
 * @key: the previous key, or all zeros to start. It receives the next key.
 *
 * Return: false if there are no more keys.
 */
bool vcrtc_key_next(struct vcrtc_key *key);

/* Return a blob with the type and index for @key, and with no data yet. */
struct vcrtc_blob vcrtc_key_blob(struct vcrtc_key key);

/* Return the bytes that @regs has for the stored blob @key, or NULL if it has the default. */
const struct vcrtc_bytes *vcrtc_key_bytes(const struct vcrtc_regs *regs, struct vcrtc_key key);

static inline bool vcrtc_key_is_file(struct vcrtc_key key)
{
	return key.kind >= VCRTC_KEY_CONTENTS && key.kind <= VCRTC_KEY_EDID;
}

/* Return true for a font, a program, an EDID or modes: the blobs that the chip can give back. */
static inline bool vcrtc_key_is_stored_blob(struct vcrtc_key key)
{
	return key.kind >= VCRTC_KEY_FONT;
}

static inline bool vcrtc_key_is_list(struct vcrtc_key key)
{
	return key.kind == VCRTC_KEY_REGISTER && vcrtc_field_info(key.id)->capacity;
}

#endif
