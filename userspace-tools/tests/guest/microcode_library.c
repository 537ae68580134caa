// SPDX-License-Identifier: GPL-2.0-only
/*
 * The library's way to a device's programs, with no file, and programs that read frame.
 *
 * kernel: stock
 */
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "support/harness.h"
#include "support/kms_fixture.h"

#define SET_BIT		0xffc08010
#define CRCS		40
#define PIXELS		(SCREEN_WIDTH * SCREEN_HEIGHT)

/* Each raster shows row 0 or row 1, by one bit of the frame's number plus param2. */
#define COUNTER		"raster: alm = (frame + param2) >> beam_y & 1, als = 0, scan, end"

static struct vcrtc_microcode assemble(const char *source)
{
	struct vcrtc_microcode program;

	assert_int_equal(vcrtc_microcode_assemble(source, strlen(source), VCRTC_BLOB_DISPLAY,
						  &program), 0);
	return program;
}

static void check_running(struct vcrtc *device, const struct vcrtc_microcode *expected)
{
	struct vcrtc_microcode running;

	assert_int_equal(vcrtc_microcode_get(device, VCRTC_BLOB_DISPLAY, &running), 0);
	assert_memory_equal(&running, expected, sizeof(running));
}

static void set_and_get(void **state)
{
	struct vcrtc_microcode shift = assemble(".var n\nraster: alm = beam_y, als = n, scan, end");
	struct vcrtc_microcode endless = assemble("raster: goto raster");
	struct vcrtc_microcode built_in;
	struct vcrtc *device;

	assert_int_equal(vcrtc_open(0, &device), 0);
	for (shift.constants[0] = 0; shift.constants[0] < 3; shift.constants[0]++) {
		assert_int_equal(vcrtc_microcode_set(device, VCRTC_BLOB_DISPLAY, &shift), 0);
		check_running(device, &shift);
	}
	shift.constants[0]--;

	assert_int_equal(vcrtc_microcode_set(device, VCRTC_BLOB_DISPLAY, &endless), -EINVAL);
	assert_non_null(strstr(vcrtc_last_error(), "microaddress 1: the program never ends"));
	assert_int_equal(vcrtc_microcode_set(device, VCRTC_BLOB_EDID, &shift), -EINVAL);
	check_running(device, &shift);

	assert_int_equal(vcrtc_microcode_set(device, VCRTC_BLOB_DISPLAY, NULL), 0);
	assert_int_equal(vcrtc_microcode_get(NULL, VCRTC_BLOB_DISPLAY, &built_in), 0);
	check_running(device, &built_in);
	vcrtc_close(device);
}

static void run_program(struct kms_fixture *f, const char *source)
{
	struct vcrtc_microcode program = assemble(source);

	for (int x = 0; x < SCREEN_WIDTH; x++)
		((uint32_t *)(f->desktop.bytes + f->desktop.pitch[0]))[x] = SET_BIT;
	/* Damage clips tell the driver that this client reports its damage. */
	kms_set_plane(&f->kms, KMS_PRIMARY, &f->desktop, 0, 0);
	kms_set_blob(&f->kms, &f->kms.plane[KMS_PRIMARY], "FB_DAMAGE_CLIPS",
		     &(struct drm_mode_rect){ 0, 0, SCREEN_WIDTH, SCREEN_HEIGHT },
		     sizeof(struct drm_mode_rect));
	assert_ok(kms_commit(&f->kms, 0));
	assert_ok(vcrtc_microcode_set(f->device, VCRTC_BLOB_DISPLAY, &program));
}

/* The picture that COUNTER promises. It is good until the next call. */
static const uint32_t *counter_picture(uint32_t number)
{
	static uint32_t pixels[PIXELS];

	for (int i = 0; i < PIXELS; i++)
		pixels[i] = number >> (i / SCREEN_WIDTH % 32) & 1 ? SET_BIT : DESKTOP;
	return pixels;
}

static uint32_t counter_crc(uint32_t number)
{
	return crc32(0, (const void *)counter_picture(number), PIXELS * sizeof(uint32_t));
}

/* With a token, the driver writes just the rows whose bit has changed. */
static void captures_show_their_own_frame(void **state)
{
	struct kms_fixture *f = *state;
	uint32_t last = 0;

	run_program(f, COUNTER);
	for (int i = 0; i < 12; i++) {
		uint32_t offset = i < 6 ? 0 : 1000000, number;
		const uint32_t *pixels;
		unsigned int width, height;

		if (i == 6)
			assert_true(kms_program(f->device, "microcode.param2=1000000") >= 0);
		assert_ok(vcrtc_picture_capture(f->picture, f->device, 0));
		pixels = vcrtc_picture_pixels(f->picture, &width, &height);
		number = vcrtc_picture_frame(f->picture, NULL) + offset;
		assert_true(number > last);
		assert_memory_equal(pixels, counter_picture(number), PIXELS * sizeof(*pixels));
		for (int y = 0; i && y < SCREEN_HEIGHT; y++)
			assert_int_equal(vcrtc_picture_row_changed(f->picture, y),
					 (number ^ last) >> (y % 32) & 1);
		last = number;
	}
	assert_true(kms_program(f->device, "microcode.param2=0") >= 0);
}

static void a_writeback_job_shows_a_frame_of_its_commit(void **state)
{
	struct kms_fixture *f = *state;
	uint32_t before, number = 0;

	run_program(f, COUNTER);
	before = kms_chip_info(f).frame;
	assert_ok(kms_write_back(&f->kms, &f->output));
	for (uint32_t y = 0; y < 32; y++)
		number |= (uint32_t)(kms_buffer_pixel(&f->output, 0, y) == SET_BIT) << y;
	assert_in_range(number, before, kms_chip_info(f).frame);
}

/* At this rate the vblank work is often late, and has several frames to catch up with. */
static void each_frame_has_its_own_crc(void **state)
{
	uint32_t number, after, count[CRCS], crc[CRCS];
	struct kms_fixture *f = *state;

	assert_ok(harness_expect_message("Overflow of CRC buffer"));
	kms_set_mode(&f->kms, SCREEN_WIDTH, SCREEN_HEIGHT, 1000);
	run_program(f, COUNTER);
	number = kms_chip_info(f).frame;
	f->crc = kms_crc_open(0);
	for (int i = 0; i < CRCS; i++)
		assert_ok(kms_crc_read(f->crc, &count[i], &crc[i]));
	assert_ok(close(f->crc));
	f->crc = -1;
	after = kms_chip_info(f).frame;

	/* DRM counts the same frames from another origin. */
	while (counter_crc(number) != crc[0])
		assert_true(++number <= after);
	for (int i = 1; i < CRCS; i++) {
		assert_true(count[i] > count[i - 1]);
		assert_int_equal(crc[i], counter_crc(number + count[i] - count[0]));
	}
}

static void nothing_runs_while_nobody_looks(void **state)
{
	struct kms_fixture *f = *state;
	uint64_t plans;

	run_program(f, COUNTER);
	plans = kms_chip_info(f).frame_plans;
	for (int i = 0; i < 5; i++) {
		assert_ok(vcrtc_wait_vblank(f->device, NULL));
		kms_set_plane(&f->kms, KMS_PRIMARY, &f->desktop, 0, 0);
		assert_ok(kms_commit(&f->kms, 0));
	}
	/* Asking is itself a look at one frame. */
	assert_int_equal(kms_chip_info(f).frame_plans, plans + 1);

	run_program(f, "raster: alm = param0, als = 0, scan, end");
	kms_capture(f);
	assert_int_equal(kms_chip_info(f).frame_plans, plans + 1);
}

static void a_late_failure_is_black(void **state)
{
	struct kms_fixture *f = *state;
	const uint32_t *pixels;
	struct vcrtc_info info;
	char frame[32];

	run_program(f, "raster: if frame > param0 goto spin\nscan, end\n@9 spin: goto spin");
	pixels = kms_capture(f);
	for (int i = 0; i < PIXELS; i++)
		assert_int_equal(pixels[i], 0xff000000);
	info = kms_chip_info(f);
	snprintf(frame, sizeof(frame), "(in frame %llu)", info.frame);
	assert_int_equal(info.black_blocks[0], 1);
	assert_non_null(strstr(info.black_reason, "the program never ends"));
	assert_non_null(strstr(info.black_reason, frame));

	assert_true(kms_program(f->device, "microcode.param0=2000000000") >= 0);
	assert_int_equal(kms_capture(f)[0], DESKTOP);
	assert_string_equal(kms_chip_info(f).black_reason, "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(set_and_get),
		cmocka_unit_test(captures_show_their_own_frame),
		cmocka_unit_test(a_writeback_job_shows_a_frame_of_its_commit),
		cmocka_unit_test(nothing_runs_while_nobody_looks),
		cmocka_unit_test(a_late_failure_is_black),
		cmocka_unit_test(each_frame_has_its_own_crc),
	};

	/* A modeset is slow under emulation, so the tests share one. */
	return cmocka_run_group_tests(tests, kms_setup, kms_teardown);
}
