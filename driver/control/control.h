/* SPDX-License-Identifier: GPL-2.0-only */
/* The control node, /dev/vcrtcN. */
#ifndef VCRTC_CONTROL_H
#define VCRTC_CONTROL_H

#include "device.h"

/* One open file. It keeps the device's memory alive, also after removal. */
struct vcrtc_client {
	struct vcrtc_device *vcrtc;
	struct file *file;
	struct vcrtc_drawer drawer;
	atomic64_t frame;		/* the last that VCRTC_IOCTL_VBLANK told it of */
	atomic64_t still;		/* the token of its last capture that wrote few rows */
};

/* Managed: the node goes first when the device is removed. */
int vcrtc_control_register(struct vcrtc_device *vcrtc);

/* Passes @ret on, and if it is -EINVAL gives @why to the caller who asked for it. */
int vcrtc_control_explain(int ret, const struct vcrtc_refusal *why, u64 pointer);

/* Each gets a kernel copy of its ioctl's structure. */
int vcrtc_ioctl_commit(struct vcrtc_client *client, void *data);
int vcrtc_ioctl_read(struct vcrtc_client *client, void *data);
int vcrtc_ioctl_capture(struct vcrtc_client *client, void *data);
int vcrtc_ioctl_draw(struct vcrtc_client *client, void *data);
int vcrtc_ioctl_draw_wait(struct vcrtc_client *client, void *data);
int vcrtc_ioctl_stats(struct vcrtc_client *client, void *data);

#endif
