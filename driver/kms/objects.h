/* SPDX-License-Identifier: GPL-2.0-only */
/* The KMS objects of one controller. */
#ifndef VCRTC_KMS_OBJECTS_H
#define VCRTC_KMS_OBJECTS_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>
#include <drm/drm_writeback.h>

#include "head/head.h"
#include "kms/drm_compat.h"
#include "kms/watchdog.h"

struct vcrtc_writeback {
	struct drm_writeback_connector base;
	struct vcrtc_watchdog watchdog;
	atomic_t queued;
	wait_queue_head_t wait;		/* woken when @queued falls */
};

/* The pointers are set at probe, and what they lead to is managed. */
struct vcrtc_kms {
	struct drm_device drm;
	struct vcrtc_head *head;
	unsigned int fbdev_bpp;
	struct drm_crtc crtc;
	struct drm_connector *connector;	/* the monitor's */
	struct drm_encoder *encoder;		/* the monitor's, and the first */
	struct vcrtc_writeback writeback;
	struct vcrtc_crc *crc;
	struct work_struct shutdown;

	/* A program is DRM master. Written under the master mutex, read in atomic_check. */
	bool has_master;

	/* DRM's vblank count less the clock's frame, while the CRTC is on. The commit tail's. */
	u64 count_offset;
};

static inline struct vcrtc_kms *to_vcrtc_kms(struct drm_device *drm)
{
	return container_of(drm, struct vcrtc_kms, drm);
}

struct vcrtc_crtc_state {
	struct drm_crtc_state base;
	struct vcrtc_scanout *scanout;		/* NULL until the state is first checked */
	struct vcrtc_layout admitted;		/* of the planes, even while the CRTC is idle */
	struct dma_fence *in_fence[VCRTC_PLANES];	/* of each, until it is waited for */
	bool same_picture;			/* the commit need not wait for a vblank */
};

static inline struct vcrtc_crtc_state *to_vcrtc_crtc_state(struct drm_crtc_state *state)
{
	return container_of(state, struct vcrtc_crtc_state, base);
}

/* plane.c */
struct drm_plane *vcrtc_plane_create(struct vcrtc_kms *kms, enum drm_plane_type type,
				     unsigned int zpos);

/* crtc.c */
int vcrtc_crtc_init(struct vcrtc_kms *kms, struct drm_plane *primary,
		    struct drm_plane *cursor);
struct vcrtc_scanout *vcrtc_crtc_publish(struct drm_atomic_state *state);

/* scanout.c: the picture of a CRTC state whose planes are checked. NULL for lack of memory. */
struct vcrtc_scanout *vcrtc_scanout_create(const struct drm_crtc_state *state);
void vcrtc_scanout_blank(struct vcrtc_scanout *scanout);

/* writeback.c */
int vcrtc_writeback_init(struct vcrtc_kms *kms);

/* crc.c */
int vcrtc_crc_init(struct vcrtc_kms *kms);
void vcrtc_crc_crtc_on(struct vcrtc_crc *crc, u64 first_frame, u64 count_offset);
void vcrtc_crc_crtc_off(struct vcrtc_crc *crc);
const char *const *vcrtc_crc_get_sources(struct drm_crtc *crtc, size_t *count);
int vcrtc_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *values);
int vcrtc_crc_set_source(struct drm_crtc *crtc, const char *source);

#endif
