/* SPDX-License-Identifier: GPL-2.0-only */
/* Composing a frame into a framebuffer, in that framebuffer's format. */
#ifndef VCRTC_KMS_STORE_H
#define VCRTC_KMS_STORE_H

#include "chip/compose/compose.h"

struct drm_framebuffer;

#define VCRTC_STORE_FORMATS	8

void vcrtc_store_list_formats(u32 formats[VCRTC_STORE_FORMATS]);
bool vcrtc_store_has_format(u32 fourcc);

/* @fb has one of those formats. May sleep. */
int vcrtc_store_frame(const struct drm_framebuffer *fb, const struct vcrtc_frame *frame);

#endif
