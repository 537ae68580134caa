/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes up planes and colour tables with lrand48(), for tests against the oracle. */
#ifndef VCRTC_TESTS_KMS_LAYER_H
#define VCRTC_TESTS_KMS_LAYER_H

#include "support/kms_oracle.h"

int kms_between(int least, int most);

/*
 * Noise in every byte, at any pitch and offset, shown whole and plain in the corner. Without @kms
 * the bytes come from malloc().
 */
void kms_layer_plain(struct kms *kms, struct kms_layer *layer, uint32_t fourcc, int width,
		     int height);

/* The same with random properties, somewhere on a screen of @width x @height. */
void kms_layer_random(struct kms *kms, struct kms_layer *layer, uint32_t fourcc, int width,
		      int height);

/* Adds all but the pipeline to the next commit, for plane @index. */
void kms_layer_set(struct kms *kms, unsigned int index, const struct kms_layer *layer);

/* Smooth, since a steep table would magnify the rounding of the stage before it. */
void kms_random_lut(struct drm_color_lut *lut, int size);
void kms_random_ctm(struct drm_color_ctm *ctm);

#endif
