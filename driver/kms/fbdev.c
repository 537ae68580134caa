// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fbN and the console: DRM's fbdev helper, under a client of our own. The
 * generic client does three things that are wrong here:
 *
 * - On a hotplug it picks a mode that fits its buffer, and goes dark if none does.
 *   Ours keeps the mode parameter's for good, and the chip cuts or pads it.
 * - It tracks writes, and commits the damage. The composer reads the buffer itself.
 * - It warns when a vblank is long in coming, and ours may take a second.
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

#include "kms/connector.h"
#include "kms/fbdev.h"
#include "kms/objects.h"

#ifdef CONFIG_DRM_FBDEV_EMULATION

static struct drm_device *drm_of(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	return helper->dev;
}

/* A program keeps the module loaded. The console does not: it lets go at removal. */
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

/* The mapping holds the file, and so the buffer, past the device's removal. */
static int vcrtc_fb_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_gem_object *gem = helper->buffer->gem;

	return vm_map_pages(vma, to_drm_gem_shmem_obj(gem)->pages, gem->size >> PAGE_SHIFT);
}

/* On a screen that is smaller than one glyph, the console draws outside the buffer. */
static bool is_inside(const struct fb_info *info, u64 x, u64 y, u32 width, u32 height)
{
	return x + width <= info->var.xres_virtual && y + height <= info->var.yres_virtual;
}

static void vcrtc_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	if (is_inside(info, rect->dx, rect->dy, rect->width, rect->height))
		sys_fillrect(info, rect);
}

static void vcrtc_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	if (is_inside(info, area->sx, area->sy, area->width, area->height) &&
	    is_inside(info, area->dx, area->dy, area->width, area->height))
		sys_copyarea(info, area);
}

static void vcrtc_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
	if (is_inside(info, image->dx, image->dy, image->width, image->height))
		sys_imageblit(info, image);
}

/* These three commit, and must not light the CRTC again after removal has shut it down. */
static int vcrtc_fb_set_par(struct fb_info *info)
{
	int idx, ret;

	if (!drm_dev_enter(drm_of(info), &idx))
		return 0;	/* the console calls as it lets go, and would log an error */
	ret = drm_fb_helper_set_par(info);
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

/* By the chip's clock, which also runs while the screen is blanked. */
static int wait_for_vsync(struct vcrtc_kms *kms)
{
	u64 frame = vcrtc_clock_read(kms->head).frame;
	int ret;

	ret = wait_event_interruptible(kms->head->clock.wait,
				       vcrtc_clock_read(kms->head).frame != frame ||
				       drm_dev_is_unplugged(&kms->drm));
	return drm_dev_is_unplugged(&kms->drm) ? -ENODEV : ret;
}

static int vcrtc_fb_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	return cmd == FBIO_WAITFORVSYNC ? wait_for_vsync(to_vcrtc_kms(drm_of(info))) : -ENOTTY;
}

/* Takes a helper at any stage after drm_client_init(). */
static void vcrtc_fbdev_free(struct drm_fb_helper *helper)
{
	drm_fb_helper_fini(helper);
	if (helper->buffer) {
		drm_client_buffer_vunmap(helper->buffer);
		drm_client_buffer_delete(helper->buffer);
	}
	drm_client_release(&helper->client);
	drm_fb_helper_unprepare(helper);
	kfree(helper);
}

static void vcrtc_fb_destroy(struct fb_info *info)
{
	vcrtc_fbdev_free(info->par);
}

/* No owner: the console would hold it, and rmmod would always fail. */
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
	.fb_setcmap = drm_fb_helper_setcmap,
	.fb_set_par = vcrtc_fb_set_par,
	.fb_pan_display = vcrtc_fb_pan_display,
	.fb_blank = vcrtc_fb_blank,
	.fb_ioctl = vcrtc_fb_ioctl,
	.fb_compat_ioctl = vcrtc_fb_ioctl,
	.fb_destroy = vcrtc_fb_destroy,
};

/* The helper has chosen the preferred mode, unless video= on the command line names another. */
static void use_mode_parameter(struct drm_fb_helper *helper,
			       struct drm_fb_helper_surface_size *sizes)
{
	const struct vcrtc_timing *timing = &to_vcrtc_kms(helper->dev)->head->config.reset_timing;
	struct drm_mode_set *modeset;

	mutex_lock(&helper->client.modeset_mutex);
	drm_client_for_each_modeset(modeset, &helper->client) {
		if (!modeset->mode)
			continue;
		vcrtc_timing_to_mode(timing, modeset->mode);
		/* It will outlast its time as the preferred one, and weston lists a CRTC's mode. */
		modeset->mode->type = DRM_MODE_TYPE_DRIVER;
	}
	mutex_unlock(&helper->client.modeset_mutex);

	/* The room to pan that drm_fbdev_overalloc asks for stays in proportion. */
	sizes->surface_height = clamp_t(u32, sizes->surface_height * timing->vbw / sizes->fb_height,
					timing->vbw, helper->dev->mode_config.max_height);
	sizes->surface_width = timing->hbw;
	sizes->fb_width = timing->hbw;
	sizes->fb_height = timing->vbw;
}

/* Where the console lays out glyphs. The fb core would make it, and go on without if it failed. */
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

/* What a failure leaves behind, vcrtc_fbdev_free() takes away. */
int vcrtc_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	u32 format = to_vcrtc_kms(helper->dev)->fbdev_bpp == 16 ? DRM_FORMAT_RGB565 : DRM_FORMAT_XRGB8888;
	struct drm_client_buffer *buffer;
	struct iosys_map map;
	struct fb_info *info;
	int ret;

	use_mode_parameter(helper, sizes);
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
	vcrtc_fb_helper_restore(drm_fb_helper_from_client(client), force);
	return 0;
}

VCRTC_CLIENT_RESTORE_ADAPTER(vcrtc_fbdev_restore)

/* No owner here either: where a client holds its own, the module would hold itself. */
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

	/* If it was the console that failed, the fb is registered all the same, and must stay. */
	info = vcrtc_fb_helper_info(helper);
	if (info && refcount_read(&info->count))
		ret = 0;

	/* There is no buffer, and no error, under drm_kms_helper.fbdev_emulation=0. */
	if (ret || !helper->buffer) {
		vcrtc_fbdev_free(helper);
		return ret;
	}
	drm_client_register(&helper->client);

	/* The console lights only the fb that it is on, and a write to any other must show too. */
	vcrtc_fb_helper_restore(helper, false);
	return 0;
}

void vcrtc_fbdev_setup(struct vcrtc_kms *kms)
{
	int ret = vcrtc_fbdev_create(&kms->drm);

	if (ret)
		drm_warn(&kms->drm, "there will be no fbdev and no console: %pe\n", ERR_PTR(ret));
}

int vcrtc_kms_fb_index(struct vcrtc_kms *kms)
{
	int idx, node = -1;

	if (!drm_dev_enter(&kms->drm, &idx))
		return -1;
	if (kms->drm.fb_helper)
		node = vcrtc_fb_helper_info(kms->drm.fb_helper)->node;
	drm_dev_exit(idx);
	return node;
}

#else

int vcrtc_kms_fb_index(struct vcrtc_kms *kms)
{
	return -1;
}

#endif
