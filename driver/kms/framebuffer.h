/* SPDX-License-Identifier: GPL-2.0-only */
/* Framebuffers, which stay mapped from their creation to their last reference. */
#ifndef VCRTC_KMS_FRAMEBUFFER_H
#define VCRTC_KMS_FRAMEBUFFER_H

#include <linux/iosys-map.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "head/damage.h"

/* Only @damage changes after creation, and it has its own lock. */
struct vcrtc_framebuffer {
	struct drm_framebuffer base;
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
	struct vcrtc_cpu_access *read_access[DRM_FORMAT_MAX_PLANES];	/* NULL unless imported */
	struct vcrtc_buffer_damage damage;
};

static inline struct vcrtc_framebuffer *to_vcrtc_framebuffer(struct drm_framebuffer *fb)
{
	return container_of(fb, struct vcrtc_framebuffer, base);
}

struct drm_framebuffer *vcrtc_framebuffer_create(struct drm_device *drm, struct drm_file *file,
						 const struct drm_format_info *info,
						 const struct drm_mode_fb_cmd2 *request);

/* Return the first pixel of a plane of the format. The offset is applied here and nowhere else. */
static inline u8 *vcrtc_framebuffer_pixels(struct drm_framebuffer *fb, unsigned int plane)
{
	return (u8 *)to_vcrtc_framebuffer(fb)->map[plane].vaddr + fb->offsets[plane];
}

/* Make the next capture read all of @fb, whatever its client has reported. */
void vcrtc_framebuffer_invalidate(struct drm_framebuffer *fb);

/* Bracket the CPU's reads. A fence may depend on these: see dma_buf.h. */
int vcrtc_framebuffer_begin_read(struct drm_framebuffer *fb);
void vcrtc_framebuffer_end_read(struct drm_framebuffer *fb);

#endif
