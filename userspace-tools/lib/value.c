// SPDX-License-Identifier: GPL-2.0-only
/* Parses and prints register values: numbers, switches, choices, colours, formats and lists. */
#include <ctype.h>

#include "chip/format.h"
#include "chip/registers/edid_check.h"
#include "mode.h"
#include "text.h"
#include "value.h"

#define WORD_SIZE	64
#define RANGE_SIZE	1024
#define COLOUR_DIGITS	6
#define DIGITS		"0123456789"
#define LIST_SEPARATORS	" \t,"

static const char *const switch_words[][2] = {
	{ "off", "on" }, { "false", "true" }, { "no", "yes" }, { "0", "1" },
};

static bool parse_switch(const char *word, s64 *number)
{
	for (size_t i = 0; i < ARRAY_SIZE(switch_words); i++)
		for (*number = 0; *number < 2; ++*number)
			if (!strcasecmp(word, switch_words[i][*number]))
				return true;
	return false;
}

static bool parse_number(const struct vcrtc_field_info *field, const char *word, s64 *number)
{
	if (vcrtc_text_number(word, number))
		return true;
	if (!field->min_name)
		return false;
	if (!strcmp(field->min_name, switch_words[0][0]) && parse_switch(word, number) && !*number)
		word = field->min_name;
	*number = field->min;
	return !strcasecmp(word, field->min_name);
}

static bool parse_choice(const struct vcrtc_field_info *field, const char *word, s64 *number)
{
	for (*number = field->min; *number <= field->max; ++*number)
		if (!strcasecmp(word, field->choices[*number]))
			return true;
	return false;
}

/* Require "#" or "0x", because a bare 112233 could be meant as decimal or as hexadecimal. */
static bool parse_colour(const char *word, s64 *number)
{
	if (word[0] != '#')
		return !strncasecmp(word, "0x", 2) && vcrtc_text_number(word, number);
	*number = strtoll(word + 1, NULL, 16);
	return strspn(word + 1, "0123456789abcdefABCDEF") == COLOUR_DIGITS &&
	       !word[1 + COLOUR_DIGITS];
}

static bool parse_format(const char *word, s64 *number)
{
	for (unsigned int i = 0; i < vcrtc_format_count; i++) {
		*number = vcrtc_formats[i].fourcc;
		if (!strcasecmp(word, vcrtc_formats[i].name))
			return true;
	}
	return false;
}

/* The decimals follow a point or a comma. One that the register cannot hold must be 0. */
static bool parse_decimal(const char *word, s64 *number)
{
	const size_t whole = strspn(word, DIGITS);
	const char *decimal = word + whole + (word[whole] == '.' || word[whole] == ',');

	*number = whole ? min(strtoull(word, NULL, 10), S32_MAX) * VCRTC_DECIMAL_ONE : 0;
	if (!whole && !isdigit((u8)*decimal))
		return false;
	for (int weight = VCRTC_DECIMAL_ONE / 10; isdigit((u8)*decimal); decimal++, weight /= 10) {
		if (!weight && *decimal != '0')
			return false;
		*number += (*decimal - '0') * weight;
	}
	return !*decimal;
}

static bool parse_rates(const char *word, s64 *number)
{
	char low[5], high[5];
	int end = 0;

	if (parse_switch(word, number))
		return !*number;
	if (sscanf(word, "%4[0-9] - %4[0-9] %n", low, high, &end) != 2 ||
	    (word[end] && strcasecmp(word + end, "hz")))
		return false;
	*number = VCRTC_VRR(atoi(low), atoi(high));
	return *number;
}

static bool parse_word(const struct vcrtc_field_info *field, const char *word, s64 *number)
{
	switch (field->kind) {
	case VCRTC_VALUE_NUMBER:
		return parse_number(field, word, number);
	case VCRTC_VALUE_SWITCH:
		return parse_switch(word, number);
	case VCRTC_VALUE_CHOICE:
		return parse_choice(field, word, number);
	case VCRTC_VALUE_COLOUR:
		return parse_colour(word, number);
	case VCRTC_VALUE_FORMAT:
		return parse_format(word, number);
	case VCRTC_VALUE_DECIMAL:
		return parse_decimal(word, number);
	case VCRTC_VALUE_RATES:
		return parse_rates(word, number);
	}
	return false;
}

static int refuse(u32 id, const char *word)
{
	char name[VCRTC_REG_NAME_SIZE], range[RANGE_SIZE];

	vcrtc_reg_name(id, name);
	vcrtc_field_range(vcrtc_field_info(id), range, sizeof(range));
	if (!*word)
		return vcrtc_fail(-EINVAL, "%s: a value is missing; it takes %s", name, range);
	return vcrtc_fail(-EINVAL, "%s: '%.60s' is refused; it takes %s", name, word, range);
}

static int append(u32 id, const char *text, size_t length, struct vcrtc_value *value)
{
	const struct vcrtc_field_info *field = vcrtc_field_info(id);
	char word[WORD_SIZE], name[VCRTC_REG_NAME_SIZE];
	s64 number;

	scnprintf(word, sizeof(word), "%.*s", (int)min(length, sizeof(word)), text);
	if (length >= sizeof(word) || !parse_word(field, word, &number) ||
	    !vcrtc_field_accepts(field, number))
		return refuse(id, word);
	if (field->capacity && value->count == field->capacity) {
		vcrtc_reg_name(id, name);
		return vcrtc_fail(-EINVAL, "%s: too many values; it takes up to %u", name,
				  field->capacity);
	}
	value->element[value->count++] = number;
	return 0;
}

int vcrtc_value_parse(u32 id, const char *text, struct vcrtc_value *value)
{
	size_t length;

	text += strspn(text, " \t");
	if (!vcrtc_field_info(id)->capacity) {
		for (length = strlen(text); length && isspace((u8)text[length - 1]);)
			length--;
		return append(id, text, length, value);
	}

	for (; *text; text += strspn(text, " \t")) {
		int error;

		length = strcspn(text, LIST_SEPARATORS);
		error = append(id, text, length, value);
		if (error)
			return error;
		text += length;
		text += strspn(text, " \t");
		text += *text == ',';
	}
	return 0;
}

int vcrtc_value_from_number(u32 id, s64 number, struct vcrtc_value *value)
{
	char word[WORD_SIZE];

	if (!vcrtc_field_accepts(vcrtc_field_info(id), number)) {
		scnprintf(word, sizeof(word), "%lld", number);
		return refuse(id, word);
	}
	value->count = 1;
	value->element[0] = number;
	return 0;
}

static s32 read_element(const struct vcrtc_regs *regs, u32 id, u32 element)
{
	struct vcrtc_reg reg = { .id = id, .element = element };

	vcrtc_regs_read(regs, &reg, NULL);
	return reg.value;
}

void vcrtc_value_read(const struct vcrtc_regs *regs, u32 id, struct vcrtc_value *value)
{
	bool list = vcrtc_field_info(id)->capacity;

	value->count = list ? read_element(regs, id, VCRTC_LIST_LENGTH) : 1;
	for (u32 i = 0; i < value->count; i++)
		value->element[i] = read_element(regs, id, i);
}

bool vcrtc_value_equal(const struct vcrtc_value *a, const struct vcrtc_value *b)
{
	return a->count == b->count &&
	       !memcmp(a->element, b->element, a->count * sizeof(*a->element));
}

static void print_decimal(FILE *out, s32 number)
{
	fprintf(out, "%d", number / VCRTC_DECIMAL_ONE);
	number %= VCRTC_DECIMAL_ONE;
	if (number)
		fputc('.', out);
	for (int weight = VCRTC_DECIMAL_ONE / 10; number; number %= weight, weight /= 10)
		fputc('0' + number / weight, out);
}

static void print_element(FILE *out, const struct vcrtc_field_info *field, s32 number)
{
	switch (field->kind) {
	case VCRTC_VALUE_NUMBER:
		if (field->min_name && number == field->min)
			fputs(field->min_name, out);
		else
			fprintf(out, "%d", number);
		break;
	case VCRTC_VALUE_SWITCH:
		fputs(switch_words[0][number], out);
		break;
	case VCRTC_VALUE_CHOICE:
		fputs(field->choices[number], out);
		break;
	case VCRTC_VALUE_COLOUR:
		fprintf(out, "#%06x", number);
		break;
	case VCRTC_VALUE_FORMAT:
		fputs(vcrtc_format_find(number)->name, out);
		break;
	case VCRTC_VALUE_DECIMAL:
		print_decimal(out, number);
		break;
	case VCRTC_VALUE_RATES:
		if (number)
			fprintf(out, "%d-%d", VCRTC_VRR_MIN(number), VCRTC_VRR_MAX(number));
		else
			fputs(switch_words[0][0], out);
		break;
	}
}

void vcrtc_value_print(FILE *out, u32 id, const struct vcrtc_value *value, u32 per_line)
{
	for (u32 i = 0; i < value->count; i++) {
		if (i)
			fputs(per_line && i % per_line == 0 ? "\n\t" : " ", out);
		print_element(out, vcrtc_field_info(id), value->element[i]);
	}
}

static void print_blob(FILE *out, const struct vcrtc_regs *regs, struct vcrtc_key key)
{
	const struct vcrtc_bytes *bytes = vcrtc_key_bytes(regs, key);

	if (!bytes)
		fputs(VCRTC_DEFAULT_WORD, out);
	else if (key.kind == VCRTC_KEY_MODES)
		vcrtc_mode_list_print(out, (const struct vcrtc_timing *)bytes->data,
				      bytes->size / sizeof(struct vcrtc_timing), ", ", false);
	else if (key.kind == VCRTC_KEY_EDID && vcrtc_edid_is_none(bytes->data, bytes->size))
		fputs(VCRTC_EDID_NONE, out);
	else
		fputs("custom", out);
}

int vcrtc_key_print(FILE *out, const struct vcrtc_regs *regs, struct vcrtc_key key)
{
	char text[VCRTC_MODE_NAME_SIZE];
	struct vcrtc_value value;

	if (key.kind == VCRTC_KEY_REGISTER) {
		vcrtc_value_read(regs, key.id, &value);
		if (key.id == VCRTC_REG(VCRTC_UNIT_BUS, 0, VCRTC_BUS_SLOTS))
			value.element[0] = vcrtc_bus_slots(&regs->bus);
		vcrtc_value_print(out, key.id, &value, 0);
	} else if (key.kind == VCRTC_KEY_MODE) {
		vcrtc_mode_name(&regs->timing, text);
		fputs(text, out);
	} else if (vcrtc_key_is_stored_blob(key)) {
		print_blob(out, regs, key);
	} else {
		char name[VCRTC_REG_NAME_SIZE];

		vcrtc_key_name(key, name);
		return vcrtc_fail(-EINVAL, "%s: can only be set; `vcrtc save` reads the memory",
				  name);
	}
	return 0;
}
