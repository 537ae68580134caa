// SPDX-License-Identifier: GPL-2.0-only
/* Writes a profile as a card description that names no other file. */
#include "card/profile.h"
#include "chip/registers/edid_check.h"
#include "mode.h"

#define WIDTH		96
#define TAB		8
#define EDID_LINE	32	/* bytes */

bool vcrtc_attribute_differs(const struct vcrtc_attribute *attribute, const void *object,
			     char text[VCRTC_ATTRIBUTE_TEXT_SIZE])
{
	char initial[VCRTC_ATTRIBUTE_TEXT_SIZE];
	union {
		struct vcrtc_card_attributes card;
		struct vcrtc_part part;
	} fresh;

	vcrtc_attribute_parse(attribute, &fresh, attribute->initial, NULL);
	vcrtc_attribute_print(attribute, &fresh, initial);
	vcrtc_attribute_print(attribute, object, text);
	return strcmp(text, initial);
}

static void print_setting(FILE *out, const char *key, const char *words)
{
	int column = fprintf(out, "%s =", key);

	while (*words) {
		const int length = strcspn(words, " ");
		const bool wrap = column + 1 + length > WIDTH;

		fprintf(out, "%s%.*s", wrap ? "\n\t" : " ", length, words);
		column = (wrap ? TAB : column + 1) + length;
		words += length + strspn(words + length, " ");
	}
	fputc('\n', out);
}

static void print_attributes(FILE *out, enum vcrtc_part_kind kind, const void *object)
{
	const struct vcrtc_attribute *attribute;
	char text[VCRTC_ATTRIBUTE_TEXT_SIZE];

	vcrtc_for_each_attribute(attribute, kind)
		if (vcrtc_attribute_differs(attribute, object, text) || attribute->vkms)
			print_setting(out, attribute->name, text);
}

static void print_links(FILE *out, const struct vcrtc_description *description,
			enum vcrtc_part_kind target, u32 links)
{
	char key[32], names[VCRTC_MAX_PARTS * VCRTC_PART_NAME_SIZE + 1] = "";
	size_t used = 0;

	for (; links; links &= links - 1)
		used += scnprintf(names + used, sizeof(names) - used, "%s ",
				  description->part[target][__ffs(links)].name);
	scnprintf(key, sizeof(key), "possible_%ss", vcrtc_part_info(target)->name);
	print_setting(out, key, names);
}

static void print_monitor(FILE *out, const struct vcrtc_monitor_description *monitor)
{
	if (vcrtc_edid_is_none(monitor->edid, monitor->edid_size)) {
		print_setting(out, "edid", VCRTC_EDID_NONE);
	} else if (monitor->edid) {
		fputs("edid_hex =", out);
		for (u32 i = 0; i < monitor->edid_size; i++)
			fprintf(out, "%s%02x", i % EDID_LINE ? "" : "\n\t", monitor->edid[i]);
		fputc('\n', out);
	}
	if (monitor->modes) {
		fputs("modes = ", out);
		vcrtc_mode_list_print(out, monitor->modes, monitor->mode_count, "\n\t", false);
		fputc('\n', out);
	}
}

static void print_parts(FILE *out, const struct vcrtc_description *description,
			enum vcrtc_part_kind kind)
{
	const struct vcrtc_part_info *info = vcrtc_part_info(kind);

	for (u32 i = 0; i < description->count[kind]; i++) {
		const struct vcrtc_part *part = &description->part[kind][i];

		fprintf(out, "\n[%s %s]\n", info->name, part->name);
		if (info->links_to != VCRTC_PART_CARD)
			print_links(out, description, info->links_to, part->links);
		print_attributes(out, kind, part);
		if (kind == VCRTC_PART_CONNECTOR)
			print_monitor(out, &description->monitor[i]);
	}
}

int vcrtc_profile_text(const struct vcrtc_profile *profile, char **text)
{
	static const enum vcrtc_part_kind order[] = {
		VCRTC_PART_CRTC, VCRTC_PART_PLANE, VCRTC_PART_ENCODER, VCRTC_PART_CONNECTOR,
	};
	size_t size;
	FILE *out;

	*text = NULL;
	out = open_memstream(text, &size);
	if (!out)
		return vcrtc_fail_memory();
	fputs("; A vcrtc card. 'vcrtc create --reference' lists the keys and their defaults.\n"
	      "\n[card]\n", out);
	print_attributes(out, VCRTC_PART_CARD, &profile->description->card);
	for (size_t i = 0; i < ARRAY_SIZE(order); i++)
		print_parts(out, profile->description, order[i]);
	if (!(ferror(out) | fclose(out)))
		return 0;
	free(*text);
	*text = NULL;
	return vcrtc_fail_memory();
}
