/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef VCRTC_CLI_REFERENCE_H
#define VCRTC_CLI_REFERENCE_H

/* Prints the manual's page of registers. Returns 0 or an error. */
int cli_print_reference(void);

#endif
