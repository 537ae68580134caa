// SPDX-License-Identifier: GPL-2.0-only
/*
 * When flips complete, by frame counters and timestamps alone: the machine may be slow.
 *
 * kernel: stock
 */
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "support/kms_fixture.h"

#define FLIPS	40

static int64_t event_us(const struct drm_event_vblank *event)
{
	return event->tv_sec * 1000000LL + event->tv_usec;
}

#define CAP_ATOMIC_ASYNC_PAGE_FLIP	0x15	/* newer than libdrm's header */

static int64_t now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

static struct drm_event_vblank flip(struct kms_fixture *f, const struct kms_buffer *buffer,
				    uint32_t flags)
{
	struct drm_event_vblank event;

	kms_set(&f->kms, &f->kms.plane[KMS_PRIMARY], "FB_ID", buffer->fb);
	assert_ok(kms_commit(&f->kms, DRM_MODE_PAGE_FLIP_EVENT | flags));
	assert_ok(kms_wait_flip(&f->kms, &event));
	return event;
}

/* Returns how many of the flips completed in the frame after the one before. */
static unsigned int check_rate(struct kms_fixture *f, unsigned int hz, int flips)
{
	struct drm_event_vblank first, last, event;
	unsigned int adjacent = 0;

	kms_set_mode(&f->kms, SCREEN_WIDTH, SCREEN_HEIGHT, hz);
	first = flip(f, &f->desktop, 0);
	last = first;

	for (int i = 0; i < flips; i++, last = event) {
		int64_t asked_us = now_us(), grid_us;

		event = flip(f, i % 2 ? &f->desktop : &f->output, DRM_MODE_ATOMIC_NONBLOCK);
		assert_true(event.sequence > last.sequence);
		assert_in_range(event_us(&event), asked_us, now_us());
		adjacent += event.sequence == last.sequence + 1;

		grid_us = (event.sequence - first.sequence) * 1000000LL / hz;
		assert_true(llabs(event_us(&event) - event_us(&first) - grid_us) <=
			    2 + grid_us / 1000000);
	}
	return adjacent;
}

/* The frames are so long that even a very slow machine can flip in each. */
static void a_client_can_flip_in_every_frame(void **state)
{
	for (int tries = 0; tries < 10; tries++)
		if (check_rate(*state, 4, 2))
			return;
	fail();
}

static void flips_lie_on_the_grid_of_60_hz(void **state)
{
	check_rate(*state, 60, FLIPS);
}

static void flips_lie_on_the_grid_of_240_hz(void **state)
{
	check_rate(*state, 240, FLIPS);
}

/* A frame of a second leaves time to see what does not wait for it. */
static void only_flips_wait_for_a_vblank(void **state)
{
	uint32_t flags = DRM_MODE_PAGE_FLIP_EVENT | DRM_MODE_PAGE_FLIP_ASYNC;
	drmModeClip damage = { .x2 = 4, .y2 = 4 };
	struct drm_event_vblank first, event;
	struct kms_fixture *f = *state;
	struct kms *kms = &f->kms;
	struct kms_buffer cursor;
	uint64_t atomic_async = 0;

	/* Before Linux 6.8, DRM has async flips only in the legacy ioctl. */
	drmGetCap(kms->fd, CAP_ATOMIC_ASYNC_PAGE_FLIP, &atomic_async);
	assert_ok(kms_buffer_solid(kms, &cursor, 64, 64, 0));
	kms_buffer_fill(&f->output, 0xffabcdef);
	kms_set_mode(kms, SCREEN_WIDTH, SCREEN_HEIGHT, 1);
	first = flip(f, &f->desktop, 0);

	assert_ok(drmModeSetCursor(kms->fd, kms->crtc.id, cursor.handle, 64, 64));
	for (int i = 1; i <= 12; i++) {
		const struct kms_buffer *buffer = i % 2 ? &f->desktop : &f->output;

		assert_ok(drmModePageFlip(kms->fd, kms->crtc.id, buffer->fb, flags, NULL));
		assert_ok(kms_wait_flip(kms, &event));
		if (atomic_async)
			flip(f, buffer, DRM_MODE_PAGE_FLIP_ASYNC | DRM_MODE_ATOMIC_NONBLOCK);
		assert_ok(drmModeDirtyFB(kms->fd, buffer->fb, &damage, 1));
		assert_ok(drmModeMoveCursor(kms->fd, kms->crtc.id, i, i));
	}
	assert_true(kms_vblank_count(kms) - first.sequence < 6);
	assert_int_equal(kms_capture(f)[0], 0xffabcdef);

	event = flip(f, &f->desktop, 0);
	assert_true(event.sequence > first.sequence);
	assert_true(llabs(event_us(&event) - event_us(&first) -
			  (event.sequence - first.sequence) * 1000000LL) <= 1);
}

/* Returns how many flips completed, and in @frames how many frames passed, during one job. */
static unsigned int flip_during_a_job(struct kms_fixture *f, unsigned int size, uint64_t *frames)
{
	struct kms *kms = &f->kms;
	struct kms_buffer output;
	unsigned int flips = 0;
	int fence = -1;

	assert_ok(kms_buffer_solid(kms, &output, size, size, 0));
	kms_set_mode(kms, size, size, SCREEN_HZ);
	for (unsigned int i = 1; i < KMS_CURSOR; i++) {
		kms_set_plane(kms, i, &f->desktop, 0, 0);
		kms_set(kms, &kms->plane[i], "CRTC_W", size);
		kms_set(kms, &kms->plane[i], "CRTC_H", size);
		kms_set(kms, &kms->plane[i], "alpha", 0x8000);
	}
	kms_set_writeback(kms, &output, &fence);
	assert_ok(kms_commit(kms, 0));

	*frames = kms_vblank_count(kms);
	for (;; flips++) {
		flip(f, flips % 2 ? &f->desktop : &f->output, 0);
		if (kms_is_readable(fence, 0))
			break;
	}
	*frames = kms_vblank_count(kms) - *frames;

	assert_ok(kms_wait_fence(fence));
	kms_buffer_free(kms, &output);
	return flips;
}

/*
 * Twice as many flips as the latch has room for must fit in one composition. The picture
 * grows until they do, or until a thousand frames have shown that they never will.
 */
static void a_slow_composition_does_not_hold_flips_up(void **state)
{
	unsigned int size = 256, flips;
	uint64_t frames;

	do {
		flips = flip_during_a_job(*state, size, &frames);
		size *= 2;
	} while (flips < 16 && frames < 1000 && size <= VCRTC_MAX_SIZE);

	print_message("# %u flips in the %u frames of one job\n", flips, (unsigned int)frames);
	assert_true(flips >= 16);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		kms_test(flips_lie_on_the_grid_of_60_hz),
		kms_test(flips_lie_on_the_grid_of_240_hz),
		kms_test(a_client_can_flip_in_every_frame),
		kms_test(only_flips_wait_for_a_vblank),
		kms_test(a_slow_composition_does_not_hold_flips_up),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
