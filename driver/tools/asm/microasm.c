// SPDX-License-Identifier: GPL-2.0-only
/* The assembler's entry point. It assigns each line to a processor, and runs the stages. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "tools/asm/assembly.h"

static const char *const timing_registers[VCRTC_TP_REGISTERS] = {
	"t0", "t1", "t2", "t3", "t4", "t5", "t6", "t7",
};

static const char *const timing_ram[VCRTC_TP_NAMED] = {
	[VCRTC_TP_HC] = "hc",
	[VCRTC_TP_HSW] = "hsw",
	[VCRTC_TP_HWS] = "hws",
	[VCRTC_TP_HWW] = "hww",
	[VCRTC_TP_VC] = "vc",
	[VCRTC_TP_VSW] = "vsw",
	[VCRTC_TP_VWS] = "vws",
	[VCRTC_TP_VWW] = "vww",
	[VCRTC_TP_HBS] = "hbs",
	[VCRTC_TP_HBW] = "hbw",
	[VCRTC_TP_VBS] = "vbs",
	[VCRTC_TP_VBW] = "vbw",
	[VCRTC_TP_SCREEN] = "screen",
	[VCRTC_TP_HCOUNT] = "hcount",
	[VCRTC_TP_VCOUNT] = "vcount",
};

static const char *const display_registers[VCRTC_DP_REGISTERS] = {
	[VCRTC_DP_ZERO] = "zero",
	[VCRTC_DP_BRS] = "brs",
	[VCRTC_DP_BMW] = "bmw",
	[VCRTC_DP_ALM] = "alm",
	[VCRTC_DP_ALS] = "als",
	[VCRTC_DP_T0] = "t0", "t1", "t2", "t3", "t4", "t5", "t6", "t7", "t8", "t9", "t10",
};

static const char *const display_ram[VCRTC_DP_NAMED] = {
	[VCRTC_DP_BSA_ROW] = "bsa_row",
	[VCRTC_DP_BSA_DOT] = "bsa_dot",
	[VCRTC_DP_WIDTH] = "width",
	[VCRTC_DP_HWW] = "hww",
	[VCRTC_DP_VWW] = "vww",
	[VCRTC_DP_HBW] = "hbw",
	[VCRTC_DP_VBW] = "vbw",
	[VCRTC_DP_SCREEN] = "screen",
	[VCRTC_DP_BEAM_X] = "beam_x",
	[VCRTC_DP_BEAM_Y] = "beam_y",
};

const struct vcrtc_asm_machine vcrtc_asm_machines[VCRTC_ASM_PROCESSORS] = {
	[VCRTC_ASM_TIMING] = {
		.name = "timing",
		.word_count = VCRTC_TP_WORDS,
		.register_count = VCRTC_TP_REGISTERS,
		.ram_size = VCRTC_TP_RAM_SIZE,
		.ram_name_count = VCRTC_TP_NAMED,
		.registers = timing_registers,
		.ram_names = timing_ram,
		.entry = { { "horizontal", 0 }, { "vertical", VCRTC_TP_VERTICAL } },
	},
	[VCRTC_ASM_DISPLAY] = {
		.name = "display",
		.word_count = VCRTC_DP_WORDS,
		.register_count = VCRTC_DP_REGISTERS,
		.first_free_register = VCRTC_DP_T0,
		.ram_size = VCRTC_DP_RAM_SIZE,
		.ram_name_count = VCRTC_DP_NAMED,
		.registers = display_registers,
		.ram_names = display_ram,
		.entry = { { "frame", VCRTC_DP_FRAME }, { "raster", VCRTC_DP_RASTER } },
	},
};

const char *const vcrtc_asm_inputs[VCRTC_INPUTS] = {
	[VCRTC_INPUT_PARAM0] = "param0", "param1", "param2", "param3", "param4", "param5", "param6",
	"param7",
	[VCRTC_INPUT_FRAME] = "frame",
};

const char *const vcrtc_asm_operators[VCRTC_DP_SHR + 1] = {
	[VCRTC_DP_ADD] = "+",
	[VCRTC_DP_SUB] = "-",
	[VCRTC_DP_MUL] = "*",
	[VCRTC_DP_DIV] = "/",
	[VCRTC_DP_MOD] = "%",
	[VCRTC_DP_AND] = "&",
	[VCRTC_DP_OR] = "|",
	[VCRTC_DP_XOR] = "^",
	[VCRTC_DP_SHL] = "<<",
	[VCRTC_DP_SHR] = ">>",
};

const char *const vcrtc_asm_comparisons[VCRTC_IF_NONPOSITIVE + 1] = {
	[VCRTC_IF_ZERO] = "==",
	[VCRTC_IF_NONZERO] = "!=",
	[VCRTC_IF_NEGATIVE] = "<",
	[VCRTC_IF_NONNEGATIVE] = ">=",
	[VCRTC_IF_POSITIVE] = ">",
	[VCRTC_IF_NONPOSITIVE] = "<=",
};

static const char *const sections[VCRTC_ASM_PROCESSORS] = {
	[VCRTC_ASM_TIMING] = ".timing",
	[VCRTC_ASM_DISPLAY] = ".display",
};

/* If @token is a section directive or an entry label, return its processor, or else ASM_NONE. */
static int processor_of(const struct asm_token *token)
{
	int i;

	for (i = 0; i < VCRTC_ASM_PROCESSORS; i++) {
		const struct vcrtc_asm_machine *machine = &vcrtc_asm_machines[i];

		if (asm_is(token, sections[i]))
			return i;
		if ((asm_is(token, machine->entry[0].label) ||
		     asm_is(token, machine->entry[1].label)) && asm_is(token + 1, ":"))
			return i;
	}
	return ASM_NONE;
}

/*
 * Assign each token to a processor. Lines before the first section directive or entry label
 * belong to the processor that it names.
 */
static void assign_lines(struct assembly *as)
{
	static const struct asm_token top = { .line = 1, .column = 1 };
	int current = ASM_NONE;
	size_t i;

	for (i = 0; i < as->token_count && current == ASM_NONE; i++)
		current = processor_of(&as->tokens[i]);
	if (current == ASM_NONE)
		asm_fail(as, as->token_count ? as->tokens : &top,
			 "expected a display program, which has the label 'raster:', or a timing program, which has 'horizontal:' and 'vertical:'");

	for (i = 0; i < as->token_count; i++) {
		struct asm_token *token = &as->tokens[i];
		int named = processor_of(token);

		if (named != ASM_NONE && token->kind == ASM_DIRECTIVE) {
			if (i && token[-1].kind != ASM_END_OF_LINE)
				asm_fail(as, token, "expected '%s' on a line of its own",
					 sections[named]);
			current = named;
		} else if (named != ASM_NONE && named != current) {
			asm_fail(as, token, "expected '%s' before '%s:': this is the %s program",
				 sections[named], asm_text(as, token),
				 vcrtc_asm_machines[current].name);
		}
		token->processor = current;
		as->result->program[current].present = true;
	}
}

/*
 * Call @parse for each line of the current program: the directives if @directives, else the
 * rest.
 */
static void each_line(struct assembly *as, bool directives, void (*parse)(struct assembly *as))
{
	for (as->at = as->tokens; as->at < as->tokens + as->token_count; as->at++) {
		bool directive = as->at->kind == ASM_DIRECTIVE;

		if (as->at->processor != as->processor || directive != directives) {
			while (as->at->kind != ASM_END_OF_LINE)
				as->at++;
			continue;
		}
		if (!asm_accept(as, sections[as->processor]))
			parse(as);
		if (as->at->kind != ASM_END_OF_LINE)
			asm_expected(as, "the end of the line");
	}
}

static void assemble(struct assembly *as, enum vcrtc_asm_processor processor)
{
	const struct asm_token *last = NULL;
	struct asm_unit *unit = &as->unit;
	size_t i;

	as->processor = processor;
	as->machine = &vcrtc_asm_machines[processor];
	as->program = &as->result->program[processor];
	memset(unit, 0, sizeof(*unit));
	unit->pin = ASM_NONE;
	unit->raster_counter = ASM_NONE;

	/* The assembler may allocate only the registers that the source never names. */
	for (i = 0; i < as->token_count; i++) {
		int reg;

		if (as->tokens[i].processor != processor)
			continue;
		last = &as->tokens[i];
		reg = asm_index(last, as->machine->registers, as->machine->register_count);
		if (reg != ASM_NONE)
			unit->used_registers |= 1U << reg;
	}

	each_line(as, true, asm_declaration);
	unit->first_literal = as->program->constant_count;
	each_line(as, false, asm_statements);
	asm_place(as, last);
	asm_record_names(as);
}

static int run(struct assembly *as, const char *text, size_t size)
{
	switch (setjmp(as->failed)) {
	case EINVAL:
		return -EINVAL;
	case ENOMEM:
		return -ENOMEM;
	}
	asm_tokenize(as, text, size);
	assign_lines(as);
	if (as->result->program[VCRTC_ASM_TIMING].present)
		assemble(as, VCRTC_ASM_TIMING);
	if (as->result->program[VCRTC_ASM_DISPLAY].present)
		assemble(as, VCRTC_ASM_DISPLAY);
	return 0;
}

int vcrtc_asm(const char *text, size_t size, struct vcrtc_asm_result *result)
{
	struct assembly *as = calloc(1, sizeof(*as));
	int ret;

	memset(result, 0, sizeof(*result));
	if (!as)
		return -ENOMEM;
	as->result = result;
	ret = run(as, text, size);
	free(as->tokens);
	free(as);
	return ret;
}
