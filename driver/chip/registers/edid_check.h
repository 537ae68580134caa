/* SPDX-License-Identifier: GPL-2.0-only */
/* The basic structure of an EDID, and the check of an EDID that a user loads. */
#ifndef VCRTC_CHIP_REGISTERS_EDID_CHECK_H
#define VCRTC_CHIP_REGISTERS_EDID_CHECK_H

#include "chip/env.h"

#define VCRTC_EDID_BLOCK_SIZE	128

/* Offsets in the base block. */
#define VCRTC_EDID_VERSION	18
#define VCRTC_EDID_REVISION	19
#define VCRTC_EDID_EXTENSIONS	126

/* The bytes with which every EDID begins. */
extern const u8 vcrtc_edid_header[8];

/**
 * vcrtc_edid_sum() - add up bytes for an EDID checksum
 * @bytes: the first byte
 * @size: the number of bytes
 *
 * Return: the sum modulo 256, which is 0 for a whole, valid block.
 */
u8 vcrtc_edid_sum(const u8 *bytes, size_t size);

/**
 * vcrtc_edid_stated_size() - find how long an EDID says that it is
 * @data: the EDID
 * @size: the bytes that are there, at least one block
 *
 * Return: the size in bytes of the base block and the extensions that it counts.
 */
u32 vcrtc_edid_stated_size(const u8 *data, u32 size);

/**
 * vcrtc_edid_check() - check that DRM will accept an EDID without dropping any block
 * @data: the EDID
 * @size: its size in bytes
 * @why: receives the reason for a refusal; may be NULL
 *
 * This checks the header, the version, the number of blocks and each block's checksum.
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_edid_check(const u8 *data, u32 size, struct vcrtc_refusal *why);

/**
 * vcrtc_edid_is_none() - test for the bytes that stand for a monitor without an EDID
 * @data: the bytes
 * @size: their number
 *
 * Return: true if they are %VCRTC_EDID_NONE.
 */
static inline bool vcrtc_edid_is_none(const u8 *data, u64 size)
{
	return size == strlen(VCRTC_EDID_NONE) && !memcmp(data, VCRTC_EDID_NONE, size);
}

/**
 * vcrtc_edid_check_blob() - check what a user gives as a monitor's EDID
 * @data: an EDID, or %VCRTC_EDID_NONE
 * @size: its size in bytes, which is not yet known to be within the limit
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_edid_check_blob(const u8 *data, u64 size, struct vcrtc_refusal *why);

#endif
