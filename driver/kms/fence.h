/* SPDX-License-Identifier: GPL-2.0-only */
/* A commit's fences, made safe against the removal of the device. */
#ifndef VCRTC_KMS_FENCE_H
#define VCRTC_KMS_FENCE_H

#include "kms/drm_compat.h"

struct dma_fence;
struct drm_atomic_state;

/* Before anyone else can know them: from here on, each holds the module and not the device. */
void vcrtc_fence_adopt_outgoing(struct drm_atomic_state *state);

/* Moves the planes' fences, given or implicit, to the CRTC's state, out of the helpers' sight. */
int vcrtc_fence_take_incoming(struct drm_atomic_state *state);

/* Returns 0 once they have signalled or the device is gone, or else -ERESTARTSYS. */
int vcrtc_fence_await_incoming(struct drm_atomic_state *state, bool interruptible);

/* For all that others do with an imported buffer. Fails with -ENODEV or -ERESTARTSYS. */
int vcrtc_fence_await_buffer(struct drm_gem_object *buffer);

#endif
