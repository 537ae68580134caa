/* SPDX-License-Identifier: GPL-2.0-only */
/* Shared by the timing diagram's two parts: svg.c draws the signals, and svg_bus.c the bus. */
#ifndef VCRTC_LIB_TRACE_SVG_H
#define VCRTC_LIB_TRACE_SVG_H

#include "trace/trace.h"

/* The layout of the diagram, in pixels. */
#define SVG_WIDTH	960
#define SVG_LEFT	110
#define SVG_SPAN	820
#define SVG_LETTER	7	/* an upper bound on the average width of a letter */

/* The bus's events in a few display cycles of the first frame. */
struct vcrtc_close_up {
	struct vcrtc_bus_trace trace;
	struct vcrtc_grid grid;
	s32 raster;			/* counted from the first displayed one */
	s32 first_cycle, cycles;	/* counted from the raster's first displayed one */
	s64 start, end;			/* in picoseconds */
	u32 streams;			/* a bit for each fetch buffer */
	u32 first_level[VCRTC_SCREENS];	/* the words in each at @start */
	struct vcrtc_timed_event *event;	/* their data are not kept */
	size_t count;
	bool out_of_memory;
};

/* Record the cycles from just before dot @x of @raster on. The caller frees @view->event. */
int vcrtc_close_up_record(struct vcrtc_close_up *view, const struct vcrtc_bus_trace *trace,
			  s32 raster, s32 x);
int vcrtc_close_up_height(const struct vcrtc_close_up *view);
void vcrtc_close_up_draw(const struct vcrtc_close_up *view, int top, FILE *out);

#endif
