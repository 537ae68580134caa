// SPDX-License-Identifier: GPL-2.0-only
/* Decodes a PNG file with libpng, and converts it row by row to a source's pixel format. */
#include <png.h>

#include "chip/format.h"
#include "image.h"

#define MAX_PIXELS	(1 << 28)
#define SIGNATURE_SIZE	8
#define OPAQUE		255

enum { RED, GREEN, BLUE, ALPHA, CHANNELS };

/* libpng reports an error with longjmp(), so everything that must be freed is kept here. */
struct reader {
	const struct vcrtc_regs *regs;
	const struct vcrtc_format *format;
	struct vcrtc_blob *blob;
	struct vcrtc_buffer *rows;

	png_structp png;
	png_infop info;
	u32 width, height;
	bool indices;		/* a decoded pixel is one palette index, not CHANNELS bytes */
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

static u32 premultiply(u32 channel, u32 alpha)
{
	return (channel * alpha + OPAQUE / 2) / OPAQUE;
}

static u64 pack(const struct vcrtc_format *format, const u8 *pixel)
{
	u32 alpha = format->a.bits ? pixel[ALPHA] : OPAQUE;

	return vcrtc_format_pack(format, alpha << 24 | premultiply(pixel[RED], alpha) << 16 |
				 premultiply(pixel[GREEN], alpha) << 8 |
				 premultiply(pixel[BLUE], alpha));
}

static u32 nearest_index(const s32 *palette, u32 count, const u8 *pixel)
{
	u32 best = 0, least = U32_MAX;

	for (u32 i = 0; i < count && least; i++) {
		int red = (palette[i] >> 16 & 0xff) - pixel[RED];
		int green = (palette[i] >> 8 & 0xff) - pixel[GREEN];
		int blue = (palette[i] & 0xff) - pixel[BLUE];
		u32 distance = red * red + green * green + blue * blue;

		if (distance < least) {
			least = distance;
			best = i;
		}
	}
	return best;
}

/*
 * Choose the index for a colour. The c1 format is treated as a mask, whatever fg and bg are: the
 * bit is set if the BT.601 luma is at least 128. Other formats take the nearest palette entry.
 */
static u32 index_for(const struct reader *reader, const u8 *pixel)
{
	if (reader->format->bits == 1)
		return 299 * pixel[RED] + 587 * pixel[GREEN] + 114 * pixel[BLUE] >= 128 * 1000;
	return nearest_index(reader->regs->palette, 1 << reader->format->bits, pixel);
}

static int convert_indexed(const struct reader *reader, const u8 *in, u8 *out, u32 y)
{
	u32 bits = reader->format->bits, index = 0;

	for (size_t x = 0; x < reader->width; x++) {
		if (reader->indices)
			index = in[x];
		else if (!x || memcmp(in + x * CHANNELS, in + (x - 1) * CHANNELS, CHANNELS))
			index = index_for(reader, in + x * CHANNELS);
		if (index >> bits)
			return vcrtc_fail(-EINVAL, "pixel (%zu, %u) has index %u; %s takes 0 to %u",
					  x, y, index, reader->format->name, (1 << bits) - 1);
		out[x * bits / 8] |= index << (8 - bits - x * bits % 8);
	}
	return 0;
}

static int convert_row(const struct reader *reader, const u8 *in, u32 y)
{
	u8 *out = reader->rows->data + (size_t)y * reader->blob->row_size;

	if (reader->format->kind == VCRTC_KIND_INDEXED)
		return convert_indexed(reader, in, out, y);

	for (u32 x = 0; x < reader->width; x++, in += CHANNELS) {
		u64 pixel = pack(reader->format, in);

		for (u32 shift = 0; shift < reader->format->bits; shift += 8)
			*out++ = pixel >> shift;
	}
	return 0;
}

/* This needs only the PNG's header, so a picture that does not fit is never decoded. */
static int check_fit_and_allocate(struct reader *reader)
{
	const struct vcrtc_source *source = &reader->regs->source[reader->blob->index];
	u64 row_size = DIV_ROUND_UP((u64)reader->width * reader->format->bits, 8);
	u64 extent = (u64)(reader->height - 1) * source->pitch + row_size;
	u32 memory = reader->regs->config.memory_size;

	if (row_size > source->pitch)
		return vcrtc_fail(-EINVAL,
				  "%u pixels of %s are wider than the pitch, %d; source%u.pitch must be %llu or more",
				  reader->width, reader->format->name, source->pitch,
				  reader->blob->index, row_size);
	if (extent > memory)
		return vcrtc_fail(-EINVAL,
				  "%u rows at a pitch of %d run past the memory's end; it has %u bytes, and they take %llu",
				  reader->height, source->pitch, memory, extent);
	if (source->start + extent > memory)
		return vcrtc_fail(-EINVAL,
				  "its %llu bytes run past the memory's end; source%u.start may be 0 to %llu",
				  extent, reader->blob->index, memory - extent);
	if ((u64)reader->width * reader->height > MAX_PIXELS)
		return vcrtc_fail(-EFBIG, "%ux%u is larger than the limit of %d pixels",
				  reader->width, reader->height, MAX_PIXELS);

	reader->blob->start = source->start;
	reader->blob->row_size = row_size;
	reader->blob->pitch = source->pitch;
	reader->rows->size = row_size * reader->height;
	reader->rows->data = calloc(1, reader->rows->size);
	return reader->rows->data ? 0 : vcrtc_fail_memory();
}

/* Use the samples as they are stored, with no gamma correction. 16-bit ones lose their low byte. */
static void choose_transforms(struct reader *reader)
{
	reader->indices = reader->format->kind == VCRTC_KIND_INDEXED &&
			  png_get_color_type(reader->png, reader->info) == PNG_COLOR_TYPE_PALETTE;
	if (reader->indices) {
		png_set_packing(reader->png);
		return;
	}
	png_set_expand(reader->png);
	png_set_strip_16(reader->png);
	png_set_gray_to_rgb(reader->png);
	png_set_add_alpha(reader->png, OPAQUE, PNG_FILLER_AFTER);
}

static int decode(struct reader *reader, FILE *file)
{
	size_t row_size;
	int passes, error;

	png_init_io(reader->png, file);
	png_set_sig_bytes(reader->png, SIGNATURE_SIZE);
	png_set_keep_unknown_chunks(reader->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_read_info(reader->png, reader->info);
	reader->width = png_get_image_width(reader->png, reader->info);
	reader->height = png_get_image_height(reader->png, reader->info);
	error = check_fit_and_allocate(reader);
	if (error)
		return error;

	choose_transforms(reader);
	passes = png_set_interlace_handling(reader->png);
	png_read_update_info(reader->png, reader->info);
	row_size = png_get_rowbytes(reader->png, reader->info);
	reader->decoded = calloc(passes > 1 ? reader->height : 1, row_size);
	if (!reader->decoded)
		return vcrtc_fail_memory();

	for (int pass = 1; pass <= passes; pass++) {
		for (u32 y = 0; y < reader->height && !error; y++) {
			u8 *row = reader->decoded + (passes > 1 ? y * row_size : 0);

			png_read_row(reader->png, row, NULL);
			if (pass == passes)
				error = convert_row(reader, row, y);
		}
	}
	return error;
}

static int read_png(struct reader *reader, FILE *file)
{
	u8 signature[SIGNATURE_SIZE];

	if (!fread(signature, sizeof(signature), 1, file) && ferror(file))
		return vcrtc_fail_errno("cannot be read");
	if (feof(file) || png_sig_cmp(signature, 0, sizeof(signature)))
		return vcrtc_fail(-EINVAL, "not a PNG file; data = FILE stores bytes as they are");

	reader->png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
	reader->info = png_create_info_struct(reader->png);
	if (!reader->info)
		return vcrtc_fail_memory();
	if (setjmp(png_jmpbuf(reader->png)))
		return -EINVAL;
	return decode(reader, file);
}

int vcrtc_image_read(const char *path, const struct vcrtc_regs *regs, struct vcrtc_blob *blob,
		     struct vcrtc_buffer *rows)
{
	struct reader reader = {
		.regs = regs,
		.format = vcrtc_format_find(regs->source[blob->index].format),
		.blob = blob,
		.rows = rows,
	};
	FILE *file;
	int error;

	if (reader.format->kind == VCRTC_KIND_TEXT)
		return vcrtc_fail(-EINVAL,
				  "%s holds characters, not pixels; give them as data = FILE",
				  reader.format->name);
	file = strcmp(path, "-") ? fopen(path, "re") : stdin;
	if (!file)
		return vcrtc_fail_errno("%s", path);

	error = read_png(&reader, file);
	png_destroy_read_struct(&reader.png, &reader.info, NULL);
	free(reader.decoded);
	if (file != stdin)
		fclose(file);
	return error ? vcrtc_fail_within(error, "%s", vcrtc_file_name(path)) : 0;
}
