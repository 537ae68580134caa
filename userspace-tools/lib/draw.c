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

int vcrtc_model_draw(struct vcrtc_model *model, unsigned int source,
		     const struct vcrtc_script *script, struct vcrtc_counters *counters)
{
	const struct vcrtc_regs *regs = model->plan->regs;
	const struct vcrtc_batch batch = {
		source, script->commands, script->count, script->data, script->data_size,
	};
	struct vcrtc_draw_host host = { .memory = model->memory, .counters = *counters };
	struct vcrtc_refusal why = { };
	struct vcrtc_arbiter arbiter;
	int error;

	error = vcrtc_batch_check(&batch, regs, &why);
	if (!error && regs->bus.paced)
		error = vcrtc_arbiter_check(model->plan, &why);
	if (error)
		return prefix_line(vcrtc_fail_refusal(error, &why), script, &why);

	if (regs->bus.paced) {
		vcrtc_arbiter_start(&arbiter, model->plan, 0);
		host.arbiter = &arbiter;
	}
	error = vcrtc_batch_run(&batch, regs, &host);
	if (host.arbiter)
		host.counters.bus_ns += vcrtc_arbiter_ns(&arbiter);
	*counters = host.counters;
	return error ? vcrtc_fail_memory() : 0;
}
