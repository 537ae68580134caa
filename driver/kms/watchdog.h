/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Memory reclaim and the holder of a reservation may both wait for a fence, so the
 * way to its signal must depend on neither. Composing depends on both. The watchdog
 * is the way that does not: from the timer, it fails the fences of a work that stands still.
 */
#ifndef VCRTC_KMS_WATCHDOG_H
#define VCRTC_KMS_WATCHDOG_H

#include <linux/dma-fence.h>
#include <linux/list.h>
#include <linux/spinlock.h>

/* Work that is only slow is given all the time that it takes. */
#define VCRTC_WATCHDOG_SECONDS	10

struct vcrtc_watchdog {
	/* Guards the rest. Taken in the timer; only the fences' lock nests inside. */
	spinlock_t lock;
	struct list_head guarded;	/* oldest first */
	unsigned int progress;		/* as of the last look... */
	ktime_t looked;			/* ...which was then */
	ktime_t stalled;		/* for how long fences have waited, with no progress */
};

struct vcrtc_guarded {
	struct list_head link;
	struct dma_fence *fence;	/* the owner holds it until vcrtc_watchdog_signal() */
};

void vcrtc_watchdog_init(struct vcrtc_watchdog *watchdog);
void vcrtc_watchdog_guard(struct vcrtc_watchdog *watchdog, struct vcrtc_guarded *guarded,
			  struct dma_fence *fence);

/* Signals the fence, with @error or 0, unless the watchdog has. */
void vcrtc_watchdog_signal(struct vcrtc_watchdog *watchdog, struct vcrtc_guarded *guarded,
			   int error);

/* At least once a second, with a count that the work moves on. Any context. */
void vcrtc_watchdog_look(struct vcrtc_watchdog *watchdog, unsigned int progress, ktime_t now);

#endif
