/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Which rasters of a frame may differ from an earlier frame's, without looking at a
 * pixel. The answer may hold rasters that are the same, and never lacks one that is not.
 */
#ifndef VCRTC_CHIP_CHANGES_H
#define VCRTC_CHIP_CHANGES_H

#include "chip/compose/compose.h"
#include "chip/draw/draw.h"

/* The end is exclusive. */
struct vcrtc_range {
	u32 from, to;
};

#define VCRTC_EVERYTHING	((struct vcrtc_range){ 0, U32_MAX })

/* Bytes of the refresh memory that have been written. All zeros is none. */
struct vcrtc_writes {
	unsigned int count;
	struct vcrtc_range range[8];
};

/* Without room for another range, the nearest one grows. */
void vcrtc_writes_add(struct vcrtc_writes *writes, struct vcrtc_range range);

/* The bytes that a checked batch may write. May sleep. */
struct vcrtc_range vcrtc_batch_reach(const struct vcrtc_batch *batch,
				     const struct vcrtc_regs *regs);

/* What has become of a KMS plane's pixels in its last few commits. */
struct vcrtc_history {
	bool reported;		/* its client tells of every change */
	/* The latest first. Numbers are never used twice, and 0 is none. */
	struct {
		u64 number;
		struct vcrtc_range lines;	/* changed since: rows, or columns if turned */
	} version[8];
};

/* In version @number, @lines have changed. */
void vcrtc_history_add(struct vcrtc_history *history, u64 number, struct vcrtc_range lines);
struct vcrtc_range vcrtc_history_since(const struct vcrtc_history *history, u64 number);

/* Two frames, and what was written between them. Of @old, no pixel is read. */
struct vcrtc_changes {
	const struct vcrtc_frame *old, *new;
	struct vcrtc_writes writes;
	struct vcrtc_range primary, upper[VCRTC_UPPER_PLANES];	/* lines, as in a history */
};

/* Stores @stamp for each raster of the new frame that may have changed. May sleep. */
void vcrtc_changes_stamp(const struct vcrtc_changes *changes, u64 *stamps, u64 stamp);

#endif
