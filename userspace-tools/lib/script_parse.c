// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parses one line of a draw script. Only the syntax is checked here. The chip checks whatever
 * depends on the source that is drawn in.
 */
#include <ctype.h>

#include "script.h"
#include "unicode.h"

#define BLANKS		" \t\f\v\r\n"
#define SEPARATORS	BLANKS ","
#define HEX_DIGITS	"0123456789abcdefABCDEF"
#define DEGREE_SIGN	"\xc2\xb0"

struct parser {
	struct vcrtc_script *script;
	char *rest;			/* the part of the line that is not parsed yet */
	const struct vcrtc_command_info *info;
	struct vcrtc_command command;
};

static bool is_quote(char c)
{
	return c == '"' || c == '\'';
}

/*
 * Return true if @text starts a comment. Where another argument may follow, a '#' directly before
 * a letter or digit starts a colour instead, so that a misspelt colour is reported as one.
 */
static bool is_comment(const char *text, bool expect_word)
{
	return *text == ';' || (*text == '#' && !(expect_word && isalnum((u8)text[1])));
}

static bool at_end(struct parser *parser, bool expect_word)
{
	parser->rest += strspn(parser->rest, SEPARATORS);
	return !*parser->rest || is_comment(parser->rest, expect_word);
}

/* Terminate the next word in place, and return it without quotes. There must be a next word. */
static char *take_word(struct parser *parser)
{
	char *word = parser->rest;
	char *end = is_quote(*word) ? strchr(word + 1, *word) : NULL;

	if (end)
		word++;
	else
		end = word + strcspn(word, SEPARATORS ";");
	parser->rest = *end && *end != ';' ? end + 1 : end;
	*end = '\0';
	return word;
}

static int fail_usage(const struct parser *parser, const char *what)
{
	return vcrtc_fail(-EINVAL, "%s; expected: %s %s", what, parser->info->name,
			  parser->info->usage);
}

static int need_word(struct parser *parser, char **word)
{
	if (at_end(parser, true))
		return fail_usage(parser, "too few arguments");
	*word = take_word(parser);
	return 0;
}

static int parse_number(const struct parser *parser, const char *word, s32 *value)
{
	s64 number;

	if (!vcrtc_text_number(word, &number) || number < S32_MIN || number > S32_MAX)
		return vcrtc_fail(-EINVAL,
				  "'%.40s' is not a whole number from %d to %d; expected: %s %s",
				  word, S32_MIN, S32_MAX, parser->info->name, parser->info->usage);
	*value = number;
	return 0;
}

static int take_numbers(struct parser *parser, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++) {
		char *word = NULL, *sign;
		int error = need_word(parser, &word);

		if (error)
			return error;
		sign = strstr(word, DEGREE_SIGN);
		if (parser->command.type == VCRTC_DRAW_ARC && i >= 3 && sign &&
		    !strcmp(sign, DEGREE_SIGN))
			*sign = '\0';
		error = parse_number(parser, word, &parser->command.arg[i]);
		if (error)
			return error;
	}
	return 0;
}

static bool is_hex(const char *word, size_t digits)
{
	return strspn(word, HEX_DIGITS) == digits && !word[digits];
}

static int parse_colour(struct parser *parser, const char *word)
{
	s64 index;

	if (*word == '#' && is_hex(word + 1, 6))
		parser->command.colour = strtoul(word + 1, NULL, 16);
	else if (vcrtc_text_number(word, &index) && index >= 0 && index < VCRTC_PALETTE_SIZE)
		parser->command.colour = VCRTC_COLOUR_INDEX | index;
	else
		return vcrtc_fail(-EINVAL,
				  "%s: '%.40s' is not a colour; expected #rrggbb, or an index from 0 to %d",
				  parser->info->name, word, VCRTC_PALETTE_SIZE - 1);
	return 0;
}

static int take_colour(struct parser *parser)
{
	char *word = NULL;

	return need_word(parser, &word) ?: parse_colour(parser, word);
}

/* Parse pairs of coordinates. The single word that is left at the end is the colour. */
static int take_points(struct parser *parser)
{
	struct vcrtc_script *script = parser->script;
	int error;

	error = vcrtc_script_align_data(script, sizeof(s32));
	parser->command.arg[0] = script->data_size;

	while (!error) {
		char *word;
		s32 point[2];

		if (at_end(parser, true))
			return fail_usage(parser, "the colour or a coordinate is missing");
		word = take_word(parser);
		if (*word != '#' && !at_end(parser, true) && *parser->rest == '#' &&
		    strspn(parser->rest + 1, HEX_DIGITS) == 6)
			return fail_usage(parser, "the last point lacks its Y");
		if (at_end(parser, false))
			return parse_colour(parser, word);
		error = parse_number(parser, word, &point[0]) ?:
			parse_number(parser, take_word(parser), &point[1]) ?:
			vcrtc_script_append_data(script, point, sizeof(point));
		parser->command.arg[1]++;
	}
	return error;
}

static int take_op(struct parser *parser)
{
	static const char *const names[] = {
		[VCRTC_OP_REPLACE] = "replace",
		[VCRTC_OP_OR] = "or",
		[VCRTC_OP_AND] = "and",
		[VCRTC_OP_XOR] = "xor",
	};
	char *word = NULL;
	int error = need_word(parser, &word);

	if (error)
		return error;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (!strcasecmp(word, names[i])) {
			parser->command.arg[0] = i;
			return 0;
		}
	}
	return vcrtc_fail(-EINVAL, "there is no op '%.40s'; expected %s", word,
			  parser->info->usage);
}

static int take_pattern(struct parser *parser)
{
	char *word = NULL;
	int error = need_word(parser, &word);
	u64 bits;

	if (error)
		return error;
	if (!is_hex(strncasecmp(word, "0x", 2) ? word : word + 2, 16))
		return vcrtc_fail(-EINVAL, "pattern: '%.40s' is not 16 hexadecimal digits", word);
	bits = strtoull(word, NULL, 16);
	parser->command.arg[0] = bits >> 32;
	parser->command.arg[1] = bits;
	return 0;
}

/* Return the digits of @word, after any "0x", if they are whole bytes in hexadecimal. */
static const char *hex_bytes(const char *word)
{
	if (!strncasecmp(word, "0x", 2))
		word += 2;
	return *word && strlen(word) % 2 == 0 && is_hex(word, strlen(word)) ? word : NULL;
}

static u8 hex_byte(const char *digits)
{
	return strtoul((char []){ digits[0], digits[1], '\0' }, NULL, 16);
}

static int take_mask(struct parser *parser)
{
	char *word = NULL;
	int error = need_word(parser, &word);

	if (error)
		return error;
	if (!hex_bytes(word) || hex_bytes(word)[2])
		return vcrtc_fail(-EINVAL, "mask: '%.40s' is not two hexadecimal digits", word);
	parser->command.arg[0] = hex_byte(hex_bytes(word));
	return 0;
}

/* The bytes may be one word, or be divided into several. */
static int take_bytes(struct parser *parser)
{
	parser->command.arg[1] = parser->script->data_size;
	do {
		const char *digits;
		char *word = NULL;
		int error = need_word(parser, &word);

		if (error)
			return error;
		digits = hex_bytes(word);
		if (!digits)
			return vcrtc_fail(-EINVAL,
					  "store: '%.40s' is not bytes of two hexadecimal digits each",
					  word);
		for (; *digits; digits += 2, parser->command.arg[2]++) {
			const u8 byte = hex_byte(digits);

			error = vcrtc_script_append_data(parser->script, &byte, 1);
			if (error)
				return error;
		}
	} while (!at_end(parser, false));
	return 0;
}

/* Append the UTF-8 character at *@text, and advance *@text. */
static int take_character(struct vcrtc_script *script, char **text, const char *end)
{
	const u8 *start = (const u8 *)*text, *next = start;

	if (vcrtc_utf8_take(&next, (const u8 *)end) < 0)
		return vcrtc_fail(-EINVAL,
				  "text: the byte 0x%02x is not UTF-8; in quotes, \\xNN is glyph NN",
				  *start);
	*text += next - start;
	return vcrtc_script_append_data(script, start, next - start);
}

static int take_escape(struct vcrtc_script *script, char **text)
{
	char *at = *text + 1;

	if (*at == '\\' || is_quote(*at)) {
		*text = at + 1;
		return vcrtc_script_append_data(script, at, 1);
	}
	if (*at != 'x' || strspn(at + 1, HEX_DIGITS) < 2)
		return vcrtc_fail(-EINVAL,
				  "text: in quotes, a \\ comes before \\, a quote, or x and two hexadecimal digits");
	*text = at + 3;
	return vcrtc_script_append_data(script, (u8 []){ VCRTC_SCRIPT_GLYPH, hex_byte(at + 1) }, 2);
}

/*
 * Return the end of an unquoted string. It runs to the end of the line, or to a comment that
 * follows a blank, and does not include trailing blanks.
 */
static char *bare_end(char *text)
{
	char *end = text;

	while (*text && !is_comment(text, true)) {
		end = text + strcspn(text, BLANKS);
		text = end + strspn(end, BLANKS);
	}
	return end;
}

static int take_string(struct parser *parser)
{
	struct vcrtc_script *script = parser->script;
	char *at, *end, quote;

	if (at_end(parser, true))
		return fail_usage(parser, "too few arguments");
	at = parser->rest;
	quote = is_quote(*at) ? *at++ : '\0';
	end = quote ? at + strlen(at) : bare_end(at);

	parser->command.arg[2] = script->data_size;
	while (at < end && *at != quote) {
		int error = quote && *at == '\\' ? take_escape(script, &at) :
						   take_character(script, &at, end);

		if (error)
			return error;
	}
	parser->command.arg[3] = script->data_size - parser->command.arg[2];
	script->has_text = true;
	if (quote && at == end)
		return vcrtc_fail(-EINVAL, "text: the string has no closing %c", quote);
	parser->rest = quote ? at + 1 : at;
	return 0;
}

static int take_name(struct parser *parser)
{
	const struct vcrtc_command_info *info, *nearest = NULL;
	const char *word = take_word(parser);

	for (u32 type = 1; (info = vcrtc_command_info(type)); type++) {
		if (!strcasecmp(word, info->name)) {
			parser->info = info;
			parser->command.type = type;
			return 0;
		}
	}
	for (u32 type = 1; (info = vcrtc_command_info(type)); type++)
		if (!nearest || vcrtc_text_distance(word, info->name) <
				vcrtc_text_distance(word, nearest->name))
			nearest = info;
	return vcrtc_fail(-EINVAL, "there is no command '%.40s'; the nearest is: %s %s", word,
			  nearest->name, nearest->usage);
}

static int take_arguments(struct parser *parser)
{
	switch (parser->command.type) {
	case VCRTC_DRAW_POLYLINE:
	case VCRTC_DRAW_POLYGON:
		return take_points(parser);
	case VCRTC_DRAW_TEXT:
		return take_numbers(parser, 2) ?: take_string(parser);
	case VCRTC_DRAW_OP:
		return take_op(parser);
	case VCRTC_DRAW_PATTERN:
		return take_pattern(parser);
	case VCRTC_DRAW_MASK:
		return take_mask(parser);
	case VCRTC_DRAW_STORE:
		return take_numbers(parser, 1) ?: take_bytes(parser);
	default:
		return take_numbers(parser, parser->info->args) ?:
		       parser->info->coloured ? take_colour(parser) : 0;
	}
}

int vcrtc_script_parse(struct vcrtc_script *script, char *line, unsigned int number)
{
	struct parser parser = { .script = script, .rest = line };
	int error;

	if (at_end(&parser, false))
		return 0;
	error = take_name(&parser) ?: take_arguments(&parser);
	if (error)
		return error;
	if (!at_end(&parser, false))
		return fail_usage(&parser, "too many arguments");
	return vcrtc_script_append(script, &parser.command, number);
}
