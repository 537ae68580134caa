// SPDX-License-Identifier: GPL-2.0-only
/* Enforces the limits of a run, and writes the refusal when a program misbehaves. */
#include "chip/microcode/sequencer.h"
#include "chip/registers/refusal.h"

const char *vcrtc_screen_name(unsigned int number)
{
	static const char *const names[VCRTC_SCREENS] = {
		"the base screen", "window1", "window2", "window3", "window4", "window5", "window6",
		"overlay 1", "overlay 2", "overlay 3", "overlay 4", "overlay 5", "overlay 6",
		"overlay 7", "overlay 8", "the cursor",
	};

	return names[number];
}

void vcrtc_sequencer_init(struct vcrtc_sequencer *seq, enum vcrtc_blob_type type,
			  const struct vcrtc_microcode *program, const struct vcrtc_screen *screen,
			  struct vcrtc_probe *probe, struct vcrtc_refusal *why)
{
	*seq = (struct vcrtc_sequencer){
		.type = type,
		.words = program->words,
		.screen = screen,
		.probe = probe,
		.why = why,
		.fast_forward = !probe || !probe->single_steps,
	};
}

int vcrtc_sequencer_fail(const struct vcrtc_sequencer *seq, const char *format, ...)
{
	char what[160];
	va_list args;

	va_start(args, format);
	vsnprintf(what, sizeof(what), format, args);
	va_end(args);
	return vcrtc_refuse_blob(seq->why, seq->type,
				 "%s, raster %d of the %s, microaddress %u: %s",
				 vcrtc_screen_name(seq->screen->number), seq->raster,
				 seq->type == VCRTC_BLOB_TIMING ? "frame" : "picture", seq->address,
				 what);
}

int vcrtc_sequencer_refuse_word(const struct vcrtc_sequencer *seq)
{
	if (seq->words[seq->address] == VCRTC_WORD_EMPTY)
		return vcrtc_sequencer_fail(seq, "the program runs into an empty word");
	return vcrtc_sequencer_fail(seq, "the program never ends: a raster may take %u steps",
				    VCRTC_RASTER_STEPS);
}

int vcrtc_sequencer_end_raster(struct vcrtc_sequencer *seq)
{
	u32 before = seq->frame_steps;

	seq->frame_steps += seq->raster_steps;
	seq->raster_steps = 0;
	if (seq->frame_steps > VCRTC_FRAME_STEPS)
		return vcrtc_sequencer_fail(seq,
					    "the program is too slow: a frame may take %u steps",
					    VCRTC_FRAME_STEPS);
	if (before / VCRTC_RASTER_STEPS != seq->frame_steps / VCRTC_RASTER_STEPS)
		cond_resched();
	return 0;
}

int vcrtc_sequencer_emit(struct vcrtc_sequencer *seq, struct vcrtc_bands *bands, s32 y,
			 const struct vcrtc_span *spans, u32 count)
{
	if (bands->span_count + count > VCRTC_FRAME_SPANS)
		return vcrtc_sequencer_fail(seq, "a screen may have %u different spans in a frame",
					    VCRTC_FRAME_SPANS);
	return vcrtc_bands_add(bands, y, y + 1, spans, count);
}
