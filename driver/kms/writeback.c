// SPDX-License-Identifier: GPL-2.0-only
/*
 * The writeback connector. Each job carries the scanout of its own commit to the head,
 * so it shows that commit however many others have followed.
 */
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_edid.h>
#include <drm/drm_gem.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>

#include "kms/dma_buf.h"
#include "kms/framebuffer.h"
#include "kms/objects.h"
#include "kms/store.h"
#include "kms/workarounds.h"

/* The commit owns a job until it is submitted, and then the head does. */
struct vcrtc_kms_job {
	struct vcrtc_writeback_job base;
	struct drm_writeback_job *drm_job;
	struct vcrtc_store store;
	struct vcrtc_cpu_access *access;	/* NULL unless the buffer is imported */
	bool writing;				/* @access has begun */
};

static struct vcrtc_kms_job *to_vcrtc_kms_job(struct vcrtc_writeback_job *job)
{
	return container_of(job, struct vcrtc_kms_job, base);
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

/*
 * The access begins before the out-fence is handed out. Later, a compositor may have added
 * that fence to the buffer, and dma_buf_begin_cpu_access() would wait for the job itself.
 */
static int vcrtc_writeback_begin_access(struct vcrtc_kms_job *job)
{
	struct dma_buf_attachment *import = job->drm_job->fb->obj[0]->import_attach;
	int ret;

	if (!import)
		return 0;
	job->access = vcrtc_cpu_access_create(import->dmabuf, DMA_BIDIRECTIONAL);
	ret = job->access ? vcrtc_cpu_access_begin(job->access) : -ENOMEM;
	job->writing = !ret;
	return ret;
}

static void vcrtc_writeback_end_access(struct vcrtc_kms_job *job)
{
	if (job->writing)
		vcrtc_cpu_access_end(job->access);
	job->writing = false;
}

static void vcrtc_writeback_signal(struct vcrtc_writeback_job *base, int result)
{
	struct vcrtc_kms_job *job = to_vcrtc_kms_job(base);

	vcrtc_writeback_end_access(job);
	vcrtc_writeback_job_signal(job->drm_job, result);
}

/* The core calls vcrtc_writeback_cleanup_job() from here. */
static void vcrtc_writeback_release(struct vcrtc_writeback_job *base)
{
	drm_writeback_cleanup_job(to_vcrtc_kms_job(base)->drm_job);
}

static const struct vcrtc_writeback_ops vcrtc_writeback_ops = {
	.signal = vcrtc_writeback_signal,
	.release = vcrtc_writeback_release,
};

static void vcrtc_writeback_free(struct vcrtc_kms_job *job)
{
	vcrtc_writeback_end_access(job);
	vcrtc_cpu_access_destroy(job->access);
	vcrtc_scanout_put(job->base.scanout);
	kfree(job);
}

static int vcrtc_writeback_prepare_job(struct drm_writeback_connector *connector,
				       struct drm_writeback_job *drm_job)
{
	struct vcrtc_output *output = container_of(connector, struct vcrtc_output, writeback);
	struct vcrtc_kms_job *job;
	int ret;

	if (!drm_job->fb)
		return 0;
	job = kzalloc(sizeof(*job), GFP_KERNEL_ACCOUNT);
	if (!job)
		return -ENOMEM;
	job->drm_job = drm_job;
	job->base.ops = &vcrtc_writeback_ops;
	job->base.scanout = vcrtc_scanout_get(output->writeback_scanout);
	vcrtc_store_init(&job->store, drm_job->fb, &job->base.target);

	ret = vcrtc_writeback_begin_access(job) ?:
	      vcrtc_writeback_prepare(output->head, &job->base);
	if (ret)
		vcrtc_writeback_free(job);
	else
		drm_job->priv = job;
	return ret;
}

static void vcrtc_writeback_cleanup_job(struct drm_writeback_connector *connector,
					struct drm_writeback_job *drm_job)
{
	struct vcrtc_kms_job *job = drm_job->priv;

	if (!job)
		return;
	vcrtc_writeback_cleanup(&job->base);
	vcrtc_writeback_free(job);
}

static void vcrtc_writeback_atomic_commit(struct drm_connector *connector,
					  struct drm_atomic_state *state)
{
	struct drm_connector_state *new = drm_atomic_get_new_connector_state(state, connector);
	struct vcrtc_kms_job *job = vcrtc_writeback_job_take(new)->priv;

	vcrtc_writeback_submit(&job->base);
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

/* The CRTC and the description's encoders must exist already. */
int vcrtc_writeback_connector_init(struct vcrtc_output *output)
{
	struct drm_writeback_connector *writeback = &output->writeback;
	u32 formats[VCRTC_STORE_FORMATS];
	struct drm_encoder *encoder;
	int ret;

	vcrtc_store_list_formats(formats);
	drm_connector_helper_add(&writeback->base, &vcrtc_writeback_helper_funcs);
	ret = drm_writeback_connector_init(output->crtc.dev, writeback, &vcrtc_writeback_funcs,
					   NULL, formats, ARRAY_SIZE(formats),
					   drm_crtc_mask(&output->crtc));
	if (ret)
		return ret;

	/* Writeback can run beside any encoder of its CRTC. That includes its own. */
	drm_for_each_encoder(encoder, output->crtc.dev) {
		if (encoder->possible_crtcs & drm_crtc_mask(&output->crtc)) {
			encoder->possible_clones |= drm_encoder_mask(&writeback->encoder);
			writeback->encoder.possible_clones |= drm_encoder_mask(encoder);
		}
	}
	return 0;
}
