// SPDX-License-Identifier: GPL-2.0-only
/* From a CRTC's atomic state to KMS's half of the chip's state. */
#include <linux/dma-direction.h>
#include <linux/dma-resv.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "kms/drm_compat.h"
#include "kms/framebuffer.h"
#include "kms/history.h"
#include "kms/kms.h"
#include "kms/objects.h"

/* A scanout with references to the framebuffers that it points into. */
struct vcrtc_held_scanout {
	struct vcrtc_scanout base;
	struct drm_framebuffer *fb[VCRTC_PLANES];
	unsigned int fb_count;
	const struct drm_plane *owner[VCRTC_PLANES];	/* of each history */
	unsigned long reading;		/* a bit for each under CPU access; the scan work's */
};

static struct vcrtc_held_scanout *to_held(struct vcrtc_scanout *scanout)
{
	return container_of(scanout, struct vcrtc_held_scanout, base);
}

static const struct vcrtc_history *vcrtc_scanout_history(struct vcrtc_scanout *scanout,
							 const struct drm_plane *plane)
{
	unsigned int i;

	for (i = 0; scanout && i < VCRTC_PLANES; i++)
		if (to_held(scanout)->owner[i] == plane)
			return &scanout->history[i];
	return NULL;
}

/* @slot is 0 for the primary plane, and then counts the upper ones. */
static void vcrtc_scanout_add(struct vcrtc_held_scanout *held, unsigned int slot,
			      const struct drm_crtc_state *crtc,
			      const struct drm_plane_state *state)
{
	static const enum vcrtc_blend blends[] = {
		[DRM_MODE_BLEND_PREMULTI] = VCRTC_BLEND_PREMULTIPLIED,
		[DRM_MODE_BLEND_COVERAGE] = VCRTC_BLEND_COVERAGE,
		[DRM_MODE_BLEND_PIXEL_NONE] = VCRTC_BLEND_NONE,
	};
	static const enum vcrtc_encoding encodings[] = {
		[DRM_COLOR_YCBCR_BT601] = VCRTC_BT601,
		[DRM_COLOR_YCBCR_BT709] = VCRTC_BT709,
		[DRM_COLOR_YCBCR_BT2020] = VCRTC_BT2020,
	};
	struct vcrtc_planes *planes = &held->base.planes;
	struct vcrtc_plane *plane = slot ? &planes->upper[slot - 1] : &planes->primary;
	struct vcrtc_scanout *last = container_of(crtc, struct vcrtc_crtc_state, base)->scanout;
	struct drm_framebuffer *fb = state->fb;
	unsigned int i;

	held->owner[slot] = state->plane;
	vcrtc_history_continue(&held->base.history[slot], vcrtc_scanout_history(last, state->plane),
			       crtc, state);

	drm_framebuffer_get(fb);
	held->fb[held->fb_count++] = fb;

	plane->format = vcrtc_format_find(fb->format->format);
	for (i = 0; i < fb->format->num_planes; i++) {
		plane->pixels[i] = vcrtc_framebuffer_pixels(fb, i);
		plane->pitch[i] = fb->pitches[i];
	}

	/* Uncut, so that the scale does not depend on how much of the plane is on screen. */
	plane->src_x = state->src_x;
	plane->src_y = state->src_y;
	plane->src_width = state->src_w;
	plane->src_height = state->src_h;
	plane->rect = (struct vcrtc_rect){
		state->crtc_x, state->crtc_y, state->crtc_w, state->crtc_h
	};

	plane->reflect = (state->rotation & DRM_MODE_REFLECT_X ? VCRTC_REFLECT_X : 0) |
			 (state->rotation & DRM_MODE_REFLECT_Y ? VCRTC_REFLECT_Y : 0);
	plane->rotation = __ffs(state->rotation & DRM_MODE_ROTATE_MASK);
	plane->nearest = state->scaling_filter == DRM_SCALING_FILTER_NEAREST_NEIGHBOR;
	plane->full_range = state->color_range == DRM_COLOR_YCBCR_FULL_RANGE;
	plane->encoding = encodings[state->color_encoding];
	plane->blend = blends[state->pixel_blend_mode];
	plane->alpha = state->alpha;
}

/* Returns whether the primary plane has an indexed format, be it on screen or not. */
static bool vcrtc_scanout_add_planes(struct vcrtc_held_scanout *held,
				     const struct drm_crtc_state *state)
{
	const struct drm_plane_state *by_depth[VCRTC_PLANES] = {};
	const struct drm_plane_state *plane_state;
	unsigned int i, overlays = 0;
	struct drm_plane *plane;
	bool indexed = false;

	drm_atomic_crtc_state_for_each_plane_state(plane, plane_state, state) {
		if (plane->type == DRM_PLANE_TYPE_PRIMARY)
			indexed = plane_state->fb->format->is_color_indexed;
		if (!plane_state->visible)
			continue;

		if (plane->type == DRM_PLANE_TYPE_PRIMARY)
			vcrtc_scanout_add(held, 0, state, plane_state);
		else if (plane->type == DRM_PLANE_TYPE_CURSOR)
			vcrtc_scanout_add(held, 1 + VCRTC_OVERLAYS, state, plane_state);
		else
			by_depth[plane_state->normalized_zpos] = plane_state;
	}
	for (i = 0; i < VCRTC_PLANES; i++)
		if (by_depth[i])
			vcrtc_scanout_add(held, ++overlays, state, by_depth[i]);
	return indexed;
}

static void vcrtc_scanout_set_lut(struct vcrtc_lut *lut, const struct drm_property_blob *blob)
{
	const struct drm_color_lut *entries = blob->data;
	unsigned int i;

	for (i = 0; i < VCRTC_LUT_SIZE; i++) {
		lut->entry[i][0] = entries[i].red;
		lut->entry[i][1] = entries[i].green;
		lut->entry[i][2] = entries[i].blue;
	}
	lut->on = true;
}

/* Rounded, so that an entry gives the same colour as a palette and as a gamma table. */
static u32 vcrtc_lut_level(u16 value)
{
	return DIV_ROUND_CLOSEST(value, 0x101);
}

static void vcrtc_scanout_set_palette(struct vcrtc_planes *planes,
				      const struct drm_property_blob *blob)
{
	const struct drm_color_lut *entries = blob->data;
	unsigned int i;

	for (i = 0; i < VCRTC_PALETTE_SIZE; i++)
		planes->palette[i] = vcrtc_lut_level(entries[i].red) << 16 |
				     vcrtc_lut_level(entries[i].green) << 8 |
				     vcrtc_lut_level(entries[i].blue);
	planes->own_palette = true;
}

/* As in hardware with one table, an upper plane's index reaches it as a level of grey. */
static void vcrtc_scanout_set_gamma(struct vcrtc_planes *planes,
				    const struct drm_property_blob *blob)
{
	unsigned int i;

	vcrtc_scanout_set_lut(&planes->colour.gamma, blob);
	for (i = 0; i < VCRTC_PALETTE_SIZE; i++)
		planes->palette[i] = i * 0x010101;
	planes->own_palette = true;
}

/* DRM's coefficients are a sign and a magnitude. */
static void vcrtc_scanout_set_ctm(struct vcrtc_colour *colour, const struct drm_property_blob *blob)
{
	const struct drm_color_ctm *ctm = blob->data;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(colour->ctm); i++) {
		s64 magnitude = ctm->matrix[i] & S64_MAX;

		colour->ctm[i] = ctm->matrix[i] & BIT_ULL(63) ? -magnitude : magnitude;
	}
	colour->ctm_on = true;
}

static void vcrtc_scanout_put_framebuffers(struct vcrtc_held_scanout *held)
{
	while (held->fb_count)
		drm_framebuffer_put(held->fb[--held->fb_count]);
}

/* Makes a scanout that is not yet published that of a CRTC which is off. */
void vcrtc_scanout_blank(struct vcrtc_scanout *scanout)
{
	scanout->master = false;
	memset(&scanout->planes, 0, sizeof(scanout->planes));
	vcrtc_scanout_put_framebuffers(to_held(scanout));
}

static void vcrtc_scanout_release(struct kref *ref)
{
	struct vcrtc_held_scanout *held = container_of(ref, struct vcrtc_held_scanout, base.ref);

	vcrtc_scanout_put_framebuffers(held);
	kfree(held);
}

static void vcrtc_scanout_end_read(struct vcrtc_scanout *scanout)
{
	struct vcrtc_held_scanout *held = to_held(scanout);
	unsigned int i;

	for_each_set_bit(i, &held->reading, VCRTC_PLANES)
		drm_gem_fb_end_cpu_access(held->fb[i], DMA_FROM_DEVICE);
	held->reading = 0;
}

static bool vcrtc_framebuffer_is_being_drawn(const struct drm_framebuffer *fb)
{
	unsigned int i;

	for (i = 0; i < fb->format->num_planes; i++)
		if (!dma_resv_test_signaled(fb->obj[i]->resv, DMA_RESV_USAGE_WRITE))
			return true;
	return false;
}

/*
 * The commit has waited for the fences that it was given. One that has come since
 * belongs to someone who draws into the picture on screen, perhaps only once a
 * writeback job of ours is done. Beginning CPU access would wait for it, which a
 * display never does: such a buffer is read as it is.
 */
static int vcrtc_scanout_begin_read(struct vcrtc_scanout *scanout)
{
	struct vcrtc_held_scanout *held = to_held(scanout);
	unsigned int i;
	int ret;

	for (i = 0; i < held->fb_count; i++) {
		if (vcrtc_framebuffer_is_being_drawn(held->fb[i]))
			continue;
		ret = drm_gem_fb_begin_cpu_access(held->fb[i], DMA_FROM_DEVICE);
		if (ret) {
			vcrtc_scanout_end_read(scanout);
			return ret;
		}
		held->reading |= BIT(i);
	}
	return 0;
}

static const struct vcrtc_scanout_ops vcrtc_scanout_ops = {
	.release = vcrtc_scanout_release,
	.begin_read = vcrtc_scanout_begin_read,
	.end_read = vcrtc_scanout_end_read,
};

struct vcrtc_scanout *vcrtc_scanout_create(const struct drm_crtc_state *state)
{
	struct vcrtc_held_scanout *held;
	struct vcrtc_planes *planes;
	bool indexed;

	held = kzalloc(sizeof(*held), GFP_KERNEL);
	if (!held)
		return NULL;
	kref_init(&held->base.ref);
	held->base.ops = &vcrtc_scanout_ops;
	planes = &held->base.planes;

	indexed = vcrtc_scanout_add_planes(held, state);
	if (state->degamma_lut)
		vcrtc_scanout_set_lut(&planes->colour.degamma, state->degamma_lut);
	if (state->ctm)
		vcrtc_scanout_set_ctm(&planes->colour, state->ctm);
	if (state->gamma_lut && indexed)
		vcrtc_scanout_set_palette(planes, state->gamma_lut);
	else if (state->gamma_lut)
		vcrtc_scanout_set_gamma(planes, state->gamma_lut);
	return &held->base;
}
