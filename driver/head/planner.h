/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: The planner
 *
 * The planner combines registers with a layout of KMS planes into a plan. It keeps the
 * last plan that it made, so that the next one can share the microcode runs that have
 * not changed. No lock is held while microcode runs, so a transaction and a commit
 * never wait for each other.
 *
 * Those plans are for frame 0. If the microcode reads ``frame``, whoever looks at a frame
 * derives the plan of that frame from them.
 */
#ifndef VCRTC_HEAD_PLANNER_H
#define VCRTC_HEAD_PLANNER_H

#include <linux/spinlock.h>

#include "chip/plan/plan.h"

struct vcrtc_head;

/**
 * struct vcrtc_planner - the plans that a head builds on
 * @lock: guards the other members. Nothing nests inside.
 * @programmed: the plan of the last accepted registers, without any KMS plane
 * @generation: how many transactions have been accepted
 * @recent: the plan that was made last
 * @viewed: the plan that was last derived for one frame, for its other viewers, or NULL
 * @frame_plans: how many plans have been derived for one frame
 */
struct vcrtc_planner {
	spinlock_t lock;	/* never taken in the timer */
	struct vcrtc_plan *programmed;
	u64 generation;
	struct vcrtc_plan *recent;
	struct vcrtc_plan *viewed;
	u64 frame_plans;
};

int vcrtc_planner_init(struct vcrtc_head *head);
void vcrtc_planner_fini(struct vcrtc_head *head);

/* Record an accepted transaction. Takes over @plan, and returns the plan that it replaces. */
struct vcrtc_plan *vcrtc_planner_set_programmed(struct vcrtc_head *head, struct vcrtc_plan *plan);

/* Return a reference to a plan, or an ERR_PTR(). The arguments are vcrtc_plan_make()'s. */
struct vcrtc_plan *vcrtc_planner_combine(struct vcrtc_head *head, struct vcrtc_regs *regs,
					 const struct vcrtc_layout *layout, unsigned int refuse,
					 struct vcrtc_refusal *why);

/**
 * vcrtc_planner_for_frame() - get the plan of a frame that someone looks at
 * @head: the head
 * @plan: the plan of frame 0. The caller keeps its reference.
 * @frame: the number of the frame
 *
 * Context: May sleep.
 * Return: a reference, which vcrtc_plan_put() drops, or an ERR_PTR().
 */
struct vcrtc_plan *vcrtc_planner_for_frame(struct vcrtc_head *head, struct vcrtc_plan *plan,
					   u64 frame);

/**
 * vcrtc_planner_frame_plans() - count the frames for which the microcode has run again
 * @head: the head
 *
 * Return: the number of plans that vcrtc_planner_for_frame() has had to make.
 */
u64 vcrtc_planner_frame_plans(struct vcrtc_head *head);

/**
 * vcrtc_head_get_regs() - get the registers of the last accepted transaction
 * @head: the head
 * @generation: receives the number of transactions accepted so far; may be NULL
 *
 * Return: a reference, which vcrtc_regs_put() drops.
 */
struct vcrtc_regs *vcrtc_head_get_regs(struct vcrtc_head *head, u64 *generation);

/**
 * vcrtc_head_get_plan() - get frame 0's plan for the last accepted registers and the last flip
 * @head: the head
 * @master: receives whether the mode of a DRM master runs; may be NULL
 *
 * Context: May sleep.
 * Return: a reference, which vcrtc_plan_put() drops, or an ERR_PTR().
 */
struct vcrtc_plan *vcrtc_head_get_plan(struct vcrtc_head *head, bool *master);

/**
 * vcrtc_head_check_layout() - check that KMS planes fit with the last accepted registers
 * @head: the head
 * @layout: the mode, and the rectangles of the planes
 * @why: receives the reason for -EINVAL
 *
 * Context: May sleep.
 * Return: 0, -EINVAL or -ENOMEM.
 */
int vcrtc_head_check_layout(struct vcrtc_head *head, const struct vcrtc_layout *layout,
			    struct vcrtc_refusal *why);

#endif
