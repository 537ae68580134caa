/* SPDX-License-Identifier: GPL-2.0-only */
/* The back end of `vcrtc trace`: signals and microcode steps, recorded from the model. */
#ifndef VCRTC_LIB_TRACE_TRACE_H
#define VCRTC_LIB_TRACE_TRACE_H

#include "model.h"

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
 *
 * One frame is enough, because the processors start every frame in the same state.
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
u64 vcrtc_signals_time(const struct vcrtc_signals *signals, u64 dots, u64 per_ms);

/**
 * vcrtc_signals_write_vcd() - write signals as a value change dump
 * @signals: the recording
 * @frames: how many times to repeat the frame
 * @out: the stream, which the caller checks for errors
 */
void vcrtc_signals_write_vcd(const struct vcrtc_signals *signals, unsigned int frames, FILE *out);

/**
 * vcrtc_signals_write_svg() - write a timing diagram of one raster and one frame
 * @signals: the recording
 * @raster: the raster to draw, counted from the start of the frame. If it is negative, the middle
 *	raster of the window is drawn, or that of the base screen if the window is off.
 * @out: the stream, which the caller checks for errors
 */
void vcrtc_signals_write_svg(const struct vcrtc_signals *signals, s32 raster, FILE *out);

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
