// SPDX-License-Identifier: GPL-2.0-only
/* What the interpreters accept survives disasm and asm unchanged. */
#include <setjmp.h>

#include "support/microcode_trial.h"

#include <cmocka.h>

#define DISPLAY_PROGRAMS	256
#define SPARSE_PROGRAMS		4000

/* The timing processor's words, without HV, FLAG and ADF. Some operations count dots. */
#define OPERATIONS		512
#define COUNTS			64
#define TRANSFERS		(376 + VCRTC_INPUTS * VCRTC_TP_REGISTERS)

static void clear(struct vcrtc_microcode *program)
{
	memset(program->words, 0xff, sizeof(program->words));
	memset(program->constants, 0, sizeof(program->constants));
}

/*
 * Find the next valid word for @address, and return false if none is left. *@next counts the
 * words without their ADF, each of which comes twice: leading to itself, and to a random address.
 */
static bool next_timing_word(u32 *next, u32 address, u32 *word)
{
	for (; *next < 2 * BIT(VCRTC_TP_BITS - 5); ++*next) {
		u32 adf = *next % 2 ? address % 32 : random() % 32;

		if (vcrtc_timing_word_error(address, *next / 2 << 5))
			continue;
		/* A branch needs an even ADF, and a word that ends the raster needs 0. */
		*word = *next / 2 << 5 | adf;
		if (vcrtc_timing_word_error(address, *word))
			*word &= ~1;
		if (vcrtc_timing_word_error(address, *word))
			*word &= ~31;
		++*next;
		return true;
	}
	return false;
}

/* Only the address that ADF holds is sampled. Every other field takes all its combinations. */
static void every_timing_word(void **state)
{
	u32 next[2] = { }, tried = 0, filled, word;

	srandom(3);
	do {
		struct vcrtc_microcode program;

		clear(&program);
		filled = 0;
		for (u32 address = 0; address < VCRTC_TP_WORDS; address++) {
			if (next_timing_word(&next[address / VCRTC_TP_VERTICAL], address, &word)) {
				program.words[address] = word;
				filled++;
			}
		}
		microcode_round_trip(VCRTC_BLOB_TIMING, &program);
		tried += filled;
	} while (filled);
	assert_int_equal(tried, (OPERATIONS + OPERATIONS - COUNTS + 2 * TRANSFERS) * 15 * 2 * 2);
}

/* Ten conditions take 16 ADFs, and five other flags 32, or 1 at a raster's end. */
static void no_other_timing_word_is_valid(void **state)
{
	u32 horizontal = 0, vertical = 0;

	for (u32 word = 0; word < BIT(VCRTC_TP_BITS); word++) {
		horizontal += !vcrtc_timing_word_error(0, word);
		vertical += !vcrtc_timing_word_error(VCRTC_TP_VERTICAL, word);
	}
	assert_int_equal(horizontal, (OPERATIONS + TRANSFERS) * (320 + 165));
	assert_int_equal(vertical, (OPERATIONS - COUNTS + TRANSFERS) * (320 + 320));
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
		cmocka_unit_test(no_other_timing_word_is_valid),
		cmocka_unit_test(full_display_programs),
		cmocka_unit_test(sparse_programs),
		cmocka_unit_test(default_programs_need_no_addresses),
		cmocka_unit_test(invalid_programs_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
