// SPDX-License-Identifier: GPL-2.0-only
/* Prints an assembler listing: each line of source, followed by the words assembled from it. */
#include "microcode/word.h"

#define CONSTANT_COLUMNS	8

static void print_line(FILE *out, unsigned int number, const char *line)
{
	fprintf(out, "%5u | ", number);
	for (; *line; line += vcrtc_control_size(line) ?: 1)
		fputc(*line != '\t' && vcrtc_control_size(line) ? '?' : *line, out);
	fputc('\n', out);
}

/* Print the words from source line @line, sorted in source order and not by address. */
static void print_words(FILE *out, enum vcrtc_asm_processor processor,
			const struct vcrtc_asm_program *program, unsigned int line)
{
	int addresses[VCRTC_ASM_WORDS], count = 0;

	for (int address = 0; address < VCRTC_ASM_WORDS; address++) {
		unsigned int order = program->origin[address].order;
		int at;

		if (program->origin[address].line != line ||
		    program->code.words[address] == VCRTC_ASM_EMPTY)
			continue;
		for (at = count++; at && program->origin[addresses[at - 1]].order > order; at--)
			addresses[at] = addresses[at - 1];
		addresses[at] = address;
	}

	for (int i = 0; i < count; i++) {
		bool clone = i && program->origin[addresses[i]].order ==
				  program->origin[addresses[i - 1]].order;

		fprintf(out, "%5s : %24s", "", "");
		vcrtc_word_print(out, processor, addresses[i], program->code.words[addresses[i]],
				 NULL, 0);
		fputs(clone ? "  (a clone)\n" : "\n", out);
	}
}

static void print_summary(FILE *out, const struct vcrtc_asm_machine *machine,
			  const struct vcrtc_asm_program *program)
{
	int words = 0;

	for (int address = 0; address < VCRTC_ASM_WORDS; address++)
		words += program->code.words[address] != VCRTC_ASM_EMPTY;
	fprintf(out, "\n%s program: %d of %d words, %d of %d constants", machine->name, words,
		machine->word_count, program->constant_count,
		machine->ram_size - VCRTC_RAM_CONSTANTS);

	for (int i = 0; i < program->constant_count; i++) {
		if (i % CONSTANT_COLUMNS == 0)
			fprintf(out, "\n  k[%d]\t", i);
		fprintf(out, " %7d", program->code.constants[i]);
	}
	fputc('\n', out);
}

void vcrtc_listing_write(FILE *out, struct vcrtc_text *text, const struct vcrtc_asm_result *result)
{
	const char *line;

	fprintf(out, "%5s | %-24s%3s  %-7s  %s\n", "line", "source", "at", "word", "what it does");
	while ((line = vcrtc_text_line(text))) {
		print_line(out, text->line, line);
		for (int i = 0; i < VCRTC_ASM_PROCESSORS; i++)
			print_words(out, i, &result->program[i], text->line);
	}
	for (int i = 0; i < VCRTC_ASM_PROCESSORS; i++)
		if (result->program[i].present)
			print_summary(out, &vcrtc_asm_machines[i], &result->program[i]);
}
