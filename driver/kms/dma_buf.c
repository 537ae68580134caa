// SPDX-License-Identifier: GPL-2.0-only
/* Mapping an imported buffer, and CPU access to it that never waits for another device. */
#include <linux/dma-resv.h>
#include <linux/kref.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "compat.h"
#include "kms/dma_buf.h"

/* How long to wait for an exporter, and how often to look for a new fence meanwhile. */
#define VCRTC_EXPORTER_TIMEOUT_MS	1000
#define VCRTC_FENCE_POLL_MS		10

struct vcrtc_cpu_access {
	struct kref ref;		/* held by the owner, and by @work while it is queued */
	struct dma_buf *dmabuf;
	enum dma_data_direction direction;
	struct work_struct work;
	wait_queue_head_t wait;		/* woken after each call to the exporter */

	spinlock_t lock;		/* guards the members below */
	unsigned int users;
	unsigned long requested;	/* counts the calls of vcrtc_cpu_access_begin() */
	unsigned long served;		/* the value of @requested that @work has acted on */
	bool begun;			/* the exporter's access is open */
	int error;			/* of the last dma_buf_begin_cpu_access() */
};

static struct workqueue_struct *vcrtc_dma_buf_wq;
static unsigned int vcrtc_dma_buf_users;

int vcrtc_dma_buf_init(void)
{
	if (!vcrtc_dma_buf_users)
		vcrtc_dma_buf_wq = alloc_workqueue("vcrtc-dma-buf", WQ_UNBOUND, 0);
	if (!vcrtc_dma_buf_wq)
		return -ENOMEM;
	vcrtc_dma_buf_users++;
	return 0;
}

void vcrtc_dma_buf_exit(void)
{
	if (!--vcrtc_dma_buf_users)
		destroy_workqueue(vcrtc_dma_buf_wq);
}

/* The composer reads with plain loads, which the aperture of another card does not allow. */
int vcrtc_dma_buf_vmap(struct dma_buf *dmabuf, struct iosys_map *map)
{
	int ret = dma_buf_vmap_unlocked(dmabuf, map);

	if (ret || !map->is_iomem)
		return ret;
	dma_buf_vunmap_unlocked(dmabuf, map);
	return -EINVAL;
}

static void vcrtc_cpu_access_release(struct kref *ref)
{
	struct vcrtc_cpu_access *access = container_of(ref, struct vcrtc_cpu_access, ref);

	dma_buf_put(access->dmabuf);
	kfree(access);
}

void vcrtc_cpu_access_destroy(struct vcrtc_cpu_access *access)
{
	if (access)
		kref_put(&access->ref, vcrtc_cpu_access_release);
}

/* Each request gets a new begin, so that it sees what a device has written since the last. */
static void vcrtc_cpu_access_work(struct work_struct *work)
{
	struct vcrtc_cpu_access *access = container_of(work, struct vcrtc_cpu_access, work);
	unsigned long requested;
	bool wanted, begun;
	int error = 0;

	spin_lock(&access->lock);
	requested = access->requested;
	wanted = access->users;
	begun = access->begun;
	spin_unlock(&access->lock);

	if (begun && (!wanted || requested != access->served)) {
		dma_buf_end_cpu_access(access->dmabuf, access->direction);
		begun = false;
	}
	/* This may wait for a fence for ever. Have rmmod refused meanwhile, instead of hanging. */
	if (wanted && !begun && try_module_get(THIS_MODULE)) {
		error = dma_buf_begin_cpu_access(access->dmabuf, access->direction);
		begun = !error;
		module_put(THIS_MODULE);
	}

	spin_lock(&access->lock);
	access->served = requested;
	access->begun = begun;
	access->error = error;
	spin_unlock(&access->lock);
	wake_up_all(&access->wait);
	vcrtc_cpu_access_destroy(access);
}

struct vcrtc_cpu_access *vcrtc_cpu_access_create(struct dma_buf *dmabuf,
						 enum dma_data_direction direction)
{
	struct vcrtc_cpu_access *access = kzalloc(sizeof(*access), GFP_KERNEL_ACCOUNT);

	if (!access)
		return NULL;
	kref_init(&access->ref);
	get_dma_buf(dmabuf);
	access->dmabuf = dmabuf;
	access->direction = direction;
	INIT_WORK(&access->work, vcrtc_cpu_access_work);
	init_waitqueue_head(&access->wait);
	spin_lock_init(&access->lock);
	return access;
}

static bool vcrtc_cpu_access_writes(const struct vcrtc_cpu_access *access)
{
	return access->direction != DMA_FROM_DEVICE;
}

/* Add @change to the users, have the work follow, and return the number of the request. */
static unsigned long vcrtc_cpu_access_update(struct vcrtc_cpu_access *access, int change)
{
	unsigned long request;

	spin_lock(&access->lock);
	access->users += change;
	access->requested += change > 0;
	request = access->requested;
	spin_unlock(&access->lock);

	kref_get(&access->ref);
	if (!queue_work(vcrtc_dma_buf_wq, &access->work))
		vcrtc_cpu_access_destroy(access);
	return request;
}

/* Has the work served @request, and with @closed also ended the access again? */
static bool vcrtc_cpu_access_reached(struct vcrtc_cpu_access *access, unsigned long request,
				     bool closed)
{
	bool reached;

	spin_lock(&access->lock);
	reached = (long)(access->served - request) >= 0 && !(closed && access->begun);
	spin_unlock(&access->lock);
	return reached;
}

/* Is the work unable to serve @request, because it has to wait for a fence? */
static bool vcrtc_cpu_access_is_blocked(struct vcrtc_cpu_access *access, unsigned long request)
{
	return !vcrtc_cpu_access_reached(access, request, false) &&
	       !dma_resv_test_signaled(access->dmabuf->resv,
				       dma_resv_usage_rw(vcrtc_cpu_access_writes(access)));
}

static bool vcrtc_cpu_access_wait(struct vcrtc_cpu_access *access, unsigned long request,
				  bool closed)
{
	unsigned long timeout = jiffies + msecs_to_jiffies(VCRTC_EXPORTER_TIMEOUT_MS);

	while (!vcrtc_cpu_access_is_blocked(access, request) && time_before(jiffies, timeout))
		if (wait_event_timeout(access->wait,
				       vcrtc_cpu_access_reached(access, request, closed),
				       msecs_to_jiffies(VCRTC_FENCE_POLL_MS)))
			return true;
	return false;
}

int vcrtc_cpu_access_begin(struct vcrtc_cpu_access *access)
{
	int error;

	if (!access || !vcrtc_cpu_access_wait(access, vcrtc_cpu_access_update(access, 1), false))
		return 0;
	error = READ_ONCE(access->error);
	if (error)
		vcrtc_cpu_access_update(access, -1);
	return error;
}

void vcrtc_cpu_access_end(struct vcrtc_cpu_access *access)
{
	unsigned long request;

	if (!access)
		return;
	request = vcrtc_cpu_access_update(access, -1);
	if (vcrtc_cpu_access_writes(access))
		vcrtc_cpu_access_wait(access, request, true);
}

VCRTC_IMPORT_DMA_BUF;
