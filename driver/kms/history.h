/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef VCRTC_KMS_HISTORY_H
#define VCRTC_KMS_HISTORY_H

#include "chip/compose/changes.h"

struct drm_crtc_state;
struct drm_plane_state;

/*
 * From atomic_check: the history of @plane as @crtc's commit leaves it. @old is
 * the history that the same plane has in the last scanout, or NULL.
 */
void vcrtc_history_continue(struct vcrtc_history *history, const struct vcrtc_history *old,
			    const struct drm_crtc_state *crtc, const struct drm_plane_state *plane);

#endif
