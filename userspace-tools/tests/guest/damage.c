// SPDX-License-Identifier: GPL-2.0-only
/*
 * A picture that is captured into again gets the rows that have changed, and no others.
 *
 * kernel: stock
 */
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "support/kms_fixture.h"

#define ROWS(from, to)	((1ULL << (to)) - (1ULL << (from)))
#define ALL		ROWS(0, SCREEN_HEIGHT)
#define PITCH		512
#define SOURCE1		"source1.pitch=512,lattice.blocks=1"

static uint64_t written(struct kms_fixture *f)
{
	uint64_t rows = 0;

	kms_capture(f);
	for (unsigned int y = 0; y < SCREEN_HEIGHT; y++)
		rows |= (uint64_t)vcrtc_picture_row_changed(f->picture, y) << y;
	return rows;
}

/* The same, and the picture must be what a new one gets. */
static uint64_t update(struct kms_fixture *f)
{
	uint64_t rows = written(f);
	struct vcrtc_picture *fresh;
	unsigned int width, height;
	const uint32_t *pixels;

	assert_ok(vcrtc_picture_new(&fresh));
	assert_ok(vcrtc_picture_capture(fresh, f->device, 0));
	pixels = vcrtc_picture_pixels(fresh, &width, &height);
	assert_memory_equal(pixels, vcrtc_picture_pixels(f->picture, &width, &height),
			    sizeof(*pixels) * SCREEN_WIDTH * SCREEN_HEIGHT);
	vcrtc_picture_free(fresh);
	return rows;
}

static void program(struct kms_fixture *f, const char *settings)
{
	assert_true(kms_program(f->device, settings) >= 0);
}

static void show_source1(struct kms_fixture *f)
{
	program(f, SOURCE1);
	assert_int_equal(update(f), ALL);
}

static void a_still_screen_is_not_composed(void **state)
{
	struct kms_fixture *f = *state;
	uint64_t before;

	show_source1(f);
	before = kms_chip_info(f).compositions;
	assert_int_equal(written(f), 0);
	assert_int_equal(kms_chip_info(f).compositions, before);
}

static void transactions_change_their_rows(void **state)
{
	struct kms_fixture *f = *state;
	struct vcrtc_change *change;

	show_source1(f);
	program(f, "window1.source=0,window1.y=10,window1.width=9,window1.height=4");
	assert_int_equal(update(f), ROWS(10, 14));
	program(f, "window1.width=0");
	assert_int_equal(update(f), ROWS(10, 14));

	assert_ok(vcrtc_change_new(0, &change));
	assert_ok(vcrtc_change_write(change, 20 * PITCH + 8, "rgb", 3));
	assert_ok(vcrtc_change_write(change, 30 * PITCH + 4 * SCREEN_WIDTH, "out of sight", 12));
	assert_true(vcrtc_apply(f->device, change, 0) >= 0);
	vcrtc_change_free(change);
	assert_int_equal(update(f), ROWS(20, 21));

	program(f, "source1.pan_y=1");
	assert_int_equal(update(f), ALL);
}

static void drawing_changes_its_rows(void **state)
{
	struct kms_fixture *f = *state;
	struct vcrtc_script *script;

	show_source1(f);
	assert_ok(vcrtc_script_new(&script));
	assert_ok(vcrtc_script_add(script, "fill 3 7 20 5 #ff8000"));
	assert_ok(vcrtc_script_draw(script, f->device, 1, 0));
	vcrtc_script_free(script);
	assert_int_equal(update(f), ROWS(7, 12));
	assert_int_equal(update(f), 0);
}

static void blinking_changes_its_rows(void **state)
{
	struct kms_fixture *f = *state;
	uint64_t rows = 0;

	show_source1(f);
	program(f, "source2.format=text,source2.blink=on,source2.cursor=0,window1.source=2");
	program(f, "window1.y=8,window1.width=8,window1.height=16");
	written(f);
	for (int tries = 0; !rows && tries < 10 * SCREEN_HZ; tries++)
		rows = written(f);
	assert_int_equal(rows, ROWS(8, 24));
}

static void a_writable_mapping_may_change_anything(void **state)
{
	struct kms_fixture *f = *state;
	const size_t size = 2 * getpagesize();
	int reader = open("/dev/vcrtc0", O_RDONLY);
	uint8_t *memory;

	show_source1(f);
	memory = mmap(NULL, size, PROT_READ, MAP_SHARED, reader, 0);
	assert_ptr_not_equal(memory, MAP_FAILED);
	assert_int_equal(update(f), 0);
	munmap(memory, size);
	close(reader);

	memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, vcrtc_fd(f->device), 0);
	assert_ptr_not_equal(memory, MAP_FAILED);
	assert_ok(munmap(memory + size / 2, size / 2));
	update(f);
	memory[PITCH] = 0x55;
	assert_int_equal(update(f), ALL);
	memory[PITCH] = 0xaa;
	assert_ok(munmap(memory, size / 2));
	assert_int_equal(update(f), ALL);
	assert_int_equal(update(f), 0);
}

static void scribble(const struct kms_buffer *buffer, unsigned int y)
{
	buffer->bytes[y * buffer->pitch[0]] ^= 0x80;
}

static void report(struct kms_fixture *f, const struct kms_buffer *buffer, unsigned int y)
{
	drmModeClip clip = { 0, y, 1, y + 1 };

	scribble(buffer, y);
	assert_ok(drmModeDirtyFB(f->kms.fd, buffer->fb, &clip, 1));
}

static void a_client_is_believed_once_it_reports(void **state)
{
	struct kms_fixture *f = *state;

	update(f);
	scribble(&f->desktop, 3);
	assert_int_equal(update(f), ALL);

	report(f, &f->desktop, 5);
	update(f);
	assert_int_equal(update(f), 0);
	report(f, &f->desktop, 8);
	report(f, &f->desktop, 11);
	assert_int_equal(update(f), ROWS(8, 12));

	scribble(&f->desktop, 30);
	assert_ok(drmModeDirtyFB(f->kms.fd, f->desktop.fb, NULL, 0));
	assert_int_equal(update(f), ALL);
	assert_int_equal(update(f), 0);
}

/* What is drawn unreported just before the first report must not be lost. */
static void the_first_report_hides_nothing(void **state)
{
	struct kms_fixture *f = *state;

	update(f);
	scribble(&f->desktop, 3);
	report(f, &f->desktop, 5);
	assert_int_equal(update(f), ALL);
}

static void flip(struct kms_fixture *f, const struct kms_buffer *buffer)
{
	struct drm_event_vblank event;

	kms_set(&f->kms, &f->kms.plane[KMS_PRIMARY], "FB_ID", buffer->fb);
	assert_ok(kms_commit(&f->kms, DRM_MODE_PAGE_FLIP_EVENT));
	assert_ok(kms_wait_flip(&f->kms, &event));
}

static void flips_change_their_clips(void **state)
{
	const struct drm_mode_rect clip = { 0, 20, 1, 23 };
	struct kms_fixture *f = *state;
	struct kms_buffer back, cursor;

	assert_ok(kms_buffer_solid(&f->kms, &back, SCREEN_WIDTH, SCREEN_HEIGHT, DESKTOP));
	assert_ok(kms_buffer_solid(&f->kms, &cursor, 4, 4, 0xffffffff));
	flip(f, &back);
	assert_int_equal(update(f), ALL);
	assert_int_equal(update(f), 0);

	scribble(&f->desktop, 21);
	kms_set_blob(&f->kms, &f->kms.plane[KMS_PRIMARY], "FB_DAMAGE_CLIPS", &clip, sizeof(clip));
	flip(f, &f->desktop);
	assert_int_equal(update(f), ROWS(20, 23));
	flip(f, &back);
	assert_int_equal(update(f), ALL);

	kms_set_plane(&f->kms, 1, &cursor, 9, 2);
	assert_ok(kms_commit(&f->kms, 0));
	update(f);
	kms_set_plane(&f->kms, 1, &cursor, 9, 30);
	assert_ok(kms_commit(&f->kms, 0));
	assert_int_equal(update(f), ROWS(2, 6) | ROWS(30, 34));

	kms_buffer_free(&f->kms, &cursor);
	kms_buffer_free(&f->kms, &back);
}

/* The clips of a flip count from the old buffer, with all that DIRTYFB has reported in it. */
static void dirtyfb_is_not_lost_in_a_flip(void **state)
{
	const struct drm_mode_rect clip = { 0, 30, 1, 31 };
	drmModeClip dirty = { 0, 10, 1, 11 };
	struct kms_fixture *f = *state;
	struct kms_buffer back;

	assert_ok(kms_buffer_solid(&f->kms, &back, SCREEN_WIDTH, SCREEN_HEIGHT, DESKTOP));
	flip(f, &back);
	update(f);

	scribble(&back, 10);
	assert_ok(drmModeDirtyFB(f->kms.fd, back.fb, &dirty, 1));
	scribble(&f->desktop, 10);
	scribble(&f->desktop, 30);
	kms_set_blob(&f->kms, &f->kms.plane[KMS_PRIMARY], "FB_DAMAGE_CLIPS", &clip, sizeof(clip));
	flip(f, &f->desktop);
	assert_int_equal(update(f) & (ROWS(10, 11) | ROWS(30, 31)), ROWS(10, 11) | ROWS(30, 31));
	kms_buffer_free(&f->kms, &back);
}

static void a_foreign_token_gets_every_row(void **state)
{
	static uint32_t pixels[SCREEN_HEIGHT][SCREEN_WIDTH];
	struct vcrtc_capture args = { .pixels = (uintptr_t)pixels, .size = sizeof(pixels) };
	struct kms_fixture *f = *state;

	show_source1(f);
	for (int i = 0; i < 3; i++) {
		args.picture = i == 1 ? args.picture + 1000 : i;
		pixels[7][7] = 0;
		assert_ok(ioctl(vcrtc_fd(f->device), VCRTC_IOCTL_CAPTURE, &args));
		assert_int_equal(pixels[7][7], 0xff000000);
	}
	pixels[7][7] = 0;
	assert_ok(ioctl(vcrtc_fd(f->device), VCRTC_IOCTL_CAPTURE, &args));
	assert_int_equal(pixels[7][7], 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		kms_test(a_still_screen_is_not_composed),
		kms_test(transactions_change_their_rows),
		kms_test(drawing_changes_its_rows),
		kms_test(blinking_changes_its_rows),
		kms_test(a_writable_mapping_may_change_anything),
		kms_test(a_client_is_believed_once_it_reports),
		kms_test(the_first_report_hides_nothing),
		kms_test(flips_change_their_clips),
		kms_test(dirtyfb_is_not_lost_in_a_flip),
		kms_test(a_foreign_token_gets_every_row),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
