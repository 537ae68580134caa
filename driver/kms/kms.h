/* SPDX-License-Identifier: GPL-2.0-only */
/* What the rest of the driver asks of DRM and fbdev. */
#ifndef VCRTC_KMS_H
#define VCRTC_KMS_H

#include <drm/drm_drv.h>

#include "device.h"

extern const struct drm_driver vcrtc_drm_driver;

/* Makes the KMS objects, all managed, and then shows them and fbdev to user space. */
int vcrtc_kms_init(struct vcrtc_device *vcrtc);
int vcrtc_kms_register(struct vcrtc_device *vcrtc);

/* Unplugs and shuts down. The clock and the scan work are still running. */
void vcrtc_kms_unregister(struct vcrtc_device *vcrtc);

/* From the timer, with none of our locks held. */
void vcrtc_kms_vblank(struct vcrtc_device *vcrtc, struct vcrtc_tick tick);

/* The programmed timing, the EDID or connector.connected has changed. May sleep. */
void vcrtc_kms_monitor_changed(struct vcrtc_device *vcrtc);

/* N of /dev/fbN, or -1. */
int vcrtc_kms_fb_index(struct vcrtc_device *vcrtc);

/* All may sleep. The planes' pixels are read only between begin and end. */
void vcrtc_scanout_put(struct vcrtc_scanout *scanout);
int vcrtc_scanout_begin_read(struct vcrtc_scanout *scanout);
void vcrtc_scanout_end_read(struct vcrtc_scanout *scanout);

#endif
