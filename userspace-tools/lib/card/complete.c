// SPDX-License-Identifier: GPL-2.0-only
/* Supplies the parts and the links that a card description leaves out. */
#include "card/profile.h"

static u32 count_planes(const struct vcrtc_description *description, enum vcrtc_plane_type type)
{
	const struct vcrtc_part *part;
	u32 count = 0;

	vcrtc_for_each_part(part, description, VCRTC_PART_PLANE)
		count += part->plane.type == type;
	return count;
}

static int add_missing(struct vcrtc_description *description, enum vcrtc_part_kind kind, u32 count)
{
	if (description->count[kind])
		return 0;
	for (u32 i = 0; i < count; i++)
		if (!vcrtc_part_add(description, kind, vcrtc_part_info(kind)->name, i))
			return -EINVAL;
	return 0;
}

static int add_parts(struct vcrtc_description *description)
{
	const u32 *count = description->count;
	int error;

	error = add_missing(description, VCRTC_PART_CRTC,
			    count_planes(description, VCRTC_PLANE_PRIMARY) ?: 1) ?:
		add_missing(description, VCRTC_PART_CONNECTOR,
			    count[VCRTC_PART_ENCODER] ?: count[VCRTC_PART_CRTC]) ?:
		add_missing(description, VCRTC_PART_ENCODER, count[VCRTC_PART_CONNECTOR]);
	if (error || count[VCRTC_PART_PLANE])
		return error;

	for (u32 i = 0; i < count[VCRTC_PART_CRTC]; i++) {
		vcrtc_part_add(description, VCRTC_PART_PLANE, "primary", i)->plane.type =
			VCRTC_PLANE_PRIMARY;
		vcrtc_part_add(description, VCRTC_PART_PLANE, "cursor", i)->plane.type =
			VCRTC_PLANE_CURSOR;
	}
	return 0;
}

/* Give each plane of @type that has no CRTC the first one that has no such plane. */
static void link_planes(struct vcrtc_description *description, enum vcrtc_plane_type type)
{
	u32 vacant = BIT(description->count[VCRTC_PART_CRTC]) - 1;
	struct vcrtc_part *part;

	vcrtc_for_each_part(part, description, VCRTC_PART_PLANE)
		if (part->plane.type == type)
			vacant &= ~part->links;
	vcrtc_for_each_part(part, description, VCRTC_PART_PLANE) {
		if (part->plane.type != type || part->links)
			continue;
		/* With no CRTC left, the check is to say that the first has one plane too many. */
		part->links = BIT(vacant ? __ffs(vacant) : 0);
		vacant &= ~part->links;
	}
}

static void add_links(struct vcrtc_description *description)
{
	const u32 crtcs = BIT(description->count[VCRTC_PART_CRTC]) - 1;
	const u32 encoders = description->count[VCRTC_PART_ENCODER];
	struct vcrtc_part *part;
	u32 index = 0;

	link_planes(description, VCRTC_PLANE_PRIMARY);
	link_planes(description, VCRTC_PLANE_CURSOR);
	vcrtc_for_each_part(part, description, VCRTC_PART_PLANE)
		part->links = part->links ?: crtcs;
	vcrtc_for_each_part(part, description, VCRTC_PART_ENCODER)
		part->links = part->links ?: crtcs;
	vcrtc_for_each_part(part, description, VCRTC_PART_CONNECTOR) {
		part->links = part->links ?: BIT(min(index, encoders - 1));
		index++;
	}
}

int vcrtc_description_complete(struct vcrtc_description *description, unsigned int heads)
{
	u32 parts = 0;
	int error;

	for (int kind = 0; kind < VCRTC_PART_CARD; kind++)
		parts += description->count[kind];
	if (!parts) {
		vcrtc_description_add_default_parts(description, heads);
		return 0;
	}
	error = add_parts(description);
	if (!error)
		add_links(description);
	return error;
}
