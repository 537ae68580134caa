/* SPDX-License-Identifier: GPL-2.0-only */
/* Ranges of bytes or lines, in which damage is recorded. */
#ifndef VCRTC_CHIP_RANGE_H
#define VCRTC_CHIP_RANGE_H

#include "chip/env.h"

/**
 * struct vcrtc_range - a range of bytes, rows or columns
 * @from: the first
 * @to: the one after the last. The range is empty unless this is above @from.
 */
struct vcrtc_range {
	u32 from, to;
};

#define VCRTC_EVERYTHING	((struct vcrtc_range){ 0, U32_MAX })

static inline bool vcrtc_range_is_empty(struct vcrtc_range range)
{
	return range.from >= range.to;
}

/**
 * vcrtc_range_union() - join two ranges
 * @a: a range, which may be empty
 * @b: another
 *
 * Return: the smallest range that contains both.
 */
static inline struct vcrtc_range vcrtc_range_union(struct vcrtc_range a, struct vcrtc_range b)
{
	if (vcrtc_range_is_empty(a))
		return b;
	if (vcrtc_range_is_empty(b))
		return a;
	return (struct vcrtc_range){ min(a.from, b.from), max(a.to, b.to) };
}

#endif
