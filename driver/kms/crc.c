// SPDX-License-Identifier: GPL-2.0-only
/* CRCs through debugfs: an entry with the checksum of each frame. */
#include <linux/delay.h>
#include <linux/file.h>

#include <drm/drm_crtc.h>
#include <drm/drm_debugfs_crc.h>
#include <drm/drm_managed.h>

#include "head/checksum.h"
#include "kms/objects.h"
#include "kms/workarounds.h"

/* DRM's ring holds 128 entries. After adding this many, give the reader time to empty it. */
#define VCRTC_CRC_BURST	32

struct vcrtc_crc {
	struct drm_crtc *crtc;
	struct vcrtc_viewer viewer;

	/* The last CRC that was computed, and its frame or 0. The vblank work owns them. */
	u32 value;
	u64 value_frame;

	struct mutex source_lock;	/* guards @pin, and turning CRCs on and off */
	struct file *pin;		/* set while CRCs are on */

	spinlock_t lock;		/* guards the members below */
	u64 first_frame;		/* when the CRTC came on, or U64_MAX while it is off */
	u64 count_offset;		/* as in struct vcrtc_output, from @first_frame on */
};

static const char *const vcrtc_crc_sources[] = { "auto" };

/* Leave the CRC of @view in @crc->value. */
static int vcrtc_crc_compute(struct vcrtc_crc *crc, const struct vcrtc_view *view)
{
	int ret = vcrtc_view_checksum(view, &crc->value);

	if (!ret)
		crc->value_frame = view->tick.frame;

	/* If it is too late to read the buffers, share the CRC of an earlier frame of theirs. */
	if (ret == -ESTALE && crc->value_frame && crc->value_frame >= view->since)
		return 0;
	return ret;
}

static int vcrtc_crc_show(struct vcrtc_viewer *viewer, const struct vcrtc_view *view)
{
	struct vcrtc_crc *crc = container_of(viewer, struct vcrtc_crc, viewer);
	u64 first, last = view->tick.frame, offset, frame;
	int ret;

	spin_lock(&crc->lock);
	first = max(view->first, crc->first_frame);
	offset = crc->count_offset;
	spin_unlock(&crc->lock);

	/* The CRTC comes on a moment before its first flip, and nothing is shown until then. */
	if (!view->scanout || !to_vcrtc_kms_scanout(view->scanout)->active)
		first = U64_MAX;

	/* Removing the debugfs file waits for its reader, and only an entry wakes the reader. */
	if (drm_dev_is_unplugged(crc->crtc->dev))
		first = last;
	if (first > last)
		return 0;

	ret = vcrtc_crc_compute(crc, view);
	if (ret)
		return ret;

	for (frame = first; frame <= last; frame++) {
		if (drm_crtc_add_crc_entry(crc->crtc, true, frame + offset, &crc->value))
			break;
		if (!((frame - first + 1) & (VCRTC_CRC_BURST - 1)))
			usleep_range(1000, 2000);
	}
	return 0;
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

int vcrtc_crc_set_source(struct drm_crtc *crtc, const char *source)
{
	struct file *pin = source ? vcrtc_pin_for_crc_file(crtc->dev) : NULL;
	struct vcrtc_output *output = to_vcrtc_output(crtc);
	struct vcrtc_crc *crc = output->crc;

	if (IS_ERR(pin))
		return PTR_ERR(pin);

	mutex_lock(&crc->source_lock);
	vcrtc_scan_watch(output->head, NULL);
	crc->value_frame = 0;
	if (source)
		vcrtc_scan_watch(output->head, &crc->viewer);
	swap(crc->pin, pin);
	mutex_unlock(&crc->source_lock);

	if (pin)
		fput(pin);
	return 0;
}

int vcrtc_crc_init(struct vcrtc_output *output)
{
	struct drm_device *drm = output->crtc.dev;
	struct vcrtc_crc *crc = drmm_kzalloc(drm, sizeof(*crc), GFP_KERNEL);

	if (!crc)
		return -ENOMEM;
	crc->crtc = &output->crtc;
	crc->viewer.show = vcrtc_crc_show;
	crc->first_frame = U64_MAX;
	spin_lock_init(&crc->lock);
	output->crc = crc;
	return drmm_mutex_init(drm, &crc->source_lock);
}
