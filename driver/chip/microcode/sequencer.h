/* SPDX-License-Identifier: GPL-2.0-only */
/* The code that both processors share: branch conditions, the step budget and error messages. */
#ifndef VCRTC_CHIP_MICROCODE_SEQUENCER_H
#define VCRTC_CHIP_MICROCODE_SEQUENCER_H

#include "chip/microcode/processor.h"

/* The part of a run's state that is the same for both processors. It is private to the run. */
struct vcrtc_sequencer {
	enum vcrtc_blob_type type;
	const u32 *words;
	const struct vcrtc_screen *screen;
	struct vcrtc_probe *probe;
	struct vcrtc_refusal *why;
	bool fast_forward;	/* compute one-word loops instead of iterating them */

	s32 raster;		/* the current raster, as error messages number it */
	u32 address;		/* the microaddress of the current word */
	u32 raster_steps, frame_steps;	/* steps used so far */
	u32 inputs_read;	/* a bit for each enum vcrtc_input */
};

void vcrtc_sequencer_init(struct vcrtc_sequencer *seq, enum vcrtc_blob_type type,
			  const struct vcrtc_microcode *program, const struct vcrtc_screen *screen,
			  struct vcrtc_probe *probe, struct vcrtc_refusal *why);

/* Refuse the program, naming the screen, the raster and the microaddress. Return -EINVAL. */
__printf(2, 3) int vcrtc_sequencer_fail(const struct vcrtc_sequencer *seq, const char *format, ...);

/* Refuse the program after vcrtc_sequencer_may_run() has returned false. Return -EINVAL. */
int vcrtc_sequencer_refuse_word(const struct vcrtc_sequencer *seq);

static inline bool vcrtc_sequencer_may_run(const struct vcrtc_sequencer *seq, u32 word)
{
	return word != VCRTC_WORD_EMPTY && seq->raster_steps < VCRTC_RASTER_STEPS;
}

/* Return the value of @input, which is below VCRTC_INPUTS, and record that the run read it. */
static inline s32 vcrtc_sequencer_input(struct vcrtc_sequencer *seq, u32 input)
{
	seq->inputs_read |= BIT(input);
	return seq->screen->inputs[array_index_nospec(input, VCRTC_INPUTS)];
}

/* Charge the raster's steps to the frame's budget, and call cond_resched() at intervals. */
int vcrtc_sequencer_end_raster(struct vcrtc_sequencer *seq);

/* Append the spans of raster @y to the run's output, @bands. */
int vcrtc_sequencer_emit(struct vcrtc_sequencer *seq, struct vcrtc_bands *bands, s32 y,
			 const struct vcrtc_span *spans, u32 count);

/* Return true if @flag is a condition and holds for the result @value and the signal @disp. */
static inline bool vcrtc_condition_holds(u32 flag, s32 value, bool disp)
{
	static const u16 by_sign[] = {
		BIT(VCRTC_IF_NEGATIVE) | BIT(VCRTC_IF_NONPOSITIVE) | BIT(VCRTC_IF_NONZERO),
		BIT(VCRTC_IF_ZERO) | BIT(VCRTC_IF_NONPOSITIVE) | BIT(VCRTC_IF_NONNEGATIVE),
		BIT(VCRTC_IF_POSITIVE) | BIT(VCRTC_IF_NONNEGATIVE) | BIT(VCRTC_IF_NONZERO),
	};
	u32 true_flags = by_sign[(value >= 0) + (value > 0)] |
		      (value & 1 ? BIT(VCRTC_IF_ODD) : BIT(VCRTC_IF_EVEN)) |
		      (disp ? BIT(VCRTC_IF_DISP) : BIT(VCRTC_IF_NODISP));

	return true_flags >> flag & 1;
}

/* Return true if a word that counts down, and loops on @flag, stops at 0 or -1. */
static inline bool vcrtc_flag_counts_down(u32 flag)
{
	return flag == VCRTC_IF_NONNEGATIVE || flag == VCRTC_IF_POSITIVE ||
	       flag == VCRTC_IF_NONZERO;
}

#endif
