// SPDX-License-Identifier: GPL-2.0-only
/* Reads the planes of a dump, and chooses among them where vcrtc cannot have them all. */
#include <drm_fourcc.h>
#include <xf86drm.h>

#include "card/dump.h"
#include "chip/format.h"

#define MAX_ZPOS	255
#define MODIFIERS	"left out tiled and compressed modifiers"

struct candidate {
	u32 type;
	u32 crtcs;	/* those of the new card that the dump allows */
	u32 links;	/* those that it gets, or 0 if it is left out */
	struct vcrtc_format_list formats;
};

static void note_format(struct vcrtc_dump *dump, u32 fourcc)
{
	const u32 code = fourcc & ~DRM_FORMAT_BIG_ENDIAN;
	const char name[5] = { code, code >> 8, code >> 16, code >> 24 };

	vcrtc_dump_note(dump, "left out formats", "%.*s%s", (int)strcspn(name, " "), name,
			fourcc & DRM_FORMAT_BIG_ENDIAN ? " (big-endian)" : "");
}

static void read_formats(struct vcrtc_dump *dump, json_object *plane,
			 struct vcrtc_format_list *list)
{
	json_object *formats = vcrtc_dump_member(dump, plane, "formats", json_type_array);

	if (!formats)
		vcrtc_dump_fail(dump, "formats", "an array");
	for (size_t i = 0; i < vcrtc_dump_length(formats); i++) {
		u32 fourcc = vcrtc_dump_u32(dump, json_object_array_get_idx(formats, i), "formats");
		const struct vcrtc_format *format = vcrtc_format_find(fourcc);

		if (format && memchr(list->index, format - vcrtc_formats, list->count))
			continue;
		if (!format || format->kind == VCRTC_KIND_TEXT ||
		    list->count == ARRAY_SIZE(list->index))
			note_format(dump, fourcc);
		else
			list->index[list->count++] = format - vcrtc_formats;
	}
}

/* The name of a modifier that has fields is a long list, so that one is given as a number. */
static void note_modifier(struct vcrtc_dump *dump, u64 modifier)
{
	const bool plain = (modifier & (BIT_ULL(56) - 1)) < 256;
	char *vendor = drmGetFormatModifierVendor(modifier);
	char *name = plain ? drmGetFormatModifierName(modifier) : NULL;

	if (vendor && name && !strchr(name, ','))
		vcrtc_dump_note(dump, MODIFIERS, "%s_%s", vendor, name);
	else
		vcrtc_dump_note(dump, MODIFIERS, "%#llx", modifier);
	free(vendor);
	free(name);
}

static void note_modifiers(struct vcrtc_dump *dump, json_object *plane)
{
	json_object *property = vcrtc_dump_property(dump, plane, "IN_FORMATS");
	json_object *data = vcrtc_dump_member(dump, property, "data", json_type_array);

	for (size_t i = 0; i < vcrtc_dump_length(data); i++) {
		json_object *entry = json_object_array_get_idx(data, i);
		u64 modifier = json_object_get_uint64(json_object_object_get(entry, "modifier"));

		if (modifier != DRM_FORMAT_MOD_LINEAR)
			note_modifier(dump, modifier);
	}
}

/*
 * Return a bit for each value below @count that an enum or a bitmask offers. DRM refuses to create
 * some properties without the bits in @needed.
 */
static s32 read_choices(struct vcrtc_dump *dump, json_object *plane, const char *name, u32 count,
			s32 needed)
{
	json_object *property = vcrtc_dump_property(dump, plane, name);
	json_object *spec = vcrtc_dump_member(dump, property, "spec", json_type_array);
	s32 set = 0;

	for (size_t i = 0; i < vcrtc_dump_length(spec); i++) {
		u32 value = vcrtc_dump_number(dump, json_object_array_get_idx(spec, i), "value");

		if (value < count)
			set |= BIT(value);
		else
			vcrtc_dump_note(dump, "left out values of properties", "%s %u", name,
					value);
	}
	if (property && (!set || (set & needed) != needed)) {
		vcrtc_dump_note(dump, "left out plane properties", "%s", name);
		return 0;
	}
	return set;
}

/* A dump has the zpos that was in use, which stands in for the first one. */
static void read_zpos(struct vcrtc_dump *dump, json_object *object,
		      struct vcrtc_plane_attributes *plane)
{
	json_object *property = vcrtc_dump_property(dump, object, "zpos");
	json_object *spec = vcrtc_dump_member(dump, property, "spec", json_type_object);
	const s64 value = vcrtc_dump_value(dump, object, "zpos", 0);
	s64 low = vcrtc_dump_optional(dump, spec, "min", value);
	s64 high = vcrtc_dump_optional(dump, spec, "max", value);

	if (!property)
		return;
	if (json_object_get_boolean(json_object_object_get(property, "immutable"))) {
		low = value;
		high = value;
	}
	dump->description->card.zpos = 1;
	low = vcrtc_dump_limit(dump, "zpos_min", low, 0, MAX_ZPOS);
	high = vcrtc_dump_limit(dump, "zpos_max", high, low, MAX_ZPOS);
	plane->zpos = vcrtc_dump_limit(dump, "zpos", value, low, high);
	if (low < high) {
		plane->zpos_min = low;
		plane->zpos_max = high;
	}
}

static void read_properties(struct vcrtc_dump *dump, json_object *object,
			    struct vcrtc_plane_attributes *plane)
{
	static const char *const known[] = {
		"type", "FB_ID", "IN_FENCE_FD", "CRTC_ID", "CRTC_X", "CRTC_Y", "CRTC_W", "CRTC_H",
		"SRC_X", "SRC_Y", "SRC_W", "SRC_H", "IN_FORMATS", "rotation", "pixel blend mode",
		"COLOR_ENCODING", "COLOR_RANGE", "alpha", "SCALING_FILTER", "FB_DAMAGE_CLIPS",
		"zpos", "COLOR_PIPELINE", NULL
	};

	plane->rotations = read_choices(dump, object, "rotation", 6, BIT(0));
	plane->blend_modes = read_choices(dump, object, "pixel blend mode", 3, BIT(0));
	plane->encodings = read_choices(dump, object, "COLOR_ENCODING", 3, 0);
	plane->ranges = read_choices(dump, object, "COLOR_RANGE", 2, 0);
	if (!plane->encodings != !plane->ranges)
		vcrtc_dump_note(dump, "left out plane properties", "%s",
				plane->encodings ? "COLOR_ENCODING" : "COLOR_RANGE");
	plane->alpha = !!vcrtc_dump_property(dump, object, "alpha");
	plane->scaling_filter = !!vcrtc_dump_property(dump, object, "SCALING_FILTER");
	plane->damage_clips = !!vcrtc_dump_property(dump, object, "FB_DAMAGE_CLIPS");
	plane->color_pipeline = !!vcrtc_dump_property(dump, object, "COLOR_PIPELINE");
	read_zpos(dump, object, plane);
	note_modifiers(dump, object);
	vcrtc_dump_note_properties(dump, object, "left out plane properties", known);
}

/*
 * Give the CRTC in the mask @crtc the unused plane of @type that has the fewest other CRTCs to go
 * to, and return true if there was one. Only an overlay keeps its other CRTCs.
 */
static bool choose(struct candidate *planes, u32 count, enum vcrtc_plane_type type, u32 crtc)
{
	struct candidate *best = NULL;

	for (struct candidate *plane = planes; plane < planes + count; plane++)
		if (plane->type == type && !plane->links && plane->crtcs & crtc &&
		    plane->formats.count &&
		    (!best || hweight32(plane->crtcs) < hweight32(best->crtcs)))
			best = plane;
	if (best)
		best->links = type == VCRTC_PLANE_OVERLAY ? best->crtcs : crtc;
	return best;
}

/* Return the CRTCs that found no primary plane. The CRTCs take turns to choose overlays. */
static u32 choose_all(struct candidate *planes, u32 count, u32 heads)
{
	u32 room = VCRTC_MAX_PARTS - heads, bare = 0, before;

	for (u32 i = 0; i < heads; i++) {
		if (!choose(planes, count, VCRTC_PLANE_PRIMARY, BIT(i)))
			bare |= BIT(i);
		room -= choose(planes, count, VCRTC_PLANE_CURSOR, BIT(i));
	}
	do {
		before = room;
		for (u32 i = 0; i < heads && room; i++)
			room -= choose(planes, count, VCRTC_PLANE_OVERLAY, BIT(i));
	} while (room < before);
	return bare;
}

static void add_plane(struct vcrtc_dump *dump, const struct candidate *candidate, u32 index)
{
	json_object *object = vcrtc_dump_object(dump, VCRTC_PART_PLANE, index);
	struct vcrtc_part *part;

	if (!candidate->links) {
		vcrtc_dump_note(dump, candidate->formats.count ? "left out, beyond vcrtc's limits" :
				"left out, for want of a format that vcrtc has", "plane%u", index);
		return;
	}
	if (candidate->links != candidate->crtcs)
		vcrtc_dump_note(dump, "narrowed to one possible CRTC", "plane%u", index);
	part = vcrtc_part_add(dump->description, VCRTC_PART_PLANE, "plane", index);
	part->links = candidate->links;
	part->plane.type = candidate->type;
	part->plane.formats = candidate->formats;
	read_properties(dump, object, &part->plane);
}

/* Give @crtc the primary plane that DRM makes for a driver which has no planes. */
static void add_plain_primary(struct vcrtc_dump *dump, u32 crtc)
{
	struct vcrtc_part *part = vcrtc_part_add(dump->description, VCRTC_PART_PLANE, "primary",
						 crtc);

	part->links = BIT(crtc);
	part->plane.type = VCRTC_PLANE_PRIMARY;
	part->plane.formats = (struct vcrtc_format_list){ 2, {
		vcrtc_format_find(DRM_FORMAT_XRGB8888) - vcrtc_formats,
		vcrtc_format_find(DRM_FORMAT_ARGB8888) - vcrtc_formats,
	} };
	read_properties(dump, NULL, &part->plane);
	vcrtc_dump_note(dump, "added, because each CRTC needs one", "a primary plane for crtc%u",
			crtc);
}

void vcrtc_dump_planes(struct vcrtc_dump *dump)
{
	const u32 count = vcrtc_dump_count(dump, VCRTC_PART_PLANE);
	struct candidate planes[DUMP_MAX_OBJECTS] = { };
	u32 bare;

	for (u32 i = 0; i < count; i++) {
		json_object *object = vcrtc_dump_object(dump, VCRTC_PART_PLANE, i);
		const s64 type = vcrtc_dump_value(dump, object, "type", VCRTC_PLANE_OVERLAY);

		if (type < 0 || type > VCRTC_PLANE_CURSOR)
			vcrtc_dump_fail(dump, "type", "0, 1 or 2");
		planes[i].type = type;
		planes[i].crtcs = vcrtc_dump_number(dump, object, "possible_crtcs") & dump->crtcs;
		read_formats(dump, object, &planes[i].formats);
	}
	dump->description->card.zpos = 0;
	bare = choose_all(planes, count, hweight32(dump->crtcs));
	for (u32 i = 0; i < count; i++)
		add_plane(dump, &planes[i], i);
	for (; bare; bare &= bare - 1)
		add_plain_primary(dump, __ffs(bare));
}
