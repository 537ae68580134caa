/* SPDX-License-Identifier: GPL-2.0-only */
/* The structure that every EDID has, and the check of one that a user loads. */
#ifndef VCRTC_CHIP_EDID_CHECK_H
#define VCRTC_CHIP_EDID_CHECK_H

#include "chip/env.h"

#define VCRTC_EDID_BLOCK_SIZE	128

extern const u8 vcrtc_edid_header[8];

/* The sum of @size bytes, modulo 256. That of a whole block is 0. */
u8 vcrtc_edid_sum(const u8 *bytes, size_t size);

/* Whether DRM will take these bytes whole: the header, the count of blocks, the checksums. */
int vcrtc_edid_check(const u8 *data, u32 size, struct vcrtc_refusal *why);

#endif
