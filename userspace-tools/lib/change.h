/* SPDX-License-Identifier: GPL-2.0-only */
/* A change as it was written down: settings, each with the line that it came from. */
#ifndef VCRTC_LIB_CHANGE_H
#define VCRTC_LIB_CHANGE_H

#include "text.h"
#include "value.h"

struct vcrtc_setting {
	struct vcrtc_key key;
	unsigned int line;		/* in the scene, or 0 */
	bool to_default;
	struct vcrtc_value value;	/* a register's */
	struct vcrtc_timing timing;	/* a mode's */
	char *path;			/* a file's... */
	size_t folder;			/* ...and how much of it is the scene's folder */
};

struct vcrtc_write {
	u64 start;
	struct vcrtc_buffer bytes;
};

struct vcrtc_change {
	bool reset;
	char *scene;			/* its name in messages, or NULL */
	struct vcrtc_setting **settings; /* by kind, then by id; no key is there twice */
	u32 setting_count;
	struct vcrtc_write *writes;
	u32 write_count;
};

/* NULL after the last. */
static inline struct vcrtc_setting *vcrtc_change_at(const struct vcrtc_change *change, u32 at)
{
	return at < change->setting_count ? change->settings[at] : NULL;
}

#define vcrtc_for_each_setting(setting, change) \
	for (u32 at_ = 0; ((setting) = vcrtc_change_at(change, at_)); at_++)

struct vcrtc_setting *vcrtc_change_find(const struct vcrtc_change *change, struct vcrtc_key key);

/* vcrtc_change_set() for a key that has been looked up. */
int vcrtc_change_set_key(struct vcrtc_change *change, struct vcrtc_key key, const char *text,
			 unsigned int line);

/* Puts the scene and the line of @setting, which may be NULL, before the message. */
int vcrtc_change_fail_at(const struct vcrtc_change *change, const struct vcrtc_setting *setting,
			 int error);

/* The setting to blame for register @id: its own, else the one most to do with it, or NULL. */
const struct vcrtc_setting *vcrtc_change_blame(const struct vcrtc_change *change, u32 id);

/* vcrtc_change_from_scene() for text that has been read. Paths count from @text's name. */
int vcrtc_scene_parse(struct vcrtc_text *text, struct vcrtc_change **change);

#endif
