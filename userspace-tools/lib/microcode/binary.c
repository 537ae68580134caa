// SPDX-License-Identifier: GPL-2.0-only
/*
 * The binary format that "vcrtc asm" writes. After the signature, the file consists of 32-bit
 * little-endian numbers: the version, the number of programs, and then for each program its blob
 * type, its size in bytes, and a struct vcrtc_microcode.
 */
#include <endian.h>

#include "microcode.h"

#define VERSION	1

/*
 * No text file starts with these bytes. They also reveal a transfer that has converted line
 * endings or cleared bit 7.
 */
static const char signature[8] = "\211VMC\r\n\032\n";

struct header {
	char signature[sizeof(signature)];
	u32 version, count;
};

struct record {
	u32 type, size;
	struct vcrtc_microcode program;
};

/* Convert between host order and little-endian. The same operation works in both directions. */
static void swap_record(struct record *record)
{
	record->type = htole32(record->type);
	record->size = htole32(record->size);
	for (int i = 0; i < VCRTC_MICROCODE_WORDS; i++)
		record->program.words[i] = htole32(record->program.words[i]);
	for (int i = 0; i < VCRTC_MICROCODE_CONSTANTS; i++)
		record->program.constants[i] = htole32(record->program.constants[i]);
}

bool vcrtc_programs_are_binary(const void *bytes, size_t size)
{
	return size >= strlen("\211VMC") && !memcmp(bytes, signature, strlen("\211VMC"));
}

static int unpack_record(struct vcrtc_programs *programs, const u8 *bytes)
{
	struct record record;
	int processor;

	memcpy(&record, bytes, sizeof(record));
	swap_record(&record);
	processor = vcrtc_processor_of(record.type);
	if (processor < 0)
		return processor;
	if (record.size != sizeof(record.program))
		return vcrtc_fail(-EINVAL, "expected a program of %zu bytes, not %u",
				  sizeof(record.program), record.size);
	if (programs->present[processor])
		return vcrtc_fail(-EINVAL, "expected one %s program, not two",
				  vcrtc_asm_machines[processor].name);
	programs->present[processor] = true;
	programs->code[processor] = record.program;
	return vcrtc_microcode_check(processor, &record.program);
}

int vcrtc_programs_unpack(struct vcrtc_programs *programs, const u8 *bytes, size_t size)
{
	struct header header = { };
	size_t count, expected;
	int error = 0;

	memcpy(&header, bytes, min(size, sizeof(header)));
	if (size < sizeof(header) || memcmp(header.signature, signature, sizeof(signature)))
		return vcrtc_fail(-EINVAL,
				  "binary microcode that is cut short, or was copied as text");
	if (le32toh(header.version) != VERSION)
		return vcrtc_fail(-EINVAL, "expected binary microcode of version %d, not %u",
				  VERSION, le32toh(header.version));

	count = le32toh(header.count);
	if (count < 1 || count > VCRTC_ASM_PROCESSORS)
		return vcrtc_fail(-EINVAL, "expected one program or two, not %zu", count);
	expected = sizeof(header) + count * sizeof(struct record);
	if (size != expected)
		return vcrtc_fail(-EINVAL, "expected %zu bytes of binary microcode, not %zu",
				  expected, size);

	for (size_t i = 0; i < count && !error; i++)
		error = unpack_record(programs, bytes + sizeof(header) + i * sizeof(struct record));
	return error;
}

void vcrtc_programs_pack(const struct vcrtc_programs *programs, FILE *out)
{
	struct header header = {
		.version = htole32(VERSION),
		.count = htole32(programs->present[VCRTC_ASM_TIMING] +
				 programs->present[VCRTC_ASM_DISPLAY]),
	};

	memcpy(header.signature, signature, sizeof(signature));
	fwrite(&header, sizeof(header), 1, out);
	for (int i = 0; i < VCRTC_ASM_PROCESSORS; i++) {
		struct record record = {
			vcrtc_blob_type_of(i), sizeof(record.program), programs->code[i]
		};

		swap_record(&record);
		if (programs->present[i])
			fwrite(&record, sizeof(record), 1, out);
	}
}
