/* SPDX-License-Identifier: GPL-2.0-only */
/* The KMS objects of one controller. */
#ifndef VCRTC_KMS_OBJECTS_H
#define VCRTC_KMS_OBJECTS_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>

#include "device.h"

/* The pointers are set at probe, and what they lead to is managed. */
struct vcrtc_kms {
	struct drm_crtc crtc;
	struct drm_connector *connector;	/* the monitor's */
	struct drm_encoder *encoder;		/* the monitor's, and the first */
};

#endif
