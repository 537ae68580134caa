// SPDX-License-Identifier: GPL-2.0-only
/* Recognises a picture file by its content, and converts its rows to a source's pixel format. */
#include "decoder.h"

#define MAX_PIXELS	(1 << 28)
#define MAX_SIDE	1000000

/* No picture within those limits needs a longer file. This one ends a stream that never does. */
#define MAX_FILE_GIB	8ULL

#define HEAD_SIZE	16

#define MAGIC(at, bytes)	.offset = (at), .size = sizeof(bytes) - 1, .magic = (bytes)

static const struct file_format {
	const char *name;
	u8 offset, size;
	const char *magic;
	int (*decode)(struct vcrtc_image *image);	/* NULL if the file must be converted */
} file_formats[] = {
	{ "PNG", MAGIC(0, "\x89PNG\r\n\x1a\n"), .decode = vcrtc_decode_png },
	{ "JPEG", MAGIC(0, "\xff\xd8\xff"), .decode = vcrtc_decode_jpeg },
	{ "PBM", MAGIC(0, "P1"), .decode = vcrtc_decode_pnm },
	{ "PGM", MAGIC(0, "P2"), .decode = vcrtc_decode_pnm },
	{ "PPM", MAGIC(0, "P3"), .decode = vcrtc_decode_pnm },
	{ "PBM", MAGIC(0, "P4"), .decode = vcrtc_decode_pnm },
	{ "PGM", MAGIC(0, "P5"), .decode = vcrtc_decode_pnm },
	{ "PPM", MAGIC(0, "P6"), .decode = vcrtc_decode_pnm },
	{ "PAM", MAGIC(0, "P7"), .decode = vcrtc_decode_pnm },
	{ "AVIF", MAGIC(4, "ftypavi") },
	{ "BMP", MAGIC(0, "BM") },
	{ "DDS", MAGIC(0, "DDS ") },
	{ "farbfeld", MAGIC(0, "farbfeld") },
	{ "GIF", MAGIC(0, "GIF8") },
	{ "HEIF", MAGIC(4, "ftyphei") },
	{ "HEIF", MAGIC(4, "ftypmif1") },
	{ "ICO", MAGIC(0, "\0\0\1\0") },
	{ "JPEG 2000", MAGIC(4, "jP  ") },
	{ "JPEG 2000", MAGIC(0, "\xff\x4f\xff\x51") },
	{ "JPEG XL", MAGIC(4, "JXL ") },
	{ "JPEG XL", MAGIC(0, "\xff\x0a") },
	{ "OpenEXR", MAGIC(0, "v/1\1") },
	{ "PDF", MAGIC(0, "%PDF") },
	{ "PFM", MAGIC(0, "PF\n") },
	{ "PFM", MAGIC(0, "Pf\n") },
	{ "Photoshop", MAGIC(0, "8BPS") },
	{ "PostScript", MAGIC(0, "%!PS") },
	{ "QOI", MAGIC(0, "qoif") },
	{ "Radiance", MAGIC(0, "#?R") },
	{ "SVG", MAGIC(0, "<svg") },
	{ "SVG or other XML", MAGIC(0, "<?xml") },
	{ "TIFF", MAGIC(0, "II*\0") },
	{ "TIFF", MAGIC(0, "MM\0*") },
	{ "WebP", MAGIC(8, "WEBP") },
	{ "XCF", MAGIC(0, "gimp xcf") },
	{ "XPM", MAGIC(0, "/* XPM") },
	{ "XWD", MAGIC(4, "\0\0\0\7\0\0\0\2") },
	{ "Y4M", MAGIC(0, "YUV4MPEG2") },
};

/* A pipe cannot be rewound, so the decoder gets a stream that repeats the bytes of the magic. */
struct input {
	FILE *file;
	u8 head[HEAD_SIZE];
	size_t head_size;
	u64 position;
};

static u32 premultiply(u32 channel, u32 alpha)
{
	return (channel * alpha + VCRTC_FULL_SAMPLE / 2) / VCRTC_FULL_SAMPLE;
}

static u64 pack(const struct vcrtc_format *format, const u8 *pixel)
{
	u32 alpha = format->a.bits ? pixel[VCRTC_ALPHA] : VCRTC_FULL_SAMPLE;

	return vcrtc_format_pack(format, alpha << 24 | premultiply(pixel[VCRTC_RED], alpha) << 16 |
				 premultiply(pixel[VCRTC_GREEN], alpha) << 8 |
				 premultiply(pixel[VCRTC_BLUE], alpha));
}

static u32 nearest_index(const s32 *palette, u32 count, const u8 *pixel)
{
	u32 best = 0, least = U32_MAX;

	for (u32 i = 0; i < count && least; i++) {
		int red = (palette[i] >> 16 & 0xff) - pixel[VCRTC_RED];
		int green = (palette[i] >> 8 & 0xff) - pixel[VCRTC_GREEN];
		int blue = (palette[i] & 0xff) - pixel[VCRTC_BLUE];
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
static u32 index_for(const struct vcrtc_image *image, const u8 *pixel)
{
	if (image->format->bits == 1)
		return 299 * pixel[VCRTC_RED] + 587 * pixel[VCRTC_GREEN] +
		       114 * pixel[VCRTC_BLUE] >= 128 * 1000;
	return nearest_index(image->regs->palette, 1 << image->format->bits, pixel);
}

static int convert_indexed(const struct vcrtc_image *image, const u8 *in, u8 *out, u32 y)
{
	u32 bits = image->format->bits, index = 0;

	for (size_t x = 0; x < image->width; x++) {
		const u8 *pixel = in + x * (image->indices ? 1 : VCRTC_CHANNELS);

		if (image->indices)
			index = *pixel;
		else if (!x || memcmp(pixel, pixel - VCRTC_CHANNELS, VCRTC_CHANNELS))
			index = index_for(image, pixel);
		if (index >> bits)
			return vcrtc_fail(-EINVAL, "pixel (%zu, %u) has index %u; %s takes 0 to %u",
					  x, y, index, image->format->name, (1 << bits) - 1);
		out[x * bits / 8] |= index << (8 - bits - x * bits % 8);
	}
	return 0;
}

int vcrtc_image_put_row(const struct vcrtc_image *image, const u8 *in, u32 y)
{
	u8 *out = image->rows->data + (size_t)y * image->blob->row_size;

	if (image->format->kind == VCRTC_KIND_INDEXED)
		return convert_indexed(image, in, out, y);

	for (u32 x = 0; x < image->width; x++, in += VCRTC_CHANNELS) {
		u64 pixel = pack(image->format, in);

		for (u32 shift = 0; shift < image->format->bits; shift += 8)
			*out++ = pixel >> shift;
	}
	return 0;
}

static int check_fit_and_allocate(struct vcrtc_image *image)
{
	const struct vcrtc_source *source = &image->regs->source[image->blob->index];
	u64 row_size = DIV_ROUND_UP((u64)image->width * image->format->bits, 8);
	u64 extent = (u64)(image->height - 1) * source->pitch + row_size;
	u32 memory = image->regs->config.memory_size;

	if (row_size > source->pitch)
		return vcrtc_fail(-EINVAL,
				  "%u pixels of %s are wider than the pitch, %d; source%u.pitch must be %llu or more",
				  image->width, image->format->name, source->pitch,
				  image->blob->index, row_size);
	if (extent > memory)
		return vcrtc_fail(-EINVAL,
				  "%u rows at a pitch of %d run past the memory's end; it has %u bytes, and they take %llu",
				  image->height, source->pitch, memory, extent);
	if (source->start + extent > memory)
		return vcrtc_fail(-EINVAL,
				  "its %llu bytes run past the memory's end; source%u.start may be 0 to %llu",
				  extent, image->blob->index, memory - extent);
	if ((u64)image->width * image->height > MAX_PIXELS)
		return vcrtc_fail(-EFBIG, "%ux%u is larger than the limit of %d pixels",
				  image->width, image->height, MAX_PIXELS);

	image->blob->start = source->start;
	image->blob->row_size = row_size;
	image->blob->pitch = source->pitch;
	image->rows->size = row_size * image->height;
	image->rows->data = calloc(1, image->rows->size);
	return image->rows->data ? 0 : vcrtc_fail_memory();
}

int vcrtc_image_start(struct vcrtc_image *image, u32 width, u32 height)
{
	if (!width || !height || width > MAX_SIDE || height > MAX_SIDE)
		return vcrtc_fail(-EINVAL, "it is %ux%u, and each side must be 1 to %d pixels",
				  width, height, MAX_SIDE);
	image->width = width;
	image->height = height;
	return check_fit_and_allocate(image);
}

static ssize_t read_input(void *cookie, char *to, size_t size)
{
	struct input *input = cookie;

	if (input->position < input->head_size) {
		size = min_t(size_t, size, input->head_size - input->position);
		memcpy(to, input->head + input->position, size);
	} else {
		size = input->position >> 30 < MAX_FILE_GIB ? fread(to, 1, size, input->file) : 0;
	}
	input->position += size;
	return size;
}

static const struct file_format *recognise(const struct input *input)
{
	for (size_t i = 0; i < ARRAY_SIZE(file_formats); i++) {
		const struct file_format *format = &file_formats[i];

		if (format->offset + format->size <= input->head_size &&
		    !memcmp(input->head + format->offset, format->magic, format->size))
			return format;
	}
	return NULL;
}

static int decode(struct vcrtc_image *image, FILE *file)
{
	struct input input = { .file = file };
	const struct file_format *format;
	int error;

	input.head_size = fread(input.head, 1, sizeof(input.head), file);
	if (ferror(file))
		return vcrtc_fail_errno("cannot be read");
	format = recognise(&input);
	if (!format)
		return vcrtc_fail(-EINVAL,
				  "not a PNG, JPEG or PNM file; if it is a picture, convert it to one of those");
	if (!format->decode)
		return vcrtc_fail(-EINVAL, "its format is %s; convert it to PNG, JPEG or PNM",
				  format->name);

	image->file = fopencookie(&input, "r", (cookie_io_functions_t){ .read = read_input });
	if (!image->file)
		return vcrtc_fail_memory();
	error = format->decode(image);
	if (error && ferror(file))
		error = vcrtc_fail_errno("cannot be read");
	else if (error && input.position >> 30 >= MAX_FILE_GIB)
		error = vcrtc_fail(-EFBIG, "larger than the limit of %llu GiB", MAX_FILE_GIB);
	fclose(image->file);
	return error;
}

int vcrtc_image_read(const char *path, const struct vcrtc_regs *regs, struct vcrtc_blob *blob,
		     struct vcrtc_buffer *rows)
{
	struct vcrtc_image image = {
		.regs = regs,
		.format = vcrtc_format_find(regs->source[blob->index].format),
		.blob = blob,
		.rows = rows,
	};
	FILE *file;
	int error;

	if (image.format->kind == VCRTC_KIND_TEXT)
		return vcrtc_fail(-EINVAL,
				  "%s holds characters, not pixels; give them as text = FILE",
				  image.format->name);
	file = strcmp(path, "-") ? fopen(path, "re") : stdin;
	if (!file)
		return vcrtc_fail_errno("%s", path);

	error = decode(&image, file);
	if (file != stdin)
		fclose(file);
	return error ? vcrtc_fail_within(error, "%s", vcrtc_file_name(path)) : 0;
}
