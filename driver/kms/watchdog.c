// SPDX-License-Identifier: GPL-2.0-only
#include "kms/watchdog.h"

void vcrtc_watchdog_init(struct vcrtc_watchdog *watchdog)
{
	*watchdog = (struct vcrtc_watchdog){};
	spin_lock_init(&watchdog->lock);
	INIT_LIST_HEAD(&watchdog->guarded);
}

void vcrtc_watchdog_guard(struct vcrtc_watchdog *watchdog, struct vcrtc_guarded *guarded,
			  struct dma_fence *fence)
{
	guarded->fence = fence;
	spin_lock_irq(&watchdog->lock);
	list_add_tail(&guarded->link, &watchdog->guarded);
	spin_unlock_irq(&watchdog->lock);
}

static void signal_locked(struct vcrtc_watchdog *watchdog, struct vcrtc_guarded *guarded, int error)
{
	lockdep_assert_held(&watchdog->lock);

	list_del_init(&guarded->link);
	if (error)
		dma_fence_set_error(guarded->fence, error);
	dma_fence_signal(guarded->fence);
	watchdog->stalled = 0;
}

void vcrtc_watchdog_signal(struct vcrtc_watchdog *watchdog, struct vcrtc_guarded *guarded,
			   int error)
{
	spin_lock_irq(&watchdog->lock);
	if (!list_empty(&guarded->link))
		signal_locked(watchdog, guarded, error);
	spin_unlock_irq(&watchdog->lock);
}

void vcrtc_watchdog_look(struct vcrtc_watchdog *watchdog, unsigned int progress, ktime_t now)
{
	struct vcrtc_guarded *guarded, *next;
	unsigned long flags;

	spin_lock_irqsave(&watchdog->lock, flags);
	/* If the look itself is late, the whole machine was stopped, and not just the work. */
	if (progress == watchdog->progress && !list_empty(&watchdog->guarded))
		watchdog->stalled += min_t(ktime_t, now - watchdog->looked, NSEC_PER_SEC);
	else
		watchdog->stalled = 0;
	watchdog->progress = progress;
	watchdog->looked = now;

	if (watchdog->stalled > ktime_set(VCRTC_WATCHDOG_SECONDS, 0))
		list_for_each_entry_safe(guarded, next, &watchdog->guarded, link)
			signal_locked(watchdog, guarded, -ETIMEDOUT);
	spin_unlock_irqrestore(&watchdog->lock, flags);
}
