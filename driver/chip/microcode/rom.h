/* SPDX-License-Identifier: GPL-2.0-only */
/* The ROM: the default programs and font. The build generates it from the sources in rom/. */
#ifndef VCRTC_CHIP_MICROCODE_ROM_H
#define VCRTC_CHIP_MICROCODE_ROM_H

#include "chip/registers/regs.h"

#define VCRTC_ROM_FONT_HEIGHT	16

extern const struct vcrtc_microcode vcrtc_rom_timing;
extern const struct vcrtc_microcode vcrtc_rom_display;
extern const u8 vcrtc_rom_font[VCRTC_GLYPHS * VCRTC_ROM_FONT_HEIGHT];

#endif
