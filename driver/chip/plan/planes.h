/* SPDX-License-Identifier: GPL-2.0-only */
/* The KMS state: the planes and the colour management, described without any DRM type. */
#ifndef VCRTC_CHIP_PLAN_PLANES_H
#define VCRTC_CHIP_PLAN_PLANES_H

#include "chip/format.h"
#include "chip/plan/colour_ops.h"
#include "chip/plan/plan.h"

/* As in DRM's rotation property, the source is reflected first, then rotated counter-clockwise. */
#define VCRTC_REFLECT_X	BIT(0)
#define VCRTC_REFLECT_Y	BIT(1)

/**
 * enum vcrtc_blend - the values of DRM's "pixel blend mode" property
 * @VCRTC_BLEND_PREMULTIPLIED: the colours are already multiplied by the pixel's alpha
 * @VCRTC_BLEND_COVERAGE: the colours must be multiplied by the pixel's alpha
 * @VCRTC_BLEND_NONE: the pixel's alpha is ignored
 */
enum vcrtc_blend {
	VCRTC_BLEND_PREMULTIPLIED,
	VCRTC_BLEND_COVERAGE,
	VCRTC_BLEND_NONE,
};

/**
 * enum vcrtc_encoding - the matrix that converts a YUV plane to RGB
 * @VCRTC_BT601: ITU-R BT.601
 * @VCRTC_BT709: ITU-R BT.709
 * @VCRTC_BT2020: ITU-R BT.2020
 */
enum vcrtc_encoding {
	VCRTC_BT601,
	VCRTC_BT709,
	VCRTC_BT2020,
};

/**
 * struct vcrtc_plane - the state of one KMS plane
 * @format: the pixel format, or NULL while the plane is off
 * @pixels: the first byte of each plane of the buffer, with its offset applied; any alignment
 * @pitch: bytes from one row to the next, for each plane of the buffer
 * @pipeline: the colour pipeline, which is applied to each source pixel, or NULL
 * @src_x: the source rectangle's left edge, in 16.16 fixed point
 * @src_y: the source rectangle's top edge, in 16.16 fixed point
 * @src_width: the source rectangle's width, in 16.16 fixed point
 * @src_height: the source rectangle's height, in 16.16 fixed point
 * @rect: the destination rectangle, unclipped; each side is at most %VCRTC_MAX_WINDOW
 * @reflect: any of %VCRTC_REFLECT_X and %VCRTC_REFLECT_Y
 * @rotation: the counter-clockwise rotation, in units of 90 degrees
 * @nearest: scale with the nearest-neighbour filter instead of the bilinear one
 * @full_range: YUV samples use the full range instead of the limited one
 * @encoding: the YUV matrix
 * @blend: how the alpha of the pixels is used
 * @alpha: the alpha of the whole plane; 0xffff is opaque
 * @pipeline_version: equal in two planes only if their pipelines are alike, and 0 without one
 *
 * The plane shows its source rectangle reflected, then rotated, then scaled to @rect. The
 * source rectangle lies inside the buffer, and is not empty.
 */
struct vcrtc_plane {
	const struct vcrtc_format *format;
	const u8 *pixels[3];
	u32 pitch[3];
	const struct vcrtc_pipeline *pipeline;
	u32 src_x, src_y, src_width, src_height;
	struct vcrtc_rect rect;
	u8 reflect;
	u8 rotation;
	bool nearest;
	bool full_range;
	enum vcrtc_encoding encoding;
	enum vcrtc_blend blend;
	u16 alpha;
	u64 pipeline_version;
};

/**
 * struct vcrtc_planes - the KMS state of one CRTC
 * @primary: the primary plane. Blended over @background, it is the picture of source0.
 * @upper: the overlays from the bottom up, then the cursor
 * @own_palette: indexed planes use @palette instead of the palette registers
 * @palette: the colours of indexed planes, as 0xrrggbb
 * @background: the colour behind the primary plane, as 0xrrrrggggbbbb
 * @colour: the CRTC's colour management
 *
 * A published state is immutable, and needs no lock. All zeros describes a CRTC that is off.
 */
struct vcrtc_planes {
	struct vcrtc_plane primary;
	struct vcrtc_plane upper[VCRTC_UPPER_PLANES];
	bool own_palette;
	u32 palette[VCRTC_PALETTE_SIZE];
	u64 background;
	struct vcrtc_colour colour;
};

#define VCRTC_PLANES	(1 + VCRTC_UPPER_PLANES)

/**
 * vcrtc_plane_at() - get a plane by its position in the stack
 * @planes: the KMS state
 * @index: 0 for the primary plane, then the upper planes, up to %VCRTC_PLANES - 1
 *
 * Return: the plane, which may be off.
 */
static inline const struct vcrtc_plane *vcrtc_plane_at(const struct vcrtc_planes *planes,
						       unsigned int index)
{
	return index ? &planes->upper[index - 1] : &planes->primary;
}

/**
 * vcrtc_plane_has_alpha() - test whether a plane is blended with the alpha of its pixels
 * @plane: a plane that is on
 *
 * Return: true if the format has an alpha channel and the blend mode uses it.
 */
bool vcrtc_plane_has_alpha(const struct vcrtc_plane *plane);

/**
 * vcrtc_planes_layout() - extract what a plan depends on from a KMS state
 * @planes: the KMS state, or NULL for no planes
 * @timing: the timing in effect
 * @layout: receives the result
 */
void vcrtc_planes_layout(const struct vcrtc_planes *planes, const struct vcrtc_timing *timing,
			 struct vcrtc_layout *layout);

#endif
