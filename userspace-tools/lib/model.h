/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The model: the driver's chip code, run in user space on registers and a memory of its own.
 * Commands that need no device use it: render, trace, stats of a scene, and regs --reference.
 */
#ifndef VCRTC_LIB_MODEL_H
#define VCRTC_LIB_MODEL_H

#include "chip/plan/plan.h"
#include "errors.h"

#define VCRTC_DEFAULT_MEMORY_MB	64

/**
 * struct vcrtc_model - the state of one head, without a device
 * @plan: the plan of the last accepted transaction. The registers are ``plan->regs``.
 * @memory: the refresh memory, of ``plan->regs->config.memory_size`` bytes. A reset moves it.
 */
struct vcrtc_model {
	struct vcrtc_plan *plan;
	u8 *memory;
};

/**
 * vcrtc_model_init() - set up a model in the reset state
 * @model: the model
 * @memory_mb: the size of the refresh memory in MiB, or 0 for the module's default
 * @mode: the timing after reset, such as "640x480@60", or NULL for the module's default
 *
 * Return: 0 or an error. After an error @model is empty, and need not be freed.
 */
int vcrtc_model_init(struct vcrtc_model *model, unsigned int memory_mb, const char *mode);

/**
 * vcrtc_model_free() - free a model's plan and memory
 * @model: the model, which may be empty
 */
void vcrtc_model_free(struct vcrtc_model *model);

/**
 * vcrtc_model_apply() - apply a change to a model, as vcrtc_apply() does to a device
 * @model: the model, which is unchanged after an error
 * @change: the change
 *
 * Return: 0, -EINVAL if the change is refused, or another error.
 */
int vcrtc_model_apply(struct vcrtc_model *model, const struct vcrtc_change *change);

/**
 * vcrtc_model_load() - set up a model and load a scene into it
 * @model: the model
 * @path: the scene, or "-" for standard input
 * @memory_mb: as for vcrtc_model_init()
 * @mode: as for vcrtc_model_init()
 *
 * Return: 0 or an error. After an error @model is empty, and need not be freed.
 */
int vcrtc_model_load(struct vcrtc_model *model, const char *path, unsigned int memory_mb,
		     const char *mode);

#endif
