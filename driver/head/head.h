/* SPDX-License-Identifier: GPL-2.0-only */
/* A head: one whole controller, which knows nothing of KMS. */
#ifndef VCRTC_HEAD_H
#define VCRTC_HEAD_H

#include "head/clock.h"
#include "head/damage.h"
#include "head/draw_queue.h"
#include "head/latch.h"
#include "head/scan.h"

struct vcrtc_head_ops {
	void (*vblank)(void *data, struct vcrtc_tick tick);
	void (*monitor_changed)(void *data);
};

struct vcrtc_head {
	struct kref ref;
	unsigned int index;
	u32 serial;
	struct vcrtc_config config;
	const struct vcrtc_head_ops *ops;
	void *ops_data;
	struct mutex unplug_lock;	/* held to set @unplugged, and around monitor_changed() */
	bool unplugged;
	u8 *memory;

	struct vcrtc_clock clock;
	struct vcrtc_latch latch;
	struct vcrtc_scan scan;
	struct vcrtc_damage damage;
	struct vcrtc_draw_queue draw_queue;
};

struct vcrtc_head *vcrtc_head_create(const struct vcrtc_config *config, unsigned int index);
struct vcrtc_head *vcrtc_head_get(struct vcrtc_head *head);
void vcrtc_head_put(struct vcrtc_head *head);
int vcrtc_head_start(struct vcrtc_head *head, const struct vcrtc_head_ops *ops, void *data);
void vcrtc_head_unplug(struct vcrtc_head *head);
void vcrtc_head_stop(struct vcrtc_head *head);
void vcrtc_head_suspend(struct vcrtc_head *head);
void vcrtc_head_resume(struct vcrtc_head *head);
void vcrtc_head_monitor_changed(struct vcrtc_head *head);

static inline bool vcrtc_head_is_unplugged(const struct vcrtc_head *head)
{
	return READ_ONCE(head->unplugged);
}

#endif
