// SPDX-License-Identifier: GPL-2.0-only
/* Pictures other than PNG: the PNM family, JPEG, and those that are only named. */
#include <unistd.h>

#include "support/cases.h"

#include <jpeglib.h>

#define SCENE	"[source1]\nformat = argb8888\npitch = 256\nimage = picture.png"
#define BYTES(text)	{ (text), sizeof(text) - 1 }

/* A JPEG here has three squares across and two down. Its blocks are of that size, and so exact. */
#define SQUARE	8

struct bytes {
	const char *data;
	size_t size;
};

static u32 pixel_at(const struct vcrtc_model *model, u32 x, u32 y)
{
	return vcrtc_load32(model->memory + y * 256 + x * 4);
}

static int load_bytes(struct vcrtc_model *model, struct bytes bytes)
{
	files_write("picture.png", bytes.data, bytes.size);
	return load_scene(model, SCENE);
}

static void the_pnm_family_loads(void **state)
{
	static const struct {
		struct bytes bytes;
		u32 left, right, below;
	} cases[] = {
		{ BYTES("P1 2 2 10\n# a comment\n0 1"), 0xff000000, 0xffffffff, 0xffffffff },
		{ BYTES("P4\n2 2\n\x40\x80"), 0xffffffff, 0xff000000, 0xff000000 },
		{ BYTES("P2#\r2 2 10 0 10\n5 1"), 0xff000000, 0xffffffff, 0xff808080 },
		{ BYTES("P5 2 2 255\n\n #\0"), 0xff0a0a0a, 0xff202020, 0xff232323 },
		{ BYTES("P5 2 2 1023\n\3\xff\2\0\0\4\0\0"), 0xffffffff, 0xff808080, 0xff010101 },
		{ BYTES("P3 1 2 255 1 2 3 4 5 6\n"), 0xff010203, 0, 0xff040506 },
		{ BYTES("P6 1 2 255 abcdefP6"), 0xff616263, 0, 0xff646566 },
		{ BYTES("P6 1 1 65535 \1\xff\2\0\3\x80"), 0xff010203, 0, 0 },
		{ BYTES("P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n"
			"\xff\x80\0\x80"), 0x80804000, 0, 0 },
		{ BYTES("P7\nHEIGHT 1\nWIDTH 2\nDEPTH 2\nMAXVAL 1\nENDHDR\n\1\1\1\0"), ~0U, 0, 0 },
	};
	struct vcrtc_model model;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_done(load_bytes(&model, cases[i].bytes));
		assert_int_equal(pixel_at(&model, 0, 0), cases[i].left);
		assert_int_equal(pixel_at(&model, 1, 0), cases[i].right);
		assert_int_equal(pixel_at(&model, 0, 1), cases[i].below);
		vcrtc_model_free(&model);
	}
}

static void other_files_are_refused_with_their_cause(void **state)
{
	static const struct {
		struct bytes bytes;
		const char *pattern;
	} cases[] = {
		{ BYTES("P6 1 2 255 abcde"), "*PNM: it is cut short" },
		{ BYTES("P5 1 1 65535 a"), "*PNM: it is cut short" },
		{ BYTES("P4 9 1 a"), "*PNM: it is cut short" },
		{ BYTES("P2 1 1 9 10 "), "*up to its maxval" },
		{ BYTES("P1 1 1 2 "), "*up to its maxval" },
		{ BYTES("P5 1 1 0 ab"), "*maxval must be*" },
		{ BYTES("P5 1 -1 255 ab"), "*its header*" },
		{ BYTES("P5 0 1 255 ab"), "*1 to 1000000 pixels" },
		{ BYTES("P5 1 4294967297 255 ab"), "*1 to 1000000 pixels" },
		{ BYTES("P5 64 99999 255 ab"), "*past the memory's end*" },
		{ BYTES("RIFF1234WEBPVP8 "), "*is WebP; convert it*" },
		{ BYTES("\0\0\0 ftypheic"), "*is HEIF; convert it*" },
		{ BYTES("II*\0"), "*is TIFF; convert it*" },
		{ BYTES(""), "*not a PNG, JPEG or PNM file*convert it*" },
	};
	struct vcrtc_model model;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_refused(load_bytes(&model, cases[i].bytes), cases[i].pattern);
}

/* Square n, counted in reading order, has the grey 40 * (n + 1), or that much red. */
static void write_squares(struct jpeg_compress_struct *jpeg)
{
	const u32 channels = jpeg->input_components;
	u8 row[3 * SQUARE * 4];

	while (jpeg->next_scanline < 2 * SQUARE) {
		for (u32 x = 0; x < 3 * SQUARE; x++) {
			const u8 level = 40 * (jpeg->next_scanline / SQUARE * 3 + x / SQUARE + 1);

			memcpy(row + x * channels, (u8 []){ level, 0, 0, 255 }, channels);
		}
		jpeg_write_scanlines(jpeg, &(u8 *){ row }, 1);
	}
}

static void write_jpeg(J_COLOR_SPACE space, bool progressive, const char *exif, size_t size)
{
	FILE *file = fopen("picture.png", "w");
	struct jpeg_compress_struct jpeg;
	struct jpeg_error_mgr errors;

	jpeg.err = jpeg_std_error(&errors);
	jpeg_create_compress(&jpeg);
	jpeg_stdio_dest(&jpeg, file);
	jpeg.image_width = 3 * SQUARE;
	jpeg.image_height = 2 * SQUARE;
	jpeg.in_color_space = space;
	jpeg.input_components = space == JCS_GRAYSCALE ? 1 : space == JCS_RGB ? 3 : 4;
	jpeg_set_defaults(&jpeg);
	jpeg_set_quality(&jpeg, 100, TRUE);
	jpeg.comp_info[0].h_samp_factor = 1;
	jpeg.comp_info[0].v_samp_factor = 1;
	if (progressive)
		jpeg_simple_progression(&jpeg);
	jpeg_start_compress(&jpeg, TRUE);
	jpeg_write_marker(&jpeg, JPEG_APP0 + 1, (const u8 *)"XMP", 3);
	if (size)
		jpeg_write_marker(&jpeg, JPEG_APP0 + 1, (const u8 *)exif, size);
	write_squares(&jpeg);
	jpeg_finish_compress(&jpeg);
	jpeg_destroy_compress(&jpeg);
	fclose(file);
}

/* @squares has the number of each square that is shown, with a blank between the rows. */
static void assert_squares(const char *squares, bool grey)
{
	struct vcrtc_model model;
	u32 x = 0, y = 0;

	assert_done(load_scene(&model, SCENE));
	for (; *squares; squares++) {
		const u32 pixel = pixel_at(&model, x * SQUARE, y * SQUARE + SQUARE - 1);
		const int level = 40 * (*squares - '0');

		if (*squares == ' ') {
			assert_int_equal(pixel, 0);
			x = 0;
			y++;
			continue;
		}
		assert_int_equal(pixel >> 24, 0xff);
		assert_in_range(pixel >> 16 & 0xff, level - 2, level + 2);
		assert_in_range(pixel & 0xff, grey ? level - 2 : 0, grey ? level + 2 : 2);
		x++;
	}
	vcrtc_model_free(&model);
}

static void each_kind_of_jpeg_loads(void **state)
{
	static const J_COLOR_SPACE spaces[] = { JCS_GRAYSCALE, JCS_RGB, JCS_CMYK };

	for (size_t n = 0; n < 2 * ARRAY_SIZE(spaces); n++) {
		write_jpeg(spaces[n / 2], n % 2, NULL, 0);
		assert_squares("123 456", spaces[n / 2] == JCS_GRAYSCALE);
	}
}

static void a_jpeg_is_turned_upright(void **state)
{
	static const char *const upright[] = {
		"123 456", "123 456", "321 654", "654 321", "456 123", "14 25 36", "41 52 63",
		"63 52 41", "36 25 14", "123 456",
	};
	char big[] = "Exif\0\0MM\0*\0\0\0\x08\0\2\1\0\0\3\0\0\0\1\0\6\0\0\1\x12\0\3\0\0\0\1\0?\0\0";
	char little[] = "Exif\0\0II*\0\x08\0\0\0\1\0\x12\1\3\0\1\0\0\0?\0\0\0";

	for (size_t i = 0; i < ARRAY_SIZE(upright); i++) {
		big[sizeof(big) - 4] = i;
		little[sizeof(little) - 5] = i;
		write_jpeg(JCS_RGB, false, big, sizeof(big) - 1);
		assert_squares(upright[i], false);
		write_jpeg(JCS_RGB, true, little, sizeof(little) - 1);
		assert_squares(upright[i], false);
	}
	big[sizeof(big) - 4] = 6;
	write_jpeg(JCS_RGB, false, big, sizeof(big) - 2);
	assert_squares("123 456", false);
}

static void a_jpeg_must_be_whole(void **state)
{
	struct vcrtc_model model;
	u8 bytes[2048];

	write_jpeg(JCS_RGB, false, NULL, 0);
	assert_int_equal(truncate("picture.png",
				  files_read("picture.png", bytes, sizeof(bytes)) - 10), 0);
	assert_refused(load_scene(&model, SCENE), "s.ini:4: source1.image: *JPEG: it is cut short");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_pnm_family_loads),
		cmocka_unit_test(other_files_are_refused_with_their_cause),
		cmocka_unit_test(each_kind_of_jpeg_loads),
		cmocka_unit_test(a_jpeg_is_turned_upright),
		cmocka_unit_test(a_jpeg_must_be_whole),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
