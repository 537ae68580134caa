/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Narrow pixels have only 256 levels a channel, so most colour pipelines can be worked out for them
 * in advance. The result is within 1 of exact arithmetic.
 */
#ifndef VCRTC_CHIP_COMPOSE_COLOUR_TABLES_H
#define VCRTC_CHIP_COMPOSE_COLOUR_TABLES_H

#include "chip/compose/path.h"

struct vcrtc_colour_tables;

/*
 * Returns tables to be freed with kvfree(), NULL if none can be accurate enough for @pipeline, or
 * ERR_PTR(-ENOMEM).
 */
struct vcrtc_colour_tables *vcrtc_colour_tables_create(const struct vcrtc_pipeline *pipeline);

/* Make opaque pixels of the @count at @src, which may be @dst. */
void vcrtc_colour_tables_apply(const struct vcrtc_colour_tables *tables,
			       const struct vcrtc_path *path, u32 *dst, const void *src, u32 count);

#endif
