// SPDX-License-Identifier: GPL-2.0-only
/*
 * Variable refresh, by frame counters and timestamps alone: the machine may be slow.
 *
 * kernel: stock
 */
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "support/kms_fixture.h"

#define NS		1000000000LL
/* The mode's clock is in whole kHz, and an event's time in microseconds. */
#define ROUNDING_NS	2000

struct vblank {
	uint64_t count;
	int64_t ns;
};

static int64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS + now.tv_nsec;
}

/* Flip, and set @submitted to a time by which the driver had the flip. */
static struct vblank flip(struct kms_fixture *f, int64_t *submitted)
{
	static bool other;
	struct drm_event_vblank event;

	other = !other;
	kms_set(&f->kms, &f->kms.plane[KMS_PRIMARY], "FB_ID", (other ? f->output : f->desktop).fb);
	assert_ok(kms_commit(&f->kms, DRM_MODE_PAGE_FLIP_EVENT));
	assert_ok(kms_wait_flip(&f->kms, &event));
	if (submitted)
		*submitted = now_ns();
	return (struct vblank){ event.sequence, event.tv_sec * NS + event.tv_usec * 1000LL };
}

static struct vblank start(struct kms_fixture *f, const char *range, unsigned int hz, bool enabled)
{
	assert_true(kms_program(f->device, range) >= 0);
	kms_set_mode(&f->kms, SCREEN_WIDTH, SCREEN_HEIGHT, hz);
	kms_set(&f->kms, &f->kms.crtc, "VRR_ENABLED", enabled);
	flip(f, NULL);
	return flip(f, NULL);
}

/* With no flip, every frame after @from must last for 1 / @hz. */
static void assert_repeats_at(struct kms_fixture *f, struct vblank from, int hz)
{
	uint64_t count, ns;

	do {
		assert_ok(vcrtc_wait_vblank(f->device, NULL));
		assert_ok(drmCrtcGetSequence(f->kms.fd, f->kms.crtc.id, &count, &ns));
	} while (count < from.count + 3);
	assert_true(llabs((int64_t)ns - from.ns - (int64_t)(count - from.count) * NS / hz) <=
		    ROUNDING_NS + (int64_t)(count - from.count));
}

static void the_register_sets_vrr_capable(void **state)
{
	struct kms_fixture *f = *state;

	for (int on = 1; on >= 0; on--) {
		assert_true(kms_program(f->device, on ? "connector.vrr=48-144" :
							"connector.vrr=off") >= 0);
		for (int ms = 0; kms_get(&f->kms, &f->kms.connector, "vrr_capable") != on; ms++) {
			assert_true(ms < KMS_PATIENCE_MS);
			usleep(1000);
		}
	}
}

static void with_no_flip_the_frame_repeats_at_the_lowest_rate(void **state)
{
	assert_repeats_at(*state, start(*state, "connector.vrr=48-144", 144, true), 48);
	assert_true(kms_chip_info(*state).signal.flags & VCRTC_SIGNAL_VRR_ENABLED);
}

static void the_rate_is_fixed_unless_both_sides_agree(void **state)
{
	struct kms_fixture *f = *state;

	assert_repeats_at(f, start(f, "connector.vrr=48-144", 144, false), 144);
	assert_repeats_at(f, start(f, "connector.vrr=off", 144, true), 144);
	assert_repeats_at(f, start(f, "connector.vrr=48-144", 30, true), 30);
}

/*
 * The frame before a flip's is never shorter than the mode's. It is no longer either, unless the
 * flip came later than that, and then it ends when the flip comes.
 */
static void check_flips(struct kms_fixture *f, unsigned int hz, int shortest_hz, int work_ms)
{
	const int64_t shortest = NS / shortest_hz, longest = NS / 2;
	struct vblank last = start(f, "connector.vrr=2-20", hz, true), next;
	unsigned int off_the_grid = 0, at_once = 0;

	for (int i = 0; i < 4 || (!at_once && !off_the_grid); i++, last = next) {
		int64_t asked, done, previous;

		assert_true(i < 200);
		usleep(work_ms * 1000);
		asked = now_ns();
		next = flip(f, &done);
		previous = last.ns + (next.count - last.count - 1) * longest;
		assert_true(next.count > last.count);
		assert_in_range(next.ns - previous, shortest - ROUNDING_NS, longest + ROUNDING_NS);
		assert_in_range(next.ns, asked - ROUNDING_NS, done);

		if (work_ms)
			off_the_grid += (next.ns - previous + ROUNDING_NS) % shortest >
					2 * ROUNDING_NS;
		else
			at_once += next.ns - previous <= shortest + ROUNDING_NS;
	}
}

static void a_quick_client_gets_the_rate_of_the_mode(void **state)
{
	check_flips(*state, 10, 10, 0);
}

static void a_quick_client_gets_no_more_than_the_highest_rate(void **state)
{
	check_flips(*state, 100, 20, 0);
}

static void a_slow_client_is_shown_when_it_flips(void **state)
{
	check_flips(*state, 20, 20, 70);
}

static void the_rate_is_fixed_again_when_the_master_has_gone(void **state)
{
	struct kms_fixture *f = *state;
	struct vcrtc_vblank first = {}, later;

	start(f, "connector.vrr=1-144", 144, true);
	assert_ok(drmDropMaster(f->kms.fd));
	assert_ok(vcrtc_wait_vblank(f->device, NULL));
	assert_ok(drmIoctl(vcrtc_fd(f->device), VCRTC_IOCTL_VBLANK, &first));
	later = (struct vcrtc_vblank){ .frame = first.frame + 3 };
	assert_ok(drmIoctl(vcrtc_fd(f->device), VCRTC_IOCTL_VBLANK, &later));
	assert_in_range((later.time_ns - first.time_ns) / (later.frame - first.frame), NS / 61,
			NS / 59);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		kms_test(the_register_sets_vrr_capable),
		kms_test(with_no_flip_the_frame_repeats_at_the_lowest_rate),
		kms_test(the_rate_is_fixed_unless_both_sides_agree),
		kms_test(a_quick_client_gets_the_rate_of_the_mode),
		kms_test(a_quick_client_gets_no_more_than_the_highest_rate),
		kms_test(a_slow_client_is_shown_when_it_flips),
		kms_test(the_rate_is_fixed_again_when_the_master_has_gone),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
