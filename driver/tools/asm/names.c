// SPDX-License-Identifier: GPL-2.0-only
/* The symbol table: declarations, built-in names, and the allocation of registers and RAM. */
#include <stdio.h>
#include <string.h>

#include "tools/asm/assembly.h"

static const char *const keywords[] = {
	"count", "disp", "else", "empty", "end", "even", "fetch", "goto", "if", "len", "lower",
	"nop", "not", "odd", "raise", "result", "scan", "sync", "wait", "yield",
};

/* The words that mean 1 are at the odd indices. */
static const char *const booleans[] = { "off", "on", "no", "yes", "false", "true" };

/* Labels have their own namespace, because "end:" or "t0:" can only be a label. */
static const struct asm_name *find(const struct assembly *as, const struct asm_token *token,
				   bool label)
{
	int i;

	for (i = 0; i < as->unit.name_count; i++) {
		const struct asm_name *name = &as->unit.names[i];
		bool is_label = name->kind == ASM_LABEL;

		if (is_label == label && asm_same(name->token, token))
			return name;
	}
	return NULL;
}

const struct asm_name *asm_find_label(const struct assembly *as, const struct asm_token *token)
{
	return find(as, token, true);
}

static bool find_built_in(const struct assembly *as, const struct asm_token *token,
			  struct asm_name *name)
{
	const struct vcrtc_asm_machine *machine = as->machine;
	int reg = asm_index(token, machine->registers, machine->register_count);
	int address = asm_index(token, machine->ram_names, machine->ram_name_count);
	int boolean = asm_index(token, booleans, ASM_COUNT(booleans));

	if (reg != ASM_NONE)
		*name = (struct asm_name){ token, ASM_REGISTER, reg, 0 };
	else if (address != ASM_NONE)
		*name = (struct asm_name){ token, ASM_RAM, address, 0 };
	else if (boolean != ASM_NONE)
		*name = (struct asm_name){ token, ASM_CONSTANT, boolean % 2, 0 };
	else if (asm_is(token, "ram"))
		*name = (struct asm_name){ token, ASM_TABLE, 0, machine->ram_size };
	else
		return false;
	return true;
}

/* Unlike the other built-in names, an input's name may be declared, and then hides the input. */
static int find_input(const struct asm_token *token)
{
	return asm_index(token, vcrtc_asm_inputs, VCRTC_INPUTS);
}

/* Return true if @token is a declared or built-in name, other than a label. */
bool asm_is_value(const struct assembly *as, const struct asm_token *token)
{
	struct asm_name name;

	return find(as, token, false) || find_built_in(as, token, &name) ||
	       find_input(token) != ASM_NONE;
}

static void list_names(char *list, size_t capacity, const char *const *names, int count)
{
	int i;

	for (i = 0; i < count; i++)
		snprintf(list + strlen(list), capacity - strlen(list), "%s ", names[i]);
}

struct asm_name asm_look_up(struct assembly *as, const struct asm_token *token)
{
	const struct vcrtc_asm_machine *machine = as->machine;
	const struct asm_name *declared = find(as, token, false);
	struct asm_name name;
	char list[160] = "";

	if (declared)
		return *declared;
	if (find_built_in(as, token, &name))
		return name;
	if (find_input(token) != ASM_NONE)
		return (struct asm_name){ token, ASM_INPUT, find_input(token), 0 };
	if (asm_index(token, keywords, ASM_COUNT(keywords)) != ASM_NONE)
		asm_fail(as, token, "expected a value, not the keyword '%s'", asm_text(as, token));

	list_names(list, sizeof(list), machine->ram_names, machine->ram_name_count);
	list_names(list, sizeof(list), machine->registers, machine->first_free_register);
	asm_fail(as, token,
		 "unknown name '%s': expected one of %st0 to %s, frame, param0 to param7, or one declared by .reg, .const, .var or .table",
		 asm_text(as, token), list, machine->registers[machine->register_count - 1]);
}

static void define(struct assembly *as, const struct asm_name *name)
{
	const struct asm_token *token = name->token;
	const struct asm_name *old = find(as, token, name->kind == ASM_LABEL);

	if (old)
		asm_fail(as, token, "expected a new name: '%s' is already defined on line %u",
			 asm_text(as, token), old->token->line);
	if (as->unit.name_count == ASM_MAX_NAMES)
		asm_fail(as, token, "expected at most %d names in a program", ASM_MAX_NAMES);
	as->unit.names[as->unit.name_count++] = *name;
}

void asm_define_label(struct assembly *as, const struct asm_token *token)
{
	define(as, &(struct asm_name){ token, ASM_LABEL, as->unit.node_count, 0 });
}

/* Allocate a general register for the rest of the program. An error is reported at @token. */
int asm_take_register(struct assembly *as, const struct asm_token *token)
{
	const struct vcrtc_asm_machine *machine = as->machine;
	int reg;

	for (reg = machine->first_free_register; reg < machine->register_count; reg++) {
		if (!(as->unit.used_registers & 1U << reg)) {
			as->unit.used_registers |= 1U << reg;
			return reg;
		}
	}
	asm_fail(as, token, "expected a spare register for '%s', but t0 to %s are all in use",
		 asm_text(as, token), machine->registers[machine->register_count - 1]);
}

static int add_constant(struct assembly *as, const struct asm_token *token, int32_t value)
{
	int capacity = as->machine->ram_size - VCRTC_RAM_CONSTANTS;

	if (as->program->constant_count == capacity)
		asm_fail(as, token, "expected at most %d values in tables, variables and numbers",
			 capacity);
	as->program->code.constants[as->program->constant_count] = value;
	return VCRTC_RAM_CONSTANTS + as->program->constant_count++;
}

/* Return the RAM address of the constant @term. Equal literals share one address. */
int asm_literal(struct assembly *as, const struct asm_term *term)
{
	int i;

	for (i = as->unit.first_literal; i < as->program->constant_count; i++)
		if (as->program->code.constants[i] == term->value)
			return VCRTC_RAM_CONSTANTS + i;
	return add_constant(as, term->token, term->value);
}

static void declare_constant(struct assembly *as, struct asm_name *name)
{
	asm_expect(as, "=");
	name->kind = ASM_CONSTANT;
	name->value = asm_constant(as);
}

static void declare_register(struct assembly *as, struct asm_name *name)
{
	name->kind = ASM_REGISTER;
	if (!asm_accept(as, "=")) {
		name->value = asm_take_register(as, name->token);
		return;
	}
	name->value = asm_index(as->at, as->machine->registers, as->machine->register_count);
	if (name->value == ASM_NONE)
		asm_expected(as, "a register");
	as->at++;
}

static void declare_variable(struct assembly *as, struct asm_name *name)
{
	name->kind = ASM_RAM;
	name->value = add_constant(as, name->token, asm_accept(as, "=") ? asm_constant(as) : 0);
}

static void declare_table(struct assembly *as, struct asm_name *name)
{
	asm_accept(as, "=");
	name->kind = ASM_TABLE;
	name->value = VCRTC_RAM_CONSTANTS + as->program->constant_count;
	as->unit.in_table = true;
	do {
		const struct asm_token *token = as->at;

		add_constant(as, token, asm_constant(as));
		name->length++;
		asm_accept(as, ",");
	} while (as->at->kind != ASM_END_OF_LINE);
	as->unit.in_table = false;
}

/* Parse a line that starts with .const, .reg, .var or .table. */
void asm_declaration(struct assembly *as)
{
	void (*declare)(struct assembly *as, struct asm_name *name);

	if (asm_accept(as, ".const"))
		declare = declare_constant;
	else if (asm_accept(as, ".reg"))
		declare = declare_register;
	else if (asm_accept(as, ".var"))
		declare = declare_variable;
	else if (asm_accept(as, ".table"))
		declare = declare_table;
	else
		asm_expected(as, ".const, .reg, .var, .table, .display or .timing");

	do {
		struct asm_name name = { .token = as->at };

		if (as->at->kind != ASM_NAME)
			asm_expected(as, "a name");
		if (find_built_in(as, as->at, &name) ||
		    asm_index(as->at, keywords, ASM_COUNT(keywords)) != ASM_NONE)
			asm_fail(as, as->at, "expected a new name: '%s' is built in",
				 asm_text(as, as->at));
		as->at++;
		declare(as, &name);
		define(as, &name);
	} while (asm_accept(as, ",") || as->at->kind == ASM_NAME);
}
