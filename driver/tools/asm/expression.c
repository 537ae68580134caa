// SPDX-License-Identifier: GPL-2.0-only
/* Parses expressions into trees. Constants are folded with the display processor's arithmetic. */
#include "tools/asm/assembly.h"

/* The operators have the same precedence as in C. */
static const int precedence[VCRTC_DP_SHR + 1] = {
	[VCRTC_DP_OR] = 1,
	[VCRTC_DP_XOR] = 2,
	[VCRTC_DP_AND] = 3,
	[VCRTC_DP_SHL] = 4, [VCRTC_DP_SHR] = 4,
	[VCRTC_DP_ADD] = 5, [VCRTC_DP_SUB] = 5,
	[VCRTC_DP_MUL] = 6, [VCRTC_DP_DIV] = 6, [VCRTC_DP_MOD] = 6,
};

static struct asm_term *new_term(struct assembly *as, const struct asm_token *token,
				 enum asm_term_kind kind, int32_t value)
{
	struct asm_term *term;

	if (as->unit.term_count == ASM_MAX_TERMS)
		asm_fail(as, token, "expected at most %d terms in a statement", ASM_MAX_TERMS);
	term = &as->unit.terms[as->unit.term_count++];
	*term = (struct asm_term){ .kind = kind, .value = value, .token = token };
	return term;
}

/* Return the term for @left @op @right, folded to a constant if both operands are constants. */
const struct asm_term *asm_combine(struct assembly *as, const struct asm_token *token,
				   enum vcrtc_dp_op op, const struct asm_term *left,
				   const struct asm_term *right)
{
	struct asm_term *term;

	if (right->kind == ASM_CONSTANT) {
		if ((op == VCRTC_DP_DIV || op == VCRTC_DP_MOD) && right->value <= 0)
			asm_fail(as, right->token, "expected a positive divisor, not %d",
				 right->value);
		if (left->kind == ASM_CONSTANT)
			return new_term(as, left->token, ASM_CONSTANT,
					vcrtc_dp_calculate(op, left->value, right->value));
	}
	term = new_term(as, token, ASM_OPERATION, op);
	term->left = left;
	term->right = right;
	return term;
}

/* Parse "[index]" after a table. A constant added to the index goes into the word's RAM field. */
static const struct asm_term *table_element(struct assembly *as, const struct asm_token *token,
					    const struct asm_name *table)
{
	struct asm_term *term = new_term(as, token, ASM_RAM, table->value);
	const struct asm_term *index, *offset = NULL;

	if (!asm_accept(as, "["))
		asm_expected(as, "'[' and an index into '%s'", asm_text(as, token));
	index = asm_expression(as);
	asm_expect(as, "]");

	if (index->kind == ASM_CONSTANT) {
		if (index->value < 0 || index->value >= table->length)
			asm_fail(as, index->token, "expected an index from 0 to %d, not %d",
				 table->length - 1, index->value);
		term->value += index->value;
		return term;
	}
	if (asm_is_timing(as))
		asm_fail(as, index->token,
			 "expected a constant index: the timing processor has no other");

	term->left = index;
	if (index->kind == ASM_OPERATION && index->value == VCRTC_DP_ADD)
		offset = index->right->kind == ASM_CONSTANT ? index->right : index->left;
	if (offset && offset->kind == ASM_CONSTANT && offset->value >= 0 &&
	    offset->value < table->length) {
		term->value += offset->value;
		term->left = offset == index->right ? index->left : index->right;
	}
	return term;
}

static const struct asm_term *table_length(struct assembly *as, const struct asm_token *token)
{
	struct asm_name table = { };

	asm_expect(as, "(");
	if (as->at->kind == ASM_NAME)
		table = asm_look_up(as, as->at);
	if (table.kind != ASM_TABLE)
		asm_expected(as, "a table");
	as->at++;
	asm_expect(as, ")");
	return new_term(as, token, ASM_CONSTANT, table.length);
}

static const struct asm_term *enclosed(struct assembly *as, const char *closing)
{
	bool in_table = as->unit.in_table;
	const struct asm_term *term;

	as->unit.in_table = false;
	term = asm_expression(as);
	as->unit.in_table = in_table;
	asm_expect(as, closing);
	return term;
}

static const struct asm_term *operand(struct assembly *as)
{
	const struct asm_token *token = as->at;
	struct asm_term *term;
	struct asm_name name;

	if (asm_accept(as, "("))
		return enclosed(as, ")");
	if (asm_accept(as, "\""))
		return enclosed(as, "\"");
	if (asm_accept(as, "+"))
		return asm_operand(as);
	if (asm_accept(as, "-") || asm_accept(as, "~")) {
		const struct asm_term *from =
			new_term(as, token, ASM_CONSTANT, asm_is(token, "-") ? 0 : -1);

		return asm_combine(as, token, VCRTC_DP_SUB, from, asm_operand(as));
	}
	if (asm_accept(as, "len"))
		return table_length(as, token);
	if (token->kind != ASM_NUMBER && token->kind != ASM_NAME)
		asm_expected(as, "a number, a name or '('");

	as->at++;
	if (token->kind == ASM_NUMBER)
		return new_term(as, token, ASM_CONSTANT, token->value);
	name = asm_look_up(as, token);
	if (name.kind == ASM_TABLE)
		return table_element(as, token, &name);
	term = new_term(as, token, name.kind, name.value);
	term->named = true;
	return term;
}

const struct asm_term *asm_operand(struct assembly *as)
{
	const struct asm_term *term;

	if (++as->unit.depth > ASM_MAX_TERMS)
		asm_fail(as, as->at, "expected at most %d levels of nesting", ASM_MAX_TERMS);
	term = operand(as);
	as->unit.depth--;
	return term;
}

/* In a table, "4 -3" is two values, while "4 - 3" and "4-3" are one. */
static bool starts_value(const struct assembly *as, const struct asm_token *sign)
{
	if (!as->unit.in_table || !(asm_is(sign, "-") || asm_is(sign, "+")))
		return false;
	return sign[-1].text + sign[-1].length != sign->text && sign->text + 1 == sign[1].text;
}

/* Parse an expression whose operators have a precedence of at least @lowest. */
static const struct asm_term *binary_expression(struct assembly *as, int lowest)
{
	const struct asm_term *left = asm_operand(as);

	for (;;) {
		const struct asm_token *sign = as->at;
		int op = asm_index(sign, vcrtc_asm_operators, ASM_COUNT(vcrtc_asm_operators));

		if (op == ASM_NONE || precedence[op] < lowest || starts_value(as, sign))
			return left;
		as->at++;
		left = asm_combine(as, sign, op, left, binary_expression(as, precedence[op] + 1));
	}
}

const struct asm_term *asm_expression(struct assembly *as)
{
	return binary_expression(as, 0);
}

int32_t asm_constant(struct assembly *as)
{
	const struct asm_token *token = as->at;
	const struct asm_term *term;

	as->unit.term_count = 0;
	term = asm_expression(as);
	if (term->kind != ASM_CONSTANT)
		asm_fail(as, token,
			 "expected a constant: numbers, and names from an earlier .const");
	return term->value;
}
