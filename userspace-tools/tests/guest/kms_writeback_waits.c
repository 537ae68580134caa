// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writeback jobs that wait for a fence, and what they show if the head changes meanwhile.
 * module: unloaded
 */
#include <string.h>
#include <unistd.h>

#include "support/control.h"
#include "support/harness.h"
#include "support/vgem.h"

#define GREEN	0xff10e020

/* Attaching the connector is a modeset. The jobs under test come after it. */
static int set_up(void **state)
{
	struct kms_fixture *f;

	kms_setup(state);
	f = *state;
	return kms_write_back(&f->kms, &f->output);
}

/* Returns the job's fence. */
static int start_job(struct kms_fixture *f, const struct kms_buffer *output)
{
	int fence = -1;

	kms_set_writeback(&f->kms, output, &fence);
	assert_ok(kms_commit(&f->kms, DRM_MODE_ATOMIC_NONBLOCK));
	return fence;
}

static void a_job_waits_for_the_fence_on_its_buffer_and_the_commit_does_not(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer output;
	int dmabuf = import_buffer(&f->kms, &output, GREEN);
	struct drawing drawing = start_drawing(dmabuf);
	int fence = start_job(f, &output);

	for (int i = 0; i < 5; i++)
		assert_int_equal(kms_capture(f)[0], DESKTOP);
	assert_false(kms_is_readable(fence, 0));
	kms_assert_solid(&output, GREEN);

	finish_drawing(&drawing);
	assert_ok(kms_wait_fence(fence));
	kms_assert_solid(&output, DESKTOP);
	kms_buffer_free(&f->kms, &output);
	close(dmabuf);
}

/*
 * Fills the screen with palette entry @index, 1 or 2, and makes that entry the colour
 * @index. The memory of one such transaction under the palette of the other shows 0xbad.
 */
static void program(struct kms_fixture *f, int index, uint32_t flags)
{
	static uint8_t bytes[SCREEN_WIDTH * SCREEN_HEIGHT];
	const struct vcrtc_reg regs[] = {
		REG(SOURCE, 1, FORMAT, DRM_FORMAT_C8), REG(SOURCE, 1, PITCH, SCREEN_WIDTH),
		REG(LATTICE, 0, BLOCKS, 1),
		{ VCRTC_REG(VCRTC_UNIT_PALETTE, index, 0), 0, index },
		{ VCRTC_REG(VCRTC_UNIT_PALETTE, 3 - index, 0), 0, 0xbad },
	};
	struct vcrtc_blob blob = {
		.type = VCRTC_BLOB_MEMORY, .data = (uintptr_t)bytes, .size = sizeof(bytes),
	};
	struct vcrtc_commit commit = {
		.flags = flags, .reg_count = COUNT_OF(regs), .regs = (uintptr_t)regs,
		.blob_count = 1, .blobs = (uintptr_t)&blob,
	};

	memset(bytes, index, sizeof(bytes));
	assert_ok(control_call(vcrtc_fd(f->device), VCRTC_IOCTL_COMMIT, &commit));
}

static void assert_one_transaction(const struct kms_buffer *output)
{
	uint32_t pixel = kms_buffer_pixel(output, 0, 0);

	assert_in_range(pixel, 0xff000001, 0xff000002);
	kms_assert_solid(output, pixel);
}

static void latch_during_job(struct kms_fixture *f, const struct kms_buffer *output,
			     struct drawing *drawing)
{
	int fence;

	program(f, 1, 0);
	fence = start_job(f, output);
	program(f, 2, 0);
	assert_int_equal(kms_capture(f)[0], 0xff000002);
	finish_drawing(drawing);
	assert_ok(kms_wait_fence(fence));
	assert_one_transaction(output);
}

static void a_transaction_is_whole_in_a_job_that_waits_for_an_in_fence(void **state)
{
	struct kms_fixture *f = *state;
	struct drawing drawing = set_in_fence(&f->kms);

	latch_during_job(f, &f->output, &drawing);
}

static void a_transaction_is_whole_in_a_job_that_waits_for_its_buffer(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer output;
	int dmabuf = import_buffer(&f->kms, &output, 0);
	struct drawing drawing = start_drawing(dmabuf);

	latch_during_job(f, &output, &drawing);
	kms_buffer_free(&f->kms, &output);
	close(dmabuf);
}

/* Each job is committed while a transaction has been accepted and waits for its vblank. */
static void a_transaction_is_whole_in_a_job_that_races_with_it(void **state)
{
	struct kms_fixture *f = *state;

	program(f, 1, 0);
	for (int i = 1; i <= 40; i++) {
		program(f, 1 + i % 2, VCRTC_COMMIT_NO_WAIT);
		assert_ok(kms_write_back(&f->kms, &f->output));
		assert_one_transaction(&f->output);
	}
}

/* The programmed timing has another size than the job's buffer. */
static void a_job_keeps_its_mode_when_the_master_is_dropped(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer output;
	int dmabuf = import_buffer(&f->kms, &output, 0);
	struct drawing drawing = start_drawing(dmabuf);
	int fence = start_job(f, &output);

	assert_ok(drmDropMaster(f->kms.fd));
	assert_ok(vcrtc_picture_capture(f->picture, f->device, 0));
	finish_drawing(&drawing);
	assert_ok(kms_wait_fence(fence));
	kms_assert_solid(&output, DESKTOP);
	kms_buffer_free(&f->kms, &output);
	close(dmabuf);
}

static int load(void **state)
{
	return harness_reload("memory_mb=1 mode=64x48@240") ?: load_exporters(state);
}

#define job_test(test)	cmocka_unit_test_setup_teardown(test, set_up, kms_teardown)

int main(void)
{
	const struct CMUnitTest tests[] = {
		job_test(a_job_waits_for_the_fence_on_its_buffer_and_the_commit_does_not),
		job_test(a_transaction_is_whole_in_a_job_that_waits_for_an_in_fence),
		job_test(a_transaction_is_whole_in_a_job_that_waits_for_its_buffer),
		job_test(a_transaction_is_whole_in_a_job_that_races_with_it),
		job_test(a_job_keeps_its_mode_when_the_master_is_dropped),
	};

	return cmocka_run_group_tests(tests, load, NULL);
}
