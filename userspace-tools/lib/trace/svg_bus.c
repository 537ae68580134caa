// SPDX-License-Identifier: GPL-2.0-only
/* The SVG's close-up of a few display cycles: their slots, the banks and the fetch buffers. */
#include "trace/svg.h"

#define MAX_CYCLES	12
#define MIN_CYCLES	3
#define MAX_SLOTS	24	/* unless MIN_CYCLES have more */
#define CYCLES_BEFORE	1

/* The layout, in pixels */
#define ROW		34
#define BOX		24
#define HEADING		62
#define FOOT		30

#define DISPLAY_COLOUR	"#1d4ed8"
#define WINDOW_COLOUR	"#047857"
#define DRAW_COLOUR	"#c2410c"
#define REFRESH_COLOUR	"#7e22ce"
#define STRETCH_COLOUR	"#be123c"

static s64 cycle_ps(const struct vcrtc_close_up *view, s32 cycle, u32 slot)
{
	const struct vcrtc_grid *grid = &view->grid;
	const s32 rasters = vcrtc_div_floor(cycle + grid->blank, grid->cycles);

	slot += (cycle + grid->blank - rasters * grid->cycles) * grid->slots;
	return vcrtc_bus_trace_ps(&view->trace, vcrtc_slot_time(grid, slot) +
				  (s64)(view->raster + rasters) * grid->hc * grid->slots);
}

static void keep_events(struct vcrtc_bus_trace *trace, const struct vcrtc_arbiter *arbiter,
			const struct vcrtc_timed_event *events, size_t count)
{
	struct vcrtc_close_up *view = container_of(trace, struct vcrtc_close_up, trace);

	for (; count; count--, events++) {
		struct vcrtc_timed_event *larger;

		if (events->event.op == VCRTC_BUS_BUFFER && events->start <= view->start)
			view->first_level[events->event.owner] = events->event.size;
		if (events->end <= view->start || events->start >= view->end)
			continue;
		larger = reallocarray(view->event, view->count + 1, sizeof(*larger));
		view->out_of_memory |= !larger;
		if (!larger)
			return;
		view->event = larger;
		view->event[view->count++] = *events;
	}
}

int vcrtc_close_up_record(struct vcrtc_close_up *view, const struct vcrtc_bus_trace *trace,
			  s32 raster, s32 x)
{
	const struct vcrtc_plan *plan = trace->model->plan;
	const struct vcrtc_bus *bus = &plan->regs->bus;

	*view = (struct vcrtc_close_up){ .trace = *trace, .raster = raster };
	view->trace.raster = keep_events;
	view->trace.frames = 1;
	vcrtc_grid_init(&view->grid, bus, &plan->layout.timing);
	view->first_cycle = x / bus->dots - CYCLES_BEFORE;
	view->cycles = clamp_t(s32, MAX_SLOTS / view->grid.slots, MIN_CYCLES, MAX_CYCLES);
	view->start = cycle_ps(view, view->first_cycle, 0);
	view->end = cycle_ps(view, view->first_cycle + view->cycles, 0);

	for (u32 n = 0; n < VCRTC_SCREEN_OVERLAY; n++)
		if (!n || (plan->gate[n] && bus->access == VCRTC_ACCESS_SUPERIMPOSED))
			view->streams |= BIT(n);
	return vcrtc_bus_trace_run(&view->trace) ?: view->out_of_memory ? vcrtc_fail_memory() : 0;
}

static s32 bank_count(const struct vcrtc_close_up *view)
{
	return view->trace.model->plan->regs->bus.banks;
}

/* The rows are the slots, the stretch, each bank and each fetch buffer. */
static int row_count(const struct vcrtc_close_up *view)
{
	return 2 + bank_count(view) + hweight32(view->streams);
}

int vcrtc_close_up_height(const struct vcrtc_close_up *view)
{
	return HEADING + row_count(view) * ROW + FOOT;
}

struct canvas {
	const struct vcrtc_close_up *view;
	FILE *out;
	int top;
};

static double x_of(const struct canvas *c, s64 ps)
{
	const struct vcrtc_close_up *view = c->view;

	return SVG_LEFT + (double)(clamp(ps, view->start, view->end) - view->start) * SVG_SPAN /
			  (view->end - view->start);
}

static int y_of(const struct canvas *c, int row)
{
	return c->top + HEADING + row * ROW;
}

/* Draw a box from @start to @end, with the first of @text and @shorter that fits in it. */
static void draw_box(const struct canvas *c, int row, s64 start, s64 end, const char *colour,
		     const char *text, const char *shorter)
{
	const double x = x_of(c, start), width = x_of(c, end) - x;

	if (width <= 0)
		return;
	fprintf(c->out, "<path d=\"M%.1f %dh%.1fv%dh%.1fz\" stroke=\"%s\" fill=\"%s\"/>\n", x,
		y_of(c, row), width, BOX, -width, colour, colour);
	if (strlen(text) * SVG_LETTER > width)
		text = shorter;
	if (*text && strlen(text) * SVG_LETTER <= width)
		fprintf(c->out, "<text class=\"width\" x=\"%.1f\" y=\"%d\" fill=\"%s\">%s</text>\n",
			x + width / 2, y_of(c, row) + BOX - 8, colour, text);
}

static const char *colour_of(u32 owner)
{
	if (owner >= VCRTC_OWNER_DRAW)
		return owner == VCRTC_OWNER_DRAW ? DRAW_COLOUR : REFRESH_COLOUR;
	return owner == VCRTC_SCREEN_BASE ? DISPLAY_COLOUR : WINDOW_COLOUR;
}

static void draw_slot(const struct canvas *c, const struct vcrtc_timed_event *timed)
{
	const struct vcrtc_bus_event *event = &timed->event;
	const bool mask = event->op == VCRTC_BUS_MASK;
	const char letter[] = { mask ? 'm' : vcrtc_owner_letter(event->owner), '\0' };

	draw_box(c, 0, timed->slot_start, timed->slot_end, colour_of(event->owner),
		 mask ? "mask" : vcrtc_owner_name(event->owner), letter);
}

static void draw_access(const struct canvas *c, const struct vcrtc_timed_event *timed)
{
	const struct vcrtc_bus_event *event = &timed->event;
	char address[16] = "r", text[32] = "refresh";

	if (event->op != VCRTC_BUS_REFRESHED) {
		scnprintf(address, sizeof(address), "%u", event->address);
		scnprintf(text, sizeof(text), "%s %s",
			  event->op == VCRTC_BUS_READ ? "read" : "write", address);
	}
	draw_box(c, 2 + event->bank, timed->start, timed->end, colour_of(event->owner), text,
		 address);
}

static void draw_event(const struct canvas *c, const struct vcrtc_timed_event *timed)
{
	const struct vcrtc_bus_event *event = &timed->event;

	if (event->op == VCRTC_BUS_STRETCH)
		draw_box(c, 1, timed->start, timed->end, STRETCH_COLOUR, "wait", "");
	else if (event->op == VCRTC_BUS_FETCH || event->owner == VCRTC_OWNER_DRAW)
		draw_slot(c, timed);
	if (event->bank != VCRTC_NO_BANK)
		draw_access(c, timed);
}

static void draw_level(const struct canvas *c, int row, u32 stream, s64 start, s64 end, u32 level)
{
	char text[16];

	scnprintf(text, sizeof(text), "%u", level);
	if (level)
		draw_box(c, row, start, end, colour_of(stream), text, text);
}

/* Draw a box, with the number of words, for each time in which a fetch buffer holds some. */
static void draw_buffer(const struct canvas *c, int row, u32 stream)
{
	const struct vcrtc_close_up *view = c->view;
	u32 level = view->first_level[stream];
	s64 since = view->start;

	for (const struct vcrtc_timed_event *e = view->event; e < view->event + view->count; e++) {
		if (e->event.op != VCRTC_BUS_BUFFER || e->event.owner != stream ||
		    e->event.size == level)
			continue;
		draw_level(c, row, stream, since, e->start, level);
		since = e->start;
		level = e->event.size;
	}
	draw_level(c, row, stream, since, view->end, level);
}

static __printf(3, 4) void name_row(const struct canvas *c, int row, const char *format, ...)
{
	va_list args;

	fprintf(c->out, "<text x=\"24\" y=\"%d\">", y_of(c, row) + BOX - 8);
	va_start(args, format);
	vfprintf(c->out, format, args);
	va_end(args);
	fputs("</text>\n", c->out);
}

/* Draw a line between the cycles, the x of each one's first dot, and an empty box for each slot. */
static void draw_ruler(const struct canvas *c)
{
	const struct vcrtc_close_up *view = c->view;

	for (s32 cycle = view->first_cycle; cycle <= view->first_cycle + view->cycles; cycle++) {
		const double x = x_of(c, cycle_ps(view, cycle, 0));
		const s32 in_raster = vcrtc_mod_floor(cycle, view->grid.cycles);

		fprintf(c->out, "<path class=\"bound\" d=\"M%.1f %dV%d\"/>\n", x, y_of(c, 0) - 8,
			y_of(c, row_count(view)));
		fprintf(c->out, "<text class=\"edge\" x=\"%.1f\" y=\"%d\">%d</text>\n", x,
			y_of(c, 0) - 12, in_raster * view->grid.dots);
		if (cycle == view->first_cycle + view->cycles)
			break;
		for (u32 slot = 0; slot < view->grid.slots; slot++)
			draw_box(c, 0, cycle_ps(view, cycle, slot), cycle_ps(view, cycle, slot + 1),
				 "#ddd", "", "");
	}
}

void vcrtc_close_up_draw(const struct vcrtc_close_up *view, int top, FILE *out)
{
	const s64 hold_ps = vcrtc_bus_trace_ps(&view->trace, view->grid.hold * view->grid.dots) -
			    vcrtc_bus_trace_ps(&view->trace, 0);
	const struct canvas c = { view, out, top };
	int row = 2;

	fprintf(out,
		"<text class=\"title\" x=\"24\" y=\"%d\">The bus on raster %d of the picture: ",
		top + 20, view->raster);
	fprintf(out, "cycles of %u dots and %u slot%s, a memory cycle of %lld.%lld ns</text>\n",
		view->grid.dots, view->grid.slots, view->grid.slots > 1 ? "s" : "",
		(hold_ps + 50) / 1000, (hold_ps + 50) / 100 % 10);
	draw_ruler(&c);
	name_row(&c, 0, "slots");
	name_row(&c, 1, "stretch");
	for (s32 bank = 0; bank < bank_count(view); bank++)
		name_row(&c, row++, "bank %d", bank);
	for (u32 streams = view->streams; streams; streams &= streams - 1, row++) {
		if (__ffs(streams))
			name_row(&c, row, "buffer W%u", (u32)__ffs(streams));
		else
			name_row(&c, row, "buffer%s", view->streams > 1 ? " B" : "");
		draw_buffer(&c, row, __ffs(streams));
	}
	for (size_t i = 0; i < view->count; i++)
		draw_event(&c, &view->event[i]);
	fprintf(out, "<text x=\"%d\" y=\"%d\" fill=\"#555\">%s</text>\n", SVG_LEFT,
		y_of(&c, row) + 16,
		"The ruler gives x, the banks give byte addresses, and a buffer the words that wait in it.");
}
