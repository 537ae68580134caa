/* SPDX-License-Identifier: GPL-2.0-only */
/* The back end of `vcrtc trace`: the model's signals, bus accesses and microcode steps. */
#ifndef VCRTC_LIB_TRACE_TRACE_H
#define VCRTC_LIB_TRACE_TRACE_H

#include "simulation.h"

/**
 * DOC: Tracing
 *
 * A *probe* is a pair of callbacks that the chip's interpreters call for each microword that
 * they run, and for each edge of a signal. A *wire* is one of the six signals that a trace
 * shows, and a *pulse* is an interval in which a wire is high. A *step* is one microword that
 * has run.
 *
 * Tracing runs the interpreters again on a screen of the model's plan, with a probe attached.
 * ``signals.c`` collects the pulses of one frame, which ``vcd.c`` and ``svg.c`` write out.
 * ``steps.c`` lists the steps of one raster.
 *
 * The bus has a probe of its own. ``accesses.c`` runs the exact engine with it, and hands the
 * *events* of each raster to ``csv.c``, ``vcd.c`` or ``svg_bus.c``. ``cycles.c`` uses it for
 * ``vcrtc stats --raster``.
 */

/**
 * enum vcrtc_wire - the signals in a trace, each of which is high while active
 * @VCRTC_WIRE_HSYNC: horizontal sync
 * @VCRTC_WIRE_VSYNC: vertical sync
 * @VCRTC_WIRE_HBDISP: the horizontal display signal of the base screen
 * @VCRTC_WIRE_VBDISP: the vertical display signal of the base screen
 * @VCRTC_WIRE_HWDISP: the horizontal display signal of the traced window
 * @VCRTC_WIRE_VWDISP: the vertical display signal of the traced window
 * @VCRTC_WIRES: the number of wires
 */
enum vcrtc_wire {
	VCRTC_WIRE_HSYNC,
	VCRTC_WIRE_VSYNC,
	VCRTC_WIRE_HBDISP,
	VCRTC_WIRE_VBDISP,
	VCRTC_WIRE_HWDISP,
	VCRTC_WIRE_VWDISP,
	VCRTC_WIRES,
};

extern const char *const vcrtc_wire_names[VCRTC_WIRES];

/**
 * struct vcrtc_pulse - an interval in which a wire is high
 * @start: the first dot, counted from the start of the frame
 * @end: the dot after the last one
 */
struct vcrtc_pulse {
	s64 start, end;
};

/**
 * struct vcrtc_pulses - all the pulses of one wire in a frame
 * @pulse: the pulses in order of time. None is empty, and no two touch.
 * @count: the number of pulses
 * @capacity: the number that @pulse has space for
 */
struct vcrtc_pulses {
	struct vcrtc_pulse *pulse;
	size_t count, capacity;
};

/**
 * struct vcrtc_signals - the signals of one frame
 * @timing: the frame's timing
 * @window: the number of the window that HWDISP and VWDISP belong to
 * @wire: the pulses, indexed by &enum vcrtc_wire
 */
struct vcrtc_signals {
	struct vcrtc_timing timing;
	unsigned int window;
	struct vcrtc_pulses wire[VCRTC_WIRES];
};

/**
 * vcrtc_signals_record() - run the timing program for one frame, and record the signals
 * @signals: receives the signals. Call vcrtc_signals_free() on it, even after an error.
 * @plan: the plan to trace
 * @window: the window to trace beside the base screen, 1 to 6
 *
 * Return: 0 or an error.
 */
int vcrtc_signals_record(struct vcrtc_signals *signals, const struct vcrtc_plan *plan,
			 unsigned int window);

/**
 * vcrtc_signals_free() - free the pulses of a recording
 * @signals: the recording
 */
void vcrtc_signals_free(struct vcrtc_signals *signals);

/* Return the duration of @dots, rounded to a unit of which there are @per_ms in a millisecond. */
u64 vcrtc_dots_to_time(const struct vcrtc_timing *timing, u64 dots, u64 per_ms);

/**
 * struct vcrtc_timed_event - an event of the bus, with its times
 * @event: the event
 * @start: when the event takes its bank or, if it has none, its slot. Times are in picoseconds
 *	from the start of the first frame's vertical sync.
 * @end: when it gives that up. A buffer's level changes at once, so there this equals @start.
 * @slot_start: when the event's slot begins
 * @slot_end: when it ends
 * @order: how many events of the raster came before it
 * @offset: where the recorder keeps the event's data
 */
struct vcrtc_timed_event {
	struct vcrtc_bus_event event;
	s64 start, end;
	s64 slot_start, slot_end;
	size_t order, offset;
};

/**
 * struct vcrtc_bus_trace - what to trace on the bus
 * @model: the model
 * @script: a draw script as in &struct vcrtc_simulation, or NULL
 * @source: the source that it draws in
 * @frames: the number of frames
 * @raster: called for each raster with its events, in order of their starts. Each writer sets
 *	this in a copy of its own.
 */
struct vcrtc_bus_trace {
	struct vcrtc_model *model;
	const struct vcrtc_script *script;
	unsigned int source;
	unsigned int frames;
	void (*raster)(struct vcrtc_bus_trace *trace, const struct vcrtc_arbiter *arbiter,
		       const struct vcrtc_timed_event *events, size_t count);
};

int vcrtc_bus_trace_run(struct vcrtc_bus_trace *trace);

/* Convert one of the arbiter's times to the picoseconds of struct vcrtc_timed_event. */
s64 vcrtc_bus_trace_ps(const struct vcrtc_bus_trace *trace, s64 time);

/* Return when @slot of the beam's raster begins. */
static inline s64 vcrtc_slot_ps(const struct vcrtc_bus_trace *trace,
				const struct vcrtc_arbiter *arbiter, u32 slot)
{
	return vcrtc_bus_trace_ps(trace, arbiter->raster_time +
					 vcrtc_slot_time(&arbiter->schedule->grid, slot));
}

/* Return "base", "window1" to "window6", "draw" or "refresh". */
const char *vcrtc_owner_name(u32 owner);

/* Return the letter for a slot: 'B' for the base screen, a window's number, or 'd' for drawing. */
static inline char vcrtc_owner_letter(u32 owner)
{
	return owner == VCRTC_OWNER_DRAW ? 'd' : owner == VCRTC_SCREEN_BASE ? 'B' : '0' + owner;
}

/**
 * vcrtc_trace_write_csv() - list every access to the memory, in order of time
 * @trace: what to trace
 * @out: the stream, which the caller checks for errors
 *
 * Return: 0 or an error.
 */
int vcrtc_trace_write_csv(const struct vcrtc_bus_trace *trace, FILE *out);

/**
 * vcrtc_trace_write_vcd() - write the signals and the bus as a value change dump
 * @trace: what to trace
 * @window: the window that HWDISP and VWDISP belong to, 1 to 6
 * @with_bus: false leaves the bus out
 * @out: the stream, which the caller checks for errors
 *
 * Return: 0 or an error.
 */
int vcrtc_trace_write_vcd(const struct vcrtc_bus_trace *trace, unsigned int window, bool with_bus,
			  FILE *out);

/**
 * struct vcrtc_diagram - what a timing diagram shows
 * @window: the window that HWDISP and VWDISP belong to, 1 to 6
 * @raster: the raster, counted from the start of the frame. If it is negative, that is the first
 *	displayed raster if there is a script. Without one it is the middle raster of the window,
 *	or of the base screen if the window is off.
 * @x: the dot at which the close-up of the bus begins, or -1 to leave the bus out
 * @only_bus: leave the signals out
 */
struct vcrtc_diagram {
	unsigned int window;
	s32 raster, x;
	bool only_bus;
};

/**
 * vcrtc_trace_write_svg() - draw the first frame, one of its rasters, and the bus on a part of that
 * @trace: what to trace
 * @diagram: what to show
 * @out: the stream, which the caller checks for errors
 *
 * Return: 0 or an error.
 */
int vcrtc_trace_write_svg(const struct vcrtc_bus_trace *trace, const struct vcrtc_diagram *diagram,
			  FILE *out);

/**
 * vcrtc_cycles_write() - list the display cycles of one raster, with their slots and banks
 * @plan: the plan
 * @raster: the raster, counted from the first displayed one
 * @out: the stream
 *
 * Drawing asks for every slot, for successive words from word 0 on.
 *
 * Return: 0 or an error.
 */
int vcrtc_cycles_write(const struct vcrtc_plan *plan, s32 raster, FILE *out);

/**
 * struct vcrtc_raster - a raster number, counted in either of the ways that refusals use
 * @number: the number
 * @of_frame: true if @number counts from the start of vertical sync, false if it counts from the
 *	top of the picture
 */
struct vcrtc_raster {
	s32 number;
	bool of_frame;
};

/**
 * vcrtc_raster_in_frame() - convert a raster number to count from the start of the frame
 * @raster: the raster
 * @timing: the frame's timing
 *
 * Return: the number, or -EINVAL if the frame has no such raster.
 */
int vcrtc_raster_in_frame(struct vcrtc_raster raster, const struct vcrtc_timing *timing);

/**
 * struct vcrtc_steps - which steps to list
 * @raster: the raster
 * @screen: VCRTC_SCREEN_BASE, or the number of a window
 * @source: for the base screen, which of its sources to follow. If it is negative, the source of
 *	the first block is used.
 */
struct vcrtc_steps {
	struct vcrtc_raster raster;
	unsigned int screen;
	int source;
};

/**
 * vcrtc_steps_write() - list the microwords that would run on one raster after a change
 * @model: the model that the change starts from. It is not modified.
 * @change: the change
 * @steps: the raster and the screen to list
 * @out: the stream
 *
 * If the chip refuses a program, its steps are still listed as far as it runs.
 *
 * Return: 0, -EINVAL if the change is refused, or another error.
 */
int vcrtc_steps_write(const struct vcrtc_model *model, const struct vcrtc_change *change,
		      const struct vcrtc_steps *steps, FILE *out);

#endif
