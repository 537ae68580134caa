// SPDX-License-Identifier: GPL-2.0-only
/* Captures the changed rows of every frame, which is the least that a server must do. */
#include <err.h>

#include "vcrtc.h"

int main(void)
{
	struct vcrtc_picture *picture;
	struct vcrtc *device;

	if (!vcrtc_open(0, &device) && !vcrtc_picture_new(&picture))
		while (!vcrtc_picture_capture(picture, device, 0))
			continue;
	errx(1, "%s", vcrtc_last_error());
}
