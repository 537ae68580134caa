// SPDX-License-Identifier: GPL-2.0-only
/* Compiles the ROM's generated tables into the chip. */
#include "chip/microcode/rom.h"

/* tools/mkrom.c generates this header from the programs and the font in rom/. */
#include "chip/microcode/rom/tables.h"
