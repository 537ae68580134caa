// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EDID and the modes that a connector reports. Each comes from the registers of its head if
 * they say anything, and otherwise from the card's description. DRM's own overrides of the EDID
 * take precedence over both.
 */
#include <drm/drm_edid.h>

#include "chip/registers/edid_timings.h"
#include "chip/registers/timing.h"
#include "chip/registers/regtable.h"
#include "kms/objects.h"
#include "monitor/edid.h"

/* The bytes that the monitor returns when DRM reads its EDID. */
struct edid_source {
	const u8 *data;
	u32 size;
	bool was_read;		/* DRM does not read it if it has an override */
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

/* Past the end of an EDID that is cut short, the monitor's memory is erased. */
static int read_edid_block(void *context, u8 *buffer, unsigned int block, size_t size)
{
	struct edid_source *source = context;
	size_t offset = (size_t)block * EDID_LENGTH;

	source->was_read = true;
	if (vcrtc_edid_is_none(source->data, source->size))
		return -EINVAL;
	memset(buffer, 0xff, size);
	if (offset < source->size)
		memcpy(buffer, source->data + offset, min(size, source->size - offset));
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
	if (!regs->timing_programmed || same_timing(&regs->timing, &regs->config.reset_timing))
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
		.edid = { .data = given->edid, .size = given->edid_size },
		.modes = given->modes,
		.mode_count = given->mode_count,
		.preferred = regs ? &regs->timing : vcrtc_description_timing(description, index),
		.regs = regs ? &regs->connector : NULL,
	};

	if (regs && regs->edid)
		offer.edid = (struct edid_source){ regs->edid->data, regs->edid->size, false };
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

static s32 reset_value(enum vcrtc_connector_field field)
{
	return vcrtc_field_info(VCRTC_REG(VCRTC_UNIT_CONNECTOR, 0, field))->reset;
}

/* The description's HDR and variable refresh apply while the registers, if any, have them off. */
static struct vcrtc_connector_regs abilities_of(const struct offer *offer,
						const struct vcrtc_connector_attributes *given)
{
	struct vcrtc_connector_regs regs = {
		.max_nits = reset_value(VCRTC_CONNECTOR_MAX_NITS),
		.average_nits = reset_value(VCRTC_CONNECTOR_AVERAGE_NITS),
		.min_nits = reset_value(VCRTC_CONNECTOR_MIN_NITS),
	};

	if (offer->regs)
		regs = *offer->regs;
	regs.hdr |= given->hdr;
	regs.vrr = regs.vrr ?: VCRTC_VRR(given->vrr_min, given->vrr_max);
	return regs;
}

/*
 * Let DRM read the EDID as it would from a monitor, so that DRM's EDID overrides apply. Reading
 * VCRTC_EDID_NONE fails, as it does where a monitor has no EDID.
 */
static const struct drm_edid *read_edid(struct vcrtc_monitor *monitor, const struct offer *offer,
					const struct vcrtc_connector_attributes *given,
					u32 *origin)
{
	const struct vcrtc_connector_regs abilities = abilities_of(offer, given);
	const struct vcrtc_edid_monitor identity = {
		serial_of(monitor), given->width_mm, given->height_mm, &abilities
	};
	u8 generated[VCRTC_EDID_GENERATED_SIZE];
	struct edid_source source = offer->edid;
	const struct drm_edid *edid;

	if (!source.data) {
		source.data = generated;
		source.size = vcrtc_edid_generate(offer->preferred, &identity, generated);
	}
	edid = drm_edid_read_custom(&monitor->connector, read_edid_block, &source);

	if (edid && !source.was_read)
		*origin = VCRTC_EDID_OVERRIDE;
	else if (vcrtc_edid_is_none(source.data, source.size))
		*origin = VCRTC_EDID_ABSENT;
	else
		*origin = offer->edid.data ? VCRTC_EDID_LOADED : VCRTC_EDID_GENERATED;
	return edid;
}

/*
 * DRM has parsed what it could, and has repaired or dropped the rest. Give clients the bytes as
 * they are. Linux 6.1 later compares the property with another EDID by the size that it states, so
 * the allocation has at least that size.
 */
static void serve_unchecked(struct drm_connector *connector, const struct edid_source *source)
{
	const u32 blocks = source->size > VCRTC_EDID_EXTENSIONS ?
			   1 + source->data[VCRTC_EDID_EXTENSIONS] : 1;
	const u32 room = max_t(u32, source->size, blocks * EDID_LENGTH);
	u8 *padded = kvzalloc(room, GFP_KERNEL);

	if (!padded)
		return;
	memcpy(padded, source->data, source->size);
	if (!drm_property_replace_global_blob(connector->dev, &connector->edid_blob_ptr, room,
					      padded, &connector->base,
					      connector->dev->mode_config.edid_property))
		connector->edid_blob_ptr->length = source->size;
	kvfree(padded);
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

static void remove_mode(struct drm_connector *connector, struct drm_display_mode *mode)
{
	list_del(&mode->head);
	drm_mode_destroy(connector->dev, mode);
}

/* Put the listed modes in the place of the EDID's. */
static int replace_modes(struct drm_connector *connector, const struct offer *offer)
{
	struct drm_display_mode *mode, *next;
	int count = 0;
	u32 i;

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head)
		remove_mode(connector, mode);
	for (i = 0; i < offer->mode_count; i++)
		if (!same_timing(&offer->modes[i], offer->preferred))
			count += add_mode(connector, &offer->modes[i], 0);
	return count;
}

/* An EDID rounds the clock, and so does DRM's GTF. 59.94 Hz and 60 Hz differ by twice as much. */
static bool is_rounded_from(const struct drm_display_mode *mode, const struct vcrtc_timing *exact)
{
	struct vcrtc_timing timing;

	vcrtc_timing_from_mode(mode, &timing);
	if (mode->flags & DRM_MODE_FLAG_INTERLACE || mode->picture_aspect_ratio ||
	    abs(timing.clock - exact->clock) > max(VCRTC_EDID_CLOCK_STEP / 2, exact->clock / 2000))
		return false;
	timing.clock = exact->clock;
	return same_timing(&timing, exact);
}

/* Put the exact timing in the place of the EDID's version of it, as the only preferred mode. */
static int add_preferred_mode(struct drm_connector *connector, const struct vcrtc_timing *timing)
{
	struct drm_display_mode *mode, *next;
	int count = 0;

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		mode->type &= ~DRM_MODE_TYPE_PREFERRED;
		if (is_rounded_from(mode, timing)) {
			remove_mode(connector, mode);
			count--;
		}
	}
	return count + add_mode(connector, timing, DRM_MODE_TYPE_PREFERRED);
}

/* Add to the @count modes that DRM has taken from the EDID, and return the new number. */
static int add_own_modes(struct drm_connector *connector, const struct offer *offer, int count)
{
	if (offer->modes)
		count = replace_modes(connector, offer);
	else if (!offer->edid.data || !vcrtc_edid_is_readable(offer->edid.data, offer->edid.size))
		count += drm_add_modes_noedid(connector, VCRTC_MAX_SIZE, VCRTC_MAX_SIZE);
	return count + add_preferred_mode(connector, offer->preferred);
}

/* An EDID can prefer several modes. Of those that DRM will keep, return the one it sorts first. */
static struct vcrtc_timing find_preferred(struct drm_connector *connector,
					  const struct vcrtc_card_attributes *card)
{
	struct drm_display_mode *mode;
	struct vcrtc_timing timing;

	drm_mode_sort(&connector->probed_modes);
	list_for_each_entry(mode, &connector->probed_modes, head) {
		vcrtc_timing_from_mode(mode, &timing);
		if (mode->type & DRM_MODE_TYPE_PREFERRED && vcrtc_card_fits(card, &timing) &&
		    !(mode->flags & DRM_MODE_FLAG_INTERLACE) && !vcrtc_timing_check(&timing, NULL))
			return timing;
	}
	return (struct vcrtc_timing){};
}

int vcrtc_connector_get_modes(struct drm_connector *connector)
{
	const struct vcrtc_description *description = to_vcrtc_kms(connector->dev)->description;
	struct vcrtc_monitor *monitor = to_vcrtc_monitor(connector);
	const struct vcrtc_connector_attributes *given =
		&description->part[VCRTC_PART_CONNECTOR][monitor->index].connector;
	struct vcrtc_regs *regs = monitor->head ? vcrtc_head_get_regs(monitor->head, NULL) : NULL;
	const struct offer offer = find_offer(description, monitor->index, regs);
	struct vcrtc_offer report = {};
	const struct drm_edid *edid = read_edid(monitor, &offer, given, &report.edid_origin);
	int count = vcrtc_connector_take_edid(connector, edid);

	/* DRM would drop the modes that a television takes only as 4:2:0, even a preferred one. */
	connector->ycbcr_420_allowed = true;

	if (report.edid_origin != VCRTC_EDID_OVERRIDE) {
		count = add_own_modes(connector, &offer, count);
		if (given->width_mm) {
			connector->display_info.width_mm = given->width_mm;
			connector->display_info.height_mm = given->height_mm;
		}
	}
	if (report.edid_origin == VCRTC_EDID_LOADED && regs && !regs->connector.edid_check)
		serve_unchecked(connector, &offer.edid);

	report.preferred = find_preferred(connector, &description->card);
	if (monitor->head)
		vcrtc_reg_latch_set_offer(monitor->head, &report);
	drm_edid_free(edid);
	vcrtc_regs_put(regs);
	return count;
}
