/* SPDX-License-Identifier: GPL-2.0-only */
/* The part of the exact engine that turns fetched bytes into dots. It is private to the bus. */
#ifndef VCRTC_CHIP_BUS_SHIFTER_H
#define VCRTC_CHIP_BUS_SHIFTER_H

#include "chip/bus/stream.h"
#include "chip/compose/compose.h"

/* The dots of a display cycle lie in at most this many bytes. */
#define VCRTC_CYCLE_BYTES	(VCRTC_MAX_CYCLE_DOTS * 8)

struct vcrtc_shifter {
	const struct vcrtc_frame *frame;
	u8 widened[9][256];		/* a channel of n bits, widened to 8, by n and its value */
	u8 bytes[VCRTC_CYCLE_BYTES];	/* the shift register, which the engine loads */
	u32 pixels[VCRTC_MAX_CYCLE_DOTS];
};

void vcrtc_shifter_init(struct vcrtc_shifter *shifter, const struct vcrtc_frame *frame);

/* Make the dots of @run from the shift register, and mix them into @dots by the span's mix. */
void vcrtc_shift_run(struct vcrtc_shifter *shifter, const struct vcrtc_layer *layer,
		     const struct vcrtc_stream_span *span, struct vcrtc_pixel_run run, u32 *dots);

#endif
