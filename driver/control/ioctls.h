/* SPDX-License-Identifier: GPL-2.0-only */
/* What the control node's file operations share with its ioctl handlers. */
#ifndef VCRTC_CONTROL_IOCTLS_H
#define VCRTC_CONTROL_IOCTLS_H

#include "head/head.h"

/* An open control node. It holds a reference to the head, so it can outlive the card. */
struct vcrtc_control_file {
	struct vcrtc_head *head;
	struct file *file;
	bool may_write;			/* may commit and draw, and not only look */
	struct vcrtc_info identity;	/* see vcrtc_control_register() */
	struct vcrtc_draw_client draw_client;
	atomic64_t frame;		/* the last frame that VCRTC_IOCTL_VBLANK reported */
	atomic64_t quiet_token;		/* the token of the last capture that wrote few rows */
};

/* Return @ret. If it is -EINVAL and @pointer is not 0, first copy @why to user space. */
int vcrtc_control_explain(int ret, const struct vcrtc_refusal *why, u64 pointer);

/* The handlers. @data is a kernel copy of the ioctl's structure. */
int vcrtc_ioctl_commit(struct vcrtc_control_file *cfile, void *data);
int vcrtc_ioctl_read(struct vcrtc_control_file *cfile, void *data);
int vcrtc_ioctl_capture(struct vcrtc_control_file *cfile, void *data);
int vcrtc_ioctl_draw(struct vcrtc_control_file *cfile, void *data);
int vcrtc_ioctl_draw_wait(struct vcrtc_control_file *cfile, void *data);
int vcrtc_ioctl_stats(struct vcrtc_control_file *cfile, void *data);

#endif
