// SPDX-License-Identifier: GPL-2.0-only
#include "chip/compose/reader.h"

#define FORMAT_ARGB8888	VCRTC_FOURCC('A', 'R', '2', '4')
#define FORMAT_RGB565	VCRTC_FOURCC('R', 'G', '1', '6')

/* Pixels of a column that are gathered at a time, on the stack. */
#define GATHERED	32

/* How to repeat or drop the bits of each of @format's channels until there are @wanted. */
static void unpacker_init(struct vcrtc_unpacker *how, const struct vcrtc_format *format, u32 wanted)
{
	const struct vcrtc_channel channels[] = { format->b, format->g, format->r, format->a };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(channels); i++) {
		u32 bits = min_t(u32, channels[i].bits, wanted), have, repeat = 0;

		for (have = 0; bits && have < wanted; have += bits)
			repeat |= 1U << have;
		how->channel[i].shift = channels[i].shift + channels[i].bits - bits;
		how->channel[i].mask = (1U << bits) - 1;
		how->channel[i].repeat = repeat;
		how->channel[i].excess = bits ? have - wanted : 0;
	}
	how->opaque = format->a.bits ? 0 : VCRTC_OPAQUE;
	how->bytes = format->bits / 8;
}

void vcrtc_reader_init(struct vcrtc_reader *reader, const struct vcrtc_path *path,
		       const struct vcrtc_format *format)
{
	reader->path = path;
	reader->format = format;
	reader->direct = VCRTC_LITTLE_ENDIAN && (format->fourcc == VCRTC_FORMAT_XRGB8888 ||
						 format->fourcc == FORMAT_ARGB8888);
	reader->deep = format->kind == VCRTC_KIND_YUV || format->g.bits > 8;
	if (format->kind == VCRTC_KIND_RGB)
		unpacker_init(&reader->unpacker, format, 8);
}

static s32 yuv_factor(u64 numerator, u64 denominator)
{
	return div64_u64((numerator << (8 + VCRTC_YUV_FRACTION)) + denominator / 2, denominator);
}

void vcrtc_reader_set_yuv(struct vcrtc_reader *reader, enum vcrtc_encoding encoding,
			  bool full_range)
{
	/* Red's and blue's shares of the luma, of 10000. */
	static const u16 shares[][2] = {
		[VCRTC_BT601] = { 2990, 1140 },
		[VCRTC_BT709] = { 2126, 722 },
		[VCRTC_BT2020] = { 2627, 593 },
	};
	const u64 all = 10000, red = shares[encoding][0], blue = shares[encoding][1];
	const u64 green = all - red - blue, swing = all * (full_range ? 255 : 224);
	struct vcrtc_yuv_matrix *matrix = &reader->matrix;

	matrix->luma = yuv_factor(255, full_range ? 255 : 219);
	matrix->black = full_range ? 0 : 16 * matrix->luma >> 8;
	matrix->red_cr = yuv_factor(2 * 255 * (all - red), swing);
	matrix->blue_cb = yuv_factor(2 * 255 * (all - blue), swing);
	matrix->green_cr = -yuv_factor(2 * 255 * (all - red) * red, swing * green);
	matrix->green_cb = -yuv_factor(2 * 255 * (all - blue) * blue, swing * green);
}

static const u8 *component(const struct vcrtc_reader *reader, struct vcrtc_component where,
			   size_t x, size_t y, bool down, size_t *step)
{
	*step = down ? reader->pitch[where.plane] : where.step;
	return reader->pixels[where.plane] + y * reader->pitch[where.plane] + x * where.step +
	       where.offset;
}

static void yuv_run(const struct vcrtc_reader *reader, const struct vcrtc_line *line,
		    struct vcrtc_yuv_run *run)
{
	const struct vcrtc_format *format = reader->format;
	u32 x = line->x / format->hsub, y = line->y / format->vsub;

	run->matrix = &reader->matrix;
	run->y = component(reader, format->y, line->x, line->y, line->down, &run->y_step);
	run->cb = component(reader, format->cb, x, y, line->down, &run->cb_step);
	run->cr = component(reader, format->cr, x, y, line->down, &run->cr_step);
	run->shared = line->down ? format->vsub : format->hsub;
	run->phase = (line->down ? line->y : line->x) % run->shared;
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
	const u8 *src = vcrtc_first_byte(reader, line);
	u32 bit = line->x * bits & 7, count = line->count;

	if (line->down) {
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
			      u32 *room)
{
	if (reader->direct)
		return bytes;
	if (reader->format->fourcc == FORMAT_RGB565)
		reader->path->rgb565(room, bytes, count);
	else
		reader->path->unpack(room, bytes, count, &reader->unpacker);
	return room;
}

static void read_packed_column(const struct vcrtc_reader *reader, const struct vcrtc_line *line,
			       u32 *dst)
{
	const u32 bytes = reader->unpacker.bytes;
	const u8 *src = vcrtc_first_byte(reader, line);
	u32 left, count, i, j;
	u8 gathered[GATHERED * sizeof(u64)];

	for (left = line->count; left; left -= count, dst += count) {
		count = min_t(u32, left, GATHERED);
		for (i = 0; i < count; i++, src += reader->pitch[0])
			for (j = 0; j < bytes; j++)
				gathered[i * bytes + j] = src[j];
		reader->path->unpack(dst, gathered, count, &reader->unpacker);
	}
}

const void *vcrtc_read(const struct vcrtc_reader *reader, const struct vcrtc_line *line, u32 *room)
{
	struct vcrtc_yuv_run run;

	if (reader->format->kind == VCRTC_KIND_YUV) {
		yuv_run(reader, line, &run);
		reader->path->yuv(room, &run, line->count);
	} else if (reader->format->kind == VCRTC_KIND_INDEXED) {
		read_indexed(reader, line, room);
	} else if (line->down) {
		read_packed_column(reader, line, room);
	} else {
		return vcrtc_read_packed(reader, vcrtc_row_bytes(reader, line), line->count, room);
	}
	return room;
}

static void read_packed_wide(const struct vcrtc_reader *reader, const struct vcrtc_line *line,
			     u64 *dst)
{
	const size_t step = line->down ? reader->pitch[0] : reader->unpacker.bytes;
	const u8 *src = vcrtc_first_byte(reader, line);
	struct vcrtc_unpacker how;
	u32 count, i;

	unpacker_init(&how, reader->format, 16);
	for (count = line->count; count; count--, src += step) {
		u64 word = vcrtc_load_packed(src, how.bytes);
		u64 wide = how.opaque ? 0xffffULL << 48 : 0;

		for (i = 0; i < ARRAY_SIZE(how.channel); i++) {
			u64 value = word >> how.channel[i].shift & how.channel[i].mask;

			wide |= value * how.channel[i].repeat >> how.channel[i].excess << 16 * i;
		}
		*dst++ = wide;
	}
}

void vcrtc_read_wide(const struct vcrtc_reader *reader, const struct vcrtc_line *line, u64 *dst)
{
	struct vcrtc_yuv_run run;

	if (reader->format->kind == VCRTC_KIND_YUV) {
		yuv_run(reader, line, &run);
		vcrtc_yuv_wide(dst, &run, line->count);
	} else {
		read_packed_wide(reader, line, dst);
	}
}
