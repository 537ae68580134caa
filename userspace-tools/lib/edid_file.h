/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading an EDID from a file, which may be binary, or text with the EDID in hexadecimal. */
#ifndef VCRTC_LIB_EDID_FILE_H
#define VCRTC_LIB_EDID_FILE_H

#include "file.h"

/**
 * vcrtc_edid_file_read() - read an EDID from a file
 * @path: the file, or "-"
 * @checked: the EDID is meant to be valid. Any padding or copies after it are then removed, with
 *	a note. Otherwise they stay, and a file in which no EDID is found is taken as it is.
 * @edid: receives the bytes, which the caller frees even after an error. They may be broken.
 *
 * Return: 0, -EINVAL if the file is empty or has the EDIDs of several monitors, or another error.
 */
int vcrtc_edid_file_read(const char *path, bool checked, struct vcrtc_buffer *edid);

#endif
