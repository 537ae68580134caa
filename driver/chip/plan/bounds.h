/* SPDX-License-Identifier: GPL-2.0-only */
/* The check that keeps the composer's reads inside the refresh memory. */
#ifndef VCRTC_CHIP_PLAN_BOUNDS_H
#define VCRTC_CHIP_PLAN_BOUNDS_H

#include "chip/plan/plan.h"

/**
 * vcrtc_bounds_check() - check that a track reads only inside the refresh memory
 * @regs: the register state
 * @source: the number of the source that the track shows
 * @track: a run of the display processor
 * @area: the part of the base screen in which the track is shown; spans are clipped to it
 * @why: receives the reason for a refusal; may be NULL
 *
 * The composer checks no address itself, so this is the only guard on its reads.
 *
 * Context: May sleep.
 * Return: 0 or -EINVAL.
 */
int vcrtc_bounds_check(const struct vcrtc_regs *regs, unsigned int source,
		       const struct vcrtc_run *track, const struct vcrtc_rect *area,
		       struct vcrtc_refusal *why);

#endif
