// SPDX-License-Identifier: GPL-2.0-only
/* Looks a character up in a font's Unicode table, or in code page 437 if the font has none. */
#include <uchar.h>

#include "chip/format.h"
#include "glyph.h"
#include "unicode.h"

#define DELETE	0x7f

/* The characters of code page 437 that are not ASCII. */
static const struct {
	u8 first_glyph;
	const char16_t *characters;
} code_page[] = {
	{ 0x01, u"☺☻♥♦♣♠•◘○◙♂♀♪♫☼" },
	{ 0x10, u"►◄↕‼¶§▬↨↑↓→←∟↔▲▼" },
	{ 0x7f, u"⌂" },
	{ 0x80, u"ÇüéâäàåçêëèïîìÄÅ" },
	{ 0x90, u"ÉæÆôöòûùÿÖÜ¢£¥₧ƒ" },
	{ 0xa0, u"áíóúñÑªº¿⌐¬½¼¡«»" },
	{ 0xb0, u"░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" },
	{ 0xc0, u"└┴┬├─┼╞╟╚╔╩╦╠═╬╧" },
	{ 0xd0, u"╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀" },
	{ 0xe0, u"αßΓπΣσµτΦΘΩδ∞φε∩" },
	{ 0xf0, u"≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0" },
};

static int find_in_code_page(u32 code)
{
	for (size_t row = 0; row < ARRAY_SIZE(code_page); row++)
		for (int i = 0; code_page[row].characters[i]; i++)
			if (code_page[row].characters[i] == code)
				return code_page[row].first_glyph + i;
	return -ENOENT;
}

/* A control character has no shape, and so stands for the glyph with its number. */
static int look_up(const struct vcrtc_font *font, u32 code)
{
	const int glyph = vcrtc_font_find(font, code);

	if (glyph >= 0)
		return glyph;
	if (code < ' ' || code == DELETE)
		return code;
	if (font->character_count)
		return -ENOENT;
	return code < DELETE ? (int)code : find_in_code_page(code);
}

struct vcrtc_glyphs vcrtc_glyphs_of(const struct vcrtc_regs *regs, unsigned int source)
{
	/* Source 0 is the primary plane, and has no format of its own. */
	const struct vcrtc_format *format = vcrtc_format_find(regs->source[source].format);

	return (struct vcrtc_glyphs){
		.font = vcrtc_regs_font(regs, source),
		.cells = format && format->kind == VCRTC_KIND_TEXT,
	};
}

int vcrtc_glyph_find(const struct vcrtc_glyphs *glyphs, u32 code)
{
	const int glyph = look_up(&glyphs->font, code);
	char text[VCRTC_UTF8_SIZE + 1] = "";

	if (glyph >= 0 && (glyph < VCRTC_GLYPHS || !glyphs->cells))
		return glyph;
	vcrtc_utf8_put(text, code);
	if (glyph >= 0)
		return vcrtc_fail(-EINVAL,
				  "'%s' (U+%04X) is the font's glyph %d, and a text source's cells hold only 0 to %d; draw it into pixels, or use a font of %d glyphs",
				  text, code, glyph, VCRTC_GLYPHS - 1, VCRTC_GLYPHS);
	return vcrtc_fail(-EINVAL, "the font lacks '%s' (U+%04X)%s", text, code,
			  glyphs->font.character_count ? "" : "; it has code page 437");
}
