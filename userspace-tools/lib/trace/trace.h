/* SPDX-License-Identifier: GPL-2.0-only */
/* What the processors do, as the interpreters' probes see it. */
#ifndef VCRTC_LIB_TRACE_TRACE_H
#define VCRTC_LIB_TRACE_TRACE_H

#include "model.h"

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

/* In dots since the frame began. The end is exclusive. */
struct vcrtc_pulse {
	s64 start, end;
};

/* In order, and never empty or touching. */
struct vcrtc_pulses {
	struct vcrtc_pulse *pulse;
	size_t count, room;
};

/* One frame. Each is the same, since the processors start afresh. */
struct vcrtc_signals {
	struct vcrtc_timing timing;
	unsigned int window;	/* whose HWDISP and VWDISP they are */
	struct vcrtc_pulses wire[VCRTC_WIRES];
};

/* The caller frees @signals, after an error too. */
int vcrtc_signals_record(struct vcrtc_signals *signals, const struct vcrtc_plan *plan,
			 unsigned int window);
void vcrtc_signals_free(struct vcrtc_signals *signals);

/* How long @dots take, to the nearest 1 / @per_ms of a millisecond. */
u64 vcrtc_signals_time(const struct vcrtc_signals *signals, u64 dots, u64 per_ms);

void vcrtc_signals_write_vcd(const struct vcrtc_signals *signals, unsigned int frames, FILE *out);

/* @raster counts from the frame's start; if it is negative, a telling one is chosen. */
void vcrtc_signals_write_svg(const struct vcrtc_signals *signals, s32 raster, FILE *out);

/* A raster, in one of the two ways in which refusals name it. */
struct vcrtc_raster {
	s32 number;
	bool of_frame;		/* from the start of sync, not from the picture's top */
};

/* Returns its number from the frame's start, or -EINVAL if the frame has no such raster. */
int vcrtc_raster_in_frame(struct vcrtc_raster raster, const struct vcrtc_timing *timing);

struct vcrtc_steps {
	struct vcrtc_raster raster;
	unsigned int screen;	/* the base, or a window */
	int source;		/* of the base's blocks; if negative, the first block's */
};

/*
 * Lists the words that would run if @change were made to @model, which stays as it is.
 * A program that the chip refuses is listed as far as it gets, and then is an error.
 */
int vcrtc_steps_write(const struct vcrtc_model *model, const struct vcrtc_change *change,
		      const struct vcrtc_steps *steps, FILE *out);

#endif
