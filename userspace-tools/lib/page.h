/* SPDX-License-Identifier: GPL-2.0-only */
/* Laying a text file out in the cells of a text source. */
#ifndef VCRTC_LIB_PAGE_H
#define VCRTC_LIB_PAGE_H

#include "chip/registers/regs.h"
#include "file.h"

/*
 * Read the text at @path, and lay it out for the source whose number is @blob->index, using that
 * source's registers and font in @regs. Store the cells in @rows, and set the start, row size and
 * pitch of @blob. The caller frees @rows->data, even after an error.
 */
int vcrtc_page_read(const char *path, const struct vcrtc_regs *regs, struct vcrtc_blob *blob,
		    struct vcrtc_buffer *rows);

#endif
