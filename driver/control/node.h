/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: The control node
 *
 * /dev/vcrtcN programs one head and captures its picture, whoever is DRM master.
 * node.c has the file operations. commit.c, capture.c and draw.c each have a group
 * of ioctls, which copy their arguments in and hand them to the head.
 */
#ifndef VCRTC_CONTROL_NODE_H
#define VCRTC_CONTROL_NODE_H

#include "head/head.h"

struct device;

/**
 * vcrtc_control_register() - create the control node of a head
 * @dev: the card's device. The node is a managed resource of it.
 * @head: the head
 * @identity: the fields of &struct vcrtc_info that say where KMS shows this head:
 *	``card``, ``fb``, ``head``, ``connector_id`` and ``connector``. It is copied.
 *
 * Return: 0 or a negative errno.
 */
int vcrtc_control_register(struct device *dev, struct vcrtc_head *head,
			   const struct vcrtc_info *identity);

#endif
