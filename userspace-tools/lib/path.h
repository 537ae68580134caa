/* SPDX-License-Identifier: GPL-2.0-only */
/* A scene that was written on another system may name its files in that system's ways. */
#ifndef VCRTC_LIB_PATH_H
#define VCRTC_LIB_PATH_H

#include "errors.h"

/*
 * Gives @path, or, if no file has that name, a spelling of it that one has. Its first
 * @folder bytes are not the scene's words, and stay. Fails only where the name itself
 * is the likely cause: opening the file reports the rest.
 */
int vcrtc_path_find(const char *path, size_t folder, char found[PATH_MAX]);

#endif
