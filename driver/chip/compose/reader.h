/* SPDX-License-Identifier: GPL-2.0-only */
/* From the bytes of any format but text to pixels, a piece of a row or a column at a time. */
#ifndef VCRTC_COMPOSE_READER_H
#define VCRTC_COMPOSE_READER_H

#include "chip/compose/path.h"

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
