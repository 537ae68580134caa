/* SPDX-License-Identifier: GPL-2.0-only */
/* The drawing processor's interface: checking and running a batch of commands. */
#ifndef VCRTC_CHIP_DRAW_DRAW_H
#define VCRTC_CHIP_DRAW_DRAW_H

#include "chip/bus/arbiter.h"
#include "chip/format.h"
#include "chip/range.h"

/**
 * DOC: The drawing processor
 *
 * A *command* draws one shape, or sets the raster op, the clip rectangle or the fill pattern.
 * A *batch* is a list of commands for one source, with the points and text that they refer to.
 * The *host* is the code that runs a batch: the driver's drawing thread, or the library.
 * Drawing is *paced* when it has to wait for its slots on the memory bus, as a real chip would.
 *
 * A batch is untrusted. vcrtc_batch_check() validates all of it before vcrtc_batch_run() draws
 * any of it. Every coordinate is valid: a shape is clipped before it is rasterised, so its cost
 * depends on the pixels inside the clip and not on the size of its coordinates.
 *
 * The processor takes no lock, and user space may write to the refresh memory at any moment.
 * Every loop therefore ends whatever the memory holds.
 */

/**
 * struct vcrtc_batch - a &struct vcrtc_draw after it has been copied from user space
 * @source: the number of the source to draw on
 * @commands: the commands, in order
 * @command_count: the number of @commands
 * @data: the points and text that the commands refer to by offset
 * @data_size: the size of @data in bytes
 */
struct vcrtc_batch {
	u32 source;
	const struct vcrtc_command *commands;
	u32 command_count;
	const u8 *data;
	u32 data_size;
};

/**
 * struct vcrtc_command_info - the syntax of a command, for the check and the script parser
 * @name: the command's name in a script
 * @usage: its arguments in a script, for messages
 * @args: how many arguments of &struct vcrtc_command it uses
 * @sizes: a bit for each argument that must not be negative
 * @min_points: the fewest points that it takes, or 0 if it has no list of points
 * @coloured: it takes a colour
 * @for_text: it is allowed on a text source
 * @glyph_writer: it is for the glyph writer, and is allowed only on a c1 source
 */
struct vcrtc_command_info {
	const char *name;
	const char *usage;
	u8 args;
	u8 sizes;
	u8 min_points;
	bool coloured;
	bool for_text;
	bool glyph_writer;
};

/**
 * vcrtc_command_info() - look up the syntax of a command
 * @type: the command's number. Commands are numbered from 1, with no gaps.
 *
 * Return: the description, or NULL if there is no such command.
 */
const struct vcrtc_command_info *vcrtc_command_info(u32 type);

/**
 * vcrtc_batch_check_size() - check a batch's source number, command count and data size
 * @batch: the batch. Its pointers are not used, so this can run before they are allocated.
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0, or -EINVAL if the batch is refused.
 */
int vcrtc_batch_check_size(const struct vcrtc_batch *batch, struct vcrtc_refusal *why);

/**
 * vcrtc_batch_check() - check a whole batch
 * @batch: the batch
 * @regs: the registers that describe its source
 * @why: receives the reason for a refusal, with the index of a bad command as its item;
 *	may be NULL
 *
 * Context: May sleep.
 * Return: 0, or -EINVAL if the batch is refused.
 */
int vcrtc_batch_check(const struct vcrtc_batch *batch, const struct vcrtc_regs *regs,
		      struct vcrtc_refusal *why);

/**
 * vcrtc_batch_extent() - find the bytes of refresh memory that a batch may write
 * @batch: a batch that has passed vcrtc_batch_check()
 * @regs: the registers that it was checked with
 *
 * Context: May sleep.
 * Return: a range of whole rows.
 */
struct vcrtc_range vcrtc_batch_extent(const struct vcrtc_batch *batch,
				      const struct vcrtc_regs *regs);

/**
 * vcrtc_blank_cell() - make a blank cell of a text source
 * @regs: the registers
 * @source: the source's number
 * @colour: the background, as a command gives a colour
 *
 * Return: the font's space in the low byte, and in the high byte the attribute of text16 that is
 * nearest to the source's fg on @colour.
 */
u16 vcrtc_blank_cell(const struct vcrtc_regs *regs, unsigned int source, u32 colour);

/**
 * struct vcrtc_draw_host - what the caller of vcrtc_batch_run() provides
 * @memory: the refresh memory
 * @counters: statistics that the processor updates. The host maintains ``bus_ns`` itself.
 * @arbiter: hands out the bus slots while drawing is paced; otherwise NULL
 * @pause: called after each small piece of work, and when the beam enters the first displayed
 *	raster or leaves the last; may be NULL. It may sleep, and may change @counters and
 *	@arbiter. If it returns an error, the batch ends there.
 */
struct vcrtc_draw_host {
	u8 *memory;
	struct vcrtc_counters counters;
	struct vcrtc_arbiter *arbiter;
	int (*pause)(struct vcrtc_draw_host *host);
};

/**
 * vcrtc_batch_run() - draw a batch
 * @batch: a batch that has passed vcrtc_batch_check()
 * @regs: the registers that it was checked with
 * @host: the memory, the counters and the pause callback
 *
 * Context: May sleep.
 * Return: 0, -ENOMEM, -EBUSY if the display never frees a bank that paced drawing needs, or the
 * error that the pause callback returned.
 */
int vcrtc_batch_run(const struct vcrtc_batch *batch, const struct vcrtc_regs *regs,
		    struct vcrtc_draw_host *host);

#endif
