// SPDX-License-Identifier: GPL-2.0-only
/* Turns a file or a string into programs, and checks that the chip would accept them. */
#include "microcode.h"

_Static_assert(sizeof(struct vcrtc_asm_code) == sizeof(struct vcrtc_microcode) &&
	       VCRTC_ASM_WORDS == VCRTC_MICROCODE_WORDS && VCRTC_ASM_EMPTY == VCRTC_WORD_EMPTY,
	       "the assembler's result is a struct vcrtc_microcode");

int vcrtc_processor_of(enum vcrtc_blob_type type)
{
	for (int i = 0; i < VCRTC_ASM_PROCESSORS; i++)
		if (vcrtc_blob_type_of(i) == type)
			return i;
	return vcrtc_fail(-EINVAL, "expected a program of type %d (timing) or %d (display), not %u",
			  VCRTC_BLOB_TIMING, VCRTC_BLOB_DISPLAY, type);
}

int vcrtc_microcode_check(enum vcrtc_asm_processor processor,
			  const struct vcrtc_microcode *program)
{
	struct vcrtc_refusal why = { };
	int error = vcrtc_program_check(vcrtc_blob_type_of(processor), program, &why);

	return error ? vcrtc_fail_refusal(error, &why) : 0;
}

/*
 * The chip decides whether a word is valid. Check the words one at a time first, so that a
 * refusal can name the line and column in the source.
 */
static int check_and_store(struct vcrtc_programs *programs, enum vcrtc_asm_processor processor,
			   const char *name, const struct vcrtc_asm_program *program)
{
	int error;

	for (int address = 0; address < VCRTC_ASM_WORDS; address++) {
		const struct vcrtc_asm_origin *origin = &program->origin[address];
		u32 word = program->code.words[address];
		const char *fault;

		if (word == VCRTC_WORD_EMPTY)
			continue;
		fault = processor == VCRTC_ASM_TIMING ? vcrtc_timing_word_error(address, word) :
							vcrtc_display_word_error(address, word);
		if (fault)
			return vcrtc_fail(-EINVAL, "%s:%u:%u: %s", name, origin->line,
					  origin->column, fault);
	}
	programs->present[processor] = true;
	memcpy(&programs->code[processor], &program->code, sizeof(program->code));
	error = vcrtc_microcode_check(processor, &programs->code[processor]);
	return error ? vcrtc_fail_within(error, "%s", name) : 0;
}

static int assemble(struct vcrtc_programs *programs, struct vcrtc_text *text, FILE *listing)
{
	struct vcrtc_asm_result result;
	int error = vcrtc_asm(text->data, text->size, &result);

	if (error == -ENOMEM)
		return vcrtc_fail_memory();
	if (error)
		return vcrtc_fail(error, "%s:%u:%u: %s", text->name, result.line, result.column,
				  result.message);

	for (int i = 0; i < VCRTC_ASM_PROCESSORS && !error; i++)
		if (result.program[i].present)
			error = check_and_store(programs, i, text->name, &result.program[i]);
	if (!error && listing)
		vcrtc_listing_write(listing, text, &result);
	return error;
}

int vcrtc_programs_decode(struct vcrtc_programs *programs, const char *name, const void *bytes,
			  size_t size, FILE *listing)
{
	struct vcrtc_text text;
	int error;

	*programs = (struct vcrtc_programs){ };
	if (size > VCRTC_MICROCODE_LIMIT)
		return vcrtc_fail(-EFBIG, "%s: expected at most %d bytes", name,
				  VCRTC_MICROCODE_LIMIT);
	if (vcrtc_programs_are_binary(bytes, size)) {
		if (listing)
			error = vcrtc_fail(-EINVAL, "expected source to list, not binary");
		else
			error = vcrtc_programs_unpack(programs, bytes, size);
		return error ? vcrtc_fail_within(error, "%s", name) : 0;
	}

	error = vcrtc_text_decode(&text, name, bytes, size);
	if (error)
		return error;
	error = assemble(programs, &text, listing);
	vcrtc_text_free(&text);
	return error;
}

int vcrtc_programs_read(struct vcrtc_programs *programs, const char *path, FILE *listing)
{
	struct vcrtc_buffer file;
	int error = vcrtc_file_read(path, VCRTC_MICROCODE_LIMIT, &file);

	if (error)
		return error;
	error = vcrtc_programs_decode(programs, vcrtc_file_name(path), file.data, file.size,
				      listing);
	free(file.data);
	return error;
}

int vcrtc_programs_select(const struct vcrtc_programs *programs, const char *name,
			  enum vcrtc_blob_type type, struct vcrtc_microcode *program)
{
	int processor = vcrtc_processor_of(type);

	if (processor < 0)
		return processor;
	if (!programs->present[processor])
		return vcrtc_fail(-EINVAL, "%s: expected a %s program, but this is a %s program",
				  name, vcrtc_asm_machines[processor].name,
				  vcrtc_asm_machines[!processor].name);
	*program = programs->code[processor];
	return 0;
}

int vcrtc_microcode_assemble(const void *source, size_t size, enum vcrtc_blob_type type,
			     struct vcrtc_microcode *program)
{
	struct vcrtc_programs programs;

	return vcrtc_programs_decode(&programs, "source", source, size, NULL) ?:
	       vcrtc_programs_select(&programs, "source", type, program);
}

int vcrtc_microcode_read(const char *path, enum vcrtc_blob_type type,
			 struct vcrtc_microcode *program)
{
	struct vcrtc_programs programs;

	return vcrtc_programs_read(&programs, path, NULL) ?:
	       vcrtc_programs_select(&programs, vcrtc_file_name(path), type, program);
}
