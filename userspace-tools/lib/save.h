/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef VCRTC_LIB_SAVE_H
#define VCRTC_LIB_SAVE_H

#include "chip/registers/regs.h"

/* vcrtc_save() for any chip's registers and memory. */
int vcrtc_scene_write(const char *path, const struct vcrtc_regs *regs, const u8 *memory);

#endif
