/* SPDX-License-Identifier: GPL-2.0-only */
/* What every assertion does: look at one region of frame after frame, until a deadline. */
#ifndef VCRTC_LIB_ASSERTIONS_WATCH_H
#define VCRTC_LIB_ASSERTIONS_WATCH_H

#include "area.h"

struct vcrtc_watch {
	struct vcrtc *device;
	struct vcrtc_wait_options options;	/* with the defaults filled in */
	struct vcrtc_picture *picture;
	u64 deadline_ns;			/* 0 until the first frame has been looked at */
	u64 whole_ns;				/* for vcrtc_follow() */

	/* The last frame. @region has no pixels if it is not inside @whole. */
	struct vcrtc_area whole, region;
};

/* Check the caller's options. Call vcrtc_watch_end(), even after an error. */
int vcrtc_watch_start(struct vcrtc_watch *watch, struct vcrtc *device,
		      const struct vcrtc_wait_options *options, size_t size);
void vcrtc_watch_end(struct vcrtc_watch *watch);

/* Return true once the time is up. The first call starts the time, and returns false. */
bool vcrtc_watch_expired(struct vcrtc_watch *watch);

/* Capture the next frame. @flags is 0 or VCRTC_PICTURE_WHOLE. */
int vcrtc_watch_next(struct vcrtc_watch *watch, unsigned int flags);

/* Return false if row @y of the region is known to be as it was in the frame before. */
bool vcrtc_watch_row_written(const struct vcrtc_watch *watch, u32 y);

/*
 * Fail with -ETIMEDOUT, and a message of how long was waited and of what is wrong. If the region
 * is not inside the last frame, the message says that instead.
 */
__printf(2, 3) int vcrtc_watch_fail(const struct vcrtc_watch *watch, const char *format, ...);

#endif
