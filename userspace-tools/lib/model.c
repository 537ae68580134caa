// SPDX-License-Identifier: GPL-2.0-only
/* Creates a model of the chip, and applies changes to it with the same checks as the driver. */
#include "mode.h"
#include "model.h"
#include "monitor/modes.h"
#include "request.h"

int vcrtc_model_init(struct vcrtc_model *model, unsigned int memory_mb, const char *mode)
{
	struct vcrtc_config config = {
		.memory_size = (memory_mb ?: VCRTC_DEFAULT_MEMORY_MB) << 20,
	};
	struct vcrtc_refusal why = { };
	struct vcrtc_plan *plan;
	int error;

	*model = (struct vcrtc_model){ };
	if (memory_mb > VCRTC_MAX_MEMORY >> 20)
		return vcrtc_fail(-EINVAL, "the memory may have 1 to %d MiB, not %u",
				  VCRTC_MAX_MEMORY >> 20, memory_mb);
	error = vcrtc_mode_read(mode ?: VCRTC_DEFAULT_MODE, &config.reset_timing);
	if (error)
		return error;
	plan = vcrtc_power_on(&config, &why);
	if (IS_ERR(plan))
		return vcrtc_fail_refusal(PTR_ERR(plan), &why);

	*model = (struct vcrtc_model){ plan, calloc(1, config.memory_size) };
	if (model->memory)
		return 0;
	vcrtc_model_free(model);
	return vcrtc_fail_memory();
}

void vcrtc_model_free(struct vcrtc_model *model)
{
	if (model->plan)
		vcrtc_plan_put(model->plan);
	free(model->memory);
	*model = (struct vcrtc_model){ };
}

/* A reset takes new memory, because zeroing the old would touch every page of it. */
static int store(struct vcrtc_model *model, struct vcrtc_transaction transaction)
{
	const u32 size = model->plan->regs->config.memory_size;

	if (transaction.reset) {
		u8 *memory = calloc(1, size);

		if (!memory)
			return vcrtc_fail_memory();
		free(model->memory);
		model->memory = memory;
		transaction.reset = false;
	}
	vcrtc_transaction_store(&transaction, model->memory, size);
	return 0;
}

int vcrtc_model_apply(struct vcrtc_model *model, const struct vcrtc_change *change)
{
	struct vcrtc_refusal why = { };
	struct vcrtc_request *request;
	struct vcrtc_plan *plan;
	int error;

	error = vcrtc_request_make(change, model->plan->regs, &request);
	if (error)
		return error;
	plan = vcrtc_transaction_check(&request->transaction, model->plan, NULL, &why);
	if (IS_ERR(plan)) {
		error = vcrtc_request_fail(request, vcrtc_fail_refusal(PTR_ERR(plan), &why), &why);
	} else {
		error = store(model, request->transaction);
		vcrtc_plan_put(error ? plan : model->plan);
		if (!error)
			model->plan = plan;
	}
	vcrtc_request_free(request);
	return error;
}

int vcrtc_model_load(struct vcrtc_model *model, const char *path, unsigned int memory_mb,
		     const char *mode)
{
	struct vcrtc_change *change = NULL;
	int error;

	error = vcrtc_model_init(model, memory_mb, mode) ?:
		vcrtc_change_from_scene(path, &change) ?: vcrtc_model_apply(model, change);
	vcrtc_change_free(change);
	if (error)
		vcrtc_model_free(model);
	return error;
}
