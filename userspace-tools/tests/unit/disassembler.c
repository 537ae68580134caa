// SPDX-License-Identifier: GPL-2.0-only
/* What the interpreters accept survives disasm and asm unchanged. */
#include <setjmp.h>

#include "support/microcode_trial.h"

#include <cmocka.h>

#define DISPLAY_PROGRAMS	1000
#define SPARSE_PROGRAMS		4000

static void clear(struct vcrtc_microcode *program)
{
	memset(program->words, 0xff, sizeof(program->words));
	memset(program->constants, 0, sizeof(program->constants));
}

/* Each half of a program takes the next 32 words that are valid there. */
static void every_timing_word(void **state)
{
	u32 next[2] = { }, tried = 0, filled;

	do {
		struct vcrtc_microcode program;

		clear(&program);
		filled = 0;
		for (u32 address = 0; address < VCRTC_TP_WORDS; address++) {
			u32 *word = &next[address / VCRTC_TP_VERTICAL];

			while (*word < BIT(VCRTC_TP_BITS) &&
			       vcrtc_timing_word_error(address, *word))
				++*word;
			if (*word < BIT(VCRTC_TP_BITS)) {
				program.words[address] = (*word)++;
				filled++;
			}
		}
		microcode_round_trip(VCRTC_BLOB_TIMING, &program);
		tried += filled;
	} while (filled);

	/*
	 * There are 512 operations, of which 64 count dots, and 376 transfers. Ten
	 * conditions take 16 ADFs, and five other flags 32, or 1 at a raster's end.
	 */
	assert_int_equal(tried, (512 + 376) * (320 + 165) + (448 + 376) * (320 + 320));
}

/* A valid word of random bits, less those in @cleared. */
static u32 random_word(bool timing, u32 address, u32 cleared)
{
	for (;;) {
		u32 word = random() & (BIT(timing ? VCRTC_TP_BITS : VCRTC_DP_BITS) - 1) & ~cleared;

		/* Words with a field that must be 0, and idle ones, would otherwise be rare. */
		if (random() % 4 == 0)
			word &= timing ? ~GENMASK(19, 10) : ~GENMASK(22, 11);
		if (random() % 4 == 0)
			word &= ~GENMASK(18, 15);
		if (random() % 8 == 0)
			word &= timing ? ~GENMASK(4, 0) : ~GENMASK(6, 0);
		if (!(timing ? vcrtc_timing_word_error : vcrtc_display_word_error)(address, word))
			return word;
	}
}

static void full_display_programs(void **state)
{
	srandom(1);
	for (int i = 0; i < DISPLAY_PROGRAMS; i++) {
		struct vcrtc_microcode program;

		for (u32 address = 0; address < VCRTC_DP_WORDS; address++)
			program.words[address] = random_word(false, address, 0);
		for (int k = 0; k < VCRTC_MICROCODE_CONSTANTS; k++)
			program.constants[k] = k == i % 128 ? S32_MIN : random() - RAND_MAX / 2;
		microcode_round_trip(VCRTC_BLOB_DISPLAY, &program);
	}
}

/* A few words that lead to each other, to themselves and to holes; entries may be empty. */
static void sparse_programs(void **state)
{
	srandom(2);
	for (int i = 0; i < SPARSE_PROGRAMS; i++) {
		struct vcrtc_microcode program;
		bool timing = i % 2;

		clear(&program);
		for (int words = random() % 8; words; words--) {
			u32 address = random() % 4 + random() % 2 * VCRTC_TP_VERTICAL;

			/* Its ADF is held to those same addresses. */
			program.words[address] = random_word(timing, address,
							     timing ? 0x1c : 0x5c);
		}
		microcode_round_trip(timing ? VCRTC_BLOB_TIMING : VCRTC_BLOB_DISPLAY, &program);
	}
}

static void default_programs_need_no_addresses(void **state)
{
	for (int i = 0; i < VCRTC_ASM_PROCESSORS; i++) {
		struct vcrtc_microcode program;
		enum vcrtc_blob_type type = vcrtc_blob_type_of(i);
		char *source;

		assert_int_equal(vcrtc_microcode_get(NULL, type, &program), 0);
		microcode_round_trip(type, &program);
		assert_int_equal(vcrtc_microcode_disassemble(&program, type, &source), 0);
		assert_null(strchr(source, '@'));
		free(source);
	}
}

static void invalid_programs_are_refused(void **state)
{
	struct vcrtc_microcode program;
	char *source;

	clear(&program);
	assert_int_equal(vcrtc_microcode_disassemble(&program, VCRTC_BLOB_FONT, &source), -EINVAL);
	program.words[7] = BIT(VCRTC_DP_BITS);
	assert_int_equal(vcrtc_microcode_disassemble(&program, VCRTC_BLOB_DISPLAY, &source),
			 -EINVAL);
	assert_non_null(strstr(vcrtc_last_error(), "microaddress 7"));
	assert_null(source);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_timing_word),
		cmocka_unit_test(full_display_programs),
		cmocka_unit_test(sparse_programs),
		cmocka_unit_test(default_programs_need_no_addresses),
		cmocka_unit_test(invalid_programs_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
