// SPDX-License-Identifier: GPL-2.0-only
/* Records the edges that the timing processor makes, and turns them into pulses on six wires. */
#include "trace/trace.h"

const char *const vcrtc_wire_names[VCRTC_WIRES] = {
	[VCRTC_WIRE_HSYNC] = "HSYNC",
	[VCRTC_WIRE_VSYNC] = "VSYNC",
	[VCRTC_WIRE_HBDISP] = "HBDISP",
	[VCRTC_WIRE_VBDISP] = "VBDISP",
	[VCRTC_WIRE_HWDISP] = "HWDISP",
	[VCRTC_WIRE_VWDISP] = "VWDISP",
};

struct recorder {
	struct vcrtc_probe probe;
	const struct vcrtc_timing *timing;
	struct vcrtc_pulses *wire[VCRTC_SIGNALS];	/* NULL for a signal with no wire */
	bool high[VCRTC_SIGNALS];
	s64 rise[VCRTC_SIGNALS];
	bool out_of_memory;
};

static bool add_pulse(struct vcrtc_pulses *wire, s64 start, s64 end)
{
	if (start == end)
		return true;
	if (wire->count && wire->pulse[wire->count - 1].end == start) {
		wire->pulse[wire->count - 1].end = end;
		return true;
	}
	if (wire->count == wire->capacity) {
		size_t capacity = 2 * wire->capacity + 16;
		struct vcrtc_pulse *pulse = reallocarray(wire->pulse, capacity, sizeof(*pulse));

		if (!pulse)
			return false;
		wire->pulse = pulse;
		wire->capacity = capacity;
	}
	wire->pulse[wire->count++] = (struct vcrtc_pulse){ start, end };
	return true;
}

/* A window may extend beyond the raster or the frame, so clip the time of each edge to both. */
static void edge(struct vcrtc_probe *probe, enum vcrtc_pin signal, bool high, s32 raster,
		 s32 dot)
{
	struct recorder *r = container_of(probe, struct recorder, probe);
	s64 hc = r->timing->hc;
	s64 time = clamp_t(s64, raster * hc + clamp_t(s64, dot, 0, hc), 0, hc * r->timing->vc);

	if (high)
		r->rise[signal] = time;
	else if (r->high[signal] && r->wire[signal])
		r->out_of_memory |= !add_pulse(r->wire[signal], r->rise[signal], time);
	r->high[signal] = high;
}

static int record(struct recorder *r, const struct vcrtc_plan *plan, unsigned int screen)
{
	struct vcrtc_refusal why = { };
	struct vcrtc_bands gate = { };
	int error;

	if (!plan->gate[screen])
		return 0;
	r->probe.edge = edge;
	r->timing = &plan->layout.timing;
	error = vcrtc_timing_run(vcrtc_regs_timing_program(plan->regs), &plan->gate[screen]->screen,
				 &gate, &r->probe, &why);
	vcrtc_bands_free(&gate);
	if (error)
		return vcrtc_fail_refusal(error, &why);

	for (int signal = 0; signal < VCRTC_SIGNALS; signal++)
		edge(&r->probe, signal, false, r->timing->vc, 0);
	return r->out_of_memory ? vcrtc_fail_memory() : 0;
}

int vcrtc_signals_record(struct vcrtc_signals *signals, const struct vcrtc_plan *plan,
			 unsigned int window)
{
	struct recorder base_recorder = { .wire = {
		[VCRTC_HSYNC] = &signals->wire[VCRTC_WIRE_HSYNC],
		[VCRTC_VSYNC] = &signals->wire[VCRTC_WIRE_VSYNC],
		[VCRTC_HDISP] = &signals->wire[VCRTC_WIRE_HBDISP],
		[VCRTC_VDISP] = &signals->wire[VCRTC_WIRE_VBDISP],
	} };
	struct recorder window_recorder = { .wire = {
		[VCRTC_HDISP] = &signals->wire[VCRTC_WIRE_HWDISP],
		[VCRTC_VDISP] = &signals->wire[VCRTC_WIRE_VWDISP],
	} };

	*signals = (struct vcrtc_signals){ .timing = plan->layout.timing, .window = window };
	return record(&base_recorder, plan, VCRTC_SCREEN_BASE) ?:
	       record(&window_recorder, plan, window);
}

void vcrtc_signals_free(struct vcrtc_signals *signals)
{
	for (int i = 0; i < VCRTC_WIRES; i++)
		free(signals->wire[i].pulse);
	memset(signals->wire, 0, sizeof(signals->wire));
}

/* The clock is in kHz, which is dots in a millisecond. */
u64 vcrtc_dots_to_time(const struct vcrtc_timing *timing, u64 dots, u64 per_ms)
{
	u64 clock = timing->clock;

	return dots / clock * per_ms + (dots % clock * per_ms + clock / 2) / clock;
}

int vcrtc_raster_in_frame(struct vcrtc_raster raster, const struct vcrtc_timing *timing)
{
	s32 top = raster.of_frame ? 0 : timing->vsw + timing->vbs;

	if (raster.number < -top || raster.number >= timing->vc - top)
		return vcrtc_fail(-EINVAL, "there is no raster %d of the %s; it takes %d to %d",
				  raster.number, raster.of_frame ? "frame" : "picture", -top,
				  timing->vc - top - 1);
	return top + raster.number;
}
