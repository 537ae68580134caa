// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EDID and the modes that a connector reports. Each comes from the registers of its head if
 * they say anything, and otherwise from the card's description.
 */
#include <drm/drm_edid.h>

#include "kms/objects.h"
#include "monitor/edid.h"

/* The bytes that the monitor returns when DRM reads its EDID. */
struct edid_source {
	const u8 *data;
	u32 size;
};

/* What a monitor offers now. The pointers point into the registers or the description. */
struct offer {
	struct edid_source edid;		/* its data is NULL for a generated one */
	const struct vcrtc_timing *modes;	/* NULL unless the modes are listed */
	u32 mode_count;
	const struct vcrtc_timing *preferred;
	const struct vcrtc_connector_regs *regs;	/* NULL without a head */
};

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

static bool same_timing(const struct vcrtc_timing *a, const struct vcrtc_timing *b)
{
	return !memcmp(a, b, sizeof(*a));
}

/* In connector.modes the first is preferred, unless the timing has been set to another of them. */
static void take_listed_modes(struct offer *offer, const struct vcrtc_regs *regs)
{
	u32 i;

	offer->modes = (const void *)regs->modes->data;
	offer->mode_count = regs->modes->size / sizeof(*offer->modes);
	offer->preferred = offer->modes;
	if (same_timing(&regs->timing, &regs->config.reset_timing))
		return;
	for (i = 0; i < offer->mode_count; i++)
		if (same_timing(&regs->timing, &offer->modes[i]))
			offer->preferred = &regs->timing;
}

/* @regs is NULL for a monitor that no head controls. */
static struct offer find_offer(const struct vcrtc_description *description, unsigned int index,
			       const struct vcrtc_regs *regs)
{
	const struct vcrtc_monitor_description *given = &description->monitor[index];
	struct offer offer = {
		.edid = { given->edid, given->edid_size },
		.modes = given->modes,
		.mode_count = given->mode_count,
		.preferred = regs ? &regs->timing : vcrtc_description_timing(description, index),
		.regs = regs ? &regs->connector : NULL,
	};

	if (regs && regs->edid)
		offer.edid = (struct edid_source){ regs->edid->data, regs->edid->size };
	if (regs && regs->modes)
		take_listed_modes(&offer, regs);
	return offer;
}

/* A monitor without a head gets a serial number that no head has. */
static u32 serial_of(const struct vcrtc_monitor *monitor)
{
	if (monitor->head)
		return monitor->head->serial;
	return to_vcrtc_kms(monitor->connector.dev)->outputs[0].head->serial +
	       1000 * (monitor->index + 1);
}

/*
 * Let DRM read the EDID as it would from a monitor, so that DRM's EDID overrides apply. Reading
 * VCRTC_EDID_NONE fails, as it does where a monitor has no EDID.
 */
static const struct drm_edid *read_edid(struct vcrtc_monitor *monitor, const struct offer *offer,
					const struct vcrtc_connector_attributes *given)
{
	const struct vcrtc_edid_monitor identity = {
		serial_of(monitor), given->width_mm, given->height_mm, offer->regs
	};
	u8 generated[VCRTC_EDID_GENERATED_SIZE];
	struct edid_source source = offer->edid;

	if (!source.data) {
		source.data = generated;
		source.size = vcrtc_edid_generate(offer->preferred, &identity, generated);
	}
	return drm_edid_read_custom(&monitor->connector, read_edid_block, &source);
}

static int add_mode(struct drm_connector *connector, const struct vcrtc_timing *timing, u32 type)
{
	struct drm_display_mode *mode = drm_mode_create(connector->dev);

	if (!mode)
		return 0;
	vcrtc_timing_to_mode(timing, mode);
	mode->type = DRM_MODE_TYPE_DRIVER | type;
	drm_mode_probed_add(connector, mode);
	return 1;
}

/* Put the listed modes in the place of the EDID's. */
static int replace_modes(struct drm_connector *connector, const struct offer *offer)
{
	struct drm_display_mode *mode, *next;
	int count = 0;
	u32 i;

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		list_del(&mode->head);
		drm_mode_destroy(connector->dev, mode);
	}
	for (i = 0; i < offer->mode_count; i++)
		if (!same_timing(&offer->modes[i], offer->preferred))
			count += add_mode(connector, &offer->modes[i], 0);
	return count;
}

/* An EDID rounds the clock, so add the exact timing. DRM merges it with the EDID's mode. */
static int add_preferred_mode(struct drm_connector *connector, const struct vcrtc_timing *timing)
{
	struct drm_display_mode *mode;

	list_for_each_entry(mode, &connector->probed_modes, head)
		mode->type &= ~DRM_MODE_TYPE_PREFERRED;
	return add_mode(connector, timing, DRM_MODE_TYPE_PREFERRED);
}

int vcrtc_connector_get_modes(struct drm_connector *connector)
{
	const struct vcrtc_description *description = to_vcrtc_kms(connector->dev)->description;
	struct vcrtc_monitor *monitor = to_vcrtc_monitor(connector);
	const struct vcrtc_connector_attributes *given =
		&description->part[VCRTC_PART_CONNECTOR][monitor->index].connector;
	struct vcrtc_regs *regs = monitor->head ? vcrtc_head_get_regs(monitor->head, NULL) : NULL;
	const struct offer offer = find_offer(description, monitor->index, regs);
	const struct drm_edid *edid = read_edid(monitor, &offer, given);
	int count;

	count = vcrtc_connector_take_edid(connector, edid);
	if (offer.modes)
		count = replace_modes(connector, &offer);
	else if (!offer.edid.data || vcrtc_edid_is_none(offer.edid.data, offer.edid.size))
		count += drm_add_modes_noedid(connector, VCRTC_MAX_SIZE, VCRTC_MAX_SIZE);
	count += add_preferred_mode(connector, offer.preferred);

	if (given->width_mm) {
		connector->display_info.width_mm = given->width_mm;
		connector->display_info.height_mm = given->height_mm;
	}
	drm_edid_free(edid);
	vcrtc_regs_put(regs);
	return count;
}
