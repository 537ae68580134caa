/* SPDX-License-Identifier: GPL-2.0-only */
/* The EDID: the one made from the programmed timing, and the check of a foreign one. */
#ifndef VCRTC_CHIP_EDID_H
#define VCRTC_CHIP_EDID_H

#include "chip/env.h"

#define VCRTC_EDID_BLOCK_SIZE	128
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

/* Whether DRM will take these bytes whole: the header, the count of blocks, the checksums. */
int vcrtc_edid_check(const u8 *data, u32 size, struct vcrtc_refusal *why);

#endif
