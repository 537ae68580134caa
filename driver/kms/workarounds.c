// SPDX-License-Identifier: GPL-2.0-only
/*
 * Workarounds for bugs in the DRM core. Most of them show only when a device is removed
 * while it is in use, or when probe runs out of memory. Each one names the kernels in
 * whose source the bug was found. Check them again when a newer kernel is supported.
 */
#include <linux/anon_inodes.h>
#include <linux/dma-fence.h>
#include <linux/fs.h>
#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_vblank.h>
#include <drm/drm_writeback.h>

#include "kms/workarounds.h"

/*
 * Bug: an out-fence points into its device. In Linux 6.1, 6.12 and 7.3.
 *
 * drm_crtc_create_fence() and drm_writeback_get_out_fence() take the fence's lock, and its
 * names, from the CRTC or the connector. A sync file can outlive the device, and querying
 * or polling it then reads freed memory.
 *
 * We initialise each fence again, with a static lock and static names, and let it hold the
 * module. This relies on dma_fence_init() doing nothing but set the fence's members.
 */
static DEFINE_SPINLOCK(vcrtc_out_fence_lock);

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

/* This may drop the module's last reference. See vcrtc_card_driver_exit(). */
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

/* The ioctl installs the sync file only after the commit, so nobody else knows the fence. */
static void vcrtc_adopt_fence(struct dma_fence *fence, const struct dma_fence_ops *ops)
{
	unsigned int references;

	if (!fence)
		return;
	__module_get(THIS_MODULE);
	references = kref_read(&fence->refcount);
	dma_fence_init(fence, ops, &vcrtc_out_fence_lock, fence->context, fence->seqno);
	while (--references)
		dma_fence_get(fence);
}

void vcrtc_adopt_out_fences(struct drm_atomic_state *state)
{
	struct drm_connector_state *connector_state;
	struct drm_crtc_state *crtc_state;
	struct drm_connector *connector;
	struct drm_crtc *crtc;
	int i;

	for_each_new_crtc_in_state(state, crtc, crtc_state, i)
		if (crtc_state->event)
			vcrtc_adopt_fence(crtc_state->event->base.fence, &vcrtc_crtc_fence_ops);

	for_each_new_connector_in_state(state, connector, connector_state, i)
		if (connector_state->writeback_job)
			vcrtc_adopt_fence(connector_state->writeback_job->out_fence,
					  &vcrtc_writeback_fence_ops);
}

/*
 * Bug: the CRC data file holds neither the device nor the driver. In Linux 6.1, 6.12 and 7.3.
 *
 * crtc_crc_release() calls set_crc_source() and then goes on using the CRTC, which may have
 * been freed while the file was open.
 *
 * While CRCs are on, we keep an anonymous file that holds both. A file is used because
 * fput() defers its release until the close() that called it has finished.
 */
static int vcrtc_crc_pin_release(struct inode *inode, struct file *file)
{
	drm_dev_put(file->private_data);
	return 0;
}

static const struct file_operations vcrtc_crc_pin_fops = {
	.owner = THIS_MODULE,
	.release = vcrtc_crc_pin_release,
};

struct file *vcrtc_pin_for_crc_file(struct drm_device *drm)
{
	struct file *pin = anon_inode_getfile("vcrtc-crc", &vcrtc_crc_pin_fops, drm, O_RDONLY);

	if (!IS_ERR(pin))
		drm_dev_get(drm);
	return pin;
}

/*
 * Bug: drm_dev_register() leaves drm_device.registered set when one of its later steps
 * fails. In Linux 6.1, 6.12 and 7.3.
 *
 * Cleaning up the KMS objects then warns that they are removed from a registered device.
 */
int vcrtc_drm_dev_register(struct drm_device *drm)
{
	int ret = drm_dev_register(drm, 0);

	if (ret)
		drm->registered = false;
	return ret;
}

/*
 * Bug: a writeback job can outlive its connector. In Linux 6.1, 6.12 and 7.3.
 *
 * drm_writeback_signal_completion() leaves the job to a system workqueue, which a driver
 * cannot flush. That work uses the connector, which may have been freed by then.
 *
 * We keep jobs out of the connector's queue, and free them from work that removal flushes.
 */
struct drm_writeback_job *vcrtc_writeback_job_take(struct drm_connector_state *state)
{
	struct drm_writeback_job *job = state->writeback_job;

	state->writeback_job = NULL;
	return job;
}

void vcrtc_writeback_job_signal(struct drm_writeback_job *job, int error)
{
	struct dma_fence *fence = job->out_fence;

	if (!fence)
		return;
	if (error)
		dma_fence_set_error(fence, error);
	dma_fence_signal(fence);
	job->out_fence = NULL;
	dma_fence_put(fence);
}

/*
 * Bug: a CRTC stays on the device's list when its initialisation fails late, in
 * drm_crtc_crc_init(). In Linux 6.1, 6.12 and 7.3.
 *
 * drm_mode_config_cleanup() then calls the destroy() hook, which a managed CRTC does not have.
 */
int vcrtc_drmm_crtc_init(struct drm_device *drm, struct drm_crtc *crtc, struct drm_plane *primary,
			 struct drm_plane *cursor, const struct drm_crtc_funcs *funcs)
{
	int listed = drm->mode_config.num_crtc;
	int ret = drmm_crtc_init_with_planes(drm, crtc, primary, cursor, funcs, NULL);

	if (ret && drm->mode_config.num_crtc > listed)
		drm_crtc_cleanup(crtc);
	return ret;
}
