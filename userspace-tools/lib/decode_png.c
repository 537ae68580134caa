// SPDX-License-Identifier: GPL-2.0-only
/* Decodes a PNG file with libpng. */
#include <png.h>

#include "decoder.h"

/* libpng reports an error with longjmp(), so everything that must be freed is kept here. */
struct reader {
	struct vcrtc_image *image;
	png_structp png;
	png_infop info;
	u8 *decoded;		/* one row, or the whole picture if it is interlaced */
};

static void on_error(png_structp png, const char *message)
{
	FILE *file = png_get_io_ptr(png);

	vcrtc_fail(-EINVAL, "a damaged PNG: %s", file && feof(file) ? "it is cut short" : message);
	png_longjmp(png, 1);
}

static void on_warning(png_structp png, const char *message)
{
}

/* Use the samples as they are stored, with no gamma correction. 16-bit ones lose their low byte. */
static void choose_transforms(struct reader *reader)
{
	struct vcrtc_image *image = reader->image;

	image->indices = image->format->kind == VCRTC_KIND_INDEXED &&
			 png_get_color_type(reader->png, reader->info) == PNG_COLOR_TYPE_PALETTE;
	if (image->indices) {
		png_set_packing(reader->png);
		return;
	}
	png_set_expand(reader->png);
	png_set_strip_16(reader->png);
	png_set_gray_to_rgb(reader->png);
	png_set_add_alpha(reader->png, VCRTC_FULL_SAMPLE, PNG_FILLER_AFTER);
}

static int decode(struct reader *reader)
{
	struct vcrtc_image *image = reader->image;
	size_t row_size;
	int passes, error;

	png_init_io(reader->png, image->file);
	png_set_keep_unknown_chunks(reader->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_read_info(reader->png, reader->info);
	error = vcrtc_image_start(image, png_get_image_width(reader->png, reader->info),
				  png_get_image_height(reader->png, reader->info));
	if (error)
		return error;

	choose_transforms(reader);
	passes = png_set_interlace_handling(reader->png);
	png_read_update_info(reader->png, reader->info);
	row_size = png_get_rowbytes(reader->png, reader->info);
	reader->decoded = calloc(passes > 1 ? image->height : 1, row_size);
	if (!reader->decoded)
		return vcrtc_fail_memory();

	for (int pass = 1; pass <= passes; pass++) {
		for (u32 y = 0; y < image->height && !error; y++) {
			u8 *row = reader->decoded + (passes > 1 ? y * row_size : 0);

			png_read_row(reader->png, row, NULL);
			if (pass == passes)
				error = vcrtc_image_put_row(image, row, y);
		}
	}
	return error;
}

static int try_decoding(struct reader *reader)
{
	if (setjmp(png_jmpbuf(reader->png)))
		return -EINVAL;
	return decode(reader);
}

int vcrtc_decode_png(struct vcrtc_image *image)
{
	struct reader reader = { .image = image };
	int error;

	reader.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
	reader.info = png_create_info_struct(reader.png);
	error = reader.info ? try_decoding(&reader) : vcrtc_fail_memory();
	png_destroy_read_struct(&reader.png, &reader.info, NULL);
	free(reader.decoded);
	return error;
}
