// SPDX-License-Identifier: GPL-2.0-only
/* Converts the values of attributes from and to text. */
#include "chip/format.h"
#include "chip/registers/refusal.h"
#include "description/attributes.h"

#define SPACE		" \t\r\n"
#define SEPARATORS	SPACE ","

/* A piece of a longer text. */
struct word {
	const char *text;
	size_t length;
};

/* Take the next item of the list at *@rest. Its length is 0 at the end. */
static struct word next_word(const char **rest)
{
	const char *start = *rest + strspn(*rest, SEPARATORS);
	struct word word = { start, strcspn(start, SEPARATORS) };

	*rest = start + word.length;
	return word;
}

static bool word_is(struct word word, const char *name)
{
	return name && strlen(name) == word.length && !strncasecmp(word.text, name, word.length);
}

/* Return the index of @word among the attribute's words, or -1. */
static s32 find_word(const struct vcrtc_attribute *attribute, struct word word)
{
	s32 i = attribute->max;

	while (i >= 0 && !word_is(word, attribute->words[i]))
		i--;
	return i;
}

static int refuse(const struct vcrtc_attribute *attribute, struct word word,
		  struct vcrtc_refusal *why)
{
	char range[256];

	vcrtc_attribute_range(attribute, range, sizeof(range));
	return vcrtc_refuse(why, 0, "%s: '%.*s' is not accepted; it takes %s", attribute->name,
			    (int)min_t(size_t, word.length, 40), word.text, range);
}

/* Return the number in @word times @unit, or -1. It may have as many decimals as @unit allows. */
static s32 parse_decimal(struct word word, s32 unit)
{
	bool in_decimals = false;
	s32 value = 0;
	size_t i;

	for (i = 0; i < word.length; i++) {
		const char c = word.text[i];

		if (c == '.' && i && i + 1 < word.length && !in_decimals) {
			in_decimals = true;
			continue;
		}
		if (in_decimals)
			unit /= 10;
		if (c < '0' || c > '9' || !unit || value > S32_MAX / 20)
			return -1;
		value = value * (in_decimals ? 1 : 10) + (c - '0') * unit;
	}
	return word.length ? value : -1;
}

/* Return the value that the attribute's min_name stands for. */
static s32 named_value(const struct vcrtc_attribute *attribute)
{
	return attribute->type == VCRTC_ATTRIBUTE_FACTOR ? 0 : attribute->min - 1;
}

static bool parse_single(const struct vcrtc_attribute *attribute, struct word word, s32 *value)
{
	switch (attribute->type) {
	case VCRTC_ATTRIBUTE_SWITCH:
		*value = word_is(word, "on") || word_is(word, "1") || word_is(word, "yes");
		return *value || word_is(word, "off") || word_is(word, "0") || word_is(word, "no");
	case VCRTC_ATTRIBUTE_CHOICE:
		*value = find_word(attribute, word);
		return *value >= 0;
	default:
		*value = named_value(attribute);
		if (word_is(word, attribute->min_name))
			return true;
		*value = parse_decimal(word, attribute->type == VCRTC_ATTRIBUTE_FACTOR ?
					     VCRTC_FACTOR_ONE : 1);
		return *value >= attribute->min && *value <= attribute->max;
	}
}

static int parse_set(const struct vcrtc_attribute *attribute, struct word whole, s32 *value,
		     struct vcrtc_refusal *why)
{
	const char *rest = whole.text;
	struct word word;
	s32 set = 0, bit;

	while (!word_is(whole, "none") && (word = next_word(&rest)).length) {
		bit = find_word(attribute, word);
		if (bit < 0)
			return refuse(attribute, word, why);
		set |= BIT(bit);
	}
	if (!set && !word_is(whole, "none"))
		return refuse(attribute, whole, why);
	*value = set;
	return 0;
}

static bool is_for_planes(u32 format)
{
	return vcrtc_formats[format].kind != VCRTC_KIND_TEXT;
}

static int parse_formats(const struct vcrtc_attribute *attribute, struct word whole,
			 struct vcrtc_format_list *value, struct vcrtc_refusal *why)
{
	struct vcrtc_format_list list = {};
	const char *rest = whole.text;
	struct word word;
	u32 i;

	if (word_is(whole, "default")) {
		for (i = 0; i < vcrtc_format_count && list.count < ARRAY_SIZE(list.index); i++)
			if (is_for_planes(i))
				list.index[list.count++] = i;
		rest = "";
	}
	while ((word = next_word(&rest)).length) {
		for (i = 0; i < vcrtc_format_count && !word_is(word, vcrtc_formats[i].name); i++)
			;
		if (i == vcrtc_format_count || !is_for_planes(i))
			return refuse(attribute, word, why);
		if (memchr(list.index, i, list.count))
			continue;
		if (list.count == ARRAY_SIZE(list.index))
			return vcrtc_refuse(why, 0, "%s: DRM allows a plane %u formats",
					    attribute->name, list.count);
		list.index[list.count++] = i;
	}
	if (!list.count)
		return refuse(attribute, whole, why);
	*value = list;
	return 0;
}

static bool is_name(struct word word)
{
	static const char allowed[] =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";

	return word.length && word.length < VCRTC_DRIVER_NAME_SIZE &&
	       strspn(word.text, allowed) == word.length;
}

int vcrtc_attribute_parse(const struct vcrtc_attribute *attribute, void *object, const char *text,
			  struct vcrtc_refusal *why)
{
	void *value = (u8 *)object + attribute->offset;
	struct word whole = { .text = text + strspn(text, SPACE) };
	s32 number;

	whole.length = strlen(whole.text);
	while (whole.length && strchr(SPACE, whole.text[whole.length - 1]))
		whole.length--;

	switch (attribute->type) {
	case VCRTC_ATTRIBUTE_SET:
		return parse_set(attribute, whole, value, why);
	case VCRTC_ATTRIBUTE_FORMATS:
		return parse_formats(attribute, whole, value, why);
	case VCRTC_ATTRIBUTE_NAME:
		if (!is_name(whole))
			return refuse(attribute, whole, why);
		memset(value, 0, VCRTC_DRIVER_NAME_SIZE);
		memcpy(value, whole.text, whole.length);
		return 0;
	default:
		if (!parse_single(attribute, whole, &number))
			return refuse(attribute, whole, why);
		*(s32 *)value = number;
		return 0;
	}
}
EXPORT_SYMBOL_GPL(vcrtc_attribute_parse);

/* Append @word to the list in @text, after @separator unless it is the first. */
static void append(char *text, size_t size, const char *separator, const char *word)
{
	const size_t used = strlen(text);

	scnprintf(text + used, size - used, "%s%s", used ? separator : "", word);
}

static void print_number(const struct vcrtc_attribute *attribute, s32 value, char *text,
			 size_t size)
{
	s32 decimals = value % VCRTC_FACTOR_ONE, digits = 3;

	if (attribute->min_name && value == named_value(attribute)) {
		scnprintf(text, size, "%s", attribute->min_name);
	} else if (attribute->type != VCRTC_ATTRIBUTE_FACTOR) {
		scnprintf(text, size, "%d", value);
	} else if (!decimals) {
		scnprintf(text, size, "%d", value / VCRTC_FACTOR_ONE);
	} else {
		for (; decimals % 10 == 0; decimals /= 10)
			digits--;
		scnprintf(text, size, "%d.%0*d", value / VCRTC_FACTOR_ONE, digits, decimals);
	}
}

void vcrtc_attribute_print(const struct vcrtc_attribute *attribute, const void *object,
			   char text[VCRTC_ATTRIBUTE_TEXT_SIZE])
{
	const void *value = (const u8 *)object + attribute->offset;
	const size_t size = VCRTC_ATTRIBUTE_TEXT_SIZE;
	const struct vcrtc_format_list *list = value;
	const s32 *number = value;
	s32 i;

	text[0] = '\0';
	switch (attribute->type) {
	case VCRTC_ATTRIBUTE_NUMBER:
	case VCRTC_ATTRIBUTE_FACTOR:
		print_number(attribute, *number, text, size);
		break;
	case VCRTC_ATTRIBUTE_SWITCH:
		append(text, size, "", *number ? "on" : "off");
		break;
	case VCRTC_ATTRIBUTE_CHOICE:
		append(text, size, "", attribute->words[*number]);
		break;
	case VCRTC_ATTRIBUTE_SET:
		for (i = 0; i <= attribute->max; i++)
			if (*number & BIT(i))
				append(text, size, " ", attribute->words[i]);
		if (!*number)
			append(text, size, "", "none");
		break;
	case VCRTC_ATTRIBUTE_FORMATS:
		for (i = 0; i < list->count; i++)
			append(text, size, " ", vcrtc_formats[list->index[i]].name);
		break;
	case VCRTC_ATTRIBUTE_NAME:
		append(text, size, "", value);
		break;
	}
}
EXPORT_SYMBOL_GPL(vcrtc_attribute_print);

void vcrtc_attribute_range(const struct vcrtc_attribute *attribute, char *text, size_t size)
{
	const s32 unit = attribute->type == VCRTC_ATTRIBUTE_FACTOR ? VCRTC_FACTOR_ONE : 1;
	s32 i;

	text[0] = '\0';
	switch (attribute->type) {
	case VCRTC_ATTRIBUTE_NUMBER:
	case VCRTC_ATTRIBUTE_FACTOR:
		scnprintf(text, size, "%s%s%d to %d%s", attribute->min_name ?: "",
			  attribute->min_name ? ", or " : "", attribute->min / unit,
			  attribute->max / unit, unit > 1 ? " with up to three decimals" : "");
		break;
	case VCRTC_ATTRIBUTE_SWITCH:
		append(text, size, "", "on or off");
		break;
	case VCRTC_ATTRIBUTE_CHOICE:
		for (i = 0; i <= attribute->max; i++)
			if (attribute->words[i])
				append(text, size, i < attribute->max ? ", " : " or ",
				       attribute->words[i]);
		break;
	case VCRTC_ATTRIBUTE_SET:
		append(text, size, "", "none, or any of");
		for (i = 0; i <= attribute->max; i++)
			append(text, size, !i ? " " : i < attribute->max ? ", " : " and ",
			       attribute->words[i]);
		break;
	case VCRTC_ATTRIBUTE_FORMATS:
		append(text, size, "", "default, or a list of formats such as xrgb8888 nv12");
		break;
	case VCRTC_ATTRIBUTE_NAME:
		scnprintf(text, size, "up to %d letters, digits, hyphens and underscores",
			  VCRTC_DRIVER_NAME_SIZE - 1);
		break;
	}
}
