/* SPDX-License-Identifier: GPL-2.0-only */
/* What the commands share. Each lives in a file of its own or of its group. */
#ifndef VCRTC_CLI_H
#define VCRTC_CLI_H

#include "errors.h"

enum cli_status {
	CLI_DONE,
	CLI_REFUSED,
	CLI_WRONG_CALL,
};

struct cli_command {
	const char *name;
	const char *arguments;	/* "[--json] SCENE OUT" */
	const char *summary;	/* one short line, in lower case */
	const char *help;	/* paragraphs and options; ends with a newline */
	const char *example;	/* whole command lines, each indented by two, with a newline */
	/* argv[0] is the first argument after the command's name. Returns an enum cli_status. */
	int (*run)(int argc, char **argv);
};

/* Exactly one of the three pointers is set. A table ends with { }. */
struct cli_option {
	const char *name;	/* without its dashes */
	char letter;		/* the short form, or 0 */
	bool *flag;
	const char **text;
	s64 *number;		/* from @min to @max */
	s64 min, max;
};

/* The module's parameters, for commands that make a chip of their own. All 0 at first. */
struct cli_chip {
	s64 memory_mb;
	const char *mode;
};

#define CLI_MEMORY_OPTION(chip) \
	{ "memory-mb", .number = &(chip)->memory_mb, .min = 1, .max = 1024 }
#define CLI_MODE_OPTION(chip)	{ "mode", .text = &(chip)->mode }
#define CLI_CHIP_HELP \
	"  --memory-mb N    the chip's memory, as the module's memory_mb (64)\n" \
	"  --mode MODE      its timing after reset, as the module's mode (1024x768@60)\n"

/*
 * Takes @options (or NULL), --device and --help from anywhere before a "--", moves
 * the operands to the front of @argv, and returns their number. "-" and "-5" are
 * operands. Exits after --help, and on a wrong call, such as too few or too many.
 */
int cli_parse(int argc, char **argv, const struct cli_option *options, int least, int most);

/* N of --device N, or -1 if it was not given. */
int cli_device_index(void);

/* vcrtc_open() on that device, or on device 0. */
int cli_open(struct vcrtc **device);

/* CLI_DONE, or, for a negative @error, prints vcrtc_last_error() and gives CLI_REFUSED. */
int cli_finish(int error);

/* Prints the complaint and the command's usage, and returns CLI_WRONG_CALL. */
__printf(1, 2) int cli_wrong_call(const char *format, ...);

/* From now on SIGINT, SIGTERM and SIGHUP make waits fail with EINTR, and set cli_stopped(). */
void cli_catch_signals(void);
bool cli_stopped(void);

/* main.c lists these in the order of --help. */
extern const struct cli_command cli_info;
extern const struct cli_command cli_regs;
extern const struct cli_command cli_get;
extern const struct cli_command cli_set;
extern const struct cli_command cli_reset;
extern const struct cli_command cli_mode;
extern const struct cli_command cli_load;
extern const struct cli_command cli_save;
extern const struct cli_command cli_render;
extern const struct cli_command cli_capture;
extern const struct cli_command cli_record;
extern const struct cli_command cli_view;
extern const struct cli_command cli_asm;
extern const struct cli_command cli_disasm;
extern const struct cli_command cli_trace;
extern const struct cli_command cli_draw;
extern const struct cli_command cli_stats;

#endif
