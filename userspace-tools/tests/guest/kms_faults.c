// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fault registers and connector.link, as a KMS client sees them.
 * module: unloaded
 * kernel: stock
 */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include <linux/fb.h>

#include "support/card_fixture.h"

#define HZ		30
#define LONGEST_DELAY	(5 * HZ)	/* in vblanks */
#define ATTEMPTS	30
#define OLD		0xff204060
#define NEW		0xffc08040
#define TEST_ONLY	DRM_MODE_ATOMIC_TEST_ONLY
#define WITH_EVENT	(DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT)

#define FAULT(field, value)		((struct vcrtc_reg)REG(FAULT, 0, field, value))
#define LINK(value)			((struct vcrtc_reg)REG(CONNECTOR, 0, LINK, value))

/* The screen shows the first of these at the start of each test. */
static const struct kms_buffer *old, *new;

static void set(struct card_fixture *f, struct vcrtc_reg reg)
{
	assert_ok(control_set(f->control, &reg, 1));
}

static void assert_holds(struct card_fixture *f, struct vcrtc_reg reg)
{
	assert_int_equal(control_get(f->control, reg), reg.value);
}

/* The head runs at HZ with a master and without. */
static struct kms *start(struct card_fixture *f, unsigned int heads, const char *steps)
{
	card_sketch(CARD, heads);
	card_add_cursors(CARD, 1);
	card_do(CARD, "connectors/n0/options/modes=%dx%d@%d; %s", CARDS_WIDTH, CARDS_HEIGHT, HZ,
		steps);
	card_open(f);
	old = card_light(f, &f->kms, HZ, OLD);
	new = card_buffer(f, DRM_FORMAT_XRGB8888, CARDS_WIDTH, CARDS_HEIGHT, NEW);
	return &f->kms;
}

static int flip(struct kms *kms, const struct kms_buffer *buffer, uint32_t flags)
{
	kms_set_plane(kms, KMS_PRIMARY, buffer, 0, 0);
	return kms_commit(kms, flags);
}

static uint32_t shown(struct card_fixture *f)
{
	card_capture(f);
	return f->pixels[0][CARDS_WIDTH - 1];
}

static uint64_t frame(struct card_fixture *f)
{
	struct vcrtc_info info;

	assert_ok(control_call(f->control, VCRTC_IOCTL_INFO, &info));
	return info.frame;
}

/* Waits for the flip's event, and returns the vblanks from the count @before to that. */
static uint32_t vblanks_to_event(struct kms *kms, uint32_t before)
{
	struct drm_event_vblank event;

	assert_ok(kms_wait_flip(kms, &event));
	return event.sequence - before;
}

static void real_commits_fail_with_nothing_changed(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = start(f, 1, "");
	int fence = 0;

	set(f, FAULT(COMMITS, 3));
	assert_ok(flip(kms, new, TEST_ONLY));
	assert_holds(f, FAULT(COMMITS, 3));

	/* A commit that is wrong anyway uses no count. */
	kms_set(kms, &kms->plane[KMS_PRIMARY], "SRC_X", 1 << 16);
	assert_int_equal(kms_commit(kms, 0), -ENOSPC);

	assert_int_equal(flip(kms, new, 0), -EINVAL);
	assert_holds(f, FAULT(COMMITS, 2));
	kms_set(kms, &kms->crtc, "OUT_FENCE_PTR", (uintptr_t)&fence);
	assert_int_equal(flip(kms, new, WITH_EVENT), -EINVAL);
	assert_int_equal(fence, -1);
	kms_set_mode(kms, 32, 32, 60);
	assert_int_equal(flip(kms, new, 0), -EINVAL);
	assert_holds(f, FAULT(COMMITS, 0));

	assert_int_equal(shown(f), OLD);
	assert_int_equal(kms_get(kms, &kms->plane[KMS_PRIMARY], "FB_ID"), old->fb);
	assert_false(kms_is_readable(kms->fd, 0));
	assert_ok(flip(kms, new, 0));
	assert_int_equal(shown(f), NEW);
}

#define LEGACY_CALLS	8

static int legacy_call(struct kms *kms, int which)
{
	const uint32_t crtc = kms->crtc.id, primary = kms->plane[KMS_PRIMARY].id;
	static uint16_t ramp[256];

	switch (which) {
	case 0:
		return drmModePageFlip(kms->fd, crtc, new->fb, 0, NULL);
	case 1:
		return drmModeSetCrtc(kms->fd, crtc, new->fb, 0, 0, &kms->connector.id, 1,
				      &kms->mode);
	case 2:
		return drmModeSetPlane(kms->fd, primary, crtc, new->fb, 0, 0, 0, 8, 8, 0, 0,
				       8 << 16, 8 << 16);
	case 3:
		return drmModeSetCursor(kms->fd, crtc, new->handle, 8, 8);
	case 4:
		return drmModeMoveCursor(kms->fd, crtc, 5, 5);
	case 5:
		return drmModeCrtcSetGamma(kms->fd, crtc, 256, ramp, ramp, ramp);
	case 6:
		return drmModeObjectSetProperty(kms->fd, primary, DRM_MODE_OBJECT_PLANE,
						kms_property(kms->plane, "alpha")->prop_id, 0);
	default:
		return drmModeConnectorSetProperty(kms->fd, kms->connector.id,
						   kms_property(&kms->connector, "DPMS")->prop_id,
						   DRM_MODE_DPMS_OFF);
	}
}

static void legacy_ioctls_fail_too(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = start(f, 1, "");

	assert_ok(drmModeSetCursor(kms->fd, kms->crtc.id, old->handle, 8, 8));
	assert_ok(flip(kms, old, 0));
	set(f, FAULT(ERROR, VCRTC_ERROR_EIO));
	set(f, FAULT(COMMITS, LEGACY_CALLS));
	set(f, FAULT(TESTS, 1));
	for (int i = 0; i < LEGACY_CALLS; i++)
		assert_int_equal(legacy_call(kms, i), -EIO);
	assert_holds(f, FAULT(COMMITS, 0));
	card_capture(f);
	assert_int_equal(f->pixels[6][6], OLD);
	assert_int_equal(f->pixels[20][20], OLD);

	for (int i = 0; i < LEGACY_CALLS; i++)
		assert_ok(legacy_call(kms, i));
	assert_holds(f, FAULT(TESTS, 1));
}

static void only_commits_on_that_head_fail(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = start(f, 2, ""), second;
	const struct kms_buffer *buffer;

	assert_ok(kms_open_head(&second, kms, 1));
	set(f, FAULT(COMMITS, 1));
	set(f, FAULT(TESTS, 1));
	set(f, FAULT(LATE, 3));
	buffer = card_light(f, &second, 240, OLD);
	assert_ok(flip(&second, buffer, TEST_ONLY));
	assert_ok(flip(&second, buffer, 0));

	/* A commit on both heads fails whole. */
	for (int real = 0; real < 2; real++) {
		kms_set_plane(&second, KMS_PRIMARY, new, 0, 0);
		assert_int_equal(flip(kms, new, real ? 0 : TEST_ONLY), -EINVAL);
	}
	assert_int_equal(kms_get(kms, &second.plane[KMS_PRIMARY], "FB_ID"), buffer->fb);
	assert_holds(f, FAULT(LATE, 3));
	kms_close(&second);
}

static void tests_fail_and_real_commits_do_not(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = start(f, 1, "");

	set(f, FAULT(TESTS, 2));
	for (int left = 1; left >= 0; left--) {
		assert_ok(flip(kms, new, 0));
		assert_int_equal(flip(kms, old, TEST_ONLY), -EINVAL);
		assert_holds(f, FAULT(TESTS, left));

		/* Another register's transaction does not bring the first count back. */
		set(f, FAULT(COMMITS, 0));
	}
	assert_ok(flip(kms, old, TEST_ONLY));
}

static void each_error_can_be_chosen(void **state)
{
	static const int errors[][2] = {
		{ VCRTC_ERROR_EBUSY, EBUSY }, { VCRTC_ERROR_ENOMEM, ENOMEM },
		{ VCRTC_ERROR_ENOSPC, ENOSPC }, { VCRTC_ERROR_EIO, EIO },
		{ VCRTC_ERROR_EINVAL, EINVAL },
	};
	struct card_fixture *f = *state;
	struct kms *kms = start(f, 1, "");

	set(f, FAULT(COMMITS, COUNT_OF(errors)));
	set(f, FAULT(TESTS, COUNT_OF(errors)));
	for (size_t i = 0; i < COUNT_OF(errors); i++) {
		set(f, FAULT(ERROR, errors[i][0]));
		assert_int_equal(flip(kms, new, TEST_ONLY), -errors[i][1]);
		assert_int_equal(flip(kms, new, 0), -errors[i][1]);
	}
}

static void only_an_accepted_transaction_sets_them_and_reset_clears_them(void **state)
{
	const struct vcrtc_reg regs[] = {
		FAULT(COMMITS, 5), FAULT(TESTS, 6), FAULT(ERROR, VCRTC_ERROR_EIO), FAULT(LATE, 7),
		LINK(VCRTC_LINK_BAD), FAULT(ERROR, VCRTC_ERROR_EIO + 1),
	};
	const size_t good = COUNT_OF(regs) - 1;
	struct vcrtc_commit commit = {
		.flags = VCRTC_COMMIT_TEST_ONLY, .reg_count = good, .regs = (uintptr_t)regs,
	};
	struct card_fixture *f = *state;
	struct kms *kms = start(f, 1, "");

	assert_ok(control_call(f->control, VCRTC_IOCTL_COMMIT, &commit));
	assert_int_equal(control_set(f->control, regs, COUNT_OF(regs)), -EINVAL);
	assert_int_equal(control_set(f->control, &FAULT(COMMITS, -1), 1), -EINVAL);
	for (size_t i = 0; i < good; i++)
		assert_int_equal(control_get(f->control, regs[i]), 0);

	assert_ok(control_set(f->control, regs, good));
	for (size_t i = 0; i < good; i++)
		assert_holds(f, regs[i]);

	commit = (struct vcrtc_commit){ .flags = VCRTC_COMMIT_RESET };
	assert_ok(control_call(f->control, VCRTC_IOCTL_COMMIT, &commit));
	for (size_t i = 0; i < good; i++)
		assert_int_equal(control_get(f->control, regs[i]), 0);
	assert_ok(flip(kms, new, TEST_ONLY));
	assert_ok(flip(kms, new, 0));
}

/*
 * A flip is never earlier than @wanted vblanks after its ioctl began. A busy host can make it
 * later, so it has several attempts to be exact.
 */
static void assert_flip_takes(struct card_fixture *f, int late, uint32_t flags, uint32_t wanted)
{
	struct kms *kms = &f->kms;

	for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
		uint32_t before, taken;

		set(f, FAULT(LATE, late));
		before = kms_vblank_count(kms);
		assert_ok(drmModePageFlip(kms->fd, kms->crtc.id, attempt % 2 ? old->fb : new->fb,
					  flags | DRM_MODE_PAGE_FLIP_EVENT, NULL));
		assert_holds(f, FAULT(LATE, 0));
		taken = vblanks_to_event(kms, before);
		assert_in_range(taken, wanted, INT32_MAX);
		if (taken == wanted)
			return;
	}
	fail_msg("with fault.late=%d, no flip took %u vblanks", late, wanted);
}

static void a_flip_is_exactly_so_many_vblanks_late(void **state)
{
	struct card_fixture *f = *state;

	start(f, 1, "");
	assert_flip_takes(f, 1, 0, 2);
	assert_flip_takes(f, 4, 0, 5);
	assert_flip_takes(f, 0, 0, 1);
	assert_flip_takes(f, 3, DRM_MODE_PAGE_FLIP_ASYNC, 3);
}

static void the_picture_changes_late_too_under_captures(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = start(f, 1, "");
	const int late = 6;

	for (int attempt = 0, seen = 0; seen < 2; attempt++) {
		uint64_t due;

		assert_true(attempt < ATTEMPTS);
		assert_ok(flip(kms, old, 0));
		set(f, FAULT(LATE, late));
		due = frame(f) + 1 + late;
		assert_ok(flip(kms, new, WITH_EVENT));
		for (seen = 0; card_capture(f) < due; seen++)
			assert_int_equal(f->pixels[0][0], OLD);
		vblanks_to_event(kms, 0);
		assert_int_equal(shown(f), NEW);
	}
}

static void modesets_and_cursors_are_not_late(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = start(f, 1, "");

	set(f, FAULT(LATE, 2));
	assert_ok(flip(kms, new, TEST_ONLY));
	assert_ok(drmModeSetCursor(kms->fd, kms->crtc.id, new->handle, 8, 8));
	assert_ok(drmModeMoveCursor(kms->fd, kms->crtc.id, 5, 5));
	card_light(f, kms, 2 * HZ, NEW);
	assert_holds(f, FAULT(LATE, 2));
	assert_ok(flip(kms, old, 0));
	assert_holds(f, FAULT(LATE, 0));
}

/* DRM logs an error if it gives up waiting, and that fails the test. */
static void the_longest_delay_ends_before_drm_times_out(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = start(f, 1, "");
	uint32_t before;

	set(f, FAULT(LATE, INT32_MAX));
	before = kms_vblank_count(kms);
	assert_ok(flip(kms, new, WITH_EVENT));
	assert_int_equal(flip(kms, old, WITH_EVENT), -EBUSY);
	assert_ok(flip(kms, old, 0));
	assert_in_range(vblanks_to_event(kms, before), LONGEST_DELAY, INT32_MAX);
	assert_int_equal(shown(f), OLD);
}

/* Starts a flip with the longest delay, and returns DRM's count from before it. */
static uint32_t start_delay(struct card_fixture *f)
{
	uint32_t before;

	set(f, FAULT(LATE, INT32_MAX));
	before = kms_vblank_count(&f->kms);
	assert_ok(flip(&f->kms, new, WITH_EVENT));
	assert_int_equal(shown(f), OLD);
	assert_int_equal(shown(f), OLD);
	return before;
}

static void dropping_the_master_ends_a_delay(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = start(f, 1, "");
	uint32_t before = start_delay(f);

	assert_ok(drmDropMaster(kms->fd));
	assert_in_range(vblanks_to_event(kms, before), 2, LONGEST_DELAY - 1);
	assert_int_equal(shown(f), NEW);
}

static void closing_the_card_ends_a_delay(void **state)
{
	struct card_fixture *f = *state;
	uint64_t before;

	start(f, 1, "");
	before = frame(f);
	start_delay(f);
	card_close(f);
	assert_in_range(card_info(CARD, 0).frame - before, 2, LONGEST_DELAY - 1);
}

static void destroying_the_card_ends_a_delay(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = start(f, 1, "");
	uint32_t before = start_delay(f);

	card_do(CARD, "enabled=0");
	assert_in_range(vblanks_to_event(kms, before), 2, LONGEST_DELAY - 1);
}

static void assert_link(struct card_fixture *f, int link)
{
	assert_holds(f, LINK(link));
	assert_int_equal(kms_get(&f->kms, &f->kms.connector, "link-status"),
			 link == VCRTC_LINK_BAD ? DRM_MODE_LINK_STATUS_BAD :
						  DRM_MODE_LINK_STATUS_GOOD);
}

static void set_link(struct card_fixture *f, int link)
{
	int watch = cards_watch_hotplugs();

	set(f, LINK(link));
	assert_int_equal(cards_next_hotplug(watch), f->kms.connector.id);
	close(watch);
	assert_link(f, link);
}

static void a_bad_link_lasts_until_a_modeset(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = start(f, 1, "");

	set_link(f, VCRTC_LINK_BAD);
	kms_set(kms, &kms->connector, "CRTC_ID", kms->crtc.id);
	assert_ok(flip(kms, new, 0));
	kms_set_mode(kms, CARDS_WIDTH, CARDS_HEIGHT, 2 * HZ);
	assert_ok(kms_commit(kms, TEST_ONLY));
	set(f, FAULT(COMMITS, 1));
	kms_set_mode(kms, CARDS_WIDTH, CARDS_HEIGHT, 2 * HZ);
	assert_int_equal(kms_commit(kms, 0), -EINVAL);
	assert_link(f, VCRTC_LINK_BAD);
	card_light(f, kms, 2 * HZ, NEW);
	assert_link(f, VCRTC_LINK_GOOD);

	/* A client that keeps its mode writes the property, or else uses SETCRTC. */
	set_link(f, VCRTC_LINK_BAD);
	kms_set(kms, &kms->connector, "link-status", DRM_MODE_LINK_STATUS_GOOD);
	assert_ok(kms_commit(kms, 0));
	assert_link(f, VCRTC_LINK_GOOD);

	set_link(f, VCRTC_LINK_BAD);
	assert_ok(drmModeSetCrtc(kms->fd, kms->crtc.id, old->fb, 0, 0, &kms->connector.id, 1,
				 &kms->mode));
	assert_link(f, VCRTC_LINK_GOOD);

	set_link(f, VCRTC_LINK_BAD);
	set_link(f, VCRTC_LINK_GOOD);
}

static void the_kernels_own_commits_never_fail(void **state)
{
	const struct vcrtc_reg regs[] = { FAULT(COMMITS, 9), FAULT(TESTS, 9), FAULT(LATE, 9) };
	struct card_fixture *f = *state;
	struct kms *kms = start(f, 1, "options/fbdev=on");
	const uint32_t console = 0x00ff00;
	char path[32];
	int fb, control = dup(f->control);

	assert_ok(control_set(control, regs, COUNT_OF(regs)));
	assert_ok(drmModeRmFB(kms->fd, old->fb));
	assert_int_equal(kms_get(kms, &kms->plane[KMS_PRIMARY], "FB_ID"), 0);

	/* The console comes back when the card is closed. */
	card_close(f);
	sprintf(path, "/dev/fb%d", f->info.fb);
	fb = open(path, O_RDWR);
	assert_ok(control_call(fb, FBIOBLANK, (void *)FB_BLANK_POWERDOWN));
	assert_ok(control_call(fb, FBIOBLANK, (void *)FB_BLANK_UNBLANK));
	card_open(f);
	assert_int_equal(pwrite(fb, &console, 4, 4 * (CARDS_WIDTH - 1)), 4);
	close(fb);
	assert_int_equal(shown(f), 0xff000000 | console);
	for (size_t i = 0; i < COUNT_OF(regs); i++)
		assert_int_equal(control_get(control, regs[i]), 9);
	close(control);

	/* DRM logs an error if the commit of a removal fails. */
	card_do(CARD, "enabled=0");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		card_test(real_commits_fail_with_nothing_changed),
		card_test(legacy_ioctls_fail_too),
		card_test(only_commits_on_that_head_fail),
		card_test(tests_fail_and_real_commits_do_not),
		card_test(each_error_can_be_chosen),
		card_test(only_an_accepted_transaction_sets_them_and_reset_clears_them),
		card_test(a_flip_is_exactly_so_many_vblanks_late),
		card_test(the_picture_changes_late_too_under_captures),
		card_test(modesets_and_cursors_are_not_late),
		card_test(the_longest_delay_ends_before_drm_times_out),
		card_test(dropping_the_master_ends_a_delay),
		card_test(closing_the_card_ends_a_delay),
		card_test(destroying_the_card_ends_a_delay),
		card_test(a_bad_link_lasts_until_a_modeset),
		card_test(the_kernels_own_commits_never_fail),
	};

	return cmocka_run_group_tests(tests, cards_setup, cards_teardown);
}
