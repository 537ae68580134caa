/* SPDX-License-Identifier: GPL-2.0-only */
/* Runs a model for some frames, with a draw script before them or racing their beam. */
#ifndef VCRTC_LIB_SIMULATION_H
#define VCRTC_LIB_SIMULATION_H

#include "script.h"

/**
 * struct vcrtc_simulation - what to run, and who watches
 * @model: the model, whose memory the script changes
 * @script: the draw script, or NULL. With ``bus.exact`` and ``bus.paced`` it starts at the first
 *	displayed dot of the first frame. Otherwise it is done before that frame.
 * @source: the source that it draws in
 * @frames: the number of frames, at least 1
 * @pixels: receives each picture, without gaps between its rows; or NULL
 * @picture_done: called after each picture with the plan that it showed; may be NULL. An error
 *	ends the run.
 * @probe: watches the bus, from the start of the first frame's vertical sync until past the end
 *	of the last frame; or NULL. The exact engine runs for it even without ``bus.exact``.
 */
struct vcrtc_simulation {
	struct vcrtc_model *model;
	const struct vcrtc_script *script;
	unsigned int source;
	unsigned int frames;
	u32 *pixels;
	int (*picture_done)(struct vcrtc_simulation *simulation, const struct vcrtc_plan *plan,
			    unsigned int number);
	struct vcrtc_bus_probe *probe;
};

/**
 * vcrtc_simulate() - run a simulation
 * @simulation: the simulation
 *
 * Return: 0, -EINVAL if the script is refused or the frame is too large for a probe, or another
 * error.
 */
int vcrtc_simulate(struct vcrtc_simulation *simulation);

/**
 * vcrtc_sync_note() - say what the sync pulses do to the picture
 * @status: the status of &struct vcrtc_info, or of vcrtc_plan_sync_status()
 *
 * Return: one line of text, or NULL if the pulses do nothing to it.
 */
const char *vcrtc_sync_note(u32 status);

#endif
