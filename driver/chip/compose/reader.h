/* SPDX-License-Identifier: GPL-2.0-only */
/* From the bytes of any format but text to pixels, a piece of a row or a column at a time. */
#ifndef VCRTC_COMPOSE_READER_H
#define VCRTC_COMPOSE_READER_H

#include "chip/compose/path.h"

#define VCRTC_CACHE_LINE	64
#define VCRTC_SHORT_ROW		4096	/* bytes */

struct vcrtc_reader {
	const struct vcrtc_path *path;
	const struct vcrtc_format *format;
	const u8 *pixels[3];
	u32 pitch[3];
	const u32 *palette;	/* 0xrrggbb */
	bool direct;		/* the bytes are pixels as they lie */
	bool deep;		/* a pixel is finer than 8 bits a channel */
	struct vcrtc_unpacker unpacker;
	struct vcrtc_yuv_matrix matrix;
};

/* @count pixels from (@x, @y) on: to the right, or downwards. */
struct vcrtc_line {
	s32 x, y;
	u32 count;
	bool down;
};

/* The caller fills in the pixels, the pitches and the palette. */
void vcrtc_reader_init(struct vcrtc_reader *reader, const struct vcrtc_path *path,
		       const struct vcrtc_format *format);
void vcrtc_reader_set_yuv(struct vcrtc_reader *reader, enum vcrtc_encoding encoding,
			  bool full_range);

/* The byte that holds the line's first pixel. A source's may lie before its start. */
static inline const u8 *vcrtc_first_byte(const struct vcrtc_reader *reader,
					 const struct vcrtc_line *line)
{
	return reader->pixels[0] +
	       ((s64)line->y * reader->pitch[0] + ((s64)line->x * reader->format->bits >> 3));
}

/*
 * The same, for a piece of a row that is about to be read. A short one is over before
 * the CPU has seen that it is a stream, so ask for the one below it now: that makes a
 * fine lattice three times as fast. A prefetch may point anywhere.
 */
static inline const u8 *vcrtc_row_bytes(const struct vcrtc_reader *reader,
					const struct vcrtc_line *line)
{
	const u32 size = line->count * reader->unpacker.bytes;
	const u8 *bytes = vcrtc_first_byte(reader, line), *below = bytes + reader->pitch[0];
	const u8 *next = below - (uintptr_t)below % VCRTC_CACHE_LINE;

	for (; size < VCRTC_SHORT_ROW && next < below + size; next += VCRTC_CACHE_LINE)
		__builtin_prefetch(next);
	return bytes;
}

/*
 * These return @room, or the buffer's own bytes if they need no conversion. In
 * that case alone, a format without alpha may leave anything in the top byte.
 */
const void *vcrtc_read(const struct vcrtc_reader *reader, const struct vcrtc_line *line, u32 *room);
const void *vcrtc_read_packed(const struct vcrtc_reader *reader, const void *bytes, u32 count,
			      u32 *room);

/* For a deep format, with all its precision. */
void vcrtc_read_wide(const struct vcrtc_reader *reader, const struct vcrtc_line *line, u64 *dst);

#endif
