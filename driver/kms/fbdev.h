/* SPDX-License-Identifier: GPL-2.0-only */
/* /dev/fbN and the console. */
#ifndef VCRTC_KMS_FBDEV_H
#define VCRTC_KMS_FBDEV_H

#include "kms/drm_compat.h"

struct drm_fb_helper;
struct drm_fb_helper_surface_size;
struct fb_copyarea;
struct fb_fillrect;
struct fb_image;
struct fb_info;
struct vcrtc_kms;

#ifdef CONFIG_DRM_FBDEV_EMULATION

/* Call after drm_dev_register(). A failure is logged, and leaves the card without fbdev. */
void vcrtc_fbdev_setup(struct vcrtc_kms *kms);

/* Return N of /dev/fbN, or -1 if there is none. */
int vcrtc_fbdev_index(struct vcrtc_kms *kms);

int vcrtc_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);

/* The console's drawing operations, in fbdev_draw.c. */
void vcrtc_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void vcrtc_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void vcrtc_fb_imageblit(struct fb_info *info, const struct fb_image *image);

/* An initialiser for struct drm_driver. */
#define VCRTC_FBDEV_DRIVER_OPS	VCRTC_DRIVER_FBDEV_PROBE(vcrtc_fbdev_probe)

#else

static inline void vcrtc_fbdev_setup(struct vcrtc_kms *kms)
{
}

static inline int vcrtc_fbdev_index(struct vcrtc_kms *kms)
{
	return -1;
}

#define VCRTC_FBDEV_DRIVER_OPS	VCRTC_DRIVER_FBDEV_PROBE(NULL)

#endif

#endif
