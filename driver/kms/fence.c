// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM's own handling of fences takes the device to be there for good. Its out-fences
 * have their lock and their names in the CRTC or the connector, which a sync file may
 * outlive. And its helpers wait for an in-fence without end, with the removal behind them.
 */
#include <linux/dma-fence.h>
#include <linux/dma-resv.h>
#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_vblank.h>

#include "kms/fence.h"
#include "kms/objects.h"

/* How often a wait looks whether the device is still there. */
#define VCRTC_FENCE_LOOK_MS	100

/* Of all out-fences. Taken in the timer, and only their callbacks run inside. */
static DEFINE_SPINLOCK(vcrtc_fence_lock);

static const char *vcrtc_fence_driver_name(struct dma_fence *fence)
{
	return KBUILD_MODNAME;
}

static const char *vcrtc_fence_crtc_name(struct dma_fence *fence)
{
	return "crtc";
}

static const char *vcrtc_fence_writeback_name(struct dma_fence *fence)
{
	return "writeback";
}

static void vcrtc_fence_release(struct dma_fence *fence)
{
	dma_fence_free(fence);
	module_put(THIS_MODULE);
}

static const struct dma_fence_ops vcrtc_crtc_fence_ops = {
	.get_driver_name = vcrtc_fence_driver_name,
	.get_timeline_name = vcrtc_fence_crtc_name,
	.release = vcrtc_fence_release,
};

static const struct dma_fence_ops vcrtc_writeback_fence_ops = {
	.get_driver_name = vcrtc_fence_driver_name,
	.get_timeline_name = vcrtc_fence_writeback_name,
	.release = vcrtc_fence_release,
};

/* The ioctl installs the sync file only after the commit, so the fence is still ours alone. */
static void vcrtc_fence_adopt(struct dma_fence *fence, const struct dma_fence_ops *ops)
{
	unsigned int references;

	if (!fence)
		return;
	__module_get(THIS_MODULE);
	references = kref_read(&fence->refcount);
	dma_fence_init(fence, ops, &vcrtc_fence_lock, fence->context, fence->seqno);
	while (--references)
		dma_fence_get(fence);
}

void vcrtc_fence_adopt_outgoing(struct drm_atomic_state *state)
{
	struct vcrtc_kms *kms = to_vcrtc_kms(state->dev);
	struct drm_connector_state *writeback;
	struct drm_crtc_state *crtc;

	crtc = drm_atomic_get_new_crtc_state(state, &kms->crtc);
	if (crtc && crtc->event)
		vcrtc_fence_adopt(crtc->event->base.fence, &vcrtc_crtc_fence_ops);

	writeback = drm_atomic_get_new_connector_state(state, &kms->writeback.base.base);
	if (writeback && writeback->writeback_job)
		vcrtc_fence_adopt(writeback->writeback_job->out_fence, &vcrtc_writeback_fence_ops);
}

int vcrtc_fence_take_incoming(struct drm_atomic_state *state)
{
	struct drm_plane_state *new;
	struct drm_crtc_state *crtc;
	struct drm_plane *plane;
	int i, ret;

	for_each_new_plane_in_state(state, plane, new, i) {
		/* A plane that is off has nothing to wait for, and the helper would leak it. */
		if (new->fb) {
			ret = drm_gem_plane_helper_prepare_fb(plane, new);
			if (ret)
				return ret;
			crtc = drm_atomic_get_new_crtc_state(state, new->crtc);
			to_vcrtc_crtc_state(crtc)->in_fence[drm_plane_index(plane)] = new->fence;
		} else {
			dma_fence_put(new->fence);
		}
		new->fence = NULL;
	}
	return 0;
}

/* Puts the fence, which may be NULL. */
static int vcrtc_fence_await(struct drm_device *drm, struct dma_fence *fence, bool interruptible)
{
	long ret = !fence;

	while (!ret) {
		ret = dma_fence_wait_timeout(fence, interruptible,
					     msecs_to_jiffies(VCRTC_FENCE_LOOK_MS));
		if (!ret && drm_dev_is_unplugged(drm))
			ret = -ENODEV;
	}
	dma_fence_put(fence);
	return min(ret, 0L);
}

/* The core's own commits, such as the removal of a framebuffer, must not fail at an unplug. */
int vcrtc_fence_await_incoming(struct drm_atomic_state *state, bool interruptible)
{
	struct vcrtc_kms *kms = to_vcrtc_kms(state->dev);
	struct drm_crtc_state *crtc;
	struct dma_fence **in_fence;
	int i, ret;

	crtc = drm_atomic_get_new_crtc_state(state, &kms->crtc);
	if (!crtc)
		return 0;

	in_fence = to_vcrtc_crtc_state(crtc)->in_fence;
	/* A GPU that knows when its work is wanted can raise its clock in time. */
	if (crtc->active && !drm_atomic_crtc_needs_modeset(crtc))
		for (i = 0; i < VCRTC_PLANES; i++)
			if (in_fence[i])
				dma_fence_set_deadline(in_fence[i], vcrtc_clock_next(kms->head));

	for (i = 0; i < VCRTC_PLANES; i++) {
		ret = vcrtc_fence_await(state->dev, in_fence[i], interruptible);
		in_fence[i] = NULL;
		if (ret && ret != -ENODEV)
			return ret;
	}
	return 0;
}

int vcrtc_fence_await_buffer(struct drm_gem_object *buffer)
{
	struct dma_fence *fence;

	if (!buffer->import_attach)
		return 0;
	return dma_resv_get_singleton(buffer->resv, dma_resv_usage_rw(true), &fence) ?:
	       vcrtc_fence_await(buffer->dev, fence, true);
}
