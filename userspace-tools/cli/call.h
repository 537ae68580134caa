/* SPDX-License-Identifier: GPL-2.0-only */
/* The functions in call.c that only a program's main() uses. */
#ifndef VCRTC_CLI_CALL_H
#define VCRTC_CLI_CALL_H

#include "cli.h"

/* Run @command on the arguments that follow its name, and return the exit status. */
int cli_run(const struct cli_command *command, int argc, char **argv);

/* Flush standard output. Return @status, or CLI_REFUSED if the output could not be written. */
int cli_flush_output(int status);

#endif
