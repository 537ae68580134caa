// SPDX-License-Identifier: GPL-2.0-only
/* Builds a scanout: the atomic state of a CRTC and its planes, in the chip's terms. */
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>

#include "chip/registers/refusal.h"
#include "kms/framebuffer.h"
#include "kms/objects.h"

/* Return the rows that the damage clips cover, or the columns if the plane is on its side. */
static struct vcrtc_range vcrtc_plane_damaged_lines(const struct drm_plane_state *state)
{
	unsigned int count = drm_plane_get_damage_clips_count(state);
	const bool columns = drm_rotation_90_or_270(state->rotation);
	const struct drm_mode_rect *clip;
	s32 from = S32_MAX, to = 0;

	/* DRM warns if the clips of a plane without the property are asked for. */
	if (!count)
		return VCRTC_EVERYTHING;
	for (clip = drm_plane_get_damage_clips(state); count; count--, clip++) {
		from = min(from, columns ? clip->x1 : clip->y1);
		to = max(to, columns ? clip->x2 : clip->y2);
	}
	return (struct vcrtc_range){ max(from, 0), to };
}

/* Continue the history that the plane of @new has in the CRTC's previous scanout. */
static void vcrtc_scanout_set_damage(struct vcrtc_kms_scanout *scanout, unsigned int slot,
				     struct vcrtc_crtc_state *crtc,
				     const struct drm_plane_state *new)
{
	const struct drm_plane_state *old = drm_atomic_get_old_plane_state(crtc->base.state,
									   new->plane);
	struct vcrtc_history *history = &scanout->base.damage[slot].commits;
	struct vcrtc_scanout *previous = crtc->scanout;
	unsigned int i;
	bool flipped;

	scanout->base.damage[slot].buffer = &to_vcrtc_framebuffer(new->fb)->damage;
	for (i = 0; previous && i < VCRTC_PLANES; i++)
		if (to_vcrtc_kms_scanout(previous)->plane[i] == new->plane)
			*history = previous->damage[i].commits;

	/* A plane that is not in this commit has not changed. */
	if (!old && history->version[0].number)
		return;

	/* A capture may not have seen the old buffer's own damage yet, and now it never will. */
	if (old && old->fb && old->fb != new->fb &&
	    vcrtc_buffer_has_damage(&to_vcrtc_framebuffer(old->fb)->damage))
		vcrtc_damage_add_lines(history, VCRTC_EVERYTHING);
	else
		vcrtc_damage_add_lines(history, vcrtc_plane_damaged_lines(new));
	if (!old)
		return;

	/* A master's first commit replaces someone else's buffer, and is not a page flip. */
	flipped = crtc->base.event && old->fb && old->fb != new->fb && previous &&
		  previous->master && previous->master == scanout->base.master;
	if (flipped || new->fb_damage_clips)
		history->reported = true;
	else if (old->fb != new->fb)
		history->reported = false;
}

/* @slot is the plane's index for vcrtc_plane_at(). */
static void vcrtc_scanout_add(struct vcrtc_kms_scanout *scanout, unsigned int slot,
			      struct vcrtc_crtc_state *crtc, const struct drm_plane_state *state)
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
	struct vcrtc_planes *planes = &scanout->base.planes;
	struct vcrtc_plane *plane = slot ? &planes->upper[slot - 1] : &planes->primary;
	struct drm_framebuffer *fb = state->fb;
	unsigned int i;

	drm_framebuffer_get(fb);
	scanout->fb[slot] = fb;
	scanout->plane[slot] = state->plane;
	vcrtc_scanout_set_damage(scanout, slot, crtc, state);

	plane->format = vcrtc_format_find(fb->format->format);
	for (i = 0; i < fb->format->num_planes; i++) {
		plane->pixels[i] = vcrtc_framebuffer_pixels(fb, i);
		plane->pitch[i] = fb->pitches[i];
	}

	/* Not clipped, so that the scale does not depend on how much of the plane is on screen. */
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

/* List the CRTC's planes from the bottom up, and return their number. */
static unsigned int vcrtc_sort_planes(const struct drm_crtc_state *crtc,
				      const struct drm_plane_state *sorted[VCRTC_MAX_PARTS])
{
	const struct drm_plane_state *state;
	unsigned int count = 0, i;
	struct drm_plane *plane;

	drm_atomic_crtc_state_for_each_plane_state(plane, state, crtc) {
		for (i = count++; i && sorted[i - 1]->normalized_zpos > state->normalized_zpos; i--)
			sorted[i] = sorted[i - 1];
		sorted[i] = state;
	}
	return count;
}

static bool vcrtc_shows_primary(const struct drm_plane_state *const *states, unsigned int count)
{
	while (count--)
		if (states[count]->plane->type == DRM_PLANE_TYPE_PRIMARY)
			return states[count]->visible;
	return false;
}

/*
 * The chip has the base screen at the bottom, eight windows for overlays, and one for a cursor on
 * top. Usually the primary and the cursor plane get their own. But if a card's zpos lets another
 * plane lie below the primary, that takes the base screen, and a cursor that is not on top takes
 * an overlay's window.
 */
static int vcrtc_scanout_add_planes(struct vcrtc_kms_scanout *scanout,
				    struct vcrtc_crtc_state *state, struct vcrtc_refusal *why)
{
	const struct drm_plane_state *sorted[VCRTC_MAX_PARTS];
	const unsigned int count = vcrtc_sort_planes(&state->base, sorted);
	const bool shows_primary = vcrtc_shows_primary(sorted, count);
	unsigned int i, slot, overlays = 0;
	int ret;

	if (count && sorted[count - 1]->plane->type == DRM_PLANE_TYPE_CURSOR)
		scanout->cursor = sorted[count - 1]->plane;

	for (i = 0; i < count; i++) {
		if (!sorted[i]->visible)
			continue;
		if (shows_primary && !scanout->plane[0])
			slot = 0;
		else if (sorted[i]->plane == scanout->cursor)
			slot = 1 + VCRTC_OVERLAYS;
		else if (overlays < VCRTC_OVERLAYS)
			slot = ++overlays;
		else
			return vcrtc_refuse(why, 0, "a CRTC shows at most %d overlays at once",
					    VCRTC_OVERLAYS);
		vcrtc_scanout_add(scanout, slot, state, sorted[i]);
		ret = vcrtc_scanout_set_pipeline(scanout, slot, state, sorted[i]);
		if (ret)
			return ret;
	}
	return 0;
}

/* Drop everything that the planes point into. */
static void vcrtc_scanout_put_contents(struct vcrtc_kms_scanout *scanout)
{
	unsigned int i;

	for (i = 0; i < VCRTC_PLANES; i++) {
		if (scanout->fb[i])
			drm_framebuffer_put(scanout->fb[i]);
		scanout->fb[i] = NULL;
		vcrtc_pipeline_free(scanout->pipeline[i]);
		scanout->pipeline[i] = NULL;
	}
	vcrtc_scanout_put_colour(scanout);
}

/* Turn a scanout that has not been submitted into that of a CRTC which is off. */
void vcrtc_scanout_blank(struct vcrtc_scanout *scanout)
{
	scanout->master = 0;
	memset(&scanout->planes, 0, sizeof(scanout->planes));
	vcrtc_scanout_put_contents(to_vcrtc_kms_scanout(scanout));
}

static void vcrtc_scanout_free(struct vcrtc_scanout *base)
{
	struct vcrtc_kms_scanout *scanout = to_vcrtc_kms_scanout(base);

	vcrtc_scanout_put_contents(scanout);
	kfree(scanout);
}

static void vcrtc_scanout_end_reads(struct vcrtc_kms_scanout *scanout, unsigned int count)
{
	while (count--)
		if (scanout->fb[count])
			vcrtc_framebuffer_end_read(scanout->fb[count]);
}

static int vcrtc_scanout_begin_read(struct vcrtc_scanout *base)
{
	struct vcrtc_kms_scanout *scanout = to_vcrtc_kms_scanout(base);
	unsigned int i;
	int ret;

	for (i = 0; i < VCRTC_PLANES; i++) {
		ret = scanout->fb[i] ? vcrtc_framebuffer_begin_read(scanout->fb[i]) : 0;
		if (ret) {
			vcrtc_scanout_end_reads(scanout, i);
			return ret;
		}
	}
	return 0;
}

static void vcrtc_scanout_end_read(struct vcrtc_scanout *base)
{
	vcrtc_scanout_end_reads(to_vcrtc_kms_scanout(base), VCRTC_PLANES);
}

static const struct vcrtc_scanout_ops vcrtc_scanout_ops = {
	.queued = vcrtc_crtc_flip_queued,
	.begin_read = vcrtc_scanout_begin_read,
	.end_read = vcrtc_scanout_end_read,
	.free = vcrtc_scanout_free,
};

/*
 * The planes of @state must have passed their checks, and @state must still have its previous
 * scanout. The caller sets the timing and the signal. Returns an ERR_PTR() on failure.
 */
struct vcrtc_scanout *vcrtc_scanout_create(struct vcrtc_crtc_state *state, u64 master,
					   struct vcrtc_refusal *why)
{
	struct vcrtc_kms_scanout *scanout;
	int ret;

	scanout = kzalloc(sizeof(*scanout), GFP_KERNEL);
	if (!scanout)
		return ERR_PTR(-ENOMEM);
	vcrtc_scanout_init(&scanout->base, &vcrtc_scanout_ops);
	scanout->base.master = master;
	scanout->output = to_vcrtc_output(state->base.crtc);

	ret = vcrtc_scanout_add_planes(scanout, state, why) ?:
	      vcrtc_scanout_set_colour(scanout, state, why);
	if (ret) {
		vcrtc_scanout_put(&scanout->base);
		return ERR_PTR(ret);
	}
	return &scanout->base;
}
