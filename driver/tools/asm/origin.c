// SPDX-License-Identifier: GPL-2.0-only
/* Records the lines and the names of the source, so that messages and traces can quote them. */
#include "tools/asm/assembly.h"

static struct vcrtc_asm_quote quote(const struct asm_token *first, const struct asm_token *last)
{
	return (struct vcrtc_asm_quote){ first->text, last->text + last->length - first->text };
}

/* Quote the statements on the line of @token, which follow any labels and fixed addresses. */
static struct vcrtc_asm_quote quote_statements(const struct assembly *as,
					       const struct asm_token *token)
{
	const struct asm_token *first = token, *last = token;

	while (first > as->tokens && first[-1].kind != ASM_END_OF_LINE)
		first--;
	while (asm_is(first, "@") || asm_is(first + 1, ":"))
		first += 2;
	while (last[1].kind != ASM_END_OF_LINE)
		last++;
	return quote(first, last);
}

/* Return the origin of the word that was made from node @index. */
struct vcrtc_asm_origin asm_origin(const struct assembly *as, int index)
{
	const struct asm_node *node = &as->unit.nodes[index];
	struct vcrtc_asm_origin origin = {
		.line = node->token->line, .column = node->token->column, .order = index,
	};
	int i;

	/* The "frame:" part that the assembler supplies has no statement of its own. */
	if (node->token->kind == ASM_END_OF_LINE)
		return origin;
	origin.statements = quote_statements(as, node->token);
	if (node->constant)
		origin.constant = quote(node->constant, node->constant);

	/* The labels are in the order of the source. */
	for (i = as->unit.name_count; i-- && !origin.label.text;) {
		const struct asm_name *name = &as->unit.names[i];

		if (name->kind == ASM_LABEL && name->value <= index) {
			origin.label = quote(name->token, name->token);
			origin.labelled = name->value == index;
		}
	}
	return origin;
}

/* Record the names that the declarations gave to registers and to cells of the RAM. */
void asm_record_names(struct assembly *as)
{
	struct vcrtc_asm_program *program = as->program;
	int i, n;

	for (i = 0; i < as->unit.name_count; i++) {
		const struct asm_name *name = &as->unit.names[i];
		struct vcrtc_asm_quote text = quote(name->token, name->token);

		if (name->kind == ASM_REGISTER && !program->registers[name->value].text)
			program->registers[name->value] = text;
		if (name->kind == ASM_RAM)
			program->cells[name->value - VCRTC_RAM_CONSTANTS] =
				(struct vcrtc_asm_cell){ text, ASM_NONE };
		for (n = 0; name->kind == ASM_TABLE && n < name->length; n++)
			program->cells[name->value - VCRTC_RAM_CONSTANTS + n] =
				(struct vcrtc_asm_cell){ text, n };
	}
}
