// SPDX-License-Identifier: GPL-2.0-only
/*
 * The queue's limits, and every way in which long work ends. That work would take
 * many minutes, so a test that fails to end it runs out of time.
 */
#include <fcntl.h>
#include <poll.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

#include "node.h"
#include "support/control.h"

#define LONG_WORK	20000

static struct vcrtc *device;
static struct vcrtc_command *fills;

static void set(const char *name, const char *value)
{
	struct vcrtc_change *change;

	assert_int_equal(vcrtc_change_new(0, &change), 0);
	assert_int_equal(vcrtc_change_set(change, name, value), 0);
	assert_true(vcrtc_apply(device, change, 0) >= 0);
	vcrtc_change_free(change);
}

static int call(struct vcrtc *file, unsigned long request, void *argument)
{
	return control_call(vcrtc_fd(file), request, argument);
}

/* Fills of the whole memory */
static int queue(struct vcrtc *file, u32 count)
{
	struct vcrtc_draw draw = { .source = 1, .command_count = count };

	draw.commands = (uintptr_t)fills;
	return call(file, VCRTC_IOCTL_DRAW, &draw);
}

static struct vcrtc_stats stats(void)
{
	struct vcrtc_stats now;

	assert_int_equal(vcrtc_get_stats(device, &now, sizeof(now)), 0);
	return now;
}

static bool is_drawn(struct vcrtc *file, int milliseconds)
{
	struct pollfd watch = { .fd = vcrtc_fd(file), .events = POLLOUT };

	return poll(&watch, 1, milliseconds) == 1 && watch.revents == POLLOUT;
}

/* Another open file, whose work is under way. */
static struct vcrtc *start_long_work(void)
{
	u64 pixels = stats().counters.pixels;
	struct vcrtc *file;

	assert_int_equal(vcrtc_open(0, &file), 0);
	assert_int_equal(queue(file, LONG_WORK), 0);
	while (stats().counters.pixels == pixels)
		usleep(1000);
	return file;
}

/* A child that is asleep in @action, and exits with its errno. */
static pid_t start_sleeper(struct vcrtc *file, int (*action)(struct vcrtc *file))
{
	pid_t child = fork();
	char path[64], state = 0;

	if (!child)
		_exit(-action(file));
	snprintf(path, sizeof(path), "/proc/%d/stat", child);
	while (state != 'S') {
		FILE *stat = fopen(path, "r");

		assert_int_equal(fscanf(stat, "%*d %*s %c", &state), 1);
		assert_int_not_equal(state, 'Z');
		fclose(stat);
	}
	return child;
}

static int exit_status(pid_t child)
{
	int status;

	assert_int_equal(waitpid(child, &status, 0), child);
	return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static int queue_nothing(struct vcrtc *file)
{
	return queue(file, 0);
}

static void closing_stops_the_work(void **state)
{
	for (int paced = 0; paced < 2; paced++) {
		struct vcrtc *file;

		set("bus.paced", paced ? "on" : "off");
		file = start_long_work();
		assert_int_equal(queue(file, 1), 0);
		assert_false(is_drawn(file, 0));
		assert_true(is_drawn(device, 0));

		assert_int_equal(queue(device, 0), 0);
		assert_false(is_drawn(device, 0));
		assert_int_equal(stats().queued, 3);
		vcrtc_close(file);
		assert_true(is_drawn(device, -1));
		assert_int_equal(vcrtc_wait_drawn(device), 0);
		assert_int_equal(stats().queued, 0);
	}
}

static void killing_the_waiter_stops_the_work(void **state)
{
	struct vcrtc *file = start_long_work();
	pid_t child = start_sleeper(file, vcrtc_wait_drawn);

	kill(child, SIGKILL);
	assert_int_equal(exit_status(child), -SIGKILL);
	assert_int_equal(vcrtc_wait_drawn(file), -ECANCELED);
	assert_int_equal(vcrtc_wait_drawn(file), 0);
	vcrtc_close(file);
}

static void the_queue_is_bounded(void **state)
{
	struct vcrtc *file = start_long_work();
	pid_t child;

	fcntl(vcrtc_fd(file), F_SETFL, O_NONBLOCK);
	for (int n = 1; n < VCRTC_QUEUE_BATCHES; n++)
		assert_int_equal(queue(file, 1), 0);
	assert_int_equal(queue(file, 1), -EAGAIN);

	/* The child has the file too, and must let go of it. */
	child = fork();
	if (!child) {
		vcrtc_close(file);
		_exit(-(queue_nothing(device) ?: vcrtc_wait_drawn(device)));
	}
	vcrtc_close(file);
	assert_int_equal(exit_status(child), 0);

	file = start_long_work();
	fcntl(vcrtc_fd(file), F_SETFL, O_NONBLOCK);
	assert_int_equal(queue(file, VCRTC_MAX_COMMANDS), 0);
	assert_int_equal(queue(file, VCRTC_MAX_COMMANDS), -EAGAIN);
	assert_int_equal(queue(file, VCRTC_MAX_COMMANDS + 1), -EINVAL);
	vcrtc_close(file);
}

static void bad_calls_take_no_room(void **state)
{
	struct vcrtc_draw good = { .source = 1, .command_count = 1, .commands = (uintptr_t)fills };
	struct vcrtc_draw bad[] = { good, good, good, good, good, good };
	const int errors[] = { -EINVAL, -EINVAL, -EINVAL, -EINVAL, -EFAULT, -EFAULT };
	u64 commands = stats().counters.commands;

	bad[0].flags = 1;
	bad[1].source = 0;
	bad[2].source = VCRTC_SOURCES;
	bad[3].data_size = U32_MAX;
	bad[4].commands = 8;
	bad[5].data_size = 1;
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert_int_equal(call(device, VCRTC_IOCTL_DRAW, &bad[i]), errors[i]);
	assert_int_equal(call(device, VCRTC_IOCTL_DRAW_WAIT,
			      &(struct vcrtc_draw_wait){ .batch = 1000 }), -EINVAL);
	assert_int_equal(call(device, VCRTC_IOCTL_DRAW_WAIT,
			      &(struct vcrtc_draw_wait){ .reserved = 1 }), -EINVAL);
	assert_int_equal(stats().queued, 0);
	assert_int_equal(stats().counters.commands, commands);
}

static void a_batch_follows_the_bus(void **state)
{
	struct vcrtc *file;
	u64 bus_ns;

	set("bus.paced", "off");
	file = start_long_work();
	bus_ns = stats().counters.bus_ns;
	set("bus.paced", "on");
	while (stats().counters.bus_ns == bus_ns)
		usleep(1000);
	vcrtc_close(file);
}

static void unbinding_wakes_the_waiters(void **state)
{
	struct vcrtc *file = start_long_work();
	pid_t waiter, latecomer;

	for (int n = 1; n < VCRTC_QUEUE_BATCHES; n++)
		assert_int_equal(queue(file, 1), 0);
	waiter = start_sleeper(file, vcrtc_wait_drawn);
	latecomer = start_sleeper(file, queue_nothing);

	assert_int_equal(control_bind(0, false), 0);
	assert_int_equal(exit_status(waiter), ENODEV);
	assert_int_equal(exit_status(latecomer), ENODEV);
	assert_int_equal(queue(file, 1), -ENODEV);
	assert_false(is_drawn(file, 0));

	assert_int_equal(control_bind(0, true), 0);
	vcrtc_close(file);
	vcrtc_close(device);
	assert_int_equal(vcrtc_open(0, &device), 0);
	vcrtc_close(start_long_work());
}

static int set_up(void **state)
{
	fills = calloc(VCRTC_MAX_COMMANDS, sizeof(*fills));
	for (int n = 0; n < VCRTC_MAX_COMMANDS; n++)
		fills[n] = (struct vcrtc_command){ VCRTC_DRAW_FILL, n, { 0, 0, S32_MAX, S32_MAX } };
	return vcrtc_open(0, &device);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(bad_calls_take_no_room),
		cmocka_unit_test(closing_stops_the_work),
		cmocka_unit_test(killing_the_waiter_stops_the_work),
		cmocka_unit_test(the_queue_is_bounded),
		cmocka_unit_test(a_batch_follows_the_bus),
		cmocka_unit_test(unbinding_wakes_the_waiters),
	};

	return cmocka_run_group_tests(tests, set_up, NULL);
}
