/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Compares two frames without reading a pixel, to find the rasters that may differ. The
 * result can include rasters that are the same, but never misses one that has changed.
 */
#ifndef VCRTC_CHIP_COMPOSE_CHANGES_H
#define VCRTC_CHIP_COMPOSE_CHANGES_H

#include "chip/compose/compose.h"
#include "chip/range.h"

/**
 * struct vcrtc_writes - the bytes of refresh memory that have been written
 * @count: how many of @range are in use
 * @range: the ranges, in no order
 */
struct vcrtc_writes {
	unsigned int count;
	struct vcrtc_range range[8];
};

/**
 * vcrtc_writes_add() - record a write
 * @writes: the record. If it is full, the nearest range grows.
 * @range: the bytes
 */
void vcrtc_writes_add(struct vcrtc_writes *writes, struct vcrtc_range range);

/**
 * struct vcrtc_history - the last few changes to the pixels of a KMS plane
 * @reported: the client reports every change, so the history is complete
 * @version: the versions of the pixels, newest first
 * @version.number: identifies the version. No number is used twice, and 0 means none.
 * @version.lines: the lines that have changed since that version. They are rows of the
 *	buffer, or columns if the plane is rotated by 90 or 270 degrees.
 */
struct vcrtc_history {
	bool reported;
	struct {
		u64 number;
		struct vcrtc_range lines;
	} version[8];
};

/**
 * vcrtc_history_add() - add a version, and forget the oldest
 * @history: the history
 * @number: the number of the new version
 * @lines: the lines in which it differs from the previous one
 */
void vcrtc_history_add(struct vcrtc_history *history, u64 number, struct vcrtc_range lines);

/**
 * vcrtc_history_since() - find the recorded changes since a version
 * @history: the history
 * @number: the number of the version
 *
 * Return: the lines, or %VCRTC_EVERYTHING if the history does not have that version.
 */
struct vcrtc_range vcrtc_history_since(const struct vcrtc_history *history, u64 number);

/**
 * struct vcrtc_changes - two frames, and what was written between them
 * @old: the earlier frame. Its pixels need not exist any more.
 * @new: the later frame
 * @writes: the bytes of refresh memory that were written
 * @primary: the lines of the primary plane that were written, as in a history
 * @upper: the same for each upper plane
 */
struct vcrtc_changes {
	const struct vcrtc_frame *old, *new;
	struct vcrtc_writes writes;
	struct vcrtc_range primary, upper[VCRTC_UPPER_PLANES];
};

/**
 * vcrtc_changes_stamp() - mark the rasters that may have changed
 * @changes: the two frames
 * @stamps: an element for each raster of the new frame
 * @stamp: the value to store in the elements of changed rasters
 *
 * Context: May sleep.
 */
void vcrtc_changes_stamp(const struct vcrtc_changes *changes, u64 *stamps, u64 stamp);

#endif
