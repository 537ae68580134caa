/* SPDX-License-Identifier: GPL-2.0-only */
/* Converts the code values of an HDR or wide-gamut signal to 8-bit sRGB. */
#ifndef VCRTC_LIB_TONE_MAP_H
#define VCRTC_LIB_TONE_MAP_H

#include "errors.h"

struct vcrtc_tone_map;

/**
 * vcrtc_signal_is_bt2020() - check which primaries a signal has
 * @signal: the signal
 *
 * Return: true for BT.2020's, false for sRGB's.
 */
bool vcrtc_signal_is_bt2020(const struct vcrtc_signal *signal);

/**
 * vcrtc_signal_is_srgb() - check whether an ordinary monitor shows a signal as it was meant
 * @signal: the signal
 *
 * Return: false if it is PQ, HLG or BT.2020.
 */
bool vcrtc_signal_is_srgb(const struct vcrtc_signal *signal);

/**
 * vcrtc_tone_map_prepare() - set a tone map up for a signal
 * @map: the tone map, or NULL to allocate one. The caller passes it to free().
 * @signal: the signal
 *
 * This takes a few milliseconds if the transfer function has changed, and no time otherwise.
 *
 * Return: 1 if the map now gives other colours than before, 0 if it does not, or -ENOMEM.
 */
int vcrtc_tone_map_prepare(struct vcrtc_tone_map **map, const struct vcrtc_signal *signal);

/**
 * vcrtc_tone_map_row() - convert pixels
 * @map: the tone map
 * @to: receives the pixels as 0xffrrggbb
 * @from: the code values, as 0xffffrrrrggggbbbb
 * @count: the number of pixels
 */
void vcrtc_tone_map_row(const struct vcrtc_tone_map *map, u32 *to, const u64 *from, u32 count);

#endif
