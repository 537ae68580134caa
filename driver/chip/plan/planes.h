/* SPDX-License-Identifier: GPL-2.0-only */
/* KMS's half of the chip's state, in the chip's own terms. */
#ifndef VCRTC_CHIP_PLANES_H
#define VCRTC_CHIP_PLANES_H

#include "chip/format.h"
#include "chip/plan/plan.h"

#define VCRTC_LUT_SIZE	256

/* As DRM's rotation property: reflect the source first, then turn it counter-clockwise. */
#define VCRTC_REFLECT_X	BIT(0)
#define VCRTC_REFLECT_Y	BIT(1)

enum vcrtc_blend {
	VCRTC_BLEND_PREMULTIPLIED,
	VCRTC_BLEND_COVERAGE,
	VCRTC_BLEND_NONE,
};

enum vcrtc_encoding {
	VCRTC_BT601,
	VCRTC_BT709,
	VCRTC_BT2020,
};

/* Its picture is the source rectangle, reflected, turned, and scaled to @rect. */
struct vcrtc_plane {
	const struct vcrtc_format *format;	/* NULL while the plane is off */
	const u8 *pixels[3];			/* at any alignment, offsets applied */
	u32 pitch[3];
	u32 src_x, src_y, src_width, src_height; /* 16.16; inside the buffer, and not empty */
	struct vcrtc_rect rect;		/* uncut; sizes up to VCRTC_MAX_WINDOW */
	u8 reflect;				/* VCRTC_REFLECT_* */
	u8 rotation;
	bool nearest;				/* else bilinear */
	bool full_range;
	enum vcrtc_encoding encoding;
	enum vcrtc_blend blend;
	u16 alpha;				/* 0xffff is opaque */
};

struct vcrtc_lut {
	bool on;
	u16 entry[VCRTC_LUT_SIZE][3];		/* red, green, blue */
};

/* The last stage, over the whole picture: degamma, the matrix, gamma. */
struct vcrtc_colour {
	struct vcrtc_lut degamma;
	bool ctm_on;
	s64 ctm[9];				/* by rows; two's complement, 32.32 */
	struct vcrtc_lut gamma;
};

/* Immutable once published. All zeros is a CRTC that is off. */
struct vcrtc_planes {
	struct vcrtc_plane primary;		/* over black, it is source0 */
	struct vcrtc_plane upper[VCRTC_UPPER_PLANES];
	bool own_palette;			/* else indexed planes use the registers' */
	u32 palette[VCRTC_PALETTE_SIZE];	/* 0xrrggbb */
	struct vcrtc_colour colour;
};

/* Whether its pixels have an alpha of their own that counts. */
bool vcrtc_plane_has_alpha(const struct vcrtc_plane *plane);

/* The part of @planes, which may be NULL, that a plan depends on. */
void vcrtc_planes_layout(const struct vcrtc_planes *planes, const struct vcrtc_timing *timing,
			 struct vcrtc_layout *layout);

#endif
