// SPDX-License-Identifier: GPL-2.0-only
/* The reasons for keeping a flip out of the queue: a copy, fault.late and a recorder. */
#include "head/head.h"

/* DRM waits 10 s for a flip. Two frames may follow the delay, and each may last for a second. */
#define MAX_DELAY_MS	5000

static_assert(VCRTC_MAX_HOLD_MS <= MAX_DELAY_MS);

static bool is_copying(struct vcrtc_head *head)
{
	const u64 from = head->flips.holds.copy_from;

	return from != U64_MAX && vcrtc_clock_read(&head->clock).frame >= from;
}

/* Has the recorder yet to capture the last flip in the queue? */
static bool waits_for_recorder(struct vcrtc_head *head)
{
	const struct vcrtc_kms_state *shown = &head->flips.queue[head->flips.count - 1];
	const struct vcrtc_flip_holds *holds = &head->flips.holds;

	return holds->recorder && !holds->recorder_stalled && shown->flips > holds->recorded &&
	       shown->scanout && shown->scanout->master && !vcrtc_head_is_unplugged(head);
}

bool vcrtc_flip_has_holds(struct vcrtc_head *head)
{
	lockdep_assert_held(&head->flips.lock);
	return head->flips.holds.delay_until || is_copying(head) || waits_for_recorder(head);
}

bool vcrtc_flip_begin_holds(struct vcrtc_head *head, const struct vcrtc_scanout *scanout,
			    bool gives_back)
{
	struct vcrtc_flip_holds *holds = &head->flips.holds;
	const u32 late = READ_ONCE(scanout->late);

	lockdep_assert_held(&head->flips.lock);

	/* A flip is not late if its master or its card has gone since the commit began. */
	if (late && scanout->master > head->flips.dropped_master &&
	    !vcrtc_head_is_unplugged(head)) {
		holds->delay_until = vcrtc_clock_request_vblank(&head->clock) - 1 + late;
		holds->delay_limit = ktime_add_ms(ktime_get(), MAX_DELAY_MS);
	}
	if (!holds->delay_until && !(gives_back && is_copying(head)) && !waits_for_recorder(head))
		return false;

	/* The timer ends the holds that have a limit. */
	holds->record_limit = ktime_add_ms(ktime_get(), VCRTC_MAX_HOLD_MS);
	vcrtc_clock_request_vblank(&head->clock);
	return true;
}

void vcrtc_flip_end_holds(struct vcrtc_head *head)
{
	struct vcrtc_flip_holds *holds = &head->flips.holds;

	spin_lock_irq(&head->flips.lock);
	holds->copy_from = U64_MAX;
	holds->delay_until = 0;
	holds->recorder_stalled = true;
	spin_unlock_irq(&head->flips.lock);
	vcrtc_flip_release(head);
}

bool vcrtc_flip_vblank(struct vcrtc_head *head, struct vcrtc_tick tick)
{
	struct vcrtc_flip_holds *holds = &head->flips.holds;
	unsigned long flags;
	bool held;

	spin_lock_irqsave(&head->flips.lock, flags);
	held = head->flips.held;
	if (tick.frame >= holds->delay_until || tick.time >= holds->delay_limit)
		holds->delay_until = 0;
	if (held && tick.time >= holds->record_limit && waits_for_recorder(head))
		holds->recorder_stalled = true;
	spin_unlock_irqrestore(&head->flips.lock, flags);

	if (held)
		vcrtc_flip_release(head);
	return held;
}

u64 vcrtc_flip_hold(struct vcrtc_head *head)
{
	u64 frame;

	spin_lock_irq(&head->flips.lock);
	frame = vcrtc_clock_request_vblank(&head->clock);
	head->flips.holds.copy_from = frame;
	spin_unlock_irq(&head->flips.lock);
	return frame;
}

void vcrtc_flip_end_hold(struct vcrtc_head *head)
{
	spin_lock_irq(&head->flips.lock);
	head->flips.holds.copy_from = U64_MAX;
	spin_unlock_irq(&head->flips.lock);
	vcrtc_flip_release(head);
}

void vcrtc_flip_end_delay(struct vcrtc_head *head)
{
	unsigned long flags;

	spin_lock_irqsave(&head->flips.lock, flags);
	head->flips.holds.delay_until = 0;
	spin_unlock_irqrestore(&head->flips.lock, flags);
	vcrtc_flip_release(head);
}

void vcrtc_flip_hurry(struct vcrtc_head *head, struct vcrtc_scanout *scanout)
{
	/* The queue's lock orders this before vcrtc_flip_begin_holds(), unless that has run. */
	WRITE_ONCE(scanout->late, 0);
	vcrtc_flip_end_delay(head);
}

int vcrtc_flip_begin_recording(struct vcrtc_head *head, const void *recorder)
{
	struct vcrtc_flip_holds *holds = &head->flips.holds;
	int ret = 0;

	spin_lock_irq(&head->flips.lock);
	if (!holds->recorder) {
		holds->recorder = recorder;
		holds->recorded = 0;
	}
	/* A flip whose hold has run out stays free, even if it has not been released yet. */
	if (holds->recorder == recorder)
		holds->recorder_stalled = holds->recorder_stalled && head->flips.held;
	else
		ret = -EBUSY;
	spin_unlock_irq(&head->flips.lock);
	return ret;
}

void vcrtc_flip_recorded(struct vcrtc_head *head, const void *recorder, u64 flips)
{
	struct vcrtc_flip_holds *holds = &head->flips.holds;

	spin_lock_irq(&head->flips.lock);
	if (holds->recorder == recorder)
		holds->recorded = max(holds->recorded, flips);
	spin_unlock_irq(&head->flips.lock);
	vcrtc_flip_release(head);
}

void vcrtc_flip_end_recording(struct vcrtc_head *head, const void *recorder)
{
	bool recording;

	spin_lock_irq(&head->flips.lock);
	recording = head->flips.holds.recorder == recorder;
	if (recording)
		head->flips.holds.recorder = NULL;
	spin_unlock_irq(&head->flips.lock);
	if (recording)
		vcrtc_flip_release(head);
}
