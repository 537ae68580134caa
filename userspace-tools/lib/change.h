/* SPDX-License-Identifier: GPL-2.0-only */
/* The inside of struct vcrtc_change: parsed settings, each with the line that it came from. */
#ifndef VCRTC_LIB_CHANGE_H
#define VCRTC_LIB_CHANGE_H

#include "mode.h"
#include "text.h"
#include "value.h"

/**
 * DOC: From a setting to a transaction
 *
 * A *key* (``key.h``) is anything that can stand to the left of the equals sign in a scene or
 * in ``vcrtc set``. Most keys are registers. The others name a mode or a file.
 *
 * A *setting* is a key with a parsed value, and a *change* (``change.h``) is a sorted list of
 * settings and memory writes. Making a change needs no device, and opens none of the files
 * that its settings name.
 *
 * A *request* (``request.h``) is a change that has been turned into the chip's transaction:
 * the files are read and converted into blobs, and the values have become register writes. It
 * remembers which setting each blob came from, so that a refusal can name a line of the scene.
 *
 * The request then goes either to the driver, through the control node (``node.h``), or to
 * the *model* (``model.h``), which is the driver's own chip code built for user space::
 *
 *     scene, vcrtc set --> change --> request --+--> control node --> driver
 *                                               +--> model
 */

/* One "key = value". The kind of key decides which of the value fields is used. */
struct vcrtc_setting {
	struct vcrtc_key key;
	unsigned int line;		/* line number in the scene, or 0 if not from a scene */
	bool to_default;		/* the value was the word "default" */
	bool none;			/* the value of connector.edid was the word "none" */
	struct vcrtc_value value;	/* for a register */
	char *modes;			/* the text of timing.mode or connector.modes */
	u32 mode_count;			/* for connector.modes */
	char *path;			/* for a key that names a file */
	size_t folder;			/* length of the scene's folder at the start of @path */
};

/* A write to the refresh memory, from vcrtc_change_write(). @start is a byte offset. */
struct vcrtc_write {
	u64 start;
	struct vcrtc_buffer bytes;
};

struct vcrtc_change {
	bool reset;
	char *scene;			/* the scene's name for messages, or NULL */
	struct vcrtc_setting **settings; /* sorted by kind, then by id; each key at most once */
	u32 setting_count;
	struct vcrtc_write *writes;
	u32 write_count;
};

/* Return the setting at index @at, or NULL if that is past the end. */
static inline struct vcrtc_setting *vcrtc_change_at(const struct vcrtc_change *change, u32 at)
{
	return at < change->setting_count ? change->settings[at] : NULL;
}

#define vcrtc_for_each_setting(setting, change) \
	for (u32 at_ = 0; ((setting) = vcrtc_change_at(change, at_)); at_++)

/* Return the setting for @key, or NULL if the change has none. */
struct vcrtc_setting *vcrtc_change_find(const struct vcrtc_change *change, struct vcrtc_key key);

/* Like vcrtc_change_set(), for a key that has been looked up. @line is 0 outside a scene. */
int vcrtc_change_set_key(struct vcrtc_change *change, struct vcrtc_key key, const char *text,
			 unsigned int line);

/* Check @text, and add it to the setting of connector.modes as a further line. */
int vcrtc_setting_append_modes(struct vcrtc_setting *setting, const char *text);

/*
 * Prefix the error message with the scene's name and the line of @setting, and return @error.
 * If @setting is NULL, the prefix is the scene's name alone.
 */
int vcrtc_change_fail_at(const struct vcrtc_change *change, const struct vcrtc_setting *setting,
			 int error);

/*
 * The chip has refused register @id. Return the setting that the message should point to: the
 * one for that register, or else the most closely related one, or NULL if none is related.
 */
const struct vcrtc_setting *vcrtc_change_blame(const struct vcrtc_change *change, u32 id);

/**
 * vcrtc_scene_parse() - parse a scene that is already in memory
 * @text: the scene, whose lines are consumed. Paths in it are relative to the folder of its name.
 * @change: receives a change that starts with a reset, or NULL after an error
 *
 * Return: 0 or an error.
 */
int vcrtc_scene_parse(struct vcrtc_text *text, struct vcrtc_change **change);

#endif
