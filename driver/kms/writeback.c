// SPDX-License-Identifier: GPL-2.0-only
/*
 * The writeback connector. Each job is a request to the scan work that carries its
 * own commit's scanout, so it shows that commit however many have followed it.
 */
#include <linux/dma-direction.h>
#include <linux/dma-fence.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_edid.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_writeback.h>

#include "kms/drm_compat.h"
#include "kms/fence.h"
#include "kms/framebuffer.h"
#include "kms/kms.h"
#include "kms/objects.h"
#include "kms/store.h"

/* A commit that finds this many jobs unfinished waits for one. */
#define VCRTC_WRITEBACK_QUEUE	16

/* The commit's until it is queued, and then the scan work's. */
struct vcrtc_writeback_job {
	struct drm_writeback_job *base;
	struct vcrtc_request request;
	struct vcrtc_guarded guarded;	/* if it has a fence */
	bool writing;			/* the buffer is under CPU access */
};

static struct vcrtc_writeback *to_vcrtc_writeback(struct drm_writeback_connector *connector)
{
	return container_of(connector, struct vcrtc_writeback, base);
}

static int vcrtc_writeback_atomic_check(struct drm_connector *connector,
					struct drm_atomic_state *state)
{
	struct drm_connector_state *new = drm_atomic_get_new_connector_state(state, connector);
	const struct drm_display_mode *mode;
	struct drm_framebuffer *fb;

	if (!new->crtc || !new->writeback_job || !new->writeback_job->fb)
		return 0;
	fb = new->writeback_job->fb;
	mode = &drm_atomic_get_new_crtc_state(state, new->crtc)->mode;

	if (fb->width != mode->hdisplay || fb->height != mode->vdisplay) {
		drm_dbg_atomic(fb->dev, "the writeback buffer is %ux%u, and the mode %ux%u\n",
			       fb->width, fb->height, mode->hdisplay, mode->vdisplay);
		return -EINVAL;
	}
	if (!vcrtc_store_has_format(fb->format->format)) {
		drm_dbg_atomic(fb->dev, "%p4cc cannot be written back\n", &fb->format->format);
		return -EINVAL;
	}
	return 0;
}

static void vcrtc_writeback_end_access(struct vcrtc_writeback_job *job)
{
	if (job->writing)
		drm_gem_fb_end_cpu_access(job->base->fb, DMA_BIDIRECTIONAL);
	job->writing = false;
}

/*
 * drm_writeback_signal_completion() would leave the job to a system workqueue that
 * no driver can flush, to touch the connector after the device is gone.
 */
static void vcrtc_writeback_serve(struct vcrtc_request *request, const struct vcrtc_frame *frame,
				  struct vcrtc_tick tick)
{
	struct vcrtc_writeback_job *job = container_of(request, typeof(*job), request);
	struct vcrtc_writeback *writeback = to_vcrtc_writeback(job->base->connector);
	struct dma_fence *fence = job->base->out_fence;
	int ret = PTR_ERR_OR_ZERO(frame);

	/* If the watchdog has given up on the job, the buffer is its owner's again. */
	if (!ret && !(fence && dma_fence_is_signaled(fence)))
		ret = vcrtc_store_frame(job->base->fb, frame);
	vcrtc_writeback_end_access(job);
	if (fence)
		vcrtc_watchdog_signal(&writeback->watchdog, &job->guarded, ret);
	drm_writeback_cleanup_job(job->base);

	atomic_dec(&writeback->queued);
	wake_up(&writeback->wait);
}

/*
 * CPU access begins here, before the out-fence exists for anyone else: later, it
 * could find that very fence among the buffer's, and wait for itself.
 */
static int vcrtc_writeback_prepare_job(struct drm_writeback_connector *connector,
				       struct drm_writeback_job *base)
{
	struct vcrtc_writeback *writeback = to_vcrtc_writeback(connector);
	struct vcrtc_writeback_job *job;
	int ret;

	if (!base->fb)
		return 0;

	ret = wait_event_interruptible(writeback->wait,
				       atomic_read(&writeback->queued) < VCRTC_WRITEBACK_QUEUE) ?:
	      vcrtc_fence_await_buffer(base->fb->obj[0]);
	if (ret)
		return ret;

	job = kzalloc(sizeof(*job), GFP_KERNEL);
	if (!job)
		return -ENOMEM;

	ret = drm_gem_fb_begin_cpu_access(base->fb, DMA_BIDIRECTIONAL);
	if (ret) {
		kfree(job);
		return ret;
	}
	job->writing = true;
	job->base = base;
	job->request.serve = vcrtc_writeback_serve;
	base->priv = job;
	return 0;
}

static void vcrtc_writeback_cleanup_job(struct drm_writeback_connector *connector,
					struct drm_writeback_job *base)
{
	struct vcrtc_writeback_job *job = base->priv;

	if (!job)
		return;
	vcrtc_writeback_end_access(job);
	vcrtc_scanout_put(job->request.scanout);
	kfree(job);
}

static void vcrtc_writeback_atomic_commit(struct drm_connector *connector,
					  struct drm_atomic_state *state)
{
	struct drm_connector_state *new = drm_atomic_get_new_connector_state(state, connector);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);
	struct vcrtc_writeback_job *job = new->writeback_job->priv;
	struct vcrtc_writeback *writeback = to_vcrtc_writeback(job->base->connector);

	new->writeback_job = NULL;
	job->request.scanout = to_vcrtc_crtc_state(crtc_state)->scanout;
	kref_get(&job->request.scanout->ref);

	if (job->base->out_fence)
		vcrtc_watchdog_guard(&writeback->watchdog, &job->guarded, job->base->out_fence);
	atomic_inc(&writeback->queued);
	vcrtc_scan_request(to_vcrtc_kms(connector->dev)->head, &job->request);
}

static int vcrtc_writeback_get_modes(struct drm_connector *connector)
{
	return drm_add_modes_noedid(connector, VCRTC_MAX_SIZE, VCRTC_MAX_SIZE);
}

static const struct drm_connector_helper_funcs vcrtc_writeback_helper_funcs = {
	.get_modes = vcrtc_writeback_get_modes,
	.atomic_check = vcrtc_writeback_atomic_check,
	.prepare_writeback_job = vcrtc_writeback_prepare_job,
	.cleanup_writeback_job = vcrtc_writeback_cleanup_job,
	.atomic_commit = vcrtc_writeback_atomic_commit,
};

static const struct drm_connector_funcs vcrtc_writeback_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

int vcrtc_writeback_init(struct vcrtc_kms *kms)
{
	struct vcrtc_writeback *writeback = &kms->writeback;
	struct drm_encoder *own = &writeback->base.encoder;
	struct drm_encoder *monitors = kms->encoder;
	u32 formats[VCRTC_STORE_FORMATS];
	int ret;

	vcrtc_watchdog_init(&writeback->watchdog);
	init_waitqueue_head(&writeback->wait);
	vcrtc_store_list_formats(formats);
	drm_connector_helper_add(&writeback->base.base, &vcrtc_writeback_helper_funcs);

	ret = drm_writeback_connector_init(&kms->drm, &writeback->base, &vcrtc_writeback_funcs,
					   NULL, formats, ARRAY_SIZE(formats),
					   drm_crtc_mask(&kms->crtc));
	if (ret)
		return ret;

	own->possible_clones = drm_encoder_mask(own) | drm_encoder_mask(monitors);
	monitors->possible_clones = own->possible_clones;
	return 0;
}
