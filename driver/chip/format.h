/* SPDX-License-Identifier: GPL-2.0-only */
/* How each format lays its pixels out. */
#ifndef VCRTC_CHIP_FORMAT_H
#define VCRTC_CHIP_FORMAT_H

#include "chip/env.h"

#define VCRTC_FOURCC(a, b, c, d) ((u32)(a) | (u32)(b) << 8 | (u32)(c) << 16 | (u32)(d) << 24)
#define VCRTC_FORMAT_XRGB8888	VCRTC_FOURCC('X', 'R', '2', '4')

enum vcrtc_format_kind {
	VCRTC_KIND_RGB,		/* channels in a little-endian word; r8 is grey */
	VCRTC_KIND_INDEXED,	/* leftmost pixel in the high bits */
	VCRTC_KIND_TEXT,	/* a cell for every eight pixels */
	VCRTC_KIND_YUV,		/* for KMS planes only */
};

struct vcrtc_channel {
	u8 shift;
	u8 bits;		/* 0 if the format lacks the channel */
};

/* Where the n-th sample of a row of Y, Cb or Cr lies: at offset + n * step bytes. */
struct vcrtc_component {
	u8 plane;
	u8 offset;
	u8 step;
};

struct vcrtc_format {
	const char *name;
	u32 fourcc;
	enum vcrtc_format_kind kind;
	u8 bits;		/* of a pixel in the first plane, or of a text cell */
	struct vcrtc_channel r, g, b, a;
	struct vcrtc_component y, cb, cr;
	u8 hsub, vsub;		/* pixels to a chroma sample */
};

extern const struct vcrtc_format vcrtc_formats[];
extern const unsigned int vcrtc_format_count;

/* NULL if the chip has no such format. */
const struct vcrtc_format *vcrtc_format_find(u32 fourcc);

/* Between 0xaarrggbb and a pixel of a VCRTC_KIND_RGB format. */
u64 vcrtc_format_pack(const struct vcrtc_format *format, u32 argb);
u32 vcrtc_format_unpack(const struct vcrtc_format *format, u64 pixel);

#endif
