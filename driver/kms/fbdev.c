// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fbN and the console, which all heads of a card show. They use DRM's fbdev helper,
 * but with a client of our own. The generic client does three things that are wrong here:
 *
 * - On a hotplug it picks a mode that fits its buffer, and goes dark if none does. Ours
 *   always keeps the size that it starts with, and the chip clips or pads the picture.
 * - It tracks writes and commits the damage. Our composer reads the buffer directly.
 * - It warns when a vblank is slow to come, and ours may take a second.
 */
#include <linux/fb.h>
#include <linux/module.h>
#include <linux/sizes.h>

#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "kms/fbdev.h"
#include "kms/objects.h"

#ifdef CONFIG_DRM_FBDEV_EMULATION

static struct drm_device *drm_of(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	return helper->dev;
}

/* A program keeps the module loaded. The console does not, since removal unbinds it. */
static int vcrtc_fb_open(struct fb_info *info, int user)
{
	return user && !try_module_get(THIS_MODULE) ? -ENODEV : 0;
}

static int vcrtc_fb_release(struct fb_info *info, int user)
{
	if (user)
		module_put(THIS_MODULE);
	return 0;
}

/* A mapping holds the file, which keeps the buffer alive after the device is removed. */
static int vcrtc_fb_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_gem_object *gem = helper->buffer->gem;

	return vm_map_pages(vma, to_drm_gem_shmem_obj(gem)->pages, gem->size >> PAGE_SHIFT);
}

/*
 * With up to 8 bits a pixel, the palette is the CRTCs' GAMMA_LUT, which a DRM master may have
 * replaced since the last time.
 */
static void load_palette(struct fb_info *info)
{
	if (info->fix.visual != FB_VISUAL_TRUECOLOR)
		drm_fb_helper_setcmap(&info->cmap, info);
}

/* The next four hooks commit, and must not turn a CRTC on again after removal. */
static int vcrtc_fb_setcmap(struct fb_cmap *cmap, struct fb_info *info)
{
	int idx, ret;

	/* The colours of a monochrome panel are fixed. */
	if (info->fix.visual == FB_VISUAL_MONO10)
		return -EINVAL;
	if (!drm_dev_enter(drm_of(info), &idx))
		return -ENODEV;
	ret = drm_fb_helper_setcmap(cmap, info);
	drm_dev_exit(idx);
	return ret;
}

static int vcrtc_fb_set_par(struct fb_info *info)
{
	int idx, ret;

	if (!drm_dev_enter(drm_of(info), &idx))
		return 0;	/* the console calls this as it unbinds, and logs any error */
	ret = drm_fb_helper_set_par(info);
	load_palette(info);
	drm_dev_exit(idx);
	return ret;
}

static int vcrtc_fb_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	int idx, ret;

	if (!drm_dev_enter(drm_of(info), &idx))
		return -ENODEV;
	ret = drm_fb_helper_pan_display(var, info);
	drm_dev_exit(idx);
	return ret;
}

static int vcrtc_fb_blank(int blank, struct fb_info *info)
{
	int idx, ret;

	if (!drm_dev_enter(drm_of(info), &idx))
		return -ENODEV;
	ret = drm_fb_helper_blank(blank, info);
	drm_dev_exit(idx);
	return ret;
}

/* As in DRM's own fbdev, this is the first head's vblank. It comes even while blanked. */
static int vcrtc_fb_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	struct vcrtc_head *head = to_vcrtc_kms(drm_of(info))->outputs[0].head;

	if (cmd != FBIO_WAITFORVSYNC)
		return -ENOTTY;
	return vcrtc_head_wait_frame(head, vcrtc_clock_read(&head->clock).frame + 1);
}

/* Free a helper at any stage after drm_client_init(). */
static void vcrtc_fbdev_free(struct drm_fb_helper *helper)
{
	/* Releasing the client may free the DRM device, which alone keeps rmmod waiting. */
	vcrtc_kms_block_unload();
	drm_fb_helper_fini(helper);
	if (helper->buffer) {
		drm_client_buffer_vunmap(helper->buffer);
		drm_client_buffer_delete(helper->buffer);
	}
	drm_client_release(&helper->client);
	drm_fb_helper_unprepare(helper);
	kfree(helper);
	vcrtc_kms_allow_unload();
}

static void vcrtc_fb_destroy(struct fb_info *info)
{
	vcrtc_fbdev_free(info->par);
}

/* There is no owner, because the console would hold it and rmmod would always fail. */
static const struct fb_ops vcrtc_fb_ops = {
	.fb_open = vcrtc_fb_open,
	.fb_release = vcrtc_fb_release,
	.fb_read = fb_sys_read,
	.fb_write = fb_sys_write,
	.fb_mmap = vcrtc_fb_mmap,
	.fb_fillrect = vcrtc_fb_fillrect,
	.fb_copyarea = vcrtc_fb_copyarea,
	.fb_imageblit = vcrtc_fb_imageblit,
	.fb_check_var = drm_fb_helper_check_var,
	.fb_setcmap = vcrtc_fb_setcmap,
	.fb_set_par = vcrtc_fb_set_par,
	.fb_pan_display = vcrtc_fb_pan_display,
	.fb_blank = vcrtc_fb_blank,
	.fb_ioctl = vcrtc_fb_ioctl,
	.fb_compat_ioctl = vcrtc_fb_ioctl,
	.fb_destroy = vcrtc_fb_destroy,
};

/* Has the user chosen this monitor's mode through DRM, with video= or an override of the EDID? */
static bool is_chosen_in_drm(struct vcrtc_monitor *monitor)
{
	/* Those may be meant for another card, and the mode parameter is not. */
	if (to_vcrtc_kms(monitor->connector.dev)->description->timing_is_chosen)
		return false;
	return monitor->connector.cmdline_mode.specified ||
	       (monitor->head &&
		vcrtc_reg_latch_offer(monitor->head).edid_origin == VCRTC_EDID_OVERRIDE);
}

/*
 * Replace the helper's choice for each monitor with the reset timing, unless that choice is the
 * user's. The buffer covers the largest of the modes, and the console the smallest.
 */
static void use_reset_timings(struct drm_fb_helper *helper,
			      struct drm_fb_helper_surface_size *sizes)
{
	const struct vcrtc_description *description = to_vcrtc_kms(helper->dev)->description;
	const u32 old_height = sizes->surface_height;
	u32 old_visible = 1, height = 1;
	struct drm_mode_set *modeset;

	sizes->surface_width = 1;
	sizes->fb_width = U32_MAX;
	sizes->fb_height = U32_MAX;

	mutex_lock(&helper->client.modeset_mutex);
	drm_client_for_each_modeset(modeset, &helper->client) {
		struct drm_display_mode *mode = modeset->mode;
		struct vcrtc_monitor *monitor;

		if (!mode || !modeset->num_connectors)
			continue;
		monitor = to_vcrtc_monitor(modeset->connectors[0]);
		old_visible = max_t(u32, old_visible, mode->vdisplay);
		if (!is_chosen_in_drm(monitor))
			vcrtc_timing_to_mode(vcrtc_description_timing(description, monitor->index),
					     mode);
		/* Not PREFERRED: the preference may change, and weston lists the CRTC's mode. */
		mode->type = DRM_MODE_TYPE_DRIVER;

		sizes->surface_width = max_t(u32, sizes->surface_width, mode->hdisplay);
		height = max_t(u32, height, mode->vdisplay);
		sizes->fb_width = min_t(u32, sizes->fb_width, mode->hdisplay);
		sizes->fb_height = min_t(u32, sizes->fb_height, mode->vdisplay);
	}
	mutex_unlock(&helper->client.modeset_mutex);

	/* Keep the proportion of extra height that drm_fbdev_overalloc asks for. */
	sizes->surface_height = clamp_t(u32, old_height * height / old_visible, height,
					helper->dev->mode_config.max_height);
}

/* Find the mode of @output's monitor. Return false unless it has one that the user chose. */
static bool find_chosen_timing(struct drm_client_dev *client, struct vcrtc_output *output,
			       struct vcrtc_timing *timing)
{
	struct drm_mode_set *modeset;
	bool found = false;

	mutex_lock(&client->modeset_mutex);
	drm_client_for_each_modeset(modeset, client) {
		if (modeset->mode && modeset->num_connectors &&
		    modeset->connectors[0] == output->connector) {
			vcrtc_timing_from_mode(modeset->mode, timing);
			found = is_chosen_in_drm(to_vcrtc_monitor(output->connector));
		}
	}
	mutex_unlock(&client->modeset_mutex);
	return found;
}

/* The console is shown at the programmed timing, so the user's choice must become that. */
static void follow_chosen_modes(struct drm_fb_helper *helper)
{
	struct vcrtc_kms *kms = to_vcrtc_kms(helper->dev);
	struct vcrtc_output *output;
	struct vcrtc_timing timing;

	for (output = kms->outputs; output < kms->outputs + kms->output_count; output++)
		if (find_chosen_timing(&helper->client, output, &timing) &&
		    vcrtc_reg_latch_set_reset_timing(output->head, &timing))
			drm_warn(helper->dev, "%s cannot run the console's mode\n",
				 output->connector->name);
}

/* The helper's palette starts with the console's 16 colours. A panel of 1 or 2 bits is grey. */
static void make_grey(struct fb_info *info)
{
	const u32 last = BIT(info->var.bits_per_pixel) - 1;
	u32 i;

	for (i = 0; i <= last; i++) {
		info->cmap.red[i] = U16_MAX * i / last;
		info->cmap.green[i] = info->cmap.red[i];
		info->cmap.blue[i] = info->cmap.red[i];
	}
	if (last == 1)
		info->fix.visual = FB_VISUAL_MONO10;
}

/* Allocate the console's glyph buffer. The fb core would ignore a failure to do so. */
static int make_pixmap(struct drm_device *drm, struct fb_pixmap *pixmap)
{
	pixmap->size = SZ_8K;
	pixmap->flags = FB_PIXMAP_SYSTEM;
	pixmap->buf_align = 1;
	pixmap->scan_align = 1;
	pixmap->access_align = 32;
	pixmap->addr = drmm_kmalloc(drm, pixmap->size, GFP_KERNEL);
	return pixmap->addr ? 0 : -ENOMEM;
}

/* After a failure, vcrtc_fbdev_free() frees what this has allocated. */
int vcrtc_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	const u32 format = vcrtc_fbdev_format(to_vcrtc_kms(helper->dev)->fbdev_bpp)->fourcc;
	struct drm_client_buffer *buffer;
	struct iosys_map map;
	struct fb_info *info;
	int ret;

	use_reset_timings(helper, sizes);
	buffer = drm_client_buffer_create_dumb(&helper->client, sizes->surface_width,
					       sizes->surface_height, format);
	if (IS_ERR(buffer))
		return PTR_ERR(buffer);
	ret = drm_client_buffer_vmap(buffer, &map);
	if (ret) {
		drm_client_buffer_delete(buffer);
		return ret;
	}
	helper->buffer = buffer;
	helper->fb = buffer->fb;

	info = vcrtc_fb_helper_make_info(helper);
	if (IS_ERR(info))
		return PTR_ERR(info);
	drm_fb_helper_fill_info(info, helper, sizes);
	if (info->var.bits_per_pixel <= 2)
		make_grey(info);
	info->fbops = &vcrtc_fb_ops;
	info->flags |= FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->screen_buffer = map.vaddr;
	info->screen_size = (size_t)buffer->fb->pitches[0] * buffer->fb->height;
	info->fix.smem_len = info->screen_size;
	return make_pixmap(helper->dev, &info->pixmap);
}

/* The last close of /dev/fbN frees the rest, through vcrtc_fb_destroy(). */
static void vcrtc_fbdev_unregister(struct drm_client_dev *client)
{
	unregister_framebuffer(vcrtc_fb_helper_info(drm_fb_helper_from_client(client)));
}

static int vcrtc_fbdev_restore(struct drm_client_dev *client, bool force)
{
	struct drm_fb_helper *helper = drm_fb_helper_from_client(client);

	vcrtc_fb_helper_restore(helper, force);
	load_palette(vcrtc_fb_helper_info(helper));
	return 0;
}

VCRTC_CLIENT_RESTORE_ADAPTER(vcrtc_fbdev_restore)

/* There is no owner here either: on some kernels the module would then hold itself. */
static const struct drm_client_funcs vcrtc_fbdev_client_funcs = {
	.unregister = vcrtc_fbdev_unregister,
	.restore = VCRTC_CLIENT_RESTORE(vcrtc_fbdev_restore),
};

static const struct drm_fb_helper_funcs vcrtc_fb_helper_funcs = {
	VCRTC_HELPER_FBDEV_PROBE(vcrtc_fbdev_probe)
};

static int vcrtc_fbdev_create(struct drm_device *drm)
{
	struct drm_fb_helper *helper;
	struct fb_info *info;
	int ret;

	helper = kzalloc(sizeof(*helper), GFP_KERNEL);
	if (!helper)
		return -ENOMEM;
	vcrtc_fb_helper_prepare(drm, helper, to_vcrtc_kms(drm)->fbdev_bpp, &vcrtc_fb_helper_funcs);

	ret = drm_client_init(drm, &helper->client, "fbdev", &vcrtc_fbdev_client_funcs);
	if (ret) {
		drm_fb_helper_unprepare(helper);
		kfree(helper);
		return ret;
	}

	ret = drm_fb_helper_init(drm, helper);
	if (!ret)
		ret = vcrtc_fb_helper_initial_config(helper);

	/* If only the console failed to bind, the fb is registered and must stay. */
	info = vcrtc_fb_helper_info(helper);
	if (info && refcount_read(&info->count))
		ret = 0;

	/* There is no buffer, and no error, under drm_kms_helper.fbdev_emulation=0. */
	if (ret || !helper->buffer) {
		vcrtc_fbdev_free(helper);
		return ret;
	}
	follow_chosen_modes(helper);
	drm_client_register(&helper->client);

	/* The console turns on only the fb that it is bound to. Turn this one on regardless. */
	return vcrtc_fbdev_restore(&helper->client, false);
}

void vcrtc_fbdev_setup(struct vcrtc_kms *kms)
{
	int ret = vcrtc_fbdev_create(&kms->drm);

	if (ret)
		drm_warn(&kms->drm, "there will be no fbdev and no console: %pe\n", ERR_PTR(ret));
}

int vcrtc_fbdev_index(struct vcrtc_kms *kms)
{
	return kms->drm.fb_helper ? vcrtc_fb_helper_info(kms->drm.fb_helper)->node : -1;
}

#endif
