// SPDX-License-Identifier: GPL-2.0-only
/* Writes signals as a value change dump (VCD, IEEE 1364), for GTKWave or sigrok. */
#include "trace/trace.h"

#define MIN_TICKS_PER_DOT	4
#define NEVER			INT64_MAX

/* A viewer may store a sample for every tick, so use the longest tick that resolves a dot. */
static const struct {
	const char *name;
	u64 per_ms;
} ticks[] = {
	{ "1 ns", 1000000 }, { "100 ps", 10000000 }, { "10 ps", 100000000 }, { "1 ps", 1000000000 },
};

/*
 * Return the time in dots of edge @n of @wire, whose pulses repeat every @period dots. Edges with
 * an even number are rising.
 */
static s64 edge_time(const struct vcrtc_pulses *wire, size_t n, s64 period)
{
	const struct vcrtc_pulse *pulse;

	if (!wire->count)
		return NEVER;
	pulse = &wire->pulse[n / 2 % wire->count];
	return (s64)(n / 2 / wire->count) * period + (n % 2 ? pulse->end : pulse->start);
}

static void print_header(const struct vcrtc_signals *signals, const char *tick, FILE *out)
{
	const struct vcrtc_timing *timing = &signals->timing;

	fprintf(out, "$version vcrtc %s $end\n", vcrtc_version());
	fprintf(out, "$comment %dx%d in %dx%d at %d kHz, window%u; high is active $end\n",
		timing->hbw, timing->vbw, timing->hc, timing->vc, timing->clock, signals->window);
	fprintf(out, "$timescale %s $end\n$scope module vcrtc $end\n", tick);
	for (int i = 0; i < VCRTC_WIRES; i++)
		fprintf(out, "$var wire 1 %c %s $end\n", '!' + i, vcrtc_wire_names[i]);
	fputs("$upscope $end\n$enddefinitions $end\n", out);
}

void vcrtc_signals_write_vcd(const struct vcrtc_signals *signals, unsigned int frames, FILE *out)
{
	s64 period = (s64)signals->timing.hc * signals->timing.vc, now, next;
	size_t passed[VCRTC_WIRES] = { }, tick = 0;

	while (tick + 1 < ARRAY_SIZE(ticks) &&
	       ticks[tick].per_ms < (u64)MIN_TICKS_PER_DOT * signals->timing.clock)
		tick++;
	print_header(signals, ticks[tick].name, out);

	for (now = 0; now < frames * period; now = next) {
		fprintf(out, "#%llu\n%s", vcrtc_signals_time(signals, now, ticks[tick].per_ms),
			now ? "" : "$dumpvars\n");
		next = NEVER;
		for (int i = 0; i < VCRTC_WIRES; i++) {
			bool was = passed[i] % 2;

			while (edge_time(&signals->wire[i], passed[i], period) == now)
				passed[i]++;
			if (!now || passed[i] % 2 != was)
				fprintf(out, "%zu%c\n", passed[i] % 2, '!' + i);
			next = min(next, edge_time(&signals->wire[i], passed[i], period));
		}
		if (!now)
			fputs("$end\n", out);
	}
	fprintf(out, "#%llu\n", vcrtc_signals_time(signals, frames * period, ticks[tick].per_ms));
}
