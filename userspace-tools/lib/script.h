/* SPDX-License-Identifier: GPL-2.0-only */
/* The inside of a draw script: one batch of commands, and the line that each came from. */
#ifndef VCRTC_LIB_SCRIPT_H
#define VCRTC_LIB_SCRIPT_H

#include "chip/draw/draw.h"
#include "model.h"
#include "text.h"

/*
 * A script's strings are UTF-8, because its font is not known until it is drawn. In them, this
 * byte, which UTF-8 never has, comes before the number of a glyph.
 */
#define VCRTC_SCRIPT_GLYPH	0xff

struct vcrtc_script {
	char *name;			/* the file's name for messages, or NULL */
	struct vcrtc_command *commands;
	unsigned int *lines;		/* each command's line, or 0 from vcrtc_script_add() */
	size_t count, capacity;		/* of @commands and @lines */
	u8 *data;			/* the points and strings that the commands refer to */
	size_t data_size, data_capacity;
	bool has_text;			/* it needs vcrtc_script_bind() */
};

/* Append a command. Fail if the batch already has VCRTC_MAX_COMMANDS. */
int vcrtc_script_append(struct vcrtc_script *script, const struct vcrtc_command *command,
			unsigned int line);

/* Append points or glyphs to the data. Fail if that would exceed VCRTC_MAX_DRAW_DATA. */
int vcrtc_script_append_data(struct vcrtc_script *script, const void *bytes, size_t size);

/* Append zeros until the size of the data is a multiple of @size, which is at most 4. */
int vcrtc_script_align_data(struct vcrtc_script *script, size_t size);

/* Prefix the error message with the line, or the number, of command @index, and return @error. */
int vcrtc_script_fail_at(const struct vcrtc_script *script, size_t index, int error);

/*
 * Make a copy of @script for the chip, whose strings are glyphs of the font of @source. The caller
 * frees *@bound, even after an error.
 */
int vcrtc_script_bind(const struct vcrtc_script *script, const struct vcrtc_regs *regs,
		      unsigned int source, struct vcrtc_script **bound);

/*
 * Parse @line, which is modified, and append its command if it has one. @number is the line
 * number, or 0 if the line is not from a file.
 */
int vcrtc_script_parse(struct vcrtc_script *script, char *line, unsigned int number);

/**
 * vcrtc_script_from_text() - parse a draw script that is already in memory
 * @text: the script, whose lines are consumed
 * @script: receives the script, or NULL after an error
 *
 * Return: 0 or an error.
 */
int vcrtc_script_from_text(struct vcrtc_text *text, struct vcrtc_script **script);

/*
 * Fill in @batch from @script, and check it against @model. A refusal names the line. The batch may
 * point into *@bound, which the caller frees, even after an error.
 */
int vcrtc_model_check_script(const struct vcrtc_model *model, unsigned int source,
			     const struct vcrtc_script *script, struct vcrtc_script **bound,
			     struct vcrtc_batch *batch);

/* Leave the message for -ENOMEM or -EBUSY from vcrtc_batch_run(), and return @error. */
int vcrtc_fail_drawing(int error);

/**
 * vcrtc_model_draw() - run a draw script on a model, as vcrtc_script_draw() does on a device
 * @model: the model
 * @source: the number of the source to draw in, 1 to 15
 * @script: the script
 * @counters: the drawing processor's counters, which the script's work is added to
 *
 * If the bus is paced, drawing begins at the start of vertical blanking. The time that it would
 * take is added to @counters, but the call does not wait for it.
 *
 * Return: 0, -EINVAL if the script is refused, or another error.
 */
int vcrtc_model_draw(struct vcrtc_model *model, unsigned int source,
		     const struct vcrtc_script *script, struct vcrtc_counters *counters);

#endif
