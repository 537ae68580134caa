// SPDX-License-Identifier: GPL-2.0-only
#include "chip/microcode/rom.h"

/* Made by rom/mkrom.c, from the default programs' source and the font's drawing. */
#include "chip/microcode/rom/tables.h"
