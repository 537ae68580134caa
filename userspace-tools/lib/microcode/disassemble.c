// SPDX-License-Identifier: GPL-2.0-only
/*
 * The disassembler. It prints the words of a program in the order in which they run.
 *
 * It first tries source with no clones and no addresses, which is easy to edit. If the assembler
 * would place that source differently from the original program, it prints every word pinned to
 * its address with "@N" instead.
 */
#include "microcode/word.h"

#define LABEL_SIZE	16
#define TABLE_COLUMNS	8

struct disassembly {
	enum vcrtc_asm_processor processor;
	const struct vcrtc_asm_machine *machine;
	const struct vcrtc_microcode *program;
	bool pinned;					/* print the address of each word */
	struct vcrtc_word order[VCRTC_MICROCODE_WORDS];	/* the words, in printing order */
	int count;
	bool listed[VCRTC_MICROCODE_WORDS], labelled[VCRTC_MICROCODE_WORDS];
};

/* Return the label of the entry point at @address, or NULL if there is none. */
static const char *entry_at(const struct disassembly *d, int address)
{
	for (size_t i = 0; i < ARRAY_SIZE(d->machine->entry); i++)
		if (d->machine->entry[i].address == address)
			return d->machine->entry[i].label;
	return NULL;
}

static bool is_empty(const struct disassembly *d, int address)
{
	return d->program->words[address] == VCRTC_WORD_EMPTY;
}

/*
 * Return the lowest address that holds the same word as @address, which represents all of its
 * clones. Words that end a run are left alone, because they can be equal without being clones.
 */
static int original(const struct disassembly *d, int address)
{
	int first = d->processor == VCRTC_ASM_TIMING ? address & VCRTC_TP_VERTICAL : 0;
	const u32 *words = d->program->words;

	if (d->pinned || address == VCRTC_NO_ADDRESS || is_empty(d, address) ||
	    entry_at(d, address))
		return address;
	if (vcrtc_word_decode(d->processor, address, words[address]).next == VCRTC_NO_ADDRESS)
		return address;
	while (words[first] != words[address] || entry_at(d, first))
		first++;
	return first;
}

/* Append the word at @address to @d->order, then all that it leads to, up to any entry point. */
static void list_from(struct disassembly *d, int address)
{
	struct vcrtc_word word = {
		.address = address, .next = VCRTC_NO_ADDRESS, .taken = VCRTC_NO_ADDRESS,
	};

	if (d->listed[address])
		return;
	if (!is_empty(d, address))
		word = vcrtc_word_decode(d->processor, address, d->program->words[address]);
	word.next = original(d, word.next);
	word.taken = original(d, word.taken);
	d->listed[address] = true;
	d->order[d->count++] = word;

	if (word.next != VCRTC_NO_ADDRESS && !entry_at(d, word.next))
		list_from(d, word.next);
	if (word.taken != VCRTC_NO_ADDRESS && !entry_at(d, word.taken))
		list_from(d, word.taken);
}

static void list_unreachable(struct disassembly *d, int end)
{
	for (int address = 0; address < end; address++)
		if (!is_empty(d, address))
			list_from(d, original(d, address));
}

/* Return true if statement @i must name its successor, because it cannot just fall through. */
static bool needs_goto(const struct disassembly *d, int i)
{
	const struct vcrtc_word *word = &d->order[i];

	if (vcrtc_word_is_end(word))
		return false;
	return i + 1 == d->count || word[1].address != word->next || entry_at(d, word->next);
}

static void arrange(struct disassembly *d)
{
	list_from(d, d->machine->entry[0].address);
	if (d->processor == VCRTC_ASM_TIMING)
		list_unreachable(d, VCRTC_TP_VERTICAL);
	list_from(d, d->machine->entry[1].address);
	list_unreachable(d, d->machine->word_count);

	for (int i = 0; i < d->count; i++) {
		const struct vcrtc_word *word = &d->order[i];

		if (needs_goto(d, i))
			d->labelled[word->next] = true;
		if (word->taken != VCRTC_NO_ADDRESS && !vcrtc_word_is_loop(word))
			d->labelled[word->taken] = true;
	}
}

static const char *label(const struct disassembly *d, int address, char text[LABEL_SIZE])
{
	scnprintf(text, LABEL_SIZE, "at_%d", address);
	return entry_at(d, address) ?: text;
}

/* Print the constants up to the last one that is not 0 or that a word refers to. */
static void print_constants(FILE *out, const struct disassembly *d)
{
	int count = VCRTC_MICROCODE_CONSTANTS;

	while (count && !d->program->constants[count - 1])
		count--;
	for (int i = 0; i < d->count; i++)
		count = max(count, d->order[i].ram - VCRTC_RAM_CONSTANTS + 1);

	for (int i = 0; i < count; i++)
		fprintf(out, "%s%d", !i ? ".table k = " : i % TABLE_COLUMNS ? ", " : ",\n\t   ",
			d->program->constants[i]);
	if (count)
		fputc('\n', out);
}

static void print_word(FILE *out, const struct disassembly *d, int i)
{
	char text[VCRTC_STATEMENT_SIZE], here[LABEL_SIZE], next[LABEL_SIZE], taken[LABEL_SIZE];
	const struct vcrtc_word *word = &d->order[i];
	int address = word->address;

	if (entry_at(d, address))
		fputc('\n', out);
	if (entry_at(d, address) || d->labelled[address])
		fprintf(out, "%s:\n", label(d, address, here));
	if (d->pinned)
		fprintf(out, "@%d", address);
	if (is_empty(d, address)) {
		fputs("\tempty\n", out);
		return;
	}
	vcrtc_word_format(text, word, needs_goto(d, i) ? label(d, word->next, next) : NULL,
			  label(d, word->taken, taken));
	fprintf(out, "\t%-39s ; %3d  %07x\n", text, address, d->program->words[address]);
}

static int print_source(enum vcrtc_asm_processor processor, const struct vcrtc_microcode *program,
			bool pinned, char **source)
{
	struct disassembly d = {
		processor, &vcrtc_asm_machines[processor], program, .pinned = pinned,
	};
	size_t size;
	FILE *out = open_memstream(source, &size);
	int failed;

	if (!out)
		return vcrtc_fail_memory();
	arrange(&d);
	fprintf(out, ".%s\n", d.machine->name);
	print_constants(out, &d);
	for (int i = 0; i < d.count; i++)
		print_word(out, &d, i);

	failed = ferror(out);
	if (fclose(out) || failed || !*source) {
		free(*source);
		*source = NULL;
		return vcrtc_fail_memory();
	}
	return 0;
}

static bool assembles_to(const char *source, enum vcrtc_asm_processor processor,
			 const struct vcrtc_microcode *program)
{
	struct vcrtc_asm_result result;

	return !vcrtc_asm(source, strlen(source), &result) &&
	       !memcmp(&result.program[processor].code, program, sizeof(*program));
}

int vcrtc_microcode_disassemble(const struct vcrtc_microcode *program, enum vcrtc_blob_type type,
				char **source)
{
	int processor = vcrtc_processor_of(type);
	int error;

	*source = NULL;
	if (processor < 0)
		return processor;
	error = vcrtc_microcode_check(processor, program) ?:
		print_source(processor, program, false, source);
	if (error || assembles_to(*source, processor, program))
		return error;
	free(*source);
	*source = NULL;
	return print_source(processor, program, true, source);
}

int vcrtc_microcode_write(FILE *out, enum vcrtc_blob_type type,
			  const struct vcrtc_microcode *program)
{
	char *source;
	int error = vcrtc_microcode_disassemble(program, type, &source);

	if (!error)
		fputs(source, out);
	free(source);
	return error;
}
