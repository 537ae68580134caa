/* SPDX-License-Identifier: GPL-2.0-only */
/* The chip in user space: what a device would hold, with no device. */
#ifndef VCRTC_LIB_MODEL_H
#define VCRTC_LIB_MODEL_H

#include "chip/plan/plan.h"
#include "errors.h"

#define VCRTC_DEFAULT_MEMORY_MB	64

struct vcrtc_model {
	struct vcrtc_plan *plan;	/* accepted; the registers are plan->regs */
	u8 *memory;			/* plan->regs->config.memory_size bytes */
};

/* 0 and NULL stand for the module's defaults. After an error there is nothing to free. */
int vcrtc_model_init(struct vcrtc_model *model, unsigned int memory_mb, const char *mode);
void vcrtc_model_free(struct vcrtc_model *model);

/* As vcrtc_apply(). */
int vcrtc_model_apply(struct vcrtc_model *model, const struct vcrtc_change *change);

/* vcrtc_model_init(), and then the scene at @path. */
int vcrtc_model_load(struct vcrtc_model *model, const char *path, unsigned int memory_mb,
		     const char *mode);

#endif
