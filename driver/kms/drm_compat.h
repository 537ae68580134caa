/* SPDX-License-Identifier: GPL-2.0-only */
/* The differences in DRM between kernels from 6.1 on. compat.h has all the others. */
#ifndef VCRTC_KMS_DRM_COMPAT_H
#define VCRTC_KMS_DRM_COMPAT_H

#include "compat.h"

#include <drm/drm_blend.h>
#include <drm/drm_client.h>
#include <drm/drm_crtc.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_modeset_helper.h>

/* Initialisers for struct drm_driver. Where a field is missing, they set another one to 0. */

#ifdef VCRTC_HAVE_DRIVER_DATE
#define VCRTC_DRIVER_DATE		.date = "0"
#else
#define VCRTC_DRIVER_DATE		.patchlevel = 0
#endif

#ifdef VCRTC_HAVE_DRIVER_FBDEV_PROBE
#define VCRTC_DRIVER_FBDEV_PROBE(probe)	.fbdev_probe = (probe)
#else
#define VCRTC_DRIVER_FBDEV_PROBE(...)	.load = NULL
#endif

/* An initialiser for struct file_operations. */
#ifdef FOP_UNSIGNED_OFFSET
#define VCRTC_FOPS_FLAGS		.fop_flags = FOP_UNSIGNED_OFFSET
#else
#define VCRTC_FOPS_FLAGS		.flush = NULL
#endif

/* Commits */

#ifdef VCRTC_HAVE_STRUCT_ATOMIC_COMMIT
#define drm_atomic_state		drm_atomic_commit
#define drm_atomic_state_alloc		drm_atomic_commit_alloc
#define drm_atomic_state_put		drm_atomic_commit_put
#endif

/* Adapt a function that takes a struct drm_format_info to drm_mode_config_funcs.fb_create. */
#ifdef VCRTC_HAVE_FB_CREATE_INFO
#define VCRTC_FB_CREATE_ADAPTER(...)
#define VCRTC_FB_CREATE(create)		create
#else
#define VCRTC_FB_CREATE_ADAPTER(create)							\
	static struct drm_framebuffer *create##_adapter(struct drm_device *drm,		\
							struct drm_file *file,		\
							const struct drm_mode_fb_cmd2 *cmd) \
	{										\
		return create(drm, file, drm_get_format_info(drm, cmd), cmd);		\
	}
#define VCRTC_FB_CREATE(create)		create##_adapter
#define drm_helper_mode_fill_fb_struct(drm, fb, info, cmd) \
	((void)(info), drm_helper_mode_fill_fb_struct(drm, fb, cmd))
#endif

/* Adapt a function that takes a "flip" argument to drm_plane_helper_funcs.atomic_async_check. */
#ifdef VCRTC_HAVE_ASYNC_CHECK_FLIP
#define VCRTC_ASYNC_CHECK_ADAPTER(...)
#define VCRTC_ASYNC_CHECK(check)	check
#else
#define VCRTC_ASYNC_CHECK_ADAPTER(check)						\
	static int check##_adapter(struct drm_plane *plane, struct drm_atomic_state *state) \
	{										\
		return check(plane, state, false);					\
	}
#define VCRTC_ASYNC_CHECK(check)	check##_adapter
#endif

/* The CRTC */

static inline void vcrtc_crtc_attach_background(struct drm_crtc *crtc)
{
#ifdef VCRTC_HAVE_BACKGROUND_COLOR
	drm_crtc_attach_background_color_property(crtc);
#endif
}

/* Return the background colour as 0xrrrrggggbbbb. */
static inline u64 vcrtc_crtc_background(const struct drm_crtc_state *state)
{
#ifdef VCRTC_HAVE_BACKGROUND_COLOR
	return state->background_color & GENMASK_ULL(47, 0);
#else
	return 0;
#endif
}

/* The connector */

/* Older kernels cannot choose the values, and offer all of DisplayPort's. */
#ifndef VCRTC_HAVE_COLORSPACE_MASK
#define drm_mode_create_dp_colorspace_property(connector, colorspaces) \
	((void)(colorspaces), drm_mode_create_dp_colorspace_property(connector))
#endif

#ifdef VCRTC_HAVE_CONST_MODE_VALID
#define VCRTC_MODE_VALID_CONST const
#else
#define VCRTC_MODE_VALID_CONST
#endif

/* Set the EDID property and the display info, and return the number of modes added. */
static inline int vcrtc_connector_take_edid(struct drm_connector *connector,
					    const struct drm_edid *edid)
{
#ifdef VCRTC_HAVE_EDID_ADD_MODES
	drm_edid_connector_update(connector, edid);
	return drm_edid_connector_add_modes(connector);
#else
	return drm_edid_connector_update(connector, edid);
#endif
}

/* fbdev */

#ifdef CONFIG_DRM_FBDEV_EMULATION

#ifdef VCRTC_HAVE_HELPER_FBDEV_PROBE
#define VCRTC_HELPER_FBDEV_PROBE(probe)	.fb_probe = (probe)
#else
#define VCRTC_HELPER_FBDEV_PROBE(...)
#endif

#ifndef VCRTC_HAVE_CLIENT_CREATE_DUMB
#define drm_client_buffer_create_dumb	drm_client_framebuffer_create
#define drm_client_buffer_delete	drm_client_framebuffer_delete
#endif

#ifndef VCRTC_HAVE_HELPER_UNPREPARE
static inline void drm_fb_helper_unprepare(struct drm_fb_helper *helper)
{
}
#endif

static inline void vcrtc_fb_helper_prepare(struct drm_device *drm, struct drm_fb_helper *helper,
					   unsigned int bpp,
					   const struct drm_fb_helper_funcs *funcs)
{
#ifdef VCRTC_HAVE_HELPER_PREPARE_BPP
	drm_fb_helper_prepare(drm, helper, bpp, funcs);
#else
	drm_fb_helper_prepare(drm, helper, funcs);
	helper->preferred_bpp = bpp;
#endif
}

static inline int vcrtc_fb_helper_initial_config(struct drm_fb_helper *helper)
{
#ifdef VCRTC_HAVE_HELPER_PREPARE_BPP
	return drm_fb_helper_initial_config(helper);
#else
	return drm_fb_helper_initial_config(helper, helper->preferred_bpp);
#endif
}

static inline struct fb_info *vcrtc_fb_helper_info(struct drm_fb_helper *helper)
{
#ifdef VCRTC_HAVE_HELPER_ALLOC_FBI
	return helper->fbdev;
#else
	return helper->info;
#endif
}

/* Allocate the fb_info during the fbdev probe. Newer kernels have done so already. */
static inline struct fb_info *vcrtc_fb_helper_make_info(struct drm_fb_helper *helper)
{
#if defined(VCRTC_HAVE_HELPER_ALLOC_FBI)
	return drm_fb_helper_alloc_fbi(helper);
#elif defined(VCRTC_HAVE_HELPER_ALLOC_INFO)
	return drm_fb_helper_alloc_info(helper);
#else
	return helper->info;
#endif
}

static inline void vcrtc_fb_helper_restore(struct drm_fb_helper *helper, bool force)
{
#ifdef VCRTC_HAVE_HELPER_RESTORE_FORCE
	drm_fb_helper_restore_fbdev_mode_unlocked(helper, force);
#else
	drm_fb_helper_restore_fbdev_mode_unlocked(helper);
#endif
}

/* Adapt a function that takes a "force" argument to drm_client_funcs.restore. */
#ifdef VCRTC_HAVE_CLIENT_RESTORE_FORCE
#define VCRTC_CLIENT_RESTORE_ADAPTER(...)
#define VCRTC_CLIENT_RESTORE(restore)	restore
#else
#define VCRTC_CLIENT_RESTORE_ADAPTER(restore)				\
	static int restore##_adapter(struct drm_client_dev *client)	\
	{								\
		return restore(client, false);				\
	}
#define VCRTC_CLIENT_RESTORE(restore)	restore##_adapter
#endif

#endif /* CONFIG_DRM_FBDEV_EMULATION */

#endif
