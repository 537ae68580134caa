// SPDX-License-Identifier: GPL-2.0-only
#include "compat.h"
#include "head/trace.h"
#include "head/head.h"

/* Blinking things are lit for this long, and then dark for as long. */
#define BLINK_NS	(500 * NSEC_PER_MSEC)

/* One picture in the making, and what has to be let go afterwards. */
struct picture {
	struct vcrtc_frame frame;
	struct vcrtc_plan *plan;
	struct vcrtc_scanout *scanout;
	ktime_t begun;
};

static int begin_picture(struct vcrtc_head *head, struct vcrtc_scanout *scanout,
			 struct vcrtc_tick tick, struct picture *picture)
{
	struct vcrtc_plan *plan = vcrtc_latch_meet(head, scanout);
	int ret;

	if (IS_ERR(plan))
		return PTR_ERR(plan);
	if (scanout) {
		ret = scanout->ops->begin_read(scanout);
		if (ret) {
			vcrtc_plan_put(plan);
			return ret;
		}
		kref_get(&scanout->ref);
	}
	*picture = (struct picture){
		.frame = {
			.plan = plan,
			.memory = head->memory,
			.planes = scanout ? &scanout->planes : NULL,
			.blink_dark = div_u64(tick.time, BLINK_NS) & 1,
		},
		.plan = plan,
		.scanout = scanout,
		.begun = ktime_get(),
	};
	return 0;
}

static void end_picture(struct vcrtc_head *head, struct picture *picture, u64 frame)
{
	const struct vcrtc_timing *timing = &picture->plan->layout.timing;

	trace_vcrtc_compose(head->index, frame, timing->hbw, timing->vbw,
			    ktime_get() - picture->begun);
	if (picture->scanout) {
		picture->scanout->ops->end_read(picture->scanout);
		vcrtc_scanout_put(picture->scanout);
	}
	vcrtc_plan_put(picture->plan);
}

/*
 * Catches the watcher up, with one picture for each stretch of frames that had the
 * same programming. It then rests for as long as that took, so that a mode that is
 * too fast to compose takes half a CPU and not a whole one.
 */
static void serve_watcher(struct vcrtc_head *head, struct vcrtc_tick tick)
{
	struct vcrtc_scan *scan = &head->scan;
	struct vcrtc_watcher *watcher;
	ktime_t begun = ktime_get();
	struct picture picture;
	u64 first, last;

	spin_lock_irq(&scan->lock);
	watcher = scan->watcher;
	first = scan->watched + 1;
	scan->watched = max(scan->watched, tick.frame);
	spin_unlock_irq(&scan->lock);
	if (!watcher || first > tick.frame)
		return;

	for (; first <= tick.frame; first = last + 1) {
		bool known = vcrtc_latch_advance(head, first);

		last = clamp(vcrtc_latch_next_due(head) - 1, first, tick.frame);
		if (!known || begin_picture(head, head->latch.scanout, tick, &picture))
			continue;
		watcher->show(watcher, &picture.frame, first, last);
		end_picture(head, &picture, last);
	}

	spin_lock_irq(&scan->lock);
	scan->rest_until = 2 * ktime_get() - begun;
	spin_unlock_irq(&scan->lock);
}

static struct vcrtc_request *take_request(struct vcrtc_scan *scan, u64 frame)
{
	struct vcrtc_request *request, *taken = NULL;

	spin_lock_irq(&scan->lock);
	list_for_each_entry(request, &scan->requests, link) {
		if (request->due <= frame) {
			list_del_init(&request->link);
			taken = request;
			break;
		}
	}
	spin_unlock_irq(&scan->lock);
	return taken;
}

static void scan_work(struct work_struct *work)
{
	struct vcrtc_head *head = container_of(work, struct vcrtc_head, scan.work);
	struct vcrtc_tick tick = vcrtc_clock_read(head);
	struct vcrtc_request *request;
	struct picture picture;
	int ret;

	serve_watcher(head, tick);

	/* If that took so long that this frame's flip was dropped, requests get the latest. */
	if (!vcrtc_latch_advance(head, tick.frame)) {
		tick = vcrtc_clock_read(head);
		vcrtc_latch_advance(head, tick.frame);
	}
	while ((request = take_request(&head->scan, tick.frame))) {
		ret = begin_picture(head, request->scanout ?: head->latch.scanout, tick,
				    &picture);
		request->serve(request, ret ? ERR_PTR(ret) : &picture.frame, tick);
		if (!ret)
			end_picture(head, &picture, tick.frame);
		cond_resched();
	}
}

int vcrtc_scan_init(struct vcrtc_head *head)
{
	struct vcrtc_scan *scan = &head->scan;

	INIT_WORK(&scan->work, scan_work);
	spin_lock_init(&scan->lock);
	INIT_LIST_HEAD(&scan->requests);
	scan->queue = alloc_ordered_workqueue("vcrtc%u-scan", 0, head->index);
	return scan->queue ? 0 : -ENOMEM;
}

void vcrtc_scan_fini(struct vcrtc_head *head)
{
	if (head->scan.queue)
		destroy_workqueue(head->scan.queue);
}

void vcrtc_scan_stop(struct vcrtc_head *head)
{
	struct vcrtc_scan *scan = &head->scan;
	struct vcrtc_request *request;

	spin_lock_irq(&scan->lock);
	scan->stopped = true;
	spin_unlock_irq(&scan->lock);
	cancel_work_sync(&scan->work);
	while ((request = take_request(scan, U64_MAX)))
		request->serve(request, ERR_PTR(-ENODEV), vcrtc_clock_read(head));
}

void vcrtc_scan_vblank(struct vcrtc_head *head, struct vcrtc_tick tick)
{
	bool due = vcrtc_latch_next_due(head) <= tick.frame;
	struct vcrtc_scan *scan = &head->scan;
	unsigned long flags;

	spin_lock_irqsave(&scan->lock, flags);
	due = (due || scan->watcher) && tick.time >= scan->rest_until;
	if (due || !list_empty(&scan->requests))
		queue_work(scan->queue, &scan->work);
	spin_unlock_irqrestore(&scan->lock, flags);
}

void vcrtc_scan_request(struct vcrtc_head *head, struct vcrtc_request *request)
{
	struct vcrtc_scan *scan = &head->scan;
	bool stopped;

	INIT_LIST_HEAD(&request->link);
	spin_lock_irq(&scan->lock);
	stopped = scan->stopped;
	if (!stopped) {
		request->due = vcrtc_clock_read(head).frame + !request->scanout;
		list_add_tail(&request->link, &scan->requests);
		if (request->scanout)
			queue_work(scan->queue, &scan->work);
	}
	spin_unlock_irq(&scan->lock);
	if (stopped)
		request->serve(request, ERR_PTR(-ENODEV), vcrtc_clock_read(head));
}

bool vcrtc_scan_cancel(struct vcrtc_head *head, struct vcrtc_request *request)
{
	bool waiting;

	spin_lock_irq(&head->scan.lock);
	waiting = !list_empty(&request->link);
	list_del_init(&request->link);
	spin_unlock_irq(&head->scan.lock);
	return waiting;
}

void vcrtc_scan_watch(struct vcrtc_head *head, struct vcrtc_watcher *watcher)
{
	struct vcrtc_scan *scan = &head->scan;

	spin_lock_irq(&scan->lock);
	swap(scan->watcher, watcher);
	scan->watched = vcrtc_clock_read(head).frame;
	spin_unlock_irq(&scan->lock);
	if (watcher)
		flush_work(&scan->work);
}
