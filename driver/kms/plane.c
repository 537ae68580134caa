// SPDX-License-Identifier: GPL-2.0-only
/* The planes and their properties. The card's description says what each can do. */
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "kms/framebuffer.h"
#include "kms/objects.h"

/* A description has DRM's numbers. */
static_assert(DRM_PLANE_TYPE_PRIMARY == (int)VCRTC_PLANE_PRIMARY);
static_assert(DRM_PLANE_TYPE_CURSOR == (int)VCRTC_PLANE_CURSOR);

struct vcrtc_kms_plane {
	struct drm_plane base;
	const struct vcrtc_plane_attributes *given;
	struct vcrtc_zpos zpos;
};

static struct vcrtc_kms_plane *to_vcrtc_kms_plane(struct drm_plane *plane)
{
	return container_of(plane, struct vcrtc_kms_plane, base);
}

static int vcrtc_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	const struct vcrtc_plane_attributes *given = to_vcrtc_kms_plane(plane)->given;
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	const u32 width = max(new->crtc_w, new->src_w >> 16);
	const u32 height = max(new->crtc_h, new->src_h >> 16);
	/* These are source pixels for each dot, in 16.16. Even 1 refuses an empty source. */
	int min_scale = 1, max_scale = INT_MAX;

	if (!new->crtc) {
		new->visible = false;
		return 0;
	}
	if (width > given->max_width || height > given->max_height) {
		drm_dbg_atomic(plane->dev, "[PLANE:%d:%s] is %ux%u, and may be up to %dx%d\n",
			       plane->base.id, plane->name, width, height, given->max_width,
			       given->max_height);
		return -EINVAL;
	}

	if (given->max_upscale)
		min_scale = (VCRTC_FACTOR_ONE << 16) / given->max_upscale;
	if (given->max_downscale)
		max_scale = DIV_ROUND_UP_ULL((u64)given->max_downscale << 16, VCRTC_FACTOR_ONE);
	return drm_atomic_helper_check_plane_state(new,
						   drm_atomic_get_new_crtc_state(state, new->crtc),
						   min_scale, max_scale, !given->must_cover, true);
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

	/* The head can move only the chip's cursor window. */
	return to_vcrtc_kms_scanout(before->scanout)->cursor == plane &&
	       to_vcrtc_kms_scanout(after->scanout)->cursor == plane ? 0 : -EINVAL;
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

/* The planes have an order even on a card that has no zpos property. */
static void vcrtc_plane_reset(struct drm_plane *plane)
{
	drm_atomic_helper_plane_reset(plane);
	if (plane->state)
		plane->state->zpos = to_vcrtc_kms_plane(plane)->zpos.initial;
}

static const struct drm_plane_funcs vcrtc_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.reset = vcrtc_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

static int vcrtc_plane_add_zpos(struct drm_plane *plane)
{
	const struct vcrtc_zpos zpos = to_vcrtc_kms_plane(plane)->zpos;

	if (zpos.min == zpos.max)
		return drm_plane_create_zpos_immutable_property(plane, zpos.initial);
	return drm_plane_create_zpos_property(plane, zpos.initial, zpos.min, zpos.max);
}

static int vcrtc_plane_add_properties(struct drm_plane *plane, bool has_zpos)
{
	const struct vcrtc_plane_attributes *given = to_vcrtc_kms_plane(plane)->given;
	const u32 filters = BIT(DRM_SCALING_FILTER_DEFAULT) |
			    BIT(DRM_SCALING_FILTER_NEAREST_NEIGHBOR);
	int ret = has_zpos ? vcrtc_plane_add_zpos(plane) : 0;

	if (!ret && given->alpha)
		ret = drm_plane_create_alpha_property(plane);
	if (!ret && given->blend_modes)
		ret = drm_plane_create_blend_mode_property(plane, given->blend_modes);
	if (!ret && given->rotations)
		ret = drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
							 given->rotations);
	if (!ret && given->scaling_filter)
		ret = drm_plane_create_scaling_filter_property(plane, filters);
	if (!ret && given->damage_clips)
		drm_plane_enable_fb_damage_clips(plane);
	if (!ret && given->encodings && given->ranges)
		ret = drm_plane_create_color_properties(plane, given->encodings, given->ranges,
							__ffs(given->encodings),
							__ffs(given->ranges));
	if (!ret && given->color_pipeline)
		ret = vcrtc_pipeline_init(plane);
	return ret;
}

struct drm_plane *vcrtc_plane_create(struct vcrtc_kms *kms, const struct vcrtc_part *part)
{
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	const struct vcrtc_card_attributes *card = &kms->description->card;
	const struct vcrtc_plane_attributes *given = &part->plane;
	u32 formats[VCRTC_MAX_PLANE_FORMATS];
	struct vcrtc_kms_plane *plane;
	unsigned int i;
	int ret;

	for (i = 0; i < given->formats.count; i++)
		formats[i] = vcrtc_formats[given->formats.index[i]].fourcc;

	plane = drmm_universal_plane_alloc(&kms->drm, struct vcrtc_kms_plane, base, part->links,
					   &vcrtc_plane_funcs, formats, given->formats.count,
					   card->modifiers ? modifiers : NULL, given->type, NULL);
	if (IS_ERR(plane))
		return ERR_CAST(plane);
	plane->given = given;
	plane->zpos = vcrtc_description_zpos(kms->description, part);
	drm_plane_helper_add(&plane->base, given->type == VCRTC_PLANE_CURSOR ?
			     &vcrtc_cursor_helper_funcs : &vcrtc_plane_helper_funcs);

	ret = vcrtc_plane_add_properties(&plane->base, card->zpos);
	return ret ? ERR_PTR(ret) : &plane->base;
}
