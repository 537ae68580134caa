// SPDX-License-Identifier: GPL-2.0-only
/*
 * Removal under load, clients that are killed, and all of them against each other.
 * The kernel's own checks are the main judge: any warning fails the test.
 * time-limit: 600
 * module: unloaded
 */
#include <fcntl.h>
#include <sched.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cmocka.h>

#include "monitor/modes.h"
#include "support/control.h"
#include "support/dice.h"
#include "support/harness.h"
#include "support/kms.h"
#include "support/worker.h"

#define HEADS		2
#define LARGEST		8192
#define VISITS		8
#define PARAMETERS	WORKER_PARAMETERS " heads=2"

/* A head works if it shows what is drawn on it. */
static void assert_head_works(unsigned int node)
{
	struct vcrtc_reg show = REG(LATTICE, 0, BLOCKS, 1);
	struct vcrtc_commit commit = {
		.flags = VCRTC_COMMIT_RESET, .reg_count = 1, .regs = (uintptr_t)&show,
	};
	static uint32_t pixels[64 * 48];
	int fd = control_open(node);

	assert_int_equal(control_call(fd, VCRTC_IOCTL_COMMIT, &commit), 0);
	assert_int_equal(control_draw(fd, 0x123456), 0);
	assert_int_equal(control_capture(fd, pixels, sizeof(pixels), NULL), 0);
	assert_int_equal(pixels[15], 0xff123456);
	assert_int_equal(pixels[16], 0xff000000);
	close(fd);
}

static void assert_works(unsigned int card)
{
	for (unsigned int head = 0; head < HEADS; head++)
		assert_head_works(card * HEADS + head);
}

static void expect(const struct worker *worker, int outcome, int wanted)
{
	if (outcome != wanted)
		fail_msg("worker %d of node %u, seed %u: %d, not %d, after %lu rounds",
			 worker->kind, worker->node, worker->seed, outcome, wanted,
			 worker->rounds);
}

/* One head has a worker of every kind. The other has all but those that use the whole card. */
static void unbinding_wakes_every_client_with_enodev(void **state)
{
	const int count = WORKER_KINDS + WORKER_FLIP;
	struct worker *workers = workers_new(count);

	assert_int_equal(harness_reload(PARAMETERS), 0);
	for (int round = 0; round < control_effort("UNBINDS", 2); round++) {
		for (int i = 0; i < count; i++)
			worker_start(&workers[i], i % WORKER_KINDS,
				     (round + i / WORKER_KINDS) % HEADS, 100 * round + i);
		for (int i = 0; i < count; i++)
			expect(&workers[i], worker_await(&workers[i], 3), 0);

		assert_int_equal(control_bind(0, false), 0);
		for (int head = 0; head < HEADS; head++)
			assert_int_equal(control_open(head), -ENOENT);
		/* Every other time, the new device comes before the old one's clients go. */
		if (round % 2)
			assert_int_equal(control_bind(0, true), 0);
		for (int i = 0; i < count; i++)
			expect(&workers[i], worker_join(&workers[i]), -ENODEV);
		if (!(round % 2))
			assert_int_equal(control_bind(0, true), 0);
		assert_works(0);
	}
}

/*
 * The workers start on the first head of one card and on the last head of the other. One
 * that is killed starts again on any head of its card.
 */
static void clients_of_two_devices_race_and_are_killed(void **state)
{
	const int count = 2 * WORKER_KINDS;
	struct worker *workers = workers_new(count);
	struct dice dice = { .state = 7 };

	assert_int_equal(harness_reload(PARAMETERS " devices=2"), 0);
	for (int i = 0; i < count; i++)
		worker_start(&workers[i], i / 2, i % 2 ? 2 * HEADS - 1 : 0, i);
	for (int n = 0; n < control_effort("KILLS", 6); n++) {
		struct worker *victim = &workers[dice_roll(&dice) % count];

		if (dice_one_in(&dice, 2))
			expect(victim, worker_await(victim, dice_between(&dice, 1, 3)), 0);
		usleep(dice_between(&dice, 0, 50000));
		kill(victim->pid, SIGKILL);
		expect(victim, worker_join(victim), SIGKILL);
		worker_start(victim, victim->kind,
			     victim->node / HEADS * HEADS + dice_roll(&dice) % HEADS, 1000 + n);
	}
	for (int i = 0; i < count; i++) {
		expect(&workers[i], worker_await(&workers[i], 3), 0);
		kill(workers[i].pid, SIGKILL);
		expect(&workers[i], worker_join(&workers[i]), SIGKILL);
	}
	assert_works(0);
	assert_works(1);
}

static void the_module_loads_and_unloads_again_and_again(void **state)
{
	int module = open(getenv("VCRTC_MODULE"), O_RDONLY);

	for (int n = 0; n < control_effort("CYCLES", 2); n++) {
		assert_int_equal(syscall(SYS_delete_module, "vcrtc", 0), 0);
		assert_int_equal(control_open(0), -ENOENT);
		assert_int_equal(syscall(SYS_finit_module, module, PARAMETERS, 0), 0);
		assert_works(0);
	}
	close(module);
}

/* Returns how often this task got from one CPU to the next during the first composition. */
static unsigned long visits_while_composing(int fd, int rows)
{
	struct vcrtc_reg regs[VCRTC_TIMING_VBW + 1];
	struct vcrtc_info before, now;
	struct vcrtc_timing timing;
	unsigned long visits = 0;
	cpu_set_t cpus;
	char mode[32];
	int crc;

	snprintf(mode, sizeof(mode), "%dx%d@1000", LARGEST, rows);
	assert_int_equal(vcrtc_mode_parse(mode, &timing, NULL), 0);
	for (u32 i = 0; i < COUNT_OF(regs); i++)
		regs[i] = (struct vcrtc_reg){ VCRTC_REG(VCRTC_UNIT_TIMING, 0, i), 0,
					      ((s32 *)&timing)[i] };
	assert_int_equal(control_set(fd, regs, COUNT_OF(regs)), 0);
	assert_int_equal(control_call(fd, VCRTC_IOCTL_INFO, &before), 0);
	crc = kms_crc_open(0);
	assert_true(crc >= 0);
	do {
		CPU_ZERO(&cpus);
		CPU_SET(visits++ % sysconf(_SC_NPROCESSORS_ONLN), &cpus);
		assert_int_equal(sched_setaffinity(0, sizeof(cpus), &cpus), 0);
		assert_int_equal(control_call(fd, VCRTC_IOCTL_INFO, &now), 0);
		usleep(visits < VISITS ? 1000 : 200000);
	} while (now.compositions == before.compositions);
	close(crc);
	return visits;
}

/*
 * In a kernel that does not preempt itself, a composition that did not yield would
 * keep a task off its CPU for as long as it takes. Here each CPU is visited many
 * times before the first one is over, and turning CRCs on does not wait for it.
 * A machine that composes too quickly for that goes on to the largest mode.
 */
static void a_large_and_fast_mode_leaves_the_cpus_usable(void **state)
{
	int rows = control_effort("ROWS", 1024), fd;

	assert_int_equal(harness_reload(PARAMETERS), 0);
	fd = control_open(0);
	if (visits_while_composing(fd, rows) < VISITS) {
		/* Let the last composition end, so that it is not taken for the next one. */
		assert_works(0);
		assert_true(visits_while_composing(fd, LARGEST) >= VISITS);
	}
	close(fd);
	assert_works(0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(unbinding_wakes_every_client_with_enodev),
		cmocka_unit_test(clients_of_two_devices_race_and_are_killed),
		cmocka_unit_test(the_module_loads_and_unloads_again_and_again),
		cmocka_unit_test(a_large_and_fast_mode_leaves_the_cpus_usable),
	};

	/* These clients turn CRCs on and never read them. */
	return harness_expect_message("Overflow of CRC buffer") ?:
	       cmocka_run_group_tests(tests, NULL, NULL);
}
