/* SPDX-License-Identifier: GPL-2.0-only */
/* PC Screen Fonts, as the Linux console has them. */
#ifndef VCRTC_LIB_PSF_H
#define VCRTC_LIB_PSF_H

#include "chip/registers/regs.h"
#include "file.h"

/* PSF1 or PSF2, gzipped or not, as a font blob, which the caller frees after an error too. */
int vcrtc_psf_read(const char *path, struct vcrtc_buffer *glyphs);

void vcrtc_psf_write(FILE *out, struct vcrtc_font font);

#endif
