/* SPDX-License-Identifier: GPL-2.0-only */
/* The password, and the pause that follows a wrong one. */
#ifndef VCRTC_CLI_SERVE_PASSWORD_H
#define VCRTC_CLI_SERVE_PASSWORD_H

#include "server.h"

int password_make(char password[SERVE_PASSWORD_SIZE + 1]);
int password_read(const char *path, char password[SERVE_PASSWORD_SIZE + 1]);

/*
 * No viewer learns whether its password is right before @next_ns. There is one pause for all
 * viewers, because behind a tunnel they all have the same address. It holds up a right password
 * too, or a guesser could take the lack of a quick answer for a no.
 */
struct password_pause {
	u64 next_ns;
	u64 length_ns;		/* of the last pause */
};

/* Start a pause after a wrong password. It is longer than the last, unless that was long ago. */
void password_pause(struct password_pause *pause, u64 now_ns);

#endif
