/* SPDX-License-Identifier: GPL-2.0-only */
/* The checksum of a frame, which DRM's CRC entries report. */
#ifndef VCRTC_HEAD_CHECKSUM_H
#define VCRTC_HEAD_CHECKSUM_H

#include <linux/types.h>

struct vcrtc_view;

/**
 * vcrtc_view_checksum() - compose a frame, and return its CRC
 * @view: the frame
 * @crc: receives the CRC-32 of the bytes that a capture would give. Any extra bits of deep sources
 *	change it further.
 *
 * Return: 0, or the error of vcrtc_view_compose(), with @crc unchanged.
 */
int vcrtc_view_checksum(const struct vcrtc_view *view, u32 *crc);

#endif
