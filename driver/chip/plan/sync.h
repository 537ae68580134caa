/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a monitor would put the picture, going by the base screen's sync pulses. */
#ifndef VCRTC_CHIP_PLAN_SYNC_H
#define VCRTC_CHIP_PLAN_SYNC_H

#include "chip/microcode/processor.h"

/**
 * struct vcrtc_sync - how a monitor locks to a frame's sync pulses
 * @locked: HSYNC and VSYNC each have a leading edge in the frame
 * @late_rasters: how many rasters late the first leading edge of VSYNC is
 * @late_dots: for each displayed raster, how many dots late its first leading edge of HSYNC
 *	is; or NULL if none is late or early
 *
 * The monitor expects the edges at the start of the frame and of the raster, and shows what
 * follows them after the programmed sync width and back porch. A late edge therefore moves the
 * picture up or to the left. An edge in the second half counts as early for the next frame or
 * raster. A raster with no edge keeps the position of the one before it.
 */
struct vcrtc_sync {
	bool locked;
	s32 late_rasters;
	s32 *late_dots;
};

/*
 * Like vcrtc_timing_run() for the base screen, but also fill in @sync, which must be zeroed. The
 * caller must free it, even after an error.
 */
int vcrtc_sync_run(const struct vcrtc_microcode *program, const struct vcrtc_screen *screen,
		   struct vcrtc_bands *gate, struct vcrtc_sync *sync, struct vcrtc_refusal *why);
void vcrtc_sync_free(struct vcrtc_sync *sync);

#endif
