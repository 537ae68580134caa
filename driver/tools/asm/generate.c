// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns expression trees into operations. An expression that one word can compute becomes
 * exactly that word. A larger one keeps intermediate results in its destination register, where
 * that is safe, and otherwise in scratch registers. A @level argument is the number of scratch
 * registers that the callers are using.
 */
#include "tools/asm/assembly.h"

#define DISPLAY_NOP	vcrtc_word_put(VCRTC_DP_MOV, VCRTC_DP_AUF)
#define TIMING_NOP	vcrtc_word_put(VCRTC_TP_MOV, VCRTC_TP_AUF)

/* Append a node and make it the open word. It starts as a no-op that leads to the next node. */
struct asm_node *asm_add_node(struct assembly *as, enum asm_node_kind kind,
			      const struct asm_token *token)
{
	struct asm_unit *unit = &as->unit;

	if (unit->node_count == ASM_MAX_NODES)
		asm_fail(as, token, "expected a program of at most %d words",
			 as->machine->word_count);
	unit->open = &unit->nodes[unit->node_count++];
	*unit->open = (struct asm_node){
		.kind = kind,
		.token = token,
		.operation = asm_is_timing(as) ? TIMING_NOP : DISPLAY_NOP,
		.result = ASM_NONE,
		.vertical = unit->vertical,
		.pin = unit->pin,
		.next.node = unit->node_count,
		.taken.node = ASM_NONE,
	};
	unit->pin = ASM_NONE;
	return unit->open;
}

/*
 * Emit an operation. If it does not move the beam (@takes_time), it can be merged into an open
 * word that so far only changes a signal.
 */
static void add_word(struct assembly *as, const struct asm_token *token, uint32_t operation,
		     int result, bool takes_time)
{
	struct asm_node *node = as->unit.open;

	if (!node || node->kind != ASM_BLANK || takes_time)
		node = asm_add_node(as, ASM_WORD, token);
	node->kind = ASM_WORD;
	node->operation = operation;
	node->result = asm_is_timing(as) || result != VCRTC_DP_ZERO ? result : ASM_NONE;
}

static enum vcrtc_tp_op timing_op(struct assembly *as, const struct asm_token *token,
				  enum vcrtc_dp_op op)
{
	switch (op) {
	case VCRTC_DP_MOV:
		return VCRTC_TP_MOV;
	case VCRTC_DP_ADD:
		return VCRTC_TP_ADD;
	case VCRTC_DP_SUB:
		return VCRTC_TP_SUB;
	case VCRTC_DP_AND:
		return VCRTC_TP_AND;
	case VCRTC_DP_INC:
		return VCRTC_TP_INC;
	case VCRTC_DP_DEC:
		return VCRTC_TP_DEC;
	case VCRTC_DP_HALF:
		return VCRTC_TP_HALF;
	case VCRTC_DP_COUNT:
		return VCRTC_TP_COUNT;
	default:
		asm_fail(as, token,
			 "expected +, -, & or / 2: the timing processor has no other arithmetic");
	}
}

/* Emit @z = @x @op @y. For a two-operand operation of the timing processor, @x must equal @z. */
void asm_emit(struct assembly *as, const struct asm_token *token, enum vcrtc_dp_op op, int z,
	      int x, int y)
{
	uint32_t word;

	if (asm_is_timing(as))
		word = vcrtc_word_put(timing_op(as, token, op), VCRTC_TP_AUF) |
		       vcrtc_word_put(op < VCRTC_DP_MOV ? y : x, VCRTC_TP_SREG) |
		       vcrtc_word_put(z, VCRTC_TP_DREG);
	else
		word = vcrtc_word_put(op, VCRTC_DP_AUF) | vcrtc_word_put(x, VCRTC_DP_X) |
		       vcrtc_word_put(y, VCRTC_DP_Y) | vcrtc_word_put(z, VCRTC_DP_Z);
	add_word(as, token, word, z, op == VCRTC_DP_COUNT);
}

static void transfer(struct assembly *as, const struct asm_token *token, bool store, int reg,
		     int address, int index)
{
	uint32_t word;

	if (asm_is_timing(as))
		word = vcrtc_word_put(1, VCRTC_TP_FORMAT) | vcrtc_word_put(store, VCRTC_TP_STORE) |
		       vcrtc_word_put(address, VCRTC_TP_RAM) | vcrtc_word_put(reg, VCRTC_TP_DREG);
	else
		word = vcrtc_word_put(1, VCRTC_DP_FORMAT) | vcrtc_word_put(store, VCRTC_DP_STORE) |
		       vcrtc_word_put(address, VCRTC_DP_RAM) | vcrtc_word_put(index, VCRTC_DP_Y) |
		       vcrtc_word_put(reg, VCRTC_DP_Z);
	add_word(as, token, word, reg, false);
}

static int scratch(struct assembly *as, const struct asm_token *token, int level)
{
	struct asm_unit *unit = &as->unit;

	while (unit->scratch_count <= level) {
		int reg = asm_take_register(as, token);

		unit->scratch[unit->scratch_count++] = reg;
	}
	return unit->scratch[level];
}

static bool is_constant(const struct asm_term *term, int32_t value)
{
	return term->kind == ASM_CONSTANT && term->value == value;
}

/* Return the register that already holds @term, or ASM_NONE if @term has to be computed. */
static int register_of(const struct assembly *as, const struct asm_term *term)
{
	if (term->kind == ASM_REGISTER)
		return term->value;
	return !asm_is_timing(as) && is_constant(term, 0) ? VCRTC_DP_ZERO : ASM_NONE;
}

static bool reads(const struct asm_term *term, int reg)
{
	if (!term)
		return false;
	if (term->kind == ASM_REGISTER)
		return term->value == reg;
	return reads(term->left, reg) || reads(term->right, reg);
}

/* Return a register that holds @term, computing it into a scratch register if necessary. */
int asm_in_register(struct assembly *as, const struct asm_term *term, int level)
{
	int reg = register_of(as, term);

	if (reg == ASM_NONE) {
		reg = scratch(as, term->token, level);
		asm_compute(as, term, reg, level + 1);
	}
	return reg;
}

/* Like asm_in_register(), but compute into @z, which the caller allows to be overwritten. */
static int in_register_or_dest(struct assembly *as, const struct asm_term *term, int z, int level)
{
	if (register_of(as, term) != ASM_NONE || (!asm_is_timing(as) && z == VCRTC_DP_ZERO))
		return asm_in_register(as, term, level);
	asm_compute(as, term, z, level);
	return z;
}

/* Return the one-operand operation that is equivalent to @term, such as INC, or ASM_NONE. */
static int short_form(const struct asm_term *term)
{
	if (term->value == VCRTC_DP_ADD && is_constant(term->right, 1))
		return VCRTC_DP_INC;
	if (term->value == VCRTC_DP_SUB && is_constant(term->right, 1))
		return VCRTC_DP_DEC;
	if ((term->value == VCRTC_DP_DIV && is_constant(term->right, 2)) ||
	    (term->value == VCRTC_DP_SHR && is_constant(term->right, 1)))
		return VCRTC_DP_HALF;
	return ASM_NONE;
}

static void timing_operation(struct assembly *as, const struct asm_term *term, int z, int level)
{
	const struct asm_term *left = term->left, *right = term->right;
	int y;

	if (term->value != VCRTC_DP_SUB && reads(right, z) && !reads(left, z)) {
		left = term->right;
		right = term->left;
	}

	if (register_of(as, left) == z) {
		y = asm_in_register(as, right, level);
	} else if (!reads(right, z)) {
		asm_compute(as, left, z, level);
		y = asm_in_register(as, right, level);
	} else {
		y = scratch(as, term->token, level);
		asm_compute(as, right, y, level + 1);
		asm_compute(as, left, z, level + 1);
	}
	asm_emit(as, term->token, term->value, z, z, y);
}

static void display_operation(struct assembly *as, const struct asm_term *term, int z, int level)
{
	int x, y;

	if (reads(term->right, z))
		x = asm_in_register(as, term->left, level);
	else
		x = in_register_or_dest(as, term->left, z, level);
	if (x != z && register_of(as, term->left) == ASM_NONE)
		level++;

	if (x == z)
		y = asm_in_register(as, term->right, level);
	else
		y = in_register_or_dest(as, term->right, z, level);
	asm_emit(as, term->token, term->value, z, x, y);
}

/* Emit words that compute @term into @z. The value is also the last word's result. */
void asm_compute(struct assembly *as, const struct asm_term *term, int z, int level)
{
	const struct asm_token *token = term->token;
	int x = register_of(as, term);

	if (x != ASM_NONE) {
		asm_emit(as, token, VCRTC_DP_MOV, z, x, 0);
	} else if (term->kind == ASM_CONSTANT) {
		transfer(as, token, false, z, asm_literal(as, term), VCRTC_DP_ZERO);
		as->unit.open->constant = term->named ? token : NULL;
	} else if (term->kind == ASM_RAM) {
		x = term->left ? in_register_or_dest(as, term->left, z, level) : VCRTC_DP_ZERO;
		transfer(as, token, false, z, term->value, x);
	} else if (term->kind == ASM_INPUT) {
		/* An input is encoded as a store to a read-only address. */
		transfer(as, token, true, z, term->value, VCRTC_DP_ZERO);
	} else if (short_form(term) != ASM_NONE) {
		x = in_register_or_dest(as, term->left, z, level);
		asm_emit(as, token, short_form(term), z, x, 0);
	} else if (asm_is_timing(as)) {
		timing_operation(as, term, z, level);
	} else {
		display_operation(as, term, z, level);
	}
}

void asm_assign(struct assembly *as, const struct asm_term *to, const struct asm_term *from)
{
	int reg, index = VCRTC_DP_ZERO;

	if (to->kind == ASM_REGISTER) {
		asm_compute(as, from, to->value, 0);
		return;
	}
	if (to->kind != ASM_RAM || (!to->left && to->value < VCRTC_RAM_CONSTANTS))
		asm_fail(as, to->token,
			 "expected a register, a variable or a table: '%s' can only be read",
			 asm_text(as, to->token));
	if (to->value < VCRTC_RAM_CONSTANTS)
		asm_fail(as, to->token,
			 "expected an offset of at least %d: the screen's registers are read-only",
			 VCRTC_RAM_CONSTANTS);

	reg = asm_in_register(as, from, 0);
	if (to->left)
		index = asm_in_register(as, to->left, register_of(as, from) == ASM_NONE);
	transfer(as, to->token, true, reg, to->value, index);
}
