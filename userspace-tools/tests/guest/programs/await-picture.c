// SPDX-License-Identifier: GPL-2.0-only
/*
 * await-picture WxH [X,Y=RRGGBB]...
 *
 * Captures a head until its picture has that size and those dots. If it never does, says
 * what was wrong with the last one. The head is that of /dev/vcrtc0, or of /dev/vcrtc$DEVICE.
 */
#include <err.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "vcrtc.h"

#define PATIENCE_S	180

/* The rests between captures grow, to leave the CPUs to whoever is to draw the picture. */
#define FIRST_REST_US	100000
#define LONGEST_REST_US	1600000

static char wrong[128];

static bool holds(const struct vcrtc_picture *picture, char **wanted)
{
	unsigned int width, height, x, y, colour;
	const uint32_t *pixels = vcrtc_picture_pixels(picture, &width, &height);

	snprintf(wrong, sizeof(wrong), "%ux%u", width, height);
	if (strcmp(wrong, *wanted))
		return false;

	while (*++wanted) {
		if (sscanf(*wanted, "%u,%u=%x", &x, &y, &colour) != 3 || x >= width || y >= height)
			errx(2, "%s is no dot of the picture", *wanted);
		if ((pixels[y * width + x] & 0xffffff) != colour) {
			snprintf(wrong, sizeof(wrong), "%06x, not %s",
				 pixels[y * width + x] & 0xffffff, *wanted);
			return false;
		}
	}
	return true;
}

int main(int argc, char **argv)
{
	const char *index = getenv("DEVICE");
	time_t end = time(NULL) + PATIENCE_S;
	useconds_t rest = FIRST_REST_US;
	struct vcrtc_picture *picture;
	struct vcrtc *device;

	if (argc < 2)
		errx(2, "usage: await-picture WxH [X,Y=RRGGBB]...");
	if (vcrtc_open(index ? atoi(index) : 0, &device) || vcrtc_picture_new(&picture))
		errx(1, "%s", vcrtc_last_error());

	do {
		if (vcrtc_picture_capture(picture, device, 0))
			errx(1, "%s", vcrtc_last_error());
		if (holds(picture, argv + 1))
			return 0;
		usleep(rest);
		if (rest < LONGEST_REST_US)
			rest *= 2;
	} while (time(NULL) < end);
	errx(1, "after %d s the picture is %s", PATIENCE_S, wrong);
}
