// SPDX-License-Identifier: GPL-2.0-only
/*
 * The public functions of libvcrtc on a device.
 *
 * kernel: stock
 */
#include "support/cases.h"

static struct vcrtc *device;

static int apply(const char *mode, int64_t pan_x, unsigned int flags)
{
	struct vcrtc_change *change;
	int result;

	assert_done(vcrtc_change_new(0, &change));
	assert_done(vcrtc_change_set(change, "timing.mode", mode));
	assert_done(vcrtc_change_set(change, "lattice.blocks", "1"));
	assert_done(vcrtc_change_set_number(change, "source1.pan_x", pan_x));
	result = vcrtc_apply(device, change, flags);
	vcrtc_change_free(change);
	return result;
}

static void registers_read_back(void **state)
{
	int64_t number;
	char *text;

	assert_int_equal(apply("64x48@60", 5, 0), 0);
	assert_int_equal(apply("64x48@60", 6, VCRTC_COMMIT_TEST_ONLY), 0);
	assert_refused(apply("64x48@60", -1, 0), "source1.*memory*");
	assert_refused(apply("64x48@60", 7, 1 << 9), "unknown flags*");

	assert_done(vcrtc_get_number(device, "source1.pan_x", &number));
	assert_int_equal(number, 5);
	assert_done(vcrtc_get(device, "timing.mode", &text));
	assert_string_equal(text, "64x48@60");
	free(text);
	assert_refused(vcrtc_get(device, "source1.image", &text), "*can only be set*");
	assert_refused(vcrtc_get_number(device, "lattice.rows", &number), "*not a single number");
}

static void info_takes_a_structure_of_any_size(void **state)
{
	struct {
		struct vcrtc_info info;
		u64 later;
	} larger;

	memset(&larger, 0xff, sizeof(larger));
	assert_done(vcrtc_get_info(device, &larger.info, sizeof(u32)));
	assert_int_equal(larger.info.api_version, VCRTC_API_VERSION);
	assert_int_equal(larger.info.index, U32_MAX);
	assert_done(vcrtc_get_info(device, &larger.info, sizeof(larger)));
	assert_int_equal(larger.info.memory_size, 64 << 20);
	assert_int_equal(larger.later, 0);
}

static void each_wait_ends_in_a_later_frame(void **state)
{
	uint64_t before = 0, frame;

	for (int i = 0; i < 5; i++, before = frame) {
		assert_done(vcrtc_wait_vblank(device, &frame));
		assert_true(frame > before);
	}
}

static void a_picture_follows_the_screen(void **state)
{
	struct vcrtc_picture *picture;
	unsigned int width, height;
	uint64_t frame;
	void *memory;
	size_t size;

	assert_done(apply("64x48@60", 0, 0));
	assert_done(vcrtc_picture_new(&picture));
	assert_refused(vcrtc_picture_write(picture, "a.png"), "*still empty");
	assert_done(vcrtc_picture_capture(picture, device, 0));
	assert_true(vcrtc_picture_row_changed(picture, 47));
	frame = vcrtc_picture_frame(picture, NULL);

	assert_done(vcrtc_picture_capture(picture, device, 0));
	assert_false(vcrtc_picture_row_changed(picture, 47));
	assert_true(vcrtc_picture_frame(picture, NULL) > frame);
	assert_done(vcrtc_picture_capture(picture, device, VCRTC_PICTURE_WHOLE));
	assert_true(vcrtc_picture_row_changed(picture, 47));

	assert_done(vcrtc_map(device, &memory, &size));
	assert_int_equal(size, 64 << 20);
	((u32 *)memory)[1024 * 7] = 0x654321;
	assert_done(vcrtc_picture_capture(picture, device, 0));
	assert_true(vcrtc_picture_row_changed(picture, 7));
	assert_int_equal(vcrtc_picture_pixels(picture, &width, &height)[64 * 7], 0xff654321);

	((u32 *)memory)[1024 * 99 + 199] = 0x123456;
	assert_done(apply("200x100@60", 0, 0));
	assert_done(vcrtc_picture_capture(picture, device, 0));
	assert_int_equal(vcrtc_picture_pixels(picture, &width, &height)[200 * 100 - 1], 0xff123456);
	assert_int_equal(width, 200);
	assert_int_equal(height, 100);
	vcrtc_picture_free(picture);
}

static int open_device(void **state)
{
	return vcrtc_open(0, &device);
}

static int close_device(void **state)
{
	vcrtc_close(device);
	return 0;
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(registers_read_back),
		cmocka_unit_test(info_takes_a_structure_of_any_size),
		cmocka_unit_test(each_wait_ends_in_a_later_frame),
		cmocka_unit_test(a_picture_follows_the_screen),
	};

	return cmocka_run_group_tests(tests, open_device, close_device);
}
