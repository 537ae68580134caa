// SPDX-License-Identifier: GPL-2.0-only
/*
 * A framebuffer is mapped when it is made. A flip then maps nothing, a composition
 * may read it long after its commit, and a buffer that cannot be mapped is refused
 * before any commit, real or TEST_ONLY, can name it.
 */
#include <linux/slab.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_device.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_plane.h>
#include <drm/drm_print.h>

#include "kms/drm_compat.h"
#include "kms/framebuffer.h"

static void vcrtc_framebuffer_put_objects(struct drm_framebuffer *fb)
{
	unsigned int i;

	for (i = 0; i < fb->format->num_planes; i++)
		drm_gem_object_put(fb->obj[i]);
}

static void vcrtc_framebuffer_destroy(struct drm_framebuffer *fb)
{
	struct vcrtc_framebuffer *mapped = container_of(fb, struct vcrtc_framebuffer, base);

	drm_gem_fb_vunmap(fb, mapped->map);
	vcrtc_framebuffer_put_objects(fb);
	drm_framebuffer_cleanup(fb);
	kfree(mapped);
}

static const struct drm_framebuffer_funcs vcrtc_framebuffer_funcs = {
	.destroy = vcrtc_framebuffer_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = drm_atomic_helper_dirtyfb,
};

/*
 * The last pixel of an odd YUYV row takes its chroma from a pair that the GEM helper
 * counts only half of, so the extent is worked out here, in whole chroma samples.
 */
static int vcrtc_framebuffer_check_extent(const struct drm_framebuffer *fb, unsigned int plane)
{
	const struct drm_format_info *info = fb->format;
	u32 width = fb->width, height = fb->height;
	u64 row, end;

	if (plane) {
		width = DIV_ROUND_UP(width, info->hsub);
		height = DIV_ROUND_UP(height, info->vsub);
	} else if (info->num_planes == 1) {
		width = roundup(width, info->hsub);
	}
	row = drm_format_info_min_pitch(info, plane, width);
	end = fb->offsets[plane] + (u64)(height - 1) * fb->pitches[plane] + row;
	if (row <= fb->pitches[plane] && end <= fb->obj[plane]->size)
		return 0;

	drm_dbg_kms(fb->dev, "plane %u needs a pitch of %llu and %llu bytes, and has %u and %zu\n",
		    plane, row, end, fb->pitches[plane], fb->obj[plane]->size);
	return -EINVAL;
}

static int vcrtc_framebuffer_get_objects(struct drm_framebuffer *fb, struct drm_file *file,
					 const u32 *handles)
{
	unsigned int i;
	int ret;

	for (i = 0; i < fb->format->num_planes; i++) {
		fb->obj[i] = drm_gem_object_lookup(file, handles[i]);
		if (!fb->obj[i]) {
			drm_dbg_kms(fb->dev, "no buffer has the handle %u\n", handles[i]);
			return -ENOENT;
		}
		ret = vcrtc_framebuffer_check_extent(fb, i);
		if (ret)
			return ret;
	}
	return 0;
}

/* The composer reads with plain loads, which another card's aperture does not allow. */
static int vcrtc_framebuffer_check_maps(const struct vcrtc_framebuffer *mapped)
{
	unsigned int i;

	for (i = 0; i < mapped->base.format->num_planes; i++) {
		if (mapped->map[i].is_iomem) {
			drm_dbg_kms(mapped->base.dev, "plane %u is in I/O memory\n", i);
			return -EINVAL;
		}
	}
	return 0;
}

/*
 * Not drm_gem_fb_init_with_funcs(): that gives the framebuffer its id, by which a
 * commit in another thread can find it, before it could be mapped.
 */
struct drm_framebuffer *vcrtc_framebuffer_create(struct drm_device *drm, struct drm_file *file,
						 const struct drm_format_info *info,
						 const struct drm_mode_fb_cmd2 *request)
{
	struct vcrtc_framebuffer *mapped;
	struct drm_framebuffer *fb;
	int ret;

	if (!drm_any_plane_has_format(drm, request->pixel_format, request->modifier[0])) {
		drm_dbg_kms(drm, "no plane shows %p4cc with modifier %#llx\n",
			    &request->pixel_format, request->modifier[0]);
		return ERR_PTR(-EINVAL);
	}

	mapped = kzalloc(sizeof(*mapped), GFP_KERNEL);
	if (!mapped)
		return ERR_PTR(-ENOMEM);
	fb = &mapped->base;
	drm_helper_mode_fill_fb_struct(drm, fb, info, request);

	ret = vcrtc_framebuffer_get_objects(fb, file, request->handles);
	if (ret)
		goto put_objects;
	ret = drm_gem_fb_vmap(fb, mapped->map, NULL);
	if (ret)
		goto put_objects;
	ret = vcrtc_framebuffer_check_maps(mapped) ?:
	      drm_framebuffer_init(drm, fb, &vcrtc_framebuffer_funcs);
	if (ret)
		goto unmap;
	return fb;

unmap:
	drm_gem_fb_vunmap(fb, mapped->map);
put_objects:
	vcrtc_framebuffer_put_objects(fb);
	kfree(mapped);
	return ERR_PTR(ret);
}
