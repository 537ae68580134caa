/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading and writing PC Screen Fonts (PSF), the font format of the Linux console. */
#ifndef VCRTC_LIB_PSF_H
#define VCRTC_LIB_PSF_H

#include "chip/registers/regs.h"
#include "file.h"

/*
 * Read a PSF1 or PSF2 font, gzipped or not, into the bytes of a VCRTC_BLOB_FULL_FONT. The caller
 * frees @blob->data, even after an error.
 */
int vcrtc_psf_read(const char *path, struct vcrtc_buffer *blob);

/* Write @font as PSF2, with its Unicode table. The caller checks @out for errors. */
int vcrtc_psf_write(FILE *out, struct vcrtc_font font);

#endif
