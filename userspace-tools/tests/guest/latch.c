// SPDX-License-Identifier: GPL-2.0-only
/*
 * When a transaction shows, and that it shows whole.
 * module: unloaded
 */
#include <errno.h>
#include <poll.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

#include "support/control.h"
#include "support/harness.h"

#define WIDTH	128
#define HEIGHT	96
#define FORMAT_C8 0x20203843

static uint32_t pixels[HEIGHT][WIDTH];
static int fd;

static int set_up(void **state)
{
	if (harness_reload("memory_mb=1 mode=128x96@240"))
		return -1;
	fd = control_open(0);
	return fd < 0;
}

static int tear_down(void **state)
{
	return close(fd);
}

/*
 * Two programmings that differ in the memory, the palette, a source and a window.
 * Each shows one colour outside its window and another inside; any mixture of the
 * two shows a third, or the window in the wrong place.
 */
static int program(int fd, int which, uint32_t flags, __u64 *frame)
{
	static uint8_t bytes[WIDTH * HEIGHT];
	const struct vcrtc_reg regs[] = {
		REG(SOURCE, 1, FORMAT, FORMAT_C8), REG(SOURCE, 1, PITCH, WIDTH),
		REG(SOURCE, 2, FORMAT, FORMAT_C8), REG(SOURCE, 2, PITCH, 0),
		REG(SOURCE, 2, START, 0x10000), REG(LATTICE, 0, BLOCKS, 1),
		REG(WINDOW, 1, SOURCE, 2), REG(WINDOW, 1, X, 64 * which),
		REG(WINDOW, 1, WIDTH, 64), REG(WINDOW, 1, HEIGHT, HEIGHT),
		{ VCRTC_REG(VCRTC_UNIT_PALETTE, 0, 0), 0, 0x100 + which },
		{ VCRTC_REG(VCRTC_UNIT_PALETTE, 1 + which, 0), 0, 0x200 + which },
		{ VCRTC_REG(VCRTC_UNIT_PALETTE, 2 - which, 0), 0, 0xbad },
	};
	struct vcrtc_blob blob = {
		.type = VCRTC_BLOB_MEMORY, .data = (uintptr_t)bytes, .size = sizeof(bytes),
	};
	struct vcrtc_commit commit = {
		.flags = flags, .reg_count = COUNT_OF(regs), .regs = (uintptr_t)regs,
		.blob_count = 1, .blobs = (uintptr_t)&blob,
	};
	int ret;

	memset(bytes, 1 + which, sizeof(bytes));
	ret = control_call(fd, VCRTC_IOCTL_COMMIT, &commit);
	/* The bytes were staged: what becomes of them now does not matter. */
	memset(bytes, 3, sizeof(bytes));
	if (frame)
		*frame = commit.frame;
	return ret;
}

/* Captures a frame that must be wholly one programming's, and returns which. */
static int shown(__u64 *frame)
{
	struct vcrtc_capture capture;
	int which;

	assert_int_equal(control_capture(fd, pixels, sizeof(pixels), &capture), 0);
	which = pixels[0][0] & 1;
	for (int y = 0; y < HEIGHT; y++)
		for (int x = 0; x < WIDTH; x++)
			if (pixels[y][x] != (x / 64 == which ? 0xff000100 : 0xff000200) + which)
				fail_msg("frame %llu: (%d, %d) is %x", capture.frame, x, y,
					 pixels[y][x]);
	if (frame)
		*frame = capture.frame;
	return which;
}

static void no_frame_shows_half_of_a_transaction(void **state)
{
	int switches = 0, last = 0, status;
	pid_t pid;

	assert_int_equal(program(fd, 0, 0, NULL), 0);
	pid = fork();
	if (!pid) {
		for (int own = control_open(0), n = 1;; n++)
			if (program(own, n & 1, (n & 2 ? VCRTC_COMMIT_NO_WAIT : 0) |
						(n % 5 ? 0 : VCRTC_COMMIT_RESET), NULL))
				_exit(1);
	}
	while (switches < 100) {
		int which = shown(NULL);

		switches += which != last;
		last = which;
		assert_int_equal(waitpid(pid, &status, WNOHANG), 0);
	}
	kill(pid, SIGKILL);
	waitpid(pid, &status, 0);
}

static void each_transaction_has_a_vblank_of_its_own(void **state)
{
	__u64 before = 0, due, frame;

	for (int n = 0; n < 40; n++, before = due) {
		struct vcrtc_vblank now = {};

		assert_int_equal(control_call(fd, VCRTC_IOCTL_VBLANK, &now), 0);
		assert_int_equal(program(fd, n & 1, n & 2 ? VCRTC_COMMIT_NO_WAIT : 0, &due), 0);
		assert_true(due > before && due > now.frame);
		if (n % 4 == 2)
			continue;
		assert_int_equal(shown(&frame), n & 1);
		assert_true(frame >= due);
	}
}

static void a_test_or_a_refusal_changes_nothing(void **state)
{
	const struct vcrtc_reg bad[] = { REG(WINDOW, 1, X, 9), REG(SOURCE, 1, PITCH, 1 << 20) };
	struct vcrtc_read before = {}, after = {};

	assert_int_equal(program(fd, 0, 0, NULL), 0);
	assert_int_equal(control_call(fd, VCRTC_IOCTL_READ, &before), 0);
	assert_int_equal(program(fd, 1, VCRTC_COMMIT_TEST_ONLY | VCRTC_COMMIT_RESET, NULL), 0);
	assert_int_equal(control_set(fd, bad, COUNT_OF(bad)), -EINVAL);
	assert_int_equal(shown(NULL), 0);
	assert_int_equal(control_call(fd, VCRTC_IOCTL_READ, &after), 0);
	assert_int_equal(after.generation, before.generation);
}

static void nothing_is_composed_while_no_one_looks(void **state)
{
	struct vcrtc_info before, after;
	struct vcrtc_vblank later = {};

	assert_int_equal(control_call(fd, VCRTC_IOCTL_INFO, &before), 0);
	assert_int_equal(program(fd, 1, 0, &later.frame), 0);
	later.frame += 20;
	assert_int_equal(control_call(fd, VCRTC_IOCTL_VBLANK, &later), 0);
	assert_int_equal(control_call(fd, VCRTC_IOCTL_INFO, &after), 0);
	assert_int_equal(after.compositions, before.compositions);
	shown(NULL);
	assert_int_equal(control_call(fd, VCRTC_IOCTL_INFO, &after), 0);
	assert_int_equal(after.compositions, before.compositions + 1);
}

/* Time stamps lie on the grid however late the interrupt is, so this is exact. */
static void vblanks_follow_the_programmed_timing(void **state)
{
	for (int clock = 5000; clock <= 20000; clock *= 2) {
		const struct vcrtc_reg timing[] = {
			REG(TIMING, 0, CLOCK, clock), REG(TIMING, 0, HC, 200),
			REG(TIMING, 0, HSW, 1), REG(TIMING, 0, HBS, 1), REG(TIMING, 0, VC, 100),
			REG(TIMING, 0, VSW, 1), REG(TIMING, 0, VBS, 1),
		};
		struct pollfd node = { .fd = fd, .events = POLLIN };
		struct vcrtc_vblank first = {}, last = {};

		assert_int_equal(control_set(fd, timing, COUNT_OF(timing)), 0);
		assert_int_equal(control_call(fd, VCRTC_IOCTL_VBLANK, &first), 0);
		assert_int_equal(poll(&node, 1, -1), 1);
		assert_int_equal(control_call(fd, VCRTC_IOCTL_VBLANK, &last), 0);
		assert_true(last.frame > first.frame);
		last.frame += 10;
		assert_int_equal(control_call(fd, VCRTC_IOCTL_VBLANK, &last), 0);
		assert_int_equal(last.time_ns - first.time_ns,
				 (last.frame - first.frame) * (200 * 100 * 1000000ULL / clock));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_frame_shows_half_of_a_transaction),
		cmocka_unit_test(each_transaction_has_a_vblank_of_its_own),
		cmocka_unit_test(a_test_or_a_refusal_changes_nothing),
		cmocka_unit_test(nothing_is_composed_while_no_one_looks),
		cmocka_unit_test(vblanks_follow_the_programmed_timing),
	};

	return cmocka_run_group_tests(tests, set_up, tear_down);
}
