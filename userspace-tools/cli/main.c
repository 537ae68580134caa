// SPDX-License-Identifier: GPL-2.0-only
/* The entry point: finds the command that the arguments name, and prints the general help. */
#include "call.h"
#include "text.h"

static const struct cli_command *const commands[] = {
	/* Cards */
	&cli_create,
	&cli_destroy,

	/* Programming a device */
	&cli_info,
	&cli_regs,
	&cli_get,
	&cli_set,
	&cli_reset,
	&cli_mode,
	&cli_load,
	&cli_save,

	/* Getting the picture out */
	&cli_render,
	&cli_capture,
	&cli_record,
	&cli_view,
	&cli_serve,

	/* Assertions */
	&cli_wait,
	&cli_expect,

	/* Drawing, and the memory bus */
	&cli_draw,
	&cli_stats,

	/* Microcode */
	&cli_asm,
	&cli_disasm,
	&cli_trace,

	NULL
};

static void print_help(FILE *out)
{
	fputs("Usage: vcrtc [--device N] COMMAND [ARGUMENT...]\n\n"
	      "Programs the vcrtc display controller, and reads its picture.\n\n"
	      "Commands:\n", out);
	for (size_t i = 0; commands[i]; i++)
		fprintf(out, "  %-9s %s\n", commands[i]->name, commands[i]->summary);
	fputs("\nOptions:\n"
	      "  -d, --device N   use /dev/vcrtcN, which is one head of a card (default 0)\n"
	      "  -d NAME[:HEAD]   use that head of the card called NAME (default head 0)\n"
	      "  -h, --help       print this text, or after a command, that command's help\n"
	      "  --version        print the version\n\n"
	      "Exit status: 0 done, 1 refused or timed out, 2 usage error.\n", out);
}

static int no_such_command(const char *name)
{
	for (unsigned int distance = 0; distance <= 2; distance++)
		for (size_t i = 0; commands[i]; i++)
			if (vcrtc_text_distance(name, commands[i]->name) == distance)
				return cli_usage_error("no command '%s'; did you mean '%s'?", name,
						       commands[i]->name);
	return cli_usage_error("there is no %s '%s'", *name == '-' ? "option" : "command", name);
}

/* Return the index of the command's name: the first argument that is not part of a --device. */
static int find_name(int argc, char **argv)
{
	int at = 1;

	while (at < argc) {
		if (!strcmp(argv[at], "--device") || !strcmp(argv[at], "-d"))
			at += 2;
		else if (!strncmp(argv[at], "--device=", strlen("--device=")) ||
			 !strncmp(argv[at], "-d=", strlen("-d=")))
			at++;
		else
			break;
	}
	return at;
}

int main(int argc, char **argv)
{
	int at = find_name(argc, argv);
	const char *name;

	if (at >= argc) {
		print_help(stderr);
		return CLI_USAGE_ERROR;
	}

	name = argv[at];
	if (!strcmp(name, "--version")) {
		printf("vcrtc %s\n", vcrtc_version());
		return cli_flush_output(CLI_DONE);
	}
	if (!strcmp(name, "help") && at + 1 < argc) {
		name = argv[at + 1];
		argv[at + 1] = "--help";
	} else if (!strcmp(name, "help") || !strcmp(name, "--help") || !strcmp(name, "-h")) {
		print_help(stdout);
		return cli_flush_output(CLI_DONE);
	}

	/* Move any options that came before the name behind it, where the command parses them. */
	memmove(argv + 2, argv + 1, (at - 1) * sizeof(*argv));
	for (size_t i = 0; commands[i]; i++)
		if (!strcmp(name, commands[i]->name))
			return cli_run(commands[i], argc - 2, argv + 2);
	return no_such_command(name);
}
