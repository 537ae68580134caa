/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files that read the output of `drm_info -j` share. */
#ifndef VCRTC_LIB_CARD_DUMP_H
#define VCRTC_LIB_CARD_DUMP_H

#include <json.h>

#include "card/profile.h"

/* A dump with more objects of one kind is refused. DRM itself allows 64 planes. */
#define DUMP_MAX_OBJECTS	256

/*
 * One card of a dump, while it is being read. After the first fault in it, @error is set, and the
 * functions that look up a member return something harmless. So callers need not check each one.
 */
struct vcrtc_dump {
	struct vcrtc_profile *profile;
	struct vcrtc_description *description;
	json_object *card;
	u32 crtcs;		/* a bit for each CRTC that the new card has */
	char place[48];		/* the object that is being read, such as "planes[3]" */
	int error;
};

#define vcrtc_dump_note(dump, ...)	vcrtc_profile_add_note((dump)->profile, __VA_ARGS__)

/* Refuse the dump, because member @key of the current object is not @expected. */
void vcrtc_dump_fail(struct vcrtc_dump *dump, const char *key, const char *expected);

/* Return member @key of @object, which must have @type, or NULL if it is missing or null. */
json_object *vcrtc_dump_member(struct vcrtc_dump *dump, json_object *object, const char *key,
			       json_type type);

/* Return the number of elements in @array, which may be NULL. */
size_t vcrtc_dump_length(json_object *array);

/* Return @value, which must be a number of 32 bits. @key is its name, for the message. */
u32 vcrtc_dump_u32(struct vcrtc_dump *dump, json_object *value, const char *key);

/* Return member @key of @object, which must be there, and be a number of 32 bits. */
u32 vcrtc_dump_number(struct vcrtc_dump *dump, json_object *object, const char *key);

/* Return member @key of @object, or @fallback if it is missing or null. */
s64 vcrtc_dump_optional(struct vcrtc_dump *dump, json_object *object, const char *key,
			s64 fallback);

/* Return how many objects of @kind the card has. */
u32 vcrtc_dump_count(struct vcrtc_dump *dump, enum vcrtc_part_kind kind);

/* Return the card's object of @kind at @index, and make it the current one. */
json_object *vcrtc_dump_object(struct vcrtc_dump *dump, enum vcrtc_part_kind kind, u32 index);

/* Return the property of @object that has @name, or NULL. */
json_object *vcrtc_dump_property(struct vcrtc_dump *dump, json_object *object, const char *name);

/* Return the value of that property, or @fallback if there is none. */
s64 vcrtc_dump_value(struct vcrtc_dump *dump, json_object *object, const char *name, s64 fallback);

/* Note the properties of @object that are not in @known, which ends with NULL. */
void vcrtc_dump_note_properties(struct vcrtc_dump *dump, json_object *object, const char *topic,
				const char *const *known);

/* Return @value if it is from @low to @high. Otherwise note that, and return the nearer one. */
s32 vcrtc_dump_limit(struct vcrtc_dump *dump, const char *what, s64 value, s32 low, s32 high);

/* These add the parts, once the CRTCs are there. */
void vcrtc_dump_planes(struct vcrtc_dump *dump);
void vcrtc_dump_outputs(struct vcrtc_dump *dump);

/* Read the modes and the EDID of @connector into @monitor. */
void vcrtc_dump_monitor(struct vcrtc_dump *dump, json_object *connector,
			const struct vcrtc_part *part, struct vcrtc_monitor_description *monitor);

#endif
