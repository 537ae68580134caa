// SPDX-License-Identifier: GPL-2.0-only
/* The vblank work: it latches what is due, and composes whole frames for captures and CRCs. */
#include <linux/dma-fence.h>
#include <linux/memcontrol.h>
#include <linux/sched/mm.h>

#include "head/head.h"

/* Flips must overtake this many attempts in a row, direct or by copy, before one is held. */
#define MISSES_BEFORE_HOLD	3

/*
 * If the microcode reads the frame's number, each frame needs a picture of its own. A watcher
 * that has fallen behind then gets only this many of the latest, so that it can catch up.
 */
#define MAX_CATCH_UP		8

/* A capture on its caller's stack. The lock of the scan guards @link, @due and @cancelled. */
struct capture_request {
	struct list_head link;		/* empty while the work has the request */
	u64 due;
	bool cancelled;
	bool missed;			/* a flip has overtaken an attempt */
	struct vcrtc_viewer *viewer;
	struct mem_cgroup *memcg;
	struct completion done;
	int result;
};

u64 vcrtc_view_find_damage(const struct vcrtc_view *view, u64 token, unsigned long *rows)
{
	struct vcrtc_head *head = view->head;

	return vcrtc_damage_find_rows(&head->damage, &view->frame, &head->scan.snapshot.damage,
				      token, rows);
}

int vcrtc_view_compose(const struct vcrtc_view *view, const struct vcrtc_target *target)
{
	const struct vcrtc_snapshot *snapshot = &view->head->scan.snapshot;
	const struct vcrtc_scanout *in_place = snapshot->copied ? NULL : view->scanout;
	struct vcrtc_render *render;
	int ret;

	if (vcrtc_flip_is_given_back(view->head, in_place))
		return -ESTALE;
	render = vcrtc_render_create(view->head, &view->frame, target);
	if (!render)
		return -ENOMEM;
	if (view->newest)
		vcrtc_render_with_drawing(render);
	ret = vcrtc_render_run(render, in_place, view->tick.frame);
	vcrtc_render_destroy(render);
	return ret;
}

/* Offer @view to @viewer with the plan of its frame, which is derived from @plan. */
static int show_plan(struct vcrtc_viewer *viewer, struct vcrtc_view *view, struct vcrtc_plan *plan)
{
	struct vcrtc_head *head = view->head;
	int ret;

	plan = vcrtc_planner_for_frame(head, plan, view->tick.frame);
	if (IS_ERR(plan))
		return PTR_ERR(plan);
	vcrtc_frame_init(&view->frame, head, plan, &head->scan.snapshot.planes, view->tick.time);
	view->frame.bpc = view->scanout ? view->scanout->signal.max_bpc : 0;
	ret = viewer->show(viewer, view);
	vcrtc_plan_put(plan);
	return ret;
}

/* Offer the frames that @view stands for one by one, because no two need look alike. */
static int show_each_frame(struct vcrtc_viewer *viewer, struct vcrtc_view *view,
			   struct vcrtc_plan *plan)
{
	u64 last = view->tick.frame, frame = min(view->first, last);
	const bool newest = view->newest;
	int ret = 0;

	if (last - frame >= MAX_CATCH_UP)
		frame = last - MAX_CATCH_UP + 1;
	for (; !ret && frame <= last; frame++) {
		view->tick.frame = frame;
		view->since = frame;
		view->newest = newest && frame == last;
		view->first = frame;
		ret = show_plan(viewer, view, plan);
	}
	view->newest = newest;
	return ret;
}

/* Offer the snapshot, combined with the latched registers, to @viewer. */
static int show_snapshot(struct vcrtc_head *head, struct vcrtc_viewer *viewer,
			 struct vcrtc_view *view)
{
	struct vcrtc_snapshot *snapshot = &head->scan.snapshot;
	struct vcrtc_regs *regs = head->reg_latch.regs;
	struct vcrtc_layout layout;
	struct vcrtc_plan *plan;
	int ret;

	vcrtc_kms_state_layout(&snapshot->state, regs, &layout);
	plan = vcrtc_planner_combine(head, regs, &layout, 0, NULL);
	if (IS_ERR(plan))
		return PTR_ERR(plan);
	view->scanout = snapshot->state.scanout;
	view->flips = snapshot->state.flips;
	view->since = max(snapshot->state.from, head->reg_latch.from);
	view->first = max(view->first, view->since);
	if (plan->reads_frame)
		ret = show_each_frame(viewer, view, plan);
	else
		ret = show_plan(viewer, view, plan);
	vcrtc_plan_put(plan);
	return ret;
}

/*
 * Offer the frame of @view to @viewer: from the copy if there is one, or else directly.
 * If a flip overtakes the newest frame, prepare for a copy of a later frame.
 */
static int show_frame(struct vcrtc_head *head, struct vcrtc_viewer *viewer,
		      struct mem_cgroup *memcg, struct vcrtc_view *view)
{
	struct vcrtc_snapshot *snapshot = &head->scan.snapshot;
	struct mem_cgroup *old_memcg = set_active_memcg(memcg);
	int ret;

	if (snapshot->copied) {
		ret = show_snapshot(head, viewer, view);
	} else {
		ret = vcrtc_snapshot_take(head, snapshot, view->tick.frame);
		if (!ret) {
			ret = show_snapshot(head, viewer, view);
			vcrtc_snapshot_drop(head, snapshot);
		}
		if (ret == -ESTALE && view->newest)
			ret = vcrtc_snapshot_reserve(head, snapshot) ?: ret;
	}
	set_active_memcg(old_memcg);
	return ret;
}

/*
 * Bring the watcher up to @tick, with one picture for each run of frames that had the
 * same registers and planes, unless the microcode reads the frame's number. Returns whether
 * a flip overtook the last of these.
 */
static bool serve_watcher(struct vcrtc_head *head, struct vcrtc_tick tick)
{
	struct vcrtc_scan *scan = &head->scan;
	struct vcrtc_viewer *watcher;
	struct mem_cgroup *memcg;
	u64 first, last;
	int ret = 0;

	spin_lock_irq(&scan->lock);
	watcher = scan->watcher;
	memcg = scan->watcher_memcg;
	first = scan->watched + 1;
	scan->watched = max(scan->watched, tick.frame);
	spin_unlock_irq(&scan->lock);

	for (; watcher && first <= tick.frame; first = last + 1) {
		struct vcrtc_view view = { .head = head, .tick = tick, .first = first };

		vcrtc_reg_latch_advance(head, first);
		last = min(vcrtc_reg_latch_due(head), vcrtc_flip_next_change(head, first)) - 1;
		last = clamp(last, first, tick.frame);
		view.tick.frame = last;
		view.newest = last == tick.frame;

		/* A copy is of the planes of @tick, and cannot show those of earlier frames. */
		if (scan->snapshot.copied && last < scan->snapshot.state.from)
			continue;
		ret = show_frame(head, watcher, memcg, &view);
	}
	return ret == -ESTALE;
}

static struct capture_request *take_capture(struct vcrtc_scan *scan, u64 frame)
{
	struct capture_request *request, *taken = NULL;

	spin_lock_irq(&scan->lock);
	list_for_each_entry(request, &scan->captures, link) {
		if (request->due <= frame) {
			list_del_init(&request->link);
			taken = request;
			break;
		}
	}
	spin_unlock_irq(&scan->lock);
	return taken;
}

/* Queue @request for the next frame. Returns 0, or the error that ends it instead. */
static int queue_capture(struct vcrtc_head *head, struct capture_request *request)
{
	struct vcrtc_scan *scan = &head->scan;
	int ret = 0;

	spin_lock_irq(&scan->lock);
	if (scan->stopped) {
		ret = -ENODEV;
	} else if (request->cancelled) {
		ret = -ERESTARTSYS;
	} else {
		request->due = vcrtc_clock_request_vblank(&head->clock);
		list_add_tail(&request->link, &scan->captures);
	}
	spin_unlock_irq(&scan->lock);
	return ret;
}

static void finish_capture(struct capture_request *request, int result)
{
	request->result = result;
	complete(&request->done);
}

/* Serve the captures that are due by @tick. Returns whether a flip overtook any of them. */
static bool serve_captures(struct vcrtc_head *head, struct vcrtc_tick tick)
{
	struct capture_request *request;
	bool missed = false;
	int ret;

	while ((request = take_capture(&head->scan, tick.frame))) {
		struct vcrtc_view view = {
			.head = head, .tick = tick, .newest = true, .first = tick.frame,
		};

		ret = show_frame(head, request->viewer, request->memcg, &view);
		if (ret == -ESTALE) {
			missed = true;
			request->missed = true;
			ret = queue_capture(head, request);
			if (!ret)
				continue;
		}
		finish_capture(request, ret);
		cond_resched();
	}
	return missed;
}

/* Leave a copy of @frame in the snapshot, unless a flip overtakes it or it does not fit. */
static void copy_frame(struct vcrtc_head *head, u64 frame)
{
	struct vcrtc_snapshot *snapshot = &head->scan.snapshot;

	if (!vcrtc_snapshot_take(head, snapshot, frame) && !vcrtc_snapshot_copy(head, snapshot))
		vcrtc_snapshot_drop(head, snapshot);
}

/*
 * Wait for the next frame, and copy it while flips are held. The fence of a held flip
 * depends on this function, so it must not allocate or take a reservation lock.
 */
static struct vcrtc_tick copy_next_frame_with_hold(struct vcrtc_head *head)
{
	bool cookie = dma_fence_begin_signalling();
	struct vcrtc_clock *clock = &head->clock;
	u64 frame = vcrtc_flip_hold(head);
	struct vcrtc_tick tick;

	wait_event(clock->wait,
		   vcrtc_clock_reached_or_arm(clock, frame) ||
		   vcrtc_clock_next(clock) == KTIME_MAX);
	tick = vcrtc_clock_read(clock);
	copy_frame(head, tick.frame);
	vcrtc_flip_end_hold(head);
	dma_fence_end_signalling(cookie);
	return tick;
}

/* Is a capture waiting for its next attempt? Then the success of another viewer proves nothing. */
static bool has_missed_capture(struct vcrtc_scan *scan)
{
	struct capture_request *request;
	bool missed = false;

	spin_lock_irq(&scan->lock);
	list_for_each_entry(request, &scan->captures, link)
		missed |= request->missed;
	spin_unlock_irq(&scan->lock);
	return missed;
}

/* Serve all viewers, and choose how to read the next frame. */
static void serve_frame(struct vcrtc_head *head, struct vcrtc_tick tick)
{
	struct vcrtc_scan *scan = &head->scan;
	struct vcrtc_snapshot *snapshot = &scan->snapshot;
	bool missed = serve_watcher(head, tick);

	vcrtc_reg_latch_advance(head, tick.frame);
	missed |= serve_captures(head, tick);

	if (missed) {
		scan->misses++;
		scan->use_copy = true;
	} else if (!has_missed_capture(scan)) {
		scan->misses = 0;
		if (snapshot->copied)
			scan->use_copy = vcrtc_flip_is_given_back(head, snapshot->state.scanout);
	}

	if (snapshot->copied)
		vcrtc_snapshot_drop(head, snapshot);
	if (snapshot->storage)
		mod_delayed_work(scan->wq, &scan->idle_work, HZ);
}

/* Is a viewer waiting for the frame of @tick? */
static bool has_viewer(struct vcrtc_scan *scan, struct vcrtc_tick tick)
{
	struct capture_request *oldest;

	lockdep_assert_held(&scan->lock);
	oldest = list_first_entry_or_null(&scan->captures, struct capture_request, link);
	return (oldest && oldest->due <= tick.frame) ||
	       (scan->watcher && scan->watched < tick.frame && tick.time >= scan->rest_until);
}

/* Is there a transaction to latch, or an old scanout to retire? */
static bool has_changes(struct vcrtc_head *head, struct vcrtc_tick tick)
{
	struct vcrtc_scan *scan = &head->scan;

	lockdep_assert_held(&scan->lock);
	if (vcrtc_reg_latch_due(head) <= tick.frame)
		return true;
	/* While a watcher rests, old flips stay in the queue so that it can catch up. */
	return !scan->watcher && vcrtc_flip_next_change(head, scan->retired) <= tick.frame;
}

/* If a run took longer than a frame, let the watcher rest for as long: it gets half a CPU. */
static void rest_if_slow(struct vcrtc_head *head, ktime_t start)
{
	u32 period = vcrtc_clock_period(&head->clock);
	ktime_t now = ktime_get();

	spin_lock_irq(&head->scan.lock);
	if (head->scan.watcher && now - start > period)
		head->scan.rest_until = now + (now - start);
	spin_unlock_irq(&head->scan.lock);
}

static void scan_work(struct work_struct *work)
{
	struct vcrtc_head *head = container_of(work, struct vcrtc_head, scan.work);
	struct vcrtc_tick tick = vcrtc_clock_read(&head->clock);
	struct vcrtc_scan *scan = &head->scan;
	ktime_t start = ktime_get();
	bool viewed, due;

	spin_lock_irq(&scan->lock);
	viewed = has_viewer(scan, tick);
	due = viewed || has_changes(head, tick);
	/* A resting watcher must still see its frames before they are latched or retired. */
	viewed |= !!scan->watcher;
	spin_unlock_irq(&scan->lock);
	if (!due)
		return;

	if (viewed) {
		if (scan->use_copy)
			copy_frame(head, tick.frame);
		serve_frame(head, tick);
		if (scan->misses >= MISSES_BEFORE_HOLD) {
			tick = copy_next_frame_with_hold(head);
			serve_frame(head, tick);
		}
		rest_if_slow(head, start);
	}

	vcrtc_reg_latch_advance(head, tick.frame);
	vcrtc_flip_retire(head, tick.frame);
	spin_lock_irq(&scan->lock);
	scan->retired = tick.frame;
	spin_unlock_irq(&scan->lock);
}

static void idle_work(struct work_struct *work)
{
	struct vcrtc_scan *scan = container_of(work, struct vcrtc_scan, idle_work.work);
	bool viewed;

	spin_lock_irq(&scan->lock);
	viewed = scan->watcher || !list_empty(&scan->captures);
	spin_unlock_irq(&scan->lock);
	if (viewed) {
		queue_delayed_work(scan->wq, &scan->idle_work, HZ);
		return;
	}
	vcrtc_snapshot_free_storage(&scan->snapshot);
	scan->use_copy = false;
	scan->misses = 0;
}

bool vcrtc_scan_vblank(struct vcrtc_head *head, struct vcrtc_tick tick)
{
	struct vcrtc_scan *scan = &head->scan;
	unsigned long flags;
	bool again;

	spin_lock_irqsave(&scan->lock, flags);
	if (has_viewer(scan, tick) || has_changes(head, tick))
		queue_work(scan->wq, &scan->work);
	again = scan->watcher || !list_empty(&scan->captures);
	spin_unlock_irqrestore(&scan->lock, flags);

	return again || vcrtc_reg_latch_due(head) != U64_MAX ||
	       vcrtc_flip_next_change(head, tick.frame) != U64_MAX;
}

int vcrtc_scan_capture(struct vcrtc_head *head, struct vcrtc_viewer *viewer)
{
	struct capture_request request = { .viewer = viewer };
	int ret;

	init_completion(&request.done);
	request.memcg = get_mem_cgroup_from_mm(current->mm);
	ret = queue_capture(head, &request);
	if (!ret && wait_for_completion_interruptible(&request.done)) {
		spin_lock_irq(&head->scan.lock);
		request.cancelled = true;
		if (!list_empty(&request.link)) {
			list_del(&request.link);
			finish_capture(&request, -ERESTARTSYS);
		}
		spin_unlock_irq(&head->scan.lock);
		wait_for_completion(&request.done);
	}
	mem_cgroup_put(request.memcg);
	return ret ?: request.result;
}

void vcrtc_scan_watch(struct vcrtc_head *head, struct vcrtc_viewer *viewer)
{
	struct mem_cgroup *memcg = viewer ? get_mem_cgroup_from_mm(current->mm) : NULL;
	struct vcrtc_scan *scan = &head->scan;

	spin_lock_irq(&scan->lock);
	swap(scan->watcher, viewer);
	swap(scan->watcher_memcg, memcg);
	scan->watched = vcrtc_clock_request_vblank(&head->clock) - 1;
	scan->rest_until = 0;
	spin_unlock_irq(&scan->lock);

	if (viewer)
		flush_work(&scan->work);
	mem_cgroup_put(memcg);
}

int vcrtc_scan_init(struct vcrtc_head *head)
{
	struct vcrtc_scan *scan = &head->scan;

	INIT_WORK(&scan->work, scan_work);
	INIT_DELAYED_WORK(&scan->idle_work, idle_work);
	spin_lock_init(&scan->lock);
	INIT_LIST_HEAD(&scan->captures);
	scan->wq = alloc_ordered_workqueue("vcrtc%u-scan", 0, head->index);
	return scan->wq ? 0 : -ENOMEM;
}

void vcrtc_scan_stop(struct vcrtc_head *head)
{
	struct vcrtc_scan *scan = &head->scan;
	struct capture_request *request;

	spin_lock_irq(&scan->lock);
	scan->stopped = true;
	spin_unlock_irq(&scan->lock);
	cancel_work_sync(&scan->work);
	cancel_delayed_work_sync(&scan->idle_work);
	vcrtc_snapshot_free_storage(&scan->snapshot);
	while ((request = take_capture(scan, U64_MAX)))
		finish_capture(request, -ENODEV);
}

void vcrtc_scan_fini(struct vcrtc_head *head)
{
	if (head->scan.wq)
		destroy_workqueue(head->scan.wq);
}
