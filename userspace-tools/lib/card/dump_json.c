// SPDX-License-Identifier: GPL-2.0-only
/* Looks up the members of a dump's objects, and checks their types. */
#include "card/dump.h"

void vcrtc_dump_fail(struct vcrtc_dump *dump, const char *key, const char *expected)
{
	if (!dump->error)
		dump->error = vcrtc_fail(-EINVAL, "%s%s'%.40s' should be %s", dump->place,
					 *dump->place ? ": " : "", key, expected);
}

json_object *vcrtc_dump_member(struct vcrtc_dump *dump, json_object *object, const char *key,
			       json_type type)
{
	json_object *member = json_object_object_get(object, key);

	if (!member || json_object_is_type(member, type))
		return member;
	vcrtc_dump_fail(dump, key, type == json_type_int ? "a whole number" :
				   type == json_type_array ? "an array" :
				   type == json_type_string ? "a string" : "an object");
	return NULL;
}

size_t vcrtc_dump_length(json_object *array)
{
	return array ? json_object_array_length(array) : 0;
}

u32 vcrtc_dump_u32(struct vcrtc_dump *dump, json_object *value, const char *key)
{
	const s64 number = json_object_is_type(value, json_type_int) ?
			   json_object_get_int64(value) : -1;

	if (number == (u32)number)
		return number;
	vcrtc_dump_fail(dump, key, "a number from 0 to 4294967295");
	return 0;
}

u32 vcrtc_dump_number(struct vcrtc_dump *dump, json_object *object, const char *key)
{
	return vcrtc_dump_u32(dump, json_object_object_get(object, key), key);
}

s64 vcrtc_dump_optional(struct vcrtc_dump *dump, json_object *object, const char *key,
			s64 fallback)
{
	json_object *member = json_object_object_get(object, key);

	/* A tool that keeps numbers as doubles, such as jq, writes a huge one with an exponent. */
	if (json_object_is_type(member, json_type_double) && json_object_get_double(member) > 1e18)
		return INT64_MAX;
	member = vcrtc_dump_member(dump, object, key, json_type_int);
	return member ? json_object_get_int64(member) : fallback;
}

static json_object *objects_of(struct vcrtc_dump *dump, enum vcrtc_part_kind kind, char key[16])
{
	scnprintf(key, 16, "%ss", vcrtc_part_info(kind)->name);
	dump->place[0] = '\0';
	return vcrtc_dump_member(dump, dump->card, key, json_type_array);
}

u32 vcrtc_dump_count(struct vcrtc_dump *dump, enum vcrtc_part_kind kind)
{
	char key[16];
	const size_t count = vcrtc_dump_length(objects_of(dump, kind, key));

	if (count <= DUMP_MAX_OBJECTS)
		return count;
	vcrtc_dump_fail(dump, key, "an array of at most 256 objects");
	return 0;
}

json_object *vcrtc_dump_object(struct vcrtc_dump *dump, enum vcrtc_part_kind kind, u32 index)
{
	char key[16];
	json_object *object = json_object_array_get_idx(objects_of(dump, kind, key), index);

	if (!json_object_is_type(object, json_type_object))
		vcrtc_dump_fail(dump, key, "an array of objects");
	scnprintf(dump->place, sizeof(dump->place), "%s[%u]", key, index);
	return object;
}

json_object *vcrtc_dump_property(struct vcrtc_dump *dump, json_object *object, const char *name)
{
	json_object *properties = vcrtc_dump_member(dump, object, "properties", json_type_object);

	return vcrtc_dump_member(dump, properties, name, json_type_object);
}

s64 vcrtc_dump_value(struct vcrtc_dump *dump, json_object *object, const char *name, s64 fallback)
{
	json_object *property = vcrtc_dump_property(dump, object, name);

	if (json_object_object_get(property, "raw_value"))
		return vcrtc_dump_optional(dump, property, "raw_value", fallback);
	return vcrtc_dump_optional(dump, property, "value", fallback);
}

void vcrtc_dump_note_properties(struct vcrtc_dump *dump, json_object *object, const char *topic,
				const char *const *known)
{
	json_object *properties = vcrtc_dump_member(dump, object, "properties", json_type_object);
	json_object_iter property;

	if (!properties)
		return;
	json_object_object_foreachC(properties, property) {
		const char *const *name = known;

		while (*name && strcmp(*name, property.key))
			name++;
		if (!*name)
			vcrtc_dump_note(dump, topic, "%s", property.key);
	}
}

s32 vcrtc_dump_limit(struct vcrtc_dump *dump, const char *what, s64 value, s32 low, s32 high)
{
	const s32 limited = value < low ? low : value > high ? high : value;

	if (limited != value)
		vcrtc_dump_note(dump, "changed to fit vcrtc", "%s from %lld to %d", what, value,
				limited);
	return limited;
}
