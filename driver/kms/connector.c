// SPDX-License-Identifier: GPL-2.0-only
/* The connectors and their status, with hotplug events. mode_list.c has their modes. */
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "chip/registers/timing.h"
#include "kms/kms.h"
#include "kms/objects.h"

/* How long a transaction waits for its hotplug event to have been sent. */
#define HOTPLUG_WAIT_MS	100

#define CONNECTED	VCRTC_REG(VCRTC_UNIT_CONNECTOR, 0, VCRTC_CONNECTOR_CONNECTED)

/* A description has DRM's numbers. */
static_assert(connector_status_connected == (int)VCRTC_CONNECTED &&
	      connector_status_disconnected == (int)VCRTC_DISCONNECTED &&
	      connector_status_unknown == (int)VCRTC_STATUS_UNKNOWN);

static enum drm_mode_status vcrtc_connector_mode_valid(struct drm_connector *connector,
						       VCRTC_MODE_VALID_CONST
						       struct drm_display_mode *mode)
{
	struct vcrtc_timing timing;

	vcrtc_timing_from_mode(mode, &timing);
	return vcrtc_timing_check(&timing, NULL) ? MODE_BAD : MODE_OK;
}

static int vcrtc_monitor_status(struct vcrtc_monitor *monitor)
{
	const int status = READ_ONCE(monitor->status);
	struct vcrtc_regs *regs;
	bool connected;

	if (!monitor->head)
		return status;
	regs = vcrtc_head_get_regs(monitor->head, NULL);
	connected = regs->connector.connected;
	vcrtc_regs_put(regs);

	if (!connected)
		return VCRTC_DISCONNECTED;
	return status == VCRTC_STATUS_UNKNOWN ? status : VCRTC_CONNECTED;
}

static enum drm_connector_status vcrtc_connector_detect(struct drm_connector *connector,
							bool force)
{
	return vcrtc_monitor_status(to_vcrtc_monitor(connector));
}

static const struct drm_connector_funcs vcrtc_connector_funcs = {
	.detect = vcrtc_connector_detect,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.reset = vcrtc_signal_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_connector_helper_funcs vcrtc_connector_helper_funcs = {
	.get_modes = vcrtc_connector_get_modes,
	.mode_valid = vcrtc_connector_mode_valid,
	.atomic_best_encoder = vcrtc_best_encoder,
};

/* Only a DRM master can ask for a probe, so the driver probes for sysfs and all other readers. */
void vcrtc_connector_probe(struct drm_connector *connector)
{
	struct drm_mode_config *config = &connector->dev->mode_config;

	mutex_lock(&config->mutex);
	vcrtc_signal_update_vrr_capable(to_vcrtc_monitor(connector));
	connector->funcs->fill_modes(connector, config->max_width, config->max_height);
	mutex_unlock(&config->mutex);
}

/* The register is read under the lock that a commit holds when it makes the link good. */
static void vcrtc_monitor_update_link(struct vcrtc_monitor *monitor)
{
	struct drm_modeset_lock *lock = &monitor->connector.dev->mode_config.connection_mutex;

	drm_modeset_lock(lock, NULL);
	monitor->connector.state->link_status = vcrtc_faults_link_is_bad(&monitor->head->faults) ?
						DRM_LINK_STATUS_BAD : DRM_LINK_STATUS_GOOD;
	drm_modeset_unlock(lock);
}

/* For a commit that has changed the link-status property from bad to good. */
void vcrtc_connector_link_is_good(struct drm_connector *connector)
{
	struct vcrtc_head *head;

	if (connector->connector_type == DRM_MODE_CONNECTOR_WRITEBACK)
		return;
	head = to_vcrtc_monitor(connector)->head;
	if (head)
		vcrtc_faults_clear_link(&head->faults);
}

static void vcrtc_monitor_hotplug(struct work_struct *work)
{
	struct vcrtc_monitor *monitor = container_of(work, struct vcrtc_monitor, hotplug);
	struct drm_connector *connector = &monitor->connector;
	int changes = atomic_read_acquire(&monitor->changes);
	int idx;

	if (drm_dev_enter(connector->dev, &idx)) {
		vcrtc_connector_probe(connector);
		if (monitor->head)
			vcrtc_monitor_update_link(monitor);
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
void vcrtc_connector_changed(struct drm_connector *connector)
{
	struct vcrtc_monitor *monitor = to_vcrtc_monitor(connector);
	int change;

	/* The status is first set before the device is registered. */
	if (!connector->dev->registered)
		return;
	change = atomic_inc_return(&monitor->changes);
	queue_work(system_long_wq, &monitor->hotplug);
	wait_event_timeout(monitor->wait, atomic_read_acquire(&monitor->announced) - change >= 0,
			   msecs_to_jiffies(HOTPLUG_WAIT_MS));
}

int vcrtc_kms_get_status(struct vcrtc_kms *kms, unsigned int index)
{
	return vcrtc_monitor_status(to_vcrtc_monitor(kms->connectors[index]));
}

int vcrtc_kms_set_status(struct vcrtc_kms *kms, unsigned int index, int status)
{
	struct vcrtc_monitor *monitor = to_vcrtc_monitor(kms->connectors[index]);
	const int before = vcrtc_monitor_status(monitor), old = monitor->status;
	int ret;

	WRITE_ONCE(monitor->status, status);
	if (status == before)
		return 0;
	if (!monitor->head || (status != VCRTC_DISCONNECTED && before != VCRTC_DISCONNECTED)) {
		vcrtc_connector_changed(&monitor->connector);
		return 0;
	}

	/* The head reports the change. */
	ret = vcrtc_reg_latch_write(monitor->head, CONNECTED, status != VCRTC_DISCONNECTED);
	if (ret)
		WRITE_ONCE(monitor->status, old);
	return ret;
}

static void vcrtc_monitor_release(struct drm_device *drm, void *data)
{
	struct vcrtc_monitor *monitor = data;

	cancel_work_sync(&monitor->hotplug);
}

static int vcrtc_connector_attach_encoders(struct drm_connector *connector, u32 encoders)
{
	struct drm_encoder *encoder;
	int ret = 0;

	drm_for_each_encoder_mask(encoder, connector->dev, encoders)
		ret = ret ?: drm_connector_attach_encoder(connector, encoder);
	return ret;
}

/* Create the description's connector @index. The encoders must exist already. */
int vcrtc_connector_init(struct vcrtc_kms *kms, unsigned int index)
{
	const struct vcrtc_part *part = &kms->description->part[VCRTC_PART_CONNECTOR][index];
	const struct vcrtc_connector_attributes *given = &part->connector;
	struct drm_connector *connector;
	struct vcrtc_monitor *monitor;
	unsigned int i;
	int ret;

	monitor = drmm_kzalloc(&kms->drm, sizeof(*monitor), GFP_KERNEL);
	if (!monitor)
		return -ENOMEM;
	monitor->index = index;
	monitor->status = given->status;
	INIT_WORK(&monitor->hotplug, vcrtc_monitor_hotplug);
	init_waitqueue_head(&monitor->wait);

	connector = &monitor->connector;
	ret = drmm_connector_init(&kms->drm, connector, &vcrtc_connector_funcs, given->type, NULL);
	if (ret)
		return ret;
	drm_connector_helper_add(connector, &vcrtc_connector_helper_funcs);
	connector->polled = DRM_CONNECTOR_POLL_HPD;

	/* DRM has given the property to every other type. */
	if (given->type == DRM_MODE_CONNECTOR_VIRTUAL)
		drm_connector_attach_edid_property(connector);
	if (given->orientation)
		ret = drm_connector_set_panel_orientation(connector, given->orientation - 1);

	kms->connectors[index] = connector;
	for (i = 0; i < kms->output_count; i++) {
		if (vcrtc_description_connector_of(kms->description, i) == index) {
			kms->outputs[i].connector = connector;
			monitor->head = kms->outputs[i].head;
		}
	}
	return ret ?: vcrtc_signal_init(monitor) ?:
	       vcrtc_connector_attach_encoders(connector, part->links) ?:
	       drmm_add_action_or_reset(&kms->drm, vcrtc_monitor_release, monitor);
}
