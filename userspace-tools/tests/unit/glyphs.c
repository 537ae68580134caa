// SPDX-License-Identifier: GPL-2.0-only
/* From characters to glyphs: every font of Debian's console-setup-linux, and pages of text. */
#include <glob.h>
#include <locale.h>
#include <wchar.h>

#include "save.h"
#include "script.h"
#include "support/cases.h"

#define FONTS		"/usr/share/consolefonts/"
#define TERMINUS	FONTS "Lat15-Terminus16.psf.gz"
#define PITCH		16384
#define MAX_ENTRIES	4096

/* A font as this test reads it, with no code of the library's. */
static struct {
	u8 file[1 << 17];
	const u8 *glyphs;
	u32 width, height, glyph_size;
	wchar_t code[MAX_ENTRIES];
	u32 glyph[MAX_ENTRIES], count;
} font;

static u32 number_at(size_t at, size_t size)
{
	u32 number = 0;

	while (size--)
		number = number << 8 | font.file[at + size];
	return number;
}

static int glyph_of(wchar_t code)
{
	const wchar_t *found = wmemchr(font.code, code, font.count);

	return found ? (int)font.glyph[found - font.code] : -1;
}

/* Sequences are left out, and so is any later glyph for a character that has one. */
static void read_font(const char *path)
{
	const size_t size = files_read(path, font.file, sizeof(font.file));
	const bool old = font.file[0] == 0x36;
	const u32 count = old ? 256 << (font.file[2] & 1) : number_at(16, 4);
	bool in_sequence = false;
	size_t at;

	font.glyphs = font.file + (old ? 4 : number_at(8, 4));
	font.glyph_size = old ? font.file[3] : number_at(20, 4);
	font.height = old ? font.file[3] : number_at(24, 4);
	font.width = old ? 8 : number_at(28, 4);
	font.count = 0;
	at = font.glyphs - font.file + count * font.glyph_size;
	for (u32 glyph = 0; glyph < count && at < size;) {
		wchar_t code = old ? number_at(at, 2) : 0xff00 | font.file[at];

		at += old ? 2 : code >= 0xfffe ? 1 : mbtowc(&code, (char *)font.file + at, 4) ?: 1;
		glyph += code == 0xffff;
		in_sequence = code == 0xfffe || (in_sequence && code != 0xffff);
		if (in_sequence || code == 0xffff || code < ' ' || glyph_of(code) >= 0)
			continue;
		assert_true(font.count < MAX_ENTRIES);
		font.code[font.count] = code;
		font.glyph[font.count++] = glyph;
	}
}

static int draw(struct vcrtc_model *model, const char *lines)
{
	struct vcrtc_script *script;
	struct vcrtc_text text;
	int error;

	assert_done(vcrtc_text_decode(&text, "script", lines, strlen(lines)));
	assert_done(vcrtc_script_from_text(&text, &script));
	error = vcrtc_model_draw(model, 1, script, &(struct vcrtc_counters){ });
	vcrtc_script_free(script);
	vcrtc_text_free(&text);
	return error;
}

static void load(struct vcrtc_model *model, const char *path, const char *format, const char *more)
{
	char scene[512];

	read_font(path);
	snprintf(scene, sizeof(scene), "[source1]\nfont = %s\nformat = %s\n%s", path, format, more);
	assert_done(load_scene(model, scene));
}

/* Return the first 32 dots from @x on of a row of a source with @bits of 1 or 8. */
static u32 dots_at(const u8 *row, u32 bits, u32 x)
{
	u64 dots = 0;

	for (u32 i = 0; i < (bits == 1 ? 5 : 32); i++)
		dots = bits == 1 ? dots << 8 | row[x / 8 + i] : dots << 1 | !!row[x + i];
	return bits == 1 ? dots >> (8 - x % 8) : dots;
}

static void assert_glyph(const struct vcrtc_model *model, u32 bits, u32 x, wchar_t code)
{
	const u32 pitch = font.glyph_size / font.height;
	const u8 *glyph = font.glyphs + glyph_of(code) * font.glyph_size;

	assert_true(glyph_of(code) >= 0);
	for (u32 y = 0; y < font.height; y++) {
		const u32 drawn = dots_at(model->memory + y * PITCH, bits, x);

		if ((drawn ^ dots_at(glyph + y * pitch, 1, 0)) >> (32 - font.width))
			fail_msg("row %u of U+%04X is wrong", y, (unsigned int)code);
	}
}

/* A combining mark starts a string of its own, so that it joins no letter. */
static u32 check_every_character(const char *path)
{
	static char lines[16 * MAX_ENTRIES];
	struct vcrtc_model model;
	char *end = lines;

	load(&model, path, "c1", "pitch = 16384");
	for (u32 i = 0; i < font.count; i++) {
		if (!i || (font.code[i] >= 0x300 && font.code[i] < 0x370))
			end += sprintf(end, "%stext %u 0 \"", i ? "\"\n" : "", 3 + i * font.width);
		end += sprintf(end, wcschr(L"\"\\", font.code[i]) ? "\\%lc" : "%lc", font.code[i]);
	}
	strcpy(end, "\"");
	assert_done(draw(&model, lines));
	for (u32 i = 0; i < font.count; i++)
		assert_glyph(&model, 1, 3 + i * font.width, font.code[i]);
	vcrtc_model_free(&model);
	return font.count;
}

/* This takes a sample of the fonts, and with FONT_STEP=1 all of them. */
static void every_character_of_debians_fonts_draws_its_glyph(void **state)
{
	const size_t step = atoi(getenv("FONT_STEP") ?: "13") ?: 1;
	u32 characters = 0, fonts = 0;
	glob_t found;

	assert_int_equal(glob(FONTS "*.psf.gz", 0, NULL, &found), 0);
	for (size_t i = 0; i < found.gl_pathc; i += step, fonts++)
		characters += check_every_character(found.gl_pathv[i]);
	print_message("# %u characters of %u fonts\n", characters, fonts);
	assert_true(characters > 200 * fonts);
	globfree(&found);
}

static void odd_widths_and_high_glyphs_draw_into_bytes_and_survive_a_save(void **state)
{
	static const wchar_t expected[] = L"a\u0449\u00e9\u0439\u03ac";
	struct vcrtc_model model;

	load(&model, FONTS "Uni2-Terminus22x11.psf.gz", "r8", "pitch = 16384");
	assert_done(vcrtc_scene_write("saved.ini", model.plan->regs, model.memory));
	vcrtc_model_free(&model);
	assert_done(vcrtc_model_load(&model, "saved.ini", 1, NULL));

	assert_true(glyph_of(expected[1]) >= 256);
	assert_done(draw(&model, "clip 0 0 55 99\npolyline 99 0 99 1 1\n"
				 "text -22 0 xxa\u0449e\u0301\u0438\u0306\u03b1\u0301WW"));
	for (u32 i = 0; expected[i]; i++)
		assert_glyph(&model, 8, i * 11, expected[i]);
	for (u32 y = 0; y < 22; y++)
		assert_int_equal(dots_at(model.memory + y * PITCH, 8, 55), 0);
	vcrtc_model_free(&model);
}

static void a_narrow_glyph_leaves_its_neighbours_alone(void **state)
{
	struct vcrtc_model model;

	load(&model, FONTS "Lat15-Terminus12x6.psf.gz", "c1", "pitch = 16384");
	assert_done(draw(&model, "fill 0 0 32 1 1\ntext 1 0 ' '\ntext 13 0 ' '"));
	assert_int_equal(dots_at(model.memory, 1, 0), 0x81f81fff);
	vcrtc_model_free(&model);
}

static void both_orders_of_two_accents_make_one_letter(void **state)
{
	struct vcrtc_model model;

	load(&model, FONTS "Vietnamese-Fixed16.psf.gz", "c1", "pitch = 16384");
	assert_done(draw(&model, "text 0 0 e\u0323\u0302\u00ea\u0323"));
	assert_glyph(&model, 1, 0, 0x1ec7);
	assert_glyph(&model, 1, 8, 0x1ec7);
	vcrtc_model_free(&model);
}

static void a_font_without_a_table_has_code_page_437(void **state)
{
	struct vcrtc_model model;

	assert_done(load_scene(&model, "source1.format = text"));
	assert_done(draw(&model, "text 0 0 '\u00e9\u2500\u263a\u25bc\u2302\u00a0e\u0301\\xffA'"));
	assert_memory_equal(model.memory, "\x82\xc4\x01\x1f\x7f\xff\x82\xff\x41", 10);
	assert_refused(draw(&model, "op or\ntext 0 0 5 \u20ac"),
		       "script:2: text: the font lacks '\u20ac' (U+20AC); *code page 437");
	vcrtc_model_free(&model);
}

static void cells_say_what_they_cannot_hold(void **state)
{
	struct vcrtc_model model;

	load(&model, FONTS "Uni2-Terminus16.psf.gz", "text", "");
	assert_refused(draw(&model, "text 0 0 \u0436"), "*is the font's glyph *only 0 to 255*");
	assert_refused(draw(&model, "text 0 0 \u4e2d"), "*the font lacks * (U+4E2D)");
	vcrtc_model_free(&model);
	assert_refused(load_scene(&model, "[source1]\nformat = text16\n"
					  "font = " FONTS "Lat15-Terminus32x16.psf.gz"),
		       "s.ini:2: source1.format: *8 dots wide*are 16;*");
}

static void a_page_is_laid_out_on_blanks(void **state)
{
	struct vcrtc_model model;
	char expected[][10] = {
		"caf? ?    ", "ab      c ", "0123456789", "0123456789", "x         ",
		"          ", "          ", "",
	};

	files_write_text("t",
			 "\ufeffcafe\u0301 \u20ac\r\nab\tc\n0123456789\r0123456789x\n");
	load(&model, TERMINUS, "text", "pitch = 10\ntext = t\n[timing]\nmode = 80x100");
	expected[0][3] = glyph_of(0xe9);
	expected[0][5] = glyph_of(0x20ac);
	assert_memory_equal(model.memory, expected, sizeof(expected));
	vcrtc_model_free(&model);

	/* The blanks end where the next source starts. */
	files_write_text("t", "a");
	load(&model, TERMINUS, "text16",
	     "pitch = 5\ntext = t\nbg = #0000ee\n[source2]\nstart = 14");
	assert_memory_equal(model.memory, "a\x1f \x1f\0 \x1f \x1f\0\0", 12);
	vcrtc_model_free(&model);
}

static void a_bad_page_is_refused(void **state)
{
	struct vcrtc_model model;

	files_write_text("t", "a\n\nb\u20ac");
	assert_refused(load_scene(&model, "[source1]\nformat = text\ntext = t"),
		       "s.ini:3: source1.text: t:3: the font lacks*");
	assert_refused(load_scene(&model, "source1.text = t"), "*xrgb8888 holds pixels*");
	files_write_text("t", "caf\xe9");
	assert_refused(load_scene(&model, "[source1]\nformat = text\ntext = t"),
		       "*t:1: not UTF-8*");
	files_write_text("t", "a\nb");
	assert_refused(load_scene(&model, "[source1]\nformat = text\npitch = 600000\ntext = t"),
		       "*2 rows*past the memory's end*");
}

static void fill_makes_cells_blank(void **state)
{
	struct vcrtc_model model;

	assert_done(load_scene(&model, "[source1]\nformat = text16\npitch = 6"));
	assert_done(draw(&model, "text 0 0 abc\nfill 1 0 16 17 4\ntext 8 16 d"));
	assert_memory_equal(model.memory, "a\x0f \x4f \x4f\0\0d\x4f \x4f\0\0\0", 16);
	vcrtc_model_free(&model);
}

static void the_chip_checks_a_full_font(void **state)
{
	static const struct {
		struct vcrtc_font_header header;
		struct vcrtc_font_character table[2];
		bool good;
	} cases[] = {
		{ { 8, 1, 256, 2 }, { { 1, 0 }, { 2, 255 } }, true },
		{ { 8, 1, 256, 2 }, { { 1, 0 }, { 2, 256 } }, false },
		{ { 8, 1, 256, 2 }, { { 2, 0 }, { 2, 1 } }, false },
		{ { 9, 1, 256, 2 }, { { 1, 0 }, { 2, 1 } }, false },
		{ { 16, 1, 128, 2 }, { { 1, 0 }, { 2, 1 } }, false },
		{ { 8, 1, 256, 2 + (1 << 29) }, { { 1, 0 }, { 2, 1 } }, false },
		{ { 0, 1, 256, 34 }, { { 1, 0 }, { 2, 1 } }, false },
	};
	const struct vcrtc_blob blob = { VCRTC_BLOB_FULL_FONT, 1, .size = 32 + 256 };
	u32 bytes[(32 + 256) / 4] = { };

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		memcpy(bytes, &cases[i], 32);
		assert_int_equal(vcrtc_font_check(&blob, bytes, NULL) == 0, cases[i].good);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_character_of_debians_fonts_draws_its_glyph),
		cmocka_unit_test(odd_widths_and_high_glyphs_draw_into_bytes_and_survive_a_save),
		cmocka_unit_test(a_narrow_glyph_leaves_its_neighbours_alone),
		cmocka_unit_test(both_orders_of_two_accents_make_one_letter),
		cmocka_unit_test(a_font_without_a_table_has_code_page_437),
		cmocka_unit_test(cells_say_what_they_cannot_hold),
		cmocka_unit_test(a_page_is_laid_out_on_blanks),
		cmocka_unit_test(a_bad_page_is_refused),
		cmocka_unit_test(fill_makes_cells_blank),
		cmocka_unit_test(the_chip_checks_a_full_font),
	};

	setlocale(LC_CTYPE, "C.UTF-8");
	return cmocka_run_group_tests(tests, NULL, NULL);
}
