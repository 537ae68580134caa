/* SPDX-License-Identifier: GPL-2.0-only */
/* The inside of struct vcrtc_profile, and the steps that fill it in. */
#ifndef VCRTC_LIB_CARD_PROFILE_H
#define VCRTC_LIB_CARD_PROFILE_H

#include "description/attributes.h"
#include "text.h"

/**
 * DOC: From a file to a card
 *
 * A *profile* is the driver's own &struct vcrtc_description, with notes for the user. One of two
 * readers fills it in: ``read.c`` from a card description, which is an INI file, and ``dump*.c``
 * from the output of ``drm_info -j``. ``heads.c`` then changes the number of heads, and the
 * driver's own check runs. ``print.c`` writes the result as a card description again, and
 * ``create.c`` writes it to configfs::
 *
 *     INI file --+                          +--> INI file
 *                +--> profile --> heads ----+
 *     dump ------+                          +--> configfs --> driver
 */

#define VCRTC_MAX_NOTES	32

/* One line: its topic, and then a list of items without repeats. */
struct vcrtc_note {
	const char *topic;
	char line[1024];
};

struct vcrtc_profile {
	struct vcrtc_description *description;
	struct vcrtc_note notes[VCRTC_MAX_NOTES];
	unsigned int note_count;
};

/* Return the name of built-in profile number @index, or NULL after the last. */
const char *vcrtc_profile_name(unsigned int index);

/* Like vcrtc_profile_read(), for a file that is in memory. Its lines are consumed. */
int vcrtc_profile_parse(struct vcrtc_text *text, const char *card, unsigned int heads,
			struct vcrtc_profile **profile);

/* Add an item to the note on @topic, which is a string constant. The item may be any text. */
__printf(3, 4) void vcrtc_profile_add_note(struct vcrtc_profile *profile, const char *topic,
					   const char *format, ...);

/* The readers. Each fills in a profile that has no parts, and checks the result. */
int vcrtc_profile_from_ini(struct vcrtc_profile *profile, struct vcrtc_text *text,
			   unsigned int heads);
int vcrtc_profile_from_dump(struct vcrtc_profile *profile, const struct vcrtc_text *text,
			    const char *json, const char *card, unsigned int heads);

/*
 * Add the parts of each kind that a card description has none of, and the links of each part that
 * names none. @heads is the number of heads if it has no parts at all.
 */
int vcrtc_description_complete(struct vcrtc_description *description, unsigned int heads);

/* Give a profile that has passed its check @heads heads with a monitor each. 0 changes nothing. */
int vcrtc_profile_set_heads(struct vcrtc_profile *profile, unsigned int heads);

/* Run the driver's check, and set the error message from its refusal. */
int vcrtc_profile_check(const struct vcrtc_profile *profile);

/* Return the index of the part of @kind that has @name, in any case, or -1. */
int vcrtc_part_find(const struct vcrtc_description *description, enum vcrtc_part_kind kind,
		    const char *name);

/*
 * Append a part whose name is @stem, without any digits at its end, and then the first number from
 * @number on that makes it unique. Return the part, or set the error message and return NULL.
 */
struct vcrtc_part *vcrtc_part_add(struct vcrtc_description *description, enum vcrtc_part_kind kind,
				  const char *stem, u32 number);

/* Print @attribute of @object into @text, and return true if that is not its default. */
bool vcrtc_attribute_differs(const struct vcrtc_attribute *attribute, const void *object,
			     char text[VCRTC_ATTRIBUTE_TEXT_SIZE]);

/* Return the attribute of @kind at index @at, or NULL if that is past the end. */
static inline const struct vcrtc_attribute *vcrtc_attribute_at(enum vcrtc_part_kind kind, u32 at)
{
	const struct vcrtc_part_info *info = vcrtc_part_info(kind);

	return at < info->attribute_count ? &info->attributes[at] : NULL;
}

#define vcrtc_for_each_attribute(attribute, kind) \
	for (u32 at_ = 0; ((attribute) = vcrtc_attribute_at(kind, at_)); at_++)

#endif
