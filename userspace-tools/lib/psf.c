// SPDX-License-Identifier: GPL-2.0-only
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
	const struct psf1_header *one = (const void *)data;
	const struct psf2_header *two = (const void *)data;

	if (size >= sizeof(*one) && !memcmp(one->magic, PSF1_MAGIC, sizeof(one->magic)))
		*layout = (struct layout){
			sizeof(*one), VCRTC_GLYPHS, one->height, VCRTC_GLYPH_WIDTH, one->height,
		};
	else if (size >= sizeof(*two) && le32toh(two->magic) == PSF2_MAGIC)
		*layout = (struct layout){
			le32toh(two->header_size), le32toh(two->glyph_count),
			le32toh(two->glyph_size), le32toh(two->width), le32toh(two->height),
		};
	else
		return vcrtc_fail(-EINVAL, "not a PSF1 or PSF2 font");
	return 0;
}

/* A cell's byte is its glyph's number, so only the first 256 count, and no Unicode table. */
static int take_glyphs(const u8 *data, size_t size, struct vcrtc_buffer *glyphs)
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
		result = take_glyphs(data, result, glyphs);
	free(data);
	return result;
}

int vcrtc_psf_read(const char *path, struct vcrtc_buffer *glyphs)
{
	return vcrtc_gzip_with(path, read_font, glyphs);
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
