/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A sparse bitmap, in which the flood fill marks the pixels that it has reached. A page of the
 * bitmap is allocated only when one of its bits is set.
 */
#ifndef VCRTC_CHIP_DRAW_MARKS_H
#define VCRTC_CHIP_DRAW_MARKS_H

#include "chip/env.h"

struct vcrtc_marks {
	u64 **page;	/* an entry is NULL while all of its bits are clear */
	u32 pages;
};

/* Make a bitmap of @bits clear bits. Returns 0 or -ENOMEM. */
int vcrtc_marks_init(struct vcrtc_marks *marks, u64 bits);

/* Set the bits in [@from, @to). Returns 0 or -ENOMEM. May sleep. */
int vcrtc_marks_set(struct vcrtc_marks *marks, u64 from, u64 to);

/* This is also safe after vcrtc_marks_init() has failed. May sleep. */
void vcrtc_marks_free(struct vcrtc_marks *marks);

/* Return the first bit in [@from, @to) whose value is @set, or @to if there is none. */
u64 vcrtc_marks_find(const struct vcrtc_marks *marks, u64 from, u64 to, bool set);

#endif
