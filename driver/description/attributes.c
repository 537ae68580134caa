// SPDX-License-Identifier: GPL-2.0-only
/* The table of attributes. The reference page is generated from it, each .meaning included. */
#include "chip/plan/colour_ops.h"
#include "chip/registers/regs.h"
#include "description/attributes.h"

#define CARD(member)	.name = #member, .offset = offsetof(struct vcrtc_card_attributes, member)
#define PART(kind, member) .name = #member, .offset = offsetof(struct vcrtc_part, kind.member)

#define RANGE(low, high)	.min = (low), .max = (high)
#define SWITCH			.type = VCRTC_ATTRIBUTE_SWITCH, .max = 1
#define WORDS(word)		.words = word##_words, .max = ARRAY_SIZE(word##_words) - 1
#define CHOICE(word)		.type = VCRTC_ATTRIBUTE_CHOICE, WORDS(word)
#define SET(word)		.type = VCRTC_ATTRIBUTE_SET, WORDS(word)
#define FACTOR			.type = VCRTC_ATTRIBUTE_FACTOR, .min_name = "any", \
				RANGE(VCRTC_FACTOR_ONE, 1000 * VCRTC_FACTOR_ONE)
#define ZPOS			RANGE(0, 255), .min_name = "auto", .initial = "auto"
#define TABLE_SIZE		RANGE(0, VCRTC_MAX_LUT_SIZE), .initial = "256"
#define RATE			RANGE(1, 1000), .min_name = "off", .initial = "off"

/* This leaves room to pan over two screens of the largest mode. */
#define FRAMEBUFFER		RANGE(1, 2 * VCRTC_MAX_SIZE)

/* Many drivers report a minimum of 0. */
#define MIN_FRAMEBUFFER		RANGE(0, 2 * VCRTC_MAX_SIZE)

static const char *const depth_words[] = {
	[0] = "auto", [1] = "1", [2] = "2", [4] = "4", [8] = "8", [15] = "15", [16] = "16",
	[24] = "24", [32] = "32",
};

static const char *const plane_type_words[] = { "overlay", "primary", "cursor" };
static const char *const rotation_words[] = {
	"rotate-0", "rotate-90", "rotate-180", "rotate-270", "reflect-x", "reflect-y",
};

static const char *const blend_mode_words[] = { "premultiplied", "coverage", "opaque" };
static const char *const encoding_words[] = { "bt601", "bt709", "bt2020" };
static const char *const range_words[] = { "limited", "full" };
static const char *const encoder_type_words[] = {
	"None", "DAC", "TMDS", "LVDS", "TV", "Virtual", "DSI", "DP-MST", "DPI",
};

static const char *const status_words[] = { NULL, "connected", "disconnected", "unknown" };

/* The gap is for writeback connectors, which belong to CRTCs. */
static const char *const connector_type_words[] = {
	"Unknown", "VGA", "DVI-I", "DVI-D", "DVI-A", "Composite", "SVIDEO", "LVDS", "Component",
	"DIN", "DP", "HDMI-A", "HDMI-B", "TV", "eDP", "Virtual", "DSI", "DPI", NULL, "SPI", "USB",
};

/* These are DRM's numbers plus 1. */
static const char *const orientation_words[] = {
	"none", "normal", "upside-down", "left-side-up", "right-side-up",
};

static const struct vcrtc_attribute card_attributes[] = {
	{ CARD(driver), .type = VCRTC_ATTRIBUTE_NAME, .initial = "vcrtc",
	  .meaning = "The driver name that the card reports." },
	{ CARD(max_width), RANGE(1, VCRTC_MAX_SIZE), .initial = "8192",
	  .meaning = "The width of the largest mode." },
	{ CARD(max_height), RANGE(1, VCRTC_MAX_SIZE), .initial = "8192",
	  .meaning = "The height of the largest mode." },
	{ CARD(min_fb_width), MIN_FRAMEBUFFER, .initial = "1",
	  .meaning = "The width of the smallest framebuffer." },
	{ CARD(min_fb_height), MIN_FRAMEBUFFER, .initial = "1",
	  .meaning = "The height of the smallest framebuffer." },
	{ CARD(max_fb_width), FRAMEBUFFER, .initial = "16384",
	  .meaning = "The width of the largest framebuffer." },
	{ CARD(max_fb_height), FRAMEBUFFER, .initial = "16384",
	  .meaning = "The height of the largest framebuffer." },
	{ CARD(cursor_width), RANGE(1, VCRTC_MAX_SIZE), .initial = "256",
	  .meaning = "DRM_CAP_CURSOR_WIDTH. Only the cursor plane's max_width is a limit." },
	{ CARD(cursor_height), RANGE(1, VCRTC_MAX_SIZE), .initial = "256",
	  .meaning = "DRM_CAP_CURSOR_HEIGHT." },
	{ CARD(fbdev), SWITCH, .initial = "on",
	  .meaning = "Whether the card has a /dev/fbN, and can show the console." },
	{ CARD(fbdev_bpp), CHOICE(depth), .initial = "auto",
	  .meaning = "Bits in a pixel of /dev/fbN. auto is 32 if the primary planes allow it." },
	{ CARD(desktop_ignore), SWITCH, .initial = "off",
	  .meaning = "Whether the udev rule hides the card from the machine's desktop." },
	{ CARD(memory_mb), RANGE(1, VCRTC_MAX_MEMORY >> 20), .initial = "64",
	  .meaning = "MiB of refresh memory for each head, which is taken when first used." },
	{ CARD(zpos), SWITCH, .initial = "on",
	  .meaning = "Whether the planes have the zpos property. DRM allows all or none." },
	{ CARD(async_flip), SWITCH, .initial = "on",
	  .meaning = "Whether the card takes async page flips." },
	{ CARD(modifiers), SWITCH, .initial = "on",
	  .meaning = "Whether the card has IN_FORMATS and takes modifiers. It has only linear." },
	{ CARD(prefer_shadow), SWITCH, .initial = "off",
	  .meaning = "DRM_CAP_DUMB_PREFER_SHADOW." },
};

static const struct vcrtc_attribute plane_attributes[] = {
	{ PART(plane, type), CHOICE(plane_type), .vkms = true, .initial = "overlay",
	  .meaning = "The plane's type. In configfs it is 0, 1 or 2." },
	{ PART(plane, formats), .type = VCRTC_ATTRIBUTE_FORMATS, .initial = "default",
	  .meaning = "The pixel formats. default is those of the module's own cards." },
	{ PART(plane, rotations), SET(rotation),
	  .initial = "rotate-0 rotate-90 rotate-180 rotate-270 reflect-x reflect-y",
	  .meaning = "What the rotation property offers. With none there is no such property." },
	{ PART(plane, max_upscale), FACTOR, .initial = "any",
	  .meaning = "The most that the plane enlarges its source. 1 is not at all." },
	{ PART(plane, max_downscale), FACTOR, .initial = "any",
	  .meaning = "The most that the plane shrinks its source. 2 is to half the size." },
	{ PART(plane, scaling_filter), SWITCH, .initial = "on",
	  .meaning = "Whether the plane has the SCALING_FILTER property." },
	{ PART(plane, zpos), ZPOS,
	  .meaning = "The first zpos. auto is 0 for primaries, then overlays, then cursors." },
	{ PART(plane, zpos_min), ZPOS,
	  .meaning = "The lowest zpos. Under auto, only overlays can change places." },
	{ PART(plane, zpos_max), ZPOS,
	  .meaning = "The highest zpos. If it equals the lowest, the property is immutable." },
	{ PART(plane, alpha), SWITCH, .initial = "on",
	  .meaning = "Whether the plane has the alpha property." },
	{ PART(plane, blend_modes), SET(blend_mode), .initial = "premultiplied coverage opaque",
	  .meaning = "What the pixel blend mode property offers. opaque is DRM's None." },
	{ PART(plane, encodings), SET(encoding), .initial = "bt601 bt709 bt2020",
	  .meaning = "What the COLOR_ENCODING property offers." },
	{ PART(plane, ranges), SET(range), .initial = "limited full",
	  .meaning = "What COLOR_RANGE offers. If this or encodings is none, both are missing." },
	{ PART(plane, damage_clips), SWITCH, .initial = "on",
	  .meaning = "Whether the plane has the FB_DAMAGE_CLIPS property." },
	{ PART(plane, max_width), RANGE(1, VCRTC_MAX_WINDOW), .initial = "32767",
	  .meaning = "The greatest width of the plane, in its buffer and on the screen." },
	{ PART(plane, max_height), RANGE(1, VCRTC_MAX_WINDOW), .initial = "32767",
	  .meaning = "The greatest height of the plane, likewise." },
	{ PART(plane, must_cover), SWITCH, .initial = "off",
	  .meaning = "Whether the plane must cover the whole mode, as on simple cards." },
	{ PART(plane, color_pipeline), SWITCH, .initial = "on",
	  .meaning = "Whether the plane has a colour pipeline, on kernels that have those." },
};

static const struct vcrtc_attribute crtc_attributes[] = {
	{ PART(crtc, writeback), SWITCH, .vkms = true, .initial = "off",
	  .meaning = "Whether the CRTC has a writeback connector. In configfs it is 0 or 1." },
	{ PART(crtc, gamma_size), TABLE_SIZE,
	  .meaning = "Entries in GAMMA_LUT. With 0 there is no such property." },
	{ PART(crtc, degamma_size), TABLE_SIZE,
	  .meaning = "Entries in DEGAMMA_LUT, likewise." },
	{ PART(crtc, ctm), SWITCH, .initial = "on",
	  .meaning = "Whether the CRTC has the CTM property." },
	{ PART(crtc, background_color), SWITCH, .initial = "on",
	  .meaning = "Whether the CRTC has BACKGROUND_COLOR, on kernels that have that." },
};

static const struct vcrtc_attribute encoder_attributes[] = {
	{ PART(encoder, type), CHOICE(encoder_type), .initial = "Virtual",
	  .meaning = "The encoder's type." },
};

static const struct vcrtc_attribute connector_attributes[] = {
	{ PART(connector, status), CHOICE(status), .vkms = true, .initial = "connected",
	  .meaning = "Whether a monitor is plugged in. In configfs it is 1, 2 or 3." },
	{ PART(connector, type), CHOICE(connector_type), .initial = "Virtual",
	  .meaning = "The connector's type, which is also the start of its name." },
	{ PART(connector, orientation), CHOICE(orientation), .initial = "none",
	  .meaning = "The panel orientation property. With none there is no such property." },
	{ PART(connector, width_mm), RANGE(1, 2550), .min_name = "auto", .initial = "auto",
	  .meaning = "The picture's width in millimetres. auto leaves it to the EDID." },
	{ PART(connector, height_mm), RANGE(1, 2550), .min_name = "auto", .initial = "auto",
	  .meaning = "The picture's height in millimetres." },
	{ PART(connector, max_bpc), RANGE(VCRTC_MIN_BPC, 16), .min_name = "none", .initial = "16",
	  .meaning = "The top of the max bpc property. With none there is no such property." },
	{ PART(connector, hdr_metadata), SWITCH, .initial = "on",
	  .meaning = "Whether the connector has the HDR_OUTPUT_METADATA property." },
	{ PART(connector, colorspace), SWITCH, .initial = "on",
	  .meaning = "Whether the connector has the Colorspace property." },
	{ PART(connector, vrr_capable), SWITCH, .initial = "on",
	  .meaning = "Whether the connector has that property, and allows variable refresh." },
	{ PART(connector, hdr), SWITCH, .initial = "off",
	  .meaning = "Whether the monitor is an HDR one even while connector.hdr is off." },
	{ PART(connector, vrr_min), RATE,
	  .meaning = "The monitor's lowest refresh rate in Hz, while connector.vrr is off." },
	{ PART(connector, vrr_max), RATE,
	  .meaning = "Its highest refresh rate, likewise." },
};

#define KIND(word, target) { #word, target, word##_attributes, ARRAY_SIZE(word##_attributes) }

const struct vcrtc_part_info *vcrtc_part_info(enum vcrtc_part_kind kind)
{
	static const struct vcrtc_part_info kinds[] = {
		[VCRTC_PART_PLANE] = KIND(plane, VCRTC_PART_CRTC),
		[VCRTC_PART_CRTC] = KIND(crtc, VCRTC_PART_CARD),
		[VCRTC_PART_ENCODER] = KIND(encoder, VCRTC_PART_CRTC),
		[VCRTC_PART_CONNECTOR] = KIND(connector, VCRTC_PART_ENCODER),
		[VCRTC_PART_CARD] = KIND(card, VCRTC_PART_CARD),
	};

	return &kinds[kind];
}
EXPORT_SYMBOL_GPL(vcrtc_part_info);

void vcrtc_attributes_reset(enum vcrtc_part_kind kind, void *object, bool vkms_too)
{
	const struct vcrtc_part_info *info = vcrtc_part_info(kind);
	const struct vcrtc_attribute *at;

	for (at = info->attributes; at < info->attributes + info->attribute_count; at++)
		if (vkms_too || !at->vkms)
			vcrtc_attribute_parse(at, object, at->initial, NULL);
}
EXPORT_SYMBOL_GPL(vcrtc_attributes_reset);
