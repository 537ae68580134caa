// SPDX-License-Identifier: GPL-2.0-only
/* Captures frame after frame, bounds how long a row can stay stale, and compares rows. */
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

static u64 pair_difference(const u32 *a, const u32 *b, size_t x)
{
	u64 one, other;

	memcpy(&one, a + x, sizeof(one));
	memcpy(&other, b + x, sizeof(other));
	return one ^ other;
}

bool vcrtc_rows_equal(const u32 *a, const u32 *b, size_t width)
{
	size_t x;

	for (x = 0; x + 8 <= width; x += 8)
		if (pair_difference(a, b, x) | pair_difference(a, b, x + 2) |
		    pair_difference(a, b, x + 4) | pair_difference(a, b, x + 6))
			return false;
	while (x < width && a[x] == b[x])
		x++;
	return x == width;
}
