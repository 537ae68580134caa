// SPDX-License-Identifier: GPL-2.0-only
/* The device goes while a KMS client holds all that it can. KASAN judges the rest. */
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "support/kms_fixture.h"

#define JOBS	6

static void tell_driver(const char *what)
{
	static const char device[] = "vcrtc.0";
	char path[64];
	int fd;

	snprintf(path, sizeof(path), "/sys/bus/platform/drivers/vcrtc/%s", what);
	fd = open(path, O_WRONLY);
	assert_int_equal(write(fd, device, strlen(device)), strlen(device));
	close(fd);
}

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

	tell_driver("unbind");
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
	tell_driver("bind");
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

	tell_driver("unbind");
	assert_ok(pthread_join(reader, NULL));
	kms_buffer_free(&kms, &desktop);
	kms_close(&kms);

	assert_int_equal(syscall(SYS_delete_module, "vcrtc", O_NONBLOCK), -1);
	assert_int_equal(errno, EWOULDBLOCK);
	close(crc);
	tell_driver("bind");

	show_desktop(&kms, &desktop, 60);
	kms_buffer_free(&kms, &desktop);
	kms_close(&kms);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_fence_and_event_arrives),
		cmocka_unit_test(the_crc_file_outlives_the_card),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
