/* SPDX-License-Identifier: GPL-2.0-only */
/* One input for the readers of card descriptions and dumps, as a fuzzer gives it. */
#ifndef VCRTC_TESTS_PROFILE_TRIAL_H
#define VCRTC_TESTS_PROFILE_TRIAL_H

#include <stddef.h>
#include <stdint.h>

/* Abort unless the input is refused, or gives a card whose description reads back the same. */
void profile_trial(const uint8_t *bytes, size_t size);

#endif
