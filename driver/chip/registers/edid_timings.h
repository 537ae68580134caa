/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading the timings out of a monitor's EDID, which may be broken in any way. */
#ifndef VCRTC_CHIP_REGISTERS_EDID_TIMINGS_H
#define VCRTC_CHIP_REGISTERS_EDID_TIMINGS_H

#include "chip/registers/edid_check.h"

/* The base block's four descriptors. One that is not a timing has its tag in byte 3. */
#define VCRTC_EDID_DESCRIPTORS		54
#define VCRTC_EDID_DESCRIPTORS_END	126
#define VCRTC_EDID_DESCRIPTOR_SIZE	18

/**
 * vcrtc_edid_is_readable() - test whether DRM would take any modes from an EDID
 * @edid: the bytes
 * @size: their number
 *
 * Return: true if there is a whole base block of version 1, with the right checksum.
 */
bool vcrtc_edid_is_readable(const u8 *edid, u32 size);

/**
 * vcrtc_edid_each_timing() - list an EDID's detailed, CTA-861 and DisplayID timings
 * @edid: the bytes
 * @size: their number
 * @visit: called for each timing that the chip can run, in the EDID's order
 * @context: its first argument
 */
void vcrtc_edid_each_timing(const u8 *edid, u32 size,
			    void (*visit)(void *context, const struct vcrtc_timing *timing),
			    void *context);

/**
 * vcrtc_edid_preferred() - find the timing that a monitor prefers
 * @edid: the bytes
 * @size: their number
 * @timing: receives the timing, and is left alone if there is none
 *
 * Only timings that the chip can run count. One that DisplayID marks as preferred comes first,
 * then CTA-861's list of preferences, then the first detailed timing, and then the largest.
 *
 * Return: true if there is one.
 */
bool vcrtc_edid_preferred(const u8 *edid, u32 size, struct vcrtc_timing *timing);

#endif
