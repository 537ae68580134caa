// SPDX-License-Identifier: GPL-2.0-only
/* The fuzzer's bytes choose transactions and microcode for a chip in user space. */
#include "support/wild.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	wild_session(&(struct dice){ .bytes = bytes, .left = size }, 1 + size / 128);
	return 0;
}
