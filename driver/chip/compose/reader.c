// SPDX-License-Identifier: GPL-2.0-only
/* Converts the packed, indexed and YUV formats to the composer's pixels. */
#include "chip/compose/pipeline.h"
#include "chip/compose/reader.h"

#define FORMAT_ARGB8888	VCRTC_FOURCC('A', 'R', '2', '4')
#define FORMAT_RGB565	VCRTC_FOURCC('R', 'G', '1', '6')

/* This many pixels of a column are gathered on the stack, and then unpacked together. */
#define GATHER_PIXELS	32

/* 1.0 as a half float */
#define HALF_ONE	0x3c00ULL

static void unpackers_init(struct vcrtc_reader *reader, const struct vcrtc_format *format)
{
	const struct vcrtc_channel channels[] = { format->b, format->g, format->r, format->a };
	struct vcrtc_wide_unpacker *wide = &reader->wide_unpacker;
	struct vcrtc_unpacker *narrow = &reader->unpacker;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(channels); i++) {
		u32 bits = min_t(u32, channels[i].bits, 8), have, repeat = 0;

		for (have = 0; bits && have < 8; have += bits)
			repeat |= 1U << have;
		narrow->channel[i].shift = channels[i].shift + channels[i].bits - bits;
		narrow->channel[i].mask = (1U << bits) - 1;
		narrow->channel[i].repeat = repeat;
		narrow->channel[i].excess = bits ? have - 8 : 0;

		bits = channels[i].bits;
		for (repeat = 0, have = bits; bits && have < 16; have += bits)
			repeat |= 0x10000 >> have;
		wide->channel[i].shift = channels[i].shift;
		wide->channel[i].bits = bits;
		wide->channel[i].repeat = repeat;
	}
	narrow->opaque = format->a.bits ? 0 : VCRTC_OPAQUE;
	narrow->bytes = format->bits / 8;
	wide->opaque = format->a.bits ? 0 :
		       format->kind == VCRTC_KIND_HALF ? HALF_ONE << 48 : VCRTC_OPAQUE_WIDE;
	wide->bytes = narrow->bytes;
}

void vcrtc_reader_init(struct vcrtc_reader *reader, const struct vcrtc_path *path,
		       const struct vcrtc_format *format)
{
	*reader = (struct vcrtc_reader){
		.path = path,
		.format = format,
		.native = VCRTC_LITTLE_ENDIAN && (format->fourcc == VCRTC_FORMAT_XRGB8888 ||
						  format->fourcc == FORMAT_ARGB8888),
		.high_depth = format->kind == VCRTC_KIND_YUV || format->g.bits > 8,
	};
	if (format->g.bits)
		unpackers_init(reader, format);
}

static s32 rounded_ratio(u64 numerator, u64 denominator)
{
	return div64_u64(numerator + denominator / 2, denominator);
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
	const u64 green = one - red - blue;
	/* A sample is in the top bits of 16. @white is what the whole range of luma becomes. */
	const u64 highest = 0x10000 - (0x10000 >> reader->format->sample_bits);
	const u64 white = reader->exact ? (u64)U16_MAX << VCRTC_YUV_EXACT_FRACTION :
					  255ULL << (16 + VCRTC_YUV_FRACTION);
	const u64 range = one * (full_range ? highest : 224 << 8);
	const u64 red_part = 2 * white * (one - red), blue_part = 2 * white * (one - blue);
	struct vcrtc_yuv_matrix *matrix = &reader->matrix;

	matrix->luma = rounded_ratio(white, full_range ? highest : 219 << 8);
	matrix->black = full_range ? 0 : reader->exact ? 16 << 8 : 16 * matrix->luma >> 8;
	matrix->red_cr = rounded_ratio(red_part, range);
	matrix->blue_cb = rounded_ratio(blue_part, range);
	matrix->green_cr = -rounded_ratio(div64_u64(red_part, green) * red, range);
	matrix->green_cb = -rounded_ratio(div64_u64(blue_part, green) * blue, range);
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
	run->sample_mask = format->sample_bits > 8 ? GENMASK(15, 16 - format->sample_bits) : 0;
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

/* Return the palette that has the levels of a grey format. */
static const u32 *grey_palette(u32 bits)
{
	static const u32 two[] = { 0x000000, 0xffffff };
	static const u32 four[] = { 0x000000, 0x555555, 0xaaaaaa, 0xffffff };
	static const u32 sixteen[] = {
		0x000000, 0x111111, 0x222222, 0x333333, 0x444444, 0x555555, 0x666666, 0x777777,
		0x888888, 0x999999, 0xaaaaaa, 0xbbbbbb, 0xcccccc, 0xdddddd, 0xeeeeee, 0xffffff,
	};

	return bits == 1 ? two : bits == 2 ? four : sixteen;
}

static void read_indexed(const struct vcrtc_reader *reader, const struct vcrtc_line *line, u32 *dst)
{
	const u32 bits = reader->format->bits, mask = (1U << bits) - 1;
	const u32 *palette = reader->format->kind == VCRTC_KIND_GREY ? grey_palette(bits) :
								       reader->palette;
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

/* Copy @count pixels of a column, from @src downwards, to @gathered. */
static void gather(const struct vcrtc_reader *reader, const u8 *src, u32 count, u8 *gathered)
{
	const u32 bytes = reader->unpacker.bytes;
	u32 i;

	for (; count; count--, src += reader->pitch[0])
		for (i = 0; i < bytes; i++)
			*gathered++ = src[i];
}

/* @dst receives wide pixels if @wide is set. */
static void read_packed_column(const struct vcrtc_reader *reader, const struct vcrtc_line *line,
			       void *dst, bool wide)
{
	const u8 *src = vcrtc_line_address(reader, line);
	u8 gathered[GATHER_PIXELS * sizeof(u64)];
	u32 done, count;

	for (done = 0; done < line->count; done += count) {
		count = min_t(u32, line->count - done, GATHER_PIXELS);
		gather(reader, src + (size_t)done * reader->pitch[0], count, gathered);
		if (wide)
			vcrtc_read_packed_wide(reader, gathered, count, (u64 *)dst + done);
		else
			reader->path->unpack((u32 *)dst + done, gathered, count, &reader->unpacker);
	}
}

static bool is_packed(const struct vcrtc_reader *reader)
{
	return reader->unpacker.bytes;
}

const void *vcrtc_read_line(const struct vcrtc_reader *reader, const struct vcrtc_line *line,
			    u32 *buf)
{
	struct vcrtc_yuv_run run;

	if (reader->format->kind == VCRTC_KIND_YUV) {
		init_yuv_run(reader, line, &run);
		reader->path->yuv(buf, &run, line->count);
	} else if (!is_packed(reader)) {
		read_indexed(reader, line, buf);
	} else if (line->is_column) {
		read_packed_column(reader, line, buf, false);
	} else {
		return vcrtc_read_packed(reader, vcrtc_prefetch_row(reader, line), line->count,
					 buf);
	}
	return buf;
}

static void apply_pipeline(const struct vcrtc_reader *reader, u64 *pixels, u32 count)
{
	const bool half = reader->format->kind == VCRTC_KIND_HALF;

	if (reader->pipeline && half)
		vcrtc_pipeline_apply_half(reader->pipeline, pixels, count);
	else if (reader->pipeline)
		vcrtc_pipeline_apply(reader->pipeline, pixels, count);
	else if (half)
		vcrtc_half_to_wide(pixels, count);
}

void vcrtc_read_packed_wide(const struct vcrtc_reader *reader, const void *bytes, u32 count,
			    u64 *dst)
{
	if (reader->native)
		reader->path->widen(dst, bytes, count, reader->unpacker.opaque);
	else
		reader->path->unpack_wide(dst, bytes, count, &reader->wide_unpacker);
	apply_pipeline(reader, dst, count);
}

void vcrtc_read_wide(const struct vcrtc_reader *reader, const struct vcrtc_line *line, u64 *dst)
{
	u32 *second_half = (u32 *)dst + line->count;
	struct vcrtc_yuv_run run;

	if (reader->format->kind == VCRTC_KIND_YUV) {
		init_yuv_run(reader, line, &run);
		if (reader->exact)
			vcrtc_yuv_exact(dst, &run, line->count);
		else
			vcrtc_yuv_wide(dst, &run, line->count);
		apply_pipeline(reader, dst, line->count);
	} else if (!is_packed(reader)) {
		read_indexed(reader, line, second_half);
		reader->path->widen(dst, second_half, line->count, 0);
		apply_pipeline(reader, dst, line->count);
	} else if (line->is_column) {
		read_packed_column(reader, line, dst, true);
	} else {
		vcrtc_read_packed_wide(reader, vcrtc_prefetch_row(reader, line), line->count, dst);
	}
}
