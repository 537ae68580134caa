/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef VCRTC_CHIP_BOUNDS_H
#define VCRTC_CHIP_BOUNDS_H

#include "chip/plan/plan.h"

/*
 * Checks that all that @track shows of @source, within @area of the base screen,
 * lies in the memory. This is the only guard on the composer's reads.
 */
int vcrtc_bounds_check(const struct vcrtc_regs *regs, unsigned int source,
		       const struct vcrtc_run *track, const struct vcrtc_rect *area,
		       struct vcrtc_refusal *why);

#endif
