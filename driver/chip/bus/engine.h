/* SPDX-License-Identifier: GPL-2.0-only */
/* The exact engine, which makes a picture one display cycle at a time. */
#ifndef VCRTC_CHIP_BUS_ENGINE_H
#define VCRTC_CHIP_BUS_ENGINE_H

#include "chip/compose/compose.h"

/**
 * DOC: The exact engine
 *
 * ::
 *
 *     banks ─ fetch buffers ─ shifter ─ mixer ─ colour management ─ monitor ─ rows
 *
 * An arbiter drives the engine. In each slot of the display, one word is copied from the memory
 * to the end of a *fetch buffer*. At the end of each display cycle, the *shifter* takes the words
 * from the front of each buffer and makes dots of them, and the mixer combines the screens. Nothing
 * else reads the refresh memory, so a write shows only if it came before the word's fetch. The
 * model monitor then places each raster by its sync pulse.
 *
 * KMS planes have slots, but their pixels are in buffers of their own. The composer samples those
 * for the mixer, and applies the colour management. The engine shares no other code with it, so
 * each can check the other.
 *
 * An engine makes one picture, and has no lock. It allocates nothing once it has been created.
 */

struct vcrtc_engine;
struct vcrtc_schedule;
struct vcrtc_word_read;

/**
 * struct vcrtc_row_sink - where an engine's picture goes
 * @row: receives each row, from top to bottom, as pixels of the form 0xffrrggbb
 * @context: the first argument of @row
 */
struct vcrtc_row_sink {
	void (*row)(void *context, u32 y, const u32 *pixels);
	void *context;
};

/**
 * vcrtc_engine_create() - create an engine for one picture
 * @frame: the frame, which must outlive the engine and pass vcrtc_bus_check_size()
 * @sink: where the picture goes
 *
 * Context: May sleep.
 * Return: the engine, or NULL if there is no memory.
 */
struct vcrtc_engine *vcrtc_engine_create(const struct vcrtc_frame *frame,
					 struct vcrtc_row_sink sink);

/**
 * vcrtc_engine_destroy() - free an engine
 * @engine: an engine that is not attached to an arbiter, or NULL
 *
 * Context: May sleep.
 */
void vcrtc_engine_destroy(struct vcrtc_engine *engine);

/**
 * vcrtc_engine_run() - make the picture with no drawing, unless it has been made already
 * @engine: an engine that is not attached to an arbiter
 *
 * Context: May sleep.
 */
void vcrtc_engine_run(struct vcrtc_engine *engine);

/**
 * vcrtc_engine_plan() - get the plan that an engine shows
 * @engine: the engine
 *
 * Return: the plan of its frame.
 */
const struct vcrtc_plan *vcrtc_engine_plan(const struct vcrtc_engine *engine);

/* The functions below are for the arbiter. */

struct vcrtc_schedule *vcrtc_engine_schedule(const struct vcrtc_engine *engine);
void vcrtc_engine_begin_raster(struct vcrtc_engine *engine);
void vcrtc_engine_end_raster(struct vcrtc_engine *engine);

/* Copy a word from the memory to the fetch buffer of @stream, and return the copy. */
const u8 *vcrtc_engine_read(struct vcrtc_engine *engine, unsigned int stream,
			    const struct vcrtc_word_read *read);

/* Make the dots of display cycle @cycle, which counts from the first displayed one. */
void vcrtc_engine_shift(struct vcrtc_engine *engine, u32 cycle);

/* Return the number of words that wait in the fetch buffer of @stream. */
u32 vcrtc_engine_level(const struct vcrtc_engine *engine, unsigned int stream);

#endif
