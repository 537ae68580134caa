// SPDX-License-Identifier: GPL-2.0-only
/* Lists each microword that runs on one raster, with the registers and constants it changed. */
#include "microcode/word.h"
#include "request.h"
#include "trace/trace.h"

#define STATEMENT_WIDTH	38

/*
 * The words that ran on the latest raster. A first run counts them without printing, because a
 * loop has to be known to be endless before it is listed.
 */
struct tally {
	struct vcrtc_probe probe;
	s32 raster;
	u32 steps;
	u32 runs[VCRTC_MICROCODE_WORDS];	/* how often each word ran */
	u32 last_step[VCRTC_MICROCODE_WORDS];	/* the value of @steps when it last ran */
	bool ended;		/* the latest word ended a run of the display processor */
	bool in_frame;		/* such a word came before the raster's first one */
	bool display;
};

struct stepper {
	struct vcrtc_probe probe;
	FILE *out;
	enum vcrtc_asm_processor processor;
	const struct vcrtc_symbols *symbols;
	s32 raster;
	bool before_frame;	/* the display processor is in its once-a-frame run */
	const char *heading;	/* the heading that was printed last */
	unsigned int line;	/* the line of the source that was quoted last */
	bool reached;		/* the current processor has run a word on @raster */

	/* If the program never ends, the words of its last raster, which are listed only once. */
	const struct tally *endless;
	bool listed[VCRTC_MICROCODE_WORDS];
	int loop;		/* the first listed word of the endless loop, or VCRTC_NO_ADDRESS */

	/* The values after the previous word, to find out what the next one changes. */
	s32 registers[VCRTC_DP_REGISTERS];
	s32 constants[VCRTC_MICROCODE_CONSTANTS];
};

static void count_step(struct vcrtc_probe *probe, const struct vcrtc_step *step)
{
	struct tally *t = container_of(probe, struct tally, probe);

	if (t->ended || step->raster != t->raster) {
		t->in_frame |= t->ended;
		t->raster = step->raster;
		t->steps = 0;
		memset(t->runs, 0, sizeof(t->runs));
	}
	t->runs[step->address]++;
	t->last_step[step->address] = ++t->steps;
	t->ended = t->display && vcrtc_word_get(step->word, VCRTC_DP_FLAG) == VCRTC_FLAG_END;
}

static void print_heading(struct stepper *s, const char *heading)
{
	if (s->heading == heading)
		return;
	s->heading = heading;
	s->line = 0;
	fprintf(s->out, "\n%s\n%5s  %3s  %-7s  %-*s  %s\n", heading, "dot", "at", "word",
		STATEMENT_WIDTH, "statement", "changed");
}

/* Quote the source above the first of the words that run from one of its lines. */
static void print_source(struct stepper *s, u32 address)
{
	char place[VCRTC_PLACE_SIZE];

	if (!vcrtc_symbols_place(s->symbols, address, place) ||
	    s->line == s->symbols->program.origin[address].line)
		return;
	s->line = s->symbols->program.origin[address].line;
	fprintf(s->out, "%s\n", place);
}

static void print_step(struct stepper *s, const struct vcrtc_step *step,
		       const struct vcrtc_word *word, u32 runs)
{
	const struct vcrtc_asm_machine *machine = &vcrtc_asm_machines[s->processor];
	const s32 *constants = step->ram + VCRTC_RAM_CONSTANTS;
	char changes[256] = "", name[VCRTC_CELL_NAME_SIZE];
	size_t length = 0;

	for (int i = 0; i < machine->register_count; i++) {
		if (step->registers[i] == s->registers[i])
			continue;
		vcrtc_symbols_register(s->symbols, s->processor, i, name);
		length += scnprintf(changes + length, sizeof(changes) - length, "  %s=%d", name,
				    step->registers[i]);
	}
	for (int i = 0; word->store && i < machine->ram_size - VCRTC_RAM_CONSTANTS; i++) {
		if (constants[i] == s->constants[i])
			continue;
		vcrtc_symbols_cell(s->symbols, VCRTC_RAM_CONSTANTS + i, NULL, name);
		length += scnprintf(changes + length, sizeof(changes) - length, "  %s=%d", name,
				    constants[i]);
	}
	if (runs > 1)
		scnprintf(changes + length, sizeof(changes) - length, "  (first of %u passes)",
			  runs);
	else if (step->repeats > 1)
		scnprintf(changes + length, sizeof(changes) - length, "  (%u times)",
			  step->repeats);

	print_source(s, step->address);
	fprintf(s->out, "%5d  ", step->dot);
	vcrtc_word_print(s->out, s->processor, step->address, step->word, s->symbols,
			 *changes ? STATEMENT_WIDTH : 0);
	fprintf(s->out, "%s\n", changes);
}

static void list_step(struct stepper *s, const struct vcrtc_step *step,
		      const struct vcrtc_word *word)
{
	const struct tally *t = s->endless;
	u32 address = step->address;

	if (!t || t->raster != step->raster || s->before_frame != (t->display && !t->in_frame)) {
		print_step(s, step, word, 1);
		return;
	}
	if (s->listed[address])
		return;
	s->listed[address] = true;
	print_step(s, step, word, t->runs[address]);

	/* A loop that did end, earlier on the raster, no longer runs in the budget's last half. */
	if (s->loop == VCRTC_NO_ADDRESS && t->runs[address] > 1 &&
	    t->last_step[address] > VCRTC_RASTER_STEPS / 2)
		s->loop = address;
}

static void on_step(struct vcrtc_probe *probe, const struct vcrtc_step *step)
{
	struct stepper *s = container_of(probe, struct stepper, probe);
	const struct vcrtc_asm_machine *machine = &vcrtc_asm_machines[s->processor];
	struct vcrtc_word word = vcrtc_word_decode(s->processor, step->address, step->word);

	if (s->before_frame) {
		print_heading(s, "display processor, before the frame");
		list_step(s, step, &word);
		s->before_frame = word.flag != VCRTC_FLAG_END;
	} else if (step->raster == s->raster) {
		print_heading(s, s->processor == VCRTC_ASM_TIMING ? "timing processor" :
								    "display processor");
		list_step(s, step, &word);
		s->reached = true;
	}

	memcpy(s->registers, step->registers, machine->register_count * sizeof(s32));
	if (word.store)
		memcpy(s->constants, step->ram + VCRTC_RAM_CONSTANTS,
		       (machine->ram_size - VCRTC_RAM_CONSTANTS) * sizeof(s32));
}

/* Run the display processor under @gate or, if @gate is NULL, the timing processor. */
static int run_processor(const struct vcrtc_microcode *program, const struct vcrtc_screen *screen,
			 const struct vcrtc_bands *gate, struct vcrtc_bands *output,
			 struct vcrtc_probe *probe, struct vcrtc_refusal *why)
{
	vcrtc_bands_free(output);
	return gate ? vcrtc_display_run(program, screen, gate, output, probe, why) :
		      vcrtc_timing_run(program, screen, output, probe, why);
}

/* List one processor's steps, for which the caller has set up @s. */
static int list_processor(struct stepper *s, const struct vcrtc_microcode *program,
			  const struct vcrtc_screen *screen, const struct vcrtc_bands *gate,
			  struct vcrtc_bands *output)
{
	struct tally tally = { .probe.step = count_step, .display = gate };
	struct vcrtc_refusal why = { };
	int error;

	error = run_processor(program, screen, gate, output, &tally.probe, NULL);
	s->endless = error && !tally.ended && tally.steps >= VCRTC_RASTER_STEPS ? &tally : NULL;
	s->probe.step = on_step;
	s->before_frame = gate;
	s->loop = VCRTC_NO_ADDRESS;
	memcpy(s->constants, program->constants, sizeof(s->constants));

	error = run_processor(program, screen, gate, output, &s->probe, &why);
	s->endless = NULL;
	if (s->loop != VCRTC_NO_ADDRESS)
		fprintf(s->out,
			"the loop from microaddress %d is listed once; it repeated %u times without ending\n",
			s->loop, tally.runs[s->loop]);
	if (!error && gate && !s->reached)
		fputs("\ndisplay processor: idle, since the screen is not on this raster\n",
		      s->out);
	return error ? vcrtc_fail_refusal(error, &why) : 0;
}

static int run(const struct vcrtc_programs *programs, struct vcrtc_symbols *const *symbols,
	       const struct vcrtc_screen *screen, s32 raster, FILE *out)
{
	struct vcrtc_bands gate = { }, track = { };
	int error = 0;

	for (int i = 0; i < VCRTC_ASM_PROCESSORS && !error; i++) {
		struct stepper s = {
			.out = out, .processor = i, .symbols = symbols[i], .raster = raster,
		};
		bool display = i == VCRTC_ASM_DISPLAY;

		error = list_processor(&s, &programs->code[i], screen, display ? &gate : NULL,
				       display ? &track : &gate);
	}
	vcrtc_bands_free(&gate);
	vcrtc_bands_free(&track);
	return error;
}

/*
 * @plan supplies the screen's registers. They do not depend on the microcode, so @plan may have
 * been made with other programs than @programs.
 */
static int list(const struct vcrtc_plan *plan, const struct vcrtc_programs *programs,
		struct vcrtc_symbols *const *symbols, const struct vcrtc_steps *steps, FILE *out)
{
	const struct vcrtc_regs *regs = plan->regs;
	const char *name = vcrtc_screen_name(steps->screen);
	int source = steps->source < 0 ? regs->lattice.blocks[0] : steps->source;
	int raster = vcrtc_raster_in_frame(steps->raster, &regs->timing);
	const struct vcrtc_run *track = plan->base_track[source];
	struct vcrtc_screen screen;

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
	screen = track->screen;
	memcpy(&screen.inputs[VCRTC_INPUT_PARAM0], regs->microcode.param,
	       sizeof(regs->microcode.param));
	return run(programs, symbols, &screen, raster, out);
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
		error = list(plan, &programs, request->symbols, steps, out);
	if (refused)
		error = vcrtc_request_fail(request, vcrtc_fail_refusal(refused, &why), &why);
	vcrtc_plan_put(plan);
	vcrtc_request_free(request);
	return error;
}
