// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the source of a program, and translates the chip's numbers to its lines and names. */
#include "microcode/symbols.h"

/* A longer line is cut short when it is quoted. */
#define QUOTE_LIMIT	160

void vcrtc_symbols_free(struct vcrtc_symbols *symbols)
{
	if (symbols)
		vcrtc_text_free(&symbols->text);
	free(symbols);
}

/* @file is source that has been assembled once already, so only memory can be lacking. */
static int make_symbols(const char *name, const struct vcrtc_buffer *file,
			enum vcrtc_asm_processor processor, struct vcrtc_symbols **made)
{
	struct vcrtc_symbols *symbols = calloc(1, sizeof(*symbols) + strlen(name) + 1);
	struct vcrtc_asm_result result;

	if (!symbols)
		return vcrtc_fail_memory();
	memcpy(symbols->file, name, strlen(name));
	if (vcrtc_text_decode(&symbols->text, symbols->file, file->data, file->size)) {
		free(symbols);
		return vcrtc_fail_memory();
	}
	if (vcrtc_asm(symbols->text.data, symbols->text.size, &result)) {
		vcrtc_symbols_free(symbols);
		return vcrtc_fail_memory();
	}
	symbols->program = result.program[processor];
	*made = symbols;
	return 0;
}

int vcrtc_symbols_read(const char *path, enum vcrtc_blob_type type, struct vcrtc_microcode *program,
		       struct vcrtc_symbols **symbols)
{
	const char *name = vcrtc_file_name(path);
	struct vcrtc_programs programs;
	struct vcrtc_buffer file;
	int error;

	*symbols = NULL;
	error = vcrtc_file_read(path, VCRTC_MICROCODE_LIMIT, &file);
	if (error)
		return error;
	error = vcrtc_programs_decode(&programs, name, file.data, file.size, NULL) ?:
		vcrtc_programs_select(&programs, name, type, program);
	if (!error && !vcrtc_programs_are_binary(file.data, file.size))
		error = make_symbols(name, &file, vcrtc_processor_of(type), symbols);
	free(file.data);
	return error;
}

const char *vcrtc_symbol_copy(char name[VCRTC_SYMBOL_SIZE], struct vcrtc_asm_quote quote)
{
	scnprintf(name, VCRTC_SYMBOL_SIZE, "%.*s", quote.length, quote.text ?: "");
	return name;
}

bool vcrtc_symbols_place(const struct vcrtc_symbols *symbols, unsigned int address,
			 char place[VCRTC_PLACE_SIZE])
{
	const struct vcrtc_asm_origin *origin;
	char label[VCRTC_SYMBOL_SIZE];

	if (!symbols || address >= VCRTC_ASM_WORDS)
		return false;
	origin = &symbols->program.origin[address];
	if (!origin->statements.text)
		return false;
	scnprintf(place, VCRTC_PLACE_SIZE, "%s:%u%s%s: %.*s%s", symbols->file, origin->line,
		  origin->label.text ? ", in " : "", vcrtc_symbol_copy(label, origin->label),
		  min(origin->statements.length, QUOTE_LIMIT), origin->statements.text,
		  origin->statements.length > QUOTE_LIMIT ? "..." : "");

	/* Statements may contain tabs, and a file's name any control character. */
	for (char *at = place; *at; at++)
		if (vcrtc_control_size(at))
			memset(at, *at == '\t' ? ' ' : '?', vcrtc_control_size(at));
	return true;
}

void vcrtc_symbols_register(const struct vcrtc_symbols *symbols, enum vcrtc_asm_processor processor,
			    int number, char name[VCRTC_SYMBOL_SIZE])
{
	if (symbols && symbols->program.registers[number].text)
		vcrtc_symbol_copy(name, symbols->program.registers[number]);
	else
		scnprintf(name, VCRTC_SYMBOL_SIZE, "%s",
			  vcrtc_asm_machines[processor].registers[number]);
}

void vcrtc_symbols_cell(const struct vcrtc_symbols *symbols, int address, const char *index,
			char name[VCRTC_CELL_NAME_SIZE])
{
	const struct vcrtc_asm_cell *cell = NULL;
	char declared[VCRTC_SYMBOL_SIZE];
	const char *table = "ram";

	if (address >= VCRTC_RAM_CONSTANTS) {
		table = "k";
		address -= VCRTC_RAM_CONSTANTS;
		cell = symbols ? &symbols->program.cells[address] : NULL;
	}
	if (cell && cell->name.text && cell->index >= 0) {
		table = vcrtc_symbol_copy(declared, cell->name);
		address = cell->index;
	} else if (cell && cell->name.text && !index) {
		vcrtc_symbol_copy(name, cell->name);
		return;
	}
	scnprintf(name, VCRTC_CELL_NAME_SIZE, "%s[%d%s%s]", table, address, index ? " + " : "",
		  index ?: "");
}

int vcrtc_symbols_fail(const struct vcrtc_symbols *symbols, int error,
		       const struct vcrtc_refusal *why)
{
	static const char marker[] = "microaddress ";
	const char *found = strstr(why->message, marker);
	char place[VCRTC_PLACE_SIZE];

	if (!found ||
	    !vcrtc_symbols_place(symbols, strtoul(found + strlen(marker), NULL, 10), place))
		return error;
	return vcrtc_fail(error, "%s; see %s", vcrtc_last_error(), place);
}
