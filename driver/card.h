/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: Cards
 *
 * A card is one platform device, made from one &struct vcrtc_card_config. Probing it
 * creates the heads, one DRM device that shows each head as a CRTC, and a control node
 * for each head. The card is the only part of the driver that knows all three.
 */
#ifndef VCRTC_CARD_H
#define VCRTC_CARD_H

#include "head/head.h"

struct platform_device;

/**
 * struct vcrtc_card_config - the description of a card
 * @heads: how many heads it has, from 1 to VCRTC_MAX_HEADS
 * @first_node: N of the /dev/vcrtcN of its first head. The others follow.
 * @chip: the memory size and the reset timing of each head
 * @fbdev_bpp: bits in a pixel of /dev/fbN, 16 or 32
 */
struct vcrtc_card_config {
	unsigned int heads;
	unsigned int first_node;
	struct vcrtc_config chip;
	unsigned int fbdev_bpp;
};

/**
 * vcrtc_card_driver_init() - register the platform driver, when the module is loaded
 *
 * Return: 0 or a negative errno.
 */
int vcrtc_card_driver_init(void);

/**
 * vcrtc_card_driver_exit() - undo vcrtc_card_driver_init(), once all cards are removed
 */
void vcrtc_card_driver_exit(void);

/**
 * vcrtc_card_add() - create a card and probe it
 * @config: its description, which is copied
 * @id: the number of the platform device
 *
 * Return: the device, which platform_device_unregister() removes, or an ERR_PTR().
 */
struct platform_device *vcrtc_card_add(const struct vcrtc_card_config *config, int id);

#endif
