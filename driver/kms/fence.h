/* SPDX-License-Identifier: GPL-2.0-only */
/* The fences that a commit waits for. */
#ifndef VCRTC_KMS_FENCE_H
#define VCRTC_KMS_FENCE_H

#include "kms/drm_compat.h"

struct drm_atomic_state;

/*
 * Move the explicit and implicit fences of the planes, and those of imported writeback
 * buffers, into the CRTC states. The helpers then find no fence to wait for.
 */
int vcrtc_fence_collect(struct drm_atomic_state *state);

/* Returns 0 once all have signalled or the device is unplugged, or else -ERESTARTSYS. */
int vcrtc_fence_wait_all(struct drm_atomic_state *state, bool interruptible);

#endif
