// SPDX-License-Identifier: GPL-2.0-only
/*
 * A control node for LD_PRELOAD, so that capture and record can be tested on the host. Its mode
 * has 50 Hz. Each capture takes the next line of the file "frames":
 *
 *	FRAME MILLISECONDS FLIPS SIGNAL_FLAGS COLORSPACE EOTF PICTURE.ppm
 *
 * The pictures have 16 bits. After the last line, a capture is interrupted. A program that leads
 * its process group then also gets what Ctrl-C would send to the group.
 */
#include <err.h>
#include <errno.h>
#include <linux/fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "vcrtc_ioctl.h"

static int node = -1;
static long position;	/* of the next line */

/* A P3 display, with the primaries in an order that no file format has. */
static const struct vcrtc_signal metadata = {
	.primaries = { { 7500, 3000 }, { 34000, 16000 }, { 13250, 34500 } },
	.white_point = { 15635, 16450 },
	.max_luminance = 1000,
	.min_luminance = 50,
	.max_cll = 800,
	.max_fall = 200,
};

/* Children, such as ffmpeg, run without this library. */
static __attribute__((constructor)) void leave_children_alone(void)
{
	unsetenv("LD_PRELOAD");
}

int open(const char *path, int flags, int mode)
{
	if (strcmp(path, "/dev/vcrtc0"))
		return syscall(SYS_openat, AT_FDCWD, path, flags, mode);
	node = memfd_create("node", MFD_CLOEXEC);
	return node;
}

/* Return the picture of the next line, open at its first pixel, or NULL after the last line. */
static FILE *peek(struct vcrtc_capture *next, long *end)
{
	FILE *list = fopen("frames", "re"), *picture;
	unsigned int flags, colorspace, eotf;
	char path[64];
	int fields;

	if (!list || fseek(list, position, SEEK_SET))
		err(3, "frames");
	fields = fscanf(list, "%llu %llu %llu %u %u %u %63s", &next->frame, &next->time_ns,
			&next->flips, &flags, &colorspace, &eotf, path);
	*end = ftell(list);
	fclose(list);
	if (fields != 7)
		return NULL;

	next->time_ns *= 1000000;
	next->signal = flags & VCRTC_SIGNAL_METADATA ? metadata : (struct vcrtc_signal){ };
	next->signal.flags = flags;
	next->signal.colorspace = colorspace;
	next->signal.eotf = eotf;
	picture = fopen(path, "re");
	if (!picture || fscanf(picture, "P6 %u %u 65535%*c", &next->width, &next->height) != 2)
		errx(3, "%s is no 16-bit PPM", path);
	return picture;
}

static int capture(struct vcrtc_capture *call)
{
	bool deep = call->flags & VCRTC_CAPTURE_DEEP;
	void *pixels = (void *)(uintptr_t)call->pixels;
	long end;
	FILE *picture = peek(call, &end);
	size_t count = call->width * call->height;

	if (!picture) {
		if (getpgrp() == getpid())
			kill(-getpid(), SIGINT);
		return -EINTR;
	}
	if (call->size < count * (deep ? 8 : 4)) {
		fclose(picture);
		return -ENOSPC;
	}
	for (size_t i = 0; i < count; i++) {
		uint64_t pixel = deep ? 0xffff : 0xff;

		for (int byte = 0; byte < 6; byte++) {
			int value = getc(picture);

			if (deep || byte % 2 == 0)
				pixel = pixel << 8 | value;
		}
		if (deep)
			((uint64_t *)pixels)[i] = pixel;
		else
			((uint32_t *)pixels)[i] = pixel;
	}
	fclose(picture);
	memset((void *)(uintptr_t)call->changed, 0xff, VCRTC_MAX_SIZE / 8);
	position = end;
	return 0;
}

static void get_info(struct vcrtc_info *info)
{
	struct vcrtc_capture next = { };
	long end;
	FILE *picture = peek(&next, &end);

	if (picture)
		fclose(picture);
	*info = (struct vcrtc_info){
		.api_version = VCRTC_API_VERSION,
		.timing = { .clock = 1000, .hc = 200, .vc = 100, .hbw = 1, .vbw = 1 },
		.signal = next.signal,
	};
}

int ioctl(int fd, unsigned long request, void *argument)
{
	int error = 0;

	if (fd != node)
		return syscall(SYS_ioctl, fd, request, argument);
	if (request == VCRTC_IOCTL_CAPTURE)
		error = capture(argument);
	else if (request == VCRTC_IOCTL_INFO)
		get_info(argument);
	else
		error = -ENOTTY;
	errno = -error;
	return error ? -1 : 0;
}
