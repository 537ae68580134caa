// SPDX-License-Identifier: GPL-2.0-only
/* Checks the two types of font blob, and searches a font's Unicode table. */
#include "chip/registers/font.h"
#include "chip/registers/refusal.h"

struct vcrtc_font vcrtc_font_of(const void *data)
{
	const struct vcrtc_font_header *header = data;
	const struct vcrtc_font_character *characters = (const void *)(header + 1);

	return (struct vcrtc_font){
		.glyphs = (const u8 *)(characters + header->character_count),
		.height = header->height,
		.width = header->width,
		.glyph_count = header->glyph_count,
		.characters = characters,
		.character_count = header->character_count,
	};
}

static int check_table(const struct vcrtc_blob *blob, struct vcrtc_font font,
		       struct vcrtc_refusal *why)
{
	u32 i;

	for (i = 0; i < font.character_count; i++)
		if (font.characters[i].glyph >= font.glyph_count ||
		    (i && font.characters[i].code <= font.characters[i - 1].code))
			return vcrtc_refuse_blob(why, blob->type,
						 "source%u.font: entry %u of its table is out of order, or has no glyph",
						 blob->index, i);
	return 0;
}

static int check_full_font(const struct vcrtc_blob *blob, const struct vcrtc_font_header *header,
			   struct vcrtc_refusal *why)
{
	u64 size;

	if (blob->size < sizeof(*header) || blob->size > VCRTC_MAX_FONT_SIZE)
		return vcrtc_refuse_blob(why, blob->type, "source%u.font: it takes %zu to %u bytes",
					 blob->index, sizeof(*header), VCRTC_MAX_FONT_SIZE);
	if (!header->width || header->width > VCRTC_MAX_FONT_WIDTH ||
	    !header->height || header->height > VCRTC_MAX_FONT_HEIGHT ||
	    header->glyph_count < VCRTC_GLYPHS || header->glyph_count > VCRTC_MAX_GLYPHS)
		return vcrtc_refuse_blob(why, blob->type,
					 "source%u.font: it takes %u to %u glyphs of 1x1 to %ux%u",
					 blob->index, VCRTC_GLYPHS, VCRTC_MAX_GLYPHS,
					 VCRTC_MAX_FONT_WIDTH, VCRTC_MAX_FONT_HEIGHT);

	size = sizeof(*header) + (u64)header->character_count * sizeof(struct vcrtc_font_character);
	size += header->glyph_count * header->height * DIV_ROUND_UP(header->width, 8);
	if (size != blob->size)
		return vcrtc_refuse_blob(why, blob->type,
					 "source%u.font: its header needs %llu bytes, not %llu",
					 blob->index, size, blob->size);
	return check_table(blob, vcrtc_font_of(header), why);
}

int vcrtc_font_check(const struct vcrtc_blob *blob, const void *data, struct vcrtc_refusal *why)
{
	if (blob->type == VCRTC_BLOB_FULL_FONT)
		return check_full_font(blob, data, why);
	if (blob->size % VCRTC_GLYPHS || blob->size > VCRTC_GLYPHS * VCRTC_MAX_FONT_HEIGHT)
		return vcrtc_refuse_blob(why, blob->type,
					 "source%u.font: it takes %u glyphs of 1 to %u rows",
					 blob->index, VCRTC_GLYPHS, VCRTC_MAX_FONT_HEIGHT);
	return 0;
}

int vcrtc_font_find(const struct vcrtc_font *font, u32 code)
{
	u32 from = 0, to = font->character_count;

	while (from < to) {
		const u32 middle = (from + to) / 2;

		if (font->characters[middle].code == code)
			return font->characters[middle].glyph;
		if (font->characters[middle].code < code)
			from = middle + 1;
		else
			to = middle;
	}
	return -ENOENT;
}
