// SPDX-License-Identifier: GPL-2.0-only
/* Combines the register state and the KMS state into plans. */
#include "chip/registers/transaction.h"
#include "head/head.h"

int vcrtc_planner_init(struct vcrtc_head *head)
{
	struct vcrtc_plan *plan = vcrtc_power_on(&head->config, NULL);
	struct vcrtc_planner *planner = &head->planner;

	if (IS_ERR(plan))
		return PTR_ERR(plan);
	spin_lock_init(&planner->lock);
	planner->programmed = plan;
	planner->recent = vcrtc_plan_get(plan);
	return 0;
}

void vcrtc_planner_fini(struct vcrtc_head *head)
{
	vcrtc_plan_put(head->planner.programmed);
	vcrtc_plan_put(head->planner.recent);
	vcrtc_plan_put(head->planner.viewed);
}

struct vcrtc_plan *vcrtc_planner_set_programmed(struct vcrtc_head *head, struct vcrtc_plan *plan)
{
	struct vcrtc_planner *planner = &head->planner;
	struct vcrtc_plan *viewed = NULL;

	spin_lock(&planner->lock);
	swap(planner->programmed, plan);
	swap(planner->viewed, viewed);
	planner->generation++;
	spin_unlock(&planner->lock);
	vcrtc_plan_put(viewed);
	return plan;
}

struct vcrtc_plan *vcrtc_planner_combine(struct vcrtc_head *head, struct vcrtc_regs *regs,
					 const struct vcrtc_layout *layout, unsigned int refuse,
					 struct vcrtc_refusal *why)
{
	struct vcrtc_planner *planner = &head->planner;
	struct vcrtc_plan *old, *plan;

	spin_lock(&planner->lock);
	old = vcrtc_plan_get(vcrtc_plan_is_for(planner->programmed, regs, layout) ?
			     planner->programmed : planner->recent);
	spin_unlock(&planner->lock);
	plan = vcrtc_plan_make(regs, layout, old, refuse, why);
	vcrtc_plan_put(old);
	if (IS_ERR(plan))
		return plan;

	old = vcrtc_plan_get(plan);
	spin_lock(&planner->lock);
	swap(planner->recent, old);
	spin_unlock(&planner->lock);
	vcrtc_plan_put(old);
	return plan;
}

struct vcrtc_plan *vcrtc_planner_for_frame(struct vcrtc_head *head, struct vcrtc_plan *plan,
					   u64 frame)
{
	struct vcrtc_planner *planner = &head->planner;
	struct vcrtc_plan *old;

	if (!plan->reads_frame)
		return vcrtc_plan_get(plan);

	spin_lock(&planner->lock);
	if (planner->viewed && vcrtc_plan_is_for(planner->viewed, plan->regs, &plan->layout))
		plan = planner->viewed;
	old = vcrtc_plan_get(plan);
	spin_unlock(&planner->lock);

	plan = vcrtc_plan_for_frame(old, frame, NULL);
	if (!IS_ERR(plan) && plan != old) {
		vcrtc_plan_put(old);
		spin_lock(&planner->lock);
		old = planner->viewed;
		planner->viewed = vcrtc_plan_get(plan);
		planner->frame_plans++;
		spin_unlock(&planner->lock);
	}
	vcrtc_plan_put(old);
	return plan;
}

u64 vcrtc_planner_frame_plans(struct vcrtc_head *head)
{
	u64 count;

	spin_lock(&head->planner.lock);
	count = head->planner.frame_plans;
	spin_unlock(&head->planner.lock);
	return count;
}

struct vcrtc_regs *vcrtc_head_get_regs(struct vcrtc_head *head, u64 *generation)
{
	struct vcrtc_planner *planner = &head->planner;
	struct vcrtc_regs *regs;

	spin_lock(&planner->lock);
	if (generation)
		*generation = planner->generation;
	regs = vcrtc_regs_get(planner->programmed->regs);
	spin_unlock(&planner->lock);
	return regs;
}

struct vcrtc_plan *vcrtc_head_get_plan(struct vcrtc_head *head, bool *master)
{
	struct vcrtc_regs *regs = vcrtc_head_get_regs(head, NULL);
	struct vcrtc_layout layout;
	struct vcrtc_plan *plan;
	bool has_master;

	has_master = vcrtc_flip_latest_layout(head, regs, &layout);
	if (master)
		*master = has_master;
	plan = vcrtc_planner_combine(head, regs, &layout, 0, NULL);
	vcrtc_regs_put(regs);
	return plan;
}

int vcrtc_head_check_layout(struct vcrtc_head *head, const struct vcrtc_layout *layout,
			    struct vcrtc_refusal *why)
{
	struct vcrtc_regs *regs = vcrtc_head_get_regs(head, NULL);
	struct vcrtc_plan *plan;

	plan = vcrtc_planner_combine(head, regs, layout, VCRTC_FAULT_PLANES, why);
	vcrtc_regs_put(regs);
	vcrtc_plan_put(plan);
	return PTR_ERR_OR_ZERO(plan);
}
