/* SPDX-License-Identifier: GPL-2.0-only */
/* Converting a PNG, JPEG or PNM file to the pixel format of a source. */
#ifndef VCRTC_LIB_IMAGE_H
#define VCRTC_LIB_IMAGE_H

#include "chip/registers/regs.h"
#include "file.h"

/*
 * Read the picture at @path, and convert it for the source whose number is @blob->index, using that
 * source's format, start and pitch in @regs. Store the pixels in @rows, and set the start, row
 * size and pitch of @blob. The caller frees @rows->data, even after an error.
 */
int vcrtc_image_read(const char *path, const struct vcrtc_regs *regs, struct vcrtc_blob *blob,
		     struct vcrtc_buffer *rows);

#endif
