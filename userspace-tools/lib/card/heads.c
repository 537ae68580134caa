// SPDX-License-Identifier: GPL-2.0-only
/* Changes the number of a profile's heads, by removing the last ones or by copying the last. */
#include "card/profile.h"

static void remove_part(struct vcrtc_description *description, enum vcrtc_part_kind kind, u32 index)
{
	const u32 after = --description->count[kind] - index, below = BIT(index) - 1;
	struct vcrtc_monitor_description *monitor = &description->monitor[index];
	struct vcrtc_part *part = &description->part[kind][index];

	memmove(part, part + 1, after * sizeof(*part));
	memset(part + after, 0, sizeof(*part));
	if (kind == VCRTC_PART_CONNECTOR) {
		free(monitor->edid);
		free(monitor->modes);
		memmove(monitor, monitor + 1, after * sizeof(*monitor));
		memset(monitor + after, 0, sizeof(*monitor));
	}
	for (int other = 0; other < VCRTC_PART_CARD; other++) {
		if (vcrtc_part_info(other)->links_to != kind)
			continue;
		vcrtc_for_each_part(part, description, other)
			part->links = (part->links & below) | (part->links >> 1 & ~below);
	}
}

/* Encoders come before connectors, so a connector that loses its last encoder goes too. */
static void remove_last_head(struct vcrtc_profile *profile)
{
	struct vcrtc_description *description = profile->description;

	remove_part(description, VCRTC_PART_CRTC, description->count[VCRTC_PART_CRTC] - 1);
	for (int kind = 0; kind < VCRTC_PART_CARD; kind++) {
		for (u32 i = description->count[kind]; kind != VCRTC_PART_CRTC && i--;) {
			if (description->part[kind][i].links)
				continue;
			if (kind == VCRTC_PART_CONNECTOR)
				vcrtc_profile_add_note(profile, "left out with their heads", "%s",
						       description->part[kind][i].name);
			remove_part(description, kind, i);
		}
	}
}

static struct vcrtc_part *copy_part(struct vcrtc_description *description,
				    enum vcrtc_part_kind kind, u32 index, u32 head, u32 links)
{
	struct vcrtc_part original = description->part[kind][index];
	struct vcrtc_part *copy = vcrtc_part_add(description, kind, original.name, head);

	if (copy) {
		memcpy(original.name, copy->name, sizeof(original.name));
		*copy = original;
		copy->links = links;
	}
	return copy;
}

/* An overlay is shared if it can use several heads, or the only head that there is. */
static int add_head(struct vcrtc_description *description)
{
	const u32 head = description->count[VCRTC_PART_CRTC], last = BIT(head - 1);
	const u32 planes = description->count[VCRTC_PART_PLANE];
	struct vcrtc_part *part;

	if (!copy_part(description, VCRTC_PART_CRTC, head - 1, head, 0))
		return -EINVAL;
	for (u32 i = 0; i < planes; i++) {
		part = &description->part[VCRTC_PART_PLANE][i];
		if (!(part->links & last))
			continue;
		if (part->plane.type == VCRTC_PLANE_OVERLAY && (part->links != last || head == 1))
			part->links |= BIT(head);
		else if (!copy_part(description, VCRTC_PART_PLANE, i, head, BIT(head)))
			return -EINVAL;
	}
	vcrtc_for_each_part(part, description, VCRTC_PART_ENCODER)
		if (part->links & last && part->links != last)
			part->links |= BIT(head);
	return 0;
}

static void *duplicate(const void *data, size_t size)
{
	void *copy = data ? malloc(size) : NULL;

	return copy ? memcpy(copy, data, size) : NULL;
}

/* Give @head a copy of the last connector, with its monitor, on a copy of its first encoder. */
static int add_connector(struct vcrtc_description *description, u32 head)
{
	const u32 last = description->count[VCRTC_PART_CONNECTOR] - 1;
	const u32 encoder = __ffs(description->part[VCRTC_PART_CONNECTOR][last].links);
	const u32 crtcs = description->part[VCRTC_PART_ENCODER][encoder].links;
	struct vcrtc_monitor_description *from = &description->monitor[last], *to = from + 1;

	if (!copy_part(description, VCRTC_PART_ENCODER, encoder, head,
		       crtcs & BIT(head) ? crtcs : BIT(head)) ||
	    !copy_part(description, VCRTC_PART_CONNECTOR, last, head,
		       BIT(description->count[VCRTC_PART_ENCODER] - 1)))
		return -EINVAL;
	*to = *from;
	to->edid = duplicate(from->edid, from->edid_size);
	to->modes = duplicate(from->modes, from->mode_count * sizeof(*from->modes));
	return !to->edid != !from->edid || !to->modes != !from->modes ? vcrtc_fail_memory() : 0;
}

/* Each step can change which connector the earlier heads take, so it starts over. */
static int connect_heads(struct vcrtc_profile *profile)
{
	struct vcrtc_description *description = profile->description;
	struct vcrtc_part *connectors = description->part[VCRTC_PART_CONNECTOR];
	int error = 0;

	if (!description->count[VCRTC_PART_CONNECTOR])
		return vcrtc_fail(-EINVAL, "no connector can use the heads that are left");
	for (u32 head = 0; !error && head < description->count[VCRTC_PART_CRTC];) {
		const int index = vcrtc_description_connector_of(description, head);

		if (index < 0) {
			error = add_connector(description, head);
		} else if (connectors[index].connector.status == VCRTC_DISCONNECTED) {
			connectors[index].connector.status = VCRTC_CONNECTED;
			vcrtc_profile_add_note(profile, "plugged in, to give each head a monitor",
					       "%s", connectors[index].name);
		} else {
			head++;
			continue;
		}
		head = 0;
	}
	return error;
}

int vcrtc_profile_set_heads(struct vcrtc_profile *profile, unsigned int heads)
{
	const u32 *count = &profile->description->count[VCRTC_PART_CRTC];
	int error = 0;

	if (!heads)
		return 0;
	while (*count > heads)
		remove_last_head(profile);
	while (!error && *count < heads)
		error = add_head(profile->description);
	error = error ?: connect_heads(profile) ?: vcrtc_profile_check(profile);
	return error ? vcrtc_fail_within(error, "with %u head%s", heads, heads > 1 ? "s" : "") : 0;
}
