// SPDX-License-Identifier: GPL-2.0-only
/* Normalises the encoding and line endings of text files, and has helpers for parsing words. */
#include <ctype.h>
#include <iconv.h>

#include "text.h"

/* Only this many letters of a word are compared, which is enough to suggest a name. */
#define DISTANCE_LENGTH	63
#define SNIFF_SIZE	256

struct encoding {
	const char *name;
	const char *bom;	/* the byte-order mark */
	u8 bom_size;
	u8 unit;		/* bytes in a code unit */
};

/* The UTF-32LE byte-order mark starts with the UTF-16LE one, so it must be tried first. */
static const struct encoding encodings[] = {
	{ "UTF-8", "\xef\xbb\xbf", 3, 1 },
	{ "UTF-32LE", "\xff\xfe\0\0", 4, 4 },
	{ "UTF-32BE", "\0\0\xfe\xff", 4, 4 },
	{ "UTF-16LE", "\xff\xfe", 2, 2 },
	{ "UTF-16BE", "\xfe\xff", 2, 2 },
};

/* Without a byte-order mark, recognise UTF-16 by the zero byte in each ASCII character. */
static struct encoding detect(const u8 *bytes, size_t size)
{
	size_t sniffed = min_t(size_t, size, SNIFF_SIZE), zeros[2] = { };

	for (size_t i = 0; i < ARRAY_SIZE(encodings); i++)
		if (size >= encodings[i].bom_size &&
		    !memcmp(bytes, encodings[i].bom, encodings[i].bom_size))
			return encodings[i];

	for (size_t i = 0; i < sniffed; i++)
		zeros[i % 2] += !bytes[i];
	if (size % 2 == 0 && max(zeros[0], zeros[1]) > sniffed / 8)
		return (struct encoding){
			.name = zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE",
			.unit = 2,
		};
	return (struct encoding){ .name = "UTF-8", .unit = 1 };
}

static int convert(struct vcrtc_text *text, struct encoding encoding, const u8 *bytes, size_t size)
{
	iconv_t converter = iconv_open("UTF-8", encoding.name);
	char *in = (char *)bytes, *out = text->data;
	size_t room = 2 * size;

	if (converter == (iconv_t)-1)
		return vcrtc_fail_errno("%s: cannot read %s", text->name, encoding.name);

	/* Replace an invalid code unit with '?' and go on, since it may only be in a comment. */
	while (iconv(converter, &in, &size, &out, &room) == (size_t)-1 && size >= encoding.unit) {
		in += encoding.unit;
		size -= encoding.unit;
		*out++ = '?';
		room--;
	}
	iconv_close(converter);
	text->size = out - text->data;
	if (size)
		return vcrtc_fail(-EINVAL, "%s: ends in the middle of a %s character", text->name,
				  encoding.name);
	return 0;
}

static int normalise_newlines(struct vcrtc_text *text)
{
	const char *in = text->data, *end = in + text->size;
	char *out = text->data;
	unsigned int line = 1;

	/* DOS editors end a file with Ctrl-Z. */
	if (in < end && end[-1] == 0x1a)
		end--;

	while (in < end) {
		char c = *in++;

		if (!c)
			return vcrtc_fail(-EINVAL, "%s:%u: not text: there is a NUL byte",
					  text->name, line);
		if (c == '\r') {
			const char *next = in;

			/* CRLF that went through a second conversion is CR CR LF. */
			next += end - next > 1 && *next == '\r';
			if (next < end && *next == '\n')
				in = next + 1;
			c = '\n';
		}
		line += c == '\n';
		*out++ = c;
	}
	*out = '\0';
	text->size = out - text->data;
	return 0;
}

int vcrtc_text_decode(struct vcrtc_text *text, const char *name, const void *bytes, size_t size)
{
	struct encoding encoding = detect(bytes, size);
	const u8 *body = (const u8 *)bytes + encoding.bom_size;
	int error = 0;

	size -= encoding.bom_size;
	*text = (struct vcrtc_text){ .name = name, .size = size };
	text->data = malloc((encoding.unit > 1 ? 2 * size : size) + 1);
	if (!text->data)
		return vcrtc_fail_memory();

	if (encoding.unit > 1)
		error = convert(text, encoding, body, size);
	else
		memcpy(text->data, body, size);
	if (!error)
		error = normalise_newlines(text);
	if (error)
		vcrtc_text_free(text);
	return error;
}

int vcrtc_text_read(struct vcrtc_text *text, const char *path)
{
	struct vcrtc_buffer file;
	int error;

	*text = (struct vcrtc_text){ };
	error = vcrtc_file_read(path, VCRTC_TEXT_LIMIT, &file);
	if (error)
		return error;
	error = vcrtc_text_decode(text, vcrtc_file_name(path), file.data, file.size);
	free(file.data);
	return error;
}

void vcrtc_text_free(struct vcrtc_text *text)
{
	free(text->data);
	*text = (struct vcrtc_text){ };
}

char *vcrtc_text_line(struct vcrtc_text *text)
{
	char *line, *end;

	if (text->next >= text->size)
		return NULL;
	line = text->data + text->next;
	end = strchrnul(line, '\n');
	*end = '\0';
	text->next = end + 1 - text->data;
	text->line++;
	return line;
}

static bool same_letter(char a, char b)
{
	return tolower((u8)a) == tolower((u8)b);
}

unsigned int vcrtc_text_distance(const char *a, const char *b)
{
	size_t rows = strnlen(a, DISTANCE_LENGTH), columns = strnlen(b, DISTANCE_LENGTH);
	u8 cost[DISTANCE_LENGTH + 1][DISTANCE_LENGTH + 1];

	for (size_t i = 0; i <= rows; i++) {
		for (size_t j = 0; j <= columns; j++) {
			int best;

			if (!i || !j) {
				cost[i][j] = i + j;
				continue;
			}
			best = min(cost[i - 1][j], cost[i][j - 1]) + 1;
			best = min(best, cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
			if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
			    same_letter(a[i - 2], b[j - 1]))
				best = min(best, cost[i - 2][j - 2] + 1);
			cost[i][j] = best;
		}
	}
	return cost[rows][columns];
}

bool vcrtc_text_number(const char *word, s64 *number)
{
	const char *digits = word + (*word == '-' || *word == '+');
	char *end;

	if (!isdigit((u8)*digits))
		return false;
	errno = 0;
	*number = strtoll(word, &end, strncasecmp(digits, "0x", 2) ? 10 : 16);
	return !errno && !*end;
}
