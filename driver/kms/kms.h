/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: KMS
 *
 * This folder shows the heads of a card to Linux, as one DRM device with one fbdev.
 * Each head appears as an *output*: a CRTC with a CRC source, and usually a writeback
 * connector. The card's description says which planes, encoders and connectors there are.
 *
 * KMS is a client of the heads. In atomic_check it turns each CRTC's state into a
 * scanout, and has the head check it. The commit then only submits that scanout.
 */
#ifndef VCRTC_KMS_H
#define VCRTC_KMS_H

#include "description/description.h"
#include "head/head.h"

struct device;
struct vcrtc_kms;

/**
 * vcrtc_kms_init() - set up what all DRM devices share, when the module is loaded
 *
 * Return: 0 or a negative errno.
 */
int vcrtc_kms_init(void);

/**
 * vcrtc_kms_exit() - undo vcrtc_kms_init(), after all cards have been removed
 *
 * Waits until every DRM device has been freed.
 */
void vcrtc_kms_exit(void);

/**
 * vcrtc_kms_create() - create a DRM device and its KMS objects
 * @dev: the card's device. The DRM device is a managed resource of it.
 * @description: the card's description, of which the DRM device takes a reference
 * @heads: a head for each of its CRTCs, of which the DRM device takes references
 *
 * Return: the device, not yet registered, or an ERR_PTR().
 */
struct vcrtc_kms *vcrtc_kms_create(struct device *dev, struct vcrtc_description *description,
				   struct vcrtc_head *const *heads);

/**
 * vcrtc_kms_head_ops() - get the callbacks through which a head reports to its output
 * @kms: the DRM device
 * @index: which of its heads
 * @data: receives the argument for the callbacks
 *
 * Return: the table for vcrtc_head_start().
 */
const struct vcrtc_head_ops *vcrtc_kms_head_ops(struct vcrtc_kms *kms, unsigned int index,
						void **data);

/**
 * vcrtc_kms_register() - make the card and its fbdev visible to user space
 * @kms: the DRM device, whose heads have started
 *
 * Return: 0 or a negative errno.
 */
int vcrtc_kms_register(struct vcrtc_kms *kms);

/**
 * vcrtc_kms_unregister() - unplug the device, and turn its CRTCs off
 * @kms: the DRM device, whose heads must still be running
 */
void vcrtc_kms_unregister(struct vcrtc_kms *kms);

/**
 * vcrtc_kms_identify() - say where a head appears in DRM and fbdev
 * @kms: the DRM device, which is registered
 * @index: which of its heads
 * @info: receives ``card``, ``fb``, ``head``, ``connector_id`` and ``connector``
 */
void vcrtc_kms_identify(struct vcrtc_kms *kms, unsigned int index, struct vcrtc_info *info);

/**
 * vcrtc_kms_get_status() - find whether a monitor is plugged in
 * @kms: the DRM device
 * @index: the index of a connector in the description
 *
 * Return: an &enum vcrtc_connector_status.
 */
int vcrtc_kms_get_status(struct vcrtc_kms *kms, unsigned int index);

/**
 * vcrtc_kms_set_status() - plug a monitor in or out, with a hotplug event if that is a change
 * @kms: the DRM device, whose heads have started
 * @index: the index of a connector in the description
 * @status: an &enum vcrtc_connector_status
 *
 * If a head controls the connector, this writes its ``connector.connected``. Calls must not race.
 *
 * Return: 0 or a negative errno.
 */
int vcrtc_kms_set_status(struct vcrtc_kms *kms, unsigned int index, int status);

/**
 * vcrtc_kms_suspend() - save the atomic state and turn the CRTCs off, for system sleep
 * @kms: the DRM device
 *
 * Return: 0 or a negative errno.
 */
int vcrtc_kms_suspend(struct vcrtc_kms *kms);

/**
 * vcrtc_kms_resume() - restore the state that vcrtc_kms_suspend() saved
 * @kms: the DRM device
 *
 * Return: 0 or a negative errno.
 */
int vcrtc_kms_resume(struct vcrtc_kms *kms);

#endif
