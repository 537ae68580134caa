/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The drawing processor. A batch is untrusted: it is checked whole, and then any
 * coordinate is allowed. Every shape is cut to its source before it is walked, so
 * the time follows the pixels and not the coordinates. The memory may change
 * under it at any moment, and no loop's end depends on what the memory holds.
 */
#ifndef VCRTC_CHIP_DRAW_H
#define VCRTC_CHIP_DRAW_H

#include "chip/bus/bus.h"
#include "chip/format.h"

/* A struct vcrtc_draw whose pointers may be followed. */
struct vcrtc_batch {
	u32 source;
	const struct vcrtc_command *commands;
	u32 command_count;
	const u8 *data;
	u32 data_size;
};

/* How a command is written, for the check and for the reader of scripts. */
struct vcrtc_command_info {
	const char *name;
	const char *usage;	/* its arguments in a script */
	u8 args;		/* in struct vcrtc_command */
	u8 sizes;		/* a bit for each of them that cannot be negative */
	u8 min_points;		/* 0 if it has no list of points */
	bool coloured;
	bool for_text;		/* a text source takes it */
};

/* NULL if there is no such command. They are numbered from 1, with no gaps. */
const struct vcrtc_command_info *vcrtc_command_info(u32 type);

/* Checks the source's number and the two sizes, before anything is allocated for them. */
int vcrtc_batch_check_size(const struct vcrtc_batch *batch, struct vcrtc_refusal *why);

/* Checks everything. A refusal's item is the command at fault. */
int vcrtc_batch_check(const struct vcrtc_batch *batch, const struct vcrtc_regs *regs,
		      struct vcrtc_refusal *why);

/* Whoever runs the processor. */
struct vcrtc_draw_host {
	u8 *memory;
	struct vcrtc_counters counters;	/* added to, but for bus_ns, which is the host's */
	struct vcrtc_arbiter *arbiter;	/* gives out the slots while paced; else NULL */
	/*
	 * Called after each small piece of work, if set. It may sleep, and may change
	 * the counters and the arbiter. An error from it ends the batch.
	 */
	int (*pause)(struct vcrtc_draw_host *host);
};

/* Draws a batch that has passed the check with @regs. Returns 0, -ENOMEM or pause's error. */
int vcrtc_batch_run(const struct vcrtc_batch *batch, const struct vcrtc_regs *regs,
		    struct vcrtc_draw_host *host);

#endif
