// SPDX-License-Identifier: GPL-2.0-only
/*
 * What atomic_check refuses: alike under TEST_ONLY, with the reason logged, changing nothing.
 *
 * kernel: stock
 */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "support/control.h"
#include "support/kms_fixture.h"

#define RED	0xffff0000

static void set_drm_debug(const char *mask)
{
	assert_ok(control_write("/sys/module/drm/parameters/debug", mask));
}

/* Refuses the pending request twice, and the DRM debug log then holds @reason. */
static void assert_refused(struct kms_fixture *f, int error, const char *reason)
{
	static uint32_t before[SCREEN_WIDTH * SCREEN_HEIGHT];
	int log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	uint32_t flags = DRM_MODE_ATOMIC_ALLOW_MODESET | DRM_MODE_ATOMIC_TEST_ONLY;
	bool logged = false;
	char line[2048];
	int tested, length;

	memcpy(before, kms_capture(f), sizeof(before));
	assert_true(lseek(log, 0, SEEK_END) >= 0);
	set_drm_debug("0x14");
	tested = drmModeAtomicCommit(f->kms.fd, f->kms.request, flags, NULL);
	set_drm_debug("0");
	while ((length = read(log, line, sizeof(line))) > 0)
		logged |= !!memmem(line, length, reason, strlen(reason));
	close(log);

	assert_int_equal(tested, error);
	assert_int_equal(kms_commit(&f->kms, 0), error);
	if (!logged)
		fail_msg("the log does not say \"%s\"", reason);
	assert_memory_equal(kms_capture(f), before, sizeof(before));
}

static void test_only_changes_nothing(void **state)
{
	struct kms_fixture *f = *state;

	kms_buffer_fill(&f->output, RED);
	kms_set_plane(&f->kms, 1, &f->output, 0, 0);
	assert_ok(drmModeAtomicCommit(f->kms.fd, f->kms.request, DRM_MODE_ATOMIC_TEST_ONLY, NULL));
	assert_int_equal(kms_capture(f)[0], DESKTOP);
	assert_ok(kms_commit(&f->kms, 0));
	assert_int_equal(kms_capture(f)[0], RED);
}

static void planes_of_impossible_sizes(void **state)
{
	struct kms_fixture *f = *state;
	struct kms *kms = &f->kms;

	kms_set_plane(kms, KMS_CURSOR, &f->output, 0, 0);
	kms_set(kms, &kms->plane[KMS_CURSOR], "CRTC_H", 32768);
	assert_refused(f, -EINVAL, "is 67x32768");

	kms_set_plane(kms, 1, &f->output, 0, 0);
	kms_set(kms, &kms->plane[1], "CRTC_W", 32768);
	assert_refused(f, -EINVAL, "up to 32767x32767");

	kms_set_plane(kms, 1, &f->output, 0, 0);
	kms_set(kms, &kms->plane[1], "SRC_W", 0);
	assert_refused(f, -ERANGE, "scaling");
}

static void planes_at_the_limits_are_shown(void **state)
{
	struct kms_fixture *f = *state;
	struct kms *kms = &f->kms;
	const uint32_t *pixels;

	kms_buffer_fill(&f->output, RED);
	kms_set_plane(kms, 1, &f->output, -32766, -32766);
	kms_set(kms, &kms->plane[1], "CRTC_W", 32767);
	kms_set(kms, &kms->plane[1], "CRTC_H", 32767);
	kms_set_plane(kms, 2, &f->output, INT32_MIN, INT32_MAX - SCREEN_HEIGHT);
	kms_set_plane(kms, KMS_CURSOR, &f->output, SCREEN_WIDTH - 1, SCREEN_HEIGHT - 1);
	kms_set(kms, &kms->plane[KMS_CURSOR], "CRTC_W", 256);
	kms_set(kms, &kms->plane[KMS_CURSOR], "CRTC_H", 512);
	assert_ok(kms_commit(kms, 0));

	pixels = kms_capture(f);
	for (int i = 0; i < SCREEN_WIDTH * SCREEN_HEIGHT; i++)
		assert_int_equal(pixels[i],
				 i && i != SCREEN_WIDTH * SCREEN_HEIGHT - 1 ? DESKTOP : RED);
}

static void tables_of_another_size(void **state)
{
	struct drm_color_lut lut[257] = {};
	struct kms_fixture *f = *state;

	kms_set_blob(&f->kms, &f->kms.crtc, "GAMMA_LUT", lut, 255 * sizeof(*lut));
	assert_refused(f, -EINVAL, "GAMMA_LUT has 255 entries");
	kms_set_blob(&f->kms, &f->kms.crtc, "DEGAMMA_LUT", lut, 128 * sizeof(*lut));
	assert_refused(f, -EINVAL, "DEGAMMA_LUT has 128 entries");

	/* Newer kernels refuse a table that is too long before the driver sees it. */
	kms_set_blob(&f->kms, &f->kms.crtc, "DEGAMMA_LUT", lut, sizeof(lut));
	assert_int_equal(kms_commit(&f->kms, 0), -EINVAL);
}

static void modes_that_the_chip_cannot_run(void **state)
{
	struct kms_fixture *f = *state;
	struct kms *kms = &f->kms;
	drmModeModeInfo good = kms->mode, mode = good;

	mode.flags = DRM_MODE_FLAG_INTERLACE;
	kms_set_blob(kms, &kms->crtc, "MODE_ID", &mode, sizeof(mode));
	assert_refused(f, -EINVAL, "progressive");

	kms_set_mode(kms, SCREEN_WIDTH, SCREEN_HEIGHT, 1100);
	kms->mode = good;
	assert_refused(f, -EINVAL, "1000");

	kms_set_mode(kms, VCRTC_MAX_SIZE + 1, SCREEN_HEIGHT, 60);
	kms->mode = good;
	assert_refused(f, -EINVAL, "8192");
}

static void writeback_buffers_that_do_not_fit(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer buffer;

	assert_ok(kms_buffer_solid(&f->kms, &buffer, SCREEN_WIDTH, SCREEN_HEIGHT - 1, 0));
	kms_set_writeback(&f->kms, &buffer, NULL);
	assert_refused(f, -EINVAL, "the writeback buffer is 67x44");

	kms_buffer_lay_out(&buffer, DRM_FORMAT_NV12, SCREEN_WIDTH, SCREEN_HEIGHT, 0, 0);
	assert_ok(kms_buffer_allocate(&f->kms, &buffer));
	kms_set_writeback(&f->kms, &buffer, NULL);
	assert_refused(f, -EINVAL, "cannot be written back");
}

static void more_planes_than_the_bus_has_slots_for(void **state)
{
	struct kms_fixture *f = *state;
	struct kms *kms = &f->kms;
	struct kms_buffer patch;

	assert_ok(kms_buffer_solid(kms, &patch, 16, 16, RED));
	assert_true(kms_program(f->device, "bus.slots=2") >= 0);
	kms_set_plane(kms, 1, &patch, 0, 0);
	kms_set_plane(kms, 2, &patch, 0, 20);
	assert_ok(kms_commit(kms, 0));

	kms_set_plane(kms, 2, &patch, 8, 8);
	assert_refused(f, -EINVAL, "slots");

	assert_true(kms_program(f->device, "bus.slots=3") >= 0);
	kms_set_plane(kms, 2, &patch, 8, 8);
	assert_ok(kms_commit(kms, 0));
	assert_int_equal(kms_capture(f)[23 * SCREEN_WIDTH + 23], RED);
}

static void blending_on_a_bus_that_fetches_one_screen(void **state)
{
	struct kms_fixture *f = *state;

	assert_true(kms_program(f->device, "bus.access=single") >= 0);
	kms_set_plane(&f->kms, 1, &f->output, 4, 4);
	assert_ok(kms_commit(&f->kms, 0));
	kms_set(&f->kms, &f->kms.plane[1], "alpha", 0x8000);
	assert_refused(f, -EINVAL, "superimposed");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		kms_test(test_only_changes_nothing),
		kms_test(planes_of_impossible_sizes),
		kms_test(planes_at_the_limits_are_shown),
		kms_test(tables_of_another_size),
		kms_test(modes_that_the_chip_cannot_run),
		kms_test(writeback_buffers_that_do_not_fit),
		kms_test(more_planes_than_the_bus_has_slots_for),
		kms_test(blending_on_a_bus_that_fetches_one_screen),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
