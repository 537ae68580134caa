// SPDX-License-Identifier: GPL-2.0-only
/* The DRM driver: its objects from probe to removal, its commits, and who is master. */
#include <linux/dma-fence.h>
#include <linux/module.h>
#include <linux/wait_bit.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "kms/connector.h"
#include "kms/debugfs.h"
#include "kms/drm_compat.h"
#include "kms/fbdev.h"
#include "kms/fence.h"
#include "kms/framebuffer.h"
#include "kms/kms.h"
#include "kms/objects.h"

/* Room to pan over two screens of the largest mode. */
#define VCRTC_MAX_FRAMEBUFFER	(2 * VCRTC_MAX_SIZE)

/* What DRM_CAP_CURSOR_WIDTH and _HEIGHT say. The plane shows a larger one too. */
#define VCRTC_CURSOR_SIZE	256

/* The helpers' own tail gives a vblank 100 ms, and ours may take a second. */
static void vcrtc_kms_commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;
	struct vcrtc_scanout *dropped;
	bool signalling;

	vcrtc_fence_await_incoming(state, false);

	signalling = dma_fence_begin_signalling();
	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	dropped = vcrtc_crtc_publish(state);
	drm_atomic_helper_commit_hw_done(state);
	dma_fence_end_signalling(signalling);

	/* This may unmap a buffer, under a lock that no fence may depend on. */
	vcrtc_scanout_put(dropped);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static int vcrtc_kms_commit(struct drm_device *drm, struct drm_atomic_state *state, bool nonblock)
{
	int ret;

	vcrtc_fence_adopt_outgoing(state);
	ret = vcrtc_fence_take_incoming(state);
	if (!ret && !nonblock)
		ret = vcrtc_fence_await_incoming(state, true);
	return ret ?: drm_atomic_helper_commit(drm, state, nonblock);
}

static void vcrtc_kms_vblank(void *data, struct vcrtc_tick tick)
{
	struct vcrtc_kms *kms = data;

	drm_crtc_handle_vblank(&kms->crtc);
	vcrtc_watchdog_look(&kms->writeback.watchdog, atomic_read(&kms->head->scan.progress),
			    tick.time);
}

const struct vcrtc_head_ops vcrtc_kms_head_ops = {
	.vblank = vcrtc_kms_vblank,
	.monitor_changed = vcrtc_kms_monitor_changed,
};

static const struct drm_mode_config_helper_funcs vcrtc_mode_config_helper_funcs = {
	.atomic_commit_tail = vcrtc_kms_commit_tail,
};

VCRTC_FB_CREATE_ADAPTER(vcrtc_framebuffer_create)

static const struct drm_mode_config_funcs vcrtc_mode_config_funcs = {
	.fb_create = VCRTC_FB_CREATE(vcrtc_framebuffer_create),
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = vcrtc_kms_commit,
};

/* The picture stays, but is checked again, and so is no longer a master's. */
static int vcrtc_kms_disown(struct drm_crtc *crtc, struct drm_modeset_acquire_ctx *ctx)
{
	struct vcrtc_scanout *shown = to_vcrtc_crtc_state(crtc->state)->scanout;
	struct drm_crtc_state *crtc_state;
	struct drm_atomic_state *state;
	int ret;

	if (!shown || !shown->master)
		return 0;

	state = drm_atomic_state_alloc(crtc->dev);
	if (!state)
		return -ENOMEM;
	state->acquire_ctx = ctx;

	crtc_state = drm_atomic_get_crtc_state(state, crtc);
	ret = PTR_ERR_OR_ZERO(crtc_state);
	if (!ret) {
		to_vcrtc_crtc_state(crtc_state)->same_picture = true;
		ret = drm_atomic_commit(state);
	}
	drm_atomic_state_put(state);
	return ret;
}

static void vcrtc_kms_master_set(struct drm_device *drm, struct drm_file *file, bool from_open)
{
	WRITE_ONCE(to_vcrtc_kms(drm)->has_master, true);
}

static void vcrtc_kms_master_drop(struct drm_device *drm, struct drm_file *file)
{
	struct vcrtc_kms *kms = to_vcrtc_kms(drm);
	struct drm_modeset_acquire_ctx ctx;
	int ret;

	WRITE_ONCE(kms->has_master, false);

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	ret = vcrtc_kms_disown(&kms->crtc, &ctx);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);
	if (ret)
		drm_dbg_kms(drm, "the master's mode runs until the next commit: error %d\n", ret);
}

DEFINE_DRM_GEM_FOPS(vcrtc_drm_fops);

static const struct drm_driver vcrtc_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = "vcrtc",
	.desc = "Virtual CRT controller",
	.major = 1,
	.fops = &vcrtc_drm_fops,
	.master_set = vcrtc_kms_master_set,
	.master_drop = vcrtc_kms_master_drop,
	DRM_GEM_SHMEM_DRIVER_OPS,
	VCRTC_FBDEV_DRIVER_OPS,
	VCRTC_DRIVER_DATE,
};

static int vcrtc_kms_init_config(struct drm_device *drm)
{
	struct drm_mode_config *config = &drm->mode_config;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	config->funcs = &vcrtc_mode_config_funcs;
	config->helper_private = &vcrtc_mode_config_helper_funcs;
	config->min_width = 1;
	config->min_height = 1;
	config->max_width = VCRTC_MAX_FRAMEBUFFER;
	config->max_height = VCRTC_MAX_FRAMEBUFFER;
	config->cursor_width = VCRTC_CURSOR_SIZE;
	config->cursor_height = VCRTC_CURSOR_SIZE;
	config->preferred_depth = 24;
	config->normalize_zpos = true;
	config->async_page_flip = true;
	return 0;
}

static int vcrtc_kms_init_pipe(struct vcrtc_kms *kms)
{
	struct drm_plane *primary, *overlay, *cursor;
	unsigned int zpos;

	primary = vcrtc_plane_create(kms, DRM_PLANE_TYPE_PRIMARY, 0);
	if (IS_ERR(primary))
		return PTR_ERR(primary);

	for (zpos = 1; zpos <= VCRTC_OVERLAYS; zpos++) {
		overlay = vcrtc_plane_create(kms, DRM_PLANE_TYPE_OVERLAY, zpos);
		if (IS_ERR(overlay))
			return PTR_ERR(overlay);
	}

	cursor = vcrtc_plane_create(kms, DRM_PLANE_TYPE_CURSOR, zpos);
	if (IS_ERR(cursor))
		return PTR_ERR(cursor);

	return vcrtc_crtc_init(kms, primary, cursor);
}

/* drm_mode_config_reset() has no way to say that it lacked memory. */
static int vcrtc_kms_reset(struct vcrtc_kms *kms)
{
	struct drm_plane *plane;

	drm_mode_config_reset(&kms->drm);

	drm_for_each_plane(plane, &kms->drm)
		if (!plane->state)
			return -ENOMEM;
	if (!kms->crtc.state || !kms->connector->state || !kms->writeback.base.base.state)
		return -ENOMEM;
	return 0;
}

/* DRM devices that are not yet freed, whether or not they are bound. */
static atomic_t alive;

static void vcrtc_kms_release(struct drm_device *drm, void *head)
{
	vcrtc_head_put(head);
	if (atomic_dec_and_test(&alive))
		wake_up_var(&alive);
}

struct vcrtc_kms *vcrtc_kms_create(struct device *dev, struct vcrtc_head *head,
				   unsigned int fbdev_bpp)
{
	struct vcrtc_kms *kms = devm_drm_dev_alloc(dev, &vcrtc_drm_driver, struct vcrtc_kms, drm);
	int ret;

	if (IS_ERR(kms))
		return kms;
	kms->head = vcrtc_head_get(head);
	kms->fbdev_bpp = fbdev_bpp;
	atomic_inc(&alive);

	ret = drmm_add_action_or_reset(&kms->drm, vcrtc_kms_release, head) ?:
	      vcrtc_kms_init_config(&kms->drm) ?:
	      vcrtc_kms_init_pipe(kms) ?:
	      vcrtc_crc_init(kms) ?:
	      vcrtc_connector_init(kms) ?:
	      vcrtc_writeback_init(kms) ?:
	      vcrtc_kms_reset(kms);
	return ret ? ERR_PTR(ret) : kms;
}

/* A commit's work, and the last close of an fb, let go of a device and hold no module. */
void vcrtc_kms_exit(void)
{
	if (!wait_var_event_timeout(&alive, !atomic_read(&alive), 30 * HZ))
		pr_err("vcrtc: a controller is still in use at unload\n");
}

void vcrtc_kms_identify(struct vcrtc_kms *kms, struct vcrtc_info *identity)
{
	identity->card = kms->drm.primary->index;
	identity->fb = vcrtc_kms_fb_index(kms);
}

int vcrtc_kms_suspend(struct vcrtc_kms *kms)
{
	return drm_mode_config_helper_suspend(&kms->drm);
}

int vcrtc_kms_resume(struct vcrtc_kms *kms)
{
	return drm_mode_config_helper_resume(&kms->drm);
}

int vcrtc_kms_register(struct vcrtc_kms *kms)
{
	int ret;

	ret = drm_dev_register(&kms->drm, 0);
	if (ret) {
		/* A late failure leaves this set, and the clean-up of each object would warn. */
		kms->drm.registered = false;
		return ret;
	}
	vcrtc_fbdev_setup(kms);
	vcrtc_debugfs_init(kms);
	return 0;
}

static void vcrtc_kms_shut_down(struct work_struct *work)
{
	drm_atomic_helper_shutdown(container_of(work, struct vcrtc_kms, shutdown)->crtc.dev);
}

/* A commit gives up if its task has a signal, and this one must not: hence the work. */
void vcrtc_kms_unregister(struct vcrtc_kms *kms)
{
	struct work_struct *shutdown = &kms->shutdown;

	drm_dev_unplug(&kms->drm);
	INIT_WORK(shutdown, vcrtc_kms_shut_down);
	queue_work(system_long_wq, shutdown);
	flush_work(shutdown);
}
