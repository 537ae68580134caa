/* SPDX-License-Identifier: GPL-2.0-only */
/* The plan: what each raster shows, as the microcode said, checked once. */
#ifndef VCRTC_CHIP_PLAN_H
#define VCRTC_CHIP_PLAN_H

#include "chip/microcode/processor.h"

/* KMS's planes above the primary: the overlays from the bottom up, then the cursor. */
#define VCRTC_UPPER_PLANES	(VCRTC_OVERLAYS + 1)

/* What a span shows: a source, from 0 to 15, an upper plane, or nothing. */
#define VCRTC_LAYER_PLANE	VCRTC_SOURCES
#define VCRTC_LAYER_BLACK	(VCRTC_LAYER_PLANE + VCRTC_UPPER_PLANES)

/* What a plan depends on beside the registers. It has no padding, and is compared whole. */
struct vcrtc_layout {
	struct vcrtc_timing timing;	/* the one that runs */
	struct {
		struct vcrtc_rect rect;	/* uncut; all 0 while the plane is off */
		s32 mix;			/* VCRTC_MIX_REPLACE or VCRTC_MIX_ALPHA */
	} plane[VCRTC_UPPER_PLANES];
};

/* One run of a processor. Immutable, and shared by the plans that would repeat it. */
struct vcrtc_run {
	struct kref ref;
	struct vcrtc_screen screen;
	struct vcrtc_bands bands;
};

/* Whose fault it is that something cannot be shown. */
#define VCRTC_FAULT_REGS	BIT(0)	/* a block's or a window's */
#define VCRTC_FAULT_PLANES	BIT(1)	/* a KMS plane has a part in it */

/*
 * Immutable. @bands cover every raster of the active area. A band's spans are in
 * painting order: first those that replace, from left to right, which cover the
 * raster exactly once, and then those that mix, from the bottom up. What an opaque
 * screen hides is not there.
 *
 * A source's addresses are in zoomed dots, pan included: x = dot / zoom, rounded
 * down, and then wrapped. Every byte that they lead to lies in the memory; those
 * of source0 may lie anywhere. An upper plane's addresses lie inside its place.
 */
struct vcrtc_plan {
	struct kref ref;
	struct vcrtc_regs *regs;
	struct vcrtc_layout layout;
	struct vcrtc_bands bands;
	u32 layers;			/* a bit for each that some span shows */

	/* What was made black because it cannot be shown. */
	unsigned int faults;		/* VCRTC_FAULT_* */
	u32 black_screens;		/* a bit for each, by number; never the base */
	u32 black_blocks[VCRTC_MAX_BLOCKS / 32];

	/* The runs that it was made from; NULL where a screen is off or a source unused. */
	struct vcrtc_run *gate[VCRTC_SCREENS];
	struct vcrtc_run *track[VCRTC_SCREENS];		/* not the base's... */
	struct vcrtc_run *base_track[VCRTC_SOURCES];	/* ...which has one for each source */
};

/*
 * Returns a reference to the plan for @regs and @layout, or an ERR_PTR(). Faults
 * that are in @refuse give -EINVAL and fill @why; for the others the plan shows
 * black. It takes over what it can from @old, which may be NULL, or is @old itself.
 */
struct vcrtc_plan *vcrtc_plan_make(struct vcrtc_regs *regs, const struct vcrtc_layout *layout,
				   struct vcrtc_plan *old, unsigned int refuse,
				   struct vcrtc_refusal *why);
bool vcrtc_plan_is_for(const struct vcrtc_plan *plan, const struct vcrtc_regs *regs,
		       const struct vcrtc_layout *layout);
struct vcrtc_plan *vcrtc_plan_get(struct vcrtc_plan *plan);
void vcrtc_plan_put(struct vcrtc_plan *plan);

/* How screen @number meets what lies under it. */
enum vcrtc_mix vcrtc_plan_mix(const struct vcrtc_plan *plan, unsigned int number);

#endif
