/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef VCRTC_DEBUGFS_H
#define VCRTC_DEBUGFS_H

#include "kms/objects.h"

/* After the card is registered. DRM removes the files with the card's folder. */
void vcrtc_debugfs_init(struct vcrtc_kms *kms);

#endif
