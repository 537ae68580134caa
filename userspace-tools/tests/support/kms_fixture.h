/* SPDX-License-Identifier: GPL-2.0-only */
/* For cmocka tests that start as master of a small screen, beside an open control node. */
#ifndef VCRTC_TESTS_KMS_FIXTURE_H
#define VCRTC_TESTS_KMS_FIXTURE_H

#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "support/kms.h"
#include "vcrtc.h"

#define SCREEN_WIDTH	67
#define SCREEN_HEIGHT	45
#define SCREEN_HZ	240
#define DESKTOP		0xff204060

#define assert_ok(call)	assert_int_equal(call, 0)
#define kms_test(test)	cmocka_unit_test_setup_teardown(test, kms_setup, kms_teardown)

struct kms_fixture {
	struct kms kms;
	struct kms_buffer desktop;	/* on the primary plane, all DESKTOP */
	struct kms_buffer output;	/* of the screen's size, for writeback */
	struct vcrtc *device;
	struct vcrtc_picture *picture;
	int crc;			/* closed at the end unless negative */
};

/* The state is a struct kms_fixture. The end resets the registers. */
int kms_setup(void **state);
int kms_teardown(void **state);

/* One transaction of "name=value" settings with commas between. Returns as vcrtc_apply(). */
int kms_program(struct vcrtc *device, const char *settings);
struct vcrtc_info kms_chip_info(struct kms_fixture *f);

/* Captures the next frame, which must have the size of the master's mode. */
const uint32_t *kms_capture(struct kms_fixture *f);

/* DRM's count of vblanks. */
uint64_t kms_vblank_count(struct kms *kms);

/* Fails unless every pixel of a buffer of 32 bits is @pixel. */
void kms_assert_solid(const struct kms_buffer *buffer, uint32_t pixel);

#endif
