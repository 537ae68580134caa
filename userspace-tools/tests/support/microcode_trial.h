/* SPDX-License-Identifier: GPL-2.0-only */
/* What must hold for any microcode at all. The fuzzer and the seeded tests share it. */
#ifndef VCRTC_TESTS_MICROCODE_TRIAL_H
#define VCRTC_TESTS_MICROCODE_TRIAL_H

#include "microcode.h"

/* Aborts unless @program's disassembly assembles to @program. */
void microcode_round_trip(enum vcrtc_blob_type type, const struct vcrtc_microcode *program);

/* Takes @bytes as a file, and aborts on any wrong outcome. Returns whether it was accepted. */
bool microcode_trial(const void *bytes, size_t size);

#endif
