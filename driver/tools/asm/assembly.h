/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state and the functions that the assembler's stages share. The stages run in this order:
 *
 *	tokens.c	splits the text into tokens
 *	names.c		reads the declarations, wherever they are in the source
 *	statement.c	turns the statements into a graph of words, using
 *	  expression.c	  to parse expressions into trees and fold constants, and
 *	  generate.c	  to turn those trees into operations
 *	place.c		gives each word of the graph a microaddress
 *	origin.c	records the lines and the names that the words came from
 *
 * The first error ends the assembly: asm_fail() does not return.
 */
#ifndef VCRTC_TOOLS_ASM_ASSEMBLY_H
#define VCRTC_TOOLS_ASM_ASSEMBLY_H

#include <setjmp.h>

#include "tools/asm/microasm.h"

#define ASM_MAX_NAMES	512
#define ASM_MAX_NODES	512	/* a node is a word, or a jump, which needs no word */
#define ASM_MAX_TERMS	128	/* in one statement */
#define ASM_NONE	(-1)

#define ASM_COUNT(array)	((int)(sizeof(array) / sizeof(*(array))))
#define ASM_FAILS(string, first) \
	__attribute__((__noreturn__, __format__(__printf__, string, first)))

enum asm_token_kind {
	ASM_END_OF_LINE,
	ASM_NAME,
	ASM_DIRECTIVE,
	ASM_NUMBER,
	ASM_PUNCTUATOR,
};

struct asm_token {
	enum asm_token_kind kind;
	const char *text;
	int length;
	int32_t value;
	unsigned int line, column;
	enum vcrtc_asm_processor processor;	/* the program that its line belongs to */
};

enum asm_term_kind {
	ASM_CONSTANT,
	ASM_REGISTER,
	ASM_RAM,	/* the address is @value, plus @left if that is set */
	ASM_INPUT,	/* @value is an enum vcrtc_input */
	ASM_OPERATION,	/* @value is an enum vcrtc_dp_op, for either processor */
	ASM_TABLE,	/* only in a struct asm_name */
	ASM_LABEL,	/* only in a struct asm_name; @value is the index of a node */
};

/* A node of an expression tree. */
struct asm_term {
	enum asm_term_kind kind;
	int32_t value;
	const struct asm_term *left, *right;
	const struct asm_token *token;
	bool named;	/* the whole term is the name in @token */
};

/* An entry of the symbol table. */
struct asm_name {
	const struct asm_token *token;
	enum asm_term_kind kind;
	int32_t value;
	int length;	/* the number of elements, if this is a table */
};

/* A word's successor: @label if that is set, or else @node, which may be ASM_NONE. */
struct asm_target {
	const struct asm_token *label;
	int node;
};

enum asm_node_kind {
	ASM_WORD,
	ASM_BLANK,	/* a word that only carries a FLAG; an operation may be added */
	ASM_JUMP,	/* needs no word: its predecessors go straight to its target */
	ASM_HOLE,	/* an address that stays empty */
};

/* A node of the control flow graph. */
struct asm_node {
	enum asm_node_kind kind;
	const struct asm_token *token;
	const struct asm_token *constant;	/* the name of the number that it loads, or NULL */
	uint32_t operation;	/* the word without HV, FLAG and ADF */
	int result;		/* the register that holds its result, or ASM_NONE */
	enum vcrtc_flag flag;
	bool yields, vertical;
	int pin;		/* the address fixed by "@N" in the source, or ASM_NONE */
	struct asm_target next;
	struct asm_target taken;	/* the successor if the condition holds */
};

/* The state of the program that is being assembled. */
struct asm_unit {
	struct asm_name names[ASM_MAX_NAMES];
	struct asm_node nodes[ASM_MAX_NODES];
	struct asm_term terms[ASM_MAX_TERMS];
	int name_count, node_count, term_count, depth;

	int first_literal;	/* literals start here; the values below are writable */

	uint32_t used_registers;
	int scratch[VCRTC_DP_REGISTERS], scratch_count;
	int raster_counter;	/* the register for vertical waits, or ASM_NONE */

	struct asm_node *open;	/* the last word, if statements may still be merged into it */
	int pin;		/* the fixed address of the next word, or ASM_NONE */
	bool vertical, in_table;
};

/* The state of one call to vcrtc_asm(). */
struct assembly {
	jmp_buf failed;
	struct vcrtc_asm_result *result;
	struct asm_token *tokens;	/* every line ends in ASM_END_OF_LINE */
	size_t token_count, token_capacity;
	const struct asm_token *at;	/* the next token to parse */
	char quoted[41];		/* the buffer that asm_text() returns */

	enum vcrtc_asm_processor processor;
	const struct vcrtc_asm_machine *machine;
	struct vcrtc_asm_program *program;
	struct asm_unit unit;
};

static inline bool asm_is_timing(const struct assembly *as)
{
	return as->processor == VCRTC_ASM_TIMING;
}

/* tokens.c */
ASM_FAILS(3, 4) void asm_fail(struct assembly *as, const struct asm_token *token,
			      const char *format, ...);
ASM_FAILS(2, 3) void asm_expected(struct assembly *as, const char *format, ...);
const char *asm_text(struct assembly *as, const struct asm_token *token);
void asm_tokenize(struct assembly *as, const char *text, size_t size);
bool asm_same(const struct asm_token *a, const struct asm_token *b);
bool asm_is(const struct asm_token *token, const char *text);
int asm_index(const struct asm_token *token, const char *const *texts, int count);
bool asm_accept(struct assembly *as, const char *text);
void asm_expect(struct assembly *as, const char *text);

/* names.c */
void asm_declaration(struct assembly *as);
void asm_define_label(struct assembly *as, const struct asm_token *token);
const struct asm_name *asm_find_label(const struct assembly *as, const struct asm_token *token);
bool asm_is_value(const struct assembly *as, const struct asm_token *token);
struct asm_name asm_look_up(struct assembly *as, const struct asm_token *token);
int asm_take_register(struct assembly *as, const struct asm_token *token);
int asm_literal(struct assembly *as, const struct asm_term *term);

/* expression.c */
const struct asm_term *asm_expression(struct assembly *as);
const struct asm_term *asm_operand(struct assembly *as);
const struct asm_term *asm_combine(struct assembly *as, const struct asm_token *token,
				   enum vcrtc_dp_op op, const struct asm_term *left,
				   const struct asm_term *right);
int32_t asm_constant(struct assembly *as);

/* generate.c */
struct asm_node *asm_add_node(struct assembly *as, enum asm_node_kind kind,
			      const struct asm_token *token);
void asm_emit(struct assembly *as, const struct asm_token *token, enum vcrtc_dp_op op, int z,
	      int x, int y);
void asm_assign(struct assembly *as, const struct asm_term *to, const struct asm_term *from);
void asm_compute(struct assembly *as, const struct asm_term *term, int z, int level);
int asm_in_register(struct assembly *as, const struct asm_term *term, int level);

/* statement.c */
void asm_statements(struct assembly *as);

/* place.c */
void asm_place(struct assembly *as, const struct asm_token *last);

/* origin.c */
struct vcrtc_asm_origin asm_origin(const struct assembly *as, int index);
void asm_record_names(struct assembly *as);

#endif
