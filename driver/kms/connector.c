// SPDX-License-Identifier: GPL-2.0-only
/* The monitor: a connector whose status, EDID and preferred mode come from the registers. */
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_edid.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "chip/registers/timing.h"
#include "kms/objects.h"
#include "monitor/edid.h"

/* How long a transaction waits for its hotplug event to have been sent. */
#define HOTPLUG_WAIT_MS	100

struct vcrtc_monitor {
	struct drm_connector connector;
	struct vcrtc_head *head;
	struct work_struct hotplug;
	wait_queue_head_t wait;		/* woken when @announced changes */
	atomic_t changes;		/* counts the changes to the monitor */
	atomic_t announced;		/* the count at the last hotplug event */
};

/* The EDID that the monitor returns when DRM reads it. */
struct edid_source {
	const u8 *data;
	u32 size;
};

static struct vcrtc_monitor *to_monitor(struct drm_connector *connector)
{
	return container_of(connector, struct vcrtc_monitor, connector);
}

void vcrtc_timing_from_mode(const struct drm_display_mode *mode, struct vcrtc_timing *timing)
{
	*timing = (struct vcrtc_timing) {
		.clock = mode->clock,
		.hc = mode->htotal,
		.hsw = mode->hsync_end - mode->hsync_start,
		.hbs = mode->htotal - mode->hsync_end,
		.hbw = mode->hdisplay,
		.vc = mode->vtotal,
		.vsw = mode->vsync_end - mode->vsync_start,
		.vbs = mode->vtotal - mode->vsync_end,
		.vbw = mode->vdisplay,
		.hsync = mode->flags & DRM_MODE_FLAG_PHSYNC ? VCRTC_POLARITY_POSITIVE :
							      VCRTC_POLARITY_NEGATIVE,
		.vsync = mode->flags & DRM_MODE_FLAG_PVSYNC ? VCRTC_POLARITY_POSITIVE :
							      VCRTC_POLARITY_NEGATIVE,
	};
}

/* The type of @mode, and its position in a list, are left alone. */
void vcrtc_timing_to_mode(const struct vcrtc_timing *timing, struct drm_display_mode *mode)
{
	bool hsync = timing->hsync == VCRTC_POLARITY_POSITIVE;
	bool vsync = timing->vsync == VCRTC_POLARITY_POSITIVE;

	mode->clock = timing->clock;
	mode->hdisplay = timing->hbw;
	mode->hsync_end = timing->hc - timing->hbs;
	mode->hsync_start = mode->hsync_end - timing->hsw;
	mode->htotal = timing->hc;
	mode->vdisplay = timing->vbw;
	mode->vsync_end = timing->vc - timing->vbs;
	mode->vsync_start = mode->vsync_end - timing->vsw;
	mode->vtotal = timing->vc;
	mode->flags = (hsync ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
		      (vsync ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC);
	drm_mode_set_name(mode);
}

static int read_edid_block(void *context, u8 *buffer, unsigned int block, size_t size)
{
	const struct edid_source *source = context;
	size_t offset = (size_t)block * EDID_LENGTH;

	if (offset + size > source->size)
		return -EINVAL;
	memcpy(buffer, source->data + offset, size);
	return 0;
}

/* Let DRM read the EDID as it would from a monitor, so that DRM's EDID overrides apply. */
static const struct drm_edid *read_edid(struct drm_connector *connector,
					const struct vcrtc_regs *regs)
{
	u8 generated[VCRTC_EDID_GENERATED_SIZE];
	struct edid_source source = { .data = generated };

	if (regs->edid) {
		source.data = regs->edid->data;
		source.size = regs->edid->size;
	} else {
		source.size = vcrtc_edid_generate(&regs->timing,
						  to_monitor(connector)->head->serial, generated);
	}
	return drm_edid_read_custom(connector, read_edid_block, &source);
}

/* Use the registers, since an EDID rounds the clock. DRM merges this with the EDID's mode. */
static int add_preferred_mode(struct drm_connector *connector, const struct vcrtc_timing *timing)
{
	struct drm_display_mode *mode;

	list_for_each_entry(mode, &connector->probed_modes, head)
		mode->type &= ~DRM_MODE_TYPE_PREFERRED;

	mode = drm_mode_create(connector->dev);
	if (!mode)
		return 0;
	vcrtc_timing_to_mode(timing, mode);
	mode->type = DRM_MODE_TYPE_DRIVER | DRM_MODE_TYPE_PREFERRED;
	drm_mode_probed_add(connector, mode);
	return 1;
}

static int vcrtc_connector_get_modes(struct drm_connector *connector)
{
	struct vcrtc_regs *regs = vcrtc_head_get_regs(to_monitor(connector)->head, NULL);
	const struct drm_edid *edid = read_edid(connector, regs);
	int count;

	count = vcrtc_connector_take_edid(connector, edid);
	if (!regs->edid)
		count += drm_add_modes_noedid(connector, VCRTC_MAX_SIZE, VCRTC_MAX_SIZE);
	count += add_preferred_mode(connector, &regs->timing);

	drm_edid_free(edid);
	vcrtc_regs_put(regs);
	return count;
}

static enum drm_mode_status vcrtc_connector_mode_valid(struct drm_connector *connector,
						       VCRTC_MODE_VALID_CONST
						       struct drm_display_mode *mode)
{
	struct vcrtc_timing timing;

	vcrtc_timing_from_mode(mode, &timing);
	return vcrtc_timing_check(&timing, NULL) ? MODE_BAD : MODE_OK;
}

static enum drm_connector_status vcrtc_connector_detect(struct drm_connector *connector,
							bool force)
{
	struct vcrtc_regs *regs = vcrtc_head_get_regs(to_monitor(connector)->head, NULL);
	bool connected = regs->connector.connected;

	vcrtc_regs_put(regs);
	return connected ? connector_status_connected : connector_status_disconnected;
}

static const struct drm_connector_funcs vcrtc_connector_funcs = {
	.detect = vcrtc_connector_detect,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_connector_helper_funcs vcrtc_connector_helper_funcs = {
	.get_modes = vcrtc_connector_get_modes,
	.mode_valid = vcrtc_connector_mode_valid,
};

/* Only a DRM master can ask for a probe, so probe here for sysfs and all other readers. */
static void vcrtc_monitor_hotplug(struct work_struct *work)
{
	struct vcrtc_monitor *monitor = container_of(work, struct vcrtc_monitor, hotplug);
	struct drm_connector *connector = &monitor->connector;
	struct drm_mode_config *config = &connector->dev->mode_config;
	int changes = atomic_read_acquire(&monitor->changes);
	int idx;

	if (drm_dev_enter(connector->dev, &idx)) {
		mutex_lock(&config->mutex);
		connector->funcs->fill_modes(connector, config->max_width, config->max_height);
		mutex_unlock(&config->mutex);
		drm_kms_helper_connector_hotplug_event(connector);
		drm_dev_exit(idx);
	}

	atomic_set_release(&monitor->announced, changes);
	wake_up_all(&monitor->wait);
}

/*
 * A probe takes connection_mutex, which a commit may hold until a fence signals, so the
 * probe runs in a work item. That normally finishes at once. Waiting briefly for it lets
 * a script read the new EDID from sysfs with its next command.
 */
void vcrtc_connector_changed(struct vcrtc_output *output)
{
	struct vcrtc_monitor *monitor = to_monitor(output->connector);
	int change = atomic_inc_return(&monitor->changes);

	queue_work(system_long_wq, &monitor->hotplug);
	wait_event_timeout(monitor->wait, atomic_read_acquire(&monitor->announced) - change >= 0,
			   msecs_to_jiffies(HOTPLUG_WAIT_MS));
}

static void vcrtc_monitor_release(struct drm_device *drm, void *data)
{
	struct vcrtc_monitor *monitor = data;

	cancel_work_sync(&monitor->hotplug);
}

/* Create the monitor's connector and encoder. The CRTC must exist already. */
int vcrtc_connector_init(struct vcrtc_output *output)
{
	struct drm_device *drm = output->crtc.dev;
	struct drm_connector *connector;
	struct vcrtc_monitor *monitor;
	struct drm_encoder *encoder;
	int ret;

	encoder = drmm_plain_encoder_alloc(drm, NULL, DRM_MODE_ENCODER_VIRTUAL, NULL);
	if (IS_ERR(encoder))
		return PTR_ERR(encoder);
	encoder->possible_crtcs = drm_crtc_mask(&output->crtc);

	monitor = drmm_kzalloc(drm, sizeof(*monitor), GFP_KERNEL);
	if (!monitor)
		return -ENOMEM;
	monitor->head = output->head;
	INIT_WORK(&monitor->hotplug, vcrtc_monitor_hotplug);
	init_waitqueue_head(&monitor->wait);

	connector = &monitor->connector;
	ret = drmm_connector_init(drm, connector, &vcrtc_connector_funcs,
				  DRM_MODE_CONNECTOR_VIRTUAL, NULL);
	if (ret)
		return ret;
	drm_connector_helper_add(connector, &vcrtc_connector_helper_funcs);
	drm_connector_attach_edid_property(connector);
	connector->polled = DRM_CONNECTOR_POLL_HPD;

	ret = drm_connector_attach_encoder(connector, encoder);
	if (ret)
		return ret;

	output->encoder = encoder;
	output->connector = connector;
	return drmm_add_action_or_reset(drm, vcrtc_monitor_release, monitor);
}
