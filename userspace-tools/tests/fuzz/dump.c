// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer's way into the reader of the output of `drm_info -j`. */
#include "support/profile_trial.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	profile_trial(bytes, size);
	return 0;
}
