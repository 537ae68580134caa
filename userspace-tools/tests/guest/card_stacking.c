// SPDX-License-Identifier: GPL-2.0-only
/*
 * Captured pixels on created cards whose planes are stacked unlike those of the module's own.
 * module: unloaded
 * kernel: stock
 */
#include "support/card_fixture.h"

#define RED	0xffff0000
#define GREEN	0xff00ff00
#define BLUE	0xff0000ff
#define BLACK	0xff000000
#define ARGB	DRM_FORMAT_ARGB8888

/* A square of one opaque colour. */
struct square {
	int x, y, size;
	uint32_t colour;
};

/* The squares are listed from the bottom up, and lie on black. */
static void assert_squares(struct card_fixture *f, const struct square *squares, size_t count)
{
	card_capture(f);
	for (int at = 0; at < CARDS_WIDTH * CARDS_HEIGHT; at++) {
		const int x = at % CARDS_WIDTH, y = at / CARDS_WIDTH;
		uint32_t wanted = BLACK;

		for (const struct square *s = squares; s < squares + count; s++)
			if (x >= s->x && x < s->x + s->size && y >= s->y && y < s->y + s->size)
				wanted = s->colour;
		if (f->pixels[y][x] != wanted)
			fail_msg("(%d, %d) is %#x, not %#x", x, y, f->pixels[y][x], wanted);
	}
}

#define assert_shows(f, ...) \
	assert_squares(f, (struct square[]){ __VA_ARGS__ }, \
		       sizeof((struct square[]){ __VA_ARGS__ }) / sizeof(struct square))

static void show(struct card_fixture *f, unsigned int plane, struct square square)
{
	kms_set_plane(&f->kms, plane, card_buffer(f, ARGB, square.size, square.size, square.colour),
		      square.x, square.y);
}

static void light(struct card_fixture *f)
{
	kms_set_mode(&f->kms, CARDS_WIDTH, CARDS_HEIGHT, 240);
	assert_ok(kms_commit(&f->kms, 0));
}

static void set_zpos(struct card_fixture *f, unsigned int plane, int zpos)
{
	kms_set(&f->kms, &f->kms.plane[plane], "zpos", zpos);
	assert_ok(kms_commit(&f->kms, 0));
}

static void an_overlay_can_lie_below_the_primary_plane(void **state)
{
	const struct square primary = { 10, 10, 30, RED }, overlay = { 4, 2, 20, GREEN };
	struct card_fixture *f = *state;

	card_sketch(CARD, 1);
	card_add_overlays(CARD, 1, 1);
	card_do(CARD, "planes/p0/options/zpos=1; planes/o0/options/zpos=0;"
		"planes/o0/options/zpos_max=2");
	card_open(f);
	show(f, KMS_PRIMARY, primary);
	show(f, 1, overlay);
	light(f);
	assert_shows(f, overlay, primary);
	set_zpos(f, 1, 2);
	assert_shows(f, primary, overlay);
	set_zpos(f, 1, 0);
	assert_shows(f, overlay, primary);

	/* A video player shows its overlay through a hole in the primary plane. */
	kms_set_plane(&f->kms, KMS_PRIMARY,
		      card_buffer(f, ARGB, CARDS_WIDTH, CARDS_HEIGHT, 0), 0, 0);
	assert_ok(kms_commit(&f->kms, 0));
	assert_shows(f, overlay);
}

static void a_cursor_need_not_be_on_top(void **state)
{
	const struct square primary = { 0, 0, 64, RED }, overlay = { 20, 20, 20, GREEN };
	struct square cursor = { 12, 14, 16, BLUE };
	struct card_fixture *f = *state;
	struct kms *kms = &f->kms;

	card_sketch(CARD, 1);
	card_add_overlays(CARD, 1, 1);
	card_add_cursors(CARD, 1);
	card_do(CARD, "planes/cursor0/options/zpos=1; planes/o0/options/zpos=2");
	card_open(f);
	show(f, KMS_PRIMARY, primary);
	show(f, 1, overlay);
	light(f);
	assert_ok(drmModeSetCursor(kms->fd, kms->crtc.id,
				   card_buffer(f, ARGB, 16, 16, BLUE)->handle, 16, 16));

	/* The cursor is on top while the overlay is off, and the head then moves it by itself. */
	for (int round = 0; round < 4; round++) {
		const struct square upper = round % 2 ? (struct square){} : overlay;

		if (round) {
			kms_set_plane(kms, 1, round % 2 ? NULL : &f->buffers[1], 20, 20);
			assert_ok(kms_commit(kms, 0));
			assert_shows(f, primary, cursor, upper);
		}
		cursor.x += 5;
		cursor.y += 4;
		assert_ok(drmModeMoveCursor(kms->fd, kms->crtc.id, cursor.x, cursor.y));
		assert_shows(f, primary, cursor, upper);

		kms_set_plane(kms, KMS_PRIMARY, &f->buffers[0], 0, 0);
		assert_ok(kms_commit(kms, 0));
		assert_shows(f, primary, cursor, upper);
	}
}

/* The folders are made from the top down, so that DRM's order of the planes is the wrong one. */
static void planes_are_stacked_by_type_on_a_card_without_zpos(void **state)
{
	const struct square primary = { 0, 0, 40, RED }, cursor = { 15, 15, 8, 0xffffffff };
	const struct square lower = { 5, 5, 15, GREEN }, upper = { 10, 10, 20, BLUE };
	struct card_fixture *f = *state;

	card_sketch(CARD, 1);
	card_add_cursors(CARD, 1);
	card_add_overlays(CARD, 1, 2);
	card_do(CARD, "options/zpos=off; -planes/p0/possible_crtcs/c0; -planes/p0;"
		"planes/p0; planes/p0/type=1; planes/p0>crtcs/c0");
	card_open(f);
	for (int i = 0; i < KMS_PLANES; i++)
		assert_null(kms_property(&f->kms.plane[i], "zpos"));

	show(f, KMS_PRIMARY, primary);
	show(f, 1, lower);
	show(f, 2, upper);
	show(f, KMS_CURSOR, cursor);
	light(f);
	assert_shows(f, primary, lower, upper, cursor);
}

static void a_crtc_may_have_no_cursor(void **state)
{
	const struct square primary = { 0, 0, 40, RED }, overlay = { 30, 30, 16, GREEN };
	struct card_fixture *f = *state;
	struct kms *kms = &f->kms;

	card_sketch(CARD, 1);
	card_add_overlays(CARD, 1, 1);
	card_open(f);
	assert_int_equal(kms->plane[KMS_CURSOR].id, 0);
	show(f, KMS_PRIMARY, primary);
	show(f, 1, overlay);
	light(f);
	assert_int_equal(drmModeSetCursor(kms->fd, kms->crtc.id, f->buffers[1].handle, 16, 16),
			 -ENXIO);
	assert_true(drmModeMoveCursor(kms->fd, kms->crtc.id, 1, 1) < 0);
	assert_shows(f, primary, overlay);
}

/* The ninth overlay is tried on top and at the bottom. It takes the cursor's place in @f->kms. */
static void a_ninth_overlay_is_refused_unless_it_is_off_the_screen(void **state)
{
	struct square squares[9] = { { 0, 0, 64, RED } };
	struct card_fixture *f = *state;
	const struct kms_buffer *ninth;
	struct kms *kms = &f->kms;
	drmModePlaneRes *planes;

	card_sketch(CARD, 1);
	card_add_overlays(CARD, 1, 9);
	card_do(CARD, "planes/p0/options/zpos=1; planes/o8/options/zpos_min=0");
	card_open(f);
	planes = drmModeGetPlaneResources(kms->fd);
	assert_ok(kms_read_object(kms, &kms->plane[KMS_CURSOR], planes->planes[9]));
	drmModeFreePlaneResources(planes);

	for (int i = 0; i < 9; i++) {
		if (i)
			squares[i] = (struct square){ 4 * i, 3 * i, 10, BLACK + 0x1020 * i };
		show(f, i, squares[i]);
	}
	light(f);
	ninth = card_buffer(f, ARGB, 8, 8, GREEN);

	for (int zpos = 9; zpos >= 0; zpos -= 9) {
		set_zpos(f, KMS_CURSOR, zpos);
		kms_set_plane(kms, KMS_CURSOR, ninth, CARDS_WIDTH - 1, 0);
		assert_int_equal(kms_commit(kms, 0), -EINVAL);
		kms_set_plane(kms, KMS_CURSOR, ninth, CARDS_WIDTH, 0);
		assert_ok(kms_commit(kms, 0));
		assert_squares(f, squares, COUNT_OF(squares));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		card_test(an_overlay_can_lie_below_the_primary_plane),
		card_test(a_cursor_need_not_be_on_top),
		card_test(planes_are_stacked_by_type_on_a_card_without_zpos),
		card_test(a_crtc_may_have_no_cursor),
		card_test(a_ninth_overlay_is_refused_unless_it_is_off_the_screen),
	};

	return cmocka_run_group_tests(tests, cards_setup, cards_teardown);
}
