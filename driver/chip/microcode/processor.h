/* SPDX-License-Identifier: GPL-2.0-only */
/* The interface to the two microcoded processors: checking a program, and running it. */
#ifndef VCRTC_CHIP_MICROCODE_PROCESSOR_H
#define VCRTC_CHIP_MICROCODE_PROCESSOR_H

#include "chip/microcode/bands.h"
#include "chip/microcode/microword.h"
#include "chip/registers/regs.h"

/**
 * DOC: The microcoded processors
 *
 * A *raster* is one scan line, and a *dot* is one position on it. A *screen* is a rectangle
 * that shows a picture: the base screen, a window, a KMS overlay or the cursor. A *logical
 * address* is a row and a dot in that picture. A *run* executes one program for one screen and
 * one frame.
 *
 * The *timing processor* drives a screen's sync and display signals. Its output is the screen's
 * *gate*: the dots of each raster on which both HDISP and VDISP are high. The *display
 * processor* then computes a logical address for the dots in the gate. Its output is the
 * screen's *track*. Gates and tracks are both stored as &struct vcrtc_bands.
 *
 * A program is untrusted. It may loop for ever, jump to an empty word, index past its RAM, or
 * compute any address at all. Its words are therefore checked when it is loaded, and each run
 * has a budget of steps. A program can only describe spans, which the plan checks against their
 * sources. It never sees a pointer, and never runs while a picture is being composed.
 *
 * A loop of a single word that counts or fetches dots is *fast-forwarded*: the interpreter
 * computes the result of all its iterations at once, and charges one step for them.
 */

/* These limits apply to one processor on one screen. A fast-forwarded loop counts as one step. */
#define VCRTC_RASTER_STEPS	4096
#define VCRTC_FRAME_STEPS	2097152
#define VCRTC_RASTER_PULSES	16
#define VCRTC_RASTER_SPANS	64
#define VCRTC_FRAME_SPANS	131072	/* after similar rasters are merged into bands */

/* The screens' numbers, as a program reads them from its RAM. */
#define VCRTC_OVERLAYS		8
#define VCRTC_SCREEN_BASE	0
#define VCRTC_SCREEN_WINDOW1	1
#define VCRTC_SCREEN_OVERLAY	(VCRTC_SCREEN_WINDOW1 + VCRTC_WINDOWS)
#define VCRTC_SCREEN_CURSOR	(VCRTC_SCREEN_OVERLAY + VCRTC_OVERLAYS)
#define VCRTC_SCREENS		(VCRTC_SCREEN_CURSOR + 1)

/**
 * struct vcrtc_screen - the inputs of a run, apart from the program and the gate
 * @timing: the timing of the whole frame
 * @rect: the screen's position and size
 * @number: the screen's number, below %VCRTC_SCREENS
 * @bsa_row: the row of the start address; only the display processor reads it
 * @bsa_dot: the dot of the start address; only the display processor reads it
 * @inputs: the parameters and the frame's number, indexed by &enum vcrtc_input
 */
struct vcrtc_screen {
	struct vcrtc_timing timing;
	struct vcrtc_rect rect;
	s32 number;
	s32 bsa_row, bsa_dot;
	s32 inputs[VCRTC_INPUTS];
};

/**
 * enum vcrtc_pin - the timing processor's output signals
 * @VCRTC_HSYNC: horizontal sync
 * @VCRTC_HDISP: high on the dots that show the screen
 * @VCRTC_VSYNC: vertical sync
 * @VCRTC_VDISP: high on the rasters that show the screen
 * @VCRTC_SIGNALS: the number of signals
 */
enum vcrtc_pin {
	VCRTC_HSYNC,
	VCRTC_HDISP,
	VCRTC_VSYNC,
	VCRTC_VDISP,
	VCRTC_SIGNALS,
};

/**
 * struct vcrtc_step - a processor's state after it has executed one word
 * @address: the word's microaddress
 * @word: the word
 * @repeats: how many times the word ran; more than 1 for a fast-forwarded loop
 * @raster: the beam's raster, counted from the start of vertical sync
 * @dot: the beam's dot, counted from the start of horizontal sync
 * @registers: the processor's registers
 * @ram: the processor's data RAM
 */
struct vcrtc_step {
	u32 address, word;
	u32 repeats;
	s32 raster, dot;
	const s32 *registers;
	const s32 *ram;
};

/**
 * struct vcrtc_probe - callbacks that trace a run, as a logic analyser would
 * @step: called after each word; may be NULL
 * @edge: called when a signal changes; may be NULL
 * @single_steps: execute each iteration of a loop instead of fast-forwarding it. The loop still
 *   costs only one step of the budget.
 *
 * A window that extends beyond the frame starts early or ends late, so the reported positions
 * may lie outside the frame.
 */
struct vcrtc_probe {
	void (*step)(struct vcrtc_probe *probe, const struct vcrtc_step *step);
	void (*edge)(struct vcrtc_probe *probe, enum vcrtc_pin signal, bool high, s32 raster,
		     s32 dot);
	bool single_steps;
};

/**
 * vcrtc_timing_word_error() - check one word of a timing program
 * @address: the word's microaddress
 * @word: the word
 *
 * Return: the reason why @word is invalid at @address, or NULL if it is valid.
 */
const char *vcrtc_timing_word_error(u32 address, u32 word);

/**
 * vcrtc_display_word_error() - check one word of a display program
 * @address: the word's microaddress
 * @word: the word
 *
 * Return: the reason why @word is invalid at @address, or NULL if it is valid.
 */
const char *vcrtc_display_word_error(u32 address, u32 word);

/**
 * vcrtc_program_check() - check every word of a program, before it may be run
 * @type: %VCRTC_BLOB_TIMING or %VCRTC_BLOB_DISPLAY
 * @program: the program
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_program_check(enum vcrtc_blob_type type, const struct vcrtc_microcode *program,
			struct vcrtc_refusal *why);

/**
 * vcrtc_timing_run() - run the timing processor for one screen and one frame
 * @program: a timing program that has passed vcrtc_program_check()
 * @screen: the screen
 * @gate: an empty set of bands. It receives the pulses of HDISP on each raster on which VDISP
 *   is high, not yet clipped to the base screen. The caller must free it, even after an error.
 * @probe: callbacks that trace the run, or NULL
 * @why: receives the reason for a refusal; may be NULL
 *
 * Context: May sleep.
 * Return: 0, -EINVAL if the program misbehaves, or -ENOMEM.
 */
int vcrtc_timing_run(const struct vcrtc_microcode *program, const struct vcrtc_screen *screen,
		     struct vcrtc_bands *gate, struct vcrtc_probe *probe,
		     struct vcrtc_refusal *why);

/**
 * vcrtc_display_run() - run the display processor for one screen and one frame
 * @program: a display program that has passed vcrtc_program_check()
 * @screen: the screen
 * @gate: the screen's gate, from vcrtc_timing_run()
 * @track: an empty set of bands. It receives the addresses that the program fetched. The caller
 *   must free it, even after an error.
 * @probe: callbacks that trace the run, or NULL
 * @why: receives the reason for a refusal; may be NULL
 *
 * Context: May sleep.
 * Return: 0, -EINVAL if the program misbehaves, or -ENOMEM.
 */
int vcrtc_display_run(const struct vcrtc_microcode *program, const struct vcrtc_screen *screen,
		      const struct vcrtc_bands *gate, struct vcrtc_bands *track,
		      struct vcrtc_probe *probe, struct vcrtc_refusal *why);

/**
 * vcrtc_screen_name() - name a screen in a message
 * @number: the screen's number, below %VCRTC_SCREENS
 *
 * Return: a name such as "the base screen", "window3", "overlay 2" or "the cursor".
 */
const char *vcrtc_screen_name(unsigned int number);

#endif
