/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The assembler for both processors. It needs libc alone, because the kernel's
 * build runs it to make the default programs; libvcrtc has the very same files.
 * Documentation/microcode-reference.rst describes the language.
 */
#ifndef VCRTC_ASM_MICROASM_H
#define VCRTC_ASM_MICROASM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "chip/microcode/microword.h"

#define VCRTC_ASM_WORDS		VCRTC_DP_WORDS
#define VCRTC_ASM_CONSTANTS	(VCRTC_DP_RAM_SIZE - VCRTC_RAM_CONSTANTS)
#define VCRTC_ASM_EMPTY		0xffffffffU

enum vcrtc_asm_processor {
	VCRTC_ASM_TIMING,
	VCRTC_ASM_DISPLAY,
	VCRTC_ASM_PROCESSORS,
};

/* The layout of struct vcrtc_microcode. */
struct vcrtc_asm_code {
	uint32_t words[VCRTC_ASM_WORDS];
	int32_t constants[VCRTC_ASM_CONSTANTS];
};

/* Where a word came from. Lines and columns count from 1. */
struct vcrtc_asm_origin {
	unsigned int line, column;
	unsigned int order;	/* among the program's words; clones share it */
};

struct vcrtc_asm_program {
	bool present;
	struct vcrtc_asm_code code;
	int constant_count;
	struct vcrtc_asm_origin origin[VCRTC_ASM_WORDS];
};

struct vcrtc_asm_result {
	struct vcrtc_asm_program program[VCRTC_ASM_PROCESSORS];
	unsigned int line, column;	/* of the error */
	char message[320];
};

/* Returns 0, or -EINVAL with the error in @result, or -ENOMEM. */
int vcrtc_asm(const char *text, size_t size, struct vcrtc_asm_result *result);

/* A processor, as the language sees it. */
struct vcrtc_asm_machine {
	const char *name;
	int word_count, register_count, first_free_register, ram_size, ram_name_count;
	const char *const *registers;
	const char *const *ram_names;
	struct {
		const char *label;
		int address;
	} entry[2];
};

extern const struct vcrtc_asm_machine vcrtc_asm_machines[VCRTC_ASM_PROCESSORS];

/* By enum vcrtc_dp_op and by enum vcrtc_flag. */
extern const char *const vcrtc_asm_operators[VCRTC_DP_SHR + 1];
extern const char *const vcrtc_asm_comparisons[VCRTC_IF_NONPOSITIVE + 1];

#endif
