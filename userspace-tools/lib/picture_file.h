/* SPDX-License-Identifier: GPL-2.0-only */
/* The part of writing picture files that is not public. vcrtc.h has vcrtc_picture_write(). */
#ifndef VCRTC_LIB_PICTURE_FILE_H
#define VCRTC_LIB_PICTURE_FILE_H

/**
 * vcrtc_picture_check_name() - check that a file name selects a picture format
 * @path: the name that will be passed to vcrtc_picture_write()
 *
 * Return: 0 if @path ends in .png or .ppm or is "-", otherwise -EINVAL.
 */
int vcrtc_picture_check_name(const char *path);

#endif
