/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading and writing PC Screen Fonts (PSF), the font format of the Linux console. */
#ifndef VCRTC_LIB_PSF_H
#define VCRTC_LIB_PSF_H

#include "chip/registers/regs.h"
#include "file.h"

/*
 * Read a PSF1 or PSF2 font, gzipped or not, into the bytes of a font blob. The caller frees
 * @glyphs->data, even after an error.
 */
int vcrtc_psf_read(const char *path, struct vcrtc_buffer *glyphs);

/* Write @font as PSF2. The caller checks @out for errors. */
void vcrtc_psf_write(FILE *out, struct vcrtc_font font);

#endif
