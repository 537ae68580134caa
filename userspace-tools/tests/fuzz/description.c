// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer's way into the reader of card descriptions. */
#include "support/profile_trial.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	profile_trial(bytes, size);
	return 0;
}
