// SPDX-License-Identifier: GPL-2.0-only
/* Checks the words of a program when it is loaded. The interpreters rely on every check here. */
#include "chip/microcode/processor.h"
#include "chip/registers/refusal.h"

static const char *branch_fault(u32 flag, u32 next)
{
	if (vcrtc_flag_is_condition(flag) && next & 1)
		return "a branch must leave the lowest bit of ADF to its condition";
	return NULL;
}

const char *vcrtc_timing_word_error(u32 address, u32 word)
{
	u32 flag = vcrtc_word_get(word, VCRTC_TP_FLAG), next = vcrtc_word_get(word, VCRTC_TP_ADF);
	u32 ram = vcrtc_word_get(word, VCRTC_TP_RAM);
	bool vertical = address >= VCRTC_TP_VERTICAL;

	if (address >= VCRTC_TP_WORDS)
		return "the timing processor has only 64 words";
	if (word >> VCRTC_TP_BITS)
		return "a timing word has only 21 bits";
	if (flag > VCRTC_IF_NODISP && (flag < VCRTC_RAISE_SYNC || flag > VCRTC_LOWER_DISP))
		return "its FLAG is reserved";
	if (!vertical && vcrtc_word_get(word, VCRTC_TP_HV) &&
	    !vcrtc_flag_is_condition(flag) && next)
		return "a word that ends the raster must have ADF 0";

	if (!vcrtc_word_get(word, VCRTC_TP_FORMAT)) {
		if (vertical && vcrtc_word_get(word, VCRTC_TP_AUF) == VCRTC_TP_COUNT)
			return "only the horizontal program counts dots";
	} else if (ram < VCRTC_RAM_CONSTANTS) {
		if (vcrtc_word_get(word, VCRTC_TP_STORE) && ram >= VCRTC_INPUTS)
			return "the screen's registers are read-only";
		if (ram >= VCRTC_TP_NAMED)
			return "its RAM address is reserved";
	}
	return branch_fault(flag, next);
}

const char *vcrtc_display_word_error(u32 address, u32 word)
{
	u32 flag = vcrtc_word_get(word, VCRTC_DP_FLAG), next = vcrtc_word_get(word, VCRTC_DP_ADF);
	u32 op = vcrtc_word_get(word, VCRTC_DP_AUF), ram = vcrtc_word_get(word, VCRTC_DP_RAM);

	if (address >= VCRTC_DP_WORDS)
		return "the display processor has only 128 words";
	if (word >> VCRTC_DP_BITS)
		return "a display word has only 28 bits";
	if (flag > VCRTC_IF_NODISP && flag != VCRTC_FLAG_END)
		return "its FLAG is reserved";
	if (flag == VCRTC_FLAG_END && next)
		return "a word that ends the run must have ADF 0";

	if (!vcrtc_word_get(word, VCRTC_DP_FORMAT)) {
		if (op >= VCRTC_DP_MOV && vcrtc_word_get(word, VCRTC_DP_Y))
			return "an operation on one register must have Y 0";
		if (op == VCRTC_DP_FETCH &&
		    (vcrtc_word_get(word, VCRTC_DP_X) || vcrtc_word_get(word, VCRTC_DP_Z)))
			return "a fetch must have X and Z 0";
	} else if (ram < VCRTC_RAM_CONSTANTS) {
		if (vcrtc_word_get(word, VCRTC_DP_STORE) &&
		    (ram >= VCRTC_INPUTS || vcrtc_word_get(word, VCRTC_DP_Y)))
			return "the screen's registers are read-only";
		if (ram >= VCRTC_DP_NAMED)
			return "its RAM address is reserved";
	}
	return branch_fault(flag, next);
}

int vcrtc_program_check(enum vcrtc_blob_type type, const struct vcrtc_microcode *program,
			struct vcrtc_refusal *why)
{
	const u32 constants = VCRTC_TP_RAM_SIZE - VCRTC_RAM_CONSTANTS;
	bool timing = type == VCRTC_BLOB_TIMING;
	const char *fault;
	u32 i;

	for (i = 0; i < VCRTC_MICROCODE_WORDS; i++) {
		u32 word = program->words[i];

		if (word == VCRTC_WORD_EMPTY)
			continue;
		fault = timing ? vcrtc_timing_word_error(i, word) :
				 vcrtc_display_word_error(i, word);
		if (fault)
			return vcrtc_refuse_blob(why, type, "microaddress %u, word 0x%x: %s", i,
						 word, fault);
	}
	for (i = constants; timing && i < VCRTC_MICROCODE_CONSTANTS; i++)
		if (program->constants[i])
			return vcrtc_refuse_blob(why, type,
						 "the timing processor has only %u constants",
						 constants);
	return 0;
}
