// SPDX-License-Identifier: GPL-2.0-only
/* The assembler, the binary format, the disassembler and both interpreters. */
#include "support/microcode_trial.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	microcode_trial(data, size);
	return 0;
}
