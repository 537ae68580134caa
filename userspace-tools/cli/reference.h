/* SPDX-License-Identifier: GPL-2.0-only */
/* The generator of the manual's register reference, for `vcrtc regs --reference`. */
#ifndef VCRTC_CLI_REFERENCE_H
#define VCRTC_CLI_REFERENCE_H

/* Print Documentation/registers.rst on standard output. Return 0 or an error. */
int cli_print_reference(void);

/* Print the page Documentation/attributes.rst. */
void cli_print_attributes(void);

#endif
