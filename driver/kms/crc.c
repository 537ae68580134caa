// SPDX-License-Identifier: GPL-2.0-only
/* CRCs through debugfs: the CRC-32 of each frame, as a capture would give its bytes. */
#include <linux/anon_inodes.h>
#include <linux/crc32.h>
#include <linux/delay.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>

#include <drm/drm_crtc.h>
#include <drm/drm_debugfs_crc.h>
#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "head/render.h"
#include "kms/drm_compat.h"
#include "kms/objects.h"

/* Entries to add before the reader gets a moment to empty DRM's ring, which holds 128. */
#define VCRTC_CRC_BURST	32

struct vcrtc_crc {
	struct vcrtc_kms *kms;
	struct vcrtc_watcher watcher;

	struct mutex source_lock;	/* guards @pin, and who watches */
	struct file *pin;		/* set while CRCs are on */

	spinlock_t lock;		/* guards the rest */
	u64 first_frame;		/* since the CRTC came on; U64_MAX while it is off */
	u64 count_offset;
};

struct vcrtc_crc_sum {
	u32 value;
	size_t row_size;
};

static const char *const vcrtc_crc_sources[] = { "auto" };

static void vcrtc_crc_take(void *context, u32 y, u32 count, const u32 *pixels)
{
	struct vcrtc_crc_sum *sum = context;

	sum->value = crc32_le(sum->value, (const u8 *)pixels, count * sum->row_size);
}

static void vcrtc_crc_show(struct vcrtc_watcher *watcher, const struct vcrtc_frame *frame,
			   u64 first, u64 last)
{
	struct vcrtc_crc *crc = container_of(watcher, struct vcrtc_crc, watcher);
	struct vcrtc_kms *kms = crc->kms;
	struct vcrtc_crc_sum sum = { .value = ~0U };
	u64 from, offset, number;
	u32 value;

	spin_lock(&crc->lock);
	from = max(first, crc->first_frame);
	offset = crc->count_offset;
	spin_unlock(&crc->lock);

	/* Removing the debugfs file waits for its reader, whom only an entry wakes. */
	if (drm_dev_is_unplugged(&kms->drm))
		from = last;
	if (from > last)
		return;

	sum.row_size = frame->plan->layout.timing.hbw * sizeof(u32);
	if (vcrtc_render_through(kms->head, frame, vcrtc_crc_take, &sum))
		return;
	value = ~sum.value;

	for (number = from; number <= last; number++) {
		if (drm_crtc_add_crc_entry(&kms->crtc, true, number + offset, &value))
			break;
		if (!((number - from + 1) & (VCRTC_CRC_BURST - 1)))
			usleep_range(1000, 2000);
	}
}

void vcrtc_crc_crtc_on(struct vcrtc_crc *crc, u64 first_frame, u64 count_offset)
{
	spin_lock(&crc->lock);
	crc->first_frame = first_frame;
	crc->count_offset = count_offset;
	spin_unlock(&crc->lock);
}

void vcrtc_crc_crtc_off(struct vcrtc_crc *crc)
{
	vcrtc_crc_crtc_on(crc, U64_MAX, 0);
}

const char *const *vcrtc_crc_get_sources(struct drm_crtc *crtc, size_t *count)
{
	*count = ARRAY_SIZE(vcrtc_crc_sources);
	return vcrtc_crc_sources;
}

int vcrtc_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *values)
{
	if (source && strcmp(source, vcrtc_crc_sources[0]))
		return -EINVAL;
	*values = 1;
	return 0;
}

static int vcrtc_crc_unpin(struct inode *inode, struct file *file)
{
	drm_dev_put(file->private_data);
	return 0;
}

/*
 * DRM's data file holds neither the device nor the module, yet uses the CRTC when it
 * is closed, even after it has turned the source off. A file of our own holds both
 * for it, because fput() lets go only once that close has returned.
 */
static const struct file_operations vcrtc_crc_pin_fops = {
	.owner = THIS_MODULE,
	.release = vcrtc_crc_unpin,
};

int vcrtc_crc_set_source(struct drm_crtc *crtc, const char *source)
{
	struct vcrtc_kms *kms = to_vcrtc_kms(crtc->dev);
	struct vcrtc_crc *crc = kms->crc;
	struct file *pin = NULL;

	if (source) {
		pin = anon_inode_getfile("vcrtc-crc", &vcrtc_crc_pin_fops, crtc->dev, O_RDONLY);
		if (IS_ERR(pin))
			return PTR_ERR(pin);
		drm_dev_get(crtc->dev);
	}

	mutex_lock(&crc->source_lock);
	vcrtc_scan_watch(kms->head, source ? &crc->watcher : NULL);
	swap(crc->pin, pin);
	mutex_unlock(&crc->source_lock);

	if (pin)
		fput(pin);
	return 0;
}

int vcrtc_crc_init(struct vcrtc_kms *kms)
{
	struct vcrtc_crc *crc = drmm_kzalloc(&kms->drm, sizeof(*crc), GFP_KERNEL);

	if (!crc)
		return -ENOMEM;
	crc->kms = kms;
	crc->watcher.show = vcrtc_crc_show;
	crc->first_frame = U64_MAX;
	spin_lock_init(&crc->lock);
	kms->crc = crc;
	return drmm_mutex_init(&kms->drm, &crc->source_lock);
}
