// SPDX-License-Identifier: GPL-2.0-only
/* The DRM device: its objects from probe to removal, and who is its master. */
#include <linux/module.h>
#include <linux/wait_bit.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>

#include "kms/dma_buf.h"
#include "kms/fbdev.h"
#include "kms/framebuffer.h"
#include "kms/kms.h"
#include "kms/objects.h"
#include "kms/workarounds.h"

/* This leaves room to pan over two screens of the largest mode. */
#define VCRTC_MAX_FRAMEBUFFER	(2 * VCRTC_MAX_SIZE)

/* The value of DRM_CAP_CURSOR_WIDTH and DRM_CAP_CURSOR_HEIGHT. A larger cursor works too. */
#define VCRTC_CURSOR_SIZE	256

/* DRM allows a device 32 planes. */
static_assert(2 * VCRTC_MAX_HEADS + VCRTC_OVERLAYS <= 32);

/* Counts the objects that may still call into the module, although they do not hold it. */
static atomic_t vcrtc_kms_objects;

void vcrtc_kms_block_unload(void)
{
	atomic_inc(&vcrtc_kms_objects);
}

/* The caller must leave the module's code without sleeping: see vcrtc_card_driver_exit(). */
void vcrtc_kms_allow_unload(void)
{
	if (atomic_dec_and_test(&vcrtc_kms_objects))
		wake_up_var(&vcrtc_kms_objects);
}

static void vcrtc_output_vblank(void *data)
{
	struct vcrtc_output *output = data;

	drm_crtc_handle_vblank(&output->crtc);
}

static void vcrtc_output_monitor_changed(void *output)
{
	vcrtc_connector_changed(output);
}

const struct vcrtc_head_ops *vcrtc_kms_head_ops(struct vcrtc_kms *kms, unsigned int index,
						void **data)
{
	static const struct vcrtc_head_ops ops = {
		.vblank = vcrtc_output_vblank,
		.monitor_changed = vcrtc_output_monitor_changed,
	};

	*data = &kms->outputs[index];
	return &ops;
}

static void vcrtc_kms_master_set(struct drm_device *drm, struct drm_file *file, bool from_open)
{
	struct vcrtc_kms *kms = to_vcrtc_kms(drm);

	atomic64_set(&kms->master, ++kms->last_master);
}

/* This makes no commit, which could wait for a pending flip with master_mutex held. */
static void vcrtc_kms_master_drop(struct drm_device *drm, struct drm_file *file)
{
	struct vcrtc_kms *kms = to_vcrtc_kms(drm);
	unsigned int i;

	atomic64_set(&kms->master, 0);
	for (i = 0; i < kms->output_count; i++)
		vcrtc_flip_drop_master(kms->outputs[i].head, kms->last_master);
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

static const struct drm_mode_config_helper_funcs vcrtc_mode_config_helper_funcs = {
	.atomic_commit_tail = vcrtc_atomic_commit_tail,
};

VCRTC_FB_CREATE_ADAPTER(vcrtc_framebuffer_create)

static const struct drm_mode_config_funcs vcrtc_mode_config_funcs = {
	.fb_create = VCRTC_FB_CREATE(vcrtc_framebuffer_create),
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = vcrtc_atomic_commit,
};

static void vcrtc_kms_freed(struct drm_device *drm, void *unused)
{
	vcrtc_kms_allow_unload();
}

static void vcrtc_kms_put_heads(struct drm_device *drm, void *unused)
{
	struct vcrtc_kms *kms = to_vcrtc_kms(drm);
	unsigned int i;

	for (i = 0; i < kms->output_count; i++)
		vcrtc_head_put(kms->outputs[i].head);
}

/* This comes before the mode configuration, whose clean-up still uses the outputs. */
static int vcrtc_kms_alloc_outputs(struct vcrtc_kms *kms, struct vcrtc_head *const *heads,
				   unsigned int count)
{
	kms->outputs = drmm_kcalloc(&kms->drm, count, sizeof(*kms->outputs), GFP_KERNEL);
	if (!kms->outputs)
		return -ENOMEM;
	for (; kms->output_count < count; kms->output_count++)
		kms->outputs[kms->output_count].head = vcrtc_head_get(heads[kms->output_count]);
	return drmm_add_action_or_reset(&kms->drm, vcrtc_kms_put_heads, NULL);
}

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

/* Planes are created from the bottom up: the primaries, the overlays, and the cursors. */
static int vcrtc_kms_init_crtcs(struct vcrtc_kms *kms)
{
	struct drm_plane *primary[VCRTC_MAX_HEADS], *plane;
	unsigned int count = kms->output_count, i;
	struct drm_device *drm = &kms->drm;
	int ret;

	for (i = 0; i < count; i++) {
		primary[i] = vcrtc_plane_create(drm, DRM_PLANE_TYPE_PRIMARY, 0, BIT(i));
		if (IS_ERR(primary[i]))
			return PTR_ERR(primary[i]);
	}
	for (i = 1; i <= VCRTC_OVERLAYS; i++) {
		plane = vcrtc_plane_create(drm, DRM_PLANE_TYPE_OVERLAY, i, BIT(count) - 1);
		if (IS_ERR(plane))
			return PTR_ERR(plane);
	}
	for (i = 0; i < count; i++) {
		plane = vcrtc_plane_create(drm, DRM_PLANE_TYPE_CURSOR, VCRTC_OVERLAYS + 1, BIT(i));
		ret = PTR_ERR_OR_ZERO(plane) ?:
		      vcrtc_crtc_init(drm, &kms->outputs[i], primary[i], plane);
		if (ret)
			return ret;
	}

	/* The heads' counters and timestamps stay exact while their timers are off. */
	drm->max_vblank_count = U32_MAX;
	drm->vblank_disable_immediate = true;
	return drm_vblank_init(drm, count);
}

/* The monitors come first, so that a monitor's connector has the index of its head. */
static int vcrtc_kms_init_connectors(struct vcrtc_kms *kms)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; !ret && i < kms->output_count; i++)
		ret = vcrtc_connector_init(&kms->outputs[i]);
	for (i = 0; !ret && i < kms->output_count; i++)
		ret = vcrtc_writeback_connector_init(&kms->outputs[i]);
	return ret;
}

/* drm_mode_config_reset() cannot report a failed allocation, so look for missing states. */
static int vcrtc_kms_reset(struct vcrtc_kms *kms)
{
	struct vcrtc_output *output;
	struct drm_plane *plane;

	drm_mode_config_reset(&kms->drm);

	drm_for_each_plane(plane, &kms->drm)
		if (!plane->state)
			return -ENOMEM;
	for (output = kms->outputs; output < kms->outputs + kms->output_count; output++)
		if (!output->crtc.state || !output->connector->state ||
		    !output->writeback.base.state)
			return -ENOMEM;
	return 0;
}

struct vcrtc_kms *vcrtc_kms_create(struct device *dev, struct vcrtc_head *const *heads,
				   unsigned int count, unsigned int fbdev_bpp)
{
	struct vcrtc_kms *kms = devm_drm_dev_alloc(dev, &vcrtc_drm_driver, struct vcrtc_kms, drm);
	int ret;

	if (IS_ERR(kms))
		return kms;
	kms->fbdev_bpp = fbdev_bpp;

	vcrtc_kms_block_unload();
	ret = drmm_add_action_or_reset(&kms->drm, vcrtc_kms_freed, NULL) ?:
	      vcrtc_kms_alloc_outputs(kms, heads, count) ?:
	      vcrtc_kms_init_config(&kms->drm) ?:
	      vcrtc_kms_init_crtcs(kms) ?:
	      vcrtc_kms_init_connectors(kms) ?:
	      vcrtc_kms_reset(kms);
	return ret ? ERR_PTR(ret) : kms;
}

int vcrtc_kms_register(struct vcrtc_kms *kms)
{
	int ret = vcrtc_drm_dev_register(&kms->drm);

	if (ret)
		return ret;
	vcrtc_fbdev_setup(kms);
	vcrtc_debugfs_init(kms);
	return 0;
}

void vcrtc_kms_identify(struct vcrtc_kms *kms, unsigned int index, struct vcrtc_info *info)
{
	const struct drm_connector *connector = kms->outputs[index].connector;

	info->card = kms->drm.primary->index;
	info->fb = vcrtc_fbdev_index(kms);
	info->head = index;
	info->connector_id = connector->base.id;
	strscpy_pad(info->connector, connector->name, sizeof(info->connector));
}

static void vcrtc_kms_shut_down(struct work_struct *work)
{
	drm_atomic_helper_shutdown(&container_of(work, struct vcrtc_kms, shutdown)->drm);
}

void vcrtc_kms_unregister(struct vcrtc_kms *kms)
{
	drm_dev_unplug(&kms->drm);

	/* A commit fails if its task gets a signal, so this one is made by a kernel worker. */
	INIT_WORK(&kms->shutdown, vcrtc_kms_shut_down);
	queue_work(system_long_wq, &kms->shutdown);
	flush_work(&kms->shutdown);
}

int vcrtc_kms_suspend(struct vcrtc_kms *kms)
{
	return drm_mode_config_helper_suspend(&kms->drm);
}

int vcrtc_kms_resume(struct vcrtc_kms *kms)
{
	return drm_mode_config_helper_resume(&kms->drm);
}

int vcrtc_kms_init(void)
{
	return vcrtc_dma_buf_init();
}

/*
 * The work of a nonblocking commit, and the last close of /dev/fbN, hold the device but
 * not the module. Both end by themselves, and the module's code must stay until they do.
 */
void vcrtc_kms_exit(void)
{
	while (!wait_var_event_timeout(&vcrtc_kms_objects, !atomic_read(&vcrtc_kms_objects),
				       30 * HZ))
		pr_warn(KBUILD_MODNAME ": waiting to unload, because a card is still in use\n");
	vcrtc_dma_buf_exit();
}
