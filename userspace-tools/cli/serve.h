/* SPDX-License-Identifier: GPL-2.0-only */
/* The arguments of vcrtc serve, which both vcrtc and vcrtc-serve parse. */
#ifndef VCRTC_CLI_SERVE_H
#define VCRTC_CLI_SERVE_H

#include <netinet/in.h>

#include "cli.h"

#define SERVE_NOVNC	"/usr/share/novnc"

union serve_address {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

struct serve_settings {
	union serve_address vnc, web;
	const char *password_file;	/* or NULL */
	const char *novnc;		/* or NULL for SERVE_NOVNC */
	bool needs_web;			/* an option asked for the page, so it is not optional */
	bool no_web, input, resize;
};

/* This exits after --help, and on a usage error. */
void serve_parse(int argc, char **argv, struct serve_settings *settings);

#endif
