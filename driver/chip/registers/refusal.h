/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef VCRTC_CHIP_REFUSAL_H
#define VCRTC_CHIP_REFUSAL_H

#include "chip/env.h"

/*
 * Both fill @why, which may be NULL, and return -EINVAL. If @reg is not 0 the
 * message starts with that register's name; so it does for microcode and EDID.
 */
__printf(3, 4) int vcrtc_refuse(struct vcrtc_refusal *why, u32 reg, const char *format, ...);
__printf(3, 4) int vcrtc_refuse_blob(struct vcrtc_refusal *why, enum vcrtc_blob_type type,
				     const char *format, ...);

#endif
