// SPDX-License-Identifier: GPL-2.0-only
/* The reader of draw scripts. */
#include "script.h"
#include "support/cases.h"
#include "support/dice.h"

static int decode(const char *bytes, size_t size, struct vcrtc_script **script)
{
	struct vcrtc_text text;
	int error;

	*script = NULL;
	error = vcrtc_text_decode(&text, "a.draw", bytes, size);
	if (error)
		return error;
	error = vcrtc_script_from_text(&text, script);
	vcrtc_text_free(&text);
	return error;
}

static struct vcrtc_script *read_script(const char *text)
{
	struct vcrtc_script *script;

	if (decode(text, strlen(text), &script))
		fail_msg("'%s': %s", text, vcrtc_last_error());
	return script;
}

static const char every_command[] =
	"dot 1 -2 #0a0B0c\nline 1 2 3 4 255\ntext 1 2 abc\npolyline 1 2 3 4 7\n"
	"polygon 1 2 3 4 5 6 #000001\nrect 1 2 3 4 0\nfill 1 2 3 4 0\ncopy 1 2 3 4 5 6\n"
	"paint 1 2 0\ncircle 1 2 3 0\nellipse 1 2 3 4 0\narc 1 2 3 -4 5 0\nop xor\n"
	"clip -2147483648 2 2147483647 4\npattern 80000001ff0000aa\n";

static void every_command_is_read(void **state)
{
	static const struct vcrtc_command expected[] = {
		{ VCRTC_DRAW_DOT, 0x0a0b0c, { 1, -2 } },
		{ VCRTC_DRAW_LINE, VCRTC_COLOUR_INDEX | 255, { 1, 2, 3, 4 } },
		{ VCRTC_DRAW_TEXT, 0, { 1, 2, 0, 3 } },
		{ VCRTC_DRAW_POLYLINE, VCRTC_COLOUR_INDEX | 7, { 4, 2 } },
		{ VCRTC_DRAW_POLYGON, 1, { 20, 3 } },
		{ VCRTC_DRAW_RECT, VCRTC_COLOUR_INDEX, { 1, 2, 3, 4 } },
		{ VCRTC_DRAW_FILL, VCRTC_COLOUR_INDEX, { 1, 2, 3, 4 } },
		{ VCRTC_DRAW_COPY, 0, { 1, 2, 3, 4, 5, 6 } },
		{ VCRTC_DRAW_PAINT, VCRTC_COLOUR_INDEX, { 1, 2 } },
		{ VCRTC_DRAW_CIRCLE, VCRTC_COLOUR_INDEX, { 1, 2, 3 } },
		{ VCRTC_DRAW_ELLIPSE, VCRTC_COLOUR_INDEX, { 1, 2, 3, 4 } },
		{ VCRTC_DRAW_ARC, VCRTC_COLOUR_INDEX, { 1, 2, 3, -4, 5 } },
		{ VCRTC_DRAW_OP, 0, { VCRTC_OP_XOR } },
		{ VCRTC_DRAW_CLIP, 0, { S32_MIN, 2, S32_MAX, 4 } },
		{ VCRTC_DRAW_PATTERN, 0, { 0x80000001, 0xff0000aa } },
	};
	static const s32 data[] = { 0x636261, 1, 2, 3, 4, 1, 2, 3, 4, 5, 6 };
	struct vcrtc_script *script = read_script(every_command);

	assert_int_equal(script->count, ARRAY_SIZE(expected));
	assert_memory_equal(script->commands, expected, sizeof(expected));
	assert_int_equal(script->data_size, sizeof(data));
	assert_memory_equal(script->data, data, sizeof(data));
	vcrtc_script_free(script);
}

static void spellings_agree(void **state)
{
	static const char *const pairs[][2] = {
		{ "dot 10 2 #abcdef", "\xef\xbb\xbf \tDOT\t010,  +2 , #ABCDEF \r\n" },
		{ "dot 10 2 #abcdef", "#facade\n; caf\xe9\n\n'dot' \"10\" 0x2 \"#abcdef\";\xff" },
		{ "dot 1 2 3", "dot 1 2 3 #123456 is not its colour" },
		{ "dot 1 2 3", "dot 1 2 3; glued" },
		{ "polygon 1 2 3 4 5 6 #111111", "Polygon 1,2, 3,4, 5,6, #111111 #222222 # both" },
		{ "polyline 1 2 3 4 5", "polyline 1 2 3 4 5 #note" },
		{ "arc 1 2 3 40 50 6", "arc 1 2 3 40\xc2\xb0 50\xc2\xb0 6" },
		{ "op or", "OP Or" },
		{ "pattern 00000000000000ff", "pattern 0x00000000000000FF" },
		{ "text 1 2 'a,  b;c #1'", "text 1 2   a,  b;c #1  ; note" },
		{ "text 1 2 it's", "text 1 2 \"it's\" # note" },
		{ "text 1 2 a\\b\"", "text 1 2 \"a\\\\b\\\"\"" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
		struct vcrtc_script *a = read_script(pairs[i][0]), *b = read_script(pairs[i][1]);

		assert_int_equal(a->count, 1);
		assert_int_equal(b->count, 1);
		assert_memory_equal(a->commands, b->commands, sizeof(*a->commands));
		assert_int_equal(a->data_size, b->data_size);
		assert_memory_equal(a->data, b->data, a->data_size);
		vcrtc_script_free(a);
		vcrtc_script_free(b);
	}
}

static void mistakes_are_named(void **state)
{
	static const char *const cases[][2] = {
		{ "cirlce 1 2 3 4", "the nearest is: circle X Y R C" },
		{ "dot 1 2", "too few arguments; expected: dot X Y C" },
		{ "dot 1 2 # 3", "too few arguments" },
		{ "dot 1 2 3 4", "too many arguments" },
		{ "dot 1.5 2 3", "'1.5' is not a whole number" },
		{ "dot 1 2147483648 3", "from -2147483648 to 2147483647" },
		{ "dot 1 2 #12345", "'#12345' is not a colour" },
		{ "dot 1 2 256", "an index from 0 to 255" },
		{ "polyline 1 2 3 4", "the colour or a coordinate is missing" },
		{ "polyline 1 2 3 #ffffff", "lacks its Y" },
		{ "op nand", "replace|or|and|xor" },
		{ "pattern ff", "16 hexadecimal digits" },
		{ "text 1 2", "too few arguments" },
		{ "text 1 2 \"abc", "no closing \"" },
		{ "text 1 2 \"a\\", "in quotes" },
		{ "text 1 2 \"a\" b", "too many arguments" },
		{ "text 1 2 caf\xe9", "not UTF-8" },
	};
	struct vcrtc_script *script;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char text[80];

		snprintf(text, sizeof(text), "dot 0 0 0\r\n\r\n%s", cases[i][0]);
		assert_int_equal(decode(text, strlen(text), &script), -EINVAL);
		assert_null(script);
		assert_memory_equal(vcrtc_last_error(), "a.draw:3: ", 10);
		if (!strstr(vcrtc_last_error(), cases[i][1]))
			fail_msg("'%s' lacks '%s'", vcrtc_last_error(), cases[i][1]);
	}
}

static void a_failed_addition_leaves_nothing(void **state)
{
	struct vcrtc_script *script = read_script("text 0 0 a");

	assert_int_equal(vcrtc_script_add(script, "polyline 1 2 3 4 %s", "red"), -EINVAL);
	assert_int_equal(script->count, 1);
	assert_int_equal(script->data_size, 1);
	vcrtc_script_free(script);
}

/* Whatever is read is drawn, under the sanitizers. */
static void damaged_scripts_do_no_harm(void **state)
{
	static const char letters[] = "0123456789-#;,\"'\\x\n \xc2\xb0";
	unsigned int drawn = 0;
	struct vcrtc_model model;
	struct dice dice = { .state = 1 };

	assert_int_equal(vcrtc_model_init(&model, 1, "64x64@60"), 0);
	for (int round = 0; round < 2000; round++) {
		struct vcrtc_counters counters = { };
		struct vcrtc_script *script;
		char text[sizeof(every_command)];

		memcpy(text, every_command, sizeof(text));
		for (int n = dice_below(&dice, 3); n >= 0; n--) {
			char letter = letters[dice_below(&dice, sizeof(letters))];

			text[dice_below(&dice, sizeof(text))] = letter;
		}
		if (!decode(text, dice_below(&dice, sizeof(text)), &script))
			drawn += !vcrtc_model_draw(&model, 1, script, &counters);
		vcrtc_script_free(script);
	}
	assert_in_range(drawn, 50, 1950);
	vcrtc_model_free(&model);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_command_is_read),
		cmocka_unit_test(spellings_agree),
		cmocka_unit_test(mistakes_are_named),
		cmocka_unit_test(a_failed_addition_leaves_nothing),
		cmocka_unit_test(damaged_scripts_do_no_harm),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
