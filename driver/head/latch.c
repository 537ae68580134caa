// SPDX-License-Identifier: GPL-2.0-only
#include "chip/registers/timing.h"
#include "compat.h"
#include "head/trace.h"
#include "head/head.h"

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

void vcrtc_latch_fini(struct vcrtc_head *head)
{
	struct vcrtc_latch *latch = &head->latch;

	if (!latch->regs)
		return;
	vcrtc_staged_free(latch->staged);
	vcrtc_plan_put(latch->programmed);
	vcrtc_plan_put(latch->recent);
	vcrtc_plan_put(latch->shown);
	vcrtc_regs_put(latch->regs);
}

int vcrtc_latch_init(struct vcrtc_head *head)
{
	struct vcrtc_plan *plan = vcrtc_power_on(&head->config, NULL);
	struct vcrtc_latch *latch = &head->latch;

	if (IS_ERR(plan))
		return PTR_ERR(plan);
	mutex_init(&latch->commit_lock);
	init_waitqueue_head(&latch->wait);
	spin_lock_init(&latch->lock);
	latch->programmed = plan;
	latch->recent = vcrtc_plan_get(plan);
	latch->shown = vcrtc_plan_get(plan);
	latch->regs = vcrtc_regs_get(plan->regs);
	return 0;
}

struct vcrtc_regs *vcrtc_head_get_regs(struct vcrtc_head *head, u64 *generation)
{
	struct vcrtc_latch *latch = &head->latch;
	struct vcrtc_regs *regs;

	spin_lock_irq(&latch->lock);
	if (generation)
		*generation = latch->generation;
	regs = vcrtc_regs_get(latch->programmed->regs);
	spin_unlock_irq(&latch->lock);
	return regs;
}

/* The last scanout's layout, under @regs' timing unless it is a master's, which it returns. */
static bool published_layout(struct vcrtc_latch *latch, const struct vcrtc_regs *regs,
			     struct vcrtc_layout *layout)
{
	bool master;

	spin_lock_irq(&latch->lock);
	*layout = latch->layout;
	master = latch->master;
	spin_unlock_irq(&latch->lock);
	if (!master)
		layout->timing = regs->timing;
	return master;
}

static void scanout_layout(const struct vcrtc_scanout *scanout, const struct vcrtc_regs *regs,
			   struct vcrtc_layout *layout)
{
	vcrtc_planes_layout(scanout ? &scanout->planes : NULL,
			    scanout && scanout->master ? &scanout->timing : &regs->timing, layout);
}

/* No lock is held while the microcode runs, so neither half holds the other up. */
static struct vcrtc_plan *plan_both(struct vcrtc_latch *latch, struct vcrtc_regs *regs,
				    const struct vcrtc_layout *layout, unsigned int refuse,
				    struct vcrtc_refusal *why)
{
	struct vcrtc_plan *old, *plan;

	spin_lock_irq(&latch->lock);
	old = vcrtc_plan_get(vcrtc_plan_is_for(latch->programmed, regs, layout) ?
			     latch->programmed : latch->recent);
	spin_unlock_irq(&latch->lock);
	plan = vcrtc_plan_make(regs, layout, old, refuse, why);
	vcrtc_plan_put(old);
	if (IS_ERR(plan))
		return plan;

	old = vcrtc_plan_get(plan);
	spin_lock_irq(&latch->lock);
	swap(latch->recent, old);
	spin_unlock_irq(&latch->lock);
	vcrtc_plan_put(old);
	return plan;
}

struct vcrtc_plan *vcrtc_head_get_plan(struct vcrtc_head *head, bool *master)
{
	struct vcrtc_regs *regs = vcrtc_head_get_regs(head, NULL);
	struct vcrtc_layout layout;
	struct vcrtc_plan *plan;
	bool theirs;

	theirs = published_layout(&head->latch, regs, &layout);
	if (master)
		*master = theirs;
	plan = plan_both(&head->latch, regs, &layout, 0, NULL);
	vcrtc_regs_put(regs);
	return plan;
}

/* The registers' half */

static bool latched(struct vcrtc_latch *latch, u64 frame)
{
	bool done;

	spin_lock_irq(&latch->lock);
	done = latch->closed || !latch->staged || latch->staged->due > frame;
	spin_unlock_irq(&latch->lock);
	return done;
}

int vcrtc_latch_begin(struct vcrtc_head *head)
{
	struct vcrtc_latch *latch = &head->latch;
	int ret = mutex_lock_interruptible(&latch->commit_lock);

	if (ret)
		return ret;
	ret = wait_event_interruptible(latch->wait, latched(latch, U64_MAX));
	if (!ret && vcrtc_head_is_unplugged(head))
		ret = -ENODEV;
	if (ret)
		mutex_unlock(&latch->commit_lock);
	return ret;
}

void vcrtc_latch_end(struct vcrtc_head *head)
{
	mutex_unlock(&head->latch.commit_lock);
}

/* Returns the plan of the new registers alone, if they also suit KMS's planes. */
static struct vcrtc_plan *check_transaction(struct vcrtc_latch *latch,
					    const struct vcrtc_transaction *transaction,
					    bool *master, struct vcrtc_refusal *why)
{
	struct vcrtc_plan *plan, *both;
	struct vcrtc_layout layout;

	*master = published_layout(latch, latch->programmed->regs, &layout);
	plan = vcrtc_transaction_check(transaction, latch->programmed,
				       *master ? &layout.timing : NULL, why);
	if (IS_ERR(plan))
		return plan;
	if (!*master)
		layout.timing = plan->regs->timing;
	if (vcrtc_plan_is_for(plan, plan->regs, &layout))
		return plan;

	both = plan_both(latch, plan->regs, &layout, VCRTC_FAULT_PLANES, why);
	if (IS_ERR(both)) {
		vcrtc_plan_put(plan);
		return both;
	}
	vcrtc_plan_put(both);
	return plan;
}

static bool same_monitor(const struct vcrtc_regs *a, const struct vcrtc_regs *b)
{
	if (memcmp(&a->timing, &b->timing, sizeof(a->timing)) ||
	    a->connector.connected != b->connector.connected)
		return false;
	if (!a->edid || !b->edid)
		return a->edid == b->edid;
	return a->edid->size == b->edid->size &&
	       !memcmp(a->edid->data, b->edid->data, a->edid->size);
}

int vcrtc_latch_accept(struct vcrtc_head *head, struct vcrtc_staged *staged,
		       struct vcrtc_commit *commit, struct vcrtc_refusal *why)
{
	struct vcrtc_latch *latch = &head->latch;
	struct vcrtc_plan *plan;
	bool master;

	/* Only the holder of the commit lock changes latch->programmed, so it may read it. */
	lockdep_assert_held(&latch->commit_lock);
	plan = check_transaction(latch, &staged->transaction, &master, why);
	if (IS_ERR(plan))
		return PTR_ERR(plan);
	commit->status = master ? VCRTC_STATUS_MASTER : 0;
	commit->frame = 0;
	if (commit->flags & VCRTC_COMMIT_TEST_ONLY) {
		vcrtc_plan_put(plan);
		return 0;
	}

	staged->regs = vcrtc_regs_get(plan->regs);
	spin_lock_irq(&latch->lock);
	vcrtc_clock_set_programmed(head, vcrtc_timing_period_ns(&plan->regs->timing));
	commit->frame = vcrtc_clock_read(head).frame + 1;
	staged->due = commit->frame;
	latch->staged = staged;
	latch->generation++;
	swap(latch->programmed, plan);
	spin_unlock_irq(&latch->lock);
	if (!same_monitor(plan->regs, latch->programmed->regs))
		vcrtc_head_monitor_changed(head);
	vcrtc_plan_put(plan);
	return 1;
}

/* What was accepted cannot be taken back, so no signal but a fatal one ends this wait. */
int vcrtc_latch_wait(struct vcrtc_head *head, u64 frame)
{
	if (wait_event_killable(head->latch.wait, latched(&head->latch, frame)))
		return -EINTR;
	return vcrtc_head_is_unplugged(head) ? -ENODEV : 0;
}

/* KMS's half */

int vcrtc_latch_check(struct vcrtc_head *head, const struct vcrtc_scanout *scanout,
		      struct vcrtc_refusal *why)
{
	struct vcrtc_regs *regs = vcrtc_head_get_regs(head, NULL);
	struct vcrtc_layout layout;
	struct vcrtc_plan *plan;

	scanout_layout(scanout, regs, &layout);
	plan = plan_both(&head->latch, regs, &layout, VCRTC_FAULT_PLANES, why);
	vcrtc_regs_put(regs);
	vcrtc_plan_put(plan);
	return PTR_ERR_OR_ZERO(plan);
}

static struct vcrtc_scanout *take_oldest_flip(struct vcrtc_latch *latch)
{
	struct vcrtc_scanout *scanout = latch->flip[0].scanout;

	memmove(latch->flip, latch->flip + 1, --latch->flips * sizeof(*latch->flip));
	return scanout;
}

/* Returns the scanout that has to give way, if any. */
static struct vcrtc_scanout *add_flip(struct vcrtc_latch *latch, struct vcrtc_scanout *scanout,
				      u64 due)
{
	struct vcrtc_scanout *dropped = NULL;

	if (latch->flips && latch->flip[latch->flips - 1].due == due) {
		dropped = latch->flip[--latch->flips].scanout;
	} else if (latch->flips == VCRTC_LATCH_FLIPS) {
		dropped = take_oldest_flip(latch);
		latch->known_from = latch->flip[0].due;
	}
	latch->flip[latch->flips].scanout = scanout;
	latch->flip[latch->flips++].due = due;
	return dropped;
}

u64 vcrtc_latch_publish(struct vcrtc_head *head, struct vcrtc_scanout *scanout,
			struct vcrtc_scanout **dropped)
{
	struct vcrtc_latch *latch = &head->latch;
	struct vcrtc_layout layout;
	u64 due;

	vcrtc_clock_set_master(head,
			       scanout->master ? vcrtc_timing_period_ns(&scanout->timing) : 0);
	vcrtc_planes_layout(&scanout->planes, &scanout->timing, &layout);
	kref_get(&scanout->ref);
	spin_lock_irq(&latch->lock);
	due = vcrtc_clock_read(head).frame + 1;
	latch->layout = layout;
	latch->master = scanout->master;
	*dropped = latch->closed ? scanout : add_flip(latch, scanout, due);
	spin_unlock_irq(&latch->lock);
	return due;
}

/* The vblank */

u64 vcrtc_latch_next_due(struct vcrtc_head *head)
{
	struct vcrtc_latch *latch = &head->latch;
	unsigned long flags;
	u64 due;

	spin_lock_irqsave(&latch->lock, flags);
	due = min(latch->staged ? latch->staged->due : U64_MAX,
		  latch->flips ? latch->flip[0].due : U64_MAX);
	spin_unlock_irqrestore(&latch->lock, flags);
	return due;
}

static void latch_transaction(struct vcrtc_head *head, u64 frame)
{
	struct vcrtc_latch *latch = &head->latch;
	struct vcrtc_staged *staged;

	spin_lock_irq(&latch->lock);
	staged = latch->staged;
	spin_unlock_irq(&latch->lock);
	if (!staged || staged->due > frame)
		return;

	/* Only this work composes, so no picture can see the memory half written. */
	vcrtc_transaction_store(&staged->transaction, head->memory, head->config.memory_size);
	vcrtc_damage_transaction(head, &staged->transaction);
	swap(latch->regs, staged->regs);
	trace_vcrtc_latch(head->index, staged->due, false);

	spin_lock_irq(&latch->lock);
	latch->staged = NULL;
	spin_unlock_irq(&latch->lock);
	vcrtc_staged_free(staged);
	wake_up_all(&latch->wait);
}

bool vcrtc_latch_advance(struct vcrtc_head *head, u64 frame)
{
	struct vcrtc_latch *latch = &head->latch;
	struct vcrtc_scanout *scanout;
	bool known;

	latch_transaction(head, frame);

	spin_lock_irq(&latch->lock);
	while (latch->flips && latch->flip[0].due <= frame) {
		trace_vcrtc_latch(head->index, latch->flip[0].due, true);
		scanout = take_oldest_flip(latch);
		spin_unlock_irq(&latch->lock);
		swap(latch->scanout, scanout);
		vcrtc_scanout_put(scanout);
		spin_lock_irq(&latch->lock);
	}
	known = frame >= latch->known_from;
	spin_unlock_irq(&latch->lock);
	return known;
}

struct vcrtc_plan *vcrtc_latch_meet(struct vcrtc_head *head, const struct vcrtc_scanout *scanout)
{
	struct vcrtc_latch *latch = &head->latch;
	struct vcrtc_layout layout;
	struct vcrtc_plan *plan;

	scanout_layout(scanout, latch->regs, &layout);
	if (!vcrtc_plan_is_for(latch->shown, latch->regs, &layout)) {
		plan = plan_both(latch, latch->regs, &layout, 0, NULL);
		if (IS_ERR(plan))
			return plan;
		vcrtc_plan_put(latch->shown);
		latch->shown = plan;
	}
	return vcrtc_plan_get(latch->shown);
}

void vcrtc_latch_close(struct vcrtc_head *head)
{
	struct vcrtc_latch *latch = &head->latch;

	spin_lock_irq(&latch->lock);
	latch->closed = true;
	spin_unlock_irq(&latch->lock);
	vcrtc_latch_advance(head, U64_MAX);
	vcrtc_scanout_put(latch->scanout);
	latch->scanout = NULL;
	wake_up_all(&latch->wait);
}
