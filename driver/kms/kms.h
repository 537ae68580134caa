/* SPDX-License-Identifier: GPL-2.0-only */
/* The DRM device of a card. */
#ifndef VCRTC_KMS_H
#define VCRTC_KMS_H

#include "head/head.h"

struct device;
struct vcrtc_kms;

extern const struct vcrtc_head_ops vcrtc_kms_head_ops;

struct vcrtc_kms *vcrtc_kms_create(struct device *dev, struct vcrtc_head *head,
				   unsigned int fbdev_bpp);
int vcrtc_kms_register(struct vcrtc_kms *kms);
void vcrtc_kms_unregister(struct vcrtc_kms *kms);
int vcrtc_kms_suspend(struct vcrtc_kms *kms);
int vcrtc_kms_resume(struct vcrtc_kms *kms);
void vcrtc_kms_identify(struct vcrtc_kms *kms, struct vcrtc_info *identity);
void vcrtc_kms_exit(void);

#endif
