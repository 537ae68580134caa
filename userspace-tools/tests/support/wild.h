/* SPDX-License-Identifier: GPL-2.0-only */
/* Programming that nobody would write: often near enough to valid that it is accepted. */
#ifndef VCRTC_TESTS_WILD_H
#define VCRTC_TESTS_WILD_H

#include "chip/registers/transaction.h"
#include "dice.h"

#define WILD_REGS	56
#define WILD_BLOBS	3

struct wild_transaction {
	struct vcrtc_transaction t;
	struct vcrtc_reg regs[WILD_REGS];
	struct vcrtc_blob blobs[WILD_BLOBS];
	union {
		struct vcrtc_microcode program;
		u8 bytes[VCRTC_GLYPHS * VCRTC_MAX_FONT_HEIGHT];
	} data[WILD_BLOBS];
};

/* A number at the edge of some range. */
s64 wild_extreme(struct dice *dice);

/* The default program with words changed. Each word is one that its processor takes. */
void wild_program(struct dice *dice, enum vcrtc_blob_type type, struct vcrtc_microcode *program);

/* Every blob's size is true. The timing, if it is accepted, is small, and 500 Hz or more. */
void wild_transaction(struct dice *dice, u32 memory_size, struct wild_transaction *wild);

/*
 * Applies transactions to a chip in user space, and composes after each one that
 * is accepted. Aborts if a plan breaks its contract. Returns how many were.
 */
unsigned int wild_session(struct dice *dice, unsigned int transactions);

#endif
