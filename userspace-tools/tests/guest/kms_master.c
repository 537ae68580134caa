// SPDX-License-Identifier: GPL-2.0-only
/*
 * The registers and a DRM master at once: whose picture, and whose timing.
 *
 * kernel: stock
 */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/kms_fixture.h"

#define OVERLAY	0xff00ff00
#define CURSOR	0xffffffff
#define PAPER	0xffc08040

/* The memory is all zeros, so source1 is all background. */
#define PAPER_SOURCE	"source1.format=c1,source1.pitch=128,source1.bg=#c08040,"

static bool within(int x, int y, int left, int top, int size)
{
	return x >= left && x < left + size && y >= top && y < top + size;
}

static void show_overlay_and_cursor(struct kms *kms)
{
	struct kms_buffer overlay, cursor;

	assert_ok(kms_buffer_solid(kms, &overlay, 20, 20, OVERLAY));
	assert_ok(kms_buffer_solid(kms, &cursor, 8, 8, CURSOR));
	kms_set_plane(kms, 8, &overlay, 10, 10);
	kms_set_plane(kms, KMS_CURSOR, &cursor, 26, 26);
	assert_ok(kms_commit(kms, 0));
}

static void another_program_captures_all_of_the_screen(void **state)
{
	static const char header[] = "P6\n67 45\n255\n";
	struct kms_fixture *f = *state;
	char got[sizeof(header)] = "";
	FILE *capture;

	show_overlay_and_cursor(&f->kms);
	capture = popen("\"$VCRTC\" capture -", "r");
	assert_non_null(capture);
	assert_int_equal(fread(got, sizeof(header) - 1, 1, capture), 1);
	assert_string_equal(got, header);

	for (int y = 0; y < SCREEN_HEIGHT; y++) {
		for (int x = 0; x < SCREEN_WIDTH; x++) {
			uint32_t pixel = 0xff;

			for (int c = 0; c < 3; c++)
				pixel = pixel << 8 | getc(capture);
			assert_int_equal(pixel, within(x, y, 26, 26, 8) ? CURSOR :
						within(x, y, 10, 10, 20) ? OVERLAY : DESKTOP);
		}
	}
	assert_ok(pclose(capture));
}

static uint32_t programmed_pixel(int x, int y)
{
	uint32_t pixel = (x < 40) == (y < 15) ? DESKTOP : PAPER;

	if (within(x, y, 26, 26, 8))
		return CURSOR;
	if (within(x, y, 10, 10, 20))
		pixel = OVERLAY;
	if (within(x, y, 20, 20, 24))
		pixel ^= PAPER & 0xffffff;
	return within(x, y, 50, 2, 10) ? DESKTOP : pixel;
}

/* The overlays lie below the windows, and the cursor above. */
static void lattice_and_windows_lie_over_the_desktop(void **state)
{
	static const char *const settings[] = {
		PAPER_SOURCE "lattice.columns=40,lattice.rows=15,lattice.blocks=0 1 1 0",
		"window1.source=1,window1.x=20,window1.y=20,window1.width=24,window1.height=24",
		"window1.mix=xor",
		"window2.source=0,window2.x=50,window2.y=2,window2.width=10,window2.height=10",
	};
	struct kms_fixture *f = *state;
	const uint32_t *pixels;

	show_overlay_and_cursor(&f->kms);
	for (size_t i = 0; i < sizeof(settings) / sizeof(*settings); i++)
		assert_int_equal(kms_program(f->device, settings[i]), VCRTC_STATUS_MASTER);

	assert_ok(kms_write_back(&f->kms, &f->output));
	pixels = kms_capture(f);
	for (int y = 0; y < SCREEN_HEIGHT; y++)
		for (int x = 0; x < SCREEN_WIDTH; x++)
			assert_int_equal(pixels[y * SCREEN_WIDTH + x], programmed_pixel(x, y));
	assert_memory_equal(f->output.bytes, pixels, f->output.size);
}

struct programmer {
	struct vcrtc *device;
	atomic_int transactions;
	atomic_bool stop;
};

static void *keep_programming(void *context)
{
	struct programmer *programmer = context;

	while (!programmer->stop) {
		char settings[160];

		snprintf(settings, sizeof(settings), PAPER_SOURCE
			 "window1.source=1,window1.width=9,window1.height=9,window1.x=%d",
			 programmer->transactions % 50);
		if (kms_program(programmer->device, settings) < 0)
			programmer->stop = true;
		programmer->transactions++;
	}
	return NULL;
}

static void register_writes_never_fail_a_commit(void **state)
{
	struct kms_fixture *f = *state;
	struct programmer programmer = { .device = f->device };
	struct drm_event_vblank event;
	pthread_t thread;
	int ret = 0;
	bool failed;

	assert_ok(pthread_create(&thread, NULL, keep_programming, &programmer));
	for (int i = 0; !ret && !programmer.stop && (i < 60 || programmer.transactions < 60); i++) {
		kms_set_plane(&f->kms, 1, &f->output, i % 40, 3);
		ret = kms_commit(&f->kms, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT) ?:
		      kms_wait_flip(&f->kms, &event);
	}
	failed = atomic_exchange(&programmer.stop, true);
	assert_ok(pthread_join(thread, NULL));
	assert_ok(ret);
	assert_false(failed);
}

/* The status, and the size and the period of what runs. */
static void assert_runs(struct kms_fixture *f, uint32_t status, unsigned int width, unsigned int hz)
{
	struct vcrtc_info info = kms_chip_info(f);
	uint64_t frame[2], time_ns[2];
	unsigned int got, height;

	assert_int_equal(info.status, status);
	assert_int_equal(info.timing.hbw, width);
	for (int i = 0; i < 2; i++) {
		assert_ok(vcrtc_picture_capture(f->picture, f->device, 0));
		frame[i] = vcrtc_picture_frame(f->picture, &time_ns[i]);
	}
	vcrtc_picture_pixels(f->picture, &got, &height);
	assert_int_equal(got, width);
	assert_in_range((frame[1] - frame[0]) * 1000000000000 / (time_ns[1] - time_ns[0]),
			hz * 998, hz * 1002);
}

static void the_masters_mode_runs_only_while_it_shows_it(void **state)
{
	struct kms_fixture *f = *state;
	struct kms *kms = &f->kms;
	unsigned int width, height;
	const uint32_t *pixels;

	assert_int_equal(kms_program(f->device, "timing.mode=200x100@50"), VCRTC_STATUS_MASTER);
	assert_runs(f, VCRTC_STATUS_MASTER, SCREEN_WIDTH, SCREEN_HZ);

	kms_set(kms, &kms->crtc, "ACTIVE", 0);
	assert_ok(kms_commit(kms, 0));
	assert_runs(f, 0, 200, 50);
	assert_int_equal(vcrtc_picture_pixels(f->picture, &width, &height)[0], 0xff000000);

	kms_set(kms, &kms->crtc, "ACTIVE", 1);
	assert_ok(kms_commit(kms, 0));
	assert_runs(f, VCRTC_STATUS_MASTER, SCREEN_WIDTH, SCREEN_HZ);

	/* Its picture stays, padded. */
	assert_ok(drmDropMaster(kms->fd));
	assert_runs(f, 0, 200, 50);
	pixels = vcrtc_picture_pixels(f->picture, &width, &height);
	assert_int_equal(pixels[SCREEN_WIDTH - 1], DESKTOP);
	assert_int_equal(pixels[SCREEN_WIDTH], 0xff000000);

	/* Being master is not yet showing a mode. */
	assert_ok(drmSetMaster(kms->fd));
	assert_runs(f, 0, 200, 50);
	kms_set_plane(kms, KMS_PRIMARY, &f->desktop, 0, 0);
	assert_ok(kms_commit(kms, 0));
	assert_runs(f, VCRTC_STATUS_MASTER, SCREEN_WIDTH, SCREEN_HZ);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		kms_test(another_program_captures_all_of_the_screen),
		kms_test(lattice_and_windows_lie_over_the_desktop),
		kms_test(register_writes_never_fail_a_commit),
		kms_test(the_masters_mode_runs_only_while_it_shows_it),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
