/* SPDX-License-Identifier: GPL-2.0-only */
/* What the two processors share: conditions, the budget, and how a run fails. */
#ifndef VCRTC_CHIP_SEQUENCER_H
#define VCRTC_CHIP_SEQUENCER_H

#include "chip/microcode/processor.h"

struct vcrtc_sequencer {
	enum vcrtc_blob_type type;
	const u32 *words;
	const struct vcrtc_screen *screen;
	struct vcrtc_probe *probe;
	struct vcrtc_refusal *why;
	bool strides;

	s32 raster;		/* as a refusal names it */
	u32 address;		/* of the word being run */
	u32 raster_steps, frame_steps;
};

void vcrtc_sequencer_init(struct vcrtc_sequencer *seq, enum vcrtc_blob_type type,
			  const struct vcrtc_microcode *program, const struct vcrtc_screen *screen,
			  struct vcrtc_probe *probe, struct vcrtc_refusal *why);

/* Refuses the program, naming the screen, the raster and the microaddress. */
__printf(2, 3) int vcrtc_sequencer_fail(const struct vcrtc_sequencer *seq, const char *format, ...);

/* Refuses a word that vcrtc_sequencer_may_run() did not let through. */
int vcrtc_sequencer_stuck(const struct vcrtc_sequencer *seq);

static inline bool vcrtc_sequencer_may_run(const struct vcrtc_sequencer *seq, u32 word)
{
	return word != VCRTC_WORD_EMPTY && seq->raster_steps < VCRTC_RASTER_STEPS;
}

/* Charges a raster's steps to the frame, and yields the CPU now and then. */
int vcrtc_sequencer_end_raster(struct vcrtc_sequencer *seq);

/* Adds one raster to a run's output. */
int vcrtc_sequencer_put(struct vcrtc_sequencer *seq, struct vcrtc_bands *bands, s32 y,
			const struct vcrtc_span *spans, u32 count);

/* False too for a flag that is no condition. */
static inline bool vcrtc_condition_holds(u32 flag, s32 value, bool disp)
{
	static const u16 of_sign[] = {
		BIT(VCRTC_IF_NEGATIVE) | BIT(VCRTC_IF_NONPOSITIVE) | BIT(VCRTC_IF_NONZERO),
		BIT(VCRTC_IF_ZERO) | BIT(VCRTC_IF_NONPOSITIVE) | BIT(VCRTC_IF_NONNEGATIVE),
		BIT(VCRTC_IF_POSITIVE) | BIT(VCRTC_IF_NONNEGATIVE) | BIT(VCRTC_IF_NONZERO),
	};
	u32 holding = of_sign[(value >= 0) + (value > 0)] |
		      (value & 1 ? BIT(VCRTC_IF_ODD) : BIT(VCRTC_IF_EVEN)) |
		      (disp ? BIT(VCRTC_IF_DISP) : BIT(VCRTC_IF_NODISP));

	return holding >> flag & 1;
}

/* Does a word with this flag that counts down, and loops on itself, stop at 0 or -1? */
static inline bool vcrtc_flag_counts_down(u32 flag)
{
	return flag == VCRTC_IF_NONNEGATIVE || flag == VCRTC_IF_POSITIVE ||
	       flag == VCRTC_IF_NONZERO;
}

#endif
