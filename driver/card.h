/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: Cards
 *
 * A card is one platform device, made from one &struct vcrtc_description. Probing it
 * creates the heads, one DRM device that shows each head as a CRTC, and a control node
 * for each head. The card is the only part of the driver that knows all three.
 */
#ifndef VCRTC_CARD_H
#define VCRTC_CARD_H

#include "description/description.h"

struct platform_device;

/* All cards together have at most this many heads. */
#define VCRTC_MAX_NODES	128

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
 * vcrtc_card_add() - check a description, and make a card from it
 * @description: the description, of which the card takes a reference
 * @id: N for the module's own card vcrtc.N, or PLATFORM_DEVID_NONE to use the description's name
 * @why: receives the reason for any failure
 *
 * Each head takes the lowest number that is free for its control node.
 *
 * Return: the card's device, or an ERR_PTR().
 */
struct platform_device *vcrtc_card_add(struct vcrtc_description *description, int id,
				       struct vcrtc_refusal *why);

/**
 * vcrtc_card_remove() - remove a card, even if it is in use
 * @pdev: the card's device
 */
void vcrtc_card_remove(struct platform_device *pdev);

/**
 * vcrtc_card_get_status() - find whether a monitor is plugged in
 * @pdev: the card's device
 * @connector: the index of the connector in the description
 *
 * Return: an &enum vcrtc_connector_status, or -ENODEV if the driver has been unbound.
 */
int vcrtc_card_get_status(struct platform_device *pdev, unsigned int connector);

/**
 * vcrtc_card_set_status() - plug a monitor in or out
 * @pdev: the card's device
 * @connector: the index of the connector in the description
 * @status: an &enum vcrtc_connector_status
 *
 * Return: 0 or a negative errno.
 */
int vcrtc_card_set_status(struct platform_device *pdev, unsigned int connector, int status);

#endif
