/* SPDX-License-Identifier: GPL-2.0-only */
/* Following a head's picture from frame to frame, for as long as it takes. */
#ifndef VCRTC_LIB_FOLLOW_H
#define VCRTC_LIB_FOLLOW_H

#include "errors.h"

/**
 * vcrtc_now_ns() - read the clock by which frames are timed
 *
 * Return: CLOCK_MONOTONIC, in nanoseconds.
 */
u64 vcrtc_now_ns(void);

/**
 * vcrtc_follow() - capture the rows of the next frame that have changed, and now and then all rows
 * @picture: the picture, which holds the previous frame
 * @device: the device
 * @flags: as for vcrtc_picture_capture()
 * @whole_ns: when all rows were last captured. It starts at 0, and is kept up to date.
 *
 * A client that usually reports its damage can also write to its buffer without doing so. The
 * driver cannot see that, so all rows are captured once a second.
 *
 * Context: Sleeps until the next frame has been composed.
 * Return: 0 or an error.
 */
int vcrtc_follow(struct vcrtc_picture *picture, struct vcrtc *device, unsigned int flags,
		 u64 *whole_ns);

/**
 * vcrtc_rows_equal() - compare two rows of pixels
 * @a: one row
 * @b: the other
 * @width: the number of pixels
 *
 * memcmp() uses vector instructions, which are slow in a guest without KVM.
 *
 * Return: true if all pixels are equal.
 */
bool vcrtc_rows_equal(const u32 *a, const u32 *b, size_t width);

#endif
