// SPDX-License-Identifier: GPL-2.0-only
/*
 * A user who may only read the control node can look. One who may write it can program.
 *
 * kernel: stock
 */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/control.h"
#include "support/kms_fixture.h"

#define NODE	"/dev/vcrtc0"
#define NOBODY	65534

static int fd = -1;

static void set_node(uid_t owner, mode_t mode)
{
	assert_ok(chown(NODE, owner, 0));
	assert_ok(chmod(NODE, mode));
}

/* This drops the capabilities too, until tear_down(). */
static void become_nobody(void)
{
	assert_ok(setegid(NOBODY));
	assert_ok(seteuid(NOBODY));
}

static int tear_down(void **state)
{
	close(fd);
	return seteuid(0) || setegid(0);
}

static void open_node(int flags)
{
	fd = open(NODE, flags);
	assert_true(fd >= 0);
}

static void assert_programming_gives(int result)
{
	struct vcrtc_reg pan = REG(SOURCE, 1, PAN_X, 1);

	assert_int_equal(control_set(fd, &pan, 1), result);
	assert_int_equal(control_draw(fd, 0x123456), result);
}

static void a_reader_can_only_look(void **state)
{
	struct vcrtc_read before = {}, after = {};
	static uint32_t pixels[1024 * 768];
	struct vcrtc_stats stats;
	struct vcrtc_info info;

	set_node(0, 0644);
	become_nobody();
	assert_int_equal(open(NODE, O_RDWR), -1);
	open_node(O_RDONLY);

	assert_ok(control_call(fd, VCRTC_IOCTL_INFO, &info));
	assert_ok(control_call(fd, VCRTC_IOCTL_VBLANK,
			       &(struct vcrtc_vblank){ .frame = info.frame + 1 }));
	assert_ok(control_capture(fd, pixels, sizeof(pixels), NULL));
	assert_ok(control_call(fd, VCRTC_IOCTL_READ, &before));

	assert_programming_gives(-EACCES);
	assert_ok(control_call(fd, VCRTC_IOCTL_READ, &after));
	assert_int_equal(after.generation, before.generation);
	assert_ok(control_call(fd, VCRTC_IOCTL_STATS, &stats));
	assert_int_equal(stats.queued + stats.counters.commands, 0);
}

static void a_writer_programs_through_a_read_only_descriptor(void **state)
{
	set_node(NOBODY, 0600);
	become_nobody();
	open_node(O_RDONLY);
	assert_programming_gives(0);
}

static void root_programs_through_a_read_only_descriptor(void **state)
{
	set_node(NOBODY, 0400);
	open_node(O_RDONLY);
	assert_programming_gives(0);
}

static void a_writable_descriptor_outlasts_its_openers_rights(void **state)
{
	set_node(0, 0600);
	open_node(O_RDWR);
	become_nobody();
	assert_programming_gives(0);
}

#define node_test(test)	cmocka_unit_test_teardown(test, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		node_test(a_reader_can_only_look),
		node_test(a_writer_programs_through_a_read_only_descriptor),
		node_test(root_programs_through_a_read_only_descriptor),
		node_test(a_writable_descriptor_outlasts_its_openers_rights),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
