/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef VCRTC_DEVICE_H
#define VCRTC_DEVICE_H

#include <linux/miscdevice.h>

#include <drm/drm_device.h>

#include "head/clock.h"
#include "head/damage.h"
#include "head/draw_queue.h"
#include "head/latch.h"
#include "head/scan.h"

/*
 * One controller. It lives as long as its DRM device, of which each open control
 * node holds a reference. What is not guarded inside its part is fixed at probe.
 */
struct vcrtc_device {
	struct drm_device drm;
	unsigned int index;
	u32 serial;
	struct vcrtc_config config;
	u8 *memory;			/* the refresh memory */

	struct vcrtc_clock clock;
	struct vcrtc_latch latch;
	struct vcrtc_scan scan;
	struct vcrtc_damage damage;
	struct vcrtc_queue queue;
	struct vcrtc_kms *kms;

	struct miscdevice control;
	char control_name[16];
};

static inline struct vcrtc_device *to_vcrtc(struct drm_device *drm)
{
	return container_of(drm, struct vcrtc_device, drm);
}

#endif
