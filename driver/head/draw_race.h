/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: Drawing against the beam
 *
 * Under ``bus.exact`` and ``bus.paced``, drawing and the display must take their slots in one
 * loop. While such a batch runs, the vblank work therefore does not step its exact engine itself.
 * It *offers* the engine to the drawing thread, and waits. The thread attaches it to its own
 * arbiter when its beam next reaches the top of the picture, and *returns* it at the bottom.
 *
 * An engine comes back either finished or untouched. If the batch ends in between, or must stop for
 * any other reason, the thread finishes the picture with no more drawing.
 */
#ifndef VCRTC_HEAD_DRAW_RACE_H
#define VCRTC_HEAD_DRAW_RACE_H

#include <linux/completion.h>
#include <linux/ktime.h>
#include <linux/spinlock.h>

struct vcrtc_engine;

/**
 * struct vcrtc_draw_race - where the vblank work hands an engine to the drawing thread
 * @returned: completes when @engine is returned
 * @lock: guards the members below. Only the completion's lock nests inside.
 * @open: the thread is running a batch that takes offers
 * @engine: the engine that is offered, or NULL
 * @deadline: when the thread must return it, even if drawing is too slow to get the beam there
 */
struct vcrtc_draw_race {
	struct completion returned;
	spinlock_t lock;	/* never taken in the timer */
	bool open;
	struct vcrtc_engine *engine;
	ktime_t deadline;
};

void vcrtc_draw_race_init(struct vcrtc_draw_race *race);

/* For the vblank work: offer @engine, if the thread takes offers, and wait for its return. */
void vcrtc_draw_race_offer(struct vcrtc_draw_race *race, struct vcrtc_engine *engine);

/* The functions below are for the drawing thread. */

void vcrtc_draw_race_open(struct vcrtc_draw_race *race);

/* Return the engine that is offered, or NULL. It stays offered until it is returned. */
struct vcrtc_engine *vcrtc_draw_race_engine(struct vcrtc_draw_race *race);
bool vcrtc_draw_race_is_overdue(struct vcrtc_draw_race *race);

/* Return the engine, if one is offered. No arbiter may be using it. */
void vcrtc_draw_race_return(struct vcrtc_draw_race *race);

/* The same, and take no more offers. */
void vcrtc_draw_race_close(struct vcrtc_draw_race *race);

#endif
