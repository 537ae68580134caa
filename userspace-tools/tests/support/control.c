// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/time.h>
#include <unistd.h>

#include "control.h"

int control_open(unsigned int index)
{
	char path[32];
	int fd;

	snprintf(path, sizeof(path), "/dev/vcrtc%u", index);
	fd = open(path, O_RDWR | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

int control_call(int fd, unsigned long request, void *argument)
{
	return ioctl(fd, request, argument) ? -errno : 0;
}

int control_set(int fd, const struct vcrtc_reg *regs, size_t count)
{
	struct vcrtc_commit commit = { .reg_count = count, .regs = (uintptr_t)regs };

	return control_call(fd, VCRTC_IOCTL_COMMIT, &commit);
}

int64_t control_get(int fd, struct vcrtc_reg reg)
{
	struct vcrtc_read query = { .reg_count = 1, .regs = (uintptr_t)&reg };

	return control_call(fd, VCRTC_IOCTL_READ, &query) ? INT64_MIN : reg.value;
}

int control_draw(int fd, uint32_t colour)
{
	struct vcrtc_command fill = { VCRTC_DRAW_FILL, colour, { 0, 0, 16, 16 } };
	struct vcrtc_draw draw = { .source = 1, .command_count = 1, .commands = (uintptr_t)&fill };

	return control_call(fd, VCRTC_IOCTL_DRAW, &draw) ?:
	       control_call(fd, VCRTC_IOCTL_DRAW_WAIT, &(struct vcrtc_draw_wait){});
}

int control_capture(int fd, void *pixels, size_t size, struct vcrtc_capture *result)
{
	struct vcrtc_capture capture = { .pixels = (uintptr_t)pixels, .size = size };
	int ret = control_call(fd, VCRTC_IOCTL_CAPTURE, &capture);

	if (result)
		*result = capture;
	return ret;
}

int control_write(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY), ret;

	if (fd < 0)
		return -errno;
	ret = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return ret;
}

int control_bind(unsigned int index, int bind)
{
	char name[32];

	snprintf(name, sizeof(name), "vcrtc.%u", index);
	return control_write(bind ? "/sys/bus/platform/drivers/vcrtc/bind" :
				    "/sys/bus/platform/drivers/vcrtc/unbind", name);
}

static void interrupted(int signal)
{
}

void control_rain_signals(long microseconds, int flags)
{
	const struct sigaction action = { .sa_handler = interrupted, .sa_flags = flags };
	const struct itimerval rain = { { 0, microseconds }, { 0, microseconds } };

	sigaction(SIGALRM, &action, NULL);
	setitimer(ITIMER_REAL, &rain, NULL);
}

long control_effort(const char *name, long usual)
{
	const char *text = getenv(name);

	return text ? atol(text) : usual;
}
