// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <iconv.h>

#include "text.h"

/* Longer words are compared by their beginnings, which is enough for a suggestion. */
#define DISTANCE_LENGTH	63
#define SNIFF_SIZE	256

struct encoding {
	const char *name;
	const char *mark;
	u8 mark_size;
	u8 unit;		/* bytes */
};

/* UTF-32's little-endian mark begins with UTF-16's, and so comes before it. */
static const struct encoding encodings[] = {
	{ "UTF-8", "\xef\xbb\xbf", 3, 1 },
	{ "UTF-32LE", "\xff\xfe\0\0", 4, 4 },
	{ "UTF-32BE", "\0\0\xfe\xff", 4, 4 },
	{ "UTF-16LE", "\xff\xfe", 2, 2 },
	{ "UTF-16BE", "\xfe\xff", 2, 2 },
};

/* With no mark, UTF-16 shows in the zero halves of its ASCII characters. */
static struct encoding detect(const u8 *bytes, size_t size)
{
	size_t sniffed = min_t(size_t, size, SNIFF_SIZE), zeros[2] = { };

	for (size_t i = 0; i < ARRAY_SIZE(encodings); i++)
		if (size >= encodings[i].mark_size &&
		    !memcmp(bytes, encodings[i].mark, encodings[i].mark_size))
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

	/* Half a surrogate pair may be in a comment, so it is no reason to stop. */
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

static int unify_lines(struct vcrtc_text *text)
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
	const u8 *body = (const u8 *)bytes + encoding.mark_size;
	int error = 0;

	size -= encoding.mark_size;
	*text = (struct vcrtc_text){ .name = name, .size = size };
	text->data = malloc((encoding.unit > 1 ? 2 * size : size) + 1);
	if (!text->data)
		return vcrtc_fail_memory();

	if (encoding.unit > 1)
		error = convert(text, encoding, body, size);
	else
		memcpy(text->data, body, size);
	if (!error)
		error = unify_lines(text);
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
