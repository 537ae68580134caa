// SPDX-License-Identifier: GPL-2.0-only
/*
 * Framebuffers. Each is mapped when it is created. A flip then maps nothing, the composer
 * can read a buffer long after its commit, and a buffer that cannot be mapped is refused
 * before any commit can name it.
 */
#include <linux/dma-resv.h>
#include <linux/slab.h>

#include <drm/drm_device.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_plane.h>
#include <drm/drm_print.h>

#include "kms/dma_buf.h"
#include "kms/drm_compat.h"
#include "kms/framebuffer.h"
#include "kms/store.h"

void vcrtc_framebuffer_invalidate(struct drm_framebuffer *fb)
{
	vcrtc_damage_add_to_buffer(&to_vcrtc_framebuffer(fb)->damage, VCRTC_EVERYTHING,
				   VCRTC_EVERYTHING, false);
}

static void vcrtc_framebuffer_end_reads(struct drm_framebuffer *fb, unsigned int count)
{
	while (count--)
		vcrtc_cpu_access_end(to_vcrtc_framebuffer(fb)->read_access[count]);
}

int vcrtc_framebuffer_begin_read(struct drm_framebuffer *fb)
{
	unsigned int i;
	int ret;

	for (i = 0; i < fb->format->num_planes; i++) {
		/* If a device is still drawing, this read may miss damage that was reported. */
		if (!dma_resv_test_signaled(fb->obj[i]->resv, DMA_RESV_USAGE_WRITE))
			vcrtc_framebuffer_invalidate(fb);

		ret = vcrtc_cpu_access_begin(to_vcrtc_framebuffer(fb)->read_access[i]);
		if (ret) {
			vcrtc_framebuffer_end_reads(fb, i);
			return ret;
		}
	}
	return 0;
}

void vcrtc_framebuffer_end_read(struct drm_framebuffer *fb)
{
	vcrtc_framebuffer_end_reads(fb, fb->format->num_planes);
}

/*
 * DIRTYFB. The composer reads the buffer itself, so there is nothing to upload and no need
 * for a commit. Only captures of changed rows need to know, and they ask the framebuffer.
 */
static int vcrtc_framebuffer_dirty(struct drm_framebuffer *fb, struct drm_file *file,
				   unsigned int flags, unsigned int colour,
				   struct drm_clip_rect *clips, unsigned int count)
{
	struct vcrtc_range rows = count ? (struct vcrtc_range){} : VCRTC_EVERYTHING, columns = rows;

	for (; count; count--, clips++) {
		rows = vcrtc_range_union(rows, (struct vcrtc_range){ clips->y1, clips->y2 });
		columns = vcrtc_range_union(columns, (struct vcrtc_range){ clips->x1, clips->x2 });
	}
	vcrtc_damage_add_to_buffer(&to_vcrtc_framebuffer(fb)->damage, rows, columns, true);
	return 0;
}

static void vcrtc_framebuffer_free(struct drm_framebuffer *fb)
{
	unsigned int i;

	for (i = 0; i < fb->format->num_planes; i++) {
		vcrtc_cpu_access_destroy(to_vcrtc_framebuffer(fb)->read_access[i]);
		drm_gem_object_put(fb->obj[i]);
	}
	kfree(to_vcrtc_framebuffer(fb));
}

static void vcrtc_framebuffer_destroy(struct drm_framebuffer *fb)
{
	drm_gem_fb_vunmap(fb, to_vcrtc_framebuffer(fb)->map);
	drm_framebuffer_cleanup(fb);
	vcrtc_framebuffer_free(fb);
}

static const struct drm_framebuffer_funcs vcrtc_framebuffer_funcs = {
	.destroy = vcrtc_framebuffer_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = vcrtc_framebuffer_dirty,
};

/*
 * Check that the buffer holds every byte that the composer reads. The GEM helper's check is
 * not enough: the last pixel of an odd YUYV row takes its chroma from a pair of pixels, and
 * the helper counts only half of that pair.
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
	struct vcrtc_cpu_access **access = to_vcrtc_framebuffer(fb)->read_access;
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
		if (!fb->obj[i]->import_attach)
			continue;
		access[i] = vcrtc_cpu_access_create(fb->obj[i]->import_attach->dmabuf,
						    DMA_FROM_DEVICE);
		if (!access[i])
			return -ENOMEM;
	}
	return 0;
}

/*
 * The shmem helper warns when an import turns out to be in I/O memory, and any user could
 * cause that. So map each import here first, which refuses it quietly. A dma-buf has only
 * one kernel mapping, so the helper then gets the mapping that was checked.
 */
static int vcrtc_framebuffer_map(struct drm_framebuffer *fb)
{
	struct iosys_map imports[DRM_FORMAT_MAX_PLANES];
	unsigned int i;
	int ret = 0;

	for (i = 0; i < fb->format->num_planes; i++) {
		if (fb->obj[i]->import_attach)
			ret = vcrtc_dma_buf_vmap(fb->obj[i]->import_attach->dmabuf, &imports[i]);
		if (ret) {
			drm_dbg_kms(fb->dev, "plane %u cannot be mapped as system memory\n", i);
			break;
		}
	}
	if (!ret)
		ret = drm_gem_fb_vmap(fb, to_vcrtc_framebuffer(fb)->map, NULL);
	while (i--)
		if (fb->obj[i]->import_attach)
			dma_buf_vunmap_unlocked(fb->obj[i]->import_attach->dmabuf, &imports[i]);
	return ret;
}

/* A card's planes need not have the formats that its writeback connectors have. */
static bool vcrtc_is_for_writeback(struct drm_device *drm, const struct drm_mode_fb_cmd2 *request)
{
	return drm->mode_config.writeback_fb_id_property &&
	       request->modifier[0] == DRM_FORMAT_MOD_LINEAR &&
	       vcrtc_store_has_format(request->pixel_format);
}

/*
 * This does not use drm_gem_fb_init_with_funcs(). That function gives the framebuffer its id
 * before we could map it, and a commit in another thread can find it by that id.
 */
struct drm_framebuffer *vcrtc_framebuffer_create(struct drm_device *drm, struct drm_file *file,
						 const struct drm_format_info *info,
						 const struct drm_mode_fb_cmd2 *request)
{
	struct vcrtc_framebuffer *vfb;
	struct drm_framebuffer *fb;
	int ret;

	if (!drm_any_plane_has_format(drm, request->pixel_format, request->modifier[0]) &&
	    !vcrtc_is_for_writeback(drm, request)) {
		drm_dbg_kms(drm, "no plane shows %p4cc with modifier %#llx\n",
			    &request->pixel_format, request->modifier[0]);
		return ERR_PTR(-EINVAL);
	}

	vfb = kzalloc(sizeof(*vfb), GFP_KERNEL);
	if (!vfb)
		return ERR_PTR(-ENOMEM);
	fb = &vfb->base;
	spin_lock_init(&vfb->damage.lock);
	drm_helper_mode_fill_fb_struct(drm, fb, info, request);

	ret = vcrtc_framebuffer_get_objects(fb, file, request->handles) ?:
	      vcrtc_framebuffer_map(fb);
	if (ret)
		goto free;
	ret = drm_framebuffer_init(drm, fb, &vcrtc_framebuffer_funcs);
	if (ret)
		goto unmap;
	return fb;

unmap:
	drm_gem_fb_vunmap(fb, vfb->map);
free:
	vcrtc_framebuffer_free(fb);
	return ERR_PTR(ret);
}
