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
	if (script->lines[why->item])
		return vcrtc_fail_within(error, "%s:%u", script->name, script->lines[why->item]);
	return script->count > 1 ? vcrtc_fail_within(error, "command %d", why->item + 1) : error;
}

int vcrtc_script_draw(const struct vcrtc_script *script, struct vcrtc *device, unsigned int source,
		      unsigned int flags)
{
	struct vcrtc_refusal why;
	struct vcrtc_draw draw = {
		.source = source,
		.command_count = script->count,
		.data_size = script->data_size,
		.commands = (uintptr_t)script->commands,
		.data = (uintptr_t)script->data,
		.refusal = (uintptr_t)&why,
	};
	int error = vcrtc_check_flags(flags, VCRTC_SCRIPT_NO_WAIT);

	if (error)
		return error;
	error = vcrtc_ioctl(device, VCRTC_IOCTL_DRAW, &draw, &why);
	if (error)
		return prefix_line(error, script, &why);
	if (flags & VCRTC_SCRIPT_NO_WAIT)
		return 0;
	return vcrtc_ioctl(device, VCRTC_IOCTL_DRAW_WAIT,
			   &(struct vcrtc_draw_wait){ .batch = draw.batch }, NULL);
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
			     const struct vcrtc_script *script, struct vcrtc_batch *batch)
{
	struct vcrtc_refusal why = { };
	int error;

	*batch = (struct vcrtc_batch){
		source, script->commands, script->count, script->data, script->data_size,
	};
	error = vcrtc_batch_check(batch, model->plan->regs, &why);
	if (!error && model->plan->regs->bus.paced)
		error = vcrtc_bus_check_pacing(model->plan, &why);
	return error ? prefix_line(vcrtc_fail_refusal(error, &why), script, &why) : 0;
}

int vcrtc_model_draw(struct vcrtc_model *model, unsigned int source,
		     const struct vcrtc_script *script, struct vcrtc_counters *counters)
{
	const struct vcrtc_timing *timing = &model->plan->layout.timing;
	const struct vcrtc_regs *regs = model->plan->regs;
	struct vcrtc_draw_host host = { .memory = model->memory, .counters = *counters };
	struct vcrtc_schedule *schedule = NULL;
	struct vcrtc_arbiter arbiter;
	struct vcrtc_batch batch;
	int error;

	error = vcrtc_model_check_script(model, source, script, &batch);
	if (error)
		return error;
	if (regs->bus.paced) {
		schedule = vcrtc_schedule_create(model->plan, regs->bus.banks > 1);
		if (!schedule)
			return vcrtc_fail_memory();
		vcrtc_arbiter_start(&arbiter, schedule, 0, (s64)timing->vbw * timing->hc);
		host.arbiter = &arbiter;
	}

	error = vcrtc_batch_run(&batch, regs, &host);
	if (host.arbiter)
		host.counters.bus_ns += vcrtc_arbiter_ns(&arbiter);
	*counters = host.counters;
	vcrtc_schedule_destroy(schedule);
	return error ? vcrtc_fail_drawing(error) : 0;
}
