/* SPDX-License-Identifier: GPL-2.0-only */
/* Access to a control node for the rest of the library and the command. This is not public. */
#ifndef VCRTC_LIB_NODE_H
#define VCRTC_LIB_NODE_H

#include "chip/registers/regs.h"
#include "errors.h"

/* The most control nodes that can exist. Their numbers may have gaps. */
#define VCRTC_NODES		128
#define VCRTC_MODULE_FOLDER	"/sys/module/vcrtc"

/* Return a number that identifies the handle. Unlike its address, the number is never reused. */
unsigned long vcrtc_handle_number(const struct vcrtc *device);

/* Like vcrtc_map(), but the caller only reads the memory, so a read-only handle will do. */
int vcrtc_map_for_reading(struct vcrtc *device, const u8 **memory);

/**
 * vcrtc_ioctl() - call an ioctl on the control node, and set the error message if it fails
 * @device: the device
 * @request: a ``VCRTC_IOCTL_*`` number
 * @argument: the ioctl's structure
 * @why: the refusal that @argument points to, or NULL. It is cleared before the call.
 *
 * Context: Sleeps if the ioctl does.
 * Return: the ioctl's result, or a negative errno. A commit or a draw on a read-only handle
 * fails with -EACCES.
 */
int vcrtc_ioctl(struct vcrtc *device, unsigned long request, void *argument,
		struct vcrtc_refusal *why);

/* Like vcrtc_ioctl() for VCRTC_IOCTL_CAPTURE, but the message says why a flag was refused. */
int vcrtc_capture_ioctl(struct vcrtc *device, struct vcrtc_capture *capture);

/**
 * vcrtc_read_regs() - read a device's whole register state
 * @device: the device
 * @regs: receives the state, which the caller releases with vcrtc_regs_put()
 *
 * The state is that of the last accepted transaction, and includes the fonts, the microcode, the
 * EDID and the modes. One ioctl reads all of it, so it is consistent.
 *
 * Return: 0 or an error.
 */
int vcrtc_read_regs(struct vcrtc *device, struct vcrtc_regs **regs);

#endif
