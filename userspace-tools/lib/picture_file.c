// SPDX-License-Identifier: GPL-2.0-only
/* Writes a picture as a PNG or PPM file. */
#include <png.h>

#include "file.h"
#include "output_file.h"
#include "picture.h"
#include "picture_file.h"
#include "tone_map.h"

#define RGB		3
/* A low zlib level keeps captures quick, and screen contents compress well even so. */
#define PNG_LEVEL	3

/* The code points of ITU-T H.273, which a PNG's cICP chunk holds. */
#define PRIMARIES_BT709		1
#define PRIMARIES_BT2020	9
#define TRANSFER_SRGB		13
#define TRANSFER_PQ		16
#define TRANSFER_HLG		18
#define MATRIX_RGB		0
#define FULL_RANGE		1

struct writer {
	const u32 *pixels;
	const uint64_t *deep_pixels;	/* NULL unless they are to be written */
	const struct vcrtc_signal *coding;
	unsigned int width, height;
	unsigned int depth;		/* bits in a sample */
	u8 row[VCRTC_MAX_SIZE * RGB * sizeof(u16)];
};

/* Both formats have the high byte of a 16-bit sample first. */
static const u8 *rgb_row(struct writer *writer, unsigned int y)
{
	size_t first = (size_t)y * writer->width, end = first + writer->width;
	u8 *out = writer->row;

	if (writer->deep_pixels) {
		for (size_t i = first; i < end; i++)
			for (int shift = 40; shift >= 0; shift -= 8)
				*out++ = writer->deep_pixels[i] >> shift;
		return writer->row;
	}
	for (const u32 *pixel = writer->pixels + first; pixel < writer->pixels + end; pixel++) {
		*out++ = *pixel >> 16;
		*out++ = *pixel >> 8;
		*out++ = *pixel;
	}
	return writer->row;
}

static int write_ppm(struct writer *writer, struct vcrtc_output_file *out)
{
	fprintf(out->stream, "P6\n%u %u\n%lu\n", writer->width, writer->height,
		BIT(writer->depth) - 1);
	for (unsigned int y = 0; y < writer->height && !ferror(out->stream); y++)
		fwrite(rgb_row(writer, y), RGB * writer->depth / 8, writer->width, out->stream);
	return 0;
}

/* Older versions of libpng have no function for this chunk. */
static void write_cicp(png_structp png, const struct vcrtc_signal *coding)
{
	const u8 chunk[] = {
		vcrtc_signal_is_bt2020(coding) ? PRIMARIES_BT2020 : PRIMARIES_BT709,
		coding->eotf == VCRTC_EOTF_PQ ? TRANSFER_PQ :
		coding->eotf == VCRTC_EOTF_HLG ? TRANSFER_HLG : TRANSFER_SRGB,
		MATRIX_RGB,
		FULL_RANGE,
	};

	png_write_chunk(png, (const u8 *)"cICP", chunk, sizeof(chunk));
}

static void on_error(png_structp png, const char *message)
{
	png_longjmp(png, 1);
}

static int encode(png_structp png, png_infop info, struct writer *writer,
		  struct vcrtc_output_file *out)
{
	if (setjmp(png_jmpbuf(png)))
		return vcrtc_fail_errno("%s", out->path);

	png_init_io(png, out->stream);
	png_set_compression_level(png, PNG_LEVEL);
	png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_SUB | PNG_FILTER_UP);
	png_set_IHDR(png, info, writer->width, writer->height, writer->depth, PNG_COLOR_TYPE_RGB,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
	png_write_info(png, info);
	if (!vcrtc_signal_is_srgb(writer->coding))
		write_cicp(png, writer->coding);
	for (unsigned int y = 0; y < writer->height; y++)
		png_write_row(png, rgb_row(writer, y));
	png_write_end(png, NULL);
	return 0;
}

static int write_png(struct writer *writer, struct vcrtc_output_file *out)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, NULL);
	png_infop info = png_create_info_struct(png);
	int error = info ? encode(png, info, writer, out) : vcrtc_fail_memory();

	png_destroy_write_struct(&png, &info);
	return error;
}

int vcrtc_picture_check_name(const char *path)
{
	if (!strcmp(path, "-") || vcrtc_file_has_extension(path, ".png") ||
	    vcrtc_file_has_extension(path, ".ppm"))
		return 0;
	return vcrtc_fail(-EINVAL, "%s: a picture's name must end in .png or .ppm, or be -", path);
}

int vcrtc_picture_write(const struct vcrtc_picture *picture, const char *path)
{
	struct vcrtc_output_file out;
	struct writer writer;
	int error;

	writer.pixels = vcrtc_picture_pixels(picture, &writer.width, &writer.height);
	writer.deep_pixels = vcrtc_picture_deep_pixels(picture, &writer.width, &writer.height);
	writer.depth = writer.deep_pixels ? 16 : 8;
	writer.coding = vcrtc_picture_coding(picture);
	if (!writer.width)
		return vcrtc_fail(-EINVAL, "%s: the picture is still empty", path);
	error = vcrtc_picture_check_name(path) ?: vcrtc_output_open(&out, path);
	if (error)
		return error;
	if (vcrtc_file_has_extension(path, ".png"))
		error = write_png(&writer, &out);
	else
		error = write_ppm(&writer, &out);
	return vcrtc_output_close(&out, error);
}
