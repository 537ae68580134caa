// SPDX-License-Identifier: GPL-2.0-only
/* The encoders, and the choice among them for a connector that has several. */
#include <drm/drm_atomic.h>

#include "kms/objects.h"

int vcrtc_encoders_init(struct vcrtc_kms *kms)
{
	const struct vcrtc_part *part;
	struct drm_encoder *encoder;

	vcrtc_for_each_part(part, kms->description, VCRTC_PART_ENCODER) {
		encoder = drmm_plain_encoder_alloc(&kms->drm, NULL, part->encoder.type, NULL);
		if (IS_ERR(encoder))
			return PTR_ERR(encoder);
		encoder->possible_crtcs = part->links;
		encoder->possible_clones = drm_encoder_mask(encoder);
	}
	return 0;
}

/*
 * Return the mask of the encoders that can join @connector to its CRTC in @state. It keeps the one
 * that it has if that will do. The caller holds connection_mutex, which guards every connector.
 */
static u32 vcrtc_usable_encoders(struct drm_connector *connector, struct drm_atomic_state *state)
{
	const struct drm_connector_state *new =
		drm_atomic_get_new_connector_state(state, connector) ?: connector->state;
	struct drm_encoder *encoder;
	u32 usable = 0;

	if (!new->crtc)
		return 0;
	drm_connector_for_each_possible_encoder(connector, encoder) {
		if (!(encoder->possible_crtcs & drm_crtc_mask(new->crtc)))
			continue;
		if (encoder == connector->state->best_encoder)
			return drm_encoder_mask(encoder);
		usable |= drm_encoder_mask(encoder);
	}
	return usable;
}

/* Return the index of the connector that has the fewest encoders outside @taken, or else -1. */
static int vcrtc_most_constrained(const u32 *usable, unsigned int count, u32 taken)
{
	int best = -1, i;

	for (i = 0; i < count; i++)
		if (usable[i] & ~taken &&
		    (best < 0 || hweight32(usable[i] & ~taken) < hweight32(usable[best] & ~taken)))
			best = i;
	return best;
}

/*
 * The helpers ask for one connector at a time, and refuse a commit in which two get the same
 * encoder. So each call shares the encoders out among all connectors, and in the same way.
 */
struct drm_encoder *vcrtc_best_encoder(struct drm_connector *connector,
				       struct drm_atomic_state *state)
{
	struct vcrtc_kms *kms = to_vcrtc_kms(connector->dev);
	const unsigned int count = kms->description->count[VCRTC_PART_CONNECTOR];
	const int own = to_vcrtc_monitor(connector)->index;
	u32 usable[VCRTC_MAX_PARTS], taken = 0;
	struct drm_encoder *encoder;
	int i;

	for (i = 0; i < count; i++)
		usable[i] = vcrtc_usable_encoders(kms->connectors[i], state);
	while ((i = vcrtc_most_constrained(usable, count, taken)) >= 0 && i != own) {
		taken |= BIT(__ffs(usable[i] & ~taken));
		usable[i] = 0;
	}

	/* If none is free, the helpers refuse the commit, or let SETCRTC take the encoder away. */
	drm_for_each_encoder_mask(encoder, connector->dev, usable[own] & ~taken ?: usable[own])
		return encoder;
	return NULL;
}
