// SPDX-License-Identifier: GPL-2.0-only
/* Writeback and CRCs. The first three tests are of faults that vkms has. */
#include <string.h>
#include <zlib.h>

#include "support/kms_fixture.h"
#include "support/kms_oracle.h"

#define JOBS	40

/* Every value of each channel, and no two pixels alike. */
static uint32_t pattern(uint32_t x, uint32_t y)
{
	return 0xff000000 | (y * SCREEN_WIDTH + x) * 0x3d5b71;
}

static void draw_pattern(const struct kms_buffer *buffer)
{
	for (uint32_t y = 0; y < buffer->height; y++) {
		for (uint32_t x = 0; x < buffer->width; x++) {
			uint32_t pixel = pattern(x, y);

			memcpy(buffer->bytes + buffer->offset[0] + y * buffer->pitch[0] + x * 4,
			       &pixel, sizeof(pixel));
		}
	}
}

static void assert_pattern(const struct kms_buffer *buffer)
{
	for (uint32_t y = 0; y < buffer->height; y++)
		for (uint32_t x = 0; x < buffer->width; x++)
			assert_int_equal(kms_buffer_pixel(buffer, x, y), pattern(x, y));
}

/* Applied twice, this offset would lead out of either buffer. */
static void offsets_count_once(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer buffer[2];

	for (int i = 0; i < 2; i++) {
		kms_buffer_lay_out(&buffer[i], DRM_FORMAT_XRGB8888, SCREEN_WIDTH, SCREEN_HEIGHT, 12,
				   100000);
		assert_ok(kms_buffer_allocate(&f->kms, &buffer[i]));
	}
	draw_pattern(&buffer[0]);
	kms_set_plane(&f->kms, KMS_PRIMARY, &buffer[0], 0, 0);
	assert_ok(kms_write_back(&f->kms, &buffer[1]));
	assert_pattern(&buffer[1]);
}

/* More jobs than the queue holds, each slow, none waited for. Each shows its own commit. */
static void no_job_is_lost(void **state)
{
	struct kms_buffer source[JOBS], output[JOBS];
	struct kms_fixture *f = *state;
	struct kms *kms = &f->kms;
	int fence[JOBS];

	kms_set_mode(kms, 160, 120, 1000);
	for (int i = 0; i < JOBS; i++) {
		assert_ok(kms_buffer_solid(kms, &source[i], 3, 3, 0xff010305 + i * 0x050301));
		assert_ok(kms_buffer_solid(kms, &output[i], 160, 120, 0));
	}
	for (int i = 0; i < JOBS; i++) {
		kms_set_plane(kms, KMS_PRIMARY, &source[i], 0, 0);
		kms_set(kms, &kms->plane[KMS_PRIMARY], "CRTC_W", 160);
		kms_set(kms, &kms->plane[KMS_PRIMARY], "CRTC_H", 120);
		kms_set_writeback(kms, &output[i], &fence[i]);
		assert_ok(kms_commit(kms, 0));
	}

	/* Not even to the end of the display. */
	kms_set(kms, &kms->crtc, "ACTIVE", 0);
	assert_ok(kms_commit(kms, 0));

	assert_true(kms_is_readable(fence[JOBS - 1], KMS_PATIENCE_MS));
	for (int i = 0; i < JOBS; i++) {
		assert_true(kms_is_readable(fence[i], 0));
		assert_ok(kms_wait_fence(fence[i]));
		kms_assert_solid(&output[i], 0xff010305 + i * 0x050301);
	}
}

static void cloned_with_the_display_and_alone(void **state)
{
	struct kms_fixture *f = *state;
	struct kms *kms = &f->kms;

	assert_ok(kms_write_back(kms, &f->output));
	assert_int_equal(kms_get(kms, &kms->connector, "CRTC_ID"), kms->crtc.id);
	kms_assert_solid(&f->output, DESKTOP);

	draw_pattern(&f->desktop);
	kms_set(kms, &kms->connector, "CRTC_ID", 0);
	assert_ok(kms_write_back(kms, &f->output));
	assert_pattern(&f->output);
}

static void check_format(struct kms_fixture *f, uint32_t fourcc, uint32_t padding)
{
	struct kms_buffer output;

	kms_buffer_lay_out(&output, fourcc, SCREEN_WIDTH, SCREEN_HEIGHT, padding, padding);
	assert_ok(kms_buffer_allocate(&f->kms, &output));
	memset(output.bytes, 0x5a, output.size);
	assert_ok(kms_write_back(&f->kms, &output));

	for (int y = 0; y < SCREEN_HEIGHT; y++) {
		const uint8_t *gap = output.bytes + y * output.pitch[0];

		for (uint32_t i = 0; i < padding; i++)
			assert_int_equal(gap[i], 0x5a);
		for (int x = 0; x < SCREEN_WIDTH; x++) {
			uint32_t argb = pattern(x, y);
			uint8_t shown[4] = { argb >> 16, argb >> 8, argb, 0xff };
			struct kms_channel got[4];

			kms_oracle_read_rgb(&output, x, y, got);
			for (int c = 0; c < 4; c++) {
				struct kms_channel own = { shown[c], 8 };

				assert_int_equal(got[c].value, kms_oracle_resize(own, got[c].bits));
			}
		}
	}
	kms_buffer_free(&f->kms, &output);
}

static void every_format_at_any_alignment(void **state)
{
	static const uint32_t formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_XBGR8888, DRM_FORMAT_ABGR8888,
		DRM_FORMAT_RGB565, DRM_FORMAT_XRGB2101010, DRM_FORMAT_XRGB16161616,
		DRM_FORMAT_ARGB16161616,
	};
	struct kms_fixture *f = *state;
	uint32_t id = kms_get(&f->kms, &f->kms.writeback, "WRITEBACK_PIXEL_FORMATS");
	drmModePropertyBlobRes *listed = drmModeGetPropertyBlob(f->kms.fd, id);

	assert_non_null(listed);
	assert_int_equal(listed->length, sizeof(formats));
	assert_memory_equal(listed->data, formats, sizeof(formats));
	drmModeFreePropertyBlob(listed);

	draw_pattern(&f->desktop);
	for (size_t i = 0; i < sizeof(formats) / sizeof(*formats); i++) {
		check_format(f, formats[i], 8);
		check_format(f, formats[i], 3);
	}
}

static uint32_t crc_of(const struct kms_buffer *buffer)
{
	return crc32(0, buffer->bytes, buffer->size);
}

/* The frame is large enough for two CPUs, and is no whole number of strips. */
static void cpus_share_a_crc_and_a_converted_format(void **state)
{
	const uint32_t width = 1021, height = 531;
	struct kms_fixture *f = *state;
	struct kms_buffer source, output;
	uint32_t frame, crc, wanted = 0;

	assert_ok(kms_buffer_solid(&f->kms, &source, width, height, 0));
	draw_pattern(&source);
	kms_buffer_lay_out(&output, DRM_FORMAT_XBGR8888, width, height, 0, 0);
	assert_ok(kms_buffer_allocate(&f->kms, &output));
	kms_set_mode(&f->kms, width, height, 10);
	kms_set_plane(&f->kms, KMS_PRIMARY, &source, 0, 0);
	assert_ok(kms_write_back(&f->kms, &output));
	for (uint32_t y = 0; y < height; y++) {
		for (uint32_t x = 0; x < width; x++)
			assert_int_equal(kms_buffer_pixel(&output, x, y),
					 0xff000000 | __builtin_bswap32(pattern(x, y)) >> 8);
		wanted = crc32(wanted, source.bytes + y * source.pitch[0], 4 * width);
	}

	f->crc = kms_crc_open(0);
	assert_true(f->crc >= 0);
	for (int i = 0; i < 3; i++) {
		assert_ok(kms_crc_read(f->crc, &frame, &crc));
		assert_int_equal(crc, wanted);
	}
}

static void crcs_follow_flips_to_the_frame(void **state)
{
	struct kms_fixture *f = *state;
	struct kms *kms = &f->kms;
	struct kms_buffer *buffer[2] = { &f->desktop, &f->output };
	uint32_t frame, next, crc;

	draw_pattern(&f->output);
	kms_set_mode(kms, SCREEN_WIDTH, SCREEN_HEIGHT, 60);
	assert_ok(kms_commit(kms, 0));
	f->crc = kms_crc_open(0);
	assert_true(f->crc >= 0);
	assert_ok(kms_crc_read(f->crc, &frame, &crc));
	assert_int_equal(crc, crc_of(&f->desktop));

	for (int flip = 1; flip <= 20; flip++) {
		const struct kms_buffer *new = buffer[flip % 2], *old = buffer[1 - flip % 2];
		struct drm_event_vblank event;

		kms_set_plane(kms, KMS_PRIMARY, new, 0, 0);
		assert_ok(kms_commit(kms, DRM_MODE_PAGE_FLIP_EVENT));
		assert_ok(kms_wait_flip(kms, &event));
		assert_true(event.sequence > frame);
		while (frame < event.sequence) {
			assert_ok(kms_crc_read(f->crc, &next, &crc));
			assert_int_equal(next, ++frame);
			assert_int_equal(crc, crc_of(frame < event.sequence ? old : new));
		}
	}
}

static void crcs_pause_while_the_crtc_is_off(void **state)
{
	struct kms_fixture *f = *state;
	struct kms *kms = &f->kms;
	struct drm_event_vblank on;
	uint32_t frame = 0, before, crc;
	uint64_t compositions;

	f->crc = kms_crc_open(0);
	assert_true(f->crc >= 0);

	/* These frames must be counted, although nobody has DRM's vblanks turned on. */
	for (int i = 0; i < 10; i++)
		assert_ok(kms_crc_read(f->crc, &frame, &crc));
	kms_set(kms, &kms->crtc, "ACTIVE", 0);
	assert_ok(kms_commit(kms, 0));

	/* A transaction is latched after all that the scan work had in hand. */
	assert_ok(kms_program(f->device, "window1.x=1"));
	compositions = kms_chip_info(f).compositions;
	for (int i = 0; i < 5; i++)
		assert_ok(vcrtc_wait_vblank(f->device, NULL));
	assert_int_equal(kms_chip_info(f).compositions, compositions);

	kms_set(kms, &kms->crtc, "ACTIVE", 1);
	assert_ok(kms_commit(kms, DRM_MODE_PAGE_FLIP_EVENT));
	assert_ok(kms_wait_flip(kms, &on));
	assert_true(on.sequence > frame);
	do {
		before = frame;
		assert_ok(kms_crc_read(f->crc, &frame, &crc));
		assert_true(frame > before);
		assert_int_equal(crc, crc_of(&f->desktop));
	} while (frame < on.sequence);
	assert_int_equal(frame, on.sequence);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		kms_test(offsets_count_once),
		kms_test(no_job_is_lost),
		kms_test(cloned_with_the_display_and_alone),
		kms_test(every_format_at_any_alignment),
		kms_test(cpus_share_a_crc_and_a_converted_format),
		kms_test(crcs_follow_flips_to_the_frame),
		kms_test(crcs_pause_while_the_crtc_is_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
