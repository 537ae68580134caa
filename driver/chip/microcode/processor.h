/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The two microcoded processors. A program is untrusted: it may loop for ever,
 * jump to an empty word, index past its RAM, or make any address at all. So its
 * words are checked when it is loaded, each run has a budget of steps, and all
 * that it can do is describe spans, which the plan checks against their sources.
 * It never sees a pointer, and never runs while a picture is being composed.
 */
#ifndef VCRTC_CHIP_PROCESSOR_H
#define VCRTC_CHIP_PROCESSOR_H

#include "chip/microcode/bands.h"
#include "chip/microcode/microword.h"
#include "chip/registers/regs.h"

/* Limits for one processor on one screen. A stride is one step. */
#define VCRTC_RASTER_STEPS	4096
#define VCRTC_FRAME_STEPS	2097152
#define VCRTC_RASTER_PULSES	16
#define VCRTC_RASTER_SPANS	64
#define VCRTC_FRAME_SPANS	131072	/* after rasters that look alike are folded */

/* Screens, by the number that a program sees. */
#define VCRTC_OVERLAYS		8
#define VCRTC_SCREEN_BASE	0
#define VCRTC_SCREEN_WINDOW1	1
#define VCRTC_SCREEN_OVERLAY	(VCRTC_SCREEN_WINDOW1 + VCRTC_WINDOWS)
#define VCRTC_SCREEN_CURSOR	(VCRTC_SCREEN_OVERLAY + VCRTC_OVERLAYS)
#define VCRTC_SCREENS		(VCRTC_SCREEN_CURSOR + 1)

/* One screen's registers: with the program, all that a run depends on. */
struct vcrtc_screen {
	struct vcrtc_timing timing;
	struct vcrtc_rect rect;
	s32 number;
	s32 bsa_row, bsa_dot;	/* the display processor's alone */
};

enum vcrtc_signal {
	VCRTC_HSYNC,
	VCRTC_HDISP,
	VCRTC_VSYNC,
	VCRTC_VDISP,
	VCRTC_SIGNALS,
};

/* One word that has been run. */
struct vcrtc_step {
	u32 address, word;
	u32 repeats;		/* more than 1 for a loop that was taken in one stride */
	s32 raster, dot;	/* the beam afterwards, from the start of the sync pulses */
	const s32 *registers;	/* afterwards */
	const s32 *ram;
};

/*
 * A logic analyser's clip. Either callback may be NULL. A window that sticks out
 * of the frame starts early or ends late, so its positions may lie outside it.
 */
struct vcrtc_probe {
	void (*step)(struct vcrtc_probe *probe, const struct vcrtc_step *step);
	void (*edge)(struct vcrtc_probe *probe, enum vcrtc_signal signal, bool high, s32 raster,
		     s32 dot);
	bool single_steps;	/* take no strides, and charge loops as if they were */
};

/* Why @word cannot stand at @address, or NULL if it can. */
const char *vcrtc_timing_word_fault(u32 address, u32 word);
const char *vcrtc_display_word_fault(u32 address, u32 word);

/* @type is VCRTC_BLOB_TIMING or VCRTC_BLOB_DISPLAY. The runs take only what passes. */
int vcrtc_program_check(enum vcrtc_blob_type type, const struct vcrtc_microcode *program,
			struct vcrtc_refusal *why);

/*
 * Runs one frame, and leaves in @gate the pulses of HDISP on each raster on which
 * VDISP is high, not yet cut at the base screen's edges. @probe may be NULL. The
 * caller frees @gate, after an error too.
 */
int vcrtc_timing_run(const struct vcrtc_microcode *program, const struct vcrtc_screen *screen,
		     struct vcrtc_bands *gate, struct vcrtc_probe *probe,
		     struct vcrtc_refusal *why);

/* Runs one frame under @gate, and leaves in @track the addresses that it fetched. */
int vcrtc_display_run(const struct vcrtc_microcode *program, const struct vcrtc_screen *screen,
		      const struct vcrtc_bands *gate, struct vcrtc_bands *track,
		      struct vcrtc_probe *probe, struct vcrtc_refusal *why);

/* "the base screen", "window3", "overlay 2", "the cursor" */
const char *vcrtc_screen_name(unsigned int number);

#endif
