/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef VCRTC_LIB_PICTURE_FILE_H
#define VCRTC_LIB_PICTURE_FILE_H

/* Whether vcrtc_picture_write() can tell a format from @path: 0, or an error. */
int vcrtc_picture_check_name(const char *path);

#endif
