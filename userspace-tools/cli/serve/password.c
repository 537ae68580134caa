// SPDX-License-Identifier: GPL-2.0-only
/* Makes up or reads the password, and times the pauses after wrong ones. */
#include <sys/random.h>

#include "password.h"
#include "text.h"

#define FIRST_PAUSE_NS		(NSEC_PER_SEC / 4)
#define LONGEST_PAUSE_NS	(4ULL * NSEC_PER_SEC)
#define FORGET_NS		(60ULL * NSEC_PER_SEC)

int password_make(char password[SERVE_PASSWORD_SIZE + 1])
{
	/* None of these is easily taken for another, or needs quoting in a shell or a URL. */
	static const char letters[] = "abcdefghijkmnopqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789";
	u64 random[SERVE_PASSWORD_SIZE];

	if (getrandom(random, sizeof(random), 0) != sizeof(random))
		return vcrtc_fail_errno("cannot make up a password");
	for (size_t i = 0; i < SERVE_PASSWORD_SIZE; i++)
		password[i] = letters[random[i] % strlen(letters)];
	password[SERVE_PASSWORD_SIZE] = '\0';
	return 0;
}

/* Viewers do not agree on how to encode anything but ASCII. */
static int check_line(const char *name, const char *line)
{
	if (!line || !*line)
		return vcrtc_fail(-EINVAL, "%s: the first line has no password", name);
	for (const char *at = line; *at; at++)
		if (*at < ' ' || *at > '~')
			return vcrtc_fail(-EINVAL, "%s: the password must be printable ASCII",
					  name);
	if (strlen(line) > SERVE_PASSWORD_SIZE)
		fprintf(stderr, "vcrtc: VNC checks only the first %d characters of the password\n",
			SERVE_PASSWORD_SIZE);
	return 0;
}

int password_read(const char *path, char password[SERVE_PASSWORD_SIZE + 1])
{
	struct vcrtc_text text;
	int error = vcrtc_text_read(&text, path);
	const char *line;

	if (error)
		return error;
	line = vcrtc_text_line(&text);
	error = check_line(text.name, line);
	if (!error)
		scnprintf(password, SERVE_PASSWORD_SIZE + 1, "%s", line);
	vcrtc_text_free(&text);
	return error;
}

void password_pause(struct password_pause *pause, u64 now_ns)
{
	if (now_ns > pause->next_ns + FORGET_NS)
		pause->length_ns = 0;
	pause->length_ns = clamp_t(u64, 2 * pause->length_ns, FIRST_PAUSE_NS, LONGEST_PAUSE_NS);
	pause->next_ns = now_ns + pause->length_ns;
}
