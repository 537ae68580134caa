/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that differs between the kernels from 6.1 on. Each VCRTC_HAVE_* comes from
 * probe.sh, which Kbuild runs on the kernel's headers.
 */
#ifndef VCRTC_COMPAT_H
#define VCRTC_COMPAT_H

#if !IS_ENABLED(CONFIG_DRM)
#error "vcrtc needs a kernel with CONFIG_DRM"
#elif !IS_ENABLED(CONFIG_DRM_KMS_HELPER)
#error "vcrtc needs a kernel with CONFIG_DRM_KMS_HELPER, which CONFIG_DRM_VKMS=m selects"
#elif !IS_ENABLED(CONFIG_DRM_GEM_SHMEM_HELPER)
#error "vcrtc needs a kernel with CONFIG_DRM_GEM_SHMEM_HELPER, which CONFIG_DRM_VKMS=m selects"
#elif !IS_ENABLED(CONFIG_CRC32)
#error "vcrtc needs a kernel with CONFIG_CRC32"
#endif

#include <linux/dma-fence.h>
#include <linux/hrtimer.h>

#include <drm/drm_client.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_modeset_helper.h>

#ifdef VCRTC_HAVE_LINUX_UNALIGNED
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

/* For struct drm_driver. A field that is 0 anyway stands in for one that is not there. */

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

/* Commits */

#ifdef VCRTC_HAVE_STRUCT_ATOMIC_COMMIT
#define drm_atomic_state		drm_atomic_commit
#define drm_atomic_state_alloc		drm_atomic_commit_alloc
#define drm_atomic_state_put		drm_atomic_commit_put
#endif

/* For drm_mode_config_funcs.fb_create, from a function that takes the format's info. */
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

#ifndef VCRTC_HAVE_FENCE_DEADLINE
static inline void dma_fence_set_deadline(struct dma_fence *fence, ktime_t deadline)
{
}
#endif

#ifndef VCRTC_HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* The connector */

#ifdef VCRTC_HAVE_CONST_MODE_VALID
#define VCRTC_MODE_VALID_CONST const
#else
#define VCRTC_MODE_VALID_CONST
#endif

/* Sets the EDID property and the display's info, and returns how many modes it has added. */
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

/* For the probe. Newer helpers have made it already. */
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

/* For drm_client_funcs.restore, from a function that takes the client and "force". */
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
