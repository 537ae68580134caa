// SPDX-License-Identifier: GPL-2.0-only
/* Parses the output of `drm_info -j`, chooses one card of it, and reads its limits and CRTCs. */
#include "card/dump.h"
#include "chip/plan/colour_ops.h"

/* json-c needs hundreds of bytes for a value that takes three in the file. */
#define MAX_VALUES	500000

#define LUT_SIZE	256
#define DRM_CURSOR_SIZE	64	/* what DRM reports if the driver sets none */

static unsigned int line_of(const struct vcrtc_text *text, const char *at)
{
	unsigned int line = 1;

	for (const char *c = text->data; c < at; c++)
		line += *c == '\n';
	return line;
}

static int parse(const struct vcrtc_text *text, const char *json, json_object **root)
{
	enum json_tokener_error fault;
	json_tokener *tokener;
	size_t values = 0;
	const char *end;

	for (end = json; *end; end++)
		values += *end == ',' || *end == '{' || *end == '[';
	if (values > MAX_VALUES)
		return vcrtc_fail(-EFBIG, "%s: has more than the limit of %d JSON values",
				  text->name, MAX_VALUES);
	tokener = json_tokener_new();
	if (!tokener)
		return vcrtc_fail_memory();
	*root = json_tokener_parse_ex(tokener, json, end - json);
	fault = json_tokener_get_error(tokener);
	end = json + json_tokener_get_parse_end(tokener);
	json_tokener_free(tokener);

	if (fault == json_tokener_continue)
		return vcrtc_fail(-EINVAL, "%s: the JSON is cut short; the file is not complete",
				  text->name);
	if (fault != json_tokener_success)
		return vcrtc_fail(-EINVAL, "%s:%u: not valid JSON: %s", text->name,
				  line_of(text, end), json_tokener_error_desc(fault));
	end = strpbrk(end, "{}");
	if (end)
		return vcrtc_fail(-EINVAL, "%s:%u: more JSON follows the end of the dump",
				  text->name, line_of(text, end));
	return 0;
}

static const char *driver_of(json_object *card)
{
	json_object *name = json_object_object_get(json_object_object_get(card, "driver"), "name");

	return json_object_is_type(name, json_type_string) ? json_object_get_string(name) : "?";
}

static bool is_card(json_object *object)
{
	return json_object_object_get_ex(object, "crtcs", NULL);
}

static bool is_chosen(const char *path, json_object *card, const char *choice)
{
	const char *name = basename(path);

	return !choice || !strcmp(choice, path) || !strcmp(choice, name) ||
	       (!strncmp(name, "card", strlen("card")) && !strcmp(choice, name + strlen("card"))) ||
	       !strcmp(choice, driver_of(card));
}

/* drm_info maps each path to its card. A snapshot from the drmdb database is one card alone. */
static int choose_card(json_object *root, const char *choice, json_object **chosen)
{
	unsigned int cards = 0, matches = 0;
	json_object_iter card;
	char list[512];
	size_t used = 0;

	if (is_card(root)) {
		*chosen = root;
		if (is_chosen("", root, choice))
			return 0;
		return vcrtc_fail(-EINVAL, "has no card '%.40s', only one of the driver %.40s",
				  choice, driver_of(root));
	}
	json_object_object_foreachC(root, card) {
		if (!is_card(card.val))
			continue;
		used += scnprintf(list + used, sizeof(list) - used, "%s%.40s (%.40s)",
				  cards++ ? ", " : "", card.key, driver_of(card.val));
		if (is_chosen(card.key, card.val, choice)) {
			*chosen = card.val;
			matches++;
		}
	}
	if (!cards)
		return vcrtc_fail(-EINVAL,
				  "this JSON describes no card; it should be what 'drm_info -j' prints");
	if (!matches)
		return vcrtc_fail(-EINVAL, "has no card '%.40s', only %s", choice, list);
	if (matches > 1)
		return vcrtc_fail(-EINVAL, "has %u cards, so choose one with --card PATH: %s",
				  cards, list);
	return 0;
}

static void read_caps(struct vcrtc_dump *dump)
{
	json_object *driver = vcrtc_dump_member(dump, dump->card, "driver", json_type_object);
	json_object *caps = vcrtc_dump_member(dump, driver, "caps", json_type_object);
	struct vcrtc_card_attributes *card = &dump->description->card;
	s64 width = vcrtc_dump_optional(dump, caps, "CURSOR_WIDTH", DRM_CURSOR_SIZE);
	s64 height = vcrtc_dump_optional(dump, caps, "CURSOR_HEIGHT", DRM_CURSOR_SIZE);

	card->cursor_width = vcrtc_dump_limit(dump, "cursor_width", width, 1, VCRTC_MAX_SIZE);
	card->cursor_height = vcrtc_dump_limit(dump, "cursor_height", height, 1, VCRTC_MAX_SIZE);
	card->async_flip = !!vcrtc_dump_optional(dump, caps, "ASYNC_PAGE_FLIP", 0);
	card->modifiers = !!vcrtc_dump_optional(dump, caps, "ADDFB2_MODIFIERS", 0);
	card->prefer_shadow = !!vcrtc_dump_optional(dump, caps, "DUMB_PREFER_SHADOW", 0);

	/* Mesa chooses its driver by this name, and would send hardware's ioctls to the card. */
	if (strcmp(driver_of(dump->card), card->driver))
		vcrtc_dump_note(dump, "left out the driver's name, which stays vcrtc", "%s",
				driver_of(dump->card));
}

/* The attributes still have their defaults, and those of the largest size are vcrtc's limits. */
static void read_size(struct vcrtc_dump *dump, const char *side, s32 *min_fb, s32 *max_fb,
		      s32 *max_mode)
{
	json_object *size = vcrtc_dump_member(dump, dump->card, "fb_size", json_type_object);
	char key[16], name[16];

	scnprintf(key, sizeof(key), "max_%s", side);
	scnprintf(name, sizeof(name), "max_fb_%s", side);
	*max_fb = vcrtc_dump_limit(dump, name, vcrtc_dump_optional(dump, size, key, 0) ?: *max_fb,
				   1, *max_fb);
	*max_mode = min(*max_mode, *max_fb);

	scnprintf(key, sizeof(key), "min_%s", side);
	scnprintf(name, sizeof(name), "min_fb_%s", side);
	*min_fb = vcrtc_dump_limit(dump, name, vcrtc_dump_optional(dump, size, key, *min_fb), 0,
				   *max_fb);
}

static s32 read_lut(struct vcrtc_dump *dump, json_object *crtc, const char *lut, const char *size)
{
	if (!vcrtc_dump_property(dump, crtc, lut))
		return 0;
	return vcrtc_dump_limit(dump, size, vcrtc_dump_value(dump, crtc, size, LUT_SIZE), 2,
				VCRTC_MAX_LUT_SIZE);
}

static void read_crtcs(struct vcrtc_dump *dump)
{
	static const char *const known[] = {
		"ACTIVE", "MODE_ID", "OUT_FENCE_PTR", "VRR_ENABLED", "CTM", "GAMMA_LUT",
		"GAMMA_LUT_SIZE", "DEGAMMA_LUT", "DEGAMMA_LUT_SIZE", "BACKGROUND_COLOR", NULL
	};
	const u32 count = vcrtc_dump_count(dump, VCRTC_PART_CRTC);

	if (!count && !dump->error)
		dump->error = vcrtc_fail(-EINVAL, "the card has no CRTC, so it drives no display");
	for (u32 i = 0; i < count; i++) {
		json_object *object = vcrtc_dump_object(dump, VCRTC_PART_CRTC, i);
		struct vcrtc_crtc_attributes *crtc;

		if (i >= VCRTC_MAX_HEADS) {
			vcrtc_dump_note(dump, "left out, beyond vcrtc's limits", "crtc%u", i);
			continue;
		}
		crtc = &vcrtc_part_add(dump->description, VCRTC_PART_CRTC, "crtc", i)->crtc;
		crtc->gamma_size = read_lut(dump, object, "GAMMA_LUT", "GAMMA_LUT_SIZE");
		crtc->degamma_size = read_lut(dump, object, "DEGAMMA_LUT", "DEGAMMA_LUT_SIZE");
		crtc->ctm = !!vcrtc_dump_property(dump, object, "CTM");
		crtc->background_color = !!vcrtc_dump_property(dump, object, "BACKGROUND_COLOR");
		vcrtc_dump_note_properties(dump, object, "left out CRTC properties", known);
		dump->crtcs |= BIT(i);
	}
}

static int read_card(struct vcrtc_dump *dump)
{
	struct vcrtc_card_attributes *card = &dump->description->card;

	read_caps(dump);
	read_size(dump, "width", &card->min_fb_width, &card->max_fb_width, &card->max_width);
	read_size(dump, "height", &card->min_fb_height, &card->max_fb_height, &card->max_height);
	read_crtcs(dump);
	if (!dump->error)
		vcrtc_dump_planes(dump);
	if (!dump->error)
		vcrtc_dump_outputs(dump);
	if (!vcrtc_description_bpp(dump->description, 0)) {
		card->fbdev = 0;
		vcrtc_dump_note(dump, "left out, for want of a format that vcrtc has", "fbdev");
	}
	return dump->error;
}

int vcrtc_profile_from_dump(struct vcrtc_profile *profile, const struct vcrtc_text *text,
			    const char *json, const char *card, unsigned int heads)
{
	struct vcrtc_dump dump = { .profile = profile, .description = profile->description };
	json_object *root = NULL;
	int error = parse(text, json, &root);

	if (!error) {
		error = choose_card(root, card, &dump.card) ?: read_card(&dump) ?:
			vcrtc_profile_check(profile) ?: vcrtc_profile_set_heads(profile, heads);
		if (error)
			vcrtc_fail_within(error, "%s", text->name);
	}
	json_object_put(root);
	return error;
}
