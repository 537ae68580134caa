// SPDX-License-Identifier: GPL-2.0-only
/* Decodes the first picture of a PBM, PGM or PPM file, plain or raw, or of a PAM file. */
#include <ctype.h>

#include "decoder.h"

#define WORD_SIZE	32

struct reader {
	FILE *file;
	u32 width, height;
	u32 depth;		/* samples in a pixel: grey or RGB, and then perhaps alpha */
	u32 maxval;
	bool plain;		/* the samples are decimal text */
	bool bitmap;		/* each sample is one bit, which is 1 for black */
	int byte;		/* of a raw bitmap, the byte that has the next bit */
};

static int fail(const struct reader *reader, const char *fault)
{
	return vcrtc_fail(-EINVAL, "a damaged PNM: %s",
			  feof(reader->file) ? "it is cut short" : fault);
}

/* A comment counts as the line end that follows it. */
static int next_character(struct reader *reader)
{
	int c = getc_unlocked(reader->file);

	if (c == '#')
		while (c != '\n' && c != '\r' && c != EOF)
			c = getc_unlocked(reader->file);
	return c;
}

static int next_visible(struct reader *reader)
{
	int c;

	do {
		c = next_character(reader);
	} while (isspace(c));
	return c;
}

/* This also takes the one blank that ends the word, after which raw samples may begin. */
static bool take_word(struct reader *reader, char word[WORD_SIZE])
{
	size_t length = 0;

	for (int c = next_visible(reader); c != EOF && !isspace(c); c = next_character(reader)) {
		if (length == WORD_SIZE - 1)
			return false;
		word[length++] = c;
	}
	word[length] = '\0';
	return length;
}

static bool take_number(struct reader *reader, u32 *number)
{
	char word[WORD_SIZE];

	if (!take_word(reader, word) || !*word || word[strspn(word, "0123456789")])
		return false;
	*number = min_t(u64, strtoull(word, NULL, 10), U32_MAX);
	return true;
}

static bool read_pam_header(struct reader *reader)
{
	char word[WORD_SIZE];
	bool good = true;

	while (good && take_word(reader, word)) {
		if (!strcmp(word, "ENDHDR"))
			return true;
		if (!strcmp(word, "WIDTH"))
			good = take_number(reader, &reader->width);
		else if (!strcmp(word, "HEIGHT"))
			good = take_number(reader, &reader->height);
		else if (!strcmp(word, "DEPTH"))
			good = take_number(reader, &reader->depth);
		else if (!strcmp(word, "MAXVAL"))
			good = take_number(reader, &reader->maxval);
		else
			good = !strcmp(word, "TUPLTYPE") && take_word(reader, word) &&
			       strncmp(word, "CMY", 3);
	}
	return false;
}

/* P1 to P3 are the plain forms of P4 to P6, which are bitmap, grey and colour. */
static bool read_header(struct reader *reader)
{
	int kind;

	getc_unlocked(reader->file);
	kind = getc_unlocked(reader->file) - '0';
	if (kind == 7)
		return read_pam_header(reader);
	reader->plain = kind <= 3;
	reader->bitmap = kind % 3 == 1;
	reader->depth = kind % 3 ? 1 : 3;
	reader->maxval = 1;
	return take_number(reader, &reader->width) && take_number(reader, &reader->height) &&
	       (reader->bitmap || take_number(reader, &reader->maxval));
}

/* Return the next sample, which is of pixel @x, or a number above the maxval. */
static u32 take_sample(struct reader *reader, u32 x)
{
	u32 sample;

	if (reader->bitmap && reader->plain)
		return '1' - next_visible(reader);
	if (reader->bitmap) {
		if (x % 8 == 0)
			reader->byte = getc_unlocked(reader->file);
		return reader->byte == EOF ? U32_MAX : !(reader->byte & 0x80 >> x % 8);
	}
	if (reader->plain)
		return take_number(reader, &sample) ? sample : U32_MAX;
	sample = getc_unlocked(reader->file);
	return reader->maxval > 0xff ? sample << 8 | (u32)getc_unlocked(reader->file) : sample;
}

/* As in a PNG, 16-bit samples lose their low byte. */
static u8 narrow(u32 sample, u32 maxval)
{
	if (maxval == VCRTC_FULL_SAMPLE)
		return sample;
	return maxval == U16_MAX ? sample >> 8 : (sample * VCRTC_FULL_SAMPLE + maxval / 2) / maxval;
}

static int read_row(struct reader *reader, u8 *pixel)
{
	for (u32 x = 0; x < reader->width; x++, pixel += VCRTC_CHANNELS) {
		pixel[VCRTC_ALPHA] = VCRTC_FULL_SAMPLE;
		for (u32 i = 0; i < reader->depth; i++) {
			const u32 sample = take_sample(reader, x);
			const bool alpha = reader->depth == 2 && i;

			if (sample > reader->maxval)
				return fail(reader, "a sample is not a number up to its maxval");
			pixel[alpha ? VCRTC_ALPHA : i] = narrow(sample, reader->maxval);
		}
		if (reader->depth <= 2)
			memset(pixel + VCRTC_GREEN, pixel[VCRTC_RED], 2);
	}
	return 0;
}

int vcrtc_decode_pnm(struct vcrtc_image *image)
{
	struct reader reader = { .file = image->file };
	int error;
	u8 *row;

	if (!read_header(&reader))
		return fail(&reader, "its header is not that of a grey or RGB picture");
	if (!reader.maxval || reader.maxval > U16_MAX || !reader.depth ||
	    reader.depth > VCRTC_CHANNELS)
		return fail(&reader, "its maxval must be 1 to 65535, and its depth 1 to 4");
	error = vcrtc_image_start(image, reader.width, reader.height);
	if (error)
		return error;

	row = calloc(reader.width, VCRTC_CHANNELS);
	if (!row)
		return vcrtc_fail_memory();
	for (u32 y = 0; y < reader.height && !error; y++)
		error = read_row(&reader, row) ?: vcrtc_image_put_row(image, row, y);
	free(row);
	return error;
}
