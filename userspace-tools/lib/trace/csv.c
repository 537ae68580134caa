// SPDX-License-Identifier: GPL-2.0-only
/* Lists every access to the memory as CSV. No field comes from the user, so none needs quotes. */
#include "trace/trace.h"

struct csv {
	struct vcrtc_bus_trace trace;
	FILE *out;
};

static const char *const op_names[] = {
	[VCRTC_BUS_READ] = "read",
	[VCRTC_BUS_WRITE] = "write",
	[VCRTC_BUS_MASK] = "mask",
	[VCRTC_BUS_REFRESHED] = "refresh",
};

static void write_access(const struct vcrtc_timed_event *timed, FILE *out)
{
	static const char digits[] = "0123456789abcdef";
	const struct vcrtc_bus_event *event = &timed->event;

	fprintf(out, "%lld,%lld,%s,%s,", timed->start, timed->end, vcrtc_owner_name(event->owner),
		op_names[event->op]);
	if (event->op == VCRTC_BUS_MASK)
		fputs(",,", out);
	else if (event->op == VCRTC_BUS_REFRESHED)
		fprintf(out, ",%d,", event->bank);
	else
		fprintf(out, "%u,%d,", event->address, event->bank);

	for (u32 i = 0; i < event->size; i++) {
		putc_unlocked(digits[event->data[i] >> 4], out);
		putc_unlocked(digits[event->data[i] & 0xf], out);
	}
	putc_unlocked('\n', out);
}

static void write_raster(struct vcrtc_bus_trace *trace, const struct vcrtc_arbiter *arbiter,
			 const struct vcrtc_timed_event *events, size_t count)
{
	FILE *out = container_of(trace, struct csv, trace)->out;

	for (size_t i = 0; i < count && !ferror(out); i++)
		if (events[i].event.op < ARRAY_SIZE(op_names))
			write_access(&events[i], out);
}

int vcrtc_trace_write_csv(const struct vcrtc_bus_trace *trace, FILE *out)
{
	struct csv csv = { *trace, out };

	csv.trace.raster = write_raster;
	fputs("start_ps,end_ps,owner,op,address,bank,data\n", out);
	return vcrtc_bus_trace_run(&csv.trace);
}
