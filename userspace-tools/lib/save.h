/* SPDX-License-Identifier: GPL-2.0-only */
/* Writing a scene from registers and memory that need not come from a device. */
#ifndef VCRTC_LIB_SAVE_H
#define VCRTC_LIB_SAVE_H

#include "chip/registers/regs.h"

/**
 * vcrtc_scene_write() - save registers and memory as a scene, as vcrtc_save() does
 * @path: the scene file. The files that it names are written in the same folder.
 * @regs: the registers
 * @memory: the refresh memory, whose size is in @regs
 *
 * Return: 0 or an error. After an error, an existing scene of that name is unchanged.
 */
int vcrtc_scene_write(const char *path, const struct vcrtc_regs *regs, const u8 *memory);

#endif
