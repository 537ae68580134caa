// SPDX-License-Identifier: GPL-2.0-only
/* The planes and their properties. They all have the same abilities, and differ in zpos. */
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "kms/framebuffer.h"
#include "kms/objects.h"

/* The IN_FORMATS property lists formats in a 64-bit mask. */
#define VCRTC_PLANE_MAX_FORMATS	64

static int vcrtc_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);

	if (!new->crtc) {
		new->visible = false;
		return 0;
	}
	if (new->crtc_w > VCRTC_MAX_WINDOW || new->crtc_h > VCRTC_MAX_WINDOW) {
		drm_dbg_atomic(plane->dev, "[PLANE:%d:%s] is %ux%u, and may be up to %ux%u\n",
			       plane->base.id, plane->name, new->crtc_w, new->crtc_h,
			       VCRTC_MAX_WINDOW, VCRTC_MAX_WINDOW);
		return -EINVAL;
	}

	/* Allow any scale. The minimum of 1 only refuses an empty source rectangle. */
	return drm_atomic_helper_check_plane_state(new,
						   drm_atomic_get_new_crtc_state(state, new->crtc),
						   1, INT_MAX, true, true);
}

/* fence.c has collected the fences. Without this hook the helpers would fetch them again. */
static int vcrtc_plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *state)
{
	return 0;
}

/*
 * A legacy cursor update that only moves a visible cursor bypasses the commit machinery, so
 * it does not wait for a pending flip. Any other update becomes an ordinary commit.
 */
static int vcrtc_cursor_async_check(struct drm_plane *plane, struct drm_atomic_state *state,
				    bool flip)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct vcrtc_crtc_state *before, *after;

	if (flip || !old->visible || !new->visible || old->fb != new->fb ||
	    old->crtc_w != new->crtc_w || old->crtc_h != new->crtc_h ||
	    old->src_x != new->src_x || old->src_w != new->src_w ||
	    old->src_y != new->src_y || old->src_h != new->src_h)
		return -EINVAL;

	/* The first commit of a new master also starts its mode. */
	before = to_vcrtc_crtc_state(drm_atomic_get_old_crtc_state(state, new->crtc));
	after = to_vcrtc_crtc_state(drm_atomic_get_new_crtc_state(state, new->crtc));
	if (!before->base.active || before->scanout->master != after->scanout->master)
		return -EINVAL;
	return 0;
}

VCRTC_ASYNC_CHECK_ADAPTER(vcrtc_cursor_async_check)

/* The helpers swap no state for an async update, so the current states are changed in place. */
static void vcrtc_cursor_async_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc *crtc = new->crtc;

	plane->state->crtc_x = new->crtc_x;
	plane->state->crtc_y = new->crtc_y;
	plane->state->src = new->src;
	plane->state->dst = new->dst;
	to_vcrtc_crtc_state(crtc->state)->admitted =
		to_vcrtc_crtc_state(drm_atomic_get_new_crtc_state(state, crtc))->admitted;

	/* As in any commit without damage clips, the whole image may have changed. */
	vcrtc_framebuffer_invalidate(new->fb);
	vcrtc_flip_move_cursor(to_vcrtc_output(crtc)->head, new->crtc_x, new->crtc_y);
}

/* There is no atomic_update, because the CRTC submits all its planes at once. */
static const struct drm_plane_helper_funcs vcrtc_plane_helper_funcs = {
	.prepare_fb = vcrtc_plane_prepare_fb,
	.atomic_check = vcrtc_plane_atomic_check,
};

static const struct drm_plane_helper_funcs vcrtc_cursor_helper_funcs = {
	.prepare_fb = vcrtc_plane_prepare_fb,
	.atomic_check = vcrtc_plane_atomic_check,
	.atomic_async_check = VCRTC_ASYNC_CHECK(vcrtc_cursor_async_check),
	.atomic_async_update = vcrtc_cursor_async_update,
};

static const struct drm_plane_funcs vcrtc_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

static int vcrtc_plane_add_properties(struct drm_plane *plane, unsigned int zpos)
{
	int ret;

	/* In the chip the primary is the base screen, and the cursor is the topmost window. */
	if (plane->type == DRM_PLANE_TYPE_OVERLAY)
		ret = drm_plane_create_zpos_property(plane, zpos, 1, VCRTC_OVERLAYS);
	else
		ret = drm_plane_create_zpos_immutable_property(plane, zpos);
	if (ret)
		return ret;

	ret = drm_plane_create_alpha_property(plane);
	if (ret)
		return ret;

	ret = drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI) |
						   BIT(DRM_MODE_BLEND_COVERAGE) |
						   BIT(DRM_MODE_BLEND_PIXEL_NONE));
	if (ret)
		return ret;

	ret = drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						 DRM_MODE_ROTATE_MASK | DRM_MODE_REFLECT_MASK);
	if (ret)
		return ret;

	ret = drm_plane_create_scaling_filter_property(plane, BIT(DRM_SCALING_FILTER_DEFAULT) |
						       BIT(DRM_SCALING_FILTER_NEAREST_NEIGHBOR));
	if (ret)
		return ret;

	drm_plane_enable_fb_damage_clips(plane);

	return drm_plane_create_color_properties(plane,
						 BIT(DRM_COLOR_YCBCR_BT601) |
						 BIT(DRM_COLOR_YCBCR_BT709) |
						 BIT(DRM_COLOR_YCBCR_BT2020),
						 BIT(DRM_COLOR_YCBCR_LIMITED_RANGE) |
						 BIT(DRM_COLOR_YCBCR_FULL_RANGE),
						 DRM_COLOR_YCBCR_BT601,
						 DRM_COLOR_YCBCR_LIMITED_RANGE);
}

struct drm_plane *vcrtc_plane_create(struct drm_device *drm, enum drm_plane_type type,
				     unsigned int zpos, u32 possible_crtcs)
{
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	u32 formats[VCRTC_PLANE_MAX_FORMATS];
	unsigned int i, count = 0;
	struct vcrtc_kms_plane {
		struct drm_plane base;
	} *plane;
	int ret;

	for (i = 0; i < vcrtc_format_count; i++) {
		if (vcrtc_formats[i].kind == VCRTC_KIND_TEXT)
			continue;
		if (drm_WARN_ON(drm, count == ARRAY_SIZE(formats)))
			break;
		formats[count++] = vcrtc_formats[i].fourcc;
	}

	plane = drmm_universal_plane_alloc(drm, struct vcrtc_kms_plane, base, possible_crtcs,
					   &vcrtc_plane_funcs, formats, count, modifiers, type,
					   NULL);
	if (IS_ERR(plane))
		return ERR_CAST(plane);
	drm_plane_helper_add(&plane->base, type == DRM_PLANE_TYPE_CURSOR ?
			     &vcrtc_cursor_helper_funcs : &vcrtc_plane_helper_funcs);

	ret = vcrtc_plane_add_properties(&plane->base, zpos);
	return ret ? ERR_PTR(ret) : &plane->base;
}
