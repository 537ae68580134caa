/* SPDX-License-Identifier: GPL-2.0-only */
/* The monitor: a connector whose status, EDID and preferred mode come from the registers. */
#ifndef VCRTC_KMS_CONNECTOR_H
#define VCRTC_KMS_CONNECTOR_H

struct drm_display_mode;
struct vcrtc_kms;
struct vcrtc_timing;

/* Makes the connector and the first encoder, both managed, for a CRTC that exists already. */
int vcrtc_connector_init(struct vcrtc_kms *kms);

void vcrtc_kms_monitor_changed(void *data);

/* Neither checks anything. The second leaves the mode's type and its place in a list alone. */
void vcrtc_timing_from_mode(const struct drm_display_mode *mode, struct vcrtc_timing *timing);
void vcrtc_timing_to_mode(const struct vcrtc_timing *timing, struct drm_display_mode *mode);

#endif
