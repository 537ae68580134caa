/* SPDX-License-Identifier: GPL-2.0-only */
/* Decoding one microword, and printing it as a statement of the assembler's language. */
#ifndef VCRTC_LIB_MICROCODE_WORD_H
#define VCRTC_LIB_MICROCODE_WORD_H

#include "microcode/symbols.h"

#define VCRTC_NO_ADDRESS	(-1)
#define VCRTC_STATEMENT_SIZE	320

/**
 * struct vcrtc_word - a decoded microword of either processor
 * @processor: the processor that runs the word
 * @address: the word's microaddress
 * @transfer: the word moves a value between a register and the data RAM, instead of computing
 * @store: the transfer writes to the data RAM
 * @input: the transfer loads the &enum vcrtc_input that is in @ram
 * @yields: the HV bit of a timing word, which passes control to the other timing program
 * @op: the operation, if the word is not a transfer
 * @x: the register of the first operand
 * @y: the register of the second operand, or the index register of a transfer
 * @z: the register that receives the result, or that is transferred
 * @ram: the data RAM address of a transfer
 * @flag: the FLAG field: a condition, a signal to raise or lower, or the end of the run
 * @next: the address of the next word if no branch is taken, or VCRTC_NO_ADDRESS
 * @taken: the address of the next word if the condition holds, or VCRTC_NO_ADDRESS
 * @symbols: the source whose names to print, or NULL for the built-in names
 *
 * A timing word is translated into the fields and operations of the display processor, so that
 * the same code can print both.
 */
struct vcrtc_word {
	enum vcrtc_asm_processor processor;
	int address;
	bool transfer, store, input, yields;
	enum vcrtc_dp_op op;
	int x, y, z, ram;
	enum vcrtc_flag flag;
	int next, taken;
	const struct vcrtc_symbols *symbols;
};

/**
 * vcrtc_word_decode() - split a microword into its fields
 * @processor: the processor that runs the word
 * @address: the word's microaddress
 * @bits: the word, which must have passed vcrtc_program_check()
 *
 * Return: the decoded word.
 */
struct vcrtc_word vcrtc_word_decode(enum vcrtc_asm_processor processor, int address, u32 bits);

/* Return true for a "wait" or "scan" statement, which is one word that branches to itself. */
bool vcrtc_word_is_loop(const struct vcrtc_word *word);

/* Return true for an "end" statement, which has no successor in the source. */
bool vcrtc_word_is_end(const struct vcrtc_word *word);

/*
 * Write @word as a statement into @text. @next and @taken are the labels of its successors. @next
 * is NULL if the word falls through to the following line.
 */
void vcrtc_word_format(char text[VCRTC_STATEMENT_SIZE], const struct vcrtc_word *word,
		       const char *next, const char *taken);

/**
 * vcrtc_word_print() - print a word as one row of a listing, without a newline
 * @out: the stream
 * @processor: the processor that runs the word
 * @address: the word's microaddress
 * @bits: the word
 * @symbols: the source whose names to print, or NULL
 * @width: the number of columns to pad the statement to
 *
 * The row has the address, the word and the statement: ``5  0090806  brs += bmw, goto 6``.
 */
void vcrtc_word_print(FILE *out, enum vcrtc_asm_processor processor, int address, u32 bits,
		      const struct vcrtc_symbols *symbols, int width);

#endif
