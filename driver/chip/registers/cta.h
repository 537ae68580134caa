/* SPDX-License-Identifier: GPL-2.0-only */
/* The timings of CTA-861, which televisions use, and their video identification codes (VICs). */
#ifndef VCRTC_CHIP_REGISTERS_CTA_H
#define VCRTC_CHIP_REGISTERS_CTA_H

#include "chip/registers/timing.h"

/**
 * vcrtc_cta_mode() - look up a code
 * @code: the code
 *
 * Return: the mode, or NULL if the code is unknown, interlaced, or too wide for the chip.
 */
const struct vcrtc_mode *vcrtc_cta_mode(u8 code);

/**
 * vcrtc_cta_other_timing() - get the second timing that a code stands for
 * @mode: from vcrtc_cta_mode()
 *
 * A rate that is a multiple of 6 Hz also exists at 1000/1001 of its value, as 60 Hz does at
 * 59.94 Hz, with the same code.
 *
 * Return: the timing at whichever of the two rates @mode does not have, or else that of @mode.
 */
struct vcrtc_timing vcrtc_cta_other_timing(const struct vcrtc_mode *mode);

/**
 * vcrtc_cta_find() - find CTA-861's timing for a size and a rate
 * @width: the active width
 * @height: the active height
 * @millihertz: the nominal rate, or 1000/1001 of it to at least two decimals
 * @timing: receives the timing
 *
 * Return: true if there is one.
 */
bool vcrtc_cta_find(u32 width, u32 height, u32 millihertz, struct vcrtc_timing *timing);

/**
 * vcrtc_cta_code() - find the code of a timing
 * @timing: the timing
 *
 * Return: the lowest code that stands for exactly @timing, or 0.
 */
u8 vcrtc_cta_code(const struct vcrtc_timing *timing);

#endif
