// SPDX-License-Identifier: GPL-2.0-only
/*
 * A head's timer runs only while someone waits for a vblank. The frame count follows the time
 * all the same, and every way of waiting starts the timer again.
 * module: unloaded
 * kernel: stock
 */
#include <fcntl.h>
#include <linux/fb.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <time.h>
#include <unistd.h>

#include "support/control.h"
#include "support/harness.h"
#include "support/kms_fixture.h"

#define TRACING		"/sys/kernel/tracing/"
#define PERIOD_NS	20000000ULL
#define QUIET_FRAMES	5

/* DRM may keep its vblanks on for five seconds after their last user. */
#define PATIENCE_FRAMES	1000

static struct vcrtc_vblank origin;
static int fd;

static uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

static uint64_t frame_by_time(void)
{
	return origin.frame + (now_ns() - origin.time_ns) / PERIOD_NS;
}

/* Reads the frame count without waiting, and checks it against the time. */
static uint64_t frame_now(void)
{
	uint64_t earliest = frame_by_time();
	struct vcrtc_info info;

	assert_ok(control_call(fd, VCRTC_IOCTL_INFO, &info));
	assert_in_range(info.frame, earliest, frame_by_time());
	return info.frame;
}

static void clear_trace(void)
{
	assert_ok(close(open(TRACING "trace", O_WRONLY | O_TRUNC)));
}

static unsigned int traced_vblanks(void)
{
	FILE *trace = fopen(TRACING "trace", "r");
	unsigned int count = 0;
	char line[256];

	assert_non_null(trace);
	while (fgets(line, sizeof(line), trace))
		count += !!strstr(line, "vcrtc_vblank:");
	fclose(trace);
	return count;
}

static void sleep_frames(unsigned int count)
{
	uint64_t end = frame_now() + count;

	while (frame_now() < end)
		usleep(PERIOD_NS / 1000);
}

static void await_idle(void)
{
	uint64_t end = frame_now() + PATIENCE_FRAMES;
	unsigned int vblanks;

	do {
		clear_trace();
		sleep_frames(QUIET_FRAMES);
		vblanks = traced_vblanks();
	} while (vblanks && frame_now() < end);
	if (vblanks)
		fail_msg("%u vblanks in %d frames, while nobody waits", vblanks, QUIET_FRAMES);
}

/* Waits for @frame, or with 0 only clears POLLIN. Returns the latest frame. */
static uint64_t vblank(uint64_t frame)
{
	struct vcrtc_vblank args = { .frame = frame };

	assert_ok(control_call(fd, VCRTC_IOCTL_VBLANK, &args));
	assert_true(args.frame >= frame);
	assert_int_equal(args.time_ns - origin.time_ns, (args.frame - origin.frame) * PERIOD_NS);
	return args.frame;
}

/* This also shows that the trace would have seen a timer that runs. */
static void the_vblank_ioctl_starts_the_timer(void **state)
{
	await_idle();
	for (int i = 0; i < 10 && !traced_vblanks(); i++)
		vblank(frame_now() + QUIET_FRAMES);
	assert_true(traced_vblanks());
}

static void poll_starts_the_timer(void **state)
{
	for (int i = 0; i < 2; i++) {
		uint64_t before;

		await_idle();
		/* Frames have passed, although no timer has said so. */
		assert_true(kms_is_readable(fd, 0));
		before = vblank(0);
		assert_true(kms_is_readable(fd, KMS_PATIENCE_MS));
		assert_true(vblank(0) > before);
	}
}

/* epoll asks the driver less often than poll() does: when edge-triggered, only once woken. */
static void check_epoll(uint32_t flags)
{
	struct epoll_event event = { .events = EPOLLIN | flags };
	int epoll = epoll_create1(0);
	uint64_t before;

	await_idle();
	before = vblank(0);
	assert_ok(epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event));
	for (int i = 0; i < 4; i++) {
		assert_int_equal(epoll_wait(epoll, &event, 1, KMS_PATIENCE_MS), 1);
		assert_true(frame_now() > before);
		if (i % 2) {
			/* Let the timer stop, and take any edge that has come meanwhile. */
			sleep_frames(QUIET_FRAMES);
			epoll_wait(epoll, &event, 1, 0);
		}
		before = vblank(0);
	}
	close(epoll);
}

static void level_triggered_epoll_starts_the_timer(void **state)
{
	check_epoll(0);
}

static void edge_triggered_epoll_starts_the_timer(void **state)
{
	check_epoll(EPOLLET);
}

static void fbio_waitforvsync_starts_the_timer(void **state)
{
	int fb = open("/dev/fb0", O_RDWR);
	uint32_t crtc = 0;
	uint64_t before;

	await_idle();
	before = frame_now();
	assert_ok(control_call(fb, FBIO_WAITFORVSYNC, &crtc));
	assert_true(frame_now() > before);
	close(fb);
}

/* Returns DRM's count minus the head's, at the vblank that it has waited for. */
static uint32_t drm_count_offset(int card)
{
	drmVBlank wait = { .request = { .type = DRM_VBLANK_RELATIVE, .sequence = 2 } };
	uint64_t before = frame_now(), time_ns, frame;

	assert_ok(drmWaitVBlank(card, &wait));
	/* The reply is rounded down to whole microseconds. */
	time_ns = wait.reply.tval_sec * 1000000000ULL + wait.reply.tval_usec * 1000ULL + 999;
	assert_in_range((time_ns - origin.time_ns) % PERIOD_NS, 0, 999);
	frame = origin.frame + (time_ns - origin.time_ns) / PERIOD_NS;
	assert_in_range(frame, before + 1, frame_now());
	return wait.reply.sequence - frame;
}

/* The console has the CRTC on. */
static void drm_wait_vblank_starts_the_timer(void **state)
{
	int card = open("/dev/dri/card0", O_RDWR);
	uint32_t offset;

	await_idle();
	offset = drm_count_offset(card);
	await_idle();
	assert_int_equal(drm_count_offset(card), offset);
	close(card);
}

static void the_timer_stops_after_a_transaction_a_capture_and_crcs(void **state)
{
	struct vcrtc_reg pan = REG(SOURCE, 0, PAN_X, 1);
	static uint32_t pixels[64 * 48];
	uint32_t frame, value;
	int crc;

	await_idle();
	assert_ok(control_set(fd, &pan, 1));
	await_idle();
	assert_ok(control_capture(fd, pixels, sizeof(pixels), NULL));
	await_idle();
	crc = kms_crc_open(0);
	assert_ok(kms_crc_read(crc, &frame, &value));
	close(crc);
	await_idle();
}

/* 200 x 100 dots at 1 MHz give a period of exactly PERIOD_NS. */
static int set_up(void **state)
{
	if (harness_reload("memory_mb=1 mode=\"1 64 66 70 200 48 49 50 100\""))
		return -1;
	fd = control_open(0);
	return control_call(fd, VCRTC_IOCTL_VBLANK, &origin) ?:
	       control_write(TRACING "events/vcrtc/vcrtc_vblank/enable", "1");
}

static int tear_down(void **state)
{
	close(fd);
	return control_write(TRACING "events/vcrtc/vcrtc_vblank/enable", "0");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_vblank_ioctl_starts_the_timer),
		cmocka_unit_test(poll_starts_the_timer),
		cmocka_unit_test(level_triggered_epoll_starts_the_timer),
		cmocka_unit_test(edge_triggered_epoll_starts_the_timer),
		cmocka_unit_test(fbio_waitforvsync_starts_the_timer),
		cmocka_unit_test(drm_wait_vblank_starts_the_timer),
		cmocka_unit_test(the_timer_stops_after_a_transaction_a_capture_and_crcs),
	};

	return cmocka_run_group_tests(tests, set_up, tear_down);
}
