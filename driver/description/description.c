// SPDX-License-Identifier: GPL-2.0-only
/* Builds a description, and works out what its attributes leave open. */
#include "chip/format.h"
#include "chip/microcode/processor.h"
#include "chip/registers/edid_check.h"
#include "chip/registers/edid_timings.h"
#include "chip/registers/refusal.h"
#include "description/attributes.h"
#include "monitor/modes.h"

struct vcrtc_description *vcrtc_description_create(void)
{
	struct vcrtc_description *description = kvzalloc(sizeof(*description), GFP_KERNEL_ACCOUNT);

	if (!description)
		return NULL;
	kref_init(&description->ref);
	vcrtc_attributes_reset(VCRTC_PART_CARD, &description->card, true);
	vcrtc_mode_parse(VCRTC_DEFAULT_MODE, &description->timing, NULL);
	return description;
}
EXPORT_SYMBOL_GPL(vcrtc_description_create);

struct vcrtc_description *vcrtc_description_get(struct vcrtc_description *description)
{
	kref_get(&description->ref);
	return description;
}

static void description_release(struct kref *ref)
{
	struct vcrtc_description *description = container_of(ref, struct vcrtc_description, ref);
	u32 i;

	for (i = 0; i < VCRTC_MAX_PARTS; i++) {
		kvfree(description->monitor[i].edid);
		kvfree(description->monitor[i].modes);
	}
	kvfree(description);
}

void vcrtc_description_put(struct vcrtc_description *description)
{
	if (description)
		kref_put(&description->ref, description_release);
}
EXPORT_SYMBOL_GPL(vcrtc_description_put);

struct vcrtc_part *vcrtc_description_add(struct vcrtc_description *description,
					 enum vcrtc_part_kind kind, const char *name,
					 struct vcrtc_refusal *why)
{
	const u32 limit = kind == VCRTC_PART_CRTC ? VCRTC_MAX_HEADS : VCRTC_MAX_PARTS;
	struct vcrtc_part *part;

	if (description->count[kind] == limit) {
		vcrtc_refuse(why, 0, "a card has at most %u %ss", limit,
			     vcrtc_part_info(kind)->name);
		return NULL;
	}
	part = &description->part[kind][description->count[kind]++];
	scnprintf(part->name, sizeof(part->name), "%s", name);
	vcrtc_attributes_reset(kind, part, true);
	return part;
}
EXPORT_SYMBOL_GPL(vcrtc_description_add);

static struct vcrtc_part *add_numbered(struct vcrtc_description *description,
				       enum vcrtc_part_kind kind, const char *stem, u32 number,
				       u32 links)
{
	char name[VCRTC_PART_NAME_SIZE];
	struct vcrtc_part *part;

	scnprintf(name, sizeof(name), "%s%u", stem, number);
	part = vcrtc_description_add(description, kind, name, NULL);
	part->links = links;
	return part;
}

void vcrtc_description_add_default_parts(struct vcrtc_description *description, u32 heads)
{
	u32 i;

	for (i = 0; i < heads; i++) {
		add_numbered(description, VCRTC_PART_CRTC, "crtc", i, 0)->crtc.writeback = 1;
		add_numbered(description, VCRTC_PART_ENCODER, "encoder", i, BIT(i));
		add_numbered(description, VCRTC_PART_CONNECTOR, "connector", i, BIT(i));
		add_numbered(description, VCRTC_PART_PLANE, "primary", i, BIT(i))->plane.type =
			VCRTC_PLANE_PRIMARY;
	}
	for (i = 0; i < VCRTC_OVERLAYS; i++)
		add_numbered(description, VCRTC_PART_PLANE, "overlay", i, BIT(heads) - 1);
	for (i = 0; i < heads; i++)
		add_numbered(description, VCRTC_PART_PLANE, "cursor", i, BIT(i))->plane.type =
			VCRTC_PLANE_CURSOR;
}

/* Is the text of @size bytes at @text just @word, with or without a newline? */
static bool is_word(const char *text, size_t size, const char *word)
{
	if (size && text[size - 1] == '\n')
		size--;
	return size == strlen(word) && !memcmp(text, word, size);
}

int vcrtc_monitor_set_edid(struct vcrtc_monitor_description *monitor, const void *data, size_t size,
			   struct vcrtc_refusal *why)
{
	u8 *edid = NULL;
	int ret;

	if (is_word(data, size, "default"))
		size = 0;
	else if (is_word(data, size, VCRTC_EDID_NONE))
		size = strlen(VCRTC_EDID_NONE);

	if (size) {
		ret = vcrtc_edid_check_blob(data, size, why);
		if (ret)
			return ret;
		edid = kvmalloc(size, GFP_KERNEL_ACCOUNT);
		if (!edid)
			return -ENOMEM;
		memcpy(edid, data, size);
	}
	kvfree(monitor->edid);
	monitor->edid = edid;
	monitor->edid_size = size;
	monitor->edid_timing = (struct vcrtc_timing){};
	vcrtc_edid_preferred(edid, size, &monitor->edid_timing);
	return 0;
}
EXPORT_SYMBOL_GPL(vcrtc_monitor_set_edid);

int vcrtc_monitor_set_modes(struct vcrtc_monitor_description *monitor, const char *text,
			    size_t size, struct vcrtc_refusal *why)
{
	struct vcrtc_timing *modes = kvcalloc(VCRTC_MAX_MODES, sizeof(*modes), GFP_KERNEL_ACCOUNT);
	int count = 0;

	if (!modes)
		return -ENOMEM;
	if (!is_word(text, size, "default"))
		count = vcrtc_mode_list_parse(text, size, modes, why);
	if (count >= 0) {
		swap(monitor->modes, modes);
		monitor->mode_count = count;
	}
	if (!count) {
		kvfree(monitor->modes);
		monitor->modes = NULL;
	}
	kvfree(modes);
	return min(count, 0);
}
EXPORT_SYMBOL_GPL(vcrtc_monitor_set_modes);

void vcrtc_description_fit_timing(struct vcrtc_description *description)
{
	const struct vcrtc_card_attributes *card = &description->card;
	struct vcrtc_timing *timing = &description->timing;
	const s32 width = min(timing->hbw, vcrtc_card_max_width(card));
	const s32 height = min(timing->vbw, vcrtc_card_max_height(card));

	if (width < timing->hbw || height < timing->vbw)
		vcrtc_mode_timing(width, height, 60000, timing, NULL);
}
EXPORT_SYMBOL_GPL(vcrtc_description_fit_timing);

struct vcrtc_zpos vcrtc_description_zpos(const struct vcrtc_description *description,
					 const struct vcrtc_part *plane)
{
	const struct vcrtc_plane_attributes *given = &plane->plane;
	const struct vcrtc_part *other;
	struct vcrtc_zpos zpos = {};
	s32 overlays = 0, place = 0;

	vcrtc_for_each_part(other, description, VCRTC_PART_PLANE) {
		overlays += other->plane.type == VCRTC_PLANE_OVERLAY;
		if (other == plane)
			place = overlays;
	}
	if (given->type == VCRTC_PLANE_OVERLAY)
		zpos = (struct vcrtc_zpos){ place, 1, overlays };
	else if (given->type == VCRTC_PLANE_CURSOR)
		zpos = (struct vcrtc_zpos){ overlays + 1, overlays + 1, overlays + 1 };

	/* A zpos without a range is immutable. */
	if (given->zpos != VCRTC_ZPOS_AUTO)
		zpos = (struct vcrtc_zpos){ given->zpos, given->zpos, given->zpos };
	if (given->zpos_min != VCRTC_ZPOS_AUTO) {
		zpos.min = given->zpos_min;
		zpos.max = max(zpos.max, zpos.min);
	}
	if (given->zpos_max != VCRTC_ZPOS_AUTO) {
		zpos.max = given->zpos_max;
		if (given->zpos_min == VCRTC_ZPOS_AUTO)
			zpos.min = min(zpos.min, zpos.max);
	}
	if (given->zpos == VCRTC_ZPOS_AUTO)
		zpos.initial = max(min(zpos.initial, zpos.max), zpos.min);
	return zpos;
}

static bool reaches(const struct vcrtc_description *description, u32 connector, u32 head)
{
	u32 encoders = description->part[VCRTC_PART_CONNECTOR][connector].links;

	for (; encoders; encoders &= encoders - 1)
		if (description->part[VCRTC_PART_ENCODER][__ffs(encoders)].links & BIT(head))
			return true;
	return false;
}

/* Return the best connector for @head among those that are not in @taken, or -1. */
static int choose_connector(const struct vcrtc_description *description, u32 head, u32 taken)
{
	const struct vcrtc_part *connectors = description->part[VCRTC_PART_CONNECTOR];
	int first = -1;
	u32 i;

	for (i = 0; i < description->count[VCRTC_PART_CONNECTOR]; i++) {
		if (taken & BIT(i) || !reaches(description, i, head))
			continue;
		if (connectors[i].connector.status != VCRTC_DISCONNECTED)
			return i;
		if (first < 0)
			first = i;
	}
	return first;
}

int vcrtc_description_connector_of(const struct vcrtc_description *description, u32 head)
{
	u32 taken = 0, i;
	int connector;

	for (i = 0; i < head; i++) {
		connector = choose_connector(description, i, taken);
		if (connector >= 0)
			taken |= BIT(connector);
	}
	return choose_connector(description, head, taken);
}

const struct vcrtc_timing *vcrtc_description_timing(const struct vcrtc_description *description,
						    int connector)
{
	const struct vcrtc_timing *from_edid;

	if (connector < 0)
		return &description->timing;
	if (description->monitor[connector].modes)
		return description->monitor[connector].modes;
	from_edid = &description->monitor[connector].edid_timing;
	if (from_edid->clock && vcrtc_card_fits(&description->card, from_edid))
		return from_edid;
	return &description->timing;
}

const struct vcrtc_format *vcrtc_fbdev_format(u32 bpp)
{
	static const u32 fourcc[] = {
		[1] = VCRTC_FOURCC('C', '1', ' ', ' '),
		[2] = VCRTC_FOURCC('C', '2', ' ', ' '),
		[4] = VCRTC_FOURCC('C', '4', ' ', ' '),
		[8] = VCRTC_FOURCC('C', '8', ' ', ' '),
		[15] = VCRTC_FOURCC('X', 'R', '1', '5'),
		[16] = VCRTC_FOURCC('R', 'G', '1', '6'),
		[24] = VCRTC_FOURCC('R', 'G', '2', '4'),
		[32] = VCRTC_FORMAT_XRGB8888,
	};

	return bpp < ARRAY_SIZE(fourcc) ? vcrtc_format_find(fourcc[bpp]) : NULL;
}

static bool all_primaries_show(const struct vcrtc_description *description, u32 bpp)
{
	const int format = vcrtc_fbdev_format(bpp) - vcrtc_formats;
	const struct vcrtc_part *part;

	vcrtc_for_each_part(part, description, VCRTC_PART_PLANE)
		if (part->plane.type == VCRTC_PLANE_PRIMARY &&
		    !memchr(part->plane.formats.index, format, part->plane.formats.count))
			return false;
	return true;
}

u32 vcrtc_description_bpp(const struct vcrtc_description *description, s32 wanted)
{
	if (!wanted)
		wanted = all_primaries_show(description, 32) ? 32 : 16;
	return all_primaries_show(description, wanted) ? wanted : 0;
}
