// SPDX-License-Identifier: GPL-2.0-only
/* The properties that describe the signal to a monitor: its depth, HDR and variable refresh. */
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>

#include "chip/registers/timing.h"
#include "kms/objects.h"

static_assert(DRM_MODE_COLORIMETRY_BT2020_RGB == (int)VCRTC_COLORSPACE_BT2020_RGB &&
	      DRM_MODE_COLORIMETRY_BT2020_YCC == (int)VCRTC_COLORSPACE_BT2020_YCC);

/* The helper leaves max bpc at 0, which is outside the property's range. */
void vcrtc_signal_reset(struct drm_connector *connector)
{
	drm_atomic_helper_connector_reset(connector);
	if (connector->state && connector->max_bpc_property) {
		connector->state->max_requested_bpc =
			vcrtc_monitor_attributes(to_vcrtc_monitor(connector))->max_bpc;
		connector->state->max_bpc = connector->state->max_requested_bpc;
	}
}

int vcrtc_signal_init(struct vcrtc_monitor *monitor)
{
	const struct vcrtc_connector_attributes *given = vcrtc_monitor_attributes(monitor);
	const u32 colorspaces = BIT(DRM_MODE_COLORIMETRY_BT2020_RGB) |
				BIT(DRM_MODE_COLORIMETRY_BT2020_YCC);
	struct drm_connector *connector = &monitor->connector;
	int ret = 0;

	if (given->max_bpc >= VCRTC_MIN_BPC) {
		/* DRM sets this property's first value in the state, so there must be one. */
		vcrtc_signal_reset(connector);
		if (!connector->state)
			return -ENOMEM;
		ret = drm_connector_attach_max_bpc_property(connector, VCRTC_MIN_BPC,
							    given->max_bpc);
	}
	if (given->hdr_metadata)
		drm_connector_attach_hdr_output_metadata_property(connector);
	if (!ret && given->colorspace)
		ret = drm_mode_create_dp_colorspace_property(connector, colorspaces) ?:
		      drm_connector_attach_colorspace_property(connector);
	if (!ret && given->vrr_capable)
		ret = drm_connector_attach_vrr_capable_property(connector);
	vcrtc_signal_update_vrr_capable(monitor);
	return ret;
}

/* Return the monitor's range of variable refresh as from VCRTC_VRR(), or 0. */
static u32 vcrtc_monitor_vrr(const struct vcrtc_monitor *monitor)
{
	const struct vcrtc_connector_attributes *given = vcrtc_monitor_attributes(monitor);
	struct vcrtc_regs *regs = monitor->head ? vcrtc_head_get_regs(monitor->head, NULL) : NULL;
	const u32 range = regs ? regs->connector.vrr : 0;

	vcrtc_regs_put(regs);
	if (!given->vrr_capable)
		return 0;
	return range ?: VCRTC_VRR(given->vrr_min, given->vrr_max);
}

void vcrtc_signal_update_vrr_capable(struct vcrtc_monitor *monitor)
{
	struct drm_connector *connector = &monitor->connector;

	if (connector->vrr_capable_property)
		drm_connector_set_vrr_capable_property(connector, vcrtc_monitor_vrr(monitor));
}

static void vcrtc_read_metadata(struct vcrtc_signal *signal, const struct drm_property_blob *blob)
{
	const struct hdr_output_metadata *metadata = blob->data;
	const struct hdr_metadata_infoframe *frame = &metadata->hdmi_metadata_type1;
	unsigned int i;

	signal->flags |= VCRTC_SIGNAL_METADATA;
	signal->eotf = frame->eotf;
	for (i = 0; i < ARRAY_SIZE(signal->primaries); i++) {
		signal->primaries[i][0] = frame->display_primaries[i].x;
		signal->primaries[i][1] = frame->display_primaries[i].y;
	}
	signal->white_point[0] = frame->white_point.x;
	signal->white_point[1] = frame->white_point.y;
	signal->max_luminance = frame->max_display_mastering_luminance;
	signal->min_luminance = frame->min_display_mastering_luminance;
	signal->max_cll = frame->max_cll;
	signal->max_fall = frame->max_fall;
}

/* Remember the state of the CRTC's connector, if the commit has it. A modeset always does. */
static void vcrtc_follow_connector(struct vcrtc_crtc_state *state)
{
	struct drm_connector_state *new;
	struct drm_connector *connector;
	int i;

	if (state->base.connectors_changed) {
		state->monitor = NULL;
		state->signal = (struct vcrtc_signal){};
	}
	for_each_new_connector_in_state(state->base.state, connector, new, i) {
		if (new->crtc != state->base.crtc ||
		    connector->connector_type == DRM_MODE_CONNECTOR_WRITEBACK)
			continue;
		state->monitor = to_vcrtc_monitor(connector);
		state->signal = (struct vcrtc_signal){
			.colorspace = new->colorspace,
			.max_bpc = new->max_requested_bpc,
		};
		if (new->hdr_output_metadata)
			vcrtc_read_metadata(&state->signal, new->hdr_output_metadata);
	}
}

/* The mode is the shortest frame, unless the monitor cannot refresh that fast. */
static struct vcrtc_variable_refresh vcrtc_find_periods(const struct vcrtc_timing *timing,
							u32 range)
{
	const u32 period_ns = vcrtc_timing_period_ns(timing);

	if (!range || period_ns >= NSEC_PER_SEC / VCRTC_VRR_MIN(range))
		return (struct vcrtc_variable_refresh){};
	return (struct vcrtc_variable_refresh){
		.shortest_ns = max_t(u32, period_ns, NSEC_PER_SEC / VCRTC_VRR_MAX(range)),
		.longest_ns = NSEC_PER_SEC / VCRTC_VRR_MIN(range),
	};
}

/* @scanout must have its timing, unless the CRTC is off. */
void vcrtc_scanout_set_signal(struct vcrtc_scanout *scanout, struct vcrtc_crtc_state *state)
{
	vcrtc_follow_connector(state);
	if (!state->base.active)
		return;
	scanout->signal = state->signal;
	if (!state->base.vrr_enabled)
		return;
	scanout->signal.flags |= VCRTC_SIGNAL_VRR_ENABLED;
	if (state->monitor)
		scanout->variable = vcrtc_find_periods(&scanout->timing,
						       vcrtc_monitor_vrr(state->monitor));
}
