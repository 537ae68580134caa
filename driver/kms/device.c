// SPDX-License-Identifier: GPL-2.0-only
/* The DRM device: its objects from probe to removal, and who is its master. */
#include <linux/module.h>
#include <linux/wait_bit.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>

#include "kms/dma_buf.h"
#include "kms/fbdev.h"
#include "kms/framebuffer.h"
#include "kms/kms.h"
#include "kms/objects.h"
#include "kms/workarounds.h"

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

static void vcrtc_output_monitor_changed(void *data)
{
	struct vcrtc_output *output = data;

	if (output->connector)
		vcrtc_connector_changed(output->connector);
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

/* These are DRM's usual operations for GEM, except for the ioctls. */
static const struct file_operations vcrtc_drm_fops = {
	.owner = THIS_MODULE,
	.open = drm_open,
	.release = drm_release,
	.unlocked_ioctl = vcrtc_drm_ioctl,
	.compat_ioctl = vcrtc_drm_compat_ioctl,
	.poll = drm_poll,
	.read = drm_read,
	.llseek = noop_llseek,
	.mmap = drm_gem_mmap,
	VCRTC_FOPS_FLAGS,
};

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
	.atomic_check = vcrtc_atomic_check,
	.atomic_commit = vcrtc_atomic_commit,
};

static void vcrtc_kms_freed(struct drm_device *drm, void *unused)
{
	vcrtc_description_put(to_vcrtc_kms(drm)->description);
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
static int vcrtc_kms_alloc_outputs(struct vcrtc_kms *kms, struct vcrtc_head *const *heads)
{
	const unsigned int count = kms->description->count[VCRTC_PART_CRTC];

	kms->outputs = drmm_kcalloc(&kms->drm, count, sizeof(*kms->outputs), GFP_KERNEL);
	if (!kms->outputs)
		return -ENOMEM;
	for (; kms->output_count < count; kms->output_count++)
		kms->outputs[kms->output_count].head = vcrtc_head_get(heads[kms->output_count]);
	return drmm_add_action_or_reset(&kms->drm, vcrtc_kms_put_heads, NULL);
}

static int vcrtc_kms_init_config(struct vcrtc_kms *kms)
{
	const struct vcrtc_card_attributes *card = &kms->description->card;
	struct drm_mode_config *config = &kms->drm.mode_config;
	int ret;

	ret = drmm_mode_config_init(&kms->drm);
	if (ret)
		return ret;

	config->funcs = &vcrtc_mode_config_funcs;
	config->helper_private = &vcrtc_mode_config_helper_funcs;
	config->min_width = card->min_fb_width;
	config->min_height = card->min_fb_height;
	config->max_width = card->max_fb_width;
	config->max_height = card->max_fb_height;
	config->cursor_width = card->cursor_width;
	config->cursor_height = card->cursor_height;
	config->preferred_depth = vcrtc_description_bpp(kms->description, 0) == 16 ? 16 : 24;
	config->prefer_shadow = card->prefer_shadow;
	config->fb_modifiers_not_supported = !card->modifiers;
	config->async_page_flip = card->async_flip;
	config->normalize_zpos = true;
	return 0;
}

static int vcrtc_kms_init_crtcs(struct vcrtc_kms *kms)
{
	struct drm_plane *primary[VCRTC_MAX_HEADS], *cursor[VCRTC_MAX_HEADS] = {}, *plane;
	struct drm_device *drm = &kms->drm;
	const struct vcrtc_part *part;
	unsigned int i;
	int ret = 0;

	vcrtc_for_each_part(part, kms->description, VCRTC_PART_PLANE) {
		plane = vcrtc_plane_create(kms, part);
		if (IS_ERR(plane))
			return PTR_ERR(plane);
		if (plane->type == DRM_PLANE_TYPE_PRIMARY)
			primary[__ffs(part->links)] = plane;
		else if (plane->type == DRM_PLANE_TYPE_CURSOR)
			cursor[__ffs(part->links)] = plane;
	}
	for (i = 0; !ret && i < kms->output_count; i++)
		ret = vcrtc_crtc_init(kms, i, primary[i], cursor[i]);

	/* The heads' counters and timestamps stay exact while their timers are off. */
	drm->max_vblank_count = U32_MAX;
	drm->vblank_disable_immediate = true;
	return ret ?: drm_vblank_init(drm, kms->output_count);
}

/* Writeback comes last, so that the other objects have their indices in the description. */
static int vcrtc_kms_init_connectors(struct vcrtc_kms *kms)
{
	const struct vcrtc_description *description = kms->description;
	int ret = vcrtc_encoders_init(kms);
	unsigned int i;

	for (i = 0; !ret && i < description->count[VCRTC_PART_CONNECTOR]; i++)
		ret = vcrtc_connector_init(kms, i);
	for (i = 0; !ret && i < kms->output_count; i++)
		if (description->part[VCRTC_PART_CRTC][i].crtc.writeback)
			ret = vcrtc_writeback_connector_init(&kms->outputs[i]);
	return ret;
}

/* drm_mode_config_reset() cannot report a failed allocation, so look for missing states. */
static int vcrtc_kms_reset(struct vcrtc_kms *kms)
{
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;
	struct drm_plane *plane;
	struct drm_crtc *crtc;
	bool missing;

	drm_mode_config_reset(&kms->drm);

	missing = !vcrtc_pipelines_have_states(&kms->drm);
	drm_for_each_plane(plane, &kms->drm)
		missing |= !plane->state;
	drm_for_each_crtc(crtc, &kms->drm)
		missing |= !crtc->state;
	drm_connector_list_iter_begin(&kms->drm, &iter);
	drm_for_each_connector_iter(connector, &iter)
		missing |= !connector->state;
	drm_connector_list_iter_end(&iter);
	return missing ? -ENOMEM : 0;
}

struct vcrtc_kms *vcrtc_kms_create(struct device *dev, struct vcrtc_description *description,
				   struct vcrtc_head *const *heads)
{
	struct vcrtc_kms *kms = devm_drm_dev_alloc(dev, &vcrtc_drm_driver, struct vcrtc_kms, drm);
	int ret;

	if (IS_ERR(kms))
		return kms;
	kms->description = vcrtc_description_get(description);
	kms->fbdev_bpp = vcrtc_description_bpp(description, description->card.fbdev_bpp);
	spin_lock_init(&kms->calls_lock);
	INIT_LIST_HEAD(&kms->calls);

	/* The copy and its name lie in the device's own memory, which DRM frees last of all. */
	strscpy(kms->driver_name, description->card.driver, sizeof(kms->driver_name));
	kms->driver = vcrtc_drm_driver;
	kms->driver.name = kms->driver_name;
	kms->drm.driver = &kms->driver;

	vcrtc_kms_block_unload();
	ret = drmm_add_action_or_reset(&kms->drm, vcrtc_kms_freed, NULL) ?:
	      vcrtc_kms_alloc_outputs(kms, heads) ?:
	      vcrtc_kms_init_config(kms) ?:
	      vcrtc_kms_init_crtcs(kms) ?:
	      vcrtc_kms_init_connectors(kms) ?:
	      vcrtc_kms_reset(kms);
	return ret ? ERR_PTR(ret) : kms;
}

int vcrtc_kms_register(struct vcrtc_kms *kms)
{
	const struct vcrtc_part *connectors = kms->description->part[VCRTC_PART_CONNECTOR];
	unsigned int i;
	int ret = 0;

	for (i = 0; !ret && i < kms->description->count[VCRTC_PART_CONNECTOR]; i++)
		ret = vcrtc_kms_set_status(kms, i, connectors[i].connector.status);
	ret = ret ?: vcrtc_drm_dev_register(&kms->drm);
	if (ret)
		return ret;
	if (kms->description->card.fbdev)
		vcrtc_fbdev_setup(kms);

	/* fbdev has probed the connectors, if there is one. */
	for (i = 0; !kms->drm.fb_helper && i < kms->description->count[VCRTC_PART_CONNECTOR]; i++)
		vcrtc_connector_probe(kms->connectors[i]);
	vcrtc_debugfs_init(kms);
	return 0;
}

void vcrtc_kms_identify(struct vcrtc_kms *kms, unsigned int index, struct vcrtc_info *info)
{
	const struct drm_connector *connector = kms->outputs[index].connector;

	info->card = kms->drm.primary->index;
	info->fb = vcrtc_fbdev_index(kms);
	info->head = index;
	if (!connector)
		return;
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
