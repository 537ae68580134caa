// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the vector paths against the general one inside the kernel, where they are built with
 * the kernel's compiler flags and run between kernel_fpu_begin() and kernel_fpu_end().
 */
#include <kunit/test.h>
#include <linux/vmalloc.h>

#include "tests/path_trials.h"

/* This test may run under emulation, so it leaves most alignments to the host's unit tests. */
#define MARGIN_STEP	19

/* vmalloc() leaves an unmapped guard page after each area, and so also before the next one. */
static int paths_init(struct kunit *test)
{
	struct trial *t = kunit_kzalloc(test, sizeof(*t), GFP_KERNEL);
	unsigned int i;

	if (!t)
		return -ENOMEM;
	test->priv = t;
	t->page_size = PAGE_SIZE;
	for (i = 0; i < TRIAL_PAGES; i++) {
		t->page[i] = vzalloc(PAGE_SIZE);
		if (!t->page[i])
			return -ENOMEM;
	}
	return 0;
}

static void paths_exit(struct kunit *test)
{
	struct trial *t = test->priv;
	unsigned int i;

	for (i = 0; t && i < TRIAL_PAGES; i++)
		vfree(t->page[i]);
}

static void loop_describe(const struct trial_loop *loop, char *text)
{
	strscpy(text, loop->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(loop, trial_loops, loop_describe);

static void paths_equal_general(struct kunit *test)
{
	struct trial *t = test->priv;
	unsigned int number;

	for (number = 0; vcrtc_path_get(number); number++) {
		const struct vcrtc_path *path = vcrtc_path_get(number);
		int variant = trial_sweep(t, path, test->param_value, MARGIN_STEP);

		KUNIT_ASSERT_EQ_MSG(test, variant, -1, "%s differs at width %u, margin %u",
				    path->name, t->count, t->margin);
	}
}

static struct kunit_case paths_cases[] = {
	KUNIT_CASE_PARAM(paths_equal_general, loop_gen_params),
	{}
};

static struct kunit_suite paths_suite = {
	.name = "vcrtc_paths",
	.init = paths_init,
	.exit = paths_exit,
	.test_cases = paths_cases,
};

kunit_test_suite(paths_suite);
