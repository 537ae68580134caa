/* SPDX-License-Identifier: GPL-2.0-only */
/* Workarounds for bugs in the DRM core. workarounds.c describes each bug. */
#ifndef VCRTC_KMS_WORKAROUNDS_H
#define VCRTC_KMS_WORKAROUNDS_H

#include "kms/drm_compat.h"

struct drm_atomic_state;
struct drm_crtc_funcs;
struct drm_writeback_job;

/* Make the out-fences of a commit independent of the device. Call it before the commit. */
void vcrtc_adopt_out_fences(struct drm_atomic_state *state);

/* Return a file that holds @drm and the module until fput(), or an ERR_PTR(). */
struct file *vcrtc_pin_for_crc_file(struct drm_device *drm);

/* In place of drm_dev_register(). */
int vcrtc_drm_dev_register(struct drm_device *drm);

/* In place of drm_writeback_queue_job() and drm_writeback_signal_completion(). */
struct drm_writeback_job *vcrtc_writeback_job_take(struct drm_connector_state *state);
void vcrtc_writeback_job_signal(struct drm_writeback_job *job, int error);

/* In place of drmm_crtc_init_with_planes(). */
int vcrtc_drmm_crtc_init(struct drm_device *drm, struct drm_crtc *crtc, struct drm_plane *primary,
			 struct drm_plane *cursor, const struct drm_crtc_funcs *funcs);

#endif
