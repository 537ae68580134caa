// SPDX-License-Identifier: GPL-2.0-only
/* The device goes while a KMS client holds all that it can. KASAN judges the rest. */
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <linux/sync_file.h>

#include "support/control.h"
#include "support/harness.h"
#include "support/vgem.h"

#define JOBS	6

static void show_desktop(struct kms *kms, struct kms_buffer *desktop, unsigned int hz)
{
	assert_ok(kms_open(kms, 0));
	assert_ok(kms_buffer_solid(kms, desktop, SCREEN_WIDTH, SCREEN_HEIGHT, DESKTOP));
	kms_set_mode(kms, 320, 240, hz);
	kms_set_plane(kms, KMS_PRIMARY, desktop, 0, 0);
	assert_ok(kms_commit(kms, 0));
}

static void every_fence_and_event_arrives(void **state)
{
	struct kms_buffer desktop, output;
	struct drm_event_vblank event;
	int fence[JOBS], shown, dmabuf;
	struct kms kms;

	show_desktop(&kms, &desktop, SCREEN_HZ);
	assert_ok(drmPrimeHandleToFD(kms.fd, desktop.handle, DRM_RDWR, &dmabuf));
	assert_ok(kms_buffer_solid(&kms, &output, 320, 240, 0));
	for (unsigned int i = 1; i < KMS_CURSOR; i++) {
		kms_set_plane(&kms, i, &desktop, 0, 0);
		kms_set(&kms, &kms.plane[i], "CRTC_W", 320);
		kms_set(&kms, &kms.plane[i], "CRTC_H", 240);
		kms_set(&kms, &kms.plane[i], "alpha", 0x8000);
	}
	for (int i = 0; i < JOBS; i++) {
		kms_set_writeback(&kms, &output, &fence[i]);
		assert_ok(kms_commit(&kms, 0));
	}
	kms_set(&kms, &kms.crtc, "OUT_FENCE_PTR", (uintptr_t)&shown);
	assert_ok(kms_commit(&kms, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT));

	assert_ok(control_bind(0, false));
	for (int i = 0; i < JOBS; i++) {
		int error;

		assert_true(kms_is_readable(fence[i], 0));
		error = kms_wait_fence(fence[i]);
		assert_true(!error || error == -ENODEV);
	}
	assert_ok(kms_wait_fence(shown));
	assert_ok(kms_wait_flip(&kms, &event));
	kms_set_plane(&kms, KMS_PRIMARY, &output, 0, 0);
	assert_int_equal(kms_commit(&kms, 0), -ENODEV);
	kms_assert_solid(&desktop, DESKTOP);

	kms_buffer_free(&kms, &desktop);
	kms_buffer_free(&kms, &output);
	kms_close(&kms);
	close(dmabuf);
	assert_ok(control_bind(0, true));
}

static void assert_module_is_held(void)
{
	assert_int_equal(syscall(SYS_delete_module, "vcrtc", O_NONBLOCK), -1);
	assert_int_equal(errno, EWOULDBLOCK);
}

static void assert_signalled(int fence, const char *timeline)
{
	struct sync_fence_info one = {};
	struct sync_file_info info = { .num_fences = 1, .sync_fence_info = (uintptr_t)&one };

	assert_ok(ioctl(fence, SYNC_IOC_FILE_INFO, &info));
	assert_int_equal(one.status, 1);
	/* Newer kernels no longer ask the driver for the names of a fence that has signalled. */
	if (!strcmp(one.driver_name, "detached-driver"))
		return;
	assert_string_equal(one.driver_name, "vcrtc");
	assert_string_equal(one.obj_name, timeline);
}

static void out_fences_outlive_the_device(void **state)
{
	struct kms_buffer desktop, output;
	int shown, written;
	struct kms kms;

	show_desktop(&kms, &desktop, SCREEN_HZ);
	assert_ok(kms_buffer_solid(&kms, &output, 320, 240, 0));
	kms_set_writeback(&kms, &output, &written);
	kms_set(&kms, &kms.crtc, "OUT_FENCE_PTR", (uintptr_t)&shown);
	assert_ok(kms_commit(&kms, 0));
	assert_true(kms_is_readable(written, KMS_PATIENCE_MS));

	/* Given to a plane that is off, a fence is let go of like any other. */
	kms_set(&kms, &kms.plane[1], "IN_FENCE_FD", shown);
	assert_ok(kms_commit(&kms, 0));

	kms_buffer_free(&kms, &desktop);
	kms_buffer_free(&kms, &output);
	kms_close(&kms);
	assert_ok(control_bind(0, false));

	assert_signalled(shown, "crtc");
	assert_signalled(written, "writeback");
	close(shown);
	assert_module_is_held();
	close(written);
	assert_ok(harness_reload(""));
}

/* How a commit comes to wait for another device's drawing. */
static const struct stuck_case {
	bool writeback;		/* into that buffer; otherwise the commit flips to it */
	uint32_t flags;
} stuck_cases[] = {
	{ false, DRM_MODE_ATOMIC_NONBLOCK },
	{ false, 0 },
	{ true, DRM_MODE_ATOMIC_NONBLOCK },
	{ true, 0 },
};

struct stuck_commit {
	struct kms kms;
	uint32_t flags;
	int shown, result;
};

static void *commit_in_thread(void *data)
{
	struct stuck_commit *stuck = data;
	sigset_t all;

	/* A signal would restart the ioctl, which then finds the card gone. */
	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, NULL);
	kms_set(&stuck->kms, &stuck->kms.crtc, "OUT_FENCE_PTR", (uintptr_t)&stuck->shown);
	stuck->result = kms_commit(&stuck->kms, stuck->flags);
	return NULL;
}

static void unbind_in_a_rain_of_signals(void)
{
	control_rain_signals(10000, SA_RESTART);
	assert_ok(control_bind(0, false));
	control_rain_signals(0, SA_RESTART);
}

static void unplug_behind(const struct stuck_case *how)
{
	struct stuck_commit stuck = { .flags = how->flags, .shown = -2 };
	struct kms *kms = &stuck.kms;
	struct drawing drawing;
	struct kms_buffer buffer;
	struct vcrtc *device;
	int dmabuf, written;
	pthread_t thread;

	assert_ok(kms_open(kms, 0));
	assert_ok(vcrtc_open(0, &device));
	dmabuf = import_buffer(kms, &buffer, DESKTOP);
	kms_set_mode(kms, SCREEN_WIDTH, SCREEN_HEIGHT, SCREEN_HZ);
	kms_set_plane(kms, KMS_PRIMARY, NULL, 0, 0);
	assert_ok(kms_commit(kms, 0));

	drawing = start_drawing(dmabuf);
	if (how->writeback)
		kms_set_writeback(kms, &buffer, &written);
	else
		kms_set_plane(kms, KMS_PRIMARY, &buffer, 0, 0);
	assert_ok(pthread_create(&thread, NULL, commit_in_thread, &stuck));

	/* The ioctl clears this once it is under way. The commit holds up no transaction. */
	while (__atomic_load_n(&stuck.shown, __ATOMIC_RELAXED) == -2)
		usleep(1000);
	assert_true(kms_program(device, "connector.connected=0") >= 0);
	assert_true(kms_program(device, "connector.connected=1") >= 0);
	unbind_in_a_rain_of_signals();
	assert_ok(pthread_join(thread, NULL));
	finish_drawing(&drawing);

	assert_ok(stuck.result);
	assert_ok(kms_wait_fence(stuck.shown));
	if (how->writeback)
		assert_int_equal(kms_wait_fence(written), -ENODEV);
	vcrtc_close(device);
	kms_buffer_free(kms, &buffer);
	kms_close(kms);
	close(dmabuf);
	assert_ok(control_bind(0, true));
}

static void another_devices_fence_holds_up_no_hotplug_and_no_unbind(void **state)
{
	for (size_t i = 0; i < COUNT_OF(stuck_cases); i++)
		unplug_behind(&stuck_cases[i]);
}

/* The CRCs keep the driver reading the buffer for as long as the device is there. */
static void drawing_into_what_is_on_screen_holds_up_no_unbind(void **state)
{
	struct kms_buffer buffer;
	struct drawing drawing;
	uint32_t frame, value;
	int dmabuf, crc;
	struct kms kms;
	uint64_t fenced;

	assert_ok(kms_open(&kms, 0));
	dmabuf = import_buffer(&kms, &buffer, DESKTOP);
	kms_set_mode(&kms, SCREEN_WIDTH, SCREEN_HEIGHT, 10);
	kms_set_plane(&kms, KMS_PRIMARY, &buffer, 0, 0);
	assert_ok(kms_commit(&kms, 0));
	crc = kms_crc_open(0);
	assert_true(crc >= 0);

	drawing = start_drawing(dmabuf);
	fenced = kms_vblank_count(&kms);
	do
		assert_ok(kms_crc_read(crc, &frame, &value));
	while (frame <= fenced);
	assert_ok(control_bind(0, false));

	/* The driver's call to the exporter still waits for the fence, and rmmod must not. */
	close(crc);
	kms_buffer_free(&kms, &buffer);
	kms_close(&kms);
	assert_module_is_held();
	finish_drawing(&drawing);
	close(dmabuf);
	assert_ok(control_bind(0, true));
}

static void *read_until_the_end(void *fd)
{
	char line[32];

	while (read(*(int *)fd, line, sizeof(line)) > 0)
		;
	return NULL;
}

/* With the CRTC off, nothing else would wake the reader, for whom the unbind waits. */
static void the_crc_file_outlives_the_card(void **state)
{
	struct kms_buffer desktop;
	struct vcrtc *device;
	pthread_t reader;
	struct kms kms;
	int crc;

	show_desktop(&kms, &desktop, 60);
	crc = kms_crc_open(0);
	assert_true(crc >= 0);
	assert_ok(pthread_create(&reader, NULL, read_until_the_end, &crc));
	kms_set(&kms, &kms.crtc, "ACTIVE", 0);
	assert_ok(kms_commit(&kms, 0));
	assert_ok(vcrtc_open(0, &device));
	for (int i = 0; i < 10; i++)
		assert_ok(vcrtc_wait_vblank(device, NULL));
	vcrtc_close(device);

	assert_ok(control_bind(0, false));
	assert_ok(pthread_join(reader, NULL));
	kms_buffer_free(&kms, &desktop);
	kms_close(&kms);

	assert_module_is_held();
	close(crc);
	assert_ok(control_bind(0, true));

	show_desktop(&kms, &desktop, 60);
	kms_buffer_free(&kms, &desktop);
	kms_close(&kms);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_fence_and_event_arrives),
		cmocka_unit_test(out_fences_outlive_the_device),
		cmocka_unit_test(drawing_into_what_is_on_screen_holds_up_no_unbind),
		cmocka_unit_test(another_devices_fence_holds_up_no_hotplug_and_no_unbind),
		cmocka_unit_test(the_crc_file_outlives_the_card),
	};

	return cmocka_run_group_tests(tests, load_exporters, NULL);
}
