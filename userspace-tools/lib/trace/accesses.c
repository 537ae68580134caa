// SPDX-License-Identifier: GPL-2.0-only
/* Collects the bus's events a raster at a time, gives them their times, and puts them in order. */
#include "trace/trace.h"

#define PS_DIGITS_PER_MS	9

struct recorder {
	struct vcrtc_bus_probe probe;
	struct vcrtc_bus_trace *trace;
	u64 end_ps;

	/* The events of the current raster. Until it ends, their data are offsets into @bytes. */
	struct vcrtc_timed_event *event;
	size_t count, capacity;
	u8 *bytes;
	size_t used, room;
	bool out_of_memory;
};

s64 vcrtc_bus_trace_ps(const struct vcrtc_bus_trace *trace, s64 time)
{
	const struct vcrtc_timing *timing = &trace->model->plan->layout.timing;
	const s64 slots = vcrtc_bus_slots(&trace->model->plan->regs->bus);
	const s64 per_ms = slots * timing->clock;
	s64 ps, rest;

	time += ((s64)(timing->vsw + timing->vbs) * timing->hc + timing->hsw + timing->hbs) * slots;
	ps = time / per_ms;
	rest = time % per_ms;
	/* Divide three digits at a time, which cannot overflow. */
	for (int digits = 0; digits < PS_DIGITS_PER_MS; digits += 3) {
		ps = ps * 1000 + rest * 1000 / per_ms;
		rest = rest * 1000 % per_ms;
	}
	return ps;
}

static bool make_room(void **array, size_t *capacity, size_t wanted, size_t size)
{
	void *larger;

	if (*array && wanted <= *capacity)
		return true;
	larger = reallocarray(*array, 2 * wanted + 1, size);
	if (!larger)
		return false;
	*array = larger;
	*capacity = 2 * wanted + 1;
	return true;
}

static void on_event(struct vcrtc_bus_probe *probe, const struct vcrtc_bus_event *event)
{
	struct recorder *r = container_of(probe, struct recorder, probe);
	const size_t size = event->data ? event->size : 0;

	/* No engine is attached for the frame after the last, so its reads have no data. */
	if (event->op == VCRTC_BUS_READ && !event->data)
		return;
	if (!make_room((void **)&r->event, &r->capacity, r->count + 1, sizeof(*r->event)) ||
	    !make_room((void **)&r->bytes, &r->room, r->used + size, 1)) {
		r->out_of_memory = true;
		return;
	}
	r->event[r->count] = (struct vcrtc_timed_event){
		.event = *event,
		.order = r->count,
		.offset = r->used,
	};
	r->count++;
	if (size)
		memcpy(r->bytes + r->used, event->data, size);
	r->used += size;
}

static void set_times(const struct recorder *r, const struct vcrtc_arbiter *arbiter,
		      struct vcrtc_timed_event *timed)
{
	const struct vcrtc_grid *grid = &arbiter->schedule->grid;
	const u32 slot = timed->event.slot, cycle = vcrtc_memory_cycle_of(grid, slot);

	timed->slot_start = vcrtc_slot_ps(r->trace, arbiter, slot);
	timed->slot_end = vcrtc_slot_ps(r->trace, arbiter, slot + 1);
	timed->start = timed->event.op == VCRTC_BUS_BUFFER ? timed->slot_end : timed->slot_start;
	timed->end = timed->slot_end;
	if (timed->event.bank == VCRTC_NO_BANK)
		return;
	timed->start = vcrtc_slot_ps(r->trace, arbiter, vcrtc_memory_cycle_start(grid, cycle));
	timed->end = vcrtc_slot_ps(r->trace, arbiter, vcrtc_memory_cycle_start(grid, cycle + 1));
}

static int by_time(const void *left, const void *right)
{
	const struct vcrtc_timed_event *a = left, *b = right;

	if (a->start != b->start)
		return a->start < b->start ? -1 : 1;
	return a->order < b->order ? -1 : 1;
}

/* Divide a memory cycle among the @count events that start with it, where they share a bank. */
static void share_memory_cycle(struct vcrtc_timed_event *timed, size_t count)
{
	u32 sharers[VCRTC_MAX_BANKS] = { }, done[VCRTC_MAX_BANKS] = { };

	for (size_t i = 0; i < count; i++)
		if (timed[i].event.shared)
			sharers[timed[i].event.bank]++;

	for (; count; count--, timed++) {
		const s64 start = timed->start, length = timed->end - start;
		const s32 bank = timed->event.bank;

		if (!timed->event.shared)
			continue;
		timed->start = start + length * done[bank]++ / sharers[bank];
		timed->end = start + length * done[bank] / sharers[bank];
	}
}

static void put_in_order(struct recorder *r)
{
	size_t end;

	if (!r->count)
		return;
	qsort(r->event, r->count, sizeof(*r->event), by_time);
	for (size_t first = 0; first < r->count; first = end) {
		for (end = first; end < r->count && r->event[end].start == r->event[first].start;)
			end++;
		share_memory_cycle(r->event + first, end - first);
	}
	qsort(r->event, r->count, sizeof(*r->event), by_time);
}

static void on_raster_done(struct vcrtc_bus_probe *probe, const struct vcrtc_arbiter *arbiter)
{
	struct recorder *r = container_of(probe, struct recorder, probe);
	size_t kept = 0;

	for (size_t i = 0; i < r->count; i++) {
		struct vcrtc_timed_event *timed = &r->event[i];

		set_times(r, arbiter, timed);
		if (timed->event.data)
			timed->event.data = r->bytes + timed->offset;
		/* With no vertical back porch or sync, the first reads may precede time 0. */
		if (timed->start < (s64)r->end_ps && (timed->start >= 0 || timed->event.data))
			r->event[kept++] = *timed;
	}
	r->count = kept;
	put_in_order(r);
	if (!r->out_of_memory)
		r->trace->raster(r->trace, arbiter, r->event, r->count);
	r->count = 0;
	r->used = 0;
}

int vcrtc_bus_trace_run(struct vcrtc_bus_trace *trace)
{
	const struct vcrtc_plan *plan = trace->model->plan;
	const struct vcrtc_timing *timing = &plan->layout.timing;
	const s64 rasters = (s64)trace->frames * timing->vc - timing->vsw - timing->vbs;
	const s64 dots = rasters * timing->hc - timing->hsw - timing->hbs;
	struct recorder r = {
		.probe = { on_event, on_raster_done },
		.trace = trace,
		.end_ps = vcrtc_bus_trace_ps(trace, dots * vcrtc_bus_slots(&plan->regs->bus)),
	};
	int error = vcrtc_simulate(&(struct vcrtc_simulation){
		.model = trace->model,
		.script = trace->script,
		.source = trace->source,
		.frames = trace->frames,
		.probe = &r.probe,
	});

	free(r.event);
	free(r.bytes);
	return error ?: r.out_of_memory ? vcrtc_fail_memory() : 0;
}

const char *vcrtc_owner_name(u32 owner)
{
	if (owner == VCRTC_OWNER_DRAW)
		return "draw";
	if (owner == VCRTC_OWNER_REFRESH)
		return "refresh";
	return owner == VCRTC_SCREEN_BASE ? "base" : vcrtc_screen_name(owner);
}
