// SPDX-License-Identifier: GPL-2.0-only
/* Every kind of PNG, into the formats of a source. */
#include <math.h>
#include <png.h>
#include <unistd.h>

#include "support/cases.h"

/* Odd, and large enough for all seven passes of an interlaced picture */
#define WIDTH	11
#define HEIGHT	9
#define PITCH	64
#define START	16

struct kind {
	int type, depth;
	bool interlaced, transparent;
};

static unsigned int sample(struct kind kind, int x, int y, int channel)
{
	return (x * 40503 + y * 12347 + channel * 23456) % (1 << kind.depth);
}

static png_color palette_colour(int index)
{
	return (png_color){ index * 3, 255 - index, index * 77 };
}

static png_byte palette_alpha(int index)
{
	return index * 101;
}

/* Without a palette, the transparent colour is that of the first pixel. */
static void add_colours(png_structp png, png_infop info, struct kind kind)
{
	png_color_16 clear = {
		0, sample(kind, 0, 0, 0), sample(kind, 0, 0, 1), sample(kind, 0, 0, 2),
		sample(kind, 0, 0, 0),
	};
	bool indexed = kind.type == PNG_COLOR_TYPE_PALETTE;
	png_color palette[256];
	png_byte alphas[256];

	for (int i = 0; i < 256; i++) {
		palette[i] = palette_colour(i);
		alphas[i] = palette_alpha(i);
	}
	if (indexed)
		png_set_PLTE(png, info, palette, 1 << kind.depth);
	if (kind.transparent)
		png_set_tRNS(png, info, alphas, indexed ? 1 << kind.depth : 0, &clear);
	png_set_gAMA(png, info, 1.0);
}

static void write_png(struct kind kind)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
	png_infop info = png_create_info_struct(png);
	png_byte bytes[HEIGHT][WIDTH * 8], *rows[HEIGHT];
	FILE *file = fopen("a.png", "w");

	png_init_io(png, file);
	png_set_IHDR(png, info, WIDTH, HEIGHT, kind.depth, kind.type, kind.interlaced, 0, 0);
	add_colours(png, info, kind);
	for (int y = 0; y < HEIGHT; y++) {
		png_byte *out = bytes[y];

		rows[y] = out;
		for (int i = 0, count = png_get_channels(png, info); i < WIDTH * count; i++) {
			if (kind.depth == 16)
				*out++ = sample(kind, i / count, y, i % count) >> 8;
			*out++ = sample(kind, i / count, y, i % count);
		}
	}
	png_set_rows(png, info, rows);
	png_write_png(png, info, PNG_TRANSFORM_PACKING, NULL);
	png_destroy_write_struct(&png, &info);
	fclose(file);
}

static int eight_bits(struct kind kind, int x, int y, int channel)
{
	unsigned int value = sample(kind, x, y, channel);

	return kind.depth == 16 ? value >> 8 : value * 255 / ((1 << kind.depth) - 1);
}

/* Blue, green, red and alpha, not premultiplied */
static void true_colour(struct kind kind, int x, int y, int bgra[4])
{
	bool colour = kind.type & PNG_COLOR_MASK_COLOR;

	if (kind.type == PNG_COLOR_TYPE_PALETTE) {
		int index = sample(kind, x, y, 0);

		bgra[0] = palette_colour(index).blue;
		bgra[1] = palette_colour(index).green;
		bgra[2] = palette_colour(index).red;
		bgra[3] = kind.transparent ? palette_alpha(index) : 255;
		return;
	}
	for (int i = 0; i < 3; i++)
		bgra[i] = eight_bits(kind, x, y, colour ? 2 - i : 0);
	if (kind.type & PNG_COLOR_MASK_ALPHA)
		bgra[3] = eight_bits(kind, x, y, colour ? 3 : 1);
	else if (kind.transparent && sample(kind, x, y, 0) == sample(kind, 0, 0, 0))
		bgra[3] = 0;
	else
		bgra[3] = 255;
}

static int load_as(struct vcrtc_model *model, const char *format, const char *more)
{
	char text[256];

	sprintf(text, "[source1]\nimage = a.png\nstart = %d\npitch = %d\nformat = %s\n%s", START,
		PITCH, format, more);
	return load_scene(model, text);
}

static const u8 *row(const struct vcrtc_model *model, int y)
{
	return model->memory + START + y * PITCH;
}

static void check_kind(struct kind kind)
{
	struct vcrtc_model argb, xrgb, rgb565;

	write_png(kind);
	assert_done(load_as(&argb, "argb8888", ""));
	assert_done(load_as(&xrgb, "xrgb8888", ""));
	assert_done(load_as(&rgb565, "rgb565", ""));
	for (int n = 0; n < WIDTH * HEIGHT; n++) {
		int x = n % WIDTH, y = n / WIDTH, bgra[4];

		true_colour(kind, x, y, bgra);
		for (int i = 0; i < 3; i++) {
			assert_int_equal(row(&argb, y)[4 * x + i],
					 lround(bgra[i] * bgra[3] / 255.0));
			assert_int_equal(row(&xrgb, y)[4 * x + i], bgra[i]);
		}
		assert_int_equal(row(&argb, y)[4 * x + 3], bgra[3]);
		assert_int_equal(row(&rgb565, y)[2 * x] + 256 * row(&rgb565, y)[2 * x + 1],
				 bgra[2] / 8 * 2048 + bgra[1] / 4 * 32 + bgra[0] / 8);
	}
	vcrtc_model_free(&argb);
	vcrtc_model_free(&xrgb);
	vcrtc_model_free(&rgb565);
}

static void every_kind_of_png_loads(void **state)
{
	static const struct {
		int type, least_depth, most_depth;
	} types[] = {
		{ PNG_COLOR_TYPE_GRAY, 1, 16 }, { PNG_COLOR_TYPE_PALETTE, 1, 8 },
		{ PNG_COLOR_TYPE_RGB, 8, 16 }, { PNG_COLOR_TYPE_GRAY_ALPHA, 8, 16 },
		{ PNG_COLOR_TYPE_RGB_ALPHA, 8, 16 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		for (int depth = types[i].least_depth; depth <= types[i].most_depth; depth *= 2)
			for (int n = 0; n < (types[i].type & PNG_COLOR_MASK_ALPHA ? 2 : 4); n++)
				check_kind((struct kind){ types[i].type, depth, n & 1, n & 2 });
}

static int index_at(const struct vcrtc_model *model, int bits, int x, int y)
{
	int per_byte = 8 / bits;

	return (row(model, y)[x / per_byte] >> (per_byte - 1 - x % per_byte) * bits) % (1 << bits);
}

static void a_palette_png_keeps_its_indices(void **state)
{
	struct vcrtc_model model;

	for (int bits = 1; bits <= 8; bits *= 2) {
		for (int depth = 1; depth <= bits; depth *= 2) {
			struct kind kind = { PNG_COLOR_TYPE_PALETTE, depth, depth == bits, true };
			const char format[] = { 'c', '0' + bits, 0 };

			write_png(kind);
			assert_done(load_as(&model, format, ""));
			for (int n = 0; n < WIDTH * HEIGHT; n++)
				assert_int_equal(index_at(&model, bits, n % WIDTH, n / WIDTH),
						 sample(kind, n % WIDTH, n / WIDTH, 0));
			vcrtc_model_free(&model);
		}
	}
	assert_refused(load_as(&model, "c4", ""),
		       "s.ini:2: source1.image: a.png: *c4 takes 0 to 15");
}

static void other_pngs_take_the_nearest_colours(void **state)
{
	struct kind kind = { .type = PNG_COLOR_TYPE_GRAY, .depth = 2 };
	struct vcrtc_model c1, c2;

	write_png(kind);
	assert_done(load_as(&c1, "c1", "fg = #000080"));
	assert_done(load_as(&c2, "c2", "[palette]\n0=#f0f0ff\n1=#a0b0a0\n2=#605050\n3=#001000"));
	for (int n = 0; n < WIDTH * HEIGHT; n++) {
		int x = n % WIDTH, y = n / WIDTH;

		assert_int_equal(index_at(&c1, 1, x, y), sample(kind, x, y, 0) / 2);
		assert_int_equal(index_at(&c2, 2, x, y), 3 - sample(kind, x, y, 0));
	}
	vcrtc_model_free(&c1);
	vcrtc_model_free(&c2);
}

static void a_picture_changes_only_its_own_bytes(void **state)
{
	u8 filler[PITCH * (HEIGHT + 1)];
	struct vcrtc_model model;

	write_png((struct kind){ .type = PNG_COLOR_TYPE_RGB, .depth = 8 });
	files_write("filler", memset(filler, 0x5a, sizeof(filler)), sizeof(filler));
	assert_done(load_as(&model, "rgb565", "data = filler"));
	for (int y = 0; y < HEIGHT; y++)
		assert_memory_equal(row(&model, y) + 2 * WIDTH, filler, PITCH - 2 * WIDTH);
	assert_memory_equal(row(&model, HEIGHT), filler, PITCH);
	vcrtc_model_free(&model);
}

static void a_picture_must_fit_and_be_whole(void **state)
{
	struct vcrtc_model model;

	write_png((struct kind){ .type = PNG_COLOR_TYPE_RGB, .depth = 8 });
	assert_done(load_scene(&model, "[source1]\npitch = 44\nstart = 1048180\nimage = a.png"));
	vcrtc_model_free(&model);
	assert_refused(load_scene(&model, "[source1]\npitch = 44\nstart = 1048181\nimage = a.png"),
		       "s.ini:4: source1.image: a.png: *source1.start may be 0 to 1048180");
	assert_refused(load_scene(&model, "[source1]\npitch = 43\nimage = a.png"),
		       "s.ini:3: source1.image: a.png: *source1.pitch must be 44 or more");
	assert_refused(load_scene(&model, "[source1]\npitch = 0x40000000\nimage = a.png"),
		       "s.ini:3: source1.image: a.png: *past the memory's end*");
	assert_refused(load_as(&model, "text", ""),
		       "s.ini:2: source1.image: text holds characters*");

	assert_int_equal(truncate("a.png", 90), 0);
	assert_refused(load_as(&model, "c8", ""), "s.ini:2: source1.image: a.png: *cut short");
	files_write_text("a.png", "GIF89a and so on");
	assert_refused(load_as(&model, "c8", ""),
		       "s.ini:2: source1.image: a.png: *is GIF; convert*");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_kind_of_png_loads),
		cmocka_unit_test(a_palette_png_keeps_its_indices),
		cmocka_unit_test(other_pngs_take_the_nearest_colours),
		cmocka_unit_test(a_picture_changes_only_its_own_bytes),
		cmocka_unit_test(a_picture_must_fit_and_be_whole),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
