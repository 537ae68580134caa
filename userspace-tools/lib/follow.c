// SPDX-License-Identifier: GPL-2.0-only
/* Captures frame after frame, and bounds how long a row can stay stale. */
#include <time.h>

#include "follow.h"

#define REFRESH_NS	NSEC_PER_SEC

u64 vcrtc_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (u64)now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

int vcrtc_follow(struct vcrtc_picture *picture, struct vcrtc *device, unsigned int flags,
		 u64 *whole_ns)
{
	int error;

	if (vcrtc_now_ns() - *whole_ns >= REFRESH_NS)
		flags |= VCRTC_PICTURE_WHOLE;
	error = vcrtc_picture_capture(picture, device, flags);
	if (!error && flags & VCRTC_PICTURE_WHOLE)
		*whole_ns = vcrtc_now_ns();
	return error;
}
