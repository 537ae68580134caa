/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing the glyph of a source's font that shows a character. */
#ifndef VCRTC_LIB_GLYPH_H
#define VCRTC_LIB_GLYPH_H

#include "chip/registers/regs.h"
#include "errors.h"

/* A source's font, and what the source can do with it. */
struct vcrtc_glyphs {
	struct vcrtc_font font;
	bool cells;		/* it is a text source, which reaches only VCRTC_GLYPHS of them */
};

struct vcrtc_glyphs vcrtc_glyphs_of(const struct vcrtc_regs *regs, unsigned int source);

/* Return the number of the glyph for the character @code, or an error that says what is lacking. */
int vcrtc_glyph_find(const struct vcrtc_glyphs *glyphs, u32 code);

#endif
