/* SPDX-License-Identifier: GPL-2.0-only */
/* Microcode in files: source, listings and the binary format. vcrtc.h has the public part. */
#ifndef VCRTC_LIB_MICROCODE_H
#define VCRTC_LIB_MICROCODE_H

#include "chip/microcode/processor.h"
#include "text.h"
#include "tools/asm/microasm.h"

/**
 * DOC: Microcode files
 *
 * A *program* is the microwords and constants for one of the chip's two processors, the timing
 * processor and the display processor. A file holds a program for either of them, or one for
 * each, as assembler *source* or in the *binary* format that ``vcrtc asm`` writes. A *listing*
 * shows each line of source with the words that it was assembled to. A *clone* is a copy of a
 * word that the assembler makes when the word is needed at two microaddresses.
 *
 * The assembler itself is in ``driver/tools/asm/``, because the kernel build needs it too. The
 * files in ``lib/microcode/`` call it, check its output with the chip's own checks, and convert
 * programs back to source.
 */

#define VCRTC_MICROCODE_LIMIT	(1 << 20)	/* the largest file, in bytes */

/**
 * struct vcrtc_programs - the programs in one file
 * @present: for each processor, whether the file has a program for it
 * @code: for each processor, that program
 */
struct vcrtc_programs {
	bool present[VCRTC_ASM_PROCESSORS];
	struct vcrtc_microcode code[VCRTC_ASM_PROCESSORS];
};

/**
 * vcrtc_blob_type_of() - get the blob type of a processor's program
 * @processor: the processor
 *
 * Return: VCRTC_BLOB_TIMING or VCRTC_BLOB_DISPLAY.
 */
static inline enum vcrtc_blob_type vcrtc_blob_type_of(enum vcrtc_asm_processor processor)
{
	return processor == VCRTC_ASM_TIMING ? VCRTC_BLOB_TIMING : VCRTC_BLOB_DISPLAY;
}

/* Return the enum vcrtc_asm_processor for a blob type, or fail with -EINVAL if it is no program. */
int vcrtc_processor_of(enum vcrtc_blob_type type);

/* Call vcrtc_program_check(), and set the error message if the chip refuses the program. */
int vcrtc_microcode_check(enum vcrtc_asm_processor processor,
			  const struct vcrtc_microcode *program);

/**
 * vcrtc_programs_decode() - get the programs from the contents of a file
 * @programs: receives the programs, which have passed the chip's checks
 * @name: the file's name, for messages
 * @bytes: source or binary microcode. The binary format is recognised by its signature.
 * @size: the number of bytes
 * @listing: the stream to write a listing to, or NULL. Binary microcode cannot be listed.
 *
 * Return: 0 or an error.
 */
int vcrtc_programs_decode(struct vcrtc_programs *programs, const char *name, const void *bytes,
			  size_t size, FILE *listing);

/**
 * vcrtc_programs_read() - read the programs in a file of source or binary microcode
 * @programs: receives the programs, which have passed the chip's checks
 * @path: the file, or "-" for standard input
 * @listing: as for vcrtc_programs_decode()
 *
 * Return: 0 or an error.
 */
int vcrtc_programs_read(struct vcrtc_programs *programs, const char *path, FILE *listing);

/* Copy the program of @type from @programs, or fail if the file @name has none. */
int vcrtc_programs_select(const struct vcrtc_programs *programs, const char *name,
			  enum vcrtc_blob_type type, struct vcrtc_microcode *program);

/**
 * vcrtc_programs_are_binary() - tell binary microcode from source
 * @bytes: the contents of a file
 * @size: the number of bytes
 *
 * Return: true if the file starts like binary microcode.
 */
bool vcrtc_programs_are_binary(const void *bytes, size_t size);

/* Parse and check binary microcode. @programs must be empty at first. */
int vcrtc_programs_unpack(struct vcrtc_programs *programs, const u8 *bytes, size_t size);

/**
 * vcrtc_programs_pack() - write programs as binary microcode
 * @programs: the programs
 * @out: the stream, which the caller checks for errors
 */
void vcrtc_programs_pack(const struct vcrtc_programs *programs, FILE *out);

/**
 * vcrtc_microcode_write() - print source that assembles to exactly the given program
 * @out: the stream, which the caller checks for errors
 * @type: VCRTC_BLOB_TIMING or VCRTC_BLOB_DISPLAY
 * @program: the program
 *
 * Return: 0, or an error from vcrtc_microcode_disassemble().
 */
int vcrtc_microcode_write(FILE *out, enum vcrtc_blob_type type,
			  const struct vcrtc_microcode *program);

/* Print each line of @text with the words that it was assembled to. This consumes the lines. */
void vcrtc_listing_write(FILE *out, struct vcrtc_text *text, const struct vcrtc_asm_result *result);

#endif
