// SPDX-License-Identifier: GPL-2.0-only
/*
 * More than 8 bits a channel through writeback, captures and CRCs, and the signal's properties.
 *
 * kernel: stock
 */
#include <string.h>
#include <sys/ioctl.h>

#include "support/kms_fixture.h"
#include "support/kms_layer.h"

#define DOTS	(SCREEN_WIDTH * SCREEN_HEIGHT)

static uint64_t captured[DOTS];

/* Every level of 10 bits occurs in each channel. */
static uint32_t ramp_at(uint32_t dot)
{
	return 0xc0000000 | dot % 1024 << 20 | (1023 - dot % 1024) << 10 | dot * 7 % 1024;
}

static struct kms_buffer buffer_of(struct kms_fixture *f, uint32_t fourcc, uint32_t padding)
{
	struct kms_buffer buffer;

	kms_buffer_lay_out(&buffer, fourcc, SCREEN_WIDTH, SCREEN_HEIGHT, padding, 0);
	assert_ok(kms_buffer_allocate(&f->kms, &buffer));
	return buffer;
}

static struct kms_buffer show_ramp(struct kms_fixture *f)
{
	struct kms_buffer ramp = buffer_of(f, DRM_FORMAT_XRGB2101010, 0);

	for (uint32_t dot = 0; dot < DOTS; dot++)
		((uint32_t *)ramp.bytes)[dot] = ramp_at(dot);
	kms_set_plane(&f->kms, KMS_PRIMARY, &ramp, 0, 0);
	assert_ok(kms_commit(&f->kms, 0));
	return ramp;
}

static struct vcrtc_capture capture(struct kms_fixture *f, uint32_t flags, uint64_t token)
{
	struct vcrtc_capture args = {
		.flags = flags, .pixels = (uintptr_t)captured, .size = sizeof(captured),
		.picture = token,
	};

	assert_ok(ioctl(vcrtc_fd(f->device), VCRTC_IOCTL_CAPTURE, &args));
	return args;
}

static void assert_captured_ramp(unsigned int bits)
{
	for (uint32_t dot = 0; dot < DOTS; dot++) {
		for (int c = 0; c < 3; c++) {
			const struct kms_channel kept = {
				(ramp_at(dot) >> 10 * c & 1023) >> (10 - bits), bits
			};

			assert_int_equal((uint16_t)(captured[dot] >> 16 * c),
					 kms_oracle_resize(kept, 16));
		}
		assert_int_equal(captured[dot] >> 48, 0xffff);
	}
}

static void a_ramp_of_10_bits_comes_back_exactly(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer ramp = show_ramp(f), output = buffer_of(f, DRM_FORMAT_XRGB2101010, 0);

	assert_ok(kms_write_back(&f->kms, &output));
	assert_memory_equal(output.bytes, ramp.bytes, ramp.size);
	capture(f, VCRTC_CAPTURE_DEEP, 0);
	assert_captured_ramp(10);
}

/* The second pitch is not aligned, so that buffer cannot be composed into. */
static void noise_of_16_bits_comes_back_exactly(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_layer noise;

	kms_layer_plain(&f->kms, &noise, DRM_FORMAT_XRGB16161616, SCREEN_WIDTH, SCREEN_HEIGHT);
	kms_layer_set(&f->kms, KMS_PRIMARY, &noise);
	for (uint32_t padding = 0; padding <= 4; padding += 4) {
		struct kms_buffer output = buffer_of(f, DRM_FORMAT_ARGB16161616, padding);
		struct kms_channel wanted[4], got[4];

		assert_ok(kms_write_back(&f->kms, &output));
		for (int dot = 0; dot < DOTS; dot++) {
			kms_oracle_read_rgb(&noise.buffer, dot % SCREEN_WIDTH, dot / SCREEN_WIDTH,
					    wanted);
			kms_oracle_read_rgb(&output, dot % SCREEN_WIDTH, dot / SCREEN_WIDTH, got);
			assert_memory_equal(got, wanted, 3 * sizeof(*got));
			assert_int_equal(got[3].value, 0xffff);
		}
	}
}

static void a_token_is_only_for_its_own_depth(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer ramp = show_ramp(f);
	uint64_t token;

	assert_ok(drmModeDirtyFB(f->kms.fd, ramp.fb, NULL, 0));
	token = capture(f, VCRTC_CAPTURE_DEEP, capture(f, 0, 0).picture).picture;
	assert_captured_ramp(10);

	captured[0] = 0;
	token = capture(f, VCRTC_CAPTURE_DEEP, token).picture;
	assert_int_equal(captured[0], 0);
	capture(f, 0, token);
	assert_int_equal((uint32_t)captured[0], 0xff00ff00);
}

static void max_bpc_limits_the_monitor_and_not_writeback(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer ramp = show_ramp(f), output = buffer_of(f, DRM_FORMAT_XRGB2101010, 0);
	uint64_t token = 0;

	assert_int_equal(kms_get(&f->kms, &f->kms.connector, "max bpc"), 16);
	assert_ok(drmModeDirtyFB(f->kms.fd, ramp.fb, NULL, 0));
	for (unsigned int bits = 10; bits >= 6; bits -= 2) {
		kms_set(&f->kms, &f->kms.connector, "max bpc", bits);
		assert_ok(kms_write_back(&f->kms, &output));
		assert_memory_equal(output.bytes, ramp.bytes, ramp.size);
		token = capture(f, VCRTC_CAPTURE_DEEP, token).picture;
		assert_captured_ramp(bits);
	}
}

static void the_exact_engine_widens_its_dots(void **state)
{
	struct kms_fixture *f = *state;

	show_ramp(f);
	assert_true(kms_program(f->device, "bus.exact=on") >= 0);
	capture(f, VCRTC_CAPTURE_DEEP, 0);
	assert_captured_ramp(8);
	kms_set(&f->kms, &f->kms.connector, "max bpc", 6);
	assert_ok(kms_commit(&f->kms, 0));
	capture(f, VCRTC_CAPTURE_DEEP, 0);
	assert_captured_ramp(6);
}

static uint32_t crc_of_solid(struct kms_fixture *f, uint32_t fourcc, uint32_t pixel,
			     uint32_t corner)
{
	struct kms_buffer buffer = buffer_of(f, fourcc, 0);
	uint32_t frame, crc;
	uint64_t shown;

	kms_buffer_fill(&buffer, pixel);
	*(uint32_t *)buffer.bytes = corner;
	kms_set_plane(&f->kms, KMS_PRIMARY, &buffer, 0, 0);
	assert_ok(kms_commit(&f->kms, 0));
	shown = kms_vblank_count(&f->kms);
	do
		assert_ok(kms_crc_read(f->crc, &frame, &crc));
	while (frame < shown);
	return crc;
}

static void crcs_see_each_extra_bit(void **state)
{
	const uint32_t magenta = 0x3ff003ff, deep = DRM_FORMAT_XRGB2101010;
	struct kms_fixture *f = *state;
	uint32_t crcs[31];

	kms_set_mode(&f->kms, SCREEN_WIDTH, SCREEN_HEIGHT, 30);
	assert_ok(kms_commit(&f->kms, 0));
	f->crc = kms_crc_open(kms_chip_info(f).card);
	for (int bit = 0; bit <= 30; bit++) {
		crcs[bit] = crc_of_solid(f, deep, magenta, magenta ^ 1 << bit);
		for (int other = 0; other < bit; other++)
			assert_int_not_equal(crcs[bit], crcs[other]);
	}

	/* Bit 30 is padding, and a picture that 8 bits can hold has the CRC of those. */
	assert_int_equal(crcs[30], kms_crc_of_solid(SCREEN_WIDTH, SCREEN_HEIGHT, 0xffff00ff));
	kms_set(&f->kms, &f->kms.connector, "max bpc", 8);
	assert_int_equal(crc_of_solid(f, deep, magenta, magenta ^ 1), crcs[30]);
}

static void assert_signal(struct kms_fixture *f, const struct vcrtc_signal *wanted)
{
	const struct vcrtc_info info = kms_chip_info(f);
	const struct vcrtc_capture args = capture(f, 0, 0);

	assert_memory_equal(&info.signal, wanted, sizeof(*wanted));
	assert_memory_equal(&args.signal, wanted, sizeof(*wanted));
}

static void the_signal_is_reported_as_it_was_set(void **state)
{
	const struct hdr_output_metadata metadata = { .hdmi_metadata_type1 = {
		.eotf = 2, .display_primaries = { { 1, 2 }, { 3, 4 }, { 5, 6 } },
		.white_point = { 7, 8 }, .max_display_mastering_luminance = 1000,
		.min_display_mastering_luminance = 50, .max_cll = 900, .max_fall = 400,
	} };
	const struct vcrtc_signal hdr = {
		VCRTC_SIGNAL_METADATA, VCRTC_COLORSPACE_BT2020_RGB, 10, VCRTC_EOTF_PQ,
		{ { 1, 2 }, { 3, 4 }, { 5, 6 } }, { 7, 8 }, 1000, 50, 900, 400,
	};
	struct kms_fixture *f = *state;
	struct kms *kms = &f->kms;

	assert_signal(f, &(struct vcrtc_signal){ .max_bpc = 16 });
	kms_set_blob(kms, &kms->connector, "HDR_OUTPUT_METADATA", &metadata, sizeof(metadata));
	kms_set_enum(kms, &kms->connector, "Colorspace", "BT2020_RGB");
	kms_set(kms, &kms->connector, "max bpc", 10);
	assert_ok(kms_commit(kms, 0));
	assert_signal(f, &hdr);

	/* Neither of these commits names the connector. */
	show_ramp(f);
	assert_signal(f, &hdr);
	assert_ok(kms_write_back(kms, &f->output));
	assert_signal(f, &hdr);

	kms_set(kms, &kms->connector, "HDR_OUTPUT_METADATA", 0);
	assert_ok(kms_commit(kms, DRM_MODE_ATOMIC_TEST_ONLY));
	assert_signal(f, &hdr);
	kms_set(kms, &kms->crtc, "ACTIVE", 0);
	assert_ok(kms_commit(kms, 0));
	assert_int_equal(kms_chip_info(f).signal.flags, 0);
}

static int teardown(void **state)
{
	struct kms_fixture *f = *state;

	kms_set(&f->kms, &f->kms.connector, "max bpc", 16);
	assert_ok(kms_commit(&f->kms, 0));
	return kms_teardown(state);
}

#define deep_test(test)	cmocka_unit_test_setup_teardown(test, kms_setup, teardown)

int main(void)
{
	const struct CMUnitTest tests[] = {
		deep_test(a_ramp_of_10_bits_comes_back_exactly),
		deep_test(noise_of_16_bits_comes_back_exactly),
		deep_test(a_token_is_only_for_its_own_depth),
		deep_test(max_bpc_limits_the_monitor_and_not_writeback),
		deep_test(the_exact_engine_widens_its_dots),
		deep_test(crcs_see_each_extra_bit),
		deep_test(the_signal_is_reported_as_it_was_set),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
