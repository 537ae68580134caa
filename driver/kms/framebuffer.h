/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef VCRTC_KMS_FRAMEBUFFER_H
#define VCRTC_KMS_FRAMEBUFFER_H

#include <linux/iosys-map.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

/* Mapped for all its life. Nothing in it changes once it is made. */
struct vcrtc_framebuffer {
	struct drm_framebuffer base;
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
};

struct drm_framebuffer *vcrtc_framebuffer_create(struct drm_device *drm, struct drm_file *file,
						 const struct drm_format_info *info,
						 const struct drm_mode_fb_cmd2 *request);

/* The first pixel of one of the format's planes: the offset is applied here, and only here. */
static inline u8 *vcrtc_framebuffer_pixels(const struct drm_framebuffer *fb, unsigned int plane)
{
	const struct vcrtc_framebuffer *mapped = container_of(fb, struct vcrtc_framebuffer, base);

	return (u8 *)mapped->map[plane].vaddr + fb->offsets[plane];
}

#endif
