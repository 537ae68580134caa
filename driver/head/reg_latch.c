// SPDX-License-Identifier: GPL-2.0-only
/* The register state: accepting a transaction, and latching it at its vblank. */
#include "chip/registers/timing.h"
#include "head/head.h"
#include "head/trace.h"

void vcrtc_staged_free(struct vcrtc_staged *staged)
{
	u32 i;

	if (!staged)
		return;
	for (i = 0; i < staged->transaction.blob_count; i++)
		kvfree(vcrtc_blob_data(&staged->transaction.blobs[i]));
	kvfree(staged->transaction.blobs);
	kvfree(staged->transaction.regs);
	vcrtc_regs_put(staged->regs);
	kfree(staged);
}

void vcrtc_reg_latch_init(struct vcrtc_head *head)
{
	struct vcrtc_reg_latch *latch = &head->reg_latch;

	mutex_init(&latch->commit_lock);
	init_waitqueue_head(&latch->wait);
	spin_lock_init(&latch->lock);
	latch->regs = vcrtc_head_get_regs(head, NULL);
}

void vcrtc_reg_latch_fini(struct vcrtc_head *head)
{
	vcrtc_staged_free(head->reg_latch.staged);
	vcrtc_regs_put(head->reg_latch.regs);
}

u64 vcrtc_reg_latch_due(struct vcrtc_head *head)
{
	struct vcrtc_reg_latch *latch = &head->reg_latch;
	unsigned long flags;
	u64 due;

	spin_lock_irqsave(&latch->lock, flags);
	due = latch->staged ? latch->staged->due : U64_MAX;
	spin_unlock_irqrestore(&latch->lock, flags);
	return due;
}

int vcrtc_reg_latch_begin(struct vcrtc_head *head)
{
	struct vcrtc_reg_latch *latch = &head->reg_latch;
	int ret = mutex_lock_interruptible(&latch->commit_lock);

	if (ret)
		return ret;
	ret = wait_event_interruptible(latch->wait,
				       vcrtc_reg_latch_due(head) == U64_MAX ||
				       vcrtc_head_is_unplugged(head));
	if (!ret && vcrtc_head_is_unplugged(head))
		ret = -ENODEV;
	if (ret)
		mutex_unlock(&latch->commit_lock);
	return ret;
}

void vcrtc_reg_latch_end(struct vcrtc_head *head)
{
	mutex_unlock(&head->reg_latch.commit_lock);
}

/* Return the plan of the new registers alone, provided that KMS's planes fit with them. */
static struct vcrtc_plan *check_transaction(struct vcrtc_head *head,
					    const struct vcrtc_transaction *transaction,
					    bool *master, struct vcrtc_refusal *why)
{
	/* Only the holder of the commit lock replaces this plan. */
	struct vcrtc_plan *old = head->planner.programmed;
	struct vcrtc_plan *plan, *combined;
	struct vcrtc_layout layout;

	*master = vcrtc_flip_latest_layout(head, old->regs, &layout);
	plan = vcrtc_transaction_check(transaction, old, *master ? &layout.timing : NULL, why);
	if (IS_ERR(plan))
		return plan;
	if (!*master)
		layout.timing = plan->regs->timing;
	if (vcrtc_plan_is_for(plan, plan->regs, &layout))
		return plan;

	combined = vcrtc_planner_combine(head, plan->regs, &layout, VCRTC_FAULT_PLANES, why);
	if (IS_ERR(combined)) {
		vcrtc_plan_put(plan);
		return combined;
	}
	vcrtc_plan_put(combined);
	return plan;
}

/* Judged by the registers and not by the plan, since a later mode may uncover any screen. */
static bool uses_memory(const struct vcrtc_transaction *transaction, const struct vcrtc_regs *regs)
{
	u32 i;

	for (i = 0; i < transaction->blob_count; i++)
		if (transaction->blobs[i].type == VCRTC_BLOB_MEMORY)
			return true;
	for (i = 0; i < regs->lattice.block_count; i++)
		if (regs->lattice.blocks[i])
			return true;
	for (i = 0; i < VCRTC_WINDOWS; i++)
		if (regs->window[i].source && regs->window[i].rect.width &&
		    regs->window[i].rect.height)
			return true;
	return false;
}

static bool same_bytes(const struct vcrtc_bytes *a, const struct vcrtc_bytes *b)
{
	return a && b ? a->size == b->size && !memcmp(a->data, b->data, a->size) : a == b;
}

/* The link is left out, because a modeset changes it too. faults.c keeps its true state. */
static bool same_monitor(const struct vcrtc_regs *a, const struct vcrtc_regs *b)
{
	struct vcrtc_connector_regs connector = a->connector;

	connector.link = b->connector.link;
	return !memcmp(&a->timing, &b->timing, sizeof(a->timing)) &&
	       !memcmp(&connector, &b->connector, sizeof(connector)) &&
	       same_bytes(a->edid, b->edid) && same_bytes(a->modes, b->modes);
}

static void report_monitor_change(struct vcrtc_head *head)
{
	mutex_lock(&head->unplug_lock);
	if (!head->unplugged)
		head->ops->monitor_changed(head->ops_data);
	mutex_unlock(&head->unplug_lock);
}

/* Takes over @staged and @plan, and returns the frame in which they are due. */
static u64 stage(struct vcrtc_head *head, struct vcrtc_staged *staged, struct vcrtc_plan *plan)
{
	struct vcrtc_reg_latch *latch = &head->reg_latch;
	struct vcrtc_plan *old = vcrtc_planner_set_programmed(head, plan);
	const bool link_changed = vcrtc_faults_write(&head->faults, &staged->transaction);
	u64 due;

	staged->regs = vcrtc_regs_get(plan->regs);
	spin_lock_irq(&latch->lock);
	vcrtc_clock_set_programmed(&head->clock, vcrtc_timing_period_ns(&plan->regs->timing));
	due = vcrtc_clock_request_vblank(&head->clock);
	staged->due = due;
	latch->staged = staged;
	spin_unlock_irq(&latch->lock);

	if (link_changed || !same_monitor(old->regs, plan->regs))
		report_monitor_change(head);
	vcrtc_plan_put(old);
	return due;
}

int vcrtc_reg_latch_accept(struct vcrtc_head *head, struct vcrtc_staged *staged,
			   struct vcrtc_commit *commit, struct vcrtc_refusal *why)
{
	bool test_only = commit->flags & VCRTC_COMMIT_TEST_ONLY;
	struct vcrtc_plan *plan;
	bool master;
	int ret = 0;

	lockdep_assert_held(&head->reg_latch.commit_lock);
	plan = check_transaction(head, &staged->transaction, &master, why);
	if (IS_ERR(plan))
		return PTR_ERR(plan);
	commit->status = master ? VCRTC_STATUS_MASTER : 0;
	commit->frame = 0;

	if (!test_only && uses_memory(&staged->transaction, plan->regs))
		ret = vcrtc_memory_allocate(head);
	if (test_only || ret) {
		vcrtc_plan_put(plan);
		return ret;
	}
	commit->frame = stage(head, staged, plan);
	return 1;
}

/* Make a transaction of the driver's own. This takes @staged over, even if it fails. */
static int submit(struct vcrtc_head *head, struct vcrtc_staged *staged)
{
	struct vcrtc_commit commit = {};
	struct vcrtc_refusal why;
	int ret = vcrtc_reg_latch_begin(head);

	if (!ret) {
		ret = vcrtc_reg_latch_accept(head, staged, &commit, &why);
		vcrtc_reg_latch_end(head);
	}
	if (ret > 0)
		return 0;
	vcrtc_staged_free(staged);
	return ret;
}

int vcrtc_reg_latch_write(struct vcrtc_head *head, u32 id, s64 value)
{
	struct vcrtc_staged *staged = kzalloc(sizeof(*staged), GFP_KERNEL);
	struct vcrtc_reg *reg = kzalloc(sizeof(*reg), GFP_KERNEL);

	if (!staged || !reg) {
		kfree(staged);
		kfree(reg);
		return -ENOMEM;
	}
	*reg = (struct vcrtc_reg){ .id = id, .value = value };
	staged->transaction.regs = reg;
	staged->transaction.reg_count = 1;
	return submit(head, staged);
}

/* Only the control node reads the head's own copy of that timing, so it needs no lock yet. */
int vcrtc_reg_latch_set_reset_timing(struct vcrtc_head *head, const struct vcrtc_timing *timing)
{
	struct vcrtc_staged *staged = kzalloc(sizeof(*staged), GFP_KERNEL);
	const struct vcrtc_timing old = head->config.reset_timing;
	int ret;

	if (!staged)
		return -ENOMEM;
	head->config.reset_timing = *timing;
	staged->transaction.reset_timing = &head->config.reset_timing;
	ret = submit(head, staged);
	if (ret)
		head->config.reset_timing = old;
	return ret;
}

void vcrtc_reg_latch_set_offer(struct vcrtc_head *head, const struct vcrtc_offer *offer)
{
	spin_lock_irq(&head->reg_latch.lock);
	head->reg_latch.offer = *offer;
	spin_unlock_irq(&head->reg_latch.lock);
}

struct vcrtc_offer vcrtc_reg_latch_offer(struct vcrtc_head *head)
{
	struct vcrtc_offer offer;

	spin_lock_irq(&head->reg_latch.lock);
	offer = head->reg_latch.offer;
	spin_unlock_irq(&head->reg_latch.lock);
	return offer;
}

int vcrtc_reg_latch_wait(struct vcrtc_head *head, u64 frame)
{
	if (wait_event_killable(head->reg_latch.wait,
				vcrtc_reg_latch_due(head) > frame || vcrtc_head_is_unplugged(head)))
		return -EINTR;
	return vcrtc_head_is_unplugged(head) ? -ENODEV : 0;
}

void vcrtc_reg_latch_advance(struct vcrtc_head *head, u64 frame)
{
	struct vcrtc_reg_latch *latch = &head->reg_latch;
	struct vcrtc_staged *staged;
	u8 *memory;

	if (vcrtc_reg_latch_due(head) > frame)
		return;
	/* Nobody else changes this pointer while it is set. */
	staged = latch->staged;

	/* Captures and CRCs are composed by our caller, so only writeback has to be kept out. */
	vcrtc_writeback_pause(head, staged->regs);
	memory = vcrtc_memory_bytes(&head->memory);
	if (memory)
		vcrtc_transaction_store(&staged->transaction, memory, head->config.memory_size);
	vcrtc_writeback_resume(head);

	vcrtc_damage_add_transaction(&head->damage, &staged->transaction);
	swap(latch->regs, staged->regs);
	latch->from = staged->due;
	trace_vcrtc_latch(head->index, staged->due, false);

	spin_lock_irq(&latch->lock);
	latch->staged = NULL;
	spin_unlock_irq(&latch->lock);
	vcrtc_staged_free(staged);
	wake_up_all(&latch->wait);
}
