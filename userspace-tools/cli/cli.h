/* SPDX-License-Identifier: GPL-2.0-only */
/* What the subcommands of vcrtc share: option parsing, exit statuses and signal handling. */
#ifndef VCRTC_CLI_H
#define VCRTC_CLI_H

#include "errors.h"

/**
 * DOC: The command
 *
 * A *command* is one word after ``vcrtc``, such as ``set``. Each is described by a
 * ``struct cli_command``, in a file of its own or of a group of related commands. ``main.c``
 * finds the command and runs it. The command parses its arguments with cli_parse(), calls the
 * library, and passes the result to cli_finish(), which prints any error message.
 *
 * The help texts in these structures are also the source of the manual page and of the shell
 * completion.
 *
 * The program is linked with the static library. It uses private functions of the library and
 * of the chip as well as those in ``vcrtc.h``.
 */

/* The exit status. */
enum cli_status {
	CLI_DONE,
	CLI_REFUSED,
	CLI_USAGE_ERROR,
};

struct cli_command {
	const char *name;
	const char *arguments;	/* "[--json] SCENE OUT" */
	const char *summary;	/* one short line, in lower case */
	const char *help;	/* paragraphs and options; ends with a newline */
	const char *example;	/* command lines, each indented by two spaces and with a newline */
	/* argv[0] is the first argument after the command's name. Returns an enum cli_status. */
	int (*run)(int argc, char **argv);
};

/* An option. Set exactly one of @flag, @text and @number. A table of options ends with { }. */
struct cli_option {
	const char *name;	/* without its dashes */
	char letter;		/* the short form, or 0 */
	bool *flag;
	const char **text;
	s64 *number;		/* from @min to @max */
	s64 min, max;
};

/*
 * Options that take the place of the module's parameters, for commands that run the model instead
 * of a device. Zero and NULL select the defaults.
 */
struct cli_chip {
	s64 memory_mb;
	const char *mode;
};

#define CLI_MEMORY_OPTION(chip) \
	{ "memory-mb", .number = &(chip)->memory_mb, .min = 1, .max = 1024 }
#define CLI_MODE_OPTION(chip)	{ "mode", .text = &(chip)->mode }
#define CLI_CHIP_HELP \
	"  --memory-mb N    refresh memory in MiB, like the module's memory_mb (64)\n" \
	"  --mode MODE      timing after reset, like the module's mode (1024x768@60)\n"

#define CLI_PICTURE_HELP "OUT must end in .png or .ppm, or be - for PPM on standard output.\n"

/* The options of the commands that run a scene's frames, with a draw script or without. */
struct cli_scene {
	struct cli_chip chip;
	const char *script_path;
	s64 source;		/* the command starts it at -1 */
	bool exact, paced;

	/* cli_scene_read() fills these in. */
	struct vcrtc_change *change;
	struct vcrtc_script *script;
};

#define CLI_DRAW_OPTION(scene)	{ "draw", .text = &(scene)->script_path }
#define CLI_SOURCE_OPTION(scene) \
	{ "source", 's', .number = &(scene)->source, .max = VCRTC_SOURCES - 1 }
#define CLI_EXACT_OPTION(scene)	{ "exact", .flag = &(scene)->exact }
#define CLI_PACED_OPTION(scene)	{ "paced", .flag = &(scene)->paced }
#define CLI_SCENE_HELP \
	"  --draw SCRIPT    run a draw script: racing the beam from the first displayed\n" \
	"                   dot with bus.exact and bus.paced on, or else beforehand\n" \
	"  --exact          turn bus.exact on, whatever the scene says\n" \
	"  --paced          turn bus.paced on, likewise\n"

/* Read the scene in @path and the script. Call cli_scene_free(), even after an error. */
int cli_scene_read(struct cli_scene *scene, const char *path);
void cli_scene_free(struct cli_scene *scene);

/*
 * Parse @options (which may be NULL), --device and --help, wherever they appear before a "--".
 * Move the operands to the front of @argv, and return their number. "-" and negative numbers
 * are operands.
 *
 * This exits after --help, and on a usage error, which includes having fewer than @min_count or
 * more than @max_count operands.
 */
int cli_parse(int argc, char **argv, const struct cli_option *options, int min_count,
	      int max_count);

/* Return N of the /dev/vcrtcN that --device selects, or -1 if the option was not given. */
int cli_device_index(void);

/* Return the card's name if --device gave one without a head, or else NULL. */
const char *cli_device_card(void);

/* Open the control node that --device selects, or /dev/vcrtc0. */
int cli_open(struct vcrtc **device);

/* If @error is negative, print vcrtc_last_error() and return CLI_REFUSED. Else return CLI_DONE. */
int cli_finish(int error);

/* Print the message and the command's usage line, and return CLI_USAGE_ERROR. */
__printf(1, 2) int cli_usage_error(const char *format, ...);

/*
 * Catch SIGINT, SIGTERM and SIGHUP. Such a signal then makes a waiting call fail with EINTR, and
 * makes cli_stopped() return true.
 */
void cli_catch_signals(void);
bool cli_stopped(void);

/* The table in main.c decides the order in which --help lists the commands. */
extern const struct cli_command cli_create;
extern const struct cli_command cli_destroy;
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
extern const struct cli_command cli_serve;
extern const struct cli_command cli_wait;
extern const struct cli_command cli_expect;
extern const struct cli_command cli_asm;
extern const struct cli_command cli_disasm;
extern const struct cli_command cli_trace;
extern const struct cli_command cli_draw;
extern const struct cli_command cli_stats;

#endif
