/* SPDX-License-Identifier: GPL-2.0-only */
/* Storing a composed frame in a writeback buffer, in the format of that buffer. */
#ifndef VCRTC_KMS_STORE_H
#define VCRTC_KMS_STORE_H

#include "head/render.h"

struct drm_framebuffer;
struct vcrtc_store_format;

#define VCRTC_STORE_FORMATS	8

struct vcrtc_store {
	struct drm_framebuffer *fb;
	const struct vcrtc_store_format *format;
};

void vcrtc_store_list_formats(u32 formats[VCRTC_STORE_FORMATS]);
bool vcrtc_store_has_format(u32 fourcc);

/* Make @target store into @fb, which has one of those formats. @store must outlive @target. */
void vcrtc_store_init(struct vcrtc_store *store, struct drm_framebuffer *fb,
		      struct vcrtc_target *target);

#endif
