/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding a file whose name was written in a scene on Windows or macOS. */
#ifndef VCRTC_LIB_PATH_H
#define VCRTC_LIB_PATH_H

#include "errors.h"

/*
 * Copy @path to @found. If no such file exists, try it with backslashes turned into slashes, and
 * with accented letters composed or decomposed, and use the first spelling that exists. The first
 * @folder bytes are the scene's own folder, and are never changed.
 *
 * This fails only if the name is too long, or if the file is missing and the name is not UTF-8.
 * The caller finds any other error when it opens the file.
 */
int vcrtc_path_find(const char *path, size_t folder, char found[PATH_MAX]);

#endif
