/* SPDX-License-Identifier: GPL-2.0-only */
/* Between main.c and call.c. */
#ifndef VCRTC_CLI_CALL_H
#define VCRTC_CLI_CALL_H

#include "cli.h"

int cli_run(const struct cli_command *command, int argc, char **argv);

/* Returns @status, unless standard output did not arrive, which is a failure like any other. */
int cli_flush_output(int status);

#endif
