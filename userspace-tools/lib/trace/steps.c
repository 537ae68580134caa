// SPDX-License-Identifier: GPL-2.0-only
/* Lists each microword that runs on one raster, with the registers and constants it changed. */
#include "microcode/word.h"
#include "request.h"
#include "trace/trace.h"

#define STATEMENT_WIDTH	38

struct stepper {
	struct vcrtc_probe probe;
	FILE *out;
	enum vcrtc_asm_processor processor;
	s32 raster;
	bool before_frame;	/* the display processor is in its once-a-frame run */
	const char *heading;	/* the heading that was printed last */
	bool reached;		/* the current processor has run a word on @raster */

	/* The values after the previous word, to find out what the next one changes. */
	s32 registers[VCRTC_DP_REGISTERS];
	s32 constants[VCRTC_MICROCODE_CONSTANTS];
};

static void print_heading(struct stepper *s, const char *heading)
{
	if (s->heading == heading)
		return;
	s->heading = heading;
	fprintf(s->out, "\n%s\n%5s  %3s  %-7s  %-*s  %s\n", heading, "dot", "at", "word",
		STATEMENT_WIDTH, "statement", "changed");
}

static void print_step(struct stepper *s, const struct vcrtc_step *step,
		       const struct vcrtc_word *word)
{
	const struct vcrtc_asm_machine *machine = &vcrtc_asm_machines[s->processor];
	const s32 *constants = step->ram + VCRTC_RAM_CONSTANTS;
	char changes[128] = "";
	size_t length = 0;

	for (int i = 0; i < machine->register_count; i++)
		if (step->registers[i] != s->registers[i])
			length += scnprintf(changes + length, sizeof(changes) - length, "  %s=%d",
					    machine->registers[i], step->registers[i]);
	for (int i = 0; word->store && i < machine->ram_size - VCRTC_RAM_CONSTANTS; i++)
		if (constants[i] != s->constants[i])
			length += scnprintf(changes + length, sizeof(changes) - length,
					    "  k[%d]=%d", i, constants[i]);
	if (step->repeats > 1)
		scnprintf(changes + length, sizeof(changes) - length, "  (%u times)",
			  step->repeats);

	fprintf(s->out, "%5d  ", step->dot);
	vcrtc_word_print(s->out, s->processor, step->address, step->word,
			 *changes ? STATEMENT_WIDTH : 0);
	fprintf(s->out, "%s\n", changes);
}

static void on_step(struct vcrtc_probe *probe, const struct vcrtc_step *step)
{
	struct stepper *s = container_of(probe, struct stepper, probe);
	const struct vcrtc_asm_machine *machine = &vcrtc_asm_machines[s->processor];
	struct vcrtc_word word = vcrtc_word_decode(s->processor, step->address, step->word);

	if (s->before_frame) {
		print_heading(s, "display processor, before the frame");
		print_step(s, step, &word);
		s->before_frame = word.flag != VCRTC_FLAG_END;
	} else if (step->raster == s->raster) {
		print_heading(s, s->processor == VCRTC_ASM_TIMING ? "timing processor" :
								    "display processor");
		print_step(s, step, &word);
		s->reached = true;
	}

	memcpy(s->registers, step->registers, machine->register_count * sizeof(s32));
	if (word.store)
		memcpy(s->constants, step->ram + VCRTC_RAM_CONSTANTS,
		       (machine->ram_size - VCRTC_RAM_CONSTANTS) * sizeof(s32));
}

static void attach(struct stepper *s, enum vcrtc_asm_processor processor,
		   const struct vcrtc_microcode *program)
{
	s->processor = processor;
	s->before_frame = processor == VCRTC_ASM_DISPLAY;
	s->reached = false;
	memset(s->registers, 0, sizeof(s->registers));
	memcpy(s->constants, program->constants, sizeof(s->constants));
}

static int run(const struct vcrtc_programs *programs, const struct vcrtc_screen *screen,
	       s32 raster, FILE *out)
{
	const struct vcrtc_microcode *timing = &programs->code[VCRTC_ASM_TIMING];
	const struct vcrtc_microcode *display = &programs->code[VCRTC_ASM_DISPLAY];
	struct stepper s = { .probe.step = on_step, .out = out, .raster = raster };
	struct vcrtc_bands gate = { }, track = { };
	struct vcrtc_refusal why = { };
	int error;

	attach(&s, VCRTC_ASM_TIMING, timing);
	error = vcrtc_timing_run(timing, screen, &gate, &s.probe, &why);
	if (!error) {
		attach(&s, VCRTC_ASM_DISPLAY, display);
		error = vcrtc_display_run(display, screen, &gate, &track, &s.probe, &why);
	}
	if (!error && !s.reached)
		fputs("\ndisplay processor: idle, since the screen is not on this raster\n", out);
	vcrtc_bands_free(&gate);
	vcrtc_bands_free(&track);
	return error ? vcrtc_fail_refusal(error, &why) : 0;
}

/*
 * @plan supplies the screen's registers. They do not depend on the microcode, so @plan may have
 * been made with other programs than @programs.
 */
static int list(const struct vcrtc_plan *plan, const struct vcrtc_programs *programs,
		const struct vcrtc_steps *steps, FILE *out)
{
	const struct vcrtc_regs *regs = plan->regs;
	const char *name = vcrtc_screen_name(steps->screen);
	int source = steps->source < 0 ? regs->lattice.blocks[0] : steps->source;
	int raster = vcrtc_raster_in_frame(steps->raster, &regs->timing);
	const struct vcrtc_run *track = plan->base_track[source];

	if (raster < 0)
		return raster;
	if (steps->screen != VCRTC_SCREEN_BASE) {
		source = regs->window[steps->screen - VCRTC_SCREEN_WINDOW1].source;
		track = plan->track[steps->screen];
		if (!track)
			return vcrtc_fail(-EINVAL, "%s is off: its width or its height is 0", name);
	} else if (!track) {
		return vcrtc_fail(-EINVAL, "no block of the lattice shows source%d", source);
	}

	fprintf(out, "%s, source%d: raster %d of the picture, %d of the frame\n", name, source,
		raster - regs->timing.vsw - regs->timing.vbs, raster);
	return run(programs, &track->screen, raster, out);
}

/* Move the programs from @transaction to @programs, so that @transaction selects the defaults. */
static void take_programs(struct vcrtc_transaction *transaction, struct vcrtc_programs *programs)
{
	for (int i = 0; i < VCRTC_ASM_PROCESSORS; i++) {
		vcrtc_microcode_get(NULL, vcrtc_blob_type_of(i), &programs->code[i]);
		for (u32 n = 0; n < transaction->blob_count; n++) {
			struct vcrtc_blob *blob = &transaction->blobs[n];

			if (blob->type != vcrtc_blob_type_of(i) || !blob->size)
				continue;
			memcpy(&programs->code[i], vcrtc_blob_data(blob), sizeof(*programs->code));
			blob->size = 0;
		}
	}
}

int vcrtc_steps_write(const struct vcrtc_model *model, const struct vcrtc_change *change,
		      const struct vcrtc_steps *steps, FILE *out)
{
	struct vcrtc_refusal why = { };
	struct vcrtc_programs programs;
	struct vcrtc_request *request;
	struct vcrtc_plan *plan;
	int error, refused;

	error = vcrtc_request_make(change, model->plan->regs, &request);
	if (error)
		return error;
	plan = vcrtc_transaction_check(&request->transaction, model->plan, NULL, &why);
	refused = IS_ERR(plan) ? PTR_ERR(plan) : 0;
	take_programs(&request->transaction, &programs);
	/* The default programs may still give a plan, on which the refused ones can be listed. */
	if (refused)
		plan = vcrtc_transaction_check(&request->transaction, model->plan, NULL, NULL);

	if (!IS_ERR(plan))
		error = list(plan, &programs, steps, out);
	if (refused)
		error = vcrtc_request_fail(request, vcrtc_fail_refusal(refused, &why), &why);
	vcrtc_plan_put(plan);
	vcrtc_request_free(request);
	return error;
}
