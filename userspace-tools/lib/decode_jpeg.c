// SPDX-License-Identifier: GPL-2.0-only
/* Decodes a JPEG file with libjpeg-turbo, and turns it upright by its EXIF orientation. */
#include <setjmp.h>

#include "decoder.h"

#include <jpeglib.h>
#include <jerror.h>

/* Each scan of a progressive file passes over the whole picture. Encoders make about ten. */
#define MAX_SCANS	100

#define EXIF_MAGIC	"Exif\0"
#define ENTRY_SIZE	12
#define TAG_ORIENTATION	0x0112

/* How to find an upright pixel in the file: swap x and y first, and then mirror each. */
enum { SWAP = 1, MIRROR_X = 2, MIRROR_Y = 4 };

static const u8 orientations[] = {
	[1] = 0, [2] = MIRROR_X, [3] = MIRROR_X | MIRROR_Y, [4] = MIRROR_Y, [5] = SWAP,
	[6] = SWAP | MIRROR_Y, [7] = SWAP | MIRROR_X | MIRROR_Y, [8] = SWAP | MIRROR_X,
};

/* libjpeg's errors end in longjmp(), so everything that must be freed is kept here. */
struct reader {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct jpeg_progress_mgr progress;
	jmp_buf escape;

	struct vcrtc_image *image;
	u8 orientation;
	bool has_exif;
	u8 segment[U16_MAX];	/* the APP1 segment that is being read */
	u8 *decoded;		/* one row, or the whole picture if it has to be turned */
	u8 *upright;		/* one row */
};

static void on_error(j_common_ptr common)
{
	struct reader *reader = common->client_data;
	char message[JMSG_LENGTH_MAX];

	common->err->format_message(common, message);
	vcrtc_fail(-EINVAL, "a damaged or unusual JPEG: %s",
		   common->err->msg_code == JWRN_JPEG_EOF ? "it is cut short" : message);
	longjmp(reader->escape, 1);
}

/* libjpeg only warns when it has to invent pixels. Its other warnings are harmless. */
static void on_message(j_common_ptr common, int level)
{
	const int code = common->err->msg_code;

	if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
	    code != JWRN_ADOBE_XFORM && code != JWRN_NOT_SEQUENTIAL)
		on_error(common);
}

static void on_progress(j_common_ptr common)
{
	struct reader *reader = common->client_data;

	if (reader->jpeg.input_scan_number <= MAX_SCANS)
		return;
	vcrtc_fail(-EINVAL, "the JPEG has more than the limit of %d scans", MAX_SCANS);
	longjmp(reader->escape, 1);
}

/* EXIF is a small TIFF file, whose first two bytes give its byte order. */
static u32 tiff_number(const u8 *tiff, size_t at, size_t size)
{
	u32 number = 0;

	for (size_t i = 0; i < size; i++)
		number = number << 8 | tiff[at + (tiff[0] == 'M' ? i : size - 1 - i)];
	return number;
}

static u8 find_orientation(const u8 *tiff, size_t size)
{
	u64 at = size >= 8 ? tiff_number(tiff, 4, 4) : size;
	u32 count = at + 2 <= size ? tiff_number(tiff, at, 2) : 0;

	for (at += 2; count && at + ENTRY_SIZE <= size; count--, at += ENTRY_SIZE) {
		const u32 value = tiff_number(tiff, at + 8, 2);

		if (tiff_number(tiff, at, 2) == TAG_ORIENTATION)
			return value < ARRAY_SIZE(orientations) ? orientations[value] : 0;
	}
	return 0;
}

static u8 next_byte(j_decompress_ptr jpeg)
{
	if (!jpeg->src->bytes_in_buffer)
		jpeg->src->fill_input_buffer(jpeg);
	jpeg->src->bytes_in_buffer--;
	return *jpeg->src->next_input_byte++;
}

/* libjpeg could keep these segments itself, but with no limit on their number. */
static boolean on_app1(j_decompress_ptr jpeg)
{
	struct reader *reader = jpeg->client_data;
	size_t size = next_byte(jpeg) << 8;

	size = max_t(size_t, size | next_byte(jpeg), 2) - 2;
	for (size_t i = 0; i < size; i++)
		reader->segment[i] = next_byte(jpeg);
	if (!reader->has_exif && !reader->decoded && size >= sizeof(EXIF_MAGIC) &&
	    !memcmp(reader->segment, EXIF_MAGIC, sizeof(EXIF_MAGIC))) {
		reader->has_exif = true;
		reader->orientation = find_orientation(reader->segment + sizeof(EXIF_MAGIC),
						       size - sizeof(EXIF_MAGIC));
	}
	return TRUE;
}

/* Adobe's programs, which write nearly all such files, store each ink inverted. */
static void convert_inks(u8 *pixel, u32 count, bool inverted)
{
	const u8 flip = inverted ? 0 : VCRTC_FULL_SAMPLE;

	for (; count; count--, pixel += VCRTC_CHANNELS) {
		for (int i = VCRTC_RED; i <= VCRTC_BLUE; i++)
			pixel[i] = (pixel[i] ^ flip) * (pixel[VCRTC_ALPHA] ^ flip) /
				   VCRTC_FULL_SAMPLE;
		pixel[VCRTC_ALPHA] = VCRTC_FULL_SAMPLE;
	}
}

static int put_upright_row(struct reader *reader, u32 y)
{
	const size_t width = reader->jpeg.output_width, height = reader->jpeg.output_height;

	for (u32 x = 0; x < reader->image->width; x++) {
		size_t column = reader->orientation & SWAP ? y : x;
		size_t row = reader->orientation & SWAP ? x : y;

		if (reader->orientation & MIRROR_X)
			column = width - 1 - column;
		if (reader->orientation & MIRROR_Y)
			row = height - 1 - row;
		memcpy(reader->upright + x * VCRTC_CHANNELS,
		       reader->decoded + (row * width + column) * VCRTC_CHANNELS, VCRTC_CHANNELS);
	}
	return vcrtc_image_put_row(reader->image, reader->upright, y);
}

static int read_rows(struct reader *reader)
{
	struct jpeg_decompress_struct *jpeg = &reader->jpeg;
	const size_t row_size = (size_t)jpeg->image_width * VCRTC_CHANNELS;
	const bool inks = jpeg->out_color_space == JCS_CMYK;
	int error = 0;

	reader->decoded = calloc(reader->orientation ? jpeg->image_height : 1, row_size);
	reader->upright = calloc(reader->image->width, VCRTC_CHANNELS);
	if (!reader->decoded || !reader->upright)
		return vcrtc_fail_memory();
	if (!inks)
		jpeg->out_color_space = JCS_EXT_RGBA;
	jpeg_start_decompress(jpeg);

	for (u32 y = 0; y < jpeg->output_height && !error; y++) {
		u8 *row = reader->decoded + (reader->orientation ? y * row_size : 0);

		jpeg_read_scanlines(jpeg, &row, 1);
		if (inks)
			convert_inks(row, jpeg->output_width, jpeg->saw_Adobe_marker);
		if (!reader->orientation)
			error = vcrtc_image_put_row(reader->image, row, y);
	}
	for (u32 y = 0; reader->orientation && y < reader->image->height && !error; y++)
		error = put_upright_row(reader, y);
	return error;
}

static int decode(struct reader *reader)
{
	struct jpeg_decompress_struct *jpeg = &reader->jpeg;
	u32 width, height;

	jpeg_create_decompress(jpeg);
	jpeg->progress = &reader->progress;
	jpeg_stdio_src(jpeg, reader->image->file);
	jpeg_set_marker_processor(jpeg, JPEG_APP0 + 1, on_app1);
	jpeg_read_header(jpeg, TRUE);

	width = jpeg->image_width;
	height = jpeg->image_height;
	if (reader->orientation & SWAP)
		swap(width, height);
	return vcrtc_image_start(reader->image, width, height) ?: read_rows(reader);
}

static int try_decoding(struct reader *reader)
{
	if (setjmp(reader->escape))
		return -EINVAL;
	return decode(reader);
}

int vcrtc_decode_jpeg(struct vcrtc_image *image)
{
	struct reader *reader = calloc(1, sizeof(*reader));
	int error;

	if (!reader)
		return vcrtc_fail_memory();
	reader->image = image;
	reader->jpeg.client_data = reader;
	reader->jpeg.err = jpeg_std_error(&reader->errors);
	reader->errors.error_exit = on_error;
	reader->errors.emit_message = on_message;
	reader->progress.progress_monitor = on_progress;

	error = try_decoding(reader);
	jpeg_destroy_decompress(&reader->jpeg);
	free(reader->decoded);
	free(reader->upright);
	free(reader);
	return error;
}
