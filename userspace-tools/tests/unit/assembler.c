// SPDX-License-Identifier: GPL-2.0-only
/* The language: words worked out from the manual's tables, and the place of each error. */
#include <setjmp.h>

#include "microcode.h"

#include <cmocka.h>

#define DISPLAY(text)	"raster:\n" text "\nend"
#define TIMING(text)	"vertical: end\nhorizontal:\n" text "\nend"

static struct vcrtc_programs assemble(const char *source)
{
	struct vcrtc_programs programs;

	if (vcrtc_programs_decode(&programs, "s", source, strlen(source), NULL))
		fail_msg("%s\n%s", vcrtc_last_error(), source);
	return programs;
}

static int count_words(const struct vcrtc_microcode *program)
{
	int count = 0;

	for (int i = 0; i < VCRTC_MICROCODE_WORDS; i++)
		count += program->words[i] != VCRTC_WORD_EMPTY;
	return count;
}

static void display_words(void **state)
{
	static const struct {
		const char *statement;
		u32 word;	/* with FLAG 15, END */
	} cases[] = {
		{ "alm = brs + bmw", 0 << 23 | 1 << 19 | 2 << 15 | 3 << 11 },
		{ "t10 -= t0", 1 << 23 | 15 << 19 | 5 << 15 | 15 << 11 },
		{ "als = -t1", 1 << 23 | 0 << 19 | 6 << 15 | 4 << 11 },
		{ "t0 = t1 % t2", 4 << 23 | 6 << 19 | 7 << 15 | 5 << 11 },
		{ "t0 >>= t2", 9 << 23 | 5 << 19 | 7 << 15 | 5 << 11 },
		{ "t0 = 0", 10 << 23 | 5 << 11 },
		{ "t0 = t1 + 1", 11 << 23 | 6 << 19 | 5 << 11 },
		{ "t0 = t1 / 2", 13 << 23 | 6 << 19 | 5 << 11 },
		{ "t0 = count t1", 14 << 23 | 6 << 19 | 5 << 11 },
		{ "fetch", 15 << 23 },
		{ "alm = beam_y", 1 << 27 | 9 << 19 | 3 << 11 },
		{ "alm = frame", 1 << 27 | 1 << 26 | 8 << 19 | 3 << 11 },
		{ "alm = param5", 1 << 27 | 1 << 26 | 5 << 19 | 3 << 11 },
		{ "alm = 77", 1 << 27 | 16 << 19 | 3 << 11 },
		{ ".table a = 1 2 3\nalm = a[t0 + 2]", 1 << 27 | 18 << 19 | 5 << 15 | 3 << 11 },
		{ ".var a, b\nb = als", 1 << 27 | 1 << 26 | 17 << 19 | 4 << 11 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char source[128];

		snprintf(source, sizeof(source), DISPLAY("%s"), cases[i].statement);
		assert_int_equal(assemble(source).code[VCRTC_ASM_DISPLAY].words[1],
				 cases[i].word | 15 << 7);
	}
}

static void timing_words(void **state)
{
	static const struct {
		const char *statement;
		u32 word;	/* with HV */
	} cases[] = {
		{ "t1 = t2", 0 << 16 | 2 << 13 | 1 << 10 },
		{ "t1 = t2 + t1", 1 << 16 | 2 << 13 | 1 << 10 },
		{ "t7 &= t6", 3 << 16 | 6 << 13 | 7 << 10 },
		{ "t1 = t2 - 1", 5 << 16 | 2 << 13 | 1 << 10 },
		{ "t1 = count t2, lower disp", 7 << 16 | 2 << 13 | 1 << 10 | 19 << 5 },
		{ "raise sync\nt3 = vbw", 1 << 19 | 11 << 13 | 3 << 10 | 16 << 5 },
		{ "t3 = frame", 1 << 19 | 1 << 18 | 8 << 13 | 3 << 10 },
		{ "t3 = param0", 1 << 19 | 1 << 18 | 0 << 13 | 3 << 10 },
		{ ".var a\na = t2", 1 << 19 | 1 << 18 | 16 << 13 | 2 << 10 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char source[128];

		snprintf(source, sizeof(source), TIMING("%s"), cases[i].statement);
		assert_int_equal(assemble(source).code[VCRTC_ASM_TIMING].words[0],
				 cases[i].word | 1 << 20);
	}
}

static void constants(void **state)
{
	static const s32 expected[VCRTC_MICROCODE_CONSTANTS] = {
		10, 31, 5, 4, -3, 1, 1, -4, 2, S32_MIN, -1, 14, 6, 1, 0, 12, 5, 14,
	};
	struct vcrtc_programs programs = assemble(".const SIX = 6\n"
		".table a = 010, 0X1f 0b101\n"
		"  4 -3, 4 - 3 4-3,  ; between\n\n"
		"  (-7 / 2), (-7 % 3), -2147483648 0xffffffff 2 + 3 * 4,\n"
		"  six yes Off \"12\"\n"
		"raster: t0 = 5, t1 = 14, t2 = 5, t3 = len(a) - 2, end\n");

	assert_memory_equal(programs.code[VCRTC_ASM_DISPLAY].constants, expected, sizeof(expected));
}

static void branch_targets_are_neighbours(void **state)
{
	struct vcrtc_programs programs = assemble("raster: t0 -= 1, if t0 > 0 goto both\n"
		"t1 -= 1, if t1 > 0 goto both\nt2 = t3, end\nboth: t4 = t5, end");
	const struct vcrtc_microcode *program = &programs.code[VCRTC_ASM_DISPLAY];
	const u32 *words = program->words, both = 10 << 23 | 10 << 19 | 9 << 11 | 15 << 7;
	u32 first = words[1] & 127, second = words[first] & 127;

	assert_int_equal(words[first + 1], both);
	assert_int_equal(words[second + 1], both);
	assert_int_equal(words[second], 10 << 23 | 8 << 19 | 7 << 11 | 15 << 7);
	assert_int_equal(count_words(program), 6);	/* four, a clone, and the frame's */
}

static void one_file_holds_both(void **state)
{
	struct vcrtc_programs both = assemble(".display\n.const n = 1\nraster: t0 = n, end\n"
		".timing\n.const n = 2\n" TIMING("t0 = n"));

	assert_int_equal(both.code[VCRTC_ASM_DISPLAY].constants[0], 1);
	assert_int_equal(both.code[VCRTC_ASM_TIMING].constants[0], 2);
	assert_false(assemble(DISPLAY("")).present[VCRTC_ASM_TIMING]);
	assert_false(assemble(TIMING("")).present[VCRTC_ASM_DISPLAY]);
}

static void check_error(const char *source, const char *message)
{
	struct vcrtc_programs programs;

	if (!vcrtc_programs_decode(&programs, "s", source, strlen(source), NULL))
		fail_msg("accepted:\n%s", source);
	if (!strstr(vcrtc_last_error(), message))
		fail_msg("\"%s\" is not in \"%s\"", message, vcrtc_last_error());
}

static void errors(void **state)
{
	static const char *const cases[][2] = {
		{ "", "s:1:1: expected a display program" },
		{ "\n  t0 = 1", "s:2:3: expected a display program" },
		{ DISPLAY("alm = beam_z"), "s:2:7: unknown name 'beam_z': expected one of bsa" },
		{ DISPLAY("\tsacn"), "s:2:2: expected an assignment, a label with its ':'" },
		{ DISPLAY("alm brs"), "s:2:5: expected '='" },
		{ DISPLAY("alm ="), "s:2:6: expected a number, a name or '(' before the end" },
		{ DISPLAY("alm = (1"), "s:2:9: expected ')'" },
		{ DISPLAY("alm = 1 2"), "s:2:9: expected the end of the line, not '2'" },
		{ DISPLAY("alm = 1.5"), "s:2:7: expected a whole number" },
		{ DISPLAY("alm = 59,94"), "s:2:10: expected an assignment" },
		{ DISPLAY("alm = 4294967296"), "s:2:7: expected a whole number of 32 bits" },
		{ DISPLAY("alm = $1"), "s:2:7: expected a name, a number or an operator, not '$'" },
		{ DISPLAY("alm = \xc3\xa9"), "s:2:7: expected ASCII outside comments" },
		{ DISPLAY("alm /= 0"), "s:2:8: expected a positive divisor" },
		{ DISPLAY("vbw = 1"), "s:2:1: expected a register, a variable or a table" },
		{ DISPLAY("frame = 1"), "s:2:1: expected a register, a variable or a table" },
		{ DISPLAY("ram[zero + 3] = t0"), "s:2:1: expected an offset of at least 16" },
		{ DISPLAY(".const a = param0"), "s:2:12: expected a constant" },
		{ DISPLAY("alm = ram[12]"), "s:2:7: its RAM address is reserved" },
		{ DISPLAY(".table a = 1 2\nalm = a[2]"), "s:3:9: expected an index from 0 to 1" },
		{ DISPLAY(".table a = 1 2\nalm = a"), "s:3:8: expected '['" },
		{ DISPLAY(".const a = t0"), "s:2:12: expected a constant" },
		{ DISPLAY(".const a = 1\n.reg A"), "s:3:6: expected a new name: 'A' is already" },
		{ DISPLAY(".reg alm"), "s:2:6: expected a new name: 'alm' is built in" },
		{ DISPLAY(".cosnt a = 1"), "s:2:1: expected .const, .reg" },
		{ DISPLAY("goto away"), "s:2:6: expected a label, but there is no 'away:'" },
		{ DISPLAY("a: nop\na: nop"), "s:3:1: expected a new name" },
		{ DISPLAY("if t0 = 1 goto a"), "s:2:7: expected ==, !=" },
		{ DISPLAY("if t0 > 1 scan"), "s:2:11: expected goto or end" },
		{ DISPLAY("if result > 0 end"), "s:2:1: expected an operation just before" },
		{ DISPLAY("wait 3"), "s:2:1: expected 'wait' only in a timing program" },
		{ DISPLAY("@128 nop"), "s:2:2: expected a microaddress from 0 to 127" },
		{ DISPLAY("@9 nop\n@9 nop"), "s:3:4: expected a free microaddress: line 2" },
		{ DISPLAY("vertical:"), "s:2:1: expected '.timing' before 'vertical:'" },
		{ "raster: scan", "s:1:9: expected 'end' or 'goto' after the last" },
		{ "raster: end\nlast:", "s:2:1: expected a statement after 'last:'" },
		{ "frame: nop\nraster: end", "s:2:1: expected 'end' or 'goto' before 'raster:'" },
		{ "frame: end", "s:1:11: expected a part that starts with 'raster:'" },
		{ "horizontal: end", "s:1:16: expected a part that starts with 'vertical:'" },
		{ TIMING("t0 *= t1"), "s:3:4: expected +, -, & or / 2" },
		{ TIMING("scan"), "s:3:1: expected 'scan' only in a display program" },
		{ TIMING("yield"), "s:3:1: expected 'yield' only in the vertical program" },
		{ TIMING("raise hsync"), "s:3:7: expected sync or disp" },
		{ TIMING("goto vertical"), "s:3:6: expected to go on in the horizontal program" },
		{ TIMING("t0 = ram[t1]"), "s:3:10: expected a constant index" },
		{ TIMING(".reg a b c d e f g h\nwait 1"), "s:4:6: expected a spare register" },
		{ "vertical: t0 = count t0", "s:1:16: expected 'count' only in a horizontal" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		check_error(cases[i][0], cases[i][1]);
}

/* The string is good until the next call. */
static const char *repeated(const char *head, const char *middle, int count, const char *tail)
{
	static char source[1 << 18];
	char *end = stpcpy(source, head);

	while (count--)
		end = stpcpy(end, middle);
	strcpy(end, tail);
	return source;
}

static void limits(void **state)
{
	assemble(repeated("raster:\n", "t0 += 1\n", 127, "end"));
	check_error(repeated("raster:\n", "t0 += 1\n", 128, "end"), "at most 128 words");
	check_error(repeated("raster:\n", "t0 += 1\n", 9999, "end"), "at most 128 words");
	assemble(repeated("horizontal: end\nvertical:\n", "t0 += 1\n", 31, "end"));
	check_error(repeated("horizontal: end\nvertical:\n", "t0 += 1\n", 32, "end"),
		    "at most 32 words in the vertical");
	assemble(repeated("raster: end\n.table a =", " 1", 112, ""));
	check_error(repeated("raster: end\n.table a =", " 1", 113, ""), "at most 112 values");
	check_error(repeated(TIMING("") "\n.table a =", " 1", 17, ""), "at most 16 values");
	check_error(repeated("raster: t0 = ", "(", 100000, ""), "levels of nesting");
	check_error(repeated("raster: t0 = 1", "+t0", 10000, ""), "terms in a statement");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(display_words),
		cmocka_unit_test(timing_words),
		cmocka_unit_test(constants),
		cmocka_unit_test(branch_targets_are_neighbours),
		cmocka_unit_test(one_file_holds_both),
		cmocka_unit_test(errors),
		cmocka_unit_test(limits),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
