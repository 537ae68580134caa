/* SPDX-License-Identifier: GPL-2.0-only */
/* The plan: the checked description of what each raster shows. */
#ifndef VCRTC_CHIP_PLAN_PLAN_H
#define VCRTC_CHIP_PLAN_PLAN_H

#include "chip/plan/sync.h"

/**
 * DOC: The plan
 *
 * A *plan* lists what every raster of a frame shows, as *bands* of *spans* (see &struct
 * vcrtc_bands). It is the composer's only description of the picture's geometry. A *layer* is
 * what a span reads its pixels from: a source, a KMS plane, or black. The *upper planes* are
 * the KMS planes above the primary plane, which itself appears as source0. The *layout* is the
 * part of the KMS state that a plan depends on.
 *
 * vcrtc_plan_make() builds a plan from a register state and a layout, in four steps:
 *
 * 1. Run the timing and the display processor for each screen, to get its gate and its track.
 * 2. Check that each track reads only inside the refresh memory.
 * 3. Check that the bus can fetch the screens that overlap.
 * 4. Stack the screens, and drop the spans that an opaque screen hides. Under a ``bus.width``,
 *    check that the bus can fetch their words.
 *
 * A plan contains no pixel data and no pointer to any, so a page flip needs no new plan. A new
 * plan shares the runs whose inputs have not changed with the old plan. A parameter, or the
 * frame's number, counts as an input only of those runs that read it.
 *
 * vcrtc_plan_make() plans frame 0, which stands for every frame unless a run reads ``frame``.
 * vcrtc_plan_for_frame() derives the plan of any other frame from it.
 *
 * A *fault* is a reason why a screen or a block cannot be shown. The caller chooses which
 * faults refuse the plan. After any other fault the plan is still made, and shows that screen
 * or block in black.
 */

/* The KMS planes above the primary plane: the overlays from the bottom up, then the cursor. */
#define VCRTC_UPPER_PLANES	(VCRTC_OVERLAYS + 1)

/* Layers 0 to 15 are the sources. The upper planes follow them, and the last layer is black. */
#define VCRTC_LAYER_PLANE	VCRTC_SOURCES
#define VCRTC_LAYER_BLACK	(VCRTC_LAYER_PLANE + VCRTC_UPPER_PLANES)

/**
 * struct vcrtc_layout - what a plan depends on, apart from the register state
 * @timing: the timing in effect, from the KMS mode or from the registers
 * @plane: the upper planes
 * @plane.rect: the plane's unclipped rectangle, or all 0 while the plane is off
 * @plane.mix: %VCRTC_MIX_REPLACE for an opaque plane, or else %VCRTC_MIX_ALPHA
 * @primary: the primary plane's rectangle, or all 0 while it is off
 * @row_bits: for the primary plane and then each upper plane, how many bits of its buffer one
 *	raster reads. This and @primary matter only under a ``bus.width``.
 *
 * Layouts are compared with memcmp(), so this structure must have no padding.
 */
struct vcrtc_layout {
	struct vcrtc_timing timing;
	struct {
		struct vcrtc_rect rect;
		s32 mix;
	} plane[VCRTC_UPPER_PLANES];
	struct vcrtc_rect primary;
	u32 row_bits[1 + VCRTC_UPPER_PLANES];
};

/**
 * struct vcrtc_run - the result of running one processor for one screen
 * @ref: counts the plans that share this run
 * @screen: the run's inputs, by which a later plan decides whether it can reuse the run. In a
 *   shared run, the elements of &vcrtc_screen.inputs that it did not read may be out of date.
 * @bands: the output: a gate or a track
 * @sync: for the base screen's gate, how a monitor locks to its sync pulses
 *
 * A finished run is immutable, and needs no lock.
 */
struct vcrtc_run {
	struct kref ref;
	struct vcrtc_screen screen;
	struct vcrtc_bands bands;
	struct vcrtc_sync sync;
};

/* The kinds of fault, by the state that keeps a screen from being shown. */
#define VCRTC_FAULT_REGS	BIT(0)	/* only blocks or windows are involved */
#define VCRTC_FAULT_PLANES	BIT(1)	/* a KMS plane is involved */

/**
 * struct vcrtc_plan - what each raster of a frame shows
 * @ref: the reference count
 * @regs: the register state that the plan was made from; the plan holds a reference to it
 * @layout: the layout that the plan was made from
 * @bands: the spans of every raster in the active area
 * @layers: a bit for each layer that some span shows
 * @exact: the exact engine makes the picture. This is ``bus.exact``, unless the frame is too large.
 * @frame: the value that the programs read as ``frame``
 * @reads_frame: some run read it, so other frames need plans of their own
 * @why: the reason for the first fault; its message is empty if there are no @faults
 * @faults: %VCRTC_FAULT_REGS and %VCRTC_FAULT_PLANES, for faults that made something black
 * @black_screens: a bit for each screen that is shown black; never set for the base screen
 * @black_blocks: a bit for each block of the base screen that is black, or has no area
 * @gate: each screen's run of the timing processor, or NULL if the screen is off
 * @track: each screen's run of the display processor, or NULL; not used for the base screen
 * @base_track: the base screen's runs of the display processor. There is one for each source
 *   that its blocks show, because each source has its own start address. The others are NULL.
 *
 * A finished plan is immutable, and needs no lock.
 *
 * A band's spans are in painting order. First come the spans that replace, from left to right,
 * which cover the raster exactly once. The spans that mix follow, from the bottom up. Whatever
 * an opaque screen hides is left out.
 *
 * The logical addresses of a source are in zoomed dots, and include the pan. To get a pixel,
 * divide by the zoom, round down, and then wrap. Every byte found that way lies inside the
 * refresh memory. The addresses of source0 are not checked, and may lie anywhere. The addresses
 * of an upper plane lie inside the plane's rectangle.
 */
struct vcrtc_plan {
	struct kref ref;
	struct vcrtc_regs *regs;
	struct vcrtc_layout layout;
	struct vcrtc_bands bands;
	u32 layers;
	bool exact;
	s32 frame;
	bool reads_frame;

	struct vcrtc_refusal why;
	unsigned int faults;
	u32 black_screens;
	u32 black_blocks[VCRTC_MAX_BLOCKS / 32];

	struct vcrtc_run *gate[VCRTC_SCREENS];
	struct vcrtc_run *track[VCRTC_SCREENS];
	struct vcrtc_run *base_track[VCRTC_SOURCES];
};

/**
 * vcrtc_plan_make() - make the plan of frame 0 for a register state and a layout
 * @regs: the register state
 * @layout: the layout, which is copied
 * @old: an earlier plan whose runs may be reused, or NULL
 * @refuse: the kinds of fault that make this call fail. After any other fault the plan shows
 *   the affected screen or block in black.
 * @why: receives the reason for a refusal; may be NULL
 *
 * Context: May sleep.
 * Return: a new reference to a plan, which is @old itself if that still applies, or an
 * ERR_PTR() with -EINVAL or -ENOMEM.
 */
struct vcrtc_plan *vcrtc_plan_make(struct vcrtc_regs *regs, const struct vcrtc_layout *layout,
				   struct vcrtc_plan *old, unsigned int refuse,
				   struct vcrtc_refusal *why);

/**
 * vcrtc_plan_for_frame() - get the plan of one frame
 * @plan: the plan of any frame, which gives the register state and the layout
 * @frame: the frame's number, of which the programs see the low 31 bits
 * @why: receives the reason for the first fault, if the result has one; may be NULL
 *
 * Only the runs that read ``frame`` are repeated. No fault refuses the plan: a screen that fails
 * in this frame is black, and &vcrtc_plan.faults is set.
 *
 * Context: May sleep.
 * Return: a new reference to a plan, which is @plan itself if no program reads ``frame``, or an
 * ERR_PTR() with -ENOMEM.
 */
struct vcrtc_plan *vcrtc_plan_for_frame(struct vcrtc_plan *plan, u64 frame,
					struct vcrtc_refusal *why);

/**
 * vcrtc_plan_is_for() - test whether a plan was made from the given inputs
 * @plan: the plan
 * @regs: the register state, which is compared by address
 * @layout: the layout, which is compared by value
 *
 * Return: true if both match.
 */
bool vcrtc_plan_is_for(const struct vcrtc_plan *plan, const struct vcrtc_regs *regs,
		       const struct vcrtc_layout *layout);

/**
 * vcrtc_plan_get() - take a reference to a plan
 * @plan: the plan
 *
 * Return: @plan.
 */
struct vcrtc_plan *vcrtc_plan_get(struct vcrtc_plan *plan);

/**
 * vcrtc_plan_put() - drop a reference to a plan
 * @plan: the plan; NULL and an ERR_PTR() are ignored
 *
 * Context: May sleep.
 */
void vcrtc_plan_put(struct vcrtc_plan *plan);

/**
 * vcrtc_plan_mix() - find how a screen is combined with the screens below it
 * @plan: the plan
 * @number: the screen's number
 *
 * Return: the screen's mix. The base screen always replaces.
 */
enum vcrtc_mix vcrtc_plan_mix(const struct vcrtc_plan *plan, unsigned int number);

/**
 * vcrtc_plan_layer() - find what a window or an upper plane shows
 * @plan: the plan
 * @number: the screen's number, which is not that of the base screen
 *
 * Return: the screen's layer, even if the screen is black.
 */
u8 vcrtc_plan_layer(const struct vcrtc_plan *plan, unsigned int number);

/**
 * vcrtc_plan_sync_status() - find whether the sync pulses change a plan's picture
 * @plan: the plan
 *
 * Return: %VCRTC_STATUS_NO_SIGNAL, %VCRTC_STATUS_SYNC_IGNORED or 0.
 */
u32 vcrtc_plan_sync_status(const struct vcrtc_plan *plan);

/* Return whether block number @block of the base screen is black. */
static inline bool vcrtc_plan_block_is_black(const struct vcrtc_plan *plan, s32 block)
{
	return plan->black_blocks[block / 32] & BIT(block % 32);
}

/* Make a block black, in a plan that is being made. */
static inline void vcrtc_plan_blacken_block(struct vcrtc_plan *plan, s32 block)
{
	plan->black_blocks[block / 32] |= BIT(block % 32);
}

#endif
