// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "support/card_fixture.h"

int card_setup(void **state)
{
	struct card_fixture *f = calloc(1, sizeof(*f));

	assert_non_null(f);
	f->control = -1;
	*state = f;
	return 0;
}

int card_teardown(void **state)
{
	card_close(*state);
	free(*state);
	return cards_remove_all(NULL);
}

void card_open(struct card_fixture *f)
{
	if (card_try(CARD, "enabled=1"))
		fail_msg("the card is refused: %s", card_read(CARD, "options/refusal"));
	f->info = card_info(CARD, 0);
	assert_ok(kms_open_any(&f->kms, f->info.card));
	f->control = control_open(f->info.index);
	assert_true(f->control >= 0);
}

void card_close(struct card_fixture *f)
{
	if (f->control < 0)
		return;

	/* A mapping would keep the file open. */
	for (unsigned int i = 0; i < f->buffer_count; i++)
		if (f->buffers[i].bytes)
			munmap(f->buffers[i].bytes, f->buffers[i].size);
	f->buffer_count = 0;
	kms_close(&f->kms);
	close(f->control);
	f->control = -1;
}

const struct kms_buffer *card_buffer(struct card_fixture *f, uint32_t fourcc, uint32_t width,
				     uint32_t height, uint32_t pixel)
{
	struct kms_buffer *buffer = &f->buffers[f->buffer_count];

	assert_true(f->buffer_count < COUNT_OF(f->buffers));
	f->buffer_count++;
	kms_buffer_lay_out(buffer, fourcc, width, height, 0, 0);
	assert_ok(kms_buffer_allocate(&f->kms, buffer));
	if (pixel)
		kms_buffer_fill(buffer, pixel);
	return buffer;
}

const struct kms_buffer *card_light(struct card_fixture *f, struct kms *kms, unsigned int hz,
				    uint32_t pixel)
{
	const struct kms_buffer *buffer =
		card_buffer(f, DRM_FORMAT_XRGB8888, CARDS_WIDTH, CARDS_HEIGHT, pixel);

	kms_set_mode(kms, CARDS_WIDTH, CARDS_HEIGHT, hz);
	kms_set_plane(kms, KMS_PRIMARY, buffer, 0, 0);
	assert_ok(kms_commit(kms, 0));
	return buffer;
}

uint64_t card_capture(struct card_fixture *f)
{
	struct vcrtc_capture capture;

	assert_ok(control_capture(f->control, f->pixels, sizeof(f->pixels), &capture));
	assert_int_equal(capture.width, CARDS_WIDTH);
	assert_int_equal(capture.height, CARDS_HEIGHT);
	return capture.frame;
}
