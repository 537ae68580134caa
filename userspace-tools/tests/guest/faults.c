// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fails each allocation, and each copy, in turn: the call fails cleanly or works
 * all the same, and after a failure the old picture stands.
 * time-limit: 600
 * module: unloaded
 */
#include <fcntl.h>
#include <glob.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

#include "chip/microcode/rom.h"
#include "support/allocations.h"
#include "support/control.h"
#include "support/harness.h"
#include "support/kms.h"

#define FAILSLAB	"/sys/kernel/debug/failslab/"
#define FBDEV		"/sys/module/drm_kms_helper/parameters/fbdev_emulation"
#define HEADS		2

static uint32_t old[64 * 48], pixels[64 * 48];
static struct kms_buffer buffers[3];
static struct kms kms;
static int fd = -1, fence = -1;

/* support/allocations.c expects the other messages about failed allocations. */
static int set_up(void **state)
{
	if (harness_reload("heads=2 memory_mb=1 mode=64x48@1000"))
		return -1;
	allocations_begin();
	return harness_expect_message("Unable to create device for (framebuffer 0|frame buffer)") ?:
	       harness_expect_message("detected unhandled fb_set_par error, error code:? -12$") ?:
	       harness_expect_message("vcrtc\\.0: \\[drm\\] there will be no fbdev and no ");
}

static int tear_down(void **state)
{
	allocations_end();
	return control_write(FBDEV, "1");
}

static void restore(void)
{
	struct vcrtc_reg show = REG(LATTICE, 0, BLOCKS, 1);
	struct vcrtc_commit commit = {
		.flags = VCRTC_COMMIT_RESET, .reg_count = 1, .regs = (uintptr_t)&show,
	};

	assert_int_equal(control_call(fd, VCRTC_IOCTL_COMMIT, &commit), 0);
	assert_int_equal(control_draw(fd, 0x123456), 0);
}

static void assert_old_picture(void)
{
	assert_int_equal(control_capture(fd, pixels, sizeof(pixels), NULL), 0);
	assert_memory_equal(pixels, old, sizeof(old));
}

/* @undo takes back a call that worked. EFAULT may come after the work, from the results. */
static void fail_each(int (*call)(void), void (*undo)(void))
{
	int failures = 0, nth = 0, ret;
	bool struck;

	assert_int_equal(control_capture(fd, old, sizeof(old), NULL), 0);
	do {
		allocations_fail(++nth);
		ret = call();
		struck = allocations_restore();
		if (ret && (!struck || (ret != -ENOMEM && ret != -EFAULT)))
			fail_msg("fault %d gave error %d", nth, ret);
		failures += !!ret;
		if (undo && ret != -ENOMEM)
			undo();
		fence = -1;
		assert_old_picture();
	} while (struck);
	assert_true(failures > 0);
	print_message("# %d faults, %d errors\n", nth - 1, failures);
}

static int commit(void)
{
	static uint8_t bytes[8192] = { 9, 9, 9 };
	const struct vcrtc_reg regs[] = {
		REG(WINDOW, 1, SOURCE, 1), REG(WINDOW, 1, X, 20), REG(WINDOW, 1, WIDTH, 20),
		REG(WINDOW, 1, HEIGHT, 20), REG(BUS, 0, SLOTS, 8),
	};
	const struct vcrtc_blob blobs[] = {
		{ .type = VCRTC_BLOB_MEMORY, .data = (uintptr_t)bytes, .size = sizeof(bytes) },
		{ .type = VCRTC_BLOB_FONT, .index = 1, .data = (uintptr_t)bytes, .size = 2048 },
		{ .type = VCRTC_BLOB_TIMING, .data = (uintptr_t)&vcrtc_rom_timing,
		  .size = sizeof(vcrtc_rom_timing) },
	};
	struct vcrtc_commit args = {
		.reg_count = COUNT_OF(regs), .regs = (uintptr_t)regs,
		.blob_count = COUNT_OF(blobs), .blobs = (uintptr_t)blobs,
	};

	return control_call(fd, VCRTC_IOCTL_COMMIT, &args);
}

static int inspect(void)
{
	struct vcrtc_reg reg = REG(SOURCE, 1, PITCH, 0);
	struct vcrtc_blob blob = { .type = VCRTC_BLOB_EDID };
	struct vcrtc_read read = {
		.reg_count = 1, .regs = (uintptr_t)&reg, .blob_count = 1, .blobs = (uintptr_t)&blob,
	};
	int own = control_open(0), ret;

	if (own < 0)
		return own;
	ret = control_call(own, VCRTC_IOCTL_READ, &read) ?:
	      control_call(own, VCRTC_IOCTL_INFO, &(struct vcrtc_info){}) ?:
	      control_call(own, VCRTC_IOCTL_STATS, &(struct vcrtc_stats){}) ?:
	      control_call(own, VCRTC_IOCTL_VBLANK, &(struct vcrtc_vblank){});
	close(own);
	return ret;
}

static int capture(void)
{
	int ret = control_capture(fd, pixels, sizeof(pixels), NULL);

	return ret ?: !!memcmp(pixels, old, sizeof(old));
}

static int draw(void)
{
	return control_draw(fd, 0x654321);
}

static void every_ioctl_of_the_control_node(void **state)
{
	fd = control_open(0);
	restore();
	fail_each(commit, restore);
	fail_each(inspect, NULL);
	fail_each(capture, NULL);
	fail_each(draw, restore);
}

/* The second head has no refresh memory yet. A call that cannot get it must leave it usable. */
static void the_first_use_of_the_memory(void **state)
{
	int first = fd, nth = 0, ret;

	fd = control_open(1);
	do {
		bool struck;

		allocations_fail(++nth);
		ret = draw();
		struck = allocations_restore();
		if (ret && (!struck || (ret != -ENOMEM && ret != -EFAULT)))
			fail_msg("fault %d gave error %d", nth, ret);
	} while (ret);
	assert_true(nth > 1);
	restore();
	assert_old_picture();
	close(fd);
	fd = first;
}

static int add_overlay(void)
{
	kms_set_plane(&kms, 1, &buffers[1], 5, 5);
	kms_set_writeback(&kms, &buffers[2], &fence);
	return kms_commit(&kms, 0);
}

static void remove_overlay(void)
{
	if (fence >= 0)
		assert_int_equal(kms_wait_fence(fence), 0);
	fence = -1;
	kms_set_plane(&kms, KMS_PRIMARY, &buffers[0], 0, 0);
	kms_set_plane(&kms, 1, NULL, 0, 0);
	assert_int_equal(kms_commit(&kms, 0), 0);
}

static int probe_monitor(void)
{
	struct drm_mode_get_connector connector = { .connector_id = kms.connector.id };

	return control_call(kms.fd, DRM_IOCTL_MODE_GETCONNECTOR, &connector);
}

/* What this makes goes when the card is closed. */
static int make_framebuffer(void)
{
	struct drm_mode_create_dumb dumb = { .width = 64, .height = 48, .bpp = 32 };
	struct kms_buffer buffer = buffers[1];
	int ret = control_call(kms.fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);

	/* So says shmem, when it has no memory for an inode. */
	if (ret == -ENOSPC)
		return -ENOMEM;
	buffer.handle = dumb.handle;
	return ret ?: kms_buffer_add_fb(&kms, &buffer);
}

static int set_mode(void)
{
	return drmModeSetCrtc(kms.fd, kms.crtc.id, buffers[0].fb, 0, 0, &kms.connector.id, 1,
			      &kms.mode);
}

static int report_damage(void)
{
	drmModeClip clip = { 0, 0, 8, 8 };

	return drmModeDirtyFB(kms.fd, buffers[0].fb, &clip, 1);
}

static int watch_crcs(void)
{
	int crc = open("/sys/kernel/debug/dri/0/crtc-0/crc/data", O_RDONLY);

	return crc < 0 ? -errno : close(crc);
}

static void the_ioctls_of_the_card(void **state)
{
	assert_int_equal(kms_open(&kms, 0), 0);
	for (int i = 0; i < 3; i++)
		assert_int_equal(kms_buffer_solid(&kms, &buffers[i], 64, 48, 0x405060 * i), 0);
	kms_set_mode(&kms, 64, 48, 1000);
	remove_overlay();
	fail_each(add_overlay, remove_overlay);
	fail_each(probe_monitor, NULL);
	fail_each(make_framebuffer, NULL);
	fail_each(set_mode, NULL);
	fail_each(report_damage, NULL);
	fail_each(watch_crcs, NULL);
	for (int i = 0; i < 3; i++)
		kms_buffer_free(&kms, &buffers[i]);
	kms_close(&kms);
}

/* Any of the kernel's unbound workers may be the one that composes. */
static void starve_workers(const char *starve)
{
	char name[64];
	glob_t tasks;

	assert_int_equal(glob("/proc/[0-9]*/comm", 0, NULL, &tasks), 0);
	for (size_t i = 0; i < tasks.gl_pathc; i++) {
		FILE *comm = fopen(tasks.gl_pathv[i], "r");

		if (comm && fgets(name, sizeof(name), comm) && !strncmp(name, "kworker/u", 9)) {
			sprintf(name, "/proc/%d/make-it-fail", atoi(tasks.gl_pathv[i] + 6));
			control_write(name, starve);
		}
		if (comm)
			fclose(comm);
	}
	globfree(&tasks);
}

/* Its allocations have a second way each, so one fault alone does not show. */
static void the_scan_work(void **state)
{
	int failures = 0;

	/* A worker also allocates when it adds another to its pool, and tries again later. */
	assert_int_equal(harness_expect_message("^workqueue: Failed to (allocate|create) a worker"),
			 0);
	restore();
	assert_int_equal(control_capture(fd, old, sizeof(old), NULL), 0);
	starve_workers("1");
	assert_int_equal(control_write(FAILSLAB "task-filter", "1") ?:
			 control_write(FAILSLAB "times", "-1") ?:
			 control_write(FAILSLAB "probability", "60"), 0);
	for (int n = 0; n < 200 && failures < 5; n++) {
		int ret = capture();

		assert_true(!ret || ret == -ENOMEM);
		failures += !!ret;
	}
	assert_int_equal(control_write(FAILSLAB "probability", "0") ?:
			 control_write(FAILSLAB "task-filter", "0"), 0);
	starve_workers("0");
	assert_int_equal(failures, 5);
	assert_old_picture();
}

/* From allocation @nth on. Returns the number of the first that probe does not get to. */
static int sweep_probe(int nth, int step, const char *fbdev)
{
	int failures = 0, ret;
	bool struck = true;

	assert_int_equal(control_write(FBDEV, fbdev), 0);
	for (; struck; nth += step) {
		allocations_fail(nth);
		ret = control_bind(0, true);
		struck = allocations_restore();
		assert_true(!ret || struck);
		/* A device works without its fbdev. */
		failures += ret || (*fbdev == '1' && access("/dev/fb0", F_OK));
		for (int head = 0; head < HEADS; head++) {
			fd = control_open(head);
			if (ret) {
				assert_int_equal(fd, -ENOENT);
				continue;
			}
			restore();
			assert_old_picture();
			close(fd);
		}
		if (!ret)
			assert_int_equal(control_bind(0, false), 0);
	}
	print_message("# fbdev=%s: faults up to %d, %d errors\n", fbdev, nth, failures);
	assert_true(failures > 0);
	return nth;
}

/*
 * Probe makes hundreds of allocations, most of them DRM's: PROBE_STEP=1 takes all.
 * Two failures no driver can survive. After one in drm_sysfs_minor_alloc(), the core
 * puts an error pointer, and drm_client_modeset_probe() does not end its walk of the
 * connectors. One function can be spared at a time, so fbdev, which comes in the last
 * quarter, has a sweep of its own. Linux 6.1 can spare none, and leaves out both ends.
 */
static void probe(void **state)
{
	bool can_spare = !allocations_filter("reject", "drm_sysfs_minor_alloc");
	int step = control_effort("PROBE_STEP", 46), end;

	close(fd);
	assert_int_equal(control_bind(0, false), 0);
	end = sweep_probe(control_effort("PROBE_FIRST", can_spare ? 1 : ALLOCATIONS_PAST_MINORS),
			  step, "0");
	if (!can_spare)
		return;
	assert_int_equal(allocations_filter("reject", "drm_client_modeset_probe"), 0);
	sweep_probe(end * 3 / 4, step, "1");
	assert_int_equal(allocations_filter("reject", NULL), 0);

	/* All of these in every run, since one leaves a CRTC for the driver to clean up. */
	assert_int_equal(allocations_filter("require", "drmm_crtc_init_with_planes"), 0);
	sweep_probe(1, 1, "0");
	assert_int_equal(allocations_filter("require", NULL), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_ioctl_of_the_control_node),
		cmocka_unit_test(the_first_use_of_the_memory),
		cmocka_unit_test(the_ioctls_of_the_card),
		cmocka_unit_test(the_scan_work),
		cmocka_unit_test(probe),
	};

	return cmocka_run_group_tests(tests, set_up, tear_down);
}
