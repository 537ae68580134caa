/* SPDX-License-Identifier: GPL-2.0-only */
/* The KMS objects of a card, and the functions that the files of this folder share. */
#ifndef VCRTC_KMS_OBJECTS_H
#define VCRTC_KMS_OBJECTS_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>
#include <drm/drm_writeback.h>

#include "description/description.h"
#include "head/head.h"
#include "kms/drm_compat.h"

struct vcrtc_kms_pipeline;

/* The KMS objects that show one head. The pointers are set at probe, to managed memory. */
struct vcrtc_output {
	struct vcrtc_head *head;
	struct drm_crtc crtc;
	struct drm_connector *connector;	/* the one that its registers control, or NULL */
	struct drm_writeback_connector writeback;	/* if the description asks for it */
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
	struct drm_driver driver;		/* a copy, with the description's name */
	char driver_name[VCRTC_DRIVER_NAME_SIZE];
	struct vcrtc_description *description;
	struct vcrtc_output *outputs;
	unsigned int output_count;
	struct drm_connector *connectors[VCRTC_MAX_PARTS];	/* as in the description */
	unsigned int fbdev_bpp;
	struct work_struct shutdown;

	spinlock_t calls_lock;		/* guards @calls */
	struct list_head calls;		/* the ioctls under way that may commit: see faults.c */

	/* DRM masters are numbered from 1. Both members are written under DRM's master_mutex. */
	u64 last_master;
	atomic64_t master;	/* the current one, or 0 */
};

/* A connector other than for writeback. The first three members are set at probe. */
struct vcrtc_monitor {
	struct drm_connector connector;
	unsigned int index;		/* in the description */
	struct vcrtc_head *head;	/* the head whose registers control it, or NULL */
	int status;			/* from configfs; connector.connected overrides it */
	struct work_struct hotplug;
	wait_queue_head_t wait;		/* woken when @announced changes */
	atomic_t changes;		/* counts the changes to the monitor */
	atomic_t announced;		/* the count at the last hotplug event */
};

struct vcrtc_crtc_state {
	struct drm_crtc_state base;
	struct vcrtc_scanout *scanout;	/* NULL until the state is first checked */
	struct vcrtc_layout admitted;	/* the planes that were accepted, even while inactive */
	struct vcrtc_monitor *monitor;	/* the connector that the CRTC drives, or NULL */
	struct vcrtc_signal signal;	/* from that connector's state, which a commit may lack */
	bool cursor_update;		/* a legacy cursor ioctl, which waits for no vblank */

	/* What the commit waits for: a fence for each plane, and one for a writeback buffer. */
	struct dma_fence *in_fences[VCRTC_PLANES + 1];
	unsigned int in_fence_count;
};

/* A scanout, with the framebuffers that it points into and the commit that it completes. */
struct vcrtc_kms_scanout {
	struct vcrtc_scanout base;
	struct vcrtc_output *output;

	const struct drm_plane *cursor;	/* the plane in the chip's cursor window, even if hidden */

	/* Indexed like vcrtc_plane_at(), and NULL where a plane is off. */
	const struct drm_plane *plane[VCRTC_PLANES];
	struct drm_framebuffer *fb[VCRTC_PLANES];
	struct vcrtc_kms_pipeline *pipeline[VCRTC_PLANES];

	struct drm_property_blob *degamma, *gamma;	/* the tables that @base points into */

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

static inline struct vcrtc_monitor *to_vcrtc_monitor(struct drm_connector *connector)
{
	return container_of(connector, struct vcrtc_monitor, connector);
}

static inline const struct vcrtc_connector_attributes *
vcrtc_monitor_attributes(const struct vcrtc_monitor *monitor)
{
	const struct vcrtc_kms *kms = to_vcrtc_kms(monitor->connector.dev);

	return &kms->description->part[VCRTC_PART_CONNECTOR][monitor->index].connector;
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
int vcrtc_atomic_check(struct drm_device *drm, struct drm_atomic_state *state);
int vcrtc_atomic_commit(struct drm_device *drm, struct drm_atomic_state *state, bool nonblock);
void vcrtc_atomic_commit_tail(struct drm_atomic_state *state);

/* faults.c */
long vcrtc_drm_ioctl(struct file *file, unsigned int cmd, unsigned long arg);
long vcrtc_drm_compat_ioctl(struct file *file, unsigned int cmd, unsigned long arg);
void vcrtc_faults_checked(struct drm_atomic_state *state);
int vcrtc_faults_begin_commit(struct drm_atomic_state *state);
void vcrtc_faults_end_commit(struct drm_atomic_state *state);

/* plane.c */
struct drm_plane *vcrtc_plane_create(struct vcrtc_kms *kms, const struct vcrtc_part *part);

/* crtc.c */
int vcrtc_crtc_init(struct vcrtc_kms *kms, unsigned int index, struct drm_plane *primary,
		    struct drm_plane *cursor);
void vcrtc_crtc_flip(struct drm_crtc *crtc, struct drm_atomic_state *state);
void vcrtc_crtc_flip_queued(struct vcrtc_scanout *scanout, u64 frame);

/* scanout.c */
struct vcrtc_scanout *vcrtc_scanout_create(struct vcrtc_crtc_state *state, u64 master,
					   struct vcrtc_refusal *why);
void vcrtc_scanout_blank(struct vcrtc_scanout *scanout);

/* colour.c */
int vcrtc_colour_init(struct drm_crtc *crtc, const struct vcrtc_crtc_attributes *given);
u64 vcrtc_colour_new_version(void);
int vcrtc_scanout_set_colour(struct vcrtc_kms_scanout *scanout,
			     const struct vcrtc_crtc_state *state, struct vcrtc_refusal *why);
void vcrtc_scanout_put_colour(struct vcrtc_kms_scanout *scanout);

static inline s64 vcrtc_from_sign_magnitude(u64 value)
{
	return value & BIT_ULL(63) ? -(s64)(value & S64_MAX) : value;
}

/* colour_pipeline.c */
int vcrtc_pipeline_init(struct drm_plane *plane);
bool vcrtc_pipelines_have_states(struct drm_device *drm);
int vcrtc_scanout_set_pipeline(struct vcrtc_kms_scanout *scanout, unsigned int slot,
			       const struct vcrtc_crtc_state *crtc,
			       const struct drm_plane_state *state);
void vcrtc_pipeline_free(struct vcrtc_kms_pipeline *pipeline);

/* signal.c */
int vcrtc_signal_init(struct vcrtc_monitor *monitor);
void vcrtc_signal_reset(struct drm_connector *connector);
void vcrtc_signal_update_vrr_capable(struct vcrtc_monitor *monitor);
void vcrtc_scanout_set_signal(struct vcrtc_scanout *scanout, struct vcrtc_crtc_state *state);

/* encoder.c */
int vcrtc_encoders_init(struct vcrtc_kms *kms);
struct drm_encoder *vcrtc_best_encoder(struct drm_connector *connector,
				       struct drm_atomic_state *state);

/* connector.c */
int vcrtc_connector_init(struct vcrtc_kms *kms, unsigned int index);
void vcrtc_connector_probe(struct drm_connector *connector);
void vcrtc_connector_changed(struct drm_connector *connector);
void vcrtc_connector_link_is_good(struct drm_connector *connector);

/* mode_list.c */
int vcrtc_connector_get_modes(struct drm_connector *connector);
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
