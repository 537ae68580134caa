// SPDX-License-Identifier: GPL-2.0-only
/*
 * Captures and CRCs never come from a buffer that was given back. A client thread flips
 * between two buffers, and scribbles over each as soon as it has it back. Two windows that
 * mix zeros into the whole screen make composing take several frames.
 * module: unloaded
 */
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>

#include "support/control.h"
#include "support/harness.h"
#include "support/kms_fixture.h"

#define HZ		250
#define MAX_FLIPS	(1 << 20)
#define POISON		0xffff00ff
#define BACKGROUND	0xff808080

enum method { FLIP, FLIP_WITH_CLIPS, ASYNC_FLIP, BLOCKING_COMMIT, CURSOR_IMAGE };

/* Picture N first showed in a frame after @asked, and no later than @done. */
struct flip {
	uint64_t asked_ns, done_ns;
	uint64_t asked_count, done_count;	/* of DRM's vblanks */
};

/* Until the thread is joined, others may read only the atomic members. */
static struct client {
	struct kms *kms;
	enum method method;
	struct kms_buffer buffer[2];
	pthread_t thread;
	bool running;
	int error;
	atomic_bool stop;
	atomic_uint asked, done;	/* the last picture that was asked for, and that is up */
	struct flip flip[MAX_FLIPS];
} client;

/* The screen is 160 x 120 times this. */
static unsigned int scale = 1, width, height;
static uint32_t *pixels;
static int sample_count;

static uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

/*
 * Picture N has the colour N. Under FLIP_WITH_CLIPS only a stripe of it has, which moves
 * with each picture but always covers the middle row.
 */
static struct drm_mode_rect stripe_of(unsigned int picture)
{
	int top = (54 + picture % 4 * 2) * scale;

	if (client.method != FLIP_WITH_CLIPS)
		return (struct drm_mode_rect){ 0, 0, width, height };
	return (struct drm_mode_rect){ 0, top, width, top + 8 * scale };
}

static uint32_t colour_of_row(unsigned int picture, int y)
{
	struct drm_mode_rect stripe = stripe_of(picture);

	return y >= stripe.y1 && y < stripe.y2 ? 0xff000000 | picture : BACKGROUND;
}

static void paint(unsigned int picture)
{
	wchar_t *rows = (wchar_t *)client.buffer[picture % 2].bytes;

	wmemset(rows, POISON, width * height);
	for (unsigned int y = 0; y < height; y++)
		wmemset(rows + y * width, colour_of_row(picture, y), width);
}

/* Returns once the buffer that was on screen belongs to the client again. */
static int show(unsigned int picture, struct flip *flip)
{
	const struct drm_mode_rect clips[] = { stripe_of(picture - 1), stripe_of(picture) };
	const struct kms_buffer *buffer = &client.buffer[picture % 2];
	struct kms *kms = client.kms;
	const struct kms_object *primary = &kms->plane[KMS_PRIMARY];
	struct drm_event_vblank event = {};
	int ret;

	switch (client.method) {
	case CURSOR_IMAGE:
		return drmModeSetCursor(kms->fd, kms->crtc.id, buffer->handle, width, height);
	case ASYNC_FLIP:
		return drmModePageFlip(kms->fd, kms->crtc.id, buffer->fb,
				       DRM_MODE_PAGE_FLIP_EVENT | DRM_MODE_PAGE_FLIP_ASYNC, NULL) ?:
		       kms_wait_flip(kms, &event);
	case BLOCKING_COMMIT:
		kms_set(kms, primary, "FB_ID", buffer->fb);
		ret = kms_commit(kms, 0);
		flip->done_ns = now_ns();
		return ret;
	case FLIP_WITH_CLIPS:
		kms_set_blob(kms, primary, "FB_DAMAGE_CLIPS", clips, sizeof(clips));
		break;
	case FLIP:
		break;
	}
	kms_set(kms, primary, "FB_ID", buffer->fb);
	ret = kms_commit(kms, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT) ?:
	      kms_wait_flip(kms, &event);
	flip->done_ns = event.tv_sec * 1000000000ULL + event.tv_usec * 1000ULL;
	flip->done_count = event.sequence;
	return ret;
}

static void *keep_flipping(void *unused)
{
	struct kms *kms = client.kms;
	sigset_t all;

	/* Signals are meant for the thread that captures. */
	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, NULL);
	for (unsigned int n = 1; !client.stop && !client.error && n < MAX_FLIPS; n++) {
		struct flip *flip = &client.flip[n];
		uint64_t time_ns;

		paint(n);
		*flip = (struct flip){ .asked_ns = now_ns() };
		client.asked = n;
		client.error = drmCrtcGetSequence(kms->fd, kms->crtc.id, &flip->asked_count,
						  &time_ns) ?: show(n, flip);
		client.done = n;
	}
	client.stop = true;
	return NULL;
}

static void set_screen(struct kms_fixture *f)
{
	char settings[160];

	width = 160 * scale;
	height = 120 * scale;
	pixels = realloc(pixels, sizeof(*pixels) * width * height);
	assert_non_null(pixels);
	for (int n = 1; n <= 2; n++) {
		snprintf(settings, sizeof(settings), "window%d.source=1,window%d.mix=or", n, n);
		assert_true(kms_program(f->device, settings) >= 0);
		snprintf(settings, sizeof(settings),
			 "source1.pitch=%u,window%d.width=%u,window%d.height=%u", 4 * width, n,
			 width, n, height);
		assert_true(kms_program(f->device, settings) >= 0);
	}

	for (int i = 0; i < 2; i++) {
		kms_buffer_free(&f->kms, &client.buffer[i]);
		assert_ok(kms_buffer_solid(&f->kms, &client.buffer[i], width, height, 0));
	}
	paint(0);
	kms_set_mode(&f->kms, width, height, HZ);
	kms_set_plane(&f->kms, KMS_PRIMARY, &client.buffer[0], 0, 0);
	assert_ok(kms_commit(&f->kms, 0));
}

/* Takes the best of three, so that one hiccup of the host does not count. */
static bool composing_is_slow(struct kms_fixture *f)
{
	for (int i = 0; i < 3; i++) {
		struct vcrtc_capture capture;

		assert_ok(control_capture(vcrtc_fd(f->device), pixels,
					  sizeof(*pixels) * width * height, &capture));
		if (kms_chip_info(f).frame - capture.frame < 6)
			return false;
	}
	return true;
}

/* The faster the machine is, the larger the screen must be for the client to win the race. */
static void start_client(struct kms_fixture *f, enum method method)
{
	client.kms = &f->kms;
	client.method = method;
	for (set_screen(f); scale < 8 && !composing_is_slow(f); set_screen(f))
		scale *= 2;
	if (method == CURSOR_IMAGE) {
		kms_set_plane(&f->kms, KMS_PRIMARY, &f->desktop, 0, 0);
		assert_ok(kms_commit(&f->kms, 0));
		assert_ok(show(0, NULL));
	}

	client.asked = 0;
	client.done = 0;
	client.stop = false;
	client.error = 0;
	assert_ok(pthread_create(&client.thread, NULL, keep_flipping, NULL));
	client.running = true;
}

static int stop_client(void)
{
	client.stop = true;
	if (client.running)
		pthread_join(client.thread, NULL);
	client.running = false;
	return client.error;
}

static int tear_down(void **state)
{
	struct kms_fixture *f = *state;

	stop_client();
	for (int i = 0; i < 2; i++)
		kms_buffer_free(&f->kms, &client.buffer[i]);
	return kms_teardown(state);
}

/* Returns the number of the picture that was captured, or -1 if it is not one whole picture. */
static int captured_picture(void)
{
	unsigned int picture = pixels[height / 2 * width] & 0xffffff;

	for (unsigned int y = 0; y < height; y++) {
		uint32_t colour = colour_of_row(picture, y);

		for (unsigned int x = 0; x < width; x++)
			if (pixels[y * width + x] != colour)
				return -1;
	}
	return picture < MAX_FLIPS ? (int)picture : -1;
}

struct sample {
	int picture;
	unsigned int oldest, newest;	/* the pictures that were up during the call */
	uint64_t time_ns;
};

static struct sample capture_one(struct kms_fixture *f, __u64 *token)
{
	struct vcrtc_capture capture = {
		.pixels = (uintptr_t)pixels, .size = sizeof(*pixels) * width * height,
		.picture = token ? *token : 0,
	};
	struct sample sample = { .oldest = client.done };

	assert_ok(control_call(vcrtc_fd(f->device), VCRTC_IOCTL_CAPTURE, &capture));
	sample.newest = client.asked;
	sample.picture = captured_picture();
	sample.time_ns = capture.time_ns;
	if (token)
		*token = capture.picture;
	return sample;
}

static bool was_shown(const struct sample *sample)
{
	const struct flip *flip;

	if (sample->picture < (int)sample->oldest || sample->picture > (int)sample->newest)
		return false;
	/* These two complete between vblanks, and so name no frame. */
	if (client.method == ASYNC_FLIP || client.method == CURSOR_IMAGE)
		return true;
	flip = &client.flip[sample->picture];
	return sample->time_ns > flip[0].asked_ns &&
	       (sample->picture == (int)client.done || sample->time_ns < flip[1].done_ns);
}

static void check_captures(struct kms_fixture *f, enum method method, __u64 *token)
{
	struct sample samples[sample_count];
	int good = 0;

	start_client(f, method);
	for (int i = 0; i < sample_count; i++) {
		/* The client must get on between captures, or there would be no race. */
		for (unsigned int done = client.done; client.done == done && !client.stop;)
			usleep(1000);
		samples[i] = capture_one(f, token);
	}
	assert_ok(stop_client());

	for (int i = 0; i < sample_count; i++)
		good += was_shown(&samples[i]);
	print_message("# %d of %d captures of %ux%u were shown, during %u flips\n", good,
		      sample_count, width, height, client.done);
	assert_int_equal(good, sample_count);
	assert_int_equal(capture_one(f, token).picture, client.done);
}

static void captures_during_flips(void **state)
{
	check_captures(*state, FLIP, NULL);
}

static void captures_during_async_flips(void **state)
{
	check_captures(*state, ASYNC_FLIP, NULL);
}

static void captures_during_blocking_commits(void **state)
{
	check_captures(*state, BLOCKING_COMMIT, NULL);
}

static void captures_during_changes_of_the_cursor_image(void **state)
{
	check_captures(*state, CURSOR_IMAGE, NULL);
}

static void repeated_captures_during_flips(void **state)
{
	check_captures(*state, FLIP, &(__u64){ 0 });
}

/* Rows outside the clips are not written again, so a torn row would stay for good. */
static void repeated_captures_during_flips_with_damage_clips(void **state)
{
	check_captures(*state, FLIP_WITH_CLIPS, &(__u64){ 0 });
}

/* The CRC is composed first, and its successes must not keep a capture from getting a copy. */
static void captures_beside_crcs(void **state)
{
	struct kms_fixture *f = *state;

	assert_ok(harness_expect_message("Overflow of CRC buffer"));
	f->crc = kms_crc_open(0);
	assert_true(f->crc >= 0);
	check_captures(f, FLIP, NULL);
}

static bool crc_was_shown(uint32_t frame, uint32_t crc)
{
	for (unsigned int n = 0; n <= client.done && client.flip[n].asked_count < frame; n++)
		if ((n == client.done || frame < client.flip[n + 1].done_count) &&
		    crc == kms_crc_of_solid(width, height, colour_of_row(n, 0)))
			return true;
	return false;
}

/* Frames with the same picture share a CRC, so only the lines where it changes are counted. */
static void crcs_during_flips(void **state)
{
	struct kms_fixture *f = *state;
	struct { uint32_t first, last, crc; } runs[sample_count];
	uint32_t frame, crc;
	int count = 0, good = 0;

	/* The host may keep the reader from running. */
	assert_ok(harness_expect_message("Overflow of CRC buffer"));
	start_client(f, FLIP);
	f->crc = kms_crc_open(0);
	assert_true(f->crc >= 0);
	while (count < sample_count && !client.stop) {
		assert_ok(kms_crc_read(f->crc, &frame, &crc));
		assert_true(!count || frame > runs[count - 1].last);
		if (!count || crc != runs[count - 1].crc) {
			runs[count].first = frame;
			runs[count++].crc = crc;
		}
		runs[count - 1].last = frame;
	}
	assert_ok(stop_client());

	for (int i = 0; i < count; i++)
		good += crc_was_shown(runs[i].first, runs[i].crc) &&
			crc_was_shown(runs[i].last, runs[i].crc);
	print_message("# %d of %d CRCs were shown, during %u flips\n", good, count, client.done);
	assert_int_equal(good, sample_count);
}

/*
 * Captures may hold a flip back, and that must end with them, even if a signal ends them.
 * A busy host can make any flip miss a frame, so one unbroken run of flips is enough.
 */
static void no_flip_is_held_back_once_nobody_looks(void **state)
{
	struct kms_fixture *f = *state;
	unsigned int run = 0;
	struct flip last = {};
	uint64_t compositions;

	start_client(f, FLIP);
	for (int i = 0; i < 3; i++)
		capture_one(f, NULL);
	control_rain_signals(3000, 0);
	for (int i = 0; i < 10; i++)
		control_capture(vcrtc_fd(f->device), pixels, sizeof(*pixels) * width * height,
				NULL);
	control_rain_signals(0, SA_RESTART);
	assert_ok(stop_client());

	kms_set_mode(&f->kms, width, height, 20);
	assert_ok(kms_commit(&f->kms, 0));
	compositions = kms_chip_info(f).compositions;
	for (unsigned int n = 1; run < 8 && n < 600; n++) {
		struct flip flip;

		assert_ok(show(n, &flip));
		run = flip.done_count == last.done_count + 1 ? run + 1 : 0;
		last = flip;
	}
	assert_int_equal(run, 8);
	assert_int_equal(kms_chip_info(f).compositions, compositions);
}

static int load(void **state)
{
	sample_count = control_effort("SAMPLES", 12);
	return harness_reload("memory_mb=5 mode=64x48@60");
}

#define racing_test(test)	cmocka_unit_test_setup_teardown(test, kms_setup, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		racing_test(captures_during_flips),
		racing_test(captures_during_async_flips),
		racing_test(captures_during_blocking_commits),
		racing_test(captures_during_changes_of_the_cursor_image),
		racing_test(repeated_captures_during_flips),
		racing_test(repeated_captures_during_flips_with_damage_clips),
		racing_test(crcs_during_flips),
		racing_test(captures_beside_crcs),
		racing_test(no_flip_is_held_back_once_nobody_looks),
	};

	return cmocka_run_group_tests(tests, load, NULL);
}
