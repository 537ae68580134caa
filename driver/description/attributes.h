/* SPDX-License-Identifier: GPL-2.0-only */
/* The table of a card's attributes, and their values as text. */
#ifndef VCRTC_DESCRIPTION_ATTRIBUTES_H
#define VCRTC_DESCRIPTION_ATTRIBUTES_H

#include "description/description.h"

/* Any attribute's value, or its range, fits in a text of this size. */
#define VCRTC_ATTRIBUTE_TEXT_SIZE	1024

/**
 * enum vcrtc_attribute_type - how an attribute's value is stored and written
 * @VCRTC_ATTRIBUTE_NUMBER: an s32, in decimal
 * @VCRTC_ATTRIBUTE_SWITCH: an s32 that is 0 or 1, written as off or on. 0, 1, no and yes are read.
 * @VCRTC_ATTRIBUTE_CHOICE: an s32 that indexes the attribute's words, written as that word
 * @VCRTC_ATTRIBUTE_SET: an s32 with a bit for each word, written as a list of words or as none
 * @VCRTC_ATTRIBUTE_FACTOR: an s32 in thousandths, written with decimals
 * @VCRTC_ATTRIBUTE_FORMATS: a &struct vcrtc_format_list, written as a list of names or as default
 * @VCRTC_ATTRIBUTE_NAME: a string of %VCRTC_DRIVER_NAME_SIZE bytes
 *
 * The items of a list are separated by spaces or commas. Case does not matter in words.
 */
enum vcrtc_attribute_type {
	VCRTC_ATTRIBUTE_NUMBER,
	VCRTC_ATTRIBUTE_SWITCH,
	VCRTC_ATTRIBUTE_CHOICE,
	VCRTC_ATTRIBUTE_SET,
	VCRTC_ATTRIBUTE_FACTOR,
	VCRTC_ATTRIBUTE_FORMATS,
	VCRTC_ATTRIBUTE_NAME,
};

/**
 * struct vcrtc_attribute - the declaration of one attribute
 * @name: its name
 * @type: the type of its value
 * @min: the lowest value of a number or a factor
 * @max: the highest value of a number or a factor, or the index of the last of @words
 * @words: the word for each value of a choice, or for each bit of a set. It is NULL in gaps.
 * @min_name: a word that stands for one less than @min, such as "auto", or NULL
 * @offset: the offset of the value in &struct vcrtc_part or &struct vcrtc_card_attributes
 * @vkms: vkms has the attribute too. In configfs it is then a number, in the part's own folder.
 *	The other attributes are in the subfolder ``options``.
 * @initial: the default, as text
 * @meaning: the description in the reference page
 */
struct vcrtc_attribute {
	const char *name;
	enum vcrtc_attribute_type type;
	s32 min, max;
	const char *const *words;
	const char *min_name;
	u16 offset;
	bool vkms;
	const char *initial;
	const char *meaning;
};

/**
 * struct vcrtc_part_info - the declaration of one kind of part
 * @name: its name, such as "plane". Its folder in configfs has the plural, with an "s".
 * @links_to: the kind that it is linked to, or %VCRTC_PART_CARD if it has no links
 * @attributes: its attributes
 * @attribute_count: the length of @attributes
 */
struct vcrtc_part_info {
	const char *name;
	enum vcrtc_part_kind links_to;
	const struct vcrtc_attribute *attributes;
	unsigned int attribute_count;
};

/**
 * vcrtc_part_info() - look up a kind of part
 * @kind: the kind, which may be %VCRTC_PART_CARD
 *
 * Return: its declaration.
 */
const struct vcrtc_part_info *vcrtc_part_info(enum vcrtc_part_kind kind);

/**
 * vcrtc_attribute_parse() - set an attribute from text
 * @attribute: the attribute
 * @object: the &struct vcrtc_part or &struct vcrtc_card_attributes that has it
 * @text: the value. White space around it is ignored.
 * @why: receives the reason for a refusal, which starts with the attribute's name; may be NULL
 *
 * Return: 0, or -EINVAL with nothing changed.
 */
int vcrtc_attribute_parse(const struct vcrtc_attribute *attribute, void *object, const char *text,
			  struct vcrtc_refusal *why);

/**
 * vcrtc_attribute_print() - write an attribute's value as vcrtc_attribute_parse() reads it
 * @attribute: the attribute
 * @object: the &struct vcrtc_part or &struct vcrtc_card_attributes that has it
 * @text: receives the value
 */
void vcrtc_attribute_print(const struct vcrtc_attribute *attribute, const void *object,
			   char text[VCRTC_ATTRIBUTE_TEXT_SIZE]);

/**
 * vcrtc_attribute_range() - describe the values that an attribute takes, such as "1 to 16"
 * @attribute: the attribute
 * @text: receives the description
 * @size: the size of @text
 */
void vcrtc_attribute_range(const struct vcrtc_attribute *attribute, char *text, size_t size);

/**
 * vcrtc_attributes_reset() - give attributes their defaults
 * @kind: the kind of @object
 * @object: a &struct vcrtc_part or a &struct vcrtc_card_attributes
 * @vkms_too: reset the attributes that vkms has as well as the others
 */
void vcrtc_attributes_reset(enum vcrtc_part_kind kind, void *object, bool vkms_too);

#endif
