// SPDX-License-Identifier: GPL-2.0-only
/*
 * Waiting for in-fences. The atomic helpers wait without a limit, and removing the card
 * would wait behind them. These waits end when the device is unplugged.
 */
#include <linux/dma-fence.h>
#include <linux/dma-resv.h>

#include <drm/drm_atomic.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_atomic_helper.h>

#include "kms/fence.h"
#include "kms/objects.h"

/* How often a wait checks for an unplug. */
#define VCRTC_UNPLUG_POLL_MS	100

/* Takes over @fence, which may be NULL. */
static void vcrtc_fence_add(struct drm_atomic_state *state, struct drm_crtc *crtc,
			    struct dma_fence *fence)
{
	struct vcrtc_crtc_state *new;

	new = to_vcrtc_crtc_state(drm_atomic_get_new_crtc_state(state, crtc));
	if (fence)
		new->in_fences[new->in_fence_count++] = fence;
}

static int vcrtc_fence_collect_planes(struct drm_atomic_state *state)
{
	struct drm_plane_state *new;
	struct drm_plane *plane;
	int i, ret;

	for_each_new_plane_in_state(state, plane, new, i) {
		/* A plane that is off has nothing to wait for. */
		if (new->fb) {
			ret = drm_gem_plane_helper_prepare_fb(plane, new);
			if (ret)
				return ret;
			vcrtc_fence_add(state, new->crtc, new->fence);
		} else {
			dma_fence_put(new->fence);
		}
		new->fence = NULL;
	}
	return 0;
}

/* This runs before the job's own out-fence is handed out, so that cannot be among them. */
static int vcrtc_fence_collect_writebacks(struct drm_atomic_state *state)
{
	struct drm_connector_state *new;
	struct drm_connector *connector;
	struct drm_gem_object *buffer;
	struct dma_fence *fence;
	int i, ret;

	for_each_new_connector_in_state(state, connector, new, i) {
		if (!new->writeback_job || !new->writeback_job->fb)
			continue;
		buffer = new->writeback_job->fb->obj[0];
		if (!buffer->import_attach)
			continue;
		ret = dma_resv_get_singleton(buffer->resv, dma_resv_usage_rw(true), &fence);
		if (ret)
			return ret;
		vcrtc_fence_add(state, new->crtc, fence);
	}
	return 0;
}

int vcrtc_fence_collect(struct drm_atomic_state *state)
{
	return vcrtc_fence_collect_planes(state) ?: vcrtc_fence_collect_writebacks(state);
}

/* A GPU that knows when its work is needed can raise its clock in time. */
static void vcrtc_fence_set_deadlines(struct vcrtc_crtc_state *state)
{
	struct vcrtc_head *head = to_vcrtc_output(state->base.crtc)->head;
	unsigned int i;

	if (!state->base.active || drm_atomic_crtc_needs_modeset(&state->base))
		return;
	for (i = 0; i < state->in_fence_count; i++)
		dma_fence_set_deadline(state->in_fences[i], vcrtc_clock_next(&head->clock));
}

/* An unplug is not an error here, because the core's own commits, as in RMFB, must not fail. */
static int vcrtc_fence_wait(struct drm_device *drm, struct dma_fence *fence, bool interruptible)
{
	long ret;

	do {
		ret = dma_fence_wait_timeout(fence, interruptible,
					     msecs_to_jiffies(VCRTC_UNPLUG_POLL_MS));
	} while (!ret && !drm_dev_is_unplugged(drm));
	return min(ret, 0L);
}

int vcrtc_fence_wait_all(struct drm_atomic_state *state, bool interruptible)
{
	struct drm_crtc_state *crtc_state;
	struct drm_crtc *crtc;
	int i, ret;

	for_each_new_crtc_in_state(state, crtc, crtc_state, i)
		vcrtc_fence_set_deadlines(to_vcrtc_crtc_state(crtc_state));

	for_each_new_crtc_in_state(state, crtc, crtc_state, i) {
		struct vcrtc_crtc_state *new = to_vcrtc_crtc_state(crtc_state);

		while (new->in_fence_count) {
			struct dma_fence *fence = new->in_fences[--new->in_fence_count];

			ret = vcrtc_fence_wait(state->dev, fence, interruptible);
			dma_fence_put(fence);
			if (ret)
				return ret;
		}
	}
	return 0;
}
