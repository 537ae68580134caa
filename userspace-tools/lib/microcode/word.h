/* SPDX-License-Identifier: GPL-2.0-only */
/* One microword, taken apart and put into the assembler's language. */
#ifndef VCRTC_LIB_MICROCODE_WORD_H
#define VCRTC_LIB_MICROCODE_WORD_H

#include "microcode.h"

#define VCRTC_NOWHERE		(-1)
#define VCRTC_STATEMENT_SIZE	112

/* The fields of either processor's word, in the terms of the display processor's. */
struct vcrtc_word {
	enum vcrtc_asm_processor processor;
	int address;
	bool transfer, store, hands_over;
	enum vcrtc_dp_op op;
	int x, y, z, ram;
	enum vcrtc_flag flag;
	int next, taken;	/* microaddresses, or VCRTC_NOWHERE */
};

/* For a word that vcrtc_program_check() accepts. */
struct vcrtc_word vcrtc_word_decode(enum vcrtc_asm_processor processor, int address, u32 bits);

/* Whether it is the one word of a "wait" or a "scan", which names no target for its loop. */
bool vcrtc_word_is_loop(const struct vcrtc_word *word);

/* Whether it is an "end", after which the source names no successor. */
bool vcrtc_word_is_end(const struct vcrtc_word *word);

/* @next and @taken name its successors; @next is NULL if that is the following line. */
void vcrtc_word_spell(char text[VCRTC_STATEMENT_SIZE], const struct vcrtc_word *word,
		      const char *next, const char *taken);

/* "  5  0090806  brs += bmw, goto 6": a row of a listing, which is padded to @width. */
void vcrtc_word_print(FILE *out, enum vcrtc_asm_processor processor, int address, u32 bits,
		      int width);

#endif
