// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/kms_fixture.h"

int kms_setup(void **state)
{
	struct kms_fixture *f = calloc(1, sizeof(*f));

	assert_non_null(f);
	*state = f;
	f->crc = -1;
	assert_ok(vcrtc_open(0, &f->device));
	assert_ok(vcrtc_picture_new(&f->picture));
	assert_ok(kms_open(&f->kms, kms_chip_info(f).card));
	assert_ok(kms_buffer_solid(&f->kms, &f->desktop, SCREEN_WIDTH, SCREEN_HEIGHT, DESKTOP));
	assert_ok(kms_buffer_solid(&f->kms, &f->output, SCREEN_WIDTH, SCREEN_HEIGHT, 0));

	/* Properties outlive the program that set them. */
	for (unsigned int i = 0; i < KMS_PLANES; i++) {
		const struct kms_object *plane = &f->kms.plane[i];

		kms_set_plane(&f->kms, i, NULL, 0, 0);
		kms_set(&f->kms, plane, "alpha", 0xffff);
		kms_set(&f->kms, plane, "rotation", DRM_MODE_ROTATE_0);
		kms_set_enum(&f->kms, plane, "pixel blend mode", "Pre-multiplied");
		kms_set_enum(&f->kms, plane, "SCALING_FILTER", "Default");
		if (i != KMS_PRIMARY && i != KMS_CURSOR)
			kms_set(&f->kms, plane, "zpos", i);
	}
	kms_set(&f->kms, &f->kms.writeback, "CRTC_ID", 0);
	kms_set(&f->kms, &f->kms.crtc, "DEGAMMA_LUT", 0);
	kms_set(&f->kms, &f->kms.crtc, "CTM", 0);
	kms_set(&f->kms, &f->kms.crtc, "GAMMA_LUT", 0);

	kms_set_mode(&f->kms, SCREEN_WIDTH, SCREEN_HEIGHT, SCREEN_HZ);
	kms_set_plane(&f->kms, KMS_PRIMARY, &f->desktop, 0, 0);
	assert_ok(kms_commit(&f->kms, 0));
	return 0;
}

int kms_teardown(void **state)
{
	struct kms_fixture *f = *state;
	struct vcrtc_change *reset;

	if (f->crc >= 0)
		close(f->crc);
	kms_buffer_free(&f->kms, &f->desktop);
	kms_buffer_free(&f->kms, &f->output);

	/* A mapping that a test has left behind keeps the file open, and so its master. */
	drmDropMaster(f->kms.fd);
	kms_close(&f->kms);

	assert_ok(vcrtc_change_new(VCRTC_CHANGE_RESET, &reset));
	assert_true(vcrtc_apply(f->device, reset, 0) >= 0);
	vcrtc_change_free(reset);
	vcrtc_picture_free(f->picture);
	vcrtc_close(f->device);
	free(f);
	return 0;
}

int kms_program(struct vcrtc *device, const char *settings)
{
	char *copy = strdupa(settings), *value;
	struct vcrtc_change *change;
	int ret;

	ret = vcrtc_change_new(0, &change);
	if (ret)
		return ret;
	while (!ret && (value = strsep(&copy, ","))) {
		const char *name = strsep(&value, "=");

		ret = vcrtc_change_set(change, name, value);
	}
	ret = ret ?: vcrtc_apply(device, change, 0);
	vcrtc_change_free(change);
	return ret;
}

struct vcrtc_info kms_chip_info(struct kms_fixture *f)
{
	struct vcrtc_info info;

	assert_ok(vcrtc_get_info(f->device, &info, sizeof(info)));
	return info;
}

const uint32_t *kms_capture(struct kms_fixture *f)
{
	unsigned int width, height;
	const uint32_t *pixels;

	assert_ok(vcrtc_picture_capture(f->picture, f->device, 0));
	pixels = vcrtc_picture_pixels(f->picture, &width, &height);
	assert_int_equal(width, f->kms.mode.hdisplay);
	assert_int_equal(height, f->kms.mode.vdisplay);
	return pixels;
}

uint64_t kms_vblank_count(struct kms *kms)
{
	uint64_t count, time_ns;

	assert_ok(drmCrtcGetSequence(kms->fd, kms->crtc.id, &count, &time_ns));
	return count;
}

void kms_assert_solid(const struct kms_buffer *buffer, uint32_t pixel)
{
	for (uint32_t y = 0; y < buffer->height; y++)
		for (uint32_t x = 0; x < buffer->width; x++)
			if (kms_buffer_pixel(buffer, x, y) != pixel)
				fail_msg("(%u, %u) is %#x, not %#x", x, y,
					 kms_buffer_pixel(buffer, x, y), pixel);
}
