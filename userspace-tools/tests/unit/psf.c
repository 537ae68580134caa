// SPDX-License-Identifier: GPL-2.0-only
/* Console fonts, in each of their forms. */
#include <endian.h>
#include <unistd.h>

#include "support/cases.h"

#define SCENE	"[source2]\nfont = f"
#define BLAME	"s.ini:2: source2.font: f: "

static u8 file[40 + 512 * 65];

static u8 glyph_byte(size_t at)
{
	return at * 7 + at / 256 + 1;
}

static size_t add_glyphs(size_t header_size, size_t size)
{
	for (size_t i = 0; i < size; i++)
		file[header_size + i] = glyph_byte(i);
	return header_size + size;
}

static size_t make_psf1(bool large, u8 height)
{
	memcpy(file, (u8[]){ 0x36, 0x04, large, height }, 4);
	return add_glyphs(4, (large ? 512 : 256) * height);
}

static size_t make_psf2(u32 header_size, u32 count, u32 width, u32 height)
{
	u32 header[] = {
		0x864ab572, 0, header_size, 0, count, (width + 7) / 8 * height, height, width,
	};

	for (size_t i = 0; i < ARRAY_SIZE(header); i++)
		header[i] = htole32(header[i]);
	memcpy(file, header, sizeof(header));
	return add_glyphs(header_size, count * height);
}

static void check_font(size_t size, u32 count, u32 height)
{
	for (int zipped = 0; zipped < 2; zipped++) {
		struct vcrtc_model model;
		struct vcrtc_font font;

		(zipped ? files_write_gzip : files_write)("f", file, size);
		assert_done(load_scene(&model, SCENE));
		font = vcrtc_regs_font(model.plan->regs, 2);
		assert_int_equal(font.height, height);
		for (u32 i = 0; i < font.glyph_count * height; i++)
			assert_int_equal(font.glyphs[i], i < count * height ? glyph_byte(i) : 0);
		assert_int_equal(font.glyph_count, max(count, 256U));
		assert_null(model.plan->regs->font[1]);
		vcrtc_model_free(&model);
	}
}

static void both_versions_load_plain_or_gzipped(void **state)
{
	check_font(make_psf1(false, 14), 256, 14);
	check_font(make_psf1(true, 8), 512, 8);
	check_font(make_psf2(32, 512, 8, 64), 512, 64);
	check_font(make_psf2(40, 128, 8, 1), 128, 1);
}

static void check_refusal(size_t size, const char *pattern)
{
	struct vcrtc_model model;

	files_write("f", file, size);
	assert_refused(load_scene(&model, SCENE), pattern);
}

static void other_files_are_refused(void **state)
{
	struct vcrtc_model model;

	check_refusal(make_psf2(32, 256, 65, 24), BLAME "*65x24*1 to 64 dots wide*");
	check_refusal(make_psf1(false, 65), BLAME "*8x65*1 to 64 high");
	check_refusal(make_psf1(false, 0), BLAME "*8x0*");
	check_refusal(make_psf2(32, 0, 8, 16), BLAME "a damaged font*");
	check_refusal(make_psf1(false, 16) - 1, BLAME "*cut short");
	check_refusal(0, BLAME "not a PSF*");

	files_write_gzip("f", file, make_psf1(false, 16));
	assert_int_equal(truncate("f", 100), 0);
	assert_refused(load_scene(&model, SCENE), BLAME "*cut short");
	assert_refused(load_scene(&model, "[source1]\nfont = /dev/zero"), "*limit of 8 MiB");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(both_versions_load_plain_or_gzipped),
		cmocka_unit_test(other_files_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
