// SPDX-License-Identifier: GPL-2.0-only
/* The watchdog, by a clock of the test's own. */
#include <kunit/test.h>

#include "kms/watchdog.h"

#define PENDING		0
#define SIGNALLED	1

struct bench {
	struct vcrtc_watchdog watchdog;
	struct vcrtc_guarded guarded[2];
	struct dma_fence fence[2];
	spinlock_t lock;		/* the fences' */
	unsigned int progress;
	ktime_t now;
};

static const char *fence_name(struct dma_fence *fence)
{
	return "test";
}

static const struct dma_fence_ops fence_ops = {
	.get_driver_name = fence_name,
	.get_timeline_name = fence_name,
};

static int watchdog_init(struct kunit *test)
{
	struct bench *b = kunit_kzalloc(test, sizeof(*b), GFP_KERNEL);
	u64 context = dma_fence_context_alloc(1);
	unsigned int i;

	if (!b)
		return -ENOMEM;
	test->priv = b;
	spin_lock_init(&b->lock);
	vcrtc_watchdog_init(&b->watchdog);
	for (i = 0; i < ARRAY_SIZE(b->fence); i++)
		dma_fence_init(&b->fence[i], &fence_ops, &b->lock, context, i + 1);
	return 0;
}

static void guard_both(struct bench *b)
{
	vcrtc_watchdog_guard(&b->watchdog, &b->guarded[0], &b->fence[0]);
	vcrtc_watchdog_guard(&b->watchdog, &b->guarded[1], &b->fence[1]);
}

/* At 50 Hz, with @steps of progress in each frame. */
static void pass_seconds(struct bench *b, unsigned int seconds, unsigned int steps)
{
	unsigned int frame;

	for (frame = 0; frame < 50 * seconds; frame++) {
		b->now += 20 * NSEC_PER_MSEC;
		b->progress += steps;
		vcrtc_watchdog_look(&b->watchdog, b->progress, b->now);
	}
}

static void expect_status(struct kunit *test, int first, int second)
{
	struct bench *b = test->priv;

	KUNIT_EXPECT_EQ(test, dma_fence_get_status(&b->fence[0]), first);
	KUNIT_EXPECT_EQ(test, dma_fence_get_status(&b->fence[1]), second);
}

static void a_stall_fails_every_fence_for_good(struct kunit *test)
{
	struct bench *b = test->priv;

	pass_seconds(b, 60, 0);
	guard_both(b);
	pass_seconds(b, 9, 0);
	expect_status(test, PENDING, PENDING);
	pass_seconds(b, 2, 0);
	expect_status(test, -ETIMEDOUT, -ETIMEDOUT);

	vcrtc_watchdog_signal(&b->watchdog, &b->guarded[0], 0);
	vcrtc_watchdog_signal(&b->watchdog, &b->guarded[1], -ENOMEM);
	expect_status(test, -ETIMEDOUT, -ETIMEDOUT);
}

static void slow_work_takes_its_time(struct kunit *test)
{
	struct bench *b = test->priv;

	guard_both(b);
	pass_seconds(b, 9, 0);
	pass_seconds(b, 60, 1);
	pass_seconds(b, 9, 0);
	vcrtc_watchdog_signal(&b->watchdog, &b->guarded[0], 0);
	pass_seconds(b, 9, 0);
	expect_status(test, SIGNALLED, PENDING);
	vcrtc_watchdog_signal(&b->watchdog, &b->guarded[1], -ENOMEM);
	expect_status(test, SIGNALLED, -ENOMEM);
}

static void a_stopped_machine_is_no_stall(struct kunit *test)
{
	struct bench *b = test->priv;

	guard_both(b);
	b->now += ktime_set(3600, 0);
	pass_seconds(b, 1, 0);
	expect_status(test, PENDING, PENDING);
}

static struct kunit_case watchdog_cases[] = {
	KUNIT_CASE(a_stall_fails_every_fence_for_good),
	KUNIT_CASE(slow_work_takes_its_time),
	KUNIT_CASE(a_stopped_machine_is_no_stall),
	{}
};

static struct kunit_suite watchdog_suite = {
	.name = "vcrtc_watchdog",
	.init = watchdog_init,
	.test_cases = watchdog_cases,
};

kunit_test_suite(watchdog_suite);
