/* SPDX-License-Identifier: GPL-2.0-only */
/* Microcode in files: source, listings and the binary format. vcrtc.h has the public part. */
#ifndef VCRTC_LIB_MICROCODE_H
#define VCRTC_LIB_MICROCODE_H

#include "chip/microcode/processor.h"
#include "text.h"
#include "tools/asm/microasm.h"

#define VCRTC_MICROCODE_LIMIT	(1 << 20)	/* bytes in a file */

/* What a file holds: a program for either processor, or one for each. */
struct vcrtc_programs {
	bool present[VCRTC_ASM_PROCESSORS];
	struct vcrtc_microcode code[VCRTC_ASM_PROCESSORS];
};

static inline enum vcrtc_blob_type vcrtc_blob_type_of(enum vcrtc_asm_processor processor)
{
	return processor == VCRTC_ASM_TIMING ? VCRTC_BLOB_TIMING : VCRTC_BLOB_DISPLAY;
}

/* An enum vcrtc_asm_processor, or -EINVAL. */
int vcrtc_processor_of(enum vcrtc_blob_type type);

/* vcrtc_program_check(), with its message for vcrtc_last_error(). */
int vcrtc_microcode_check(enum vcrtc_asm_processor processor,
			  const struct vcrtc_microcode *program);

/* Source or binary, told apart by content. Source is listed to @listing, unless that is NULL. */
int vcrtc_programs_decode(struct vcrtc_programs *programs, const char *name, const void *bytes,
			  size_t size, FILE *listing);
int vcrtc_programs_read(struct vcrtc_programs *programs, const char *path, FILE *listing);

bool vcrtc_programs_are_binary(const void *bytes, size_t size);
int vcrtc_programs_unpack(struct vcrtc_programs *programs, const u8 *bytes, size_t size);
void vcrtc_programs_pack(const struct vcrtc_programs *programs, FILE *out);

/* Source that assembles to exactly @program. */
int vcrtc_microcode_write(FILE *out, enum vcrtc_blob_type type,
			  const struct vcrtc_microcode *program);

/* Each line of @text with the words that it made. It uses up @text's lines. */
void vcrtc_listing_write(FILE *out, struct vcrtc_text *text, const struct vcrtc_asm_result *result);

#endif
