// SPDX-License-Identifier: GPL-2.0-only
/* The rules that a description must keep: those of vkms, those of DRM, and our own limits. */
#include "chip/format.h"
#include "chip/registers/refusal.h"
#include "description/attributes.h"

/* DRM keeps encoders and connectors in 32-bit masks, and writeback has one of each. */
#define DRM_MAX_OBJECTS	32

#define ROTATE_0	BIT(0)
#define PREMULTIPLIED	BIT(0)

int vcrtc_description_check_name(const char *name, struct vcrtc_refusal *why)
{
	/*
	 * The name is that of a platform device, so it appears beside sysfs's own files. Scripts
	 * for vkms expect its default device's name to be refused.
	 */
	static const char *const reserved[] = {
		"vcrtc", "vkms", "bind", "unbind", "module", "power", "uevent", ".", "..",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(reserved); i++)
		if (!strcmp(name, reserved[i]))
			return vcrtc_refuse(why, 0, "the name '%s' is reserved", name);
	/* debugfs has a folder for each card by its name, beside those for DRM's minor numbers. */
	if (name[0] && !name[strspn(name, "0123456789")])
		return vcrtc_refuse(why, 0, "a card's name cannot be a number");
	for (i = 0; name[i]; i++)
		if ((u8)name[i] < ' ' || name[i] == 0x7f || name[i] == '/')
			return vcrtc_refuse(why, 0,
					    "a card's name has no slash and no control character");
	if (!i || i >= VCRTC_CARD_NAME_SIZE)
		return vcrtc_refuse(why, 0, "a card's name has 1 to %d bytes, not %zu",
				    VCRTC_CARD_NAME_SIZE - 1, i);
	return 0;
}
EXPORT_SYMBOL_GPL(vcrtc_description_check_name);

static int check_links(const struct vcrtc_description *description, enum vcrtc_part_kind kind,
		       struct vcrtc_refusal *why)
{
	const struct vcrtc_part_info *info = vcrtc_part_info(kind);
	const struct vcrtc_part *part;

	if (!description->count[kind])
		return vcrtc_refuse(why, 0, "a card needs at least one %s", info->name);
	vcrtc_for_each_part(part, description, kind)
		if (info->links_to != VCRTC_PART_CARD && !part->links)
			return vcrtc_refuse(why, 0, "%s '%s' has no possible %s", info->name,
					    part->name, vcrtc_part_info(info->links_to)->name);
	return 0;
}

static int check_plane(const struct vcrtc_description *description, const struct vcrtc_part *part,
		       struct vcrtc_refusal *why)
{
	const struct vcrtc_zpos zpos = vcrtc_description_zpos(description, part);
	const struct vcrtc_plane_attributes *plane = &part->plane;

	if (plane->type != VCRTC_PLANE_OVERLAY && hweight32(part->links) > 1)
		return vcrtc_refuse(why, 0,
				    "plane '%s' has several possible crtcs, which only an overlay may",
				    part->name);
	if (plane->rotations && !(plane->rotations & ROTATE_0))
		return vcrtc_refuse(why, 0, "plane '%s': rotations must include rotate-0",
				    part->name);
	if (plane->blend_modes && !(plane->blend_modes & PREMULTIPLIED))
		return vcrtc_refuse(why, 0, "plane '%s': blend_modes must include premultiplied",
				    part->name);
	if (plane->must_cover && plane->type == VCRTC_PLANE_PRIMARY) {
		const int monitor = vcrtc_description_connector_of(description, __ffs(part->links));
		const struct vcrtc_timing *mode = vcrtc_description_timing(description, monitor);

		if (mode->hbw > plane->max_width || mode->vbw > plane->max_height)
			return vcrtc_refuse(why, 0, "plane '%s' is too small to cover %dx%d",
					    part->name, mode->hbw, mode->vbw);
	}
	if (zpos.initial < zpos.min || zpos.initial > zpos.max)
		return vcrtc_refuse(why, 0, "plane '%s': zpos %d is not in its range, %d to %d",
				    part->name, zpos.initial, zpos.min, zpos.max);
	return 0;
}

static int check_crtc(const struct vcrtc_description *description, u32 index,
		      struct vcrtc_refusal *why)
{
	const struct vcrtc_part *crtc = &description->part[VCRTC_PART_CRTC][index];
	const char *name = crtc->name;
	u32 planes[VCRTC_PLANE_CURSOR + 1] = {};
	const struct vcrtc_part *part;

	if (crtc->crtc.gamma_size == 1 || crtc->crtc.degamma_size == 1)
		return vcrtc_refuse(why, 0, "crtc '%s': a colour table has at least 2 entries",
				    name);
	vcrtc_for_each_part(part, description, VCRTC_PART_PLANE)
		planes[part->plane.type] += !!(part->links & BIT(index));
	if (planes[VCRTC_PLANE_PRIMARY] != 1)
		return vcrtc_refuse(why, 0, "crtc '%s' has %u primary planes, and needs one", name,
				    planes[VCRTC_PLANE_PRIMARY]);
	if (planes[VCRTC_PLANE_CURSOR] > 1)
		return vcrtc_refuse(why, 0, "crtc '%s' has %u cursor planes, and may have one",
				    name, planes[VCRTC_PLANE_CURSOR]);

	vcrtc_for_each_part(part, description, VCRTC_PART_ENCODER)
		if (part->links & BIT(index))
			return 0;
	return vcrtc_refuse(why, 0, "crtc '%s' is no encoder's possible crtc", name);
}

static int check_connector(const struct vcrtc_description *description, u32 index,
			   struct vcrtc_refusal *why)
{
	const struct vcrtc_part *part = &description->part[VCRTC_PART_CONNECTOR][index];
	const struct vcrtc_monitor_description *monitor = &description->monitor[index];
	const struct vcrtc_timing *mode = vcrtc_description_timing(description, index);
	const struct vcrtc_card_attributes *card = &description->card;

	if (!part->connector.width_mm != !part->connector.height_mm)
		return vcrtc_refuse(why, 0, "connector '%s': width_mm and height_mm go together",
				    part->name);
	if (part->connector.vrr_min ? part->connector.vrr_min >= part->connector.vrr_max :
				      part->connector.vrr_max)
		return vcrtc_refuse(why, 0,
				    "connector '%s': vrr_min and vrr_max go together, the lower first",
				    part->name);
	if (monitor->modes && !vcrtc_card_fits(card, mode))
		return vcrtc_refuse(why, 0,
				    "connector '%s' prefers %dx%d, and the card's largest mode is %dx%d",
				    part->name, mode->hbw, mode->vbw, vcrtc_card_max_width(card),
				    vcrtc_card_max_height(card));
	return 0;
}

static int check_card(const struct vcrtc_description *description, struct vcrtc_refusal *why)
{
	const struct vcrtc_card_attributes *card = &description->card;
	const u32 *count = description->count;
	const struct vcrtc_part *crtc;
	u32 writebacks = 0;

	vcrtc_for_each_part(crtc, description, VCRTC_PART_CRTC) {
		writebacks += crtc->crtc.writeback;
		/* DRM loads fbdev's palette into every CRTC as one gamma table. */
		if (card->fbdev && card->fbdev_bpp && card->fbdev_bpp <= 8 &&
		    crtc->crtc.gamma_size != VCRTC_PALETTE_SIZE)
			return vcrtc_refuse(why, 0, "crtc '%s': fbdev_bpp %d needs gamma_size %d",
					    crtc->name, card->fbdev_bpp, VCRTC_PALETTE_SIZE);
	}
	if (max(count[VCRTC_PART_ENCODER], count[VCRTC_PART_CONNECTOR]) + writebacks >
	    DRM_MAX_OBJECTS)
		return vcrtc_refuse(why, 0,
				    "DRM allows %d encoders and %d connectors, and writeback takes %u of each",
				    DRM_MAX_OBJECTS, DRM_MAX_OBJECTS, writebacks);
	if (card->min_fb_width > card->max_fb_width || card->min_fb_height > card->max_fb_height)
		return vcrtc_refuse(why, 0,
				    "the smallest framebuffer, %dx%d, exceeds the largest, %dx%d",
				    card->min_fb_width, card->min_fb_height, card->max_fb_width,
				    card->max_fb_height);
	if (card->fbdev && !vcrtc_description_bpp(description, card->fbdev_bpp))
		return vcrtc_refuse(why, 0,
				    "fbdev needs %s on every primary plane; add that, or turn fbdev off",
				    card->fbdev_bpp ? vcrtc_fbdev_format(card->fbdev_bpp)->name :
						      "xrgb8888 or rgb565");
	return 0;
}

int vcrtc_description_check(const struct vcrtc_description *description, struct vcrtc_refusal *why)
{
	const u32 *count = description->count;
	int ret = 0;
	u32 i;

	for (i = 0; !ret && i < VCRTC_PART_CARD; i++)
		ret = check_links(description, i, why);
	for (i = 0; !ret && i < count[VCRTC_PART_PLANE]; i++)
		ret = check_plane(description, &description->part[VCRTC_PART_PLANE][i], why);
	for (i = 0; !ret && i < count[VCRTC_PART_CRTC]; i++)
		ret = check_crtc(description, i, why);
	for (i = 0; !ret && i < count[VCRTC_PART_CONNECTOR]; i++)
		ret = check_connector(description, i, why);
	return ret ?: check_card(description, why);
}
