// SPDX-License-Identifier: GPL-2.0-only
/* Text as editors save it. */
#include "support/cases.h"
#include "text.h"

/* A string literal, which may hold NULs */
struct bytes {
	const char *data;
	size_t size;
};

#define BYTES(...)	((struct bytes){ __VA_ARGS__, sizeof(__VA_ARGS__) - 1 })

static int decode(struct vcrtc_text *text, struct bytes bytes)
{
	return vcrtc_text_decode(text, "t", bytes.data, bytes.size);
}

static void every_encoding_gives_the_same_text(void **state)
{
	const struct bytes forms[] = {
		BYTES("a\xc3\xa9\nb\n"),
		BYTES("\357\273\277a\xc3\xa9\r\nb\r\n"),
		BYTES("a\xc3\xa9\rb\r"),
		BYTES("a\xc3\xa9\r\r\nb\r\r\n"),
		BYTES("a\xc3\xa9\r\nb\r\n\x1a"),
		BYTES("\377\376a\0\xe9\0\r\0\n\0b\0\n\0"),
		BYTES("\xfe\xff\0a\0\xe9\0\n\0b\0\n"),
		BYTES("a\0\xe9\0\n\0b\0\n\0"),
		BYTES("\0a\0\xe9\0\n\0b\0\n"),
		BYTES("\xff\xfe\0\0a\0\0\0\xe9\0\0\0\n\0\0\0b\0\0\0\n\0\0\0"),
	};
	struct vcrtc_text text;

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		assert_done(decode(&text, forms[i]));
		assert_string_equal(text.data, "a\xc3\xa9\nb\n");
		vcrtc_text_free(&text);
	}
}

static void odd_characters_are_kept_or_named(void **state)
{
	struct vcrtc_text text;

	assert_done(decode(&text, BYTES("; caf\xe9")));
	assert_string_equal(text.data, "; caf\xe9");
	vcrtc_text_free(&text);
	assert_done(decode(&text, BYTES("\xff\xfe;\0\0\xd8x\0")));
	assert_string_equal(text.data, ";?x");
	vcrtc_text_free(&text);

	assert_refused(decode(&text, BYTES("one line\ntwo\0 lines")), "t:2: *NUL*");
	assert_refused(decode(&text, BYTES("\xff\xfe;\0x")), "t: *middle*UTF-16*");
}

static void lines_are_counted(void **state)
{
	struct vcrtc_text text;

	assert_done(decode(&text, BYTES("a\r\n\r\nb")));
	assert_string_equal(vcrtc_text_line(&text), "a");
	assert_string_equal(vcrtc_text_line(&text), "");
	assert_string_equal(vcrtc_text_line(&text), "b");
	assert_int_equal(text.line, 3);
	assert_null(vcrtc_text_line(&text));
	vcrtc_text_free(&text);
}

static void numbers_are_decimal_or_hexadecimal(void **state)
{
	static const char *const bad[] = {
		"", "-", "0x", "1 ", " 1", "1.0", "1,5", "1e3", "--1", "9223372036854775808",
	};
	s64 number;

	assert_true(vcrtc_text_number("010", &number) && number == 10);
	assert_true(vcrtc_text_number("-089", &number) && number == -89);
	assert_true(vcrtc_text_number("+0X1f", &number) && number == 31);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert_false(vcrtc_text_number(bad[i], &number));
}

static void distance_counts_slips(void **state)
{
	assert_int_equal(vcrtc_text_distance("Pitch", "pitch"), 0);
	assert_int_equal(vcrtc_text_distance("widht", "width"), 1);
	assert_int_equal(vcrtc_text_distance("kitten", "sitting"), 3);
	assert_int_equal(vcrtc_text_distance("", "abc"), 3);
}

static void messages_hold_no_control_characters(void **state)
{
	vcrtc_fail(-EINVAL, "%s", "a\033[2J\nb");
	assert_int_equal(vcrtc_fail_within(-EIO, "f:%d", 3), -EIO);
	assert_string_equal(vcrtc_last_error(), "f:3: a?[2J?b");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_encoding_gives_the_same_text),
		cmocka_unit_test(odd_characters_are_kept_or_named),
		cmocka_unit_test(lines_are_counted),
		cmocka_unit_test(numbers_are_decimal_or_hexadecimal),
		cmocka_unit_test(distance_counts_slips),
		cmocka_unit_test(messages_hold_no_control_characters),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
