/* SPDX-License-Identifier: GPL-2.0-only */
/* The last step in making a plan: stacking the screens into one set of bands. */
#ifndef VCRTC_CHIP_PLAN_STACK_H
#define VCRTC_CHIP_PLAN_STACK_H

#include "chip/plan/plan.h"

/* A raster of the plan may have this many spans that replace, and as many again that mix. */
#define VCRTC_STACK_SPANS	512

/**
 * vcrtc_stack() - stack the runs of a plan, and replace its bands and layers
 * @plan: the plan being made, with its gates and tracks complete
 *
 * Context: May sleep.
 * Return: 0, -E2BIG if a raster or the frame has too many spans, or -ENOMEM.
 */
int vcrtc_stack(struct vcrtc_plan *plan);

#endif
