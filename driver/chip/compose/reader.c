// SPDX-License-Identifier: GPL-2.0-only
/* Converts the packed, indexed and YUV formats to the composer's pixels. */
#include "chip/compose/pipeline.h"
#include "chip/compose/reader.h"

#define FORMAT_ARGB8888	VCRTC_FOURCC('A', 'R', '2', '4')
#define FORMAT_RGB565	VCRTC_FOURCC('R', 'G', '1', '6')

/* This many pixels of a column are gathered on the stack, and then converted as a row. */
#define GATHER_PIXELS	64

/* Return &vcrtc_unpacker.byte_order, for channels of @size bytes. */
static u64 byte_order_of(const struct vcrtc_channel *channels, u32 size)
{
	u64 order = 0;
	u32 i;

	for (i = 0; i < 4 * size; i++) {
		const struct vcrtc_channel channel = channels[i / size];
		const u32 top = (channel.shift + channel.bits) / 8 - 1;
		const bool low_byte = channel.bits == 16 && i % size < size - 1;

		if (channel.bits && (channel.shift | channel.bits) % 8)
			return VCRTC_NOT_BYTES;
		order |= (u64)(channel.bits ? top - low_byte : VCRTC_NO_BYTE) << 8 * i;
	}
	return order;
}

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
	narrow->byte_order = byte_order_of(channels, 1);
	wide->byte_order = byte_order_of(channels, 2);
	narrow->opaque = format->a.bits ? 0 : VCRTC_OPAQUE;
	narrow->bytes = format->bits / 8;
	wide->opaque = format->a.bits ? 0 :
		       format->kind == VCRTC_KIND_HALF ? (u64)VCRTC_HALF_ONE << 48 :
							 VCRTC_OPAQUE_WIDE;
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

/* Copy @count items of @size bytes, which are @pitch apart, to every @step bytes of @dst. */
static __always_inline void gather(u8 *dst, size_t step, const u8 *src, size_t pitch, u32 count,
				   u32 size)
{
	for (; count >= 4; count -= 4, dst += 4 * step, src += 4 * pitch) {
		__builtin_memcpy(dst, src, size);
		__builtin_memcpy(dst + step, src + pitch, size);
		__builtin_memcpy(dst + 2 * step, src + 2 * pitch, size);
		__builtin_memcpy(dst + 3 * step, src + 3 * pitch, size);
	}
	for (; count; count--, dst += step, src += pitch)
		__builtin_memcpy(dst, src, size);
}

static void convert_yuv(const struct vcrtc_reader *reader, const struct vcrtc_yuv_run *run,
			u32 count, void *dst, bool wide)
{
	if (!wide)
		reader->path->yuv(dst, run, count);
	else if (reader->exact)
		vcrtc_yuv_exact(dst, run, count);
	else
		reader->path->yuv_wide(dst, run, count);
}

/* Convert up to GATHER_PIXELS of a column, as a row of planar bytes or of P010's words. */
static void convert_yuv_column(const struct vcrtc_reader *reader,
			       const struct vcrtc_yuv_run *column, u32 count, void *dst, bool wide)
{
	const u32 samples = DIV_ROUND_UP(column->phase + count, column->subsampling);
	u8 luma[2 * GATHER_PIXELS], chroma[2 * GATHER_PIXELS + 4];
	struct vcrtc_yuv_run row = *column;

	row.y = luma;
	row.cb = chroma;
	if (column->sample_mask) {
		gather(luma, 2, column->y, column->y_step, count, 2);
		gather(chroma, 4, column->cb, column->cb_step, samples, 4);
		row.cr = chroma + 2;
	} else {
		gather(luma, 1, column->y, column->y_step, count, 1);
		gather(chroma, 1, column->cb, column->cb_step, samples, 1);
		gather(chroma + samples, 1, column->cr, column->cr_step, samples, 1);
		row.cr = chroma + samples;
	}
	row.y_step = column->sample_mask ? 2 : 1;
	row.cb_step = column->sample_mask ? 4 : 1;
	row.cr_step = row.cb_step;
	convert_yuv(reader, &row, count, dst, wide);
}

/* @dst receives wide pixels if @wide is set. */
static void read_yuv(const struct vcrtc_reader *reader, const struct vcrtc_line *line, void *dst,
		     bool wide)
{
	struct vcrtc_yuv_run run;
	u32 left, count;

	init_yuv_run(reader, line, &run);
	if (!line->is_column) {
		convert_yuv(reader, &run, line->count, dst, wide);
		return;
	}
	for (left = line->count; left; left -= count, dst += count * (wide ? 8 : 4)) {
		count = min_t(u32, left, GATHER_PIXELS - run.phase);
		convert_yuv_column(reader, &run, count, dst, wide);
		vcrtc_yuv_run_skip(&run, count);
	}
}

/* Look up the pixels of @count whole bytes. */
static __always_inline void look_up_bits(u32 *dst, const u8 *src, u32 count, const u32 *palette,
					 u32 bits)
{
	const u32 mask = BIT(bits) - 1;

	for (; count; count--, dst += 8 / bits) {
		const u32 byte = *src++;

		dst[0] = palette[byte >> (8 - bits)] | VCRTC_OPAQUE;
		dst[1] = palette[byte >> (8 - 2 * bits) & mask] | VCRTC_OPAQUE;
		if (bits == 2) {
			dst[2] = palette[byte >> 2 & mask] | VCRTC_OPAQUE;
			dst[3] = palette[byte & mask] | VCRTC_OPAQUE;
		}
	}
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
	const struct vcrtc_cell_colours two = { palette[0] | VCRTC_OPAQUE,
						palette[1] | VCRTC_OPAQUE };
	u32 bit = line->x * bits & 7, count = line->count, bytes;

	if (line->is_column) {
		for (; count; count--, src += reader->pitch[0])
			*dst++ = palette[*src >> (8 - bits - bit) & mask] | VCRTC_OPAQUE;
		return;
	}
	for (; count && bit % 8; count--, bit += bits)
		*dst++ = palette[*src >> (8 - bits - bit) & mask] | VCRTC_OPAQUE;
	src += bit / 8;

	bytes = count * bits / 8;
	if (bits == 8)
		look_up_bytes(dst, src, bytes, palette);
	else if (bits == 4)
		look_up_bits(dst, src, bytes, palette, 4);
	else if (bits == 2)
		look_up_bits(dst, src, bytes, palette, 2);
	else
		reader->path->glyphs(dst, src, bytes, &two, 0);

	for (bit = 8 * bytes; bit < count * bits; bit += bits)
		dst[bit / bits] = palette[src[bytes] >> (8 - bits - bit % 8) & mask] | VCRTC_OPAQUE;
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

static void gather_pixels(u8 *dst, const u8 *src, size_t pitch, u32 count, u32 bytes)
{
	if (bytes == 1)
		gather(dst, 1, src, pitch, count, 1);
	else if (bytes == 2)
		gather(dst, 2, src, pitch, count, 2);
	else if (bytes == 3)
		gather(dst, 3, src, pitch, count, 3);
	else if (bytes == 4)
		gather(dst, 4, src, pitch, count, 4);
	else
		gather(dst, 8, src, pitch, count, 8);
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
		gather_pixels(gathered, src + (size_t)done * reader->pitch[0], reader->pitch[0],
			      count, reader->unpacker.bytes);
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
	if (reader->format->kind == VCRTC_KIND_YUV) {
		read_yuv(reader, line, buf, false);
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
		reader->path->halves(pixels, count);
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

	if (reader->format->kind == VCRTC_KIND_YUV) {
		read_yuv(reader, line, dst, true);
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
