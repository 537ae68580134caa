/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding a file that an INI file names, even if that was written on Windows or macOS. */
#ifndef VCRTC_LIB_PATH_H
#define VCRTC_LIB_PATH_H

#include "errors.h"

/*
 * Return the path of the file that the INI file @ini calls @name, or NULL if there is no memory. A
 * relative name starts from the folder of @ini, whose length goes to @folder, and "-" is an
 * ordinary name. If @ini is NULL, the result is a copy of @name.
 */
char *vcrtc_path_join(const char *ini, const char *name, size_t *folder);

/* Return true if @text, which is shorter than PATH_MAX, is valid UTF-8. */
bool vcrtc_is_utf8(const char *text);

/* Return true if there is a file at @path that is not a folder. */
bool vcrtc_path_is_file(const char *path);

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
