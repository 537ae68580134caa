// SPDX-License-Identifier: GPL-2.0-only
/*
 * What may happen while a flip is pending: cursor moves, DIRTYFB and a change of master do
 * not wait for it, and another nonblocking commit is refused. The flip is held by an in-fence,
 * or by a frame that lasts a second.
 * module: unloaded
 */
#include <fcntl.h>
#include <unistd.h>

#include "support/harness.h"
#include "support/vgem.h"

#define GREEN		0xff10e020
#define WHITE		0xffffffff
#define CURSOR_SIZE	4
#define FLIP_FLAGS	(DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT)

/* A slow host may miss a frame of one second, but not this many of them. */
#define TRIES		10

/* Starts a flip to a green buffer. */
static void start_flip(struct kms_fixture *f)
{
	kms_buffer_fill(&f->output, GREEN);
	kms_set(&f->kms, &f->kms.plane[KMS_PRIMARY], "FB_ID", f->output.fb);
	assert_ok(kms_commit(&f->kms, FLIP_FLAGS));
}

static struct drawing hold_flip(struct kms_fixture *f)
{
	struct drawing drawing = set_in_fence(&f->kms);

	start_flip(f);
	return drawing;
}

static bool flip_is_pending(struct kms_fixture *f)
{
	return !kms_is_readable(f->kms.fd, 0);
}

static void await_flip(struct kms_fixture *f)
{
	struct drm_event_vblank event;

	assert_ok(kms_wait_flip(&f->kms, &event));
}

static void release_flip(struct kms_fixture *f, struct drawing *drawing)
{
	finish_drawing(drawing);
	await_flip(f);
}

static void show_cursor(struct kms_fixture *f)
{
	struct kms_buffer cursor;

	assert_ok(kms_buffer_solid(&f->kms, &cursor, CURSOR_SIZE, CURSOR_SIZE, WHITE));
	assert_ok(drmModeSetCursor(f->kms.fd, f->kms.crtc.id, cursor.handle, CURSOR_SIZE,
				   CURSOR_SIZE));
	assert_ok(drmModeMoveCursor(f->kms.fd, f->kms.crtc.id, 1, 1));
}

static void assert_cursor(struct kms_fixture *f, int left, int top, uint32_t background)
{
	const uint32_t *pixels = kms_capture(f);

	for (int y = 0; y < SCREEN_HEIGHT; y++) {
		for (int x = 0; x < SCREEN_WIDTH; x++) {
			bool inside = x >= left && x < left + CURSOR_SIZE &&
				      y >= top && y < top + CURSOR_SIZE;

			assert_int_equal(pixels[y * SCREEN_WIDTH + x], inside ? WHITE : background);
		}
	}
}

static void the_cursor_moves_ahead_of_a_fenced_flip(void **state)
{
	/* The second position is partly off screen, which changes the plane's clipping. */
	static const int positions[][2] = { { 20, 10 }, { -2, SCREEN_HEIGHT - 1 }, { 40, 30 } };
	struct kms_fixture *f = *state;
	struct drawing drawing;

	show_cursor(f);
	assert_cursor(f, 1, 1, DESKTOP);
	drawing = hold_flip(f);
	for (int i = 0; i < 3; i++) {
		assert_ok(drmModeMoveCursor(f->kms.fd, f->kms.crtc.id, positions[i][0],
					    positions[i][1]));
		assert_true(flip_is_pending(f));
		assert_cursor(f, positions[i][0], positions[i][1], DESKTOP);
	}
	release_flip(f, &drawing);
	assert_cursor(f, 40, 30, GREEN);

	/* The next commit starts from the new position too. */
	kms_set(&f->kms, &f->kms.plane[KMS_PRIMARY], "FB_ID", f->desktop.fb);
	assert_ok(kms_commit(&f->kms, 0));
	assert_cursor(f, 40, 30, DESKTOP);
}

/* Paints row @y of @buffer, and reports that row, or without @clip the whole buffer. */
static void paint_row(struct kms_fixture *f, const struct kms_buffer *buffer, int y, bool clip)
{
	drmModeClip row = { 0, y, buffer->width, y + 1 };

	for (uint32_t x = 0; x < buffer->width; x++)
		((uint32_t *)(buffer->bytes + y * buffer->pitch[0]))[x] = WHITE;
	assert_ok(drmModeDirtyFB(f->kms.fd, buffer->fb, clip ? &row : NULL, clip));
}

/* The fixture's captures pass the last one's token, so they show only what was reported. */
static void check_dirtyfb(struct kms_fixture *f, bool clip)
{
	const int right = SCREEN_WIDTH - 1;
	struct kms_buffer overlay;
	struct drawing drawing;
	const uint32_t *pixels;

	assert_ok(kms_buffer_solid(&f->kms, &overlay, 20, 20, 0));
	kms_set_plane(&f->kms, 1, &overlay, 0, 0);
	assert_ok(kms_commit(&f->kms, 0));
	paint_row(f, &overlay, 0, true);
	paint_row(f, &f->desktop, 0, true);
	kms_capture(f);

	drawing = hold_flip(f);
	paint_row(f, &overlay, 5, clip);
	paint_row(f, &f->output, 30, clip);
	assert_true(flip_is_pending(f));
	pixels = kms_capture(f);
	assert_int_equal(pixels[5 * SCREEN_WIDTH], WHITE);
	assert_int_equal(pixels[5 * SCREEN_WIDTH + right], DESKTOP);
	assert_int_equal(pixels[30 * SCREEN_WIDTH], DESKTOP);

	/* No capture sees this row before the flip lands. */
	paint_row(f, &overlay, 9, clip);
	release_flip(f, &drawing);
	pixels = kms_capture(f);
	assert_int_equal(pixels[9 * SCREEN_WIDTH], WHITE);
	assert_int_equal(pixels[9 * SCREEN_WIDTH + right], GREEN);
	assert_int_equal(pixels[30 * SCREEN_WIDTH], WHITE);
	kms_buffer_free(&f->kms, &overlay);
}

static void dirtyfb_with_clips_passes_a_fenced_flip(void **state)
{
	check_dirtyfb(*state, true);
}

static void dirtyfb_without_clips_passes_a_fenced_flip(void **state)
{
	check_dirtyfb(*state, false);
}

static void slow_down(struct kms_fixture *f)
{
	kms_set_mode(&f->kms, SCREEN_WIDTH, SCREEN_HEIGHT, 1);
	assert_ok(kms_commit(&f->kms, 0));
}

static void dirtyfb_without_clips_waits_for_no_vblank(void **state)
{
	struct kms_fixture *f = *state;
	uint64_t first;

	slow_down(f);
	first = kms_vblank_count(&f->kms);
	for (int i = 0; i < TRIES; i++)
		assert_ok(drmModeDirtyFB(f->kms.fd, f->desktop.fb, NULL, 0));
	assert_in_range(kms_vblank_count(&f->kms) - first, 0, TRIES / 2);
}

static void cursor_moves_and_dirtyfb_pass_a_flip_that_waits_for_its_vblank(void **state)
{
	drmModeClip clip = { 0, 0, 4, 4 };
	struct kms_fixture *f = *state;
	bool passed = false;
	int x;

	show_cursor(f);
	slow_down(f);
	for (x = 10; !passed && x < 10 + TRIES; x++) {
		start_flip(f);
		assert_ok(drmModeMoveCursor(f->kms.fd, f->kms.crtc.id, x, 7));
		assert_ok(drmModeDirtyFB(f->kms.fd, f->output.fb, &clip, 1));
		assert_ok(drmModeDirtyFB(f->kms.fd, f->output.fb, NULL, 0));
		passed = flip_is_pending(f);
		await_flip(f);
	}
	assert_true(passed);
	assert_cursor(f, x - 1, 7, GREEN);
}

/* Tries a flip, a commit of a CRTC property alone, and one of a plane that is not flipping. */
static bool commits_are_refused(struct kms_fixture *f)
{
	struct kms *kms = &f->kms;

	kms_set(kms, &kms->plane[KMS_PRIMARY], "FB_ID", f->desktop.fb);
	if (kms_commit(kms, DRM_MODE_ATOMIC_NONBLOCK) != -EBUSY)
		return false;
	kms_set(kms, &kms->crtc, "CTM", 0);
	if (kms_commit(kms, DRM_MODE_ATOMIC_NONBLOCK) != -EBUSY)
		return false;
	kms_set_plane(kms, 1, &f->desktop, 0, 0);
	return kms_commit(kms, DRM_MODE_ATOMIC_NONBLOCK) == -EBUSY;
}

static void a_fenced_flip_makes_nonblocking_commits_busy(void **state)
{
	struct kms_fixture *f = *state;
	struct drawing drawing = hold_flip(f);

	assert_true(commits_are_refused(f));
	release_flip(f, &drawing);
	assert_int_equal(kms_capture(f)[0], GREEN);
}

static void a_flip_that_waits_for_its_vblank_makes_nonblocking_commits_busy(void **state)
{
	struct kms_fixture *f = *state;
	bool refused = false;

	for (int i = 0; !refused && i < TRIES; i++) {
		slow_down(f);
		start_flip(f);
		/* This gives the commit's worker time to hand the flip to the head. */
		usleep(200000);
		refused = commits_are_refused(f);
		assert_true(refused || !flip_is_pending(f));
		await_flip(f);
	}
	assert_true(refused);
}

static void assert_programmed_timing_runs(struct kms_fixture *f, uint32_t corner)
{
	struct vcrtc_info info = kms_chip_info(f);
	unsigned int width, height;

	assert_int_equal(info.status, 0);
	assert_int_equal(info.timing.hbw, 100);
	assert_ok(vcrtc_picture_capture(f->picture, f->device, 0));
	assert_int_equal(vcrtc_picture_pixels(f->picture, &width, &height)[0], corner);
	assert_int_equal(width, 100);
}

static void the_master_changes_ahead_of_a_fenced_flip(void **state)
{
	struct kms_fixture *f = *state;
	struct drawing drawing;
	int next;

	assert_int_equal(kms_program(f->device, "timing.mode=100x50@120"), VCRTC_STATUS_MASTER);
	drawing = hold_flip(f);
	assert_ok(drmDropMaster(f->kms.fd));
	assert_true(flip_is_pending(f));
	assert_programmed_timing_runs(f, DESKTOP);

	/* This file becomes master, but the flip is not its commit. */
	next = open("/dev/dri/card0", O_RDWR);
	assert_true(next >= 0);
	release_flip(f, &drawing);
	assert_programmed_timing_runs(f, GREEN);
	close(next);
	assert_programmed_timing_runs(f, GREEN);
}

static int load(void **state)
{
	return harness_reload("memory_mb=1 mode=64x48@240") ?: load_exporters(state);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		kms_test(the_cursor_moves_ahead_of_a_fenced_flip),
		kms_test(dirtyfb_with_clips_passes_a_fenced_flip),
		kms_test(dirtyfb_without_clips_passes_a_fenced_flip),
		kms_test(dirtyfb_without_clips_waits_for_no_vblank),
		kms_test(cursor_moves_and_dirtyfb_pass_a_flip_that_waits_for_its_vblank),
		kms_test(a_fenced_flip_makes_nonblocking_commits_busy),
		kms_test(a_flip_that_waits_for_its_vblank_makes_nonblocking_commits_busy),
		kms_test(the_master_changes_ahead_of_a_fenced_flip),
	};

	return cmocka_run_group_tests(tests, load, NULL);
}
