/* SPDX-License-Identifier: GPL-2.0-only */
/* A draw script: one batch for the drawing processor, and the line of each command. */
#ifndef VCRTC_LIB_SCRIPT_H
#define VCRTC_LIB_SCRIPT_H

#include "chip/draw/draw.h"
#include "model.h"
#include "text.h"

struct vcrtc_script {
	char *name;			/* of its file, or NULL */
	struct vcrtc_command *commands;
	unsigned int *lines;		/* in that file; 0 for a command that was added */
	size_t count, room;
	u8 *data;
	size_t data_size, data_room;
};

/* Each fails beyond the limits of a batch. */
int vcrtc_script_append(struct vcrtc_script *script, const struct vcrtc_command *command,
			unsigned int line);
int vcrtc_script_append_data(struct vcrtc_script *script, const void *bytes, size_t size);

/* Appends the command on @line, if it has one, and cuts @line up. @number may be 0. */
int vcrtc_script_parse(struct vcrtc_script *script, char *line, unsigned int number);

int vcrtc_script_from_text(struct vcrtc_text *text, struct vcrtc_script **script);

/*
 * As vcrtc_script_draw(), and adds to @counters. Paced drawing starts as vertical
 * blanking does, and its time is counted but not waited for.
 */
int vcrtc_model_draw(struct vcrtc_model *model, unsigned int source,
		     const struct vcrtc_script *script, struct vcrtc_counters *counters);

#endif
