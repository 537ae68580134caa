// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes the signals and the bus as a value change dump (VCD, IEEE 1364), for GTKWave or sigrok.
 * Every wire has one bit, because sigrok reads no others.
 */
#include <ctype.h>

#include "trace/trace.h"

#define MIN_TICKS_PER_STEP	4
#define PS_PER_MS		1000000000ULL
/* The six signals, CYCLE, SLOT, DRAW and STRETCH; three for each bank; up to 13 for each screen */
#define MAX_WIRES		(VCRTC_WIRES + 4 + 3 * VCRTC_MAX_BANKS + 13 * (1 + VCRTC_WINDOWS))
#define FIRST_ID		'!'
#define IDS			('~' - FIRST_ID + 1)

/* A viewer may store a sample for every tick, so use the longest that resolves a dot or a slot. */
static const struct {
	const char *name;
	u64 per_ms;
} ticks[] = {
	{ "1 ns", 1000000 }, { "100 ps", 10000000 }, { "10 ps", 100000000 }, { "1 ps", PS_PER_MS },
};

enum change_kind {
	RISE,		/* pulses may overlap or touch, so a wire counts them */
	FALL,
	TOGGLE,
	SET_LOW,
	SET_HIGH,
};

struct change {
	s64 tick;
	u32 order;
	u16 wire, kind;
};

struct vcd {
	struct vcrtc_bus_trace trace;
	FILE *out;
	unsigned int window;
	u64 ticks_per_ms;
	s64 end;
	int error;

	/* The index of each wire, or of the first in a group */
	u32 wires, cycle, slot, draw, stretch;
	u32 owner[VCRTC_SCREENS], bank[VCRTC_MAX_BANKS], buffer[VCRTC_SCREENS], buffer_bits;
	u32 buffer_level[VCRTC_SCREENS];

	s32 value[MAX_WIRES];
	bool written[MAX_WIRES];
	bool started;
	struct change *change;		/* the changes that have not been written */
	size_t count, capacity;
	u32 order;

	/* The frame whose signals are being added, and how many pulses of each wire have been. */
	unsigned int frame;
	struct vcrtc_signals signals;
	size_t pulses_added[VCRTC_WIRES];
};

static const struct vcrtc_plan *plan_of(const struct vcd *vcd)
{
	return vcd->trace.model->plan;
}

static void print_id(u32 wire, FILE *out)
{
	if (wire >= IDS)
		putc_unlocked(FIRST_ID + wire / IDS, out);
	putc_unlocked(FIRST_ID + wire % IDS, out);
}

static __printf(2, 3) u32 declare(struct vcd *vcd, const char *format, ...)
{
	char name[32];
	va_list args;

	va_start(args, format);
	vsnprintf(name, sizeof(name), format, args);
	va_end(args);
	for (char *letter = name; *letter; letter++)
		*letter = toupper(*letter);

	fputs("$var wire 1 ", vcd->out);
	print_id(vcd->wires, vcd->out);
	fprintf(vcd->out, " %s $end\n", name);
	return vcd->wires++;
}

static void declare_bus(struct vcd *vcd)
{
	const struct vcrtc_plan *plan = plan_of(vcd);
	const struct vcrtc_bus *bus = &plan->regs->bus;
	const bool superimposed = bus->access == VCRTC_ACCESS_SUPERIMPOSED;

	vcd->cycle = declare(vcd, "CYCLE");
	vcd->slot = declare(vcd, "SLOT");
	for (u32 n = 0; n < VCRTC_SCREEN_OVERLAY; n++)
		if (plan->gate[n])
			vcd->owner[n] = declare(vcd, "%s", vcrtc_owner_name(n));
	vcd->draw = declare(vcd, "DRAW");
	vcd->stretch = declare(vcd, "STRETCH");

	for (s32 n = 0; n < bus->banks; n++) {
		vcd->bank[n] = declare(vcd, "BANK%d", n);
		declare(vcd, "BANK%d_DRAW", n);
		if (bus->refresh)
			declare(vcd, "BANK%d_REFRESH", n);
	}

	/* A buffer holds the words of this cycle and of those that it may be ahead. */
	vcd->buffer_bits = __fls(vcrtc_bus_slots(bus) * (bus->banks + 2)) + 1;
	for (u32 n = 0; n < (superimposed ? VCRTC_SCREEN_OVERLAY : 1); n++) {
		vcd->buffer[n] = vcd->wires;
		for (u32 bit = 0; plan->gate[n] && bit < vcd->buffer_bits; bit++)
			declare(vcd, "%s%sBUFFER[%u]", superimposed ? vcrtc_owner_name(n) : "",
				superimposed ? "_" : "", bit);
	}
}

static void print_header(struct vcd *vcd, bool with_bus)
{
	const struct vcrtc_timing *timing = &plan_of(vcd)->layout.timing;
	const struct vcrtc_bus *bus = &plan_of(vcd)->regs->bus;
	const u64 steps_per_dot = with_bus ? DIV_ROUND_UP(vcrtc_bus_slots(bus), bus->dots) : 1;
	size_t tick = 0;

	while (tick + 1 < ARRAY_SIZE(ticks) &&
	       ticks[tick].per_ms < MIN_TICKS_PER_STEP * steps_per_dot * timing->clock)
		tick++;
	vcd->ticks_per_ms = ticks[tick].per_ms;

	fprintf(vcd->out, "$version vcrtc %s $end\n", vcrtc_version());
	fprintf(vcd->out, "$comment %dx%d in %dx%d at %d kHz, window%u; high is active $end\n",
		timing->hbw, timing->vbw, timing->hc, timing->vc, timing->clock, vcd->window);
	fprintf(vcd->out, "$timescale %s $end\n$scope module vcrtc $end\n", ticks[tick].name);
	for (int i = 0; i < VCRTC_WIRES; i++)
		declare(vcd, "%s", vcrtc_wire_names[i]);
	if (with_bus)
		declare_bus(vcd);
	fputs("$upscope $end\n$enddefinitions $end\n", vcd->out);
}

static void add_change(struct vcd *vcd, s64 tick, u32 wire, enum change_kind kind)
{
	if (vcd->count == vcd->capacity) {
		struct change *larger = reallocarray(vcd->change, 2 * vcd->count + 64,
						     sizeof(*larger));

		if (!larger) {
			vcd->error = vcrtc_fail_memory();
			return;
		}
		vcd->change = larger;
		vcd->capacity = 2 * vcd->count + 64;
	}
	vcd->change[vcd->count++] = (struct change){ max(tick, 0), vcd->order++, wire, kind };
}

static void add_pulse(struct vcd *vcd, u32 wire, s64 start, s64 end)
{
	add_change(vcd, start, wire, RISE);
	add_change(vcd, end, wire, FALL);
}

static s64 tick_of_dot(const struct vcd *vcd, s64 dot)
{
	return vcrtc_dots_to_time(&plan_of(vcd)->layout.timing, dot, vcd->ticks_per_ms);
}

static s64 tick_of_ps(const struct vcd *vcd, s64 ps)
{
	const s64 ps_per_tick = PS_PER_MS / vcd->ticks_per_ms;

	return (ps + ps_per_tick / 2) / ps_per_tick;
}

static void record_signals(struct vcd *vcd)
{
	struct vcrtc_plan *plan = vcrtc_plan_for_frame(vcd->trace.model->plan, vcd->frame, NULL);

	vcrtc_signals_free(&vcd->signals);
	memset(vcd->pulses_added, 0, sizeof(vcd->pulses_added));
	vcd->error = IS_ERR(plan) ? vcrtc_fail_memory() :
				    vcrtc_signals_record(&vcd->signals, plan, vcd->window);
	vcrtc_plan_put(plan);
}

/* Add the pulses of the six signals that start before tick @until. */
static void add_signals(struct vcd *vcd, s64 until)
{
	const struct vcrtc_timing *timing = &plan_of(vcd)->layout.timing;
	const s64 period = (s64)timing->hc * timing->vc;

	while (!vcd->error) {
		const s64 origin = vcd->frame * period;

		for (int i = 0; i < VCRTC_WIRES; i++) {
			const struct vcrtc_pulses *wire = &vcd->signals.wire[i];
			size_t *n = &vcd->pulses_added[i];

			for (; *n < wire->count; ++*n) {
				s64 start = tick_of_dot(vcd, origin + wire->pulse[*n].start);
				s64 end = tick_of_dot(vcd, origin + wire->pulse[*n].end);

				if (start >= until)
					break;
				add_pulse(vcd, i, start, end);
			}
		}
		if (tick_of_dot(vcd, origin + period) >= until ||
		    vcd->frame + 1 == vcd->trace.frames)
			return;
		vcd->frame++;
		record_signals(vcd);
	}
}

static int by_time(const void *left, const void *right)
{
	const struct change *a = left, *b = right;

	if (a->tick != b->tick)
		return a->tick < b->tick ? -1 : 1;
	return (s32)(a->order - b->order);
}

static void apply(struct vcd *vcd, const struct change *change)
{
	s32 *value = &vcd->value[change->wire];

	if (change->kind == RISE || change->kind == FALL)
		*value += change->kind == RISE ? 1 : -1;
	else
		*value = change->kind == TOGGLE ? !*value : change->kind == SET_HIGH;
}

static void print_value(struct vcd *vcd, u32 wire)
{
	vcd->written[wire] = vcd->value[wire] > 0;
	putc_unlocked('0' + vcd->written[wire], vcd->out);
	print_id(wire, vcd->out);
	putc_unlocked('\n', vcd->out);
}

static void print_start(struct vcd *vcd)
{
	fputs("#0\n$dumpvars\n", vcd->out);
	for (u32 wire = 0; wire < vcd->wires; wire++)
		print_value(vcd, wire);
	fputs("$end\n", vcd->out);
	vcd->started = true;
}

/* Apply @count changes of one tick, and print the wires that differ afterwards. */
static void print_tick(struct vcd *vcd, const struct change *change, size_t count)
{
	bool stamped = false;

	if (!vcd->started && change->tick)
		print_start(vcd);
	for (size_t i = 0; i < count; i++)
		apply(vcd, &change[i]);
	if (!vcd->started)
		print_start(vcd);

	for (size_t i = 0; i < count; i++) {
		if (vcd->written[change[i].wire] == (vcd->value[change[i].wire] > 0))
			continue;
		if (!stamped)
			fprintf(vcd->out, "#%lld\n", change->tick);
		stamped = true;
		print_value(vcd, change[i].wire);
	}
}

/* Write everything that happens before tick @until. */
static void write_until(struct vcd *vcd, s64 until)
{
	size_t done = 0, end;

	until = min(until, vcd->end);
	add_signals(vcd, until);
	if (!vcd->count)
		return;
	qsort(vcd->change, vcd->count, sizeof(*vcd->change), by_time);
	for (; done < vcd->count && vcd->change[done].tick < until; done = end) {
		end = done;
		while (end < vcd->count && vcd->change[end].tick == vcd->change[done].tick)
			end++;
		print_tick(vcd, vcd->change + done, end - done);
	}
	vcd->count -= done;
	memmove(vcd->change, vcd->change + done, vcd->count * sizeof(*vcd->change));
}

static void add_slot(struct vcd *vcd, const struct vcrtc_timed_event *timed, u32 wire)
{
	const s64 start = tick_of_ps(vcd, timed->slot_start);

	add_change(vcd, start, vcd->slot, TOGGLE);
	add_pulse(vcd, wire, start, tick_of_ps(vcd, timed->slot_end));
}

static void add_level(struct vcd *vcd, s64 tick, u32 stream, u32 level)
{
	level = min_t(u32, level, BIT(vcd->buffer_bits) - 1);
	for (u32 bits = level ^ vcd->buffer_level[stream]; bits; bits &= bits - 1)
		add_change(vcd, tick, vcd->buffer[stream] + __ffs(bits),
			   level & BIT(__ffs(bits)) ? SET_HIGH : SET_LOW);
	vcd->buffer_level[stream] = level;
}

static void add_event(struct vcd *vcd, const struct vcrtc_timed_event *timed)
{
	const s64 start = tick_of_ps(vcd, timed->start), end = tick_of_ps(vcd, timed->end);
	const struct vcrtc_bus_event *event = &timed->event;

	if (event->op == VCRTC_BUS_BUFFER)
		add_level(vcd, start, event->owner, event->size);
	else if (event->op == VCRTC_BUS_FETCH)
		add_slot(vcd, timed, vcd->owner[event->owner]);
	else if (event->owner == VCRTC_OWNER_DRAW)
		add_slot(vcd, timed, event->op == VCRTC_BUS_STRETCH ? vcd->stretch : vcd->draw);

	if (event->bank == VCRTC_NO_BANK)
		return;
	add_pulse(vcd, vcd->bank[event->bank], start, end);
	if (event->owner >= VCRTC_OWNER_DRAW)
		add_pulse(vcd, vcd->bank[event->bank] + 1 + event->owner - VCRTC_OWNER_DRAW, start,
			  end);
}

static void add_raster(struct vcrtc_bus_trace *trace, const struct vcrtc_arbiter *arbiter,
		       const struct vcrtc_timed_event *events, size_t count)
{
	struct vcd *vcd = container_of(trace, struct vcd, trace);
	const struct vcrtc_grid *grid = &arbiter->schedule->grid;

	if (vcd->error || ferror(vcd->out))
		return;
	for (u32 cycle = 0; cycle < grid->cycles; cycle++)
		add_change(vcd, tick_of_ps(vcd, vcrtc_slot_ps(trace, arbiter, cycle * grid->slots)),
			   vcd->cycle, TOGGLE);
	for (size_t i = 0; i < count; i++)
		add_event(vcd, &events[i]);
	write_until(vcd,
		    tick_of_ps(vcd, vcrtc_slot_ps(trace, arbiter, grid->cycles * grid->slots)));
}

int vcrtc_trace_write_vcd(const struct vcrtc_bus_trace *trace, unsigned int window, bool with_bus,
			  FILE *out)
{
	const struct vcrtc_timing *timing = &trace->model->plan->layout.timing;
	const s64 period = (s64)timing->hc * timing->vc;
	struct vcd vcd = { .trace = *trace, .out = out, .window = window };
	int error = 0;

	vcd.trace.raster = add_raster;
	print_header(&vcd, with_bus);
	vcd.end = tick_of_dot(&vcd, trace->frames * period);
	record_signals(&vcd);
	if (!vcd.error && with_bus)
		error = vcrtc_bus_trace_run(&vcd.trace);

	for (unsigned int frame = 1; !error && !vcd.error && frame <= trace->frames; frame++)
		write_until(&vcd, tick_of_dot(&vcd, frame * period));
	if (!vcd.started)
		print_start(&vcd);
	fprintf(out, "#%lld\n", vcd.end);

	vcrtc_signals_free(&vcd.signals);
	free(vcd.change);
	return error ?: vcd.error;
}
