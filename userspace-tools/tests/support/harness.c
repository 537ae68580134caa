// SPDX-License-Identifier: GPL-2.0-only
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness.h"

static int run(const char *program, const char *argument)
{
	char *argv[] = { (char *)program, (char *)argument, NULL };
	int status;
	pid_t pid;

	if (posix_spawnp(&pid, program, NULL, NULL, argv, environ) ||
	    waitpid(pid, &status, 0) != pid)
		return -1;
	return status ? -1 : 0;
}

int harness_reload(const char *parameters)
{
	return run("vcrtc-reload", parameters);
}

int harness_screendump(const char *path)
{
	return run("qemu-screendump", path);
}

int harness_expect_message(const char *regex)
{
	return run("expect-kernel-message", regex);
}

int harness_modprobe(const char *module)
{
	return run("modprobe", module);
}
