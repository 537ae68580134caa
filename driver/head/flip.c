// SPDX-License-Identifier: GPL-2.0-only
/* The flip queue: which scanout each frame shows, and when its buffers are given back. */
#include "chip/registers/timing.h"
#include "head/head.h"
#include "head/trace.h"

static void free_released(struct work_struct *work)
{
	struct vcrtc_flip_queue *flips = container_of(work, struct vcrtc_flip_queue, release_work);
	struct llist_node *first = llist_del_all(&flips->released);
	struct vcrtc_scanout *scanout, *next;

	llist_for_each_entry_safe(scanout, next, first, release_node)
		scanout->ops->free(scanout);
}

/* Like vcrtc_scanout_put(), but for any context. */
static void put_atomic(struct vcrtc_flip_queue *flips, struct vcrtc_scanout *scanout)
{
	if (scanout && refcount_dec_and_test(&scanout->ref)) {
		llist_add(&scanout->release_node, &flips->released);
		queue_work(vcrtc_release_wq, &flips->release_work);
	}
}

void vcrtc_flip_queue_init(struct vcrtc_head *head)
{
	struct vcrtc_flip_queue *flips = &head->flips;

	spin_lock_init(&flips->lock);
	flips->count = 1;
	flips->holds.copy_from = U64_MAX;
	init_llist_head(&flips->released);
	INIT_WORK(&flips->release_work, free_released);
}

static void drop_oldest(struct vcrtc_flip_queue *flips)
{
	put_atomic(flips, flips->queue[0].scanout);
	memmove(flips->queue, flips->queue + 1, --flips->count * sizeof(*flips->queue));
}

void vcrtc_flip_queue_close(struct vcrtc_head *head)
{
	struct vcrtc_flip_queue *flips = &head->flips;

	spin_lock_irq(&flips->lock);
	flips->closed = true;
	while (flips->count > 1)
		drop_oldest(flips);
	put_atomic(flips, flips->queue[0].scanout);
	put_atomic(flips, flips->latest.scanout);
	flips->queue[0] = (struct vcrtc_kms_state){};
	flips->latest = (struct vcrtc_kms_state){};
	spin_unlock_irq(&flips->lock);
	flush_work(&flips->release_work);
}

/* Compare the source rectangles too, since a client may flip between parts of one buffer. */
static bool shows_same_pixels(const struct vcrtc_plane *a, const struct vcrtc_plane *b)
{
	return a->format == b->format && !memcmp(a->pixels, b->pixels, sizeof(a->pixels)) &&
	       a->src_x == b->src_x && a->src_width == b->src_width &&
	       a->src_y == b->src_y && a->src_height == b->src_height;
}

static bool still_shows(const struct vcrtc_scanout *scanout, const struct vcrtc_plane *plane)
{
	unsigned int i;

	for (i = 0; i < VCRTC_PLANES; i++)
		if (shows_same_pixels(vcrtc_plane_at(&scanout->planes, i), plane))
			return true;
	return false;
}

/* Does a flip from @old, which may be NULL, to @new give a buffer back? */
static bool gives_back(const struct vcrtc_scanout *old, const struct vcrtc_scanout *new)
{
	unsigned int i;

	for (i = 0; old && i < VCRTC_PLANES; i++) {
		const struct vcrtc_plane *plane = vcrtc_plane_at(&old->planes, i);

		if (plane->format && !still_shows(new, plane))
			return true;
	}
	return false;
}

static void mark_given_back(struct vcrtc_scanout *old, const struct vcrtc_scanout *new, u64 frame)
{
	if (old && frame < (u64)atomic64_read(&old->given_back_in) && gives_back(old, new))
		atomic64_set(&old->given_back_in, frame);
}

/* Append @flips->latest to the queue for the next frame, and return the number of that. */
static u64 queue_latest(struct vcrtc_head *head)
{
	struct vcrtc_flip_queue *flips = &head->flips;
	struct vcrtc_kms_state *latest = &flips->latest;
	struct vcrtc_variable_refresh variable = {};
	u32 period_ns = 0;

	lockdep_assert_held(&flips->lock);
	if (latest->master_mode) {
		period_ns = vcrtc_timing_period_ns(&latest->scanout->timing);
		variable = latest->scanout->variable;
	}
	vcrtc_clock_set_master_period(&head->clock, period_ns);
	latest->from = vcrtc_clock_request_flip(&head->clock, variable);

	/* Of several changes within one frame, only the last is ever shown. */
	if (flips->queue[flips->count - 1].from == latest->from)
		put_atomic(flips, flips->queue[--flips->count].scanout);
	else if (flips->count == VCRTC_FLIP_QUEUE_SIZE)
		drop_oldest(flips);

	vcrtc_scanout_get(latest->scanout);
	flips->queue[flips->count++] = *latest;
	return latest->from;
}

/* Queue the flip to @flips->latest, and mark the scanouts that it replaces. */
static u64 queue_flip(struct vcrtc_head *head, unsigned int flags)
{
	struct vcrtc_flip_queue *flips = &head->flips;
	u64 frame = queue_latest(head);
	u64 completes_in = flags & VCRTC_FLIP_IMMEDIATE ? frame - 1 : frame;
	unsigned int i;

	for (i = 0; i < flips->count - 1; i++)
		mark_given_back(flips->queue[i].scanout, flips->latest.scanout, completes_in);
	mark_given_back(flips->reading, flips->latest.scanout, completes_in);

	/* Order the marks before the completion. Pairs with vcrtc_flip_is_given_back(). */
	smp_mb();
	return frame;
}

static void set_latest(struct vcrtc_flip_queue *flips, struct vcrtc_scanout *scanout,
		       unsigned int flags)
{
	const struct vcrtc_rect *cursor = &scanout->planes.upper[VCRTC_OVERLAYS].rect;
	struct vcrtc_kms_state *latest = &flips->latest;

	put_atomic(flips, latest->scanout);
	latest->scanout = vcrtc_scanout_get(scanout);
	latest->flips++;
	latest->master_mode = scanout->master > flips->dropped_master;
	if (!(flags & VCRTC_FLIP_KEEP_CURSOR)) {
		latest->cursor_x = cursor->x;
		latest->cursor_y = cursor->y;
	}
}

void vcrtc_flip_release(struct vcrtc_head *head)
{
	struct vcrtc_flip_queue *flips = &head->flips;
	struct vcrtc_scanout *scanout = NULL;
	unsigned long flags;
	u64 frame;

	spin_lock_irqsave(&flips->lock, flags);
	if (flips->held && !flips->closed && !vcrtc_flip_has_holds(head)) {
		WRITE_ONCE(flips->held, false);
		scanout = vcrtc_scanout_get(flips->latest.scanout);
		frame = queue_flip(head, flips->held_flags);
	}
	spin_unlock_irqrestore(&flips->lock, flags);

	if (scanout)
		scanout->ops->queued(scanout, frame);
	put_atomic(flips, scanout);
}

void vcrtc_flip_submit(struct vcrtc_head *head, struct vcrtc_scanout *scanout, unsigned int flags)
{
	struct vcrtc_flip_queue *flips = &head->flips;
	bool held = false;
	u64 frame = 0;

	/* A flip can follow a held one if DRM has timed out waiting. Release the held one first. */
	if (READ_ONCE(flips->held))
		vcrtc_flip_end_holds(head);

	spin_lock_irq(&flips->lock);
	if (!flips->closed) {
		held = vcrtc_flip_begin_holds(head, scanout,
					      gives_back(flips->latest.scanout, scanout));
		set_latest(flips, scanout, flags);
		WRITE_ONCE(flips->held, held);
		flips->held_flags = flags;
		if (!held)
			frame = queue_flip(head, flags);
	}
	spin_unlock_irq(&flips->lock);

	if (!held)
		scanout->ops->queued(scanout, frame);
}

/* Queue a change to @flips->latest. If a flip is held, the change is queued with that later. */
static void queue_change(struct vcrtc_head *head)
{
	if (!head->flips.held && !head->flips.closed)
		queue_latest(head);
}

void vcrtc_flip_move_cursor(struct vcrtc_head *head, s32 x, s32 y)
{
	struct vcrtc_flip_queue *flips = &head->flips;

	spin_lock_irq(&flips->lock);
	flips->latest.cursor_x = x;
	flips->latest.cursor_y = y;
	queue_change(head);
	spin_unlock_irq(&flips->lock);
}

void vcrtc_flip_drop_master(struct vcrtc_head *head, u64 master)
{
	struct vcrtc_flip_queue *flips = &head->flips;

	spin_lock_irq(&flips->lock);
	flips->dropped_master = master;
	if (flips->latest.master_mode) {
		flips->latest.master_mode = false;
		queue_change(head);
	}
	spin_unlock_irq(&flips->lock);

	/* The console, or the next master, must not wait for this one's late flip. */
	vcrtc_flip_end_delay(head);
}

void vcrtc_kms_state_layout(const struct vcrtc_kms_state *state, const struct vcrtc_regs *regs,
			    struct vcrtc_layout *layout)
{
	struct vcrtc_rect *cursor = &layout->plane[VCRTC_OVERLAYS].rect;
	const struct vcrtc_scanout *scanout = state->scanout;

	vcrtc_planes_layout(scanout ? &scanout->planes : NULL,
			    state->master_mode ? &scanout->timing : &regs->timing, layout);
	if (cursor->width) {
		cursor->x = state->cursor_x;
		cursor->y = state->cursor_y;
	}
}

bool vcrtc_flip_latest_layout(struct vcrtc_head *head, const struct vcrtc_regs *regs,
			      struct vcrtc_layout *layout)
{
	struct vcrtc_flip_queue *flips = &head->flips;
	bool master;

	spin_lock_irq(&flips->lock);
	vcrtc_kms_state_layout(&flips->latest, regs, layout);
	master = flips->latest.master_mode;
	spin_unlock_irq(&flips->lock);
	return master;
}

void vcrtc_flip_latest_signal(struct vcrtc_head *head, struct vcrtc_signal *signal)
{
	struct vcrtc_flip_queue *flips = &head->flips;

	spin_lock_irq(&flips->lock);
	*signal = flips->latest.scanout ? flips->latest.scanout->signal : (struct vcrtc_signal){};
	spin_unlock_irq(&flips->lock);
}

u64 vcrtc_flip_next_change(struct vcrtc_head *head, u64 frame)
{
	struct vcrtc_flip_queue *flips = &head->flips;
	u64 next = U64_MAX;
	unsigned long flags;
	unsigned int i;

	spin_lock_irqsave(&flips->lock, flags);
	for (i = flips->count; i-- && flips->queue[i].from > frame;)
		next = flips->queue[i].from;
	spin_unlock_irqrestore(&flips->lock, flags);
	return next;
}

void vcrtc_flip_retire(struct vcrtc_head *head, u64 frame)
{
	struct vcrtc_flip_queue *flips = &head->flips;

	spin_lock_irq(&flips->lock);
	while (flips->count > 1 && flips->queue[1].from <= frame) {
		trace_vcrtc_latch(head->index, flips->queue[1].from, true);
		drop_oldest(flips);
	}
	spin_unlock_irq(&flips->lock);
}

bool vcrtc_flip_get_state(struct vcrtc_head *head, u64 frame, struct vcrtc_kms_state *state)
{
	struct vcrtc_flip_queue *flips = &head->flips;
	unsigned int i;

	spin_lock_irq(&flips->lock);
	for (i = flips->count; i && flips->queue[i - 1].from > frame; i--)
		;
	if (i) {
		*state = flips->queue[i - 1];
		flips->reading = vcrtc_scanout_get(state->scanout);
	}
	spin_unlock_irq(&flips->lock);
	return i;
}

void vcrtc_flip_put_state(struct vcrtc_head *head, struct vcrtc_kms_state *state)
{
	spin_lock_irq(&head->flips.lock);
	head->flips.reading = NULL;
	put_atomic(&head->flips, state->scanout);
	spin_unlock_irq(&head->flips.lock);
	state->scanout = NULL;
}

bool vcrtc_flip_is_given_back(struct vcrtc_head *head, const struct vcrtc_scanout *scanout)
{
	u64 frame;

	if (!scanout)
		return false;

	/* Order the caller's reads of pixels before the test. Pairs with queue_flip(). */
	smp_mb();
	frame = atomic64_read(&scanout->given_back_in);
	return frame != U64_MAX && vcrtc_clock_read(&head->clock).frame >= frame;
}
