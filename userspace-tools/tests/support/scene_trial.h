/* SPDX-License-Identifier: GPL-2.0-only */
/* Any bytes at all as a scene, for the fuzzer and for the seeded test. */
#ifndef VCRTC_TESTS_SCENE_TRIAL_H
#define VCRTC_TESTS_SCENE_TRIAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What follows this byte is not part of the scene, but the file "f" that the scene may name. */
#define SCENE_TRIAL_SEPARATOR	'\f'

/* Valid inputs to start from, one for each kind of file. Returns 0 after the last. */
size_t scene_trial_seed(unsigned int number, uint8_t *bytes, size_t room);

/*
 * Works in the current folder, and opens no file but its own. Returns whether the
 * scene was accepted. Aborts if a refusal does not name it, or if, once saved, it
 * does not load as the same registers and memory.
 */
bool scene_trial(const uint8_t *bytes, size_t size);

#endif
