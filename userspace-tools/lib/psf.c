// SPDX-License-Identifier: GPL-2.0-only
/* Converts between PSF font files and the chip's fonts, which have 256 glyphs 8 dots wide. */
#include <endian.h>

#include "gzip.h"
#include "psf.h"

#define PSF_LIMIT	(8 << 20)
#define PSF1_MAGIC	"\x36\x04"
#define PSF2_MAGIC	0x864ab572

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
};

static int read_header(const u8 *data, size_t size, struct layout *layout)
{
	const struct psf1_header *psf1 = (const void *)data;
	const struct psf2_header *psf2 = (const void *)data;

	if (size >= sizeof(*psf1) && !memcmp(psf1->magic, PSF1_MAGIC, sizeof(psf1->magic)))
		*layout = (struct layout){
			sizeof(*psf1), VCRTC_GLYPHS, psf1->height, VCRTC_GLYPH_WIDTH, psf1->height,
		};
	else if (size >= sizeof(*psf2) && le32toh(psf2->magic) == PSF2_MAGIC)
		*layout = (struct layout){
			le32toh(psf2->header_size), le32toh(psf2->glyph_count),
			le32toh(psf2->glyph_size), le32toh(psf2->width), le32toh(psf2->height),
		};
	else
		return vcrtc_fail(-EINVAL, "not a PSF1 or PSF2 font");
	return 0;
}

/*
 * A text cell holds a glyph number in one byte, so only the first 256 glyphs are used, and the
 * font's Unicode table is ignored.
 */
static int copy_glyphs(const u8 *data, size_t size, struct vcrtc_buffer *glyphs)
{
	struct layout layout = { };
	int error = read_header(data, size, &layout);
	size_t used = (size_t)min_t(u32, layout.count, VCRTC_GLYPHS) * layout.height;

	if (error)
		return error;
	if (layout.width != VCRTC_GLYPH_WIDTH || !layout.height ||
	    layout.height > VCRTC_MAX_FONT_HEIGHT)
		return vcrtc_fail(-EINVAL,
				  "its glyphs are %ux%u; a font must be %d dots wide and 1 to %d high",
				  layout.width, layout.height, VCRTC_GLYPH_WIDTH,
				  VCRTC_MAX_FONT_HEIGHT);
	if (!layout.count || layout.glyph_size != layout.height)
		return vcrtc_fail(-EINVAL, "a damaged font: %u glyphs of %u bytes, %u rows high",
				  layout.count, layout.glyph_size, layout.height);
	if (layout.offset > size || used > size - layout.offset)
		return vcrtc_fail(-EINVAL, "the font is cut short");

	glyphs->size = VCRTC_GLYPHS * layout.height;
	glyphs->data = calloc(1, glyphs->size);
	if (!glyphs->data)
		return vcrtc_fail_memory();
	memcpy(glyphs->data, data + layout.offset, used);
	return 0;
}

static int read_font(gzFile file, void *glyphs)
{
	u8 *data = malloc(PSF_LIMIT + 1);
	int result;

	if (!data)
		return vcrtc_fail_memory();
	result = vcrtc_gzip_read_some(file, data, PSF_LIMIT + 1);
	if (result > PSF_LIMIT)
		result = vcrtc_fail(-EFBIG, "larger than the limit of %d MiB", PSF_LIMIT >> 20);
	if (result >= 0)
		result = copy_glyphs(data, result, glyphs);
	free(data);
	return result;
}

int vcrtc_psf_read(const char *path, struct vcrtc_buffer *glyphs)
{
	return vcrtc_gzip_read_file(path, read_font, glyphs);
}

void vcrtc_psf_write(FILE *out, struct vcrtc_font font)
{
	const struct psf2_header header = {
		.magic = htole32(PSF2_MAGIC),
		.header_size = htole32(sizeof(header)),
		.glyph_count = htole32(VCRTC_GLYPHS),
		.glyph_size = htole32(font.height),
		.height = htole32(font.height),
		.width = htole32(VCRTC_GLYPH_WIDTH),
	};

	fwrite(&header, sizeof(header), 1, out);
	fwrite(font.glyphs, font.height, VCRTC_GLYPHS, out);
}
