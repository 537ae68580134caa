/* SPDX-License-Identifier: GPL-2.0-only */
/* The KMS objects of a card, and the functions that the files of this folder share. */
#ifndef VCRTC_KMS_OBJECTS_H
#define VCRTC_KMS_OBJECTS_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>
#include <drm/drm_writeback.h>

#include "head/head.h"
#include "kms/drm_compat.h"

/* The KMS objects that show one head. The pointers are set at probe, to managed memory. */
struct vcrtc_output {
	struct vcrtc_head *head;
	struct drm_crtc crtc;
	struct drm_connector *connector;	/* for the monitor */
	struct drm_encoder *encoder;		/* for the monitor */
	struct drm_writeback_connector writeback;
	struct vcrtc_crc *crc;

	/* DRM's vblank count minus the head's frame number. Set when the CRTC is enabled. */
	u64 count_offset;

	/*
	 * The scanout of the commit that is being prepared, for prepare_writeback_job(), which
	 * is not given the atomic state. The CRTC's lock guards it.
	 */
	struct vcrtc_scanout *writeback_scanout;
};

struct vcrtc_kms {
	struct drm_device drm;
	struct vcrtc_output *outputs;
	unsigned int output_count;
	unsigned int fbdev_bpp;
	struct work_struct shutdown;

	/* DRM masters are numbered from 1. Both members are written under DRM's master_mutex. */
	u64 last_master;
	atomic64_t master;	/* the current one, or 0 */
};

struct vcrtc_crtc_state {
	struct drm_crtc_state base;
	struct vcrtc_scanout *scanout;	/* NULL until the state is first checked */
	struct vcrtc_layout admitted;	/* the planes that were accepted, even while inactive */
	bool cursor_update;		/* a legacy cursor ioctl, which waits for no vblank */

	/* What the commit waits for: a fence for each plane, and one for a writeback buffer. */
	struct dma_fence *in_fences[VCRTC_PLANES + 1];
	unsigned int in_fence_count;
};

/* A scanout, with the framebuffers that it points into and the commit that it completes. */
struct vcrtc_kms_scanout {
	struct vcrtc_scanout base;
	struct vcrtc_output *output;

	/* Indexed like vcrtc_plane_at(), and NULL where a plane is off. */
	const struct drm_plane *plane[VCRTC_PLANES];
	struct drm_framebuffer *fb[VCRTC_PLANES];

	/* Set just before the flip is submitted, for vcrtc_crtc_flip_queued() and the CRC. */
	struct drm_pending_vblank_event *event;
	bool active;
	bool immediate;		/* the commit completes without waiting for a vblank */
};

static inline struct vcrtc_kms *to_vcrtc_kms(struct drm_device *drm)
{
	return container_of(drm, struct vcrtc_kms, drm);
}

static inline struct vcrtc_output *to_vcrtc_output(struct drm_crtc *crtc)
{
	return container_of(crtc, struct vcrtc_output, crtc);
}

static inline struct vcrtc_crtc_state *to_vcrtc_crtc_state(struct drm_crtc_state *state)
{
	return container_of(state, struct vcrtc_crtc_state, base);
}

static inline struct vcrtc_kms_scanout *to_vcrtc_kms_scanout(struct vcrtc_scanout *scanout)
{
	return container_of(scanout, struct vcrtc_kms_scanout, base);
}

/* device.c */
void vcrtc_kms_block_unload(void);
void vcrtc_kms_allow_unload(void);

/* commit.c */
int vcrtc_atomic_commit(struct drm_device *drm, struct drm_atomic_state *state, bool nonblock);
void vcrtc_atomic_commit_tail(struct drm_atomic_state *state);

/* plane.c */
struct drm_plane *vcrtc_plane_create(struct drm_device *drm, enum drm_plane_type type,
				     unsigned int zpos, u32 possible_crtcs);

/* crtc.c */
int vcrtc_crtc_init(struct drm_device *drm, struct vcrtc_output *output, struct drm_plane *primary,
		    struct drm_plane *cursor);
void vcrtc_crtc_flip(struct drm_crtc *crtc, struct drm_atomic_state *state);
void vcrtc_crtc_flip_queued(struct vcrtc_scanout *scanout, u64 frame);

/* scanout.c */
struct vcrtc_scanout *vcrtc_scanout_create(struct vcrtc_crtc_state *state, u64 master);
void vcrtc_scanout_blank(struct vcrtc_scanout *scanout);

/* connector.c */
int vcrtc_connector_init(struct vcrtc_output *output);
void vcrtc_connector_changed(struct vcrtc_output *output);
void vcrtc_timing_from_mode(const struct drm_display_mode *mode, struct vcrtc_timing *timing);
void vcrtc_timing_to_mode(const struct vcrtc_timing *timing, struct drm_display_mode *mode);

/* writeback.c */
int vcrtc_writeback_connector_init(struct vcrtc_output *output);

/* crc.c */
int vcrtc_crc_init(struct vcrtc_output *output);
void vcrtc_crc_crtc_on(struct vcrtc_crc *crc, u64 first_frame, u64 count_offset);
void vcrtc_crc_crtc_off(struct vcrtc_crc *crc);
const char *const *vcrtc_crc_get_sources(struct drm_crtc *crtc, size_t *count);
int vcrtc_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *values);
int vcrtc_crc_set_source(struct drm_crtc *crtc, const char *source);

/* debugfs.c */
void vcrtc_debugfs_init(struct vcrtc_kms *kms);

#endif
