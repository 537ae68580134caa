// SPDX-License-Identifier: GPL-2.0-only
/* Reads the encoders and the connectors of a dump. Its writeback connectors go to their CRTCs. */
#include <xf86drmMode.h>

#include "card/dump.h"

#define DRM_MAX_OBJECTS	32	/* encoders, or connectors, with those of writeback */
#define MAX_MM		2550
#define VRR_MIN		48
#define VRR_MAX		240
#define BEYOND		"left out, beyond vcrtc's limits"

struct encoder {
	u32 id, crtcs;
	bool writeback, chosen;
	u32 bit;		/* its bit in a connector's links, once it has been added */
};

struct outputs {
	struct vcrtc_dump *dump;
	struct encoder encoders[DUMP_MAX_OBJECTS];
	bool chosen[DUMP_MAX_OBJECTS];		/* of each connector */
	u32 encoder_count, connector_count;
	u32 encoder_room, connector_room;
};

/* Return the next encoder of @connector from index *@at on, or NULL. Unknown ids are skipped. */
static struct encoder *next_encoder(struct outputs *outputs, json_object *connector, size_t *at)
{
	json_object *ids = vcrtc_dump_member(outputs->dump, connector, "encoders", json_type_array);

	while (*at < min_t(size_t, vcrtc_dump_length(ids), DUMP_MAX_OBJECTS)) {
		u32 id = vcrtc_dump_u32(outputs->dump, json_object_array_get_idx(ids, (*at)++),
					"encoders");

		for (u32 i = 0; i < outputs->encoder_count; i++)
			if (outputs->encoders[i].id == id)
				return &outputs->encoders[i];
	}
	return NULL;
}

static bool is_writeback(struct vcrtc_dump *dump, json_object *connector)
{
	return vcrtc_dump_number(dump, connector, "type") == DRM_MODE_CONNECTOR_WRITEBACK;
}

/* One of vcrtc's writeback connectors serves one CRTC. Return true if one was left for this. */
static bool add_writeback(struct outputs *outputs, json_object *connector, u32 index)
{
	struct vcrtc_dump *dump = outputs->dump;
	struct encoder *encoder;
	u32 crtcs = 0;

	for (size_t at = 0; (encoder = next_encoder(outputs, connector, &at));) {
		encoder->writeback = true;
		crtcs |= encoder->crtcs;
	}
	for (u32 rest = crtcs; rest; rest &= rest - 1) {
		struct vcrtc_part *crtc = &dump->description->part[VCRTC_PART_CRTC][__ffs(rest)];

		if (crtc->crtc.writeback)
			continue;
		crtc->crtc.writeback = 1;
		if (hweight32(crtcs) > 1)
			vcrtc_dump_note(dump, "narrowed to one possible CRTC", "connector%u",
					index);
		return true;
	}
	vcrtc_dump_note(dump, BEYOND, "connector%u", index);
	return false;
}

static bool choose_encoder(struct outputs *outputs, struct encoder *encoder)
{
	if (!encoder->chosen && !encoder->writeback && encoder->crtcs && outputs->encoder_room) {
		encoder->chosen = true;
		outputs->encoder_room--;
	}
	return encoder->chosen;
}

static void choose_connectors(struct outputs *outputs, bool connected)
{
	struct vcrtc_dump *dump = outputs->dump;
	struct encoder *encoder;

	for (u32 i = 0; i < outputs->connector_count && outputs->connector_room; i++) {
		json_object *connector = vcrtc_dump_object(dump, VCRTC_PART_CONNECTOR, i);

		if (is_writeback(dump, connector) ||
		    (vcrtc_dump_number(dump, connector, "status") == VCRTC_CONNECTED) != connected)
			continue;
		for (size_t at = 0; (encoder = next_encoder(outputs, connector, &at));)
			outputs->chosen[i] |= choose_encoder(outputs, encoder);
		outputs->connector_room -= outputs->chosen[i];
	}
}

static u32 crtcs_with_encoders(const struct outputs *outputs)
{
	u32 crtcs = 0;

	for (u32 i = 0; i < outputs->encoder_count; i++)
		if (outputs->encoders[i].chosen)
			crtcs |= outputs->encoders[i].crtcs;
	return crtcs;
}

/*
 * If there is no room for everything, the monitors that are plugged in come first. Room for one
 * encoder is kept back until it is known that each CRTC has one.
 */
static void choose_all(struct outputs *outputs, u32 writebacks)
{
	outputs->connector_room = min(VCRTC_MAX_PARTS, (int)(DRM_MAX_OBJECTS - writebacks));
	outputs->encoder_room = outputs->connector_room - 1;
	choose_connectors(outputs, true);
	choose_connectors(outputs, false);
	for (u32 i = 0; i < outputs->encoder_count; i++)
		choose_encoder(outputs, &outputs->encoders[i]);
	if (crtcs_with_encoders(outputs) != outputs->dump->crtcs)
		return;
	outputs->encoder_room++;
	for (u32 i = 0; i < outputs->encoder_count; i++)
		choose_encoder(outputs, &outputs->encoders[i]);
}

/* Read a type for which the table has a word. Another one is noted, and becomes 0. */
static s32 read_type(struct vcrtc_dump *dump, json_object *object, enum vcrtc_part_kind kind)
{
	const struct vcrtc_attribute *attribute;
	const u32 type = vcrtc_dump_number(dump, object, "type");

	vcrtc_for_each_attribute(attribute, kind)
		if (!strcmp(attribute->name, "type") && type <= attribute->max &&
		    attribute->words[type])
			return type;
	vcrtc_dump_note(dump, "left out types", "%s type %u", vcrtc_part_info(kind)->name, type);
	return 0;
}

static void add_encoders(struct outputs *outputs)
{
	struct vcrtc_dump *dump = outputs->dump;
	const u32 bare = dump->crtcs & ~crtcs_with_encoders(outputs);
	struct vcrtc_description *description = dump->description;
	u32 ordinary = 0;

	for (u32 i = 0; i < min(outputs->encoder_count, 32U); i++)
		if (outputs->encoders[i].chosen)
			ordinary |= BIT(i);
	for (u32 i = 0; i < outputs->encoder_count; i++) {
		json_object *object = vcrtc_dump_object(dump, VCRTC_PART_ENCODER, i);
		struct encoder *encoder = &outputs->encoders[i];
		struct vcrtc_part *part;

		if (!encoder->chosen && !encoder->writeback)
			vcrtc_dump_note(dump, BEYOND, "encoder%u", i);
		if (!encoder->chosen)
			continue;
		encoder->bit = BIT(description->count[VCRTC_PART_ENCODER]);
		part = vcrtc_part_add(description, VCRTC_PART_ENCODER, "encoder", i);
		part->links = encoder->crtcs;
		part->encoder.type = read_type(dump, object, VCRTC_PART_ENCODER);
		if (vcrtc_dump_optional(dump, object, "possible_clones", 0) & ordinary &
		    ~BIT_ULL(min(i, 32U)))
			vcrtc_dump_note(dump, "left out possible clones", "encoder%u", i);
	}
	if (bare)
		vcrtc_part_add(description, VCRTC_PART_ENCODER, "spare", 0)->links = bare;
	for (u32 rest = bare; rest; rest &= rest - 1)
		vcrtc_dump_note(dump, "added, because each CRTC needs one", "an encoder for crtc%u",
				(u32)__ffs(rest));
}

/* A dump has no EDID, so a monitor that is capable of variable refresh gets a common range. */
static void read_signal(struct vcrtc_dump *dump, json_object *object,
			struct vcrtc_connector_attributes *connector)
{
	json_object *bpc = vcrtc_dump_property(dump, object, "max bpc");
	json_object *spec = vcrtc_dump_member(dump, bpc, "spec", json_type_object);
	const s64 top = vcrtc_dump_optional(dump, spec, "max", 16);

	connector->max_bpc = bpc ? vcrtc_dump_limit(dump, "max_bpc", top, VCRTC_MIN_BPC, 16) :
				   VCRTC_MIN_BPC - 1;
	connector->hdr_metadata = !!vcrtc_dump_property(dump, object, "HDR_OUTPUT_METADATA");
	connector->colorspace = !!vcrtc_dump_property(dump, object, "Colorspace");
	connector->vrr_capable = !!vcrtc_dump_property(dump, object, "vrr_capable");
	if (!vcrtc_dump_value(dump, object, "vrr_capable", 0))
		return;
	connector->vrr_min = VRR_MIN;
	connector->vrr_max = VRR_MAX;
	vcrtc_dump_note(dump, "guessed the range of variable refresh", "%d-%d", VRR_MIN, VRR_MAX);
}

static void read_connector(struct vcrtc_dump *dump, json_object *object,
			   struct vcrtc_connector_attributes *connector)
{
	static const char *const known[] = {
		"EDID", "DPMS", "link-status", "non-desktop", "TILE", "CRTC_ID",
		"panel orientation", "max bpc", "HDR_OUTPUT_METADATA", "Colorspace", "vrr_capable",
		NULL
	};
	const s64 orientation = vcrtc_dump_value(dump, object, "panel orientation", -1);
	const s64 width = vcrtc_dump_optional(dump, object, "phy_width", 0);
	const s64 height = vcrtc_dump_optional(dump, object, "phy_height", 0);
	const u32 status = vcrtc_dump_number(dump, object, "status");

	if (status < VCRTC_CONNECTED || status > VCRTC_STATUS_UNKNOWN)
		vcrtc_dump_fail(dump, "status", "1, 2 or 3");
	connector->status = status;
	connector->type = read_type(dump, object, VCRTC_PART_CONNECTOR);
	connector->orientation = orientation >= 0 && orientation < 4 ? orientation + 1 : 0;
	if (width || height) {
		connector->width_mm = vcrtc_dump_limit(dump, "width_mm", width, 1, MAX_MM);
		connector->height_mm = vcrtc_dump_limit(dump, "height_mm", height, 1, MAX_MM);
	}
	read_signal(dump, object, connector);
	if (vcrtc_dump_value(dump, object, "non-desktop", 0))
		vcrtc_dump_note(dump, "left out values of properties", "non-desktop 1");
	if (vcrtc_dump_value(dump, object, "TILE", 0))
		vcrtc_dump_note(dump, "left out values of properties", "TILE");
	vcrtc_dump_note_properties(dump, object, "left out connector properties", known);
}

static void add_connectors(struct outputs *outputs)
{
	struct vcrtc_dump *dump = outputs->dump;
	struct vcrtc_monitor_description *monitor = dump->description->monitor;

	for (u32 i = 0; i < outputs->connector_count; i++) {
		json_object *object = vcrtc_dump_object(dump, VCRTC_PART_CONNECTOR, i);
		struct encoder *encoder;
		struct vcrtc_part *part;

		if (!outputs->chosen[i] && !is_writeback(dump, object))
			vcrtc_dump_note(dump, BEYOND, "connector%u", i);
		if (!outputs->chosen[i])
			continue;
		part = vcrtc_part_add(dump->description, VCRTC_PART_CONNECTOR, "connector", i);
		for (size_t at = 0; (encoder = next_encoder(outputs, object, &at));)
			part->links |= encoder->bit;
		read_connector(dump, object, &part->connector);
		vcrtc_dump_monitor(dump, object, part, monitor++);
	}
}

void vcrtc_dump_outputs(struct vcrtc_dump *dump)
{
	struct outputs outputs = {
		.dump = dump,
		.encoder_count = vcrtc_dump_count(dump, VCRTC_PART_ENCODER),
		.connector_count = vcrtc_dump_count(dump, VCRTC_PART_CONNECTOR),
	};
	u32 writebacks = 0;

	for (u32 i = 0; i < outputs.encoder_count; i++) {
		json_object *object = vcrtc_dump_object(dump, VCRTC_PART_ENCODER, i);

		outputs.encoders[i].id = vcrtc_dump_number(dump, object, "id");
		outputs.encoders[i].crtcs = vcrtc_dump_number(dump, object, "possible_crtcs") &
					    dump->crtcs;
	}
	for (u32 i = 0; i < outputs.connector_count; i++) {
		json_object *object = vcrtc_dump_object(dump, VCRTC_PART_CONNECTOR, i);

		if (is_writeback(dump, object))
			writebacks += add_writeback(&outputs, object, i);
	}
	choose_all(&outputs, writebacks);
	add_encoders(&outputs);
	add_connectors(&outputs);
}
