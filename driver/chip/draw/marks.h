/* SPDX-License-Identifier: GPL-2.0-only */
/* A long row of bits, of which only the pages that have a bit set take memory. */
#ifndef VCRTC_CHIP_DRAW_MARKS_H
#define VCRTC_CHIP_DRAW_MARKS_H

#include "chip/env.h"

struct vcrtc_marks {
	u64 **page;
	u32 pages;
};

/* Both return 0 or -ENOMEM. Ends are exclusive. */
int vcrtc_marks_init(struct vcrtc_marks *marks, u64 bits);
int vcrtc_marks_set(struct vcrtc_marks *marks, u64 from, u64 to);
void vcrtc_marks_free(struct vcrtc_marks *marks);

/* The first bit from @from on that is @set, or @to. */
u64 vcrtc_marks_find(const struct vcrtc_marks *marks, u64 from, u64 to, bool set);

#endif
