// SPDX-License-Identifier: GPL-2.0-only
/*
 * Creates and destroys cards under clients that flip and capture, and enables a card while its
 * allocations fail. The kernel's own checks are the main judge: any warning fails the test.
 * time-limit: 600
 * module: unloaded
 */
#include <fcntl.h>
#include <unistd.h>

#include "support/allocations.h"
#include "support/card_fixture.h"
#include "support/files.h"
#include "support/harness.h"
#include "support/worker.h"

static void expect(const struct worker *worker, int outcome, int wanted)
{
	if (outcome != wanted)
		fail_msg("worker %d of node %u, seed %u: %d, not %d, after %lu rounds",
			 worker->kind, worker->node, worker->seed, outcome, wanted,
			 worker->rounds);
}

/* One card in ten has two heads, more planes, writeback and the console. Returns its heads. */
static unsigned int create(long cycle)
{
	const unsigned int heads = cycle % 10 == 2 ? 2 : 1;

	card_sketch(CARD, heads);
	if (heads > 1) {
		card_add_overlays(CARD, heads, 2);
		card_add_cursors(CARD, heads);
		card_do(CARD, "crtcs/c0/writeback=1; options/fbdev=on");
	}
	card_do(CARD, "enabled=1");
	return heads;
}

static void cards_are_destroyed_under_their_clients(void **state)
{
	const long cycles = control_effort("CYCLES", 3);
	struct worker *workers = workers_new(2);

	for (long cycle = 0; cycle < cycles; cycle++) {
		const unsigned int heads = create(cycle);

		worker_start(&workers[0], WORKER_FLIP, 0, cycle);
		worker_start(&workers[1], WORKER_CAPTURE, heads - 1, cycle);
		for (int i = 0; i < 2; i++)
			expect(&workers[i], worker_await(&workers[i], 2), 0);

		/* Otherwise the card goes with its folder. */
		if (cycle % 2)
			card_do(CARD, "enabled=0");
		card_remove(CARD);
		assert_false(card_exists(CARD));
		assert_int_equal(control_open(0), -ENOENT);
		for (int i = 0; i < 2; i++)
			expect(&workers[i], worker_join(&workers[i]), -ENODEV);
		if (cycle % 20 == 19)
			print_message("# %ld cards\n", cycle + 1);
	}
}

/* Enables the card with the @nth allocation failing. Returns whether it got that far. */
static bool enable_with_failure(int nth, int *refusals)
{
	const int minors = files_count("/sys/class/drm");
	int enabled = open(CARDS_ROOT "/" CARD "/enabled", O_WRONLY);
	bool struck, refused;

	/* This has configfs allocate its buffer. */
	assert_int_equal(write(enabled, "0", 1), 1);
	allocations_fail(nth);
	refused = write(enabled, "1", 1) < 0;
	struck = allocations_restore();
	close(enabled);

	assert_true(struck || !refused);
	assert_string_equal(card_read(CARD, "enabled"), refused ? "0" : "1");
	if (!refused) {
		assert_int_equal(card_info(CARD, 1).index, 1);
		card_do(CARD, "enabled=0");
	}
	assert_false(card_exists(CARD));
	assert_int_equal(control_open(0), -ENOENT);
	assert_int_equal(files_count("/sys/class/drm"), minors);
	*refusals += refused;
	return struck;
}

/*
 * Each of the first allocations fails in turn, which covers all that comes before probe. From
 * there on, PROBE_STEP=1 takes all. faults.c says why one of DRM's functions is spared, and why
 * Linux 6.1 leaves out the start of probe.
 */
static void a_failed_allocation_leaves_nothing_behind(void **state)
{
	const int step = control_effort("PROBE_STEP", 89), first = 16;
	int refusals = 0, nth;
	bool can_spare;

	card_sketch(CARD, 2);
	card_do(CARD, "connectors/n0/options/edid=none; connectors/n0/status=2;"
		"connectors/n1/options/orientation=normal; crtcs/c1/writeback=1");
	allocations_begin();
	can_spare = !allocations_filter("reject", "drm_sysfs_minor_alloc");

	for (nth = 1; nth <= first; nth++)
		assert_true(enable_with_failure(nth, &refusals));
	assert_true(refusals > 0);
	if (!can_spare)
		nth = ALLOCATIONS_PAST_MINORS;
	while (enable_with_failure(nth, &refusals))
		nth += step;
	print_message("# faults up to %d, %d refusals\n", nth, refusals);
}

static int end_failures(void **state)
{
	allocations_end();
	return cards_remove_all(state);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(cards_are_destroyed_under_their_clients,
					  cards_remove_all),
		cmocka_unit_test_teardown(a_failed_allocation_leaves_nothing_behind, end_failures),
	};

	/* These clients turn CRCs on and never read them. */
	return harness_expect_message("Overflow of CRC buffer") ?:
	       cmocka_run_group_tests(tests, cards_setup, cards_teardown);
}
