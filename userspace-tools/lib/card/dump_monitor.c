// SPDX-License-Identifier: GPL-2.0-only
/* Reads the modes and the EDID of a connector in a dump. */
#include <xf86drmMode.h>

#include "card/dump.h"
#include "chip/registers/regs.h"
#include "chip/registers/timing.h"

#define UNSUPPORTED_FLAGS (DRM_MODE_FLAG_DBLSCAN | DRM_MODE_FLAG_DBLCLK | DRM_MODE_FLAG_3D_MASK)
#define GUESSED_VSYNC	4	/* rasters */

/* A position that is too large stays too large, but cannot make the arithmetic overflow. */
static s32 position(struct vcrtc_dump *dump, json_object *mode, const char *key)
{
	return min_t(u32, vcrtc_dump_number(dump, mode, key), 2 * VCRTC_MAX_TOTAL);
}

static struct vcrtc_timing read_timing(struct vcrtc_dump *dump, json_object *mode, u32 flags)
{
	const s32 hsync_end = position(dump, mode, "hsync_end");
	const s32 vsync_end = position(dump, mode, "vsync_end");
	struct vcrtc_timing timing = {
		.clock = min_t(u32, vcrtc_dump_number(dump, mode, "clock"), S32_MAX),
		.hc = position(dump, mode, "htotal"),
		.hsw = hsync_end - position(dump, mode, "hsync_start"),
		.hbw = position(dump, mode, "hdisplay"),
		.vc = position(dump, mode, "vtotal"),
		.vbw = position(dump, mode, "vdisplay"),
		.hsync = !!(flags & DRM_MODE_FLAG_PHSYNC),
		.vsync = !!(flags & DRM_MODE_FLAG_PVSYNC),
	};

	timing.hbs = timing.hc - hsync_end;
	timing.vbs = timing.vc - vsync_end;
	/* The snapshots of the drmdb database lack this member. The rate does not depend on it. */
	if (json_object_object_get(mode, "vsync_start")) {
		timing.vsw = vsync_end - position(dump, mode, "vsync_start");
	} else {
		timing.vsw = min(vsync_end - timing.vbw, GUESSED_VSYNC);
		vcrtc_dump_note(dump, "guessed, because the dump does not say", "vsync_start");
	}
	return timing;
}

/* Modes that differ only in their aspect ratio are one timing. */
static bool is_listed(const struct vcrtc_monitor_description *monitor,
		      const struct vcrtc_timing *timing)
{
	for (u32 i = 0; i < monitor->mode_count; i++)
		if (!memcmp(&monitor->modes[i], timing, sizeof(*timing)))
			return true;
	return false;
}

static void add_mode(struct vcrtc_dump *dump, json_object *mode,
		     struct vcrtc_monitor_description *monitor)
{
	const struct vcrtc_card_attributes *card = &dump->description->card;
	const u32 flags = vcrtc_dump_optional(dump, mode, "flags", 0);
	const struct vcrtc_timing timing = read_timing(dump, mode, flags);
	const char *topic;

	if (flags & DRM_MODE_FLAG_INTERLACE) {
		topic = "left out interlaced modes";
	} else if (flags & UNSUPPORTED_FLAGS || vcrtc_dump_optional(dump, mode, "vscan", 0) > 1) {
		topic = "left out doubled and stereo modes";
	} else if (is_listed(monitor, &timing)) {
		return;
	} else if (vcrtc_timing_check(&timing, NULL) || timing.hbw > card->max_width ||
		   timing.vbw > card->max_height || monitor->mode_count == VCRTC_MAX_MODES) {
		topic = "left out modes beyond vcrtc's limits";
	} else {
		monitor->modes[monitor->mode_count++] = timing;
		return;
	}
	vcrtc_dump_note(dump, topic, "%dx%d@%lld", timing.hbw, timing.vbw,
			vcrtc_dump_optional(dump, mode, "vrefresh", 0));
}

static void add_modes(struct vcrtc_dump *dump, json_object *modes, bool preferred,
		      struct vcrtc_monitor_description *monitor)
{
	for (size_t i = 0; i < vcrtc_dump_length(modes); i++) {
		json_object *mode = json_object_array_get_idx(modes, i);
		const s64 type = vcrtc_dump_optional(dump, mode, "type", 0);

		if (!!(type & DRM_MODE_TYPE_PREFERRED) == preferred)
			add_mode(dump, mode, monitor);
	}
}

static void read_modes(struct vcrtc_dump *dump, json_object *connector,
		       struct vcrtc_monitor_description *monitor)
{
	json_object *modes = vcrtc_dump_member(dump, connector, "modes", json_type_array);

	monitor->modes = calloc(VCRTC_MAX_MODES, sizeof(*monitor->modes));
	if (!monitor->modes) {
		dump->error = vcrtc_fail_memory();
		return;
	}
	add_modes(dump, modes, true, monitor);
	add_modes(dump, modes, false, monitor);
	if (!monitor->mode_count) {
		free(monitor->modes);
		monitor->modes = NULL;
	}
}

/* Return the number of bytes, or 0 if @text is not base64 or is too long. */
static size_t decode_base64(const char *text, u8 bytes[VCRTC_MAX_EDID_SIZE])
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	u32 held = 0, bits = 0;
	size_t size = 0;

	for (; *text && *text != '='; text++) {
		const char *digit = strchr(digits, *text);

		if (!digit)
			return 0;
		held = held << 6 | (digit - digits);
		bits += 6;
		if (bits < 8)
			continue;
		if (size == VCRTC_MAX_EDID_SIZE)
			return 0;
		bits -= 8;
		bytes[size++] = held >> bits;
	}
	return size;
}

/* Return true if the EDID property has the bytes of a valid EDID, in base64. */
static bool read_edid(json_object *property, struct vcrtc_monitor_description *monitor)
{
	static const char *const keys[] = { "data", "value" };
	u8 bytes[VCRTC_MAX_EDID_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		json_object *text = json_object_object_get(property, keys[i]);
		size_t size = json_object_is_type(text, json_type_string) ?
			      decode_base64(json_object_get_string(text), bytes) : 0;

		if (size >= 128 && !vcrtc_monitor_set_edid(monitor, bytes, size, NULL))
			return true;
	}
	return false;
}

void vcrtc_dump_monitor(struct vcrtc_dump *dump, json_object *connector,
			const struct vcrtc_part *part, struct vcrtc_monitor_description *monitor)
{
	json_object *edid = vcrtc_dump_property(dump, connector, "EDID");

	read_modes(dump, connector, monitor);
	/* What is plugged into an empty connector later is vcrtc's usual monitor. */
	if (read_edid(edid, monitor) || part->connector.status == VCRTC_DISCONNECTED)
		return;
	if (!monitor->modes)
		vcrtc_dump_note(dump, "guessed, because the dump does not say", "the modes of %s",
				part->name);
	if (vcrtc_dump_optional(dump, edid, "raw_value", 0))
		vcrtc_dump_note(dump, "generated an EDID, because the dump lacks the real one",
				"%s", part->name);
	else if (vcrtc_monitor_set_edid(monitor, VCRTC_EDID_NONE, strlen(VCRTC_EDID_NONE), NULL))
		dump->error = vcrtc_fail_memory();
}
