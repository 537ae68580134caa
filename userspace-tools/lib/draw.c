// SPDX-License-Identifier: GPL-2.0-only
/* Runs a draw script, on a device's drawing processor or on the model. */
#include "node.h"
#include "script.h"

/* Prefix the current error message with the line, or the number, of the refused command. */
static int prefix_line(int error, const struct vcrtc_script *script,
		       const struct vcrtc_refusal *why)
{
	if (error != -EINVAL || !why->message[0] || why->item < 0 || why->item >= script->count)
		return error;
	return vcrtc_script_fail_at(script, why->item, error);
}

/* Queue @ready, which is @script or the result of binding it, and return the batch's number. */
static int queue(const struct vcrtc_script *script, const struct vcrtc_script *ready,
		 struct vcrtc *device, unsigned int source, u64 *batch)
{
	struct vcrtc_refusal why;
	struct vcrtc_draw draw = {
		.source = source,
		.command_count = ready->count,
		.data_size = ready->data_size,
		.commands = (uintptr_t)ready->commands,
		.data = (uintptr_t)ready->data,
		.refusal = (uintptr_t)&why,
	};
	int error = vcrtc_ioctl(device, VCRTC_IOCTL_DRAW, &draw, &why);

	*batch = draw.batch;
	return prefix_line(error, script, &why);
}

int vcrtc_script_draw(const struct vcrtc_script *script, struct vcrtc *device, unsigned int source,
		      unsigned int flags)
{
	int error = vcrtc_check_flags(flags, VCRTC_SCRIPT_NO_WAIT);
	struct vcrtc_draw_wait wait = { };
	struct vcrtc_script *bound = NULL;
	struct vcrtc_regs *regs = NULL;

	if (!error && script->has_text)
		error = vcrtc_read_regs(device, &regs) ?:
			vcrtc_script_bind(script, regs, source, &bound);
	error = error ?: queue(script, bound ?: script, device, source, &wait.batch);
	vcrtc_script_free(bound);
	vcrtc_regs_put(regs);
	if (error || flags & VCRTC_SCRIPT_NO_WAIT)
		return error;
	return vcrtc_ioctl(device, VCRTC_IOCTL_DRAW_WAIT, &wait, NULL);
}

int vcrtc_wait_drawn(struct vcrtc *device)
{
	return vcrtc_ioctl(device, VCRTC_IOCTL_DRAW_WAIT, &(struct vcrtc_draw_wait){ }, NULL);
}

int vcrtc_fail_drawing(int error)
{
	if (error != -EBUSY)
		return vcrtc_fail_memory();
	return vcrtc_fail(error,
			  "the display never frees a bank that paced drawing needs; add blanking, or change bus.banks");
}

int vcrtc_model_check_script(const struct vcrtc_model *model, unsigned int source,
			     const struct vcrtc_script *script, struct vcrtc_script **bound,
			     struct vcrtc_batch *batch)
{
	const struct vcrtc_script *ready;
	struct vcrtc_refusal why = { };
	int error;

	*bound = NULL;
	error = script->has_text ? vcrtc_script_bind(script, model->plan->regs, source, bound) : 0;
	if (error)
		return error;
	ready = *bound ?: script;
	*batch = (struct vcrtc_batch){
		source, ready->commands, ready->count, ready->data, ready->data_size,
	};
	error = vcrtc_batch_check(batch, model->plan->regs, &why);
	if (!error && model->plan->regs->bus.paced)
		error = vcrtc_bus_check_pacing(model->plan, &why);
	return error ? prefix_line(vcrtc_fail_refusal(error, &why), script, &why) : 0;
}

static int run_on_model(struct vcrtc_model *model, const struct vcrtc_batch *batch,
			struct vcrtc_counters *counters)
{
	const struct vcrtc_timing *timing = &model->plan->layout.timing;
	const struct vcrtc_regs *regs = model->plan->regs;
	struct vcrtc_draw_host host = { .memory = model->memory, .counters = *counters };
	struct vcrtc_schedule *schedule = NULL;
	struct vcrtc_arbiter arbiter;
	int error;

	if (regs->bus.paced) {
		schedule = vcrtc_schedule_create(model->plan, regs->bus.banks > 1);
		if (!schedule)
			return vcrtc_fail_memory();
		vcrtc_arbiter_start(&arbiter, schedule, 0, (s64)timing->vbw * timing->hc);
		host.arbiter = &arbiter;
	}

	error = vcrtc_batch_run(batch, regs, &host);
	if (host.arbiter)
		host.counters.bus_ns += vcrtc_arbiter_ns(&arbiter);
	*counters = host.counters;
	vcrtc_schedule_destroy(schedule);
	return error ? vcrtc_fail_drawing(error) : 0;
}

int vcrtc_model_draw(struct vcrtc_model *model, unsigned int source,
		     const struct vcrtc_script *script, struct vcrtc_counters *counters)
{
	struct vcrtc_script *bound;
	struct vcrtc_batch batch;
	int error;

	error = vcrtc_model_check_script(model, source, script, &bound, &batch) ?:
		run_on_model(model, &batch, counters);
	vcrtc_script_free(bound);
	return error;
}
