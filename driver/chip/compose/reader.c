// SPDX-License-Identifier: GPL-2.0-only
/* Converts the packed RGB, indexed and YUV formats to the composer's pixels. */
#include "chip/compose/reader.h"

#define FORMAT_ARGB8888	VCRTC_FOURCC('A', 'R', '2', '4')
#define FORMAT_RGB565	VCRTC_FOURCC('R', 'G', '1', '6')

/* This many pixels of a column are gathered on the stack, and then unpacked together. */
#define GATHER_PIXELS	32

/* Set up @unpacker to repeat or drop the bits of each channel until it has @out_bits. */
static void unpacker_init(struct vcrtc_unpacker *unpacker, const struct vcrtc_format *format,
			  u32 out_bits)
{
	const struct vcrtc_channel channels[] = { format->b, format->g, format->r, format->a };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(channels); i++) {
		u32 bits = min_t(u32, channels[i].bits, out_bits), have, repeat = 0;

		for (have = 0; bits && have < out_bits; have += bits)
			repeat |= 1U << have;
		unpacker->channel[i].shift = channels[i].shift + channels[i].bits - bits;
		unpacker->channel[i].mask = (1U << bits) - 1;
		unpacker->channel[i].repeat = repeat;
		unpacker->channel[i].excess = bits ? have - out_bits : 0;
	}
	unpacker->opaque = format->a.bits ? 0 : VCRTC_OPAQUE;
	unpacker->bytes = format->bits / 8;
}

void vcrtc_reader_init(struct vcrtc_reader *reader, const struct vcrtc_path *path,
		       const struct vcrtc_format *format)
{
	reader->path = path;
	reader->format = format;
	reader->native = VCRTC_LITTLE_ENDIAN && (format->fourcc == VCRTC_FORMAT_XRGB8888 ||
						 format->fourcc == FORMAT_ARGB8888);
	reader->high_depth = format->kind == VCRTC_KIND_YUV || format->g.bits > 8;
	if (format->kind == VCRTC_KIND_RGB)
		unpacker_init(&reader->unpacker, format, 8);
}

/* Return the ratio, rounded, in the fixed-point format of struct vcrtc_yuv_matrix. */
static s32 yuv_factor(u64 numerator, u64 denominator)
{
	return div64_u64((numerator << (8 + VCRTC_YUV_FRACTION)) + denominator / 2, denominator);
}

void vcrtc_reader_set_yuv(struct vcrtc_reader *reader, enum vcrtc_encoding encoding,
			  bool full_range)
{
	/* Kr and Kb, the weights of red and blue in the luma, in units of 1/10000. */
	static const u16 luma_weights[][2] = {
		[VCRTC_BT601] = { 2990, 1140 },
		[VCRTC_BT709] = { 2126, 722 },
		[VCRTC_BT2020] = { 2627, 593 },
	};
	const u64 one = 10000, red = luma_weights[encoding][0], blue = luma_weights[encoding][1];
	const u64 green = one - red - blue, chroma_range = one * (full_range ? 255 : 224);
	struct vcrtc_yuv_matrix *matrix = &reader->matrix;

	matrix->luma = yuv_factor(255, full_range ? 255 : 219);
	matrix->black = full_range ? 0 : 16 * matrix->luma >> 8;
	matrix->red_cr = yuv_factor(2 * 255 * (one - red), chroma_range);
	matrix->blue_cb = yuv_factor(2 * 255 * (one - blue), chroma_range);
	matrix->green_cr = -yuv_factor(2 * 255 * (one - red) * red, chroma_range * green);
	matrix->green_cb = -yuv_factor(2 * 255 * (one - blue) * blue, chroma_range * green);
}

/* Return the address of a Y, Cb or Cr sample, and in @step the distance to the line's next one. */
static const u8 *sample_address(const struct vcrtc_reader *reader, struct vcrtc_component layout,
				size_t x, size_t y, bool is_column, size_t *step)
{
	*step = is_column ? reader->pitch[layout.plane] : layout.step;
	return reader->pixels[layout.plane] + y * reader->pitch[layout.plane] + x * layout.step +
	       layout.offset;
}

static void init_yuv_run(const struct vcrtc_reader *reader, const struct vcrtc_line *line,
			 struct vcrtc_yuv_run *run)
{
	const struct vcrtc_format *format = reader->format;
	u32 x = line->x / format->hsub, y = line->y / format->vsub;

	run->matrix = &reader->matrix;
	run->y = sample_address(reader, format->y, line->x, line->y, line->is_column, &run->y_step);
	run->cb = sample_address(reader, format->cb, x, y, line->is_column, &run->cb_step);
	run->cr = sample_address(reader, format->cr, x, y, line->is_column, &run->cr_step);
	run->subsampling = line->is_column ? format->vsub : format->hsub;
	run->phase = (line->is_column ? line->y : line->x) % run->subsampling;
}

static void look_up_bytes(u32 *dst, const u8 *src, u32 count, const u32 *palette)
{
	for (; count >= 4; count -= 4, dst += 4, src += 4) {
		u32 four = vcrtc_load_packed(src, 4);

		dst[0] = palette[four & 0xff] | VCRTC_OPAQUE;
		dst[1] = palette[four >> 8 & 0xff] | VCRTC_OPAQUE;
		dst[2] = palette[four >> 16 & 0xff] | VCRTC_OPAQUE;
		dst[3] = palette[four >> 24] | VCRTC_OPAQUE;
	}
	while (count--)
		*dst++ = palette[*src++] | VCRTC_OPAQUE;
}

static void read_indexed(const struct vcrtc_reader *reader, const struct vcrtc_line *line, u32 *dst)
{
	const u32 bits = reader->format->bits, mask = (1U << bits) - 1, *palette = reader->palette;
	const u8 *src = vcrtc_line_address(reader, line);
	u32 bit = line->x * bits & 7, count = line->count;

	if (line->is_column) {
		for (; count; count--, src += reader->pitch[0])
			*dst++ = palette[*src >> (8 - bits - bit) & mask] | VCRTC_OPAQUE;
	} else if (bits == 8) {
		look_up_bytes(dst, src, count, palette);
	} else {
		for (; count; count--, bit += bits)
			*dst++ = palette[src[bit / 8] >> (8 - bits - bit % 8) & mask] |
				 VCRTC_OPAQUE;
	}
}

const void *vcrtc_read_packed(const struct vcrtc_reader *reader, const void *bytes, u32 count,
			      u32 *buf)
{
	if (reader->native)
		return bytes;
	if (reader->format->fourcc == FORMAT_RGB565)
		reader->path->rgb565(buf, bytes, count);
	else
		reader->path->unpack(buf, bytes, count, &reader->unpacker);
	return buf;
}

static void read_packed_column(const struct vcrtc_reader *reader, const struct vcrtc_line *line,
			       u32 *dst)
{
	const u32 bytes = reader->unpacker.bytes;
	const u8 *src = vcrtc_line_address(reader, line);
	u32 left, count, i, j;
	u8 gathered[GATHER_PIXELS * sizeof(u64)];

	for (left = line->count; left; left -= count, dst += count) {
		count = min_t(u32, left, GATHER_PIXELS);
		for (i = 0; i < count; i++, src += reader->pitch[0])
			for (j = 0; j < bytes; j++)
				gathered[i * bytes + j] = src[j];
		reader->path->unpack(dst, gathered, count, &reader->unpacker);
	}
}

const void *vcrtc_read_line(const struct vcrtc_reader *reader, const struct vcrtc_line *line,
			    u32 *buf)
{
	struct vcrtc_yuv_run run;

	if (reader->format->kind == VCRTC_KIND_YUV) {
		init_yuv_run(reader, line, &run);
		reader->path->yuv(buf, &run, line->count);
	} else if (reader->format->kind == VCRTC_KIND_INDEXED) {
		read_indexed(reader, line, buf);
	} else if (line->is_column) {
		read_packed_column(reader, line, buf);
	} else {
		return vcrtc_read_packed(reader, vcrtc_prefetch_row(reader, line), line->count,
					 buf);
	}
	return buf;
}

static void read_packed_wide(const struct vcrtc_reader *reader, const struct vcrtc_line *line,
			     u64 *dst)
{
	const size_t step = line->is_column ? reader->pitch[0] : reader->unpacker.bytes;
	const u8 *src = vcrtc_line_address(reader, line);
	struct vcrtc_unpacker unpacker;
	u32 count, i;

	unpacker_init(&unpacker, reader->format, 16);
	for (count = line->count; count; count--, src += step) {
		u64 word = vcrtc_load_packed(src, unpacker.bytes);
		u64 wide = unpacker.opaque ? 0xffffULL << 48 : 0;

		for (i = 0; i < ARRAY_SIZE(unpacker.channel); i++) {
			u64 value = word >> unpacker.channel[i].shift & unpacker.channel[i].mask;

			wide |= value * unpacker.channel[i].repeat >>
				unpacker.channel[i].excess << 16 * i;
		}
		*dst++ = wide;
	}
}

void vcrtc_read_wide(const struct vcrtc_reader *reader, const struct vcrtc_line *line, u64 *dst)
{
	struct vcrtc_yuv_run run;

	if (reader->format->kind == VCRTC_KIND_YUV) {
		init_yuv_run(reader, line, &run);
		vcrtc_yuv_wide(dst, &run, line->count);
	} else {
		read_packed_wide(reader, line, dst);
	}
}
