// SPDX-License-Identifier: GPL-2.0-only
/* Decodes a microword of either processor, and formats it as assembler source. */
#include "microcode/word.h"

/* A name that a function returns by value. It lasts until the end of the caller's statement. */
struct name {
	char text[VCRTC_SYMBOL_SIZE];
};

static const enum vcrtc_dp_op timing_ops[] = {
	[VCRTC_TP_MOV] = VCRTC_DP_MOV,
	[VCRTC_TP_ADD] = VCRTC_DP_ADD,
	[VCRTC_TP_SUB] = VCRTC_DP_SUB,
	[VCRTC_TP_AND] = VCRTC_DP_AND,
	[VCRTC_TP_INC] = VCRTC_DP_INC,
	[VCRTC_TP_DEC] = VCRTC_DP_DEC,
	[VCRTC_TP_HALF] = VCRTC_DP_HALF,
	[VCRTC_TP_COUNT] = VCRTC_DP_COUNT,
};

static const char *const effects[VCRTC_LOWER_DISP + 1] = {
	[VCRTC_RAISE_SYNC] = "raise sync",
	[VCRTC_LOWER_SYNC] = "lower sync",
	[VCRTC_RAISE_DISP] = "raise disp",
	[VCRTC_LOWER_DISP] = "lower disp",
};

static bool is_timing(const struct vcrtc_word *word)
{
	return word->processor == VCRTC_ASM_TIMING;
}

static bool is_vertical(const struct vcrtc_word *word)
{
	return is_timing(word) && word->address >= VCRTC_TP_VERTICAL;
}

static void decode_timing(struct vcrtc_word *word, u32 bits)
{
	word->yields = vcrtc_word_get(bits, VCRTC_TP_HV);
	word->transfer = vcrtc_word_get(bits, VCRTC_TP_FORMAT);
	word->z = vcrtc_word_get(bits, VCRTC_TP_DREG);
	word->flag = vcrtc_word_get(bits, VCRTC_TP_FLAG);
	word->next = vcrtc_word_get(bits, VCRTC_TP_ADF) | (word->address & VCRTC_TP_VERTICAL);
	if (word->transfer) {
		word->store = vcrtc_word_get(bits, VCRTC_TP_STORE);
		word->ram = vcrtc_word_get(bits, VCRTC_TP_RAM);
		return;
	}
	word->op = timing_ops[vcrtc_word_get(bits, VCRTC_TP_AUF)];
	word->x = vcrtc_word_get(bits, VCRTC_TP_SREG);
	if (word->op < VCRTC_DP_MOV) {
		word->y = word->x;
		word->x = word->z;
	}
}

static void decode_display(struct vcrtc_word *word, u32 bits)
{
	word->transfer = vcrtc_word_get(bits, VCRTC_DP_FORMAT);
	word->y = vcrtc_word_get(bits, VCRTC_DP_Y);
	word->z = vcrtc_word_get(bits, VCRTC_DP_Z);
	word->flag = vcrtc_word_get(bits, VCRTC_DP_FLAG);
	word->next = vcrtc_word_get(bits, VCRTC_DP_ADF);
	if (word->transfer) {
		word->store = vcrtc_word_get(bits, VCRTC_DP_STORE);
		word->ram = vcrtc_word_get(bits, VCRTC_DP_RAM);
	} else {
		word->op = vcrtc_word_get(bits, VCRTC_DP_AUF);
		word->x = vcrtc_word_get(bits, VCRTC_DP_X);
	}
}

struct vcrtc_word vcrtc_word_decode(enum vcrtc_asm_processor processor, int address, u32 bits)
{
	struct vcrtc_word word = { processor, address, .taken = VCRTC_NO_ADDRESS };
	bool ends_raster;

	if (is_timing(&word))
		decode_timing(&word, bits);
	else
		decode_display(&word, bits);
	if (word.store && word.ram < VCRTC_RAM_CONSTANTS) {
		word.store = false;
		word.input = true;
	}

	ends_raster = word.yields && !is_vertical(&word);
	if (vcrtc_flag_is_condition(word.flag))
		word.taken = ends_raster ? VCRTC_NO_ADDRESS : word.next | 1;
	else if (ends_raster || word.flag == VCRTC_FLAG_END)
		word.next = VCRTC_NO_ADDRESS;
	return word;
}

/* Return true if @word performs @op with the same register as its source and its destination. */
static bool is_in_place(const struct vcrtc_word *word, enum vcrtc_dp_op op)
{
	return !word->transfer && word->op == op && word->x == word->z;
}

static bool is_nop(const struct vcrtc_word *word)
{
	return is_in_place(word, VCRTC_DP_MOV) && !word->z;
}

bool vcrtc_word_is_loop(const struct vcrtc_word *word)
{
	if (word->taken != word->address)
		return false;
	if (is_vertical(word))
		return is_in_place(word, VCRTC_DP_DEC) && word->flag == VCRTC_IF_NONNEGATIVE &&
		       word->yields;
	if (is_timing(word))
		return is_in_place(word, VCRTC_DP_COUNT) && word->flag == VCRTC_IF_NONNEGATIVE;
	return (is_in_place(word, VCRTC_DP_FETCH) && word->flag == VCRTC_IF_DISP) ||
	       (is_in_place(word, VCRTC_DP_COUNT) && word->flag == VCRTC_IF_POSITIVE);
}

bool vcrtc_word_is_end(const struct vcrtc_word *word)
{
	return word->next == VCRTC_NO_ADDRESS ||
	       (is_vertical(word) && is_nop(word) && word->yields &&
		word->next == word->address && word->taken == VCRTC_NO_ADDRESS);
}

static struct name register_name(const struct vcrtc_word *word, int number)
{
	struct name name;

	vcrtc_symbols_register(word->symbols, word->processor, number, name.text);
	return name;
}

#define reg(word, number)	(register_name(word, number).text)

/* Append to @text. A comma separates it from earlier text, unless @format starts with a space. */
static __printf(2, 3) void append(char *text, const char *format, ...)
{
	size_t length = strlen(text);
	va_list args;

	if (length && *format != ' ')
		length += scnprintf(text + length, VCRTC_STATEMENT_SIZE - length, ", ");
	va_start(args, format);
	vsnprintf(text + length, VCRTC_STATEMENT_SIZE - length, format, args);
	va_end(args);
}

/* If @word loads a number of the source, write that number's name or else its value. */
static bool format_number(char cell[VCRTC_CELL_NAME_SIZE], const struct vcrtc_word *word)
{
	int index = word->ram - VCRTC_RAM_CONSTANTS;
	const struct vcrtc_asm_program *program;

	if (!word->symbols || word->store || word->y || index < 0)
		return false;
	program = &word->symbols->program;
	if (index >= program->constant_count || program->cells[index].name.text)
		return false;
	if (program->origin[word->address].constant.text)
		vcrtc_symbol_copy(cell, program->origin[word->address].constant);
	else
		scnprintf(cell, VCRTC_CELL_NAME_SIZE, "%d", program->code.constants[index]);
	return true;
}

static void format_transfer(char *text, const struct vcrtc_word *word)
{
	const struct vcrtc_asm_machine *machine = &vcrtc_asm_machines[word->processor];
	char cell[VCRTC_CELL_NAME_SIZE];

	if (word->input)
		scnprintf(cell, sizeof(cell), "%s", vcrtc_asm_inputs[word->ram]);
	else if (word->y)
		vcrtc_symbols_cell(word->symbols, word->ram, reg(word, word->y), cell);
	else if (word->ram < machine->ram_name_count)
		scnprintf(cell, sizeof(cell), "%s", machine->ram_names[word->ram]);
	else if (!format_number(cell, word))
		vcrtc_symbols_cell(word->symbols, word->ram, NULL, cell);

	if (word->store)
		append(text, "%s = %s", cell, reg(word, word->z));
	else
		append(text, "%s = %s", reg(word, word->z), cell);
}

static void format_arithmetic(char *text, const struct vcrtc_word *word, enum vcrtc_dp_op op,
			      const char *y)
{
	if (word->x == word->z)
		append(text, "%s %s= %s", reg(word, word->z), vcrtc_asm_operators[op], y);
	else
		append(text, "%s = %s %s %s", reg(word, word->z), reg(word, word->x),
		       vcrtc_asm_operators[op], y);
}

static void format_operation(char *text, const struct vcrtc_word *word)
{
	switch (word->op) {
	case VCRTC_DP_MOV:
		append(text, "%s = %s", reg(word, word->z), reg(word, word->x));
		break;
	case VCRTC_DP_INC:
		format_arithmetic(text, word, VCRTC_DP_ADD, "1");
		break;
	case VCRTC_DP_DEC:
		format_arithmetic(text, word, VCRTC_DP_SUB, "1");
		break;
	case VCRTC_DP_HALF:
		format_arithmetic(text, word, VCRTC_DP_DIV, "2");
		break;
	case VCRTC_DP_COUNT:
		append(text, "%s = count %s", reg(word, word->z), reg(word, word->x));
		break;
	case VCRTC_DP_FETCH:
		append(text, "fetch");
		break;
	default:
		format_arithmetic(text, word, word->op, reg(word, word->y));
	}
}

static void format_branch(char *text, const struct vcrtc_word *word, const char *next,
			  const char *taken)
{
	struct name z = register_name(word, word->z);
	const char *value = is_timing(word) || word->z ? z.text : "result";

	if (word->flag <= VCRTC_IF_NONPOSITIVE)
		append(text, "if %s %s 0", value, vcrtc_asm_comparisons[word->flag]);
	else if (word->flag <= VCRTC_IF_EVEN)
		append(text, "if %s %s", word->flag == VCRTC_IF_ODD ? "odd" : "even", value);
	else
		append(text, "if %s", word->flag == VCRTC_IF_DISP ? "disp" : "not disp");

	if (word->taken == VCRTC_NO_ADDRESS)
		append(text, " end");
	else
		append(text, " %s %s", word->yields ? "yield" : "goto", taken);
	if (next)
		append(text, " else %s", next);
}

static void format_loop(char *text, const struct vcrtc_word *word)
{
	if (word->op == VCRTC_DP_FETCH)
		append(text, "scan");
	else
		append(text, "%s %s", is_timing(word) ? "wait" : "scan", reg(word, word->z));
}

void vcrtc_word_format(char text[VCRTC_STATEMENT_SIZE], const struct vcrtc_word *word,
		       const char *next, const char *taken)
{
	bool tests_value = word->flag >= VCRTC_IF_ZERO && word->flag <= VCRTC_IF_EVEN;

	*text = '\0';
	if (vcrtc_word_is_loop(word)) {
		format_loop(text, word);
		if (next)
			append(text, "goto %s", next);
		return;
	}

	if (word->transfer)
		format_transfer(text, word);
	else if (!is_nop(word) || tests_value)
		format_operation(text, word);
	else if (word->flag == VCRTC_FLAG_NONE && !word->yields)
		append(text, "nop");

	if (effects[word->flag])
		append(text, "%s", effects[word->flag]);

	if (vcrtc_flag_is_condition(word->flag))
		format_branch(text, word, next, taken);
	else if (vcrtc_word_is_end(word))
		append(text, "end");
	else if (word->yields)
		append(text, "yield%s%s", next ? " " : "", next ?: "");
	else if (next)
		append(text, "goto %s", next);
}

/* Name the successor at @address by its label in the source, or else by its number. */
static struct name successor_name(const struct vcrtc_word *word, int address)
{
	struct name name;

	if (word->symbols && address != VCRTC_NO_ADDRESS &&
	    word->symbols->program.origin[address].labelled)
		vcrtc_symbol_copy(name.text, word->symbols->program.origin[address].label);
	else
		scnprintf(name.text, sizeof(name.text), "%d", address);
	return name;
}

void vcrtc_word_print(FILE *out, enum vcrtc_asm_processor processor, int address, u32 bits,
		      const struct vcrtc_symbols *symbols, int width)
{
	struct vcrtc_word word = vcrtc_word_decode(processor, address, bits);
	char text[VCRTC_STATEMENT_SIZE];

	word.symbols = symbols;
	vcrtc_word_format(text, &word, successor_name(&word, word.next).text,
			  successor_name(&word, word.taken).text);
	fprintf(out, "%3d  %07x  %-*s", address, bits, width, text);
}
