/* SPDX-License-Identifier: GPL-2.0-only */
/* From a PNG file to a source's pixels. */
#ifndef VCRTC_LIB_IMAGE_H
#define VCRTC_LIB_IMAGE_H

#include "chip/registers/regs.h"
#include "file.h"

/*
 * Converts the picture for source @blob->index of @regs. Fills @rows, which the caller
 * frees after an error too, and the start, the row size and the pitch of @blob.
 */
int vcrtc_image_read(const char *path, const struct vcrtc_regs *regs, struct vcrtc_blob *blob,
		     struct vcrtc_buffer *rows);

#endif
