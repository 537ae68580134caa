/* SPDX-License-Identifier: GPL-2.0-only */
/* The lines and the names of a program's source. The chip itself knows only numbers. */
#ifndef VCRTC_LIB_MICROCODE_SYMBOLS_H
#define VCRTC_LIB_MICROCODE_SYMBOLS_H

#include "microcode.h"

/* A longer name is cut short when it is printed. */
#define VCRTC_SYMBOL_SIZE	40
/* This holds a table's name with a computed index, which adds a register's name. */
#define VCRTC_CELL_NAME_SIZE	(2 * VCRTC_SYMBOL_SIZE + 16)
#define VCRTC_PLACE_SIZE	(PATH_MAX + 256)

/**
 * struct vcrtc_symbols - the source of one program
 * @text: the source, which the quotes in @program point into
 * @program: the assembler's output
 * @file: the name of the source file
 *
 * Every function here takes NULL for a program that has no source.
 */
struct vcrtc_symbols {
	struct vcrtc_text text;
	struct vcrtc_asm_program program;
	char file[];
};

/**
 * vcrtc_symbols_read() - read a program from a file, together with its source if it has one
 * @path: a file of source or binary microcode, or "-" for standard input
 * @type: VCRTC_BLOB_TIMING or VCRTC_BLOB_DISPLAY
 * @program: receives the program
 * @symbols: receives the source, or NULL for binary microcode and after an error
 *
 * Return: 0, or an error as from vcrtc_microcode_read().
 */
int vcrtc_symbols_read(const char *path, enum vcrtc_blob_type type, struct vcrtc_microcode *program,
		       struct vcrtc_symbols **symbols);

/**
 * vcrtc_symbols_free() - free the source of a program
 * @symbols: the source, or NULL
 */
void vcrtc_symbols_free(struct vcrtc_symbols *symbols);

/**
 * vcrtc_symbols_place() - say where a word is in the source
 * @symbols: the source, or NULL
 * @address: the word's microaddress
 * @place: receives the file, the line, the last label and the line's statements, as in
 *	``mine.s:7, in show: scan``
 *
 * Return: false if the source has no statement for that microaddress.
 */
bool vcrtc_symbols_place(const struct vcrtc_symbols *symbols, unsigned int address,
			 char place[VCRTC_PLACE_SIZE]);

/**
 * vcrtc_symbols_register() - name a register
 * @symbols: the source, or NULL
 * @processor: the processor
 * @number: the register's number
 * @name: receives the name from .reg, or else the built-in one
 */
void vcrtc_symbols_register(const struct vcrtc_symbols *symbols, enum vcrtc_asm_processor processor,
			    int number, char name[VCRTC_SYMBOL_SIZE]);

/**
 * vcrtc_symbols_cell() - name a cell of the data RAM
 * @symbols: the source, or NULL
 * @address: the cell's address
 * @index: the name of a register that is added to @address, or NULL
 * @name: receives a variable, or an element of a declared table or else of ``k`` or ``ram``
 */
void vcrtc_symbols_cell(const struct vcrtc_symbols *symbols, int address, const char *index,
			char name[VCRTC_CELL_NAME_SIZE]);

/* Copy the name that @quote points to, and return @name. */
const char *vcrtc_symbol_copy(char name[VCRTC_SYMBOL_SIZE], struct vcrtc_asm_quote quote);

/**
 * vcrtc_symbols_fail() - add the place of a refusal in the source to the error message
 * @symbols: the source of the program that was refused, or NULL
 * @error: the negative errno
 * @why: the refusal. If it names no microaddress, the error message is left alone.
 *
 * Return: @error.
 */
int vcrtc_symbols_fail(const struct vcrtc_symbols *symbols, int error,
		       const struct vcrtc_refusal *why);

#endif
