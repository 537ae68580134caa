/* SPDX-License-Identifier: GPL-2.0-only */
/* What a stack of KMS planes shows, a pixel at a time and in floating point, from 0 to 1. */
#ifndef VCRTC_TESTS_KMS_ORACLE_H
#define VCRTC_TESTS_KMS_ORACLE_H

#include "support/colour_oracle.h"
#include "support/kms.h"

enum kms_blend { KMS_BLEND_NONE, KMS_BLEND_PREMULTIPLIED, KMS_BLEND_COVERAGE };
enum kms_encoding { KMS_BT601, KMS_BT709, KMS_BT2020 };

/* One plane's properties. */
struct kms_layer {
	struct kms_buffer buffer;
	uint32_t src_x, src_y, src_w, src_h;	/* 16.16 */
	int x, y, width, height;
	uint32_t rotation;			/* DRM_MODE_ROTATE_* and DRM_MODE_REFLECT_* */
	uint16_t alpha;
	enum kms_blend blend;
	enum kms_encoding encoding;
	bool full_range, nearest;
	bool deep;				/* channels are widened to 16 bits, not 8 */
	const struct colour_op *ops;		/* the colour pipeline */
	unsigned int op_count;
};

/* A pixel of the screen so far. */
struct kms_dot {
	double rgb[3];
	unsigned int layers;	/* that have a share in it */
	bool tie;		/* a nearest sample fell between two pixels, and either will do */
};

/* A channel as it is stored. It has no bits if the format lacks it. */
struct kms_channel {
	unsigned int value, bits;
};

/* Red, green, blue and alpha of a pixel of an RGB buffer. */
void kms_oracle_read_rgb(const struct kms_buffer *buffer, int x, int y, struct kms_channel rgba[4]);

/* The chip's rule: a channel widens by repeating its bits, and narrows by dropping them. */
unsigned int kms_oracle_resize(struct kms_channel channel, unsigned int bits);

/* Lays @layer over @screen. @palette, of 0xrrggbb, is for indexed formats. */
void kms_oracle_blend(const struct kms_layer *layer, const uint32_t *palette,
		      struct kms_dot *screen, int width, int height);

/* The CRTC's stage. The tables have @size entries, and any of the three may be NULL. */
void kms_oracle_colour(double rgb[3], const struct drm_color_lut *degamma,
		       const struct drm_color_ctm *ctm, const struct drm_color_lut *gamma,
		       int size);

#endif
