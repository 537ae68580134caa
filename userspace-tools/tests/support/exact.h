/* SPDX-License-Identifier: GPL-2.0-only */
/* For tests that hold the exact engine against the composer or an oracle. */
#ifndef VCRTC_TESTS_EXACT_H
#define VCRTC_TESTS_EXACT_H

#include "chip/compose/compose.h"
#include "dice.h"

/* Returns the engine's picture, which the caller frees. Aborts unless each row comes once. */
u32 *exact_picture(const struct vcrtc_frame *frame);

/* Valid bus registers with bus.exact on, which often have enough slots for a few screens. */
struct vcrtc_bus exact_random_bus(struct dice *dice);

#endif
