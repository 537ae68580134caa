// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draws signals as an SVG timing diagram, with a panel for one raster above a panel for one
 * frame. svg_bus.c adds a third. None of the text comes from the user, so none needs escaping.
 */
#include "chip/registers/timing.h"
#include "trace/svg.h"

/* The layout of a panel, in pixels. */
#define TITLE		64
#define HEADING		44
#define LANE		62
#define SWING		26
#define LANES		3
#define PANEL		(HEADING + LANES * LANE)

#define LABEL_SIZE	64

struct panel {
	const struct vcrtc_signals *signals;
	FILE *out;
	int top;
	s64 start, length;	/* in dots */
	s64 unit;		/* dots in one unit of the axis: 1, or a whole raster */
	const char *unit_name;
	const char *time_name;
	u64 thousandths_per_ms;	/* thousandths of the unit @time_name in a millisecond */
	enum vcrtc_wire wire[LANES];
};

static const char *const colours[LANES] = { "#c2410c", "#1d4ed8", "#047857" };

static int x_of(const struct panel *p, s64 time)
{
	return SVG_LEFT + ((time - p->start) * SVG_SPAN + p->length / 2) / p->length;
}

static int describe(const struct panel *p, s64 dots, char text[LABEL_SIZE])
{
	u64 time = vcrtc_dots_to_time(&p->signals->timing, dots, p->thousandths_per_ms);

	return scnprintf(text, LABEL_SIZE, "%lld %s%s, %llu.%03llu %s", dots / p->unit,
			 p->unit_name, dots == p->unit ? "" : "s", time / 1000, time % 1000,
			 p->time_name);
}

/*
 * Draw @text with its left edge at @x, or further right if the previous label is in the way. Leave
 * it out if it would start beyond @max_x. *@free_from is where the previous label ends.
 */
static void label(const struct panel *p, const char *class, int x, int max_x, int y,
		  const char *text, int *free_from)
{
	int width = strlen(text) * SVG_LETTER;

	x = min(max(x, *free_from), SVG_WIDTH - width);
	if (x < *free_from || x > max_x)
		return;
	fprintf(p->out, "<text class=\"%s\" x=\"%d\" y=\"%d\">%s</text>\n", class, x + width / 2, y,
		text);
	*free_from = x + width + SVG_LETTER / 2;
}

static void label_edge(const struct panel *p, s64 time, int y, int *free_from)
{
	char text[LABEL_SIZE];
	int width = scnprintf(text, sizeof(text), "%lld", (time - p->start) / p->unit) * SVG_LETTER;

	label(p, "edge", x_of(p, time) - width / 2, x_of(p, time) + SVG_LETTER, y, text, free_from);
}

/* Print the length inside the pulse, else after it if it fits before @next_x, else above it. */
static void label_pulse(const struct panel *p, s64 start, s64 end, int next_x, int y,
			int *free_from)
{
	int x0 = x_of(p, start), x1 = x_of(p, end);
	char text[LABEL_SIZE];
	int width = describe(p, end - start, text) * SVG_LETTER;

	if (width <= x1 - x0)
		label(p, "width", (x0 + x1 - width) / 2, x1 - width, y, text, free_from);
	else if (x1 + width < next_x)
		label(p, "width", x1 + 1, next_x - width, y, text, free_from);
	else
		label(p, "width", (x0 + x1 - width) / 2, x0, y - SWING + 4, text, free_from);
}

static void draw_lane(const struct panel *p, int lane)
{
	const struct vcrtc_pulses *wire = &p->signals->wire[p->wire[lane]];
	const struct vcrtc_pulse *pulse = wire->pulse;
	int low = p->top + HEADING + lane * LANE + SWING, x = SVG_LEFT;
	int edges_from = 0, widths_from = SVG_LEFT;
	s64 stop = p->start + p->length;

	fprintf(p->out, "<g stroke=\"%s\" fill=\"%s\">\n", colours[lane], colours[lane]);
	fprintf(p->out, "<text class=\"name\" x=\"24\" y=\"%d\">%s</text>\n", low - 8,
		vcrtc_wire_names[p->wire[lane]]);
	for (size_t i = 0; i < wire->count && pulse[i].start < stop; i++) {
		s64 start = max(pulse[i].start, p->start), end = min(pulse[i].end, stop);
		bool last = i + 1 == wire->count || pulse[i + 1].start >= stop;

		if (end <= start)
			continue;
		fprintf(p->out, "<path d=\"M%d %dH%dv-%dH%dv%d\"/>\n", x, low, x_of(p, start),
			SWING, x_of(p, end), SWING);
		x = x_of(p, end);
		label_edge(p, start, low + 14, &edges_from);
		label_edge(p, end, low + 14, &edges_from);
		label_pulse(p, start, end, last ? SVG_WIDTH : x_of(p, pulse[i + 1].start), low - 8,
			    &widths_from);
	}
	fprintf(p->out, "<path d=\"M%d %dH%d\"/>\n</g>\n", x, low, SVG_LEFT + SVG_SPAN);
}

static void draw_panel(const struct panel *p, const char *title)
{
	char text[LABEL_SIZE];

	describe(p, p->length, text);
	fprintf(p->out, "<text class=\"title\" x=\"24\" y=\"%d\">%s: %s</text>\n", p->top + 20,
		title, text);
	fprintf(p->out, "<path class=\"bound\" d=\"M%d %dv%dM%d %dv%d\"/>\n", SVG_LEFT, p->top + 34,
		PANEL - 60, SVG_LEFT + SVG_SPAN, p->top + 34, PANEL - 60);
	for (int lane = 0; lane < LANES; lane++)
		draw_lane(p, lane);
}

/* Return the middle raster of the window or, if the window is off, of the base screen. */
static s32 default_raster(const struct vcrtc_signals *signals)
{
	const struct vcrtc_pulses *wire = &signals->wire[VCRTC_WIRE_VWDISP];

	if (!wire->count)
		wire = &signals->wire[VCRTC_WIRE_VBDISP];
	return wire->count ? (wire->pulse->start + wire->pulse->end) / 2 / signals->timing.hc : 0;
}

static void print_header(int height, FILE *out)
{
	fprintf(out, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\"",
		SVG_WIDTH, height);
	fprintf(out, " viewBox=\"0 0 %d %d\">\n", SVG_WIDTH, height);
	fputs("<style>\n"
	      "text { font-family: sans-serif; font-size: 12px; stroke: none }\n"
	      "path { stroke-width: 1.5; fill-opacity: 0.1 }\n"
	      ".title, .name { font-size: 14px; font-weight: bold }\n"
	      ".width, .edge { text-anchor: middle }\n"
	      ".edge { font-size: 11px; fill: #555 }\n"
	      ".bound { stroke: #aaa; stroke-width: 1; stroke-dasharray: 3 3 }\n"
	      "</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n", out);
}

static void draw_signals(const struct vcrtc_signals *signals, s64 shown, FILE *out)
{
	const struct vcrtc_timing *timing = &signals->timing;
	u32 rate = vcrtc_timing_millihertz(timing);
	const struct panel one_raster = {
		signals, out, TITLE, shown * timing->hc, timing->hc, 1, "dot", "µs", 1000000,
		{ VCRTC_WIRE_HSYNC, VCRTC_WIRE_HBDISP, VCRTC_WIRE_HWDISP },
	};
	const struct panel one_frame = {
		signals, out, TITLE + PANEL, 0, (s64)timing->hc * timing->vc, timing->hc, "raster",
		"ms", 1000, { VCRTC_WIRE_VSYNC, VCRTC_WIRE_VBDISP, VCRTC_WIRE_VWDISP },
	};
	char title[LABEL_SIZE];

	fprintf(out, "<text class=\"title\" x=\"24\" y=\"28\">%d×%d at %u.%03u Hz, ", timing->hbw,
		timing->vbw, rate / 1000, rate % 1000);
	fprintf(out, "dot clock %d.%03d MHz</text>\n", timing->clock / 1000, timing->clock % 1000);
	fputs("<text x=\"24\" y=\"47\" fill=\"#555\">Signals are high while active. ", out);
	fprintf(out, "Positions count from the start of sync. The window is window%u.</text>\n",
		signals->window);

	scnprintf(title, sizeof(title), "Raster %lld of the frame", shown);
	draw_panel(&one_raster, title);
	draw_panel(&one_frame, "One frame");
}

static void draw_diagram(const struct vcrtc_diagram *diagram, const struct vcrtc_signals *signals,
			 s32 raster, const struct vcrtc_close_up *bus, FILE *out)
{
	const int top = diagram->only_bus ? 0 : TITLE + 2 * PANEL;

	print_header(top + (diagram->x >= 0 ? vcrtc_close_up_height(bus) : 0), out);
	if (!diagram->only_bus)
		draw_signals(signals, raster, out);
	if (diagram->x >= 0)
		vcrtc_close_up_draw(bus, top, out);
	fputs("</svg>\n", out);
}

int vcrtc_trace_write_svg(const struct vcrtc_bus_trace *trace, const struct vcrtc_diagram *diagram,
			  FILE *out)
{
	const struct vcrtc_plan *plan = trace->model->plan;
	const s32 top = plan->layout.timing.vsw + plan->layout.timing.vbs;
	struct vcrtc_close_up bus = { };
	struct vcrtc_signals signals;
	s32 raster = diagram->raster;
	int error;

	error = vcrtc_signals_record(&signals, plan, diagram->window);
	if (!error && raster < 0)
		raster = trace->script ? top : default_raster(&signals);
	if (!error && diagram->x >= 0)
		error = vcrtc_close_up_record(&bus, trace, raster - top, diagram->x);
	if (!error)
		draw_diagram(diagram, &signals, raster, &bus, out);
	free(bus.event);
	vcrtc_signals_free(&signals);
	return error;
}
