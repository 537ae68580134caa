/* SPDX-License-Identifier: GPL-2.0-only */
/* The EDID that is generated from the programmed timing. */
#ifndef VCRTC_MONITOR_EDID_H
#define VCRTC_MONITOR_EDID_H

#include "chip/registers/edid_check.h"

#define VCRTC_EDID_GENERATED_SIZE (2 * VCRTC_EDID_BLOCK_SIZE)	/* at most */

/* In kHz. Readers take a base block's timing with a slower clock for garbage. */
#define VCRTC_EDID_CLOCK_STEP	10
#define VCRTC_EDID_MIN_CLOCK	10000

/*
 * Describes a monitor that prefers @timing, which has passed vcrtc_timing_check(),
 * and returns the size: one block, or two where it takes DisplayID to hold @timing.
 */
u32 vcrtc_edid_generate(const struct vcrtc_timing *timing, u32 serial,
			u8 edid[VCRTC_EDID_GENERATED_SIZE]);

#endif
