/* SPDX-License-Identifier: GPL-2.0-only */
/* Refusals: the messages that tell the user why the chip did not accept a request. */
#ifndef VCRTC_CHIP_REGISTERS_REFUSAL_H
#define VCRTC_CHIP_REGISTERS_REFUSAL_H

#include "chip/env.h"

/**
 * vcrtc_refuse() - refuse a request because of a register
 * @why: the refusal to fill in, or NULL if the caller needs no reason
 * @reg: the id of the register at fault, whose name will start the message, or 0 for none
 * @format: printf format of the message
 * @...: the arguments for @format
 *
 * Return: always -EINVAL, for the caller to pass on.
 */
__printf(3, 4) int vcrtc_refuse(struct vcrtc_refusal *why, u32 reg, const char *format, ...);

/**
 * vcrtc_refuse_blob() - refuse a request because of a blob
 * @why: the refusal to fill in, or NULL if the caller needs no reason
 * @type: the type of the blob at fault; for microcode or an EDID, its name will start the
 *   message
 * @format: printf format of the message
 * @...: the arguments for @format
 *
 * Return: always -EINVAL, for the caller to pass on.
 */
__printf(3, 4) int vcrtc_refuse_blob(struct vcrtc_refusal *why, enum vcrtc_blob_type type,
				     const char *format, ...);

/**
 * vcrtc_refusal_add_frame() - end a refusal's message with the frame that it applies to
 * @why: a refusal that has been filled in
 * @frame: the value that the programs read as ``frame``
 */
void vcrtc_refusal_add_frame(struct vcrtc_refusal *why, s32 frame);

#endif
