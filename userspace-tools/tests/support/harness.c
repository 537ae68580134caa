// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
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

/* Under emulation, starting the command would take longer than loading a small card. */
int harness_reload(const char *parameters)
{
	int module = open(getenv("VCRTC_MODULE") ?: "", O_RDONLY | O_CLOEXEC), ret = 0;

	if (module < 0 || (syscall(SYS_delete_module, "vcrtc", O_NONBLOCK) && errno != ENOENT) ||
	    syscall(SYS_finit_module, module, parameters, 0)) {
		perror("# reloading vcrtc");
		ret = -1;
	}
	close(module);
	return ret;
}

int harness_screendump(const char *path)
{
	return run("qemu-screendump", path);
}

int harness_expect_message(const char *regex)
{
	char line[1024];
	int length = snprintf(line, sizeof(line), "<6>vcrtc-guest: expect %s\n", regex);
	int log = open("/dev/kmsg", O_WRONLY | O_CLOEXEC);
	int ret = length < sizeof(line) && write(log, line, length) == length ? 0 : -1;

	close(log);
	return ret;
}

int harness_modprobe(const char *module)
{
	return run("modprobe", module);
}
