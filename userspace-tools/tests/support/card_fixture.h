/* SPDX-License-Identifier: GPL-2.0-only */
/* For cmocka tests that make a card called CARD, and are its master. */
#ifndef VCRTC_TESTS_CARD_FIXTURE_H
#define VCRTC_TESTS_CARD_FIXTURE_H

#include "support/cards.h"

#define CARD		"card"
#define card_test(test)	cmocka_unit_test_setup_teardown(test, card_setup, card_teardown)

struct card_fixture {
	struct kms kms;			/* head 0, with as many of the objects as it has */
	struct vcrtc_info info;
	int control;			/* head 0's node, or negative while the card is not open */
	struct kms_buffer buffers[16];
	unsigned int buffer_count;
	uint32_t pixels[CARDS_HEIGHT][CARDS_WIDTH];	/* of the last capture */
};

/* The state is a struct card_fixture. The end closes it, and removes every card. */
int card_setup(void **state);
int card_teardown(void **state);

/* Enables the card, and opens it. */
void card_open(struct card_fixture *f);

/* Closes the card if it is open, without removing the framebuffers first. */
void card_close(struct card_fixture *f);

/* A buffer that lasts until the card is closed. A @pixel other than 0 needs a 32-bit format. */
const struct kms_buffer *card_buffer(struct card_fixture *f, uint32_t fourcc, uint32_t width,
				     uint32_t height, uint32_t pixel);

/* Sets a mode of CARDS_WIDTH x CARDS_HEIGHT on @kms, and returns its buffer, all of @pixel. */
const struct kms_buffer *card_light(struct card_fixture *f, struct kms *kms, unsigned int hz,
				    uint32_t pixel);

/* Captures the next frame of head 0 into @f->pixels, and returns its number. */
uint64_t card_capture(struct card_fixture *f);

#endif
