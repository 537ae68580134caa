/* SPDX-License-Identifier: GPL-2.0-only */
/* The public interface of the microcode assembler. */
#ifndef VCRTC_TOOLS_ASM_MICROASM_H
#define VCRTC_TOOLS_ASM_MICROASM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "chip/microcode/microword.h"

/**
 * DOC: The assembler
 *
 * The assembler translates a source text into a timing program, a display program, or both. A
 * *word* is one microinstruction, and its *microaddress* is its position in the program. An
 * *entry* is a label at which a processor starts, and so has a fixed microaddress.
 *
 * The kernel build runs the assembler to make the default programs, so it depends only on libc.
 * libvcrtc compiles the same files. Documentation/microcode-reference.rst describes the
 * language, and assembly.h lists the assembler's stages.
 */

#define VCRTC_ASM_WORDS		VCRTC_DP_WORDS
#define VCRTC_ASM_CONSTANTS	(VCRTC_DP_RAM_SIZE - VCRTC_RAM_CONSTANTS)
#define VCRTC_ASM_EMPTY		0xffffffffU

/**
 * enum vcrtc_asm_processor - the processors that a source can have a program for
 * @VCRTC_ASM_TIMING: the timing processor
 * @VCRTC_ASM_DISPLAY: the display processor
 * @VCRTC_ASM_PROCESSORS: the number of processors
 */
enum vcrtc_asm_processor {
	VCRTC_ASM_TIMING,
	VCRTC_ASM_DISPLAY,
	VCRTC_ASM_PROCESSORS,
};

/**
 * struct vcrtc_asm_code - an assembled program, laid out like &struct vcrtc_microcode
 * @words: the word at each microaddress, or %VCRTC_ASM_EMPTY
 * @constants: the initial contents of the data RAM, from %VCRTC_RAM_CONSTANTS on
 */
struct vcrtc_asm_code {
	uint32_t words[VCRTC_ASM_WORDS];
	int32_t constants[VCRTC_ASM_CONSTANTS];
};

/**
 * struct vcrtc_asm_quote - a piece of the source text, such as a name
 * @text: points into the text that was assembled, and does not end in a NUL; NULL for none
 * @length: the number of bytes
 */
struct vcrtc_asm_quote {
	const char *text;
	int length;
};

/**
 * struct vcrtc_asm_cell - what the source declared one constant of the data RAM as
 * @name: the variable or the table, or none for a number that the assembler put there
 * @index: the cell's index in its table, or -1 for a variable
 */
struct vcrtc_asm_cell {
	struct vcrtc_asm_quote name;
	int index;
};

/**
 * struct vcrtc_asm_origin - the position in the source that a word came from
 * @line: the line, counted from 1
 * @column: the column, counted from 1
 * @order: sorts the words in source order; copies of one word have the same value
 * @statements: the line without its labels and its comment, or none for a word that the
 *   assembler supplied
 * @label: the last label before the word, or none
 * @labelled: the word is the first after @label
 * @constant: the name from .const whose value the word loads, or none
 */
struct vcrtc_asm_origin {
	unsigned int line, column;
	unsigned int order;
	struct vcrtc_asm_quote statements, label;
	bool labelled;
	struct vcrtc_asm_quote constant;
};

/**
 * struct vcrtc_asm_program - the assembler's output for one processor
 * @present: whether the source has a program for this processor
 * @code: the words and the constants
 * @constant_count: the number of constants in use
 * @origin: the origin of the word at each microaddress
 * @registers: the first name that .reg gave to each register, or none
 * @cells: the declaration of each constant
 */
struct vcrtc_asm_program {
	bool present;
	struct vcrtc_asm_code code;
	int constant_count;
	struct vcrtc_asm_origin origin[VCRTC_ASM_WORDS];
	struct vcrtc_asm_quote registers[VCRTC_DP_REGISTERS];
	struct vcrtc_asm_cell cells[VCRTC_ASM_CONSTANTS];
};

/**
 * struct vcrtc_asm_result - the assembler's output, or its first error
 * @program: the programs, indexed by &enum vcrtc_asm_processor
 * @line: the line of the error, counted from 1
 * @column: the column of the error, counted from 1
 * @message: the description of the error
 */
struct vcrtc_asm_result {
	struct vcrtc_asm_program program[VCRTC_ASM_PROCESSORS];
	unsigned int line, column;
	char message[320];
};

/**
 * vcrtc_asm() - assemble a source text
 * @text: the source, which need not end in a NUL
 * @size: its length in bytes
 * @result: receives the programs, or the error
 *
 * Return: 0, -EINVAL if the source has an error, or -ENOMEM.
 */
int vcrtc_asm(const char *text, size_t size, struct vcrtc_asm_result *result);

/**
 * struct vcrtc_asm_machine - the sizes and the built-in names of one processor
 * @name: "timing" or "display"
 * @word_count: the number of microaddresses
 * @register_count: the number of registers
 * @first_free_register: the first general register, t0; the assembler allocates from here on
 * @ram_size: the number of addresses in the data RAM
 * @ram_name_count: the length of @ram_names
 * @registers: the name of each register
 * @ram_names: the name of each read-only RAM address
 * @entry: the two entries
 * @entry.label: the entry's label
 * @entry.address: the entry's microaddress
 */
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

/* The name of each enum vcrtc_input. */
extern const char *const vcrtc_asm_inputs[VCRTC_INPUTS];

/* The spelling of each operator, by enum vcrtc_dp_op, and comparison, by enum vcrtc_flag. */
extern const char *const vcrtc_asm_operators[VCRTC_DP_SHR + 1];
extern const char *const vcrtc_asm_comparisons[VCRTC_IF_NONPOSITIVE + 1];

#endif
