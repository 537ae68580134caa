/* SPDX-License-Identifier: GPL-2.0-only */
/* The simd parameter: which of the composer's paths the driver takes. */
#ifndef VCRTC_HEAD_SIMD_H
#define VCRTC_HEAD_SIMD_H

#include "chip/compose/compose.h"

/* Time the paths, to find the one for "auto". Called when the module is loaded. */
int vcrtc_simd_init(void);

/* The parameter may change at any time, which is harmless: all paths give the same bytes. */
const struct vcrtc_path *vcrtc_simd_path(void);

#endif
