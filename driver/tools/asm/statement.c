// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parses statements into a graph of words. A word holds an operation, a FLAG and a successor,
 * so several statements can share one. A statement is merged into the last word, the open word,
 * whenever that has the same effect as a new word. A label closes the open word, because a jump
 * to the label must not execute the statements before it.
 */
#include "tools/asm/assembly.h"

static const struct asm_target nowhere = { .node = ASM_NONE };

static void require(struct assembly *as, const struct asm_token *token, bool fits,
		    const char *program)
{
	if (!fits)
		asm_fail(as, token, "expected '%s' only in %s program", asm_text(as, token),
			 program);
}

static bool flag_is_free(const struct assembly *as)
{
	return as->unit.open && as->unit.open->flag == VCRTC_FLAG_NONE;
}

static struct asm_node *open_word(struct assembly *as, const struct asm_token *token)
{
	return as->unit.open ? as->unit.open : asm_add_node(as, ASM_BLANK, token);
}

static struct asm_node *set_flag(struct assembly *as, const struct asm_token *token,
				 enum vcrtc_flag flag)
{
	if (!flag_is_free(as))
		asm_add_node(as, ASM_BLANK, token);
	as->unit.open->flag = flag;
	return as->unit.open;
}

static struct asm_target last_node(const struct assembly *as)
{
	return (struct asm_target){ .node = as->unit.node_count - 1 };
}

static struct asm_target target(struct assembly *as)
{
	if (as->at->kind != ASM_NAME)
		asm_expected(as, "a label");
	return (struct asm_target){ .label = as->at++ };
}

/* Parse the optional label after "yield" in @node, and return where the program resumes. */
static struct asm_target resume_target(struct assembly *as, const struct asm_node *node)
{
	require(as, as->at - 1, as->unit.vertical, "the vertical");
	return as->at->kind == ASM_NAME && !asm_is(as->at, "else") ? target(as) : node->next;
}

static void jump(struct assembly *as, const struct asm_token *token)
{
	struct asm_node *node = as->unit.open;

	if (!node)
		node = asm_add_node(as, as->unit.pin == ASM_NONE ? ASM_JUMP : ASM_BLANK, token);
	node->next = target(as);
	as->unit.open = NULL;
}

static void hand_over(struct assembly *as, const struct asm_token *token)
{
	struct asm_node *node = open_word(as, token);

	node->next = resume_target(as, node);
	node->yields = true;
	as->unit.open = NULL;
}

static void end(struct assembly *as, const struct asm_token *token)
{
	struct asm_node *node;

	if (!asm_is_timing(as)) {
		set_flag(as, token, VCRTC_FLAG_END)->next = nowhere;
	} else {
		/*
		 * The vertical program's last word repeats on every remaining raster, so it
		 * must not contain an operation.
		 */
		if (as->unit.vertical && as->unit.open && as->unit.open->kind != ASM_BLANK)
			as->unit.open = NULL;
		node = open_word(as, token);
		node->yields = true;
		node->next = as->unit.vertical ? last_node(as) : nowhere;
	}
	as->unit.open = NULL;
}

/* Return a word that tests @value with @flag. If @value is NULL, test the open word's result. */
static struct asm_node *branch_on(struct assembly *as, const struct asm_token *token,
				  const struct asm_term *value, enum vcrtc_flag flag)
{
	if (value) {
		int reg = asm_in_register(as, value, 0);

		if (!flag_is_free(as) || as->unit.open->result != reg) {
			as->unit.open = NULL;
			asm_emit(as, token, VCRTC_DP_MOV, reg, reg, 0);
		}
	} else if (!flag_is_free(as)) {
		asm_fail(as, token, "expected an operation just before a test of its 'result'");
	}
	return set_flag(as, token, flag);
}

static const struct asm_term *tested_value(struct assembly *as)
{
	return asm_accept(as, "result") ? NULL : asm_expression(as);
}

static struct asm_node *condition(struct assembly *as, const struct asm_token *token)
{
	const struct asm_term *value, *other;
	const struct asm_token *sign;
	int flag;

	if (asm_accept(as, "disp"))
		return set_flag(as, token, VCRTC_IF_DISP);
	if (asm_accept(as, "not")) {
		asm_expect(as, "disp");
		return set_flag(as, token, VCRTC_IF_NODISP);
	}
	if (asm_accept(as, "odd"))
		return branch_on(as, token, tested_value(as), VCRTC_IF_ODD);
	if (asm_accept(as, "even"))
		return branch_on(as, token, tested_value(as), VCRTC_IF_EVEN);

	value = tested_value(as);
	sign = as->at;
	flag = asm_index(sign, vcrtc_asm_comparisons, ASM_COUNT(vcrtc_asm_comparisons));
	if (flag == ASM_NONE)
		asm_expected(as, "==, !=, <, <=, > or >=");
	as->at++;
	other = asm_expression(as);
	if (other->kind != ASM_CONSTANT || other->value) {
		if (!value)
			asm_fail(as, sign + 1, "expected 0 to compare 'result' with");
		value = asm_combine(as, sign, VCRTC_DP_SUB, value, other);
	}
	return branch_on(as, token, value, flag);
}

static void branch(struct assembly *as, const struct asm_token *token)
{
	struct asm_node *node = condition(as, token);

	as->unit.open = NULL;
	if (asm_accept(as, "goto")) {
		node->taken = target(as);
	} else if (asm_accept(as, "yield")) {
		node->taken = resume_target(as, node);
		node->yields = true;
	} else if (!asm_accept(as, "end")) {
		asm_expected(as, as->unit.vertical ? "goto, yield or end" : "goto or end");
	} else if (asm_is_timing(as) && !as->unit.vertical) {
		node->yields = true;
	} else {
		end(as, as->at - 1);
		node->taken = last_node(as);
		node->next.node = as->unit.node_count;
	}

	if (asm_accept(as, "else")) {
		asm_accept(as, "goto");
		node->next = target(as);
	}
}

/*
 * Add a word that repeats while @flag holds. The interpreters fast-forward COUNT and FETCH
 * loops.
 */
static struct asm_node *loop(struct assembly *as, const struct asm_token *token,
			     enum vcrtc_dp_op op, int reg, enum vcrtc_flag flag)
{
	struct asm_node *node;

	as->unit.open = NULL;
	asm_emit(as, token, op, reg, reg, 0);
	node = set_flag(as, token, flag);
	node->taken = last_node(as);
	as->unit.open = NULL;
	return node;
}

static void wait_for(struct assembly *as, const struct asm_token *token)
{
	const struct asm_term *time;
	int reg;

	require(as, token, asm_is_timing(as), "a timing");
	time = asm_expression(as);
	if (!as->unit.vertical) {
		loop(as, token, VCRTC_DP_COUNT, asm_in_register(as, time, 0), VCRTC_IF_NONNEGATIVE);
		return;
	}

	if (time->kind == ASM_REGISTER) {
		reg = time->value;
	} else {
		/*
		 * The horizontal program runs during the wait and may overwrite the scratch
		 * registers, so the counter needs a register of its own.
		 */
		if (as->unit.raster_counter == ASM_NONE)
			as->unit.raster_counter = asm_take_register(as, token);
		reg = as->unit.raster_counter;
		asm_compute(as, time, reg, 0);
	}
	loop(as, token, VCRTC_DP_DEC, reg, VCRTC_IF_NONNEGATIVE)->yields = true;
}

static void scan(struct assembly *as, const struct asm_token *token)
{
	require(as, token, !asm_is_timing(as), "a display");
	if (as->at->kind == ASM_END_OF_LINE || asm_is(as->at, ","))
		loop(as, token, VCRTC_DP_FETCH, VCRTC_DP_ZERO, VCRTC_IF_DISP);
	else
		loop(as, token, VCRTC_DP_COUNT, asm_in_register(as, asm_expression(as), 0),
		     VCRTC_IF_POSITIVE);
}

static void fetch(struct assembly *as, const struct asm_token *token)
{
	require(as, token, !asm_is_timing(as), "a display");
	asm_emit(as, token, VCRTC_DP_FETCH, 0, 0, 0);
}

static void set_signal(struct assembly *as, const struct asm_token *token)
{
	bool raise = asm_is(token, "raise");

	require(as, token, asm_is_timing(as), "a timing");
	if (asm_accept(as, "sync"))
		set_flag(as, token, raise ? VCRTC_RAISE_SYNC : VCRTC_LOWER_SYNC);
	else if (asm_accept(as, "disp"))
		set_flag(as, token, raise ? VCRTC_RAISE_DISP : VCRTC_LOWER_DISP);
	else
		asm_expected(as, "sync or disp");
}

static void nop(struct assembly *as, const struct asm_token *token)
{
	asm_add_node(as, ASM_WORD, token);
}

static void empty(struct assembly *as, const struct asm_token *token)
{
	asm_add_node(as, ASM_HOLE, token)->next = nowhere;
	as->unit.open = NULL;
}

static void count_down(struct assembly *as, const struct asm_term *to)
{
	const struct asm_token *token = as->at - 1;

	require(as, token, !as->unit.vertical, "a horizontal or a display");
	if (to->kind != ASM_REGISTER)
		asm_fail(as, to->token, "expected a register to count in");
	asm_emit(as, token, VCRTC_DP_COUNT, to->value, asm_in_register(as, asm_expression(as), 0),
		 0);
}

static void assignment(struct assembly *as)
{
	const struct asm_term *to = asm_operand(as), *from;
	const struct asm_token *sign = as->at;
	int op = asm_index(sign, vcrtc_asm_operators, ASM_COUNT(vcrtc_asm_operators));

	if (op != ASM_NONE && asm_is(sign + 1, "="))
		as->at++;
	if (!asm_accept(as, "="))
		asm_expected(as, "'=', '+=' or the like");
	if (op == ASM_NONE && asm_accept(as, "count")) {
		count_down(as, to);
		return;
	}
	from = asm_expression(as);
	asm_assign(as, to, op == ASM_NONE ? from : asm_combine(as, sign, op, to, from));
}

static const struct {
	const char *keyword;
	void (*parse)(struct assembly *as, const struct asm_token *token);
} statements[] = {
	{ "empty", empty },
	{ "end", end },
	{ "fetch", fetch },
	{ "goto", jump },
	{ "if", branch },
	{ "lower", set_signal },
	{ "nop", nop },
	{ "raise", set_signal },
	{ "scan", scan },
	{ "wait", wait_for },
	{ "yield", hand_over },
};

static void statement(struct assembly *as)
{
	const struct asm_token *token = as->at;
	int i;

	as->unit.term_count = 0;
	for (i = 0; i < ASM_COUNT(statements); i++) {
		if (asm_accept(as, statements[i].keyword)) {
			statements[i].parse(as, token);
			return;
		}
	}
	if (token->kind != ASM_NAME ||
	    (token[1].kind != ASM_PUNCTUATOR && !asm_is_value(as, token)))
		asm_expected(as, "an assignment, a label with its ':', or %s, if, goto or end",
			     asm_is_timing(as) ? "wait, raise, lower, yield" : "scan, fetch");
	assignment(as);
}

/* Parse the number after '@', which fixes the microaddress of the next word. */
static void pin(struct assembly *as)
{
	int last = as->machine->word_count - 1;

	if (as->unit.pin != ASM_NONE)
		asm_fail(as, as->at - 1, "expected a statement for @%d first", as->unit.pin);
	if (as->at->kind != ASM_NUMBER || as->at->value < 0 || as->at->value > last)
		asm_expected(as, "a microaddress from 0 to %d", last);
	as->unit.pin = as->at++->value;
	as->unit.vertical = asm_is_timing(as) && as->unit.pin >= VCRTC_TP_VERTICAL;
}

static void define_label(struct assembly *as)
{
	int i;

	for (i = 0; i < ASM_COUNT(as->machine->entry); i++)
		if (asm_is(as->at, as->machine->entry[i].label))
			as->unit.vertical = as->machine->entry[i].address == VCRTC_TP_VERTICAL;
	asm_define_label(as, as->at);
	as->at += 2;
}

/* Parse one line: any labels and fixed addresses, then statements separated by commas. */
void asm_statements(struct assembly *as)
{
	for (;;) {
		if (asm_accept(as, "@"))
			pin(as);
		else if (as->at->kind == ASM_NAME && asm_is(as->at + 1, ":"))
			define_label(as);
		else
			break;
		as->unit.open = NULL;
	}
	if (as->at->kind == ASM_END_OF_LINE)
		return;

	do
		statement(as);
	while (asm_accept(as, ","));
}
