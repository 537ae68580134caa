// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a commit says about a plane's pixels. The composer reads buffers where they
 * lie, so a client may draw into one that is on screen, and never tell. A plane is
 * therefore taken to be still between commits only once its client has shown that
 * it does tell: by damage clips, which DIRTYFB gives too, or by flipping pages.
 */
#include <drm/drm_atomic.h>
#include <drm/drm_blend.h>

#include "kms/drm_compat.h"
#include "kms/history.h"
#include "kms/objects.h"

static atomic64_t versions;

static struct vcrtc_range damaged_lines(const struct drm_plane_state *state)
{
	const struct drm_mode_rect *clip = drm_plane_get_damage_clips(state);
	unsigned int count = drm_plane_get_damage_clips_count(state);
	const bool turned = drm_rotation_90_or_270(state->rotation);
	s32 from = S32_MAX, to = 0;

	if (!count)
		return VCRTC_EVERYTHING;
	for (; count; count--, clip++) {
		from = min(from, turned ? clip->x1 : clip->y1);
		to = max(to, turned ? clip->x2 : clip->y2);
	}
	return (struct vcrtc_range){ max(from, 0), to };
}

/* A master's first commit replaces someone else's buffer, and proves nothing. */
static bool is_flip(const struct drm_crtc_state *crtc, const struct drm_plane_state *old,
		    const struct drm_plane_state *new)
{
	const struct vcrtc_crtc_state *ours = container_of(crtc, struct vcrtc_crtc_state, base);
	const struct vcrtc_scanout *last = ours->scanout;

	return crtc->event && last && last->master && old->fb && old->fb != new->fb;
}

void vcrtc_history_continue(struct vcrtc_history *history, const struct vcrtc_history *old,
			    const struct drm_crtc_state *crtc, const struct drm_plane_state *plane)
{
	const struct drm_plane_state *before;

	before = drm_atomic_get_old_plane_state(crtc->state, plane->plane);
	if (old)
		*history = *old;
	if (old && !before)
		return;

	/* Until now, anything may have been drawn that no clip tells of. */
	vcrtc_history_add(history, atomic64_inc_return(&versions),
			  history->reported ? damaged_lines(plane) : VCRTC_EVERYTHING);
	if (before && (plane->fb_damage_clips || is_flip(crtc, before, plane)))
		history->reported = true;
	else if (before && before->fb != plane->fb)
		history->reported = false;
}
