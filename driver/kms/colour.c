// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC's colour properties: the two tables, the matrix, the palette and the background. */
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_framebuffer.h>

#include "chip/registers/refusal.h"
#include "kms/objects.h"

/* The chip reads the tables in their blobs. */
static_assert(sizeof(struct drm_color_lut) == sizeof(*((struct vcrtc_lut *)NULL)->entry));

int vcrtc_colour_init(struct drm_crtc *crtc, const struct vcrtc_crtc_attributes *given)
{
	drm_crtc_enable_color_mgmt(crtc, given->degamma_size, given->ctm, given->gamma_size);
	if (given->background_color)
		vcrtc_crtc_attach_background(crtc);
	return given->gamma_size ? drm_mode_crtc_set_gamma_size(crtc, given->gamma_size) : 0;
}

/* Return a number that no colour state has had, for damage tracking. */
u64 vcrtc_colour_new_version(void)
{
	static atomic64_t last;

	return atomic64_inc_return(&last);
}

static int vcrtc_check_lut(const struct drm_property_blob *blob, int size, const char *name,
			   struct vcrtc_refusal *why)
{
	if (!blob || drm_color_lut_size(blob) == size)
		return 0;
	return vcrtc_refuse(why, 0, "%s has %d entries, and must have %d", name,
			    drm_color_lut_size(blob), size);
}

/* Point @lut into @blob, and return a reference to that. */
static struct drm_property_blob *vcrtc_take_lut(struct vcrtc_lut *lut,
						struct drm_property_blob *blob)
{
	*lut = (struct vcrtc_lut){ .entry = blob->data, .size = drm_color_lut_size(blob) };
	return drm_property_blob_get(blob);
}

/* Does the primary plane have an indexed format? It counts even if it is off screen. */
static bool vcrtc_primary_is_indexed(const struct drm_crtc_state *crtc)
{
	const struct drm_plane_state *state;
	struct drm_plane *plane;

	drm_atomic_crtc_state_for_each_plane_state(plane, state, crtc)
		if (plane->type == DRM_PLANE_TYPE_PRIMARY)
			return state->fb->format->is_color_indexed;
	return false;
}

/* Round, so that an entry gives the same colour whether it is used as palette or as gamma. */
static u32 vcrtc_lut_level(u16 value)
{
	return DIV_ROUND_CLOSEST(value, 0x101);
}

/* An index beyond a short table is black. */
static void vcrtc_set_palette(struct vcrtc_planes *planes, const struct drm_property_blob *blob)
{
	const struct drm_color_lut *entries = blob->data;
	int i;

	for (i = 0; i < min(drm_color_lut_size(blob), VCRTC_PALETTE_SIZE); i++)
		planes->palette[i] = vcrtc_lut_level(entries[i].red) << 16 |
				     vcrtc_lut_level(entries[i].green) << 8 |
				     vcrtc_lut_level(entries[i].blue);
	planes->own_palette = true;
}

/* As in hardware with one table, an indexed upper plane is blended as the grey of its index. */
static void vcrtc_set_grey_palette(struct vcrtc_planes *planes)
{
	unsigned int i;

	for (i = 0; i < VCRTC_PALETTE_SIZE; i++)
		planes->palette[i] = i * 0x010101;
	planes->own_palette = true;
}

static void vcrtc_set_ctm(struct vcrtc_colour *colour, const struct drm_property_blob *blob)
{
	const struct drm_color_ctm *ctm = blob->data;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(colour->ctm); i++)
		colour->ctm[i] = vcrtc_from_sign_magnitude(ctm->matrix[i]);
	colour->ctm_on = true;
}

/* Some clients make a new blob of the same table for every frame. */
static bool vcrtc_same_lut(const struct vcrtc_lut *a, const struct vcrtc_lut *b)
{
	return a->size == b->size &&
	       (a->entry == b->entry || !memcmp(a->entry, b->entry, a->size * sizeof(*a->entry)));
}

static u64 vcrtc_colour_version(const struct vcrtc_colour *new,
				const struct vcrtc_scanout *previous)
{
	const struct vcrtc_colour *old = previous ? &previous->planes.colour : NULL;

	if (!vcrtc_colour_is_on(new))
		return 0;
	if (old && vcrtc_same_lut(&old->degamma, &new->degamma) &&
	    vcrtc_same_lut(&old->gamma, &new->gamma) && old->ctm_on == new->ctm_on &&
	    !memcmp(old->ctm, new->ctm, sizeof(new->ctm)))
		return old->version;
	return vcrtc_colour_new_version();
}

/* @state must still have its previous scanout. */
int vcrtc_scanout_set_colour(struct vcrtc_kms_scanout *scanout,
			     const struct vcrtc_crtc_state *state, struct vcrtc_refusal *why)
{
	const struct drm_crtc_state *crtc = &state->base;
	const struct vcrtc_description *description = to_vcrtc_kms(crtc->crtc->dev)->description;
	const struct vcrtc_crtc_attributes *given =
		&description->part[VCRTC_PART_CRTC][drm_crtc_index(crtc->crtc)].crtc;
	struct vcrtc_planes *planes = &scanout->base.planes;
	int ret;

	ret = vcrtc_check_lut(crtc->degamma_lut, given->degamma_size, "DEGAMMA_LUT", why) ?:
	      vcrtc_check_lut(crtc->gamma_lut, given->gamma_size, "GAMMA_LUT", why);
	if (ret)
		return ret;

	if (crtc->degamma_lut)
		scanout->degamma = vcrtc_take_lut(&planes->colour.degamma, crtc->degamma_lut);
	if (crtc->ctm)
		vcrtc_set_ctm(&planes->colour, crtc->ctm);
	if (crtc->gamma_lut && vcrtc_primary_is_indexed(crtc)) {
		vcrtc_set_palette(planes, crtc->gamma_lut);
	} else if (crtc->gamma_lut) {
		scanout->gamma = vcrtc_take_lut(&planes->colour.gamma, crtc->gamma_lut);
		vcrtc_set_grey_palette(planes);
	}
	planes->colour.version = vcrtc_colour_version(&planes->colour, state->scanout);
	planes->background = vcrtc_crtc_background(crtc);
	return 0;
}

void vcrtc_scanout_put_colour(struct vcrtc_kms_scanout *scanout)
{
	drm_property_replace_blob(&scanout->degamma, NULL);
	drm_property_replace_blob(&scanout->gamma, NULL);
}
