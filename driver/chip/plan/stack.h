/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef VCRTC_CHIP_STACK_H
#define VCRTC_CHIP_STACK_H

#include "chip/plan/plan.h"

/* Of one raster of the plan: how many spans may replace, and how many may mix. */
#define VCRTC_STACK_SPANS	512

/* Lays @plan's runs over one another, into its bands and layers. -E2BIG if too many. */
int vcrtc_stack(struct vcrtc_plan *plan);

#endif
