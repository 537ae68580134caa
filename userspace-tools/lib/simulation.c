// SPDX-License-Identifier: GPL-2.0-only
/* Makes a model's frames one after another, with the composer or with the exact engine. */
#include "chip/bus/engine.h"
#include "chip/registers/timing.h"
#include "simulation.h"

/* The pause callback ends a script with this once the last frame is over. */
#define ALL_FRAMES_DONE	1

struct run {
	struct vcrtc_simulation *simulation;
	struct vcrtc_draw_host host;
	struct vcrtc_arbiter arbiter;

	unsigned int number;		/* of the frame that is being made, or is next */
	struct vcrtc_plan *plan;
	struct vcrtc_frame frame;
	struct vcrtc_engine *engine;
};

static int begin_frame(struct run *run)
{
	const struct vcrtc_model *model = run->simulation->model;
	const u64 time = (u64)run->number * vcrtc_timing_period_ns(&model->plan->layout.timing);

	run->plan = vcrtc_plan_for_frame(model->plan, run->number, NULL);
	if (IS_ERR(run->plan))
		return vcrtc_fail_memory();
	run->frame = (struct vcrtc_frame){
		.plan = run->plan,
		.memory = model->memory,
		.blink_hidden = vcrtc_blink_is_hidden(time),
	};
	return 0;
}

static void free_frame(struct run *run)
{
	vcrtc_engine_destroy(run->engine);
	vcrtc_plan_put(run->plan);
	run->engine = NULL;
	run->plan = NULL;
}

static int end_frame(struct run *run)
{
	struct vcrtc_simulation *simulation = run->simulation;
	int error = 0;

	if (simulation->picture_done)
		error = simulation->picture_done(simulation, run->plan, run->number);
	free_frame(run);
	run->number++;
	return error;
}

static int compose_frame(struct run *run)
{
	const struct vcrtc_timing *timing = &run->plan->layout.timing;
	struct vcrtc_composer *composer = vcrtc_composer_create(&run->frame);

	if (!composer)
		return vcrtc_fail_memory();
	vcrtc_compose(composer, 0, timing->vbw, run->simulation->pixels, timing->hbw * sizeof(u32));
	vcrtc_composer_destroy(composer);
	return 0;
}

static int compose_frames(struct run *run)
{
	int error = 0;

	while (!error && run->number < run->simulation->frames)
		error = begin_frame(run) ?: compose_frame(run) ?: end_frame(run);
	return error;
}

static void store_row(void *context, u32 y, const u32 *pixels)
{
	const struct run *run = context;
	const size_t width = run->plan->layout.timing.hbw;

	if (run->simulation->pixels)
		memcpy(run->simulation->pixels + y * width, pixels, width * sizeof(*pixels));
}

/* Deliver a picture that the engine has finished, and attach an engine where a frame begins. */
static int follow_beam(struct vcrtc_draw_host *host)
{
	struct run *run = container_of(host, struct run, host);
	const struct vcrtc_simulation *simulation = run->simulation;
	int error = run->engine && !run->arbiter.engine ? end_frame(run) : 0;

	if (error || run->engine)
		return error;
	/* A probe also sees the blanking after the last picture. */
	if (run->number == simulation->frames && (!simulation->probe || !run->arbiter.raster))
		return ALL_FRAMES_DONE;
	if (run->arbiter.raster)
		return 0;

	error = begin_frame(run);
	if (error)
		return error;
	run->engine = vcrtc_engine_create(&run->frame, (struct vcrtc_row_sink){ store_row, run });
	if (!run->engine)
		return vcrtc_fail_memory();
	vcrtc_arbiter_attach(&run->arbiter, run->engine);
	return 0;
}

/* Move the beam through all the frames, with @batch, if any, drawing from the first dot on. */
static int step_frames(struct run *run, const struct vcrtc_batch *batch)
{
	struct vcrtc_arbiter *arbiter = &run->arbiter;
	const struct vcrtc_plan *plan = arbiter->own->plan;
	const struct vcrtc_grid *grid = &arbiter->own->grid;
	int error;

	while (arbiter->raster)
		vcrtc_arbiter_next_raster(arbiter);
	error = follow_beam(&run->host);
	if (!error && batch) {
		vcrtc_arbiter_pass(arbiter, grid->blank * grid->slots);
		error = vcrtc_batch_run(batch, plan->regs, &run->host);
		if (error == -ENOMEM || error == -EBUSY)
			return vcrtc_fail_drawing(error);
	}
	while (!error) {
		vcrtc_arbiter_next_raster(arbiter);
		error = follow_beam(&run->host);
	}
	if (error != ALL_FRAMES_DONE)
		return error;

	/* The last front porch belongs to the raster after it. */
	if (arbiter->probe)
		vcrtc_arbiter_next_raster(arbiter);
	return 0;
}

static int run_engine(struct run *run, const struct vcrtc_batch *batch)
{
	const struct vcrtc_simulation *simulation = run->simulation;
	const struct vcrtc_plan *plan = simulation->model->plan;
	const struct vcrtc_timing *timing = &plan->layout.timing;
	struct vcrtc_refusal why = { };
	struct vcrtc_schedule *schedule;
	int error;

	error = vcrtc_bus_check_size(&plan->regs->bus, timing, &why);
	if (error)
		return vcrtc_fail_refusal(error, &why);
	schedule = vcrtc_schedule_create(plan, true);
	if (!schedule)
		return vcrtc_fail_memory();

	vcrtc_arbiter_start_raster(&run->arbiter, schedule, -(timing->vsw + timing->vbs));
	run->arbiter.probe = simulation->probe;
	run->host = (struct vcrtc_draw_host){
		.memory = simulation->model->memory,
		.arbiter = &run->arbiter,
		.pause = follow_beam,
	};
	error = step_frames(run, batch);
	vcrtc_schedule_destroy(schedule);
	return error;
}

int vcrtc_simulate(struct vcrtc_simulation *simulation)
{
	struct vcrtc_model *model = simulation->model;
	const bool races = simulation->script && model->plan->exact && model->plan->regs->bus.paced;
	struct run run = { .simulation = simulation };
	struct vcrtc_script *bound = NULL;
	struct vcrtc_batch batch;
	int error = 0;

	if (races)
		error = vcrtc_model_check_script(model, simulation->source, simulation->script,
						 &bound, &batch);
	else if (simulation->script)
		error = vcrtc_model_draw(model, simulation->source, simulation->script,
					 &(struct vcrtc_counters){ });

	if (!error && (model->plan->exact || simulation->probe))
		error = run_engine(&run, races ? &batch : NULL);
	else if (!error)
		error = compose_frames(&run);
	vcrtc_script_free(bound);
	free_frame(&run);
	return error;
}

const char *vcrtc_sync_note(u32 status)
{
	static const char *const notes[] = {
		"no signal: the timing program does not raise both HSYNC and VSYNC, so the picture is black",
		"the timing program's sync is missing or out of place, which the fast composer ignores; bus.exact=on shows what a monitor would",
	};

	if (status & VCRTC_STATUS_NO_SIGNAL)
		return notes[0];
	return status & VCRTC_STATUS_SYNC_IGNORED ? notes[1] : NULL;
}
