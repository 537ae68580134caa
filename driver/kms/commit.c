// SPDX-License-Identifier: GPL-2.0-only
/*
 * Atomic commits. They use the atomic helpers, with two main differences:
 *
 * - The driver waits for in-fences itself (fence.c), so that an unplug ends the wait.
 * - The tail does not wait for the flips to complete. A scanout keeps its own references
 *   to its framebuffers, so the old state can be freed at once. Otherwise a commit that
 *   includes a slow head would stall the commits that follow it on a fast one.
 */
#include <linux/dma-fence.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>

#include "kms/fence.h"
#include "kms/objects.h"
#include "kms/workarounds.h"

int vcrtc_atomic_check(struct drm_device *drm, struct drm_atomic_state *state)
{
	struct drm_connector_state *new;
	struct drm_connector *connector;
	int ret, i;

	ret = drm_atomic_helper_check(drm, state);
	if (ret)
		return ret;

	/* A modeset trains the link again. */
	for_each_new_connector_in_state(state, connector, new, i) {
		const struct drm_crtc_state *crtc =
			new->crtc ? drm_atomic_get_new_crtc_state(state, new->crtc) : NULL;

		if (crtc && crtc->active && drm_atomic_crtc_needs_modeset(crtc))
			new->link_status = DRM_LINK_STATUS_GOOD;
	}
	vcrtc_faults_checked(state);
	return 0;
}

void vcrtc_atomic_commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;
	struct drm_crtc_state *crtc_state;
	struct drm_crtc *crtc;
	bool cookie;
	int i;

	/* A blocking commit has waited already, in the ioctl, where a signal can end the wait. */
	vcrtc_fence_wait_all(state, false);

	cookie = dma_fence_begin_signalling();
	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	for_each_new_crtc_in_state(state, crtc, crtc_state, i)
		vcrtc_crtc_flip(crtc, state);
	drm_atomic_helper_commit_hw_done(state);
	dma_fence_end_signalling(cookie);

	drm_atomic_helper_cleanup_planes(drm, state);
}

/*
 * A nonblocking commit must fail with -EBUSY while a flip is pending. The helpers notice that
 * only while the tail of the previous commit is running, and ours ends before its flip does.
 */
static bool vcrtc_has_pending_flip(struct drm_atomic_state *state)
{
	struct drm_crtc_state *old;
	struct drm_crtc *crtc;
	int i;

	for_each_old_crtc_in_state(state, crtc, old, i)
		if (old->commit && !completion_done(&old->commit->flip_done))
			return true;
	return false;
}

static void vcrtc_prepare_crtcs(struct drm_atomic_state *state)
{
	struct drm_crtc_state *new;
	struct drm_crtc *crtc;
	int i;

	for_each_new_crtc_in_state(state, crtc, new, i) {
		to_vcrtc_crtc_state(new)->cursor_update = state->legacy_cursor_update;
		to_vcrtc_output(crtc)->writeback_scanout = to_vcrtc_crtc_state(new)->scanout;
	}

	/*
	 * This is a legacy cursor update other than a move, such as a new image. With the flag
	 * set, the ioctl would return without an event, and the head could not hold the flip
	 * while it copies the old image. So treat the update as an async flip instead.
	 */
	state->legacy_cursor_update = false;
}

int vcrtc_atomic_commit(struct drm_device *drm, struct drm_atomic_state *state, bool nonblock)
{
	int ret;

	if (nonblock && !state->async_update && vcrtc_has_pending_flip(state))
		return -EBUSY;
	ret = vcrtc_faults_begin_commit(state);
	if (ret)
		return ret;

	/* A cursor move: see vcrtc_cursor_async_check(). */
	if (state->async_update)
		return drm_atomic_helper_commit(drm, state, nonblock);

	vcrtc_prepare_crtcs(state);
	vcrtc_adopt_out_fences(state);
	ret = vcrtc_fence_collect(state);
	if (!ret && !nonblock)
		ret = vcrtc_fence_wait_all(state, true);
	if (!ret)
		ret = drm_atomic_helper_commit(drm, state, nonblock);
	if (ret)
		return ret;
	vcrtc_faults_end_commit(state);
	if (!nonblock)
		drm_atomic_helper_wait_for_flip_done(drm, state);
	return 0;
}
