// SPDX-License-Identifier: GPL-2.0-only
/* Converts between PSF font files and the chip's fonts. */
#include <endian.h>

#include "gzip.h"
#include "psf.h"
#include "unicode.h"

#define PSF_LIMIT	(8 << 20)

#define PSF1_MAGIC	"\x36\x04"
#define PSF1_512	BIT(0)
#define PSF1_TABLE	(BIT(1) | BIT(2))
#define PSF1_SEQUENCE	0xfffe
#define PSF1_END	0xffff

#define PSF2_MAGIC	0x864ab572
#define PSF2_TABLE	BIT(0)
#define PSF2_SEQUENCE	0xfe
#define PSF2_END	0xff

/* How the chip's largest font is divided between the glyphs and the table. */
#define MAX_CHARACTERS	32768
#define MAX_GLYPH_BYTES	(VCRTC_MAX_FONT_SIZE - sizeof(struct vcrtc_font_header) - \
			 MAX_CHARACTERS * sizeof(struct vcrtc_font_character))

/*
 * For each glyph, the table has its single characters, then any sequences of characters that it
 * shows, and then an end mark. These stand for the marks, beside the characters.
 */
enum { DAMAGED = -1, SEQUENCE = -2, END = -3 };

struct psf1_header {
	u8 magic[2];
	u8 mode;
	u8 height;
};

struct psf2_header {
	__le32 magic, version, header_size, flags;
	__le32 glyph_count, glyph_size, height, width;
};

struct layout {
	u32 offset, count, glyph_size, width, height;
	bool has_table, utf8;
};

/* The part of the file's table that has not been read, and the entries so far. */
struct table {
	const u8 *at, *end;
	bool utf8;
	struct vcrtc_font_character *entries;
	u32 count;
};

static int read_header(const u8 *data, size_t size, struct layout *layout)
{
	const struct psf1_header *psf1 = (const void *)data;
	const struct psf2_header *psf2 = (const void *)data;

	if (size >= sizeof(*psf1) && !memcmp(psf1->magic, PSF1_MAGIC, sizeof(psf1->magic)))
		*layout = (struct layout){
			sizeof(*psf1), psf1->mode & PSF1_512 ? 512 : 256, psf1->height,
			VCRTC_GLYPH_WIDTH, psf1->height, psf1->mode & PSF1_TABLE, false,
		};
	else if (size >= sizeof(*psf2) && le32toh(psf2->magic) == PSF2_MAGIC)
		*layout = (struct layout){
			le32toh(psf2->header_size), le32toh(psf2->glyph_count),
			le32toh(psf2->glyph_size), le32toh(psf2->width), le32toh(psf2->height),
			le32toh(psf2->flags) & PSF2_TABLE, true,
		};
	else
		return vcrtc_fail(-EINVAL, "not a PSF1 or PSF2 font");

	if (!layout->width || layout->width > VCRTC_MAX_FONT_WIDTH || !layout->height ||
	    layout->height > VCRTC_MAX_FONT_HEIGHT)
		return vcrtc_fail(-EINVAL,
				  "its glyphs are %ux%u; a font must be 1 to %d dots wide and 1 to %d high",
				  layout->width, layout->height, VCRTC_MAX_FONT_WIDTH,
				  VCRTC_MAX_FONT_HEIGHT);
	if (!layout->count || layout->glyph_size != layout->height * DIV_ROUND_UP(layout->width, 8))
		return vcrtc_fail(-EINVAL, "a damaged font: %u glyphs of %u bytes, %u rows high",
				  layout->count, layout->glyph_size, layout->height);
	if (layout->offset > size ||
	    min_t(u32, layout->count, VCRTC_GLYPHS) * layout->glyph_size > size - layout->offset)
		return vcrtc_fail(-EINVAL, "the font is cut short");
	return 0;
}

static int take_item(struct table *table)
{
	int item;

	if (table->end - table->at < (table->utf8 ? 1 : 2))
		return DAMAGED;
	if (table->utf8 && *table->at < PSF2_SEQUENCE)
		return vcrtc_utf8_take(&table->at, table->end);
	if (table->utf8)
		return *table->at++ == PSF2_END ? END : SEQUENCE;
	item = table->at[0] | table->at[1] << 8;
	table->at += 2;
	return item == PSF1_END ? END : item == PSF1_SEQUENCE ? SEQUENCE : item;
}

static void add_entry(struct table *table, u32 code, u32 glyph)
{
	if (table->count < MAX_CHARACTERS)
		table->entries[table->count++] = (struct vcrtc_font_character){ code, glyph };
}

/* Text is composed before it is looked up, so a sequence counts if it makes one letter. */
static bool read_entries_of(struct table *table, u32 glyph)
{
	int item;

	while ((item = take_item(table)) >= 0)
		add_entry(table, item, glyph);
	while (item == SEQUENCE) {
		u32 letter = 0;

		for (bool first = true; (item = take_item(table)) >= 0; first = false)
			letter = first ? item : vcrtc_unicode_compose(letter, item);
		if (letter)
			add_entry(table, letter, glyph);
	}
	return item == END;
}

static int compare(u32 a, u32 b)
{
	return (a > b) - (a < b);
}

static int by_code(const void *first, const void *second)
{
	const struct vcrtc_font_character *a = first, *b = second;

	return compare(a->code, b->code) ?: compare(a->glyph, b->glyph);
}

static int by_glyph(const void *first, const void *second)
{
	const struct vcrtc_font_character *a = first, *b = second;

	return compare(a->glyph, b->glyph) ?: compare(a->code, b->code);
}

/* Of several glyphs for a character, keep the first, which a text cell is likeliest to reach. */
static void read_table(struct table *table, u32 glyph_count)
{
	u32 glyph = 0, kept = 0;

	while (glyph < glyph_count && read_entries_of(table, glyph))
		glyph++;
	if (glyph < glyph_count || table->count == MAX_CHARACTERS)
		vcrtc_note("the font's Unicode table is damaged or too long, and is used in part");

	qsort(table->entries, table->count, sizeof(*table->entries), by_code);
	for (u32 i = 0; i < table->count; i++)
		if (!kept || table->entries[i].code != table->entries[kept - 1].code)
			table->entries[kept++] = table->entries[i];
	table->count = kept;
}

/* A font with fewer glyphs than a text cell can name is filled up with blank ones. */
static int convert(const u8 *data, size_t size, const struct layout *layout,
		   struct vcrtc_buffer *blob)
{
	const u32 present = min_t(u32, layout->count, (size - layout->offset) / layout->glyph_size);
	const u32 room = min_t(u32, VCRTC_MAX_GLYPHS, MAX_GLYPH_BYTES / layout->glyph_size);
	const u32 used = min(present, room);
	struct vcrtc_font_header *header = calloc(1, VCRTC_MAX_FONT_SIZE);
	struct table table = { .end = data + size, .utf8 = layout->utf8 };
	u8 *glyphs;

	if (!header)
		return vcrtc_fail_memory();
	if (used < layout->count)
		vcrtc_note("only %u of the font's %u glyphs are used", used, layout->count);
	table.at = data + layout->offset + present * layout->glyph_size;
	table.entries = (void *)(header + 1);
	if (layout->has_table && present == layout->count)
		read_table(&table, used);

	*header = (struct vcrtc_font_header){
		layout->width, layout->height, max_t(u32, used, VCRTC_GLYPHS), table.count,
	};
	glyphs = (u8 *)(table.entries + table.count);
	memset(glyphs, 0, header->glyph_count * layout->glyph_size);
	memcpy(glyphs, data + layout->offset, used * layout->glyph_size);
	blob->data = (u8 *)header;
	blob->size = glyphs + header->glyph_count * layout->glyph_size - blob->data;
	return 0;
}

static int read_font(gzFile file, void *blob)
{
	u8 *data = malloc(PSF_LIMIT + 1);
	struct layout layout = { };
	int result;

	if (!data)
		return vcrtc_fail_memory();
	result = vcrtc_gzip_read_some(file, data, PSF_LIMIT + 1);
	if (result > PSF_LIMIT)
		result = vcrtc_fail(-EFBIG, "larger than the limit of %d MiB", PSF_LIMIT >> 20);
	if (result >= 0)
		result = read_header(data, result, &layout) ?: convert(data, result, &layout, blob);
	free(data);
	return result;
}

int vcrtc_psf_read(const char *path, struct vcrtc_buffer *blob)
{
	return vcrtc_gzip_read_file(path, read_font, blob);
}

static int write_table(FILE *out, const struct vcrtc_font *font)
{
	const size_t size = font->character_count * sizeof(*font->characters);
	struct vcrtc_font_character *entries = malloc(size);
	char bytes[VCRTC_UTF8_SIZE];

	if (!entries)
		return vcrtc_fail_memory();
	qsort(memcpy(entries, font->characters, size), font->character_count, sizeof(*entries),
	      by_glyph);
	for (u32 glyph = 0, i = 0; glyph < font->glyph_count; glyph++) {
		for (; i < font->character_count && entries[i].glyph == glyph; i++)
			if (entries[i].code <= VCRTC_MAX_CODE)
				fwrite(bytes, 1, vcrtc_utf8_put(bytes, entries[i].code), out);
		fputc(PSF2_END, out);
	}
	free(entries);
	return 0;
}

int vcrtc_psf_write(FILE *out, struct vcrtc_font font)
{
	const u32 glyph_size = font.height * vcrtc_font_pitch(&font);
	const struct psf2_header header = {
		.magic = htole32(PSF2_MAGIC),
		.header_size = htole32(sizeof(header)),
		.flags = htole32(font.character_count ? PSF2_TABLE : 0),
		.glyph_count = htole32(font.glyph_count),
		.glyph_size = htole32(glyph_size),
		.height = htole32(font.height),
		.width = htole32(font.width),
	};

	fwrite(&header, sizeof(header), 1, out);
	fwrite(font.glyphs, glyph_size, font.glyph_count, out);
	return font.character_count ? write_table(out, &font) : 0;
}
