/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: Card descriptions
 *
 * A description says what a card is: its planes, CRTCs, encoders and connectors, which are its
 * *parts*, how they are linked, and their limits. Every card is made from one, whether that came
 * from the module's parameters or from configfs.
 *
 * One table, in attributes.c, declares the name, range, default and meaning of every attribute.
 * The configfs files, the keys of a description file and the reference page come from that
 * table. This folder uses no DRM, so the module and libvcrtc share it. Where DRM has a number
 * for something, such as a connector's type, a description has the same number.
 */
#ifndef VCRTC_DESCRIPTION_DESCRIPTION_H
#define VCRTC_DESCRIPTION_DESCRIPTION_H

#include "chip/env.h"

#define VCRTC_MAX_HEADS		8	/* on one card */
#define VCRTC_MAX_PARTS		31	/* of one kind, as in vkms */
#define VCRTC_PART_NAME_SIZE	32
#define VCRTC_DRIVER_NAME_SIZE	32

/* The IN_FORMATS property lists a plane's formats in a 64-bit mask. */
#define VCRTC_MAX_PLANE_FORMATS	64

/* The value of a zpos attribute that follows from the plane's type. */
#define VCRTC_ZPOS_AUTO		(-1)

/* The lowest value of the max bpc property. The attribute has one less for no such property. */
#define VCRTC_MIN_BPC		6

/* A scaling factor counts thousandths. A limit of 0 allows any factor. */
#define VCRTC_FACTOR_ONE	1000

/**
 * enum vcrtc_part_kind - what an attribute belongs to
 * @VCRTC_PART_PLANE: a plane, which is linked to CRTCs
 * @VCRTC_PART_CRTC: a CRTC, which is a head
 * @VCRTC_PART_ENCODER: an encoder, which is linked to CRTCs
 * @VCRTC_PART_CONNECTOR: a connector, which is linked to encoders
 * @VCRTC_PART_CARD: the card as a whole. This is also the number of the other kinds.
 */
enum vcrtc_part_kind {
	VCRTC_PART_PLANE,
	VCRTC_PART_CRTC,
	VCRTC_PART_ENCODER,
	VCRTC_PART_CONNECTOR,
	VCRTC_PART_CARD,
};

/**
 * enum vcrtc_plane_type - the types of planes
 * @VCRTC_PLANE_OVERLAY: an overlay
 * @VCRTC_PLANE_PRIMARY: the primary plane of its CRTC
 * @VCRTC_PLANE_CURSOR: the cursor plane of its CRTC
 */
enum vcrtc_plane_type {
	VCRTC_PLANE_OVERLAY,
	VCRTC_PLANE_PRIMARY,
	VCRTC_PLANE_CURSOR,
};

/**
 * enum vcrtc_connector_status - what probing a connector finds
 * @VCRTC_CONNECTED: a monitor
 * @VCRTC_DISCONNECTED: no monitor
 * @VCRTC_STATUS_UNKNOWN: the connector cannot tell
 */
enum vcrtc_connector_status {
	VCRTC_CONNECTED = 1,
	VCRTC_DISCONNECTED = 2,
	VCRTC_STATUS_UNKNOWN = 3,
};

/**
 * struct vcrtc_format_list - the formats of a plane, in the order in which it lists them
 * @count: the number of formats
 * @index: the index of each in vcrtc_formats[]
 */
struct vcrtc_format_list {
	u8 count;
	u8 index[VCRTC_MAX_PLANE_FORMATS];
};

/* The members of the next five structures are attributes. attributes.c gives their meanings. */

struct vcrtc_card_attributes {
	char driver[VCRTC_DRIVER_NAME_SIZE];
	s32 max_width, max_height;
	s32 min_fb_width, min_fb_height, max_fb_width, max_fb_height;
	s32 cursor_width, cursor_height;
	s32 fbdev, fbdev_bpp, desktop_ignore, memory_mb;
	s32 zpos, async_flip, modifiers, prefer_shadow;
};

struct vcrtc_plane_attributes {
	s32 type;
	struct vcrtc_format_list formats;
	s32 rotations, max_upscale, max_downscale, scaling_filter;
	s32 zpos, zpos_min, zpos_max;
	s32 alpha, blend_modes, encodings, ranges, damage_clips;
	s32 max_width, max_height, must_cover, color_pipeline;
};

struct vcrtc_crtc_attributes {
	s32 writeback, gamma_size, degamma_size, ctm, background_color;
};

struct vcrtc_encoder_attributes {
	s32 type;
};

struct vcrtc_connector_attributes {
	s32 status, type, orientation, width_mm, height_mm;
	s32 max_bpc, hdr_metadata, colorspace, vrr_capable;
	s32 hdr, vrr_min, vrr_max;
};

/**
 * struct vcrtc_part - a plane, a CRTC, an encoder or a connector
 * @name: its name, for refusals
 * @links: a bit for each of its possible CRTCs or, for a connector, its possible encoders
 * @plane: the attributes of a plane
 * @crtc: the attributes of a CRTC
 * @encoder: the attributes of an encoder
 * @connector: the attributes of a connector
 */
struct vcrtc_part {
	char name[VCRTC_PART_NAME_SIZE];
	u32 links;
	union {
		struct vcrtc_plane_attributes plane;
		struct vcrtc_crtc_attributes crtc;
		struct vcrtc_encoder_attributes encoder;
		struct vcrtc_connector_attributes connector;
	};
};

/**
 * struct vcrtc_monitor_description - the monitor on a connector
 * @edid: its EDID, or %VCRTC_EDID_NONE, or NULL for a generated one
 * @edid_size: the size of @edid in bytes
 * @edid_timing: the timing that @edid prefers, or zeroes
 * @modes: the modes to offer, with the preferred one first, or NULL for the usual ones
 * @mode_count: the length of @modes
 *
 * The registers ``connector.edid`` and ``connector.modes`` override these.
 */
struct vcrtc_monitor_description {
	u8 *edid;
	u32 edid_size;
	struct vcrtc_timing edid_timing;
	struct vcrtc_timing *modes;
	u32 mode_count;
};

/**
 * struct vcrtc_description - everything that a card is made from
 * @ref: the reference count
 * @name: the card's name
 * @card: the attributes of the card as a whole
 * @timing: the preferred mode of a monitor that lists no modes
 * @timing_is_chosen: the user has asked for @timing, so DRM's overrides do not replace it
 * @count: the number of parts of each kind
 * @part: the parts of each kind
 * @monitor: the monitor of each connector. Its arrays are freed with the description.
 *
 * A description does not change once a card has been made from it.
 */
struct vcrtc_description {
	struct kref ref;
	char name[VCRTC_CARD_NAME_SIZE];
	struct vcrtc_card_attributes card;
	struct vcrtc_timing timing;
	bool timing_is_chosen;
	u32 count[VCRTC_PART_CARD];
	struct vcrtc_part part[VCRTC_PART_CARD][VCRTC_MAX_PARTS];
	struct vcrtc_monitor_description monitor[VCRTC_MAX_PARTS];
};

/* The parts that vcrtc_for_each_part() has yet to visit. */
struct vcrtc_part_iter {
	const struct vcrtc_part *next, *end;
};

static inline struct vcrtc_part_iter vcrtc_parts_of(const struct vcrtc_description *description,
						    enum vcrtc_part_kind kind)
{
	const struct vcrtc_part *first = description->part[kind];

	return (struct vcrtc_part_iter){ first, first + description->count[kind] };
}

static inline struct vcrtc_part *vcrtc_next_part(struct vcrtc_part_iter *iter)
{
	return iter->next < iter->end ? (struct vcrtc_part *)iter->next++ : NULL;
}

#define vcrtc_for_each_part(part, description, kind)				\
	for (struct vcrtc_part_iter iter_ = vcrtc_parts_of(description, kind);	\
	     ((part) = vcrtc_next_part(&iter_));)

/**
 * vcrtc_description_create() - allocate a description with default attributes and no parts
 *
 * Return: the first reference to it, or NULL if there is no memory.
 */
struct vcrtc_description *vcrtc_description_create(void);

/**
 * vcrtc_description_get() - take a reference
 * @description: the description
 *
 * Return: @description.
 */
struct vcrtc_description *vcrtc_description_get(struct vcrtc_description *description);

/**
 * vcrtc_description_put() - drop a reference
 * @description: the description, or NULL
 */
void vcrtc_description_put(struct vcrtc_description *description);

/**
 * vcrtc_description_add() - append a part with default attributes and no links
 * @description: the description
 * @kind: the kind of part
 * @name: its name, which is cut off if it is too long
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: the part, or NULL if the card has as many of that kind as it can.
 */
struct vcrtc_part *vcrtc_description_add(struct vcrtc_description *description,
					 enum vcrtc_part_kind kind, const char *name,
					 struct vcrtc_refusal *why);

/**
 * vcrtc_description_add_default_parts() - add the parts that the module's own cards have
 * @description: a description with no parts
 * @heads: the number of heads, from 1 to %VCRTC_MAX_HEADS
 *
 * Each head gets a primary plane, a cursor plane, writeback, an encoder and a connector. All
 * heads share eight overlays.
 */
void vcrtc_description_add_default_parts(struct vcrtc_description *description, u32 heads);

/**
 * vcrtc_monitor_set_edid() - check an EDID, and give a monitor a copy of it
 * @monitor: the monitor
 * @data: a binary EDID, or the word "none" or "default" with or without a newline
 * @size: the size of @data in bytes
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0, -EINVAL or -ENOMEM. A failure changes nothing.
 */
int vcrtc_monitor_set_edid(struct vcrtc_monitor_description *monitor, const void *data, size_t size,
			   struct vcrtc_refusal *why);

/**
 * vcrtc_monitor_set_modes() - parse a list of modes, and give it to a monitor
 * @monitor: the monitor
 * @text: modes as vcrtc_mode_parse() takes them, separated by commas or newlines. An empty list,
 *	or the word "default", stands for the usual modes. The text need not end in a zero.
 * @size: the length of @text
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0, -EINVAL or -ENOMEM. A failure changes nothing.
 */
int vcrtc_monitor_set_modes(struct vcrtc_monitor_description *monitor, const char *text,
			    size_t size, struct vcrtc_refusal *why);

/**
 * vcrtc_card_max_width() - find the width of the largest mode that a card lists
 * @card: the card's attributes
 *
 * Return: the width. DRM also drops a mode that no framebuffer is large enough for.
 */
static inline s32 vcrtc_card_max_width(const struct vcrtc_card_attributes *card)
{
	return min(card->max_width, card->max_fb_width);
}

/**
 * vcrtc_card_max_height() - find the height of the largest mode that a card lists
 * @card: the card's attributes
 *
 * Return: the height.
 */
static inline s32 vcrtc_card_max_height(const struct vcrtc_card_attributes *card)
{
	return min(card->max_height, card->max_fb_height);
}

/**
 * vcrtc_card_fits() - test whether a mode is small enough for a card to list it
 * @card: the card's attributes
 * @timing: the mode
 *
 * Return: true if it is.
 */
static inline bool vcrtc_card_fits(const struct vcrtc_card_attributes *card,
				   const struct vcrtc_timing *timing)
{
	return timing->hbw <= vcrtc_card_max_width(card) &&
	       timing->vbw <= vcrtc_card_max_height(card);
}

/**
 * vcrtc_description_fit_timing() - make the default mode fit a card whose largest mode is smaller
 * @description: the description
 */
void vcrtc_description_fit_timing(struct vcrtc_description *description);

/**
 * vcrtc_description_check_name() - check the name of a card that is created at run time
 * @name: the name
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_description_check_name(const char *name, struct vcrtc_refusal *why);

/**
 * vcrtc_description_check() - check that a card can work
 * @description: the description, each of whose attributes is in its own range
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_description_check(const struct vcrtc_description *description, struct vcrtc_refusal *why);

/**
 * struct vcrtc_zpos - a plane's position in the stack, with ``auto`` resolved
 * @initial: its position after a reset
 * @min: the lowest that it can have
 * @max: the highest that it can have
 */
struct vcrtc_zpos {
	s32 initial, min, max;
};

/**
 * vcrtc_description_zpos() - find a plane's position in the stack
 * @description: the description
 * @plane: one of its planes
 *
 * Under ``auto`` a primary plane is at 0, the overlays follow in their order, and a cursor plane
 * is above them all.
 *
 * Return: the position and its range.
 */
struct vcrtc_zpos vcrtc_description_zpos(const struct vcrtc_description *description,
					 const struct vcrtc_part *plane);

/**
 * vcrtc_description_connector_of() - find the connector that a head's registers control
 * @description: a description that has passed its check
 * @head: the index of the head
 *
 * Each head in turn takes the first connector that can reach it and that no head has taken,
 * preferring one that is not disconnected.
 *
 * Return: the index of the connector, or -1 if none is left for the head.
 */
int vcrtc_description_connector_of(const struct vcrtc_description *description, u32 head);

/**
 * vcrtc_description_timing() - find the preferred mode of a connector's monitor
 * @description: the description
 * @connector: the index of the connector, or -1
 *
 * This is also the reset timing of the head that controls the connector.
 *
 * Return: the monitor's first mode, or else the one that its EDID prefers if the card can show
 * that, or else &vcrtc_description.timing.
 */
const struct vcrtc_timing *vcrtc_description_timing(const struct vcrtc_description *description,
						    int connector);

/**
 * vcrtc_fbdev_format() - find the format of an fbdev depth
 * @bpp: the bits in a pixel. As in video=, 15 stands for 16 bits with five for each colour.
 *
 * Return: the format, or NULL if DRM's fbdev helper cannot describe pixels of that depth.
 */
const struct vcrtc_format *vcrtc_fbdev_format(u32 bpp);

/**
 * vcrtc_description_bpp() - find an fbdev depth that all primary planes can show
 * @description: the description
 * @wanted: a depth that vcrtc_fbdev_format() knows, or 0 for the first of 32 and 16 that will do
 *
 * Return: the depth, or 0 if some primary plane lacks its format.
 */
u32 vcrtc_description_bpp(const struct vcrtc_description *description, s32 wanted);

#endif
