/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The reader converts part of a row or a column of an image to the composer's pixels. It
 * handles every format except the text formats, which text.c reads.
 */
#ifndef VCRTC_CHIP_COMPOSE_READER_H
#define VCRTC_CHIP_COMPOSE_READER_H

#include "chip/compose/path.h"

#define VCRTC_CACHE_LINE	64
/* A read of fewer bytes than this prefetches the row below it. */
#define VCRTC_SHORT_ROW		4096

/**
 * struct vcrtc_reader - an image in memory, and how to convert its format
 * @path: the loops to convert with
 * @format: the image's format
 * @pixels: the start of each of the format's planes
 * @pitch: bytes from one row to the next, in each of the format's planes
 * @palette: the colours of an indexed format, as 0xrrggbb
 * @pipeline: the colour pipeline that vcrtc_read_wide() applies, or NULL
 * @exact: wide pixels must be correct to the last bit. Otherwise they need only round to the
 *	right 8 bits, which makes YUV faster.
 * @native: the image already has the composer's pixel layout, and needs no conversion
 * @high_depth: a converted pixel has more precision than 8 bits a channel can hold
 * @unpacker: the conversion for a packed RGB format
 * @wide_unpacker: the same to wide pixels, and for half floats
 * @matrix: the conversion for a YUV format
 */
struct vcrtc_reader {
	const struct vcrtc_path *path;
	const struct vcrtc_format *format;
	const u8 *pixels[3];
	u32 pitch[3];
	const u32 *palette;
	const struct vcrtc_pipeline *pipeline;
	bool exact;
	bool native;
	bool high_depth;
	struct vcrtc_unpacker unpacker;
	struct vcrtc_wide_unpacker wide_unpacker;
	struct vcrtc_yuv_matrix matrix;
};

/* Return whether only vcrtc_read_wide() can convert the image. */
static inline bool vcrtc_reader_is_wide_only(const struct vcrtc_reader *reader)
{
	return reader->pipeline || reader->format->kind == VCRTC_KIND_HALF;
}

/* @count pixels that start at (@x, @y), and run downwards if @is_column or else to the right. */
struct vcrtc_line {
	s32 x, y;
	u32 count;
	bool is_column;
};

/**
 * vcrtc_reader_init() - set a reader up for a format
 * @reader: the reader. The caller fills in its pixels, pitches, palette and pipeline.
 * @path: the loops to convert with
 * @format: the image's format
 */
void vcrtc_reader_init(struct vcrtc_reader *reader, const struct vcrtc_path *path,
		       const struct vcrtc_format *format);

/**
 * vcrtc_reader_set_yuv() - compute a reader's YCbCr to RGB matrix
 * @reader: the reader, whose &vcrtc_reader.exact is set as needed
 * @encoding: BT.601, BT.709 or BT.2020
 * @full_range: the samples have full range instead of limited range
 */
void vcrtc_reader_set_yuv(struct vcrtc_reader *reader, enum vcrtc_encoding encoding,
			  bool full_range);

/*
 * Return the address of the byte that holds the first pixel of @line. In a source, the
 * coordinates may be negative, and the byte is then before the source's start address.
 */
static inline const u8 *vcrtc_line_address(const struct vcrtc_reader *reader,
					   const struct vcrtc_line *line)
{
	return reader->pixels[0] +
	       ((s64)line->y * reader->pitch[0] + ((s64)line->x * reader->format->bits >> 3));
}

/*
 * Like vcrtc_line_address(), for part of a row that is about to be read. A short read ends
 * before the CPU's own prefetcher has noticed it, so prefetch the same part of the next row.
 * That makes a lattice of small blocks three times as fast. A prefetch cannot fault, so the
 * next row need not exist.
 */
static inline const u8 *vcrtc_prefetch_row(const struct vcrtc_reader *reader,
					   const struct vcrtc_line *line)
{
	const u32 size = line->count * reader->unpacker.bytes;
	const u8 *bytes = vcrtc_line_address(reader, line), *below = bytes + reader->pitch[0];
	const u8 *next = below - (uintptr_t)below % VCRTC_CACHE_LINE;

	for (; size < VCRTC_SHORT_ROW && next < below + size; next += VCRTC_CACHE_LINE)
		__builtin_prefetch(next);
	return bytes;
}

/*
 * Convert the pixels of @line into @buf, and return @buf. A row of a native image is not
 * copied: the result then points into the image. Only in that case may a format without
 * alpha have an arbitrary top byte. The reader must not be wide only.
 */
const void *vcrtc_read_line(const struct vcrtc_reader *reader, const struct vcrtc_line *line,
			    u32 *buf);

/**
 * vcrtc_read_packed() - convert consecutive pixels of a packed RGB format
 * @reader: the reader for the format
 * @bytes: the pixels, at any alignment
 * @count: the number of pixels
 * @buf: space for @count converted pixels
 *
 * Return: @buf, or @bytes if the format is native. In the latter case a format without alpha
 * has an arbitrary top byte.
 */
const void *vcrtc_read_packed(const struct vcrtc_reader *reader, const void *bytes, u32 count,
			      u32 *buf);

/* Convert @line to wide pixels, which keep all of its precision, through the pipeline. */
void vcrtc_read_wide(const struct vcrtc_reader *reader, const struct vcrtc_line *line, u64 *dst);

/* The same for @count consecutive pixels of a packed format, at @bytes. */
void vcrtc_read_packed_wide(const struct vcrtc_reader *reader, const void *bytes, u32 count,
			    u64 *dst);

#endif
