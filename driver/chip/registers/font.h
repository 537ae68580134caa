/* SPDX-License-Identifier: GPL-2.0-only */
/* Fonts: the check of their blobs, and finding their glyphs. */
#ifndef VCRTC_CHIP_REGISTERS_FONT_H
#define VCRTC_CHIP_REGISTERS_FONT_H

#include "chip/env.h"

/* A text cell can show this many glyphs, and is this many dots wide. */
#define VCRTC_GLYPHS		256
#define VCRTC_GLYPH_WIDTH	8

/* The most glyphs in a font. */
#define VCRTC_MAX_GLYPHS	65536

/**
 * struct vcrtc_font - a font, which points into its blob
 * @glyphs: the glyphs in order. Each row takes whole bytes, with the leftmost dot in bit 7.
 * @height: the number of rows in a glyph
 * @width: the number of dots in a row
 * @glyph_count: the number of glyphs, which is at least %VCRTC_GLYPHS
 * @characters: the Unicode table, in rising order of code
 * @character_count: its length, which is 0 for a font in the order of code page 437
 */
struct vcrtc_font {
	const u8 *glyphs;
	u32 height, width, glyph_count;
	const struct vcrtc_font_character *characters;
	u32 character_count;
};

/* Return the number of bytes in one row of a glyph. */
static inline u32 vcrtc_font_pitch(const struct vcrtc_font *font)
{
	return (font->width + 7) / 8;
}

/**
 * vcrtc_font_check() - check a font's blob
 * @blob: a blob of either type of font, which is not empty
 * @data: its bytes
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_font_check(const struct vcrtc_blob *blob, const void *data, struct vcrtc_refusal *why);

/**
 * vcrtc_font_of() - find the parts of a %VCRTC_BLOB_FULL_FONT
 * @data: bytes that have passed vcrtc_font_check()
 *
 * Return: the font.
 */
struct vcrtc_font vcrtc_font_of(const void *data);

/**
 * vcrtc_font_find() - look a character up in a font's Unicode table
 * @font: the font
 * @code: the character
 *
 * Return: the number of its glyph, or -ENOENT.
 */
int vcrtc_font_find(const struct vcrtc_font *font, u32 code);

#endif
