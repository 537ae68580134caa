/* SPDX-License-Identifier: GPL-2.0-only */
/* The library's own ways to a device, through its control node. */
#ifndef VCRTC_LIB_NODE_H
#define VCRTC_LIB_NODE_H

#include "chip/registers/regs.h"
#include "errors.h"

/* The most control nodes that can exist: one for each of 8 heads on each of 8 cards. */
#define VCRTC_NODES		64
#define VCRTC_MODULE_FOLDER	"/sys/module/vcrtc"

/* Unlike its address, a handle's number is not given to another once it is closed. */
unsigned long vcrtc_handle_number(const struct vcrtc *device);

/* Like vcrtc_map(), but the caller only reads the memory, so a read-only handle will do. */
int vcrtc_map_for_reading(struct vcrtc *device, const u8 **memory);

/*
 * Returns what the ioctl does, or a negative errno with its message. @why is the
 * refusal that @argument points to, or NULL; it is cleared first.
 */
int vcrtc_ioctl(struct vcrtc *device, unsigned long request, void *argument,
		struct vcrtc_refusal *why);

/*
 * All the programming that was last accepted, fonts, microcode and EDID too, as one
 * consistent reading. The caller puts @regs.
 */
int vcrtc_read_regs(struct vcrtc *device, struct vcrtc_regs **regs);

#endif
