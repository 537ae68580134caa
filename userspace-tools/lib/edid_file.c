// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the EDID in a file. In text, an EDID starts at its header's eight bytes, and goes on for
 * as long as each line has a run of hexadecimal groups of the same length. That leaves out the
 * offsets, labels and prefixes that dumps and logs put around the bytes.
 */
#include <ctype.h>

#include "chip/registers/edid_check.h"
#include "edid_file.h"
#include "text.h"

#define BLOCK		VCRTC_EDID_BLOCK_SIZE
#define HEADER_SIZE	sizeof(vcrtc_edid_header)
#define HEX_DIGITS	"0123456789abcdefABCDEF"

/* A run of fewer bytes than this continues an EDID only if it ends its line. */
#define LINE_BYTES	8

/* One EDID in a text. One byte more than the limit is kept, so that the check can refuse it. */
struct dump {
	u8 bytes[VCRTC_MAX_EDID_SIZE + 1];
	size_t size;
	size_t digits;		/* in each group */
	unsigned int line;	/* where it starts, or 0 if there is no dump */
};

struct finder {
	struct dump open, best;
	unsigned int other_line;	/* where the first EDID of another monitor starts, or 0 */
	bool repeats;
};

/* Successive groups of hexadecimal digits in one line. */
struct run {
	const char *start, *end;
	size_t size;		/* in bytes */
};

static const char *skip_word(const char *at)
{
	while (isalnum((u8)*at))
		at++;
	return at;
}

static const char *find_word(const char *at)
{
	while (*at && !isalnum((u8)*at))
		at++;
	return at;
}

static const char *skip_prefix(const char *word)
{
	return strncasecmp(word, "0x", 2) ? word : word + 2;
}

/* Return the number of digits in @word if it is a group of bytes, and not a label like "10: ". */
static size_t group_digits(const char *word)
{
	const char *digits = skip_prefix(word);
	const size_t count = strspn(digits, HEX_DIGITS);

	if (count % 2 || isalnum((u8)digits[count]) || !strncmp(digits + count, ": ", 2))
		return 0;
	return count;
}

/*
 * Find the run of groups of @digits that starts at @word. A long group may be followed by a shorter
 * last one. Two blanks end a run of long groups, because xxd's column of characters follows them.
 */
static struct run run_at(const char *word, size_t digits)
{
	struct run run = { word, word, 0 };

	for (size_t count; (count = group_digits(word));) {
		const bool short_last = count < digits && digits >= 2 * LINE_BYTES;
		size_t gap;

		if (count != digits && !short_last)
			break;
		run.size += count / 2;
		run.end = skip_word(word);
		gap = strspn(run.end, " \t,:-");
		if (short_last || gap > (digits == 2 || *run.end == ',' ? 2 : 1))
			break;
		word = run.end + gap;
	}
	return run;
}

static void append_run(struct dump *dump, struct run run, size_t limit)
{
	for (const char *at = run.start; at < run.end && dump->size < limit; at = find_word(at))
		for (at = skip_prefix(at); isxdigit((u8)*at) && dump->size < limit; at += 2)
			dump->bytes[dump->size++] = strtoul((char []){ at[0], at[1], 0 }, NULL, 16);
}

static struct run longest_run(const char *line, size_t digits)
{
	struct run best = { line, line, 0 };

	for (const char *word = find_word(line); *word;) {
		const struct run run = run_at(word, digits);

		if (run.size >= best.size && run.size)
			best = run;
		word = find_word(run.size ? run.end : skip_word(word));
	}
	return best;
}

/* Does the header start at @word? A label before it, such as "00", is then not part of the EDID. */
static bool is_header(const char *word)
{
	char digits[2 * HEADER_SIZE];
	size_t used = 0;

	for (; used < sizeof(digits) && group_digits(word); word = find_word(skip_word(word)))
		for (word = skip_prefix(word); used < sizeof(digits) && isxdigit((u8)*word);)
			digits[used++] = *word++;
	return used == sizeof(digits) && !strncasecmp(digits, "00ffffffffffff00", sizeof(digits));
}

static const char *find_header(const char *line)
{
	const char *word = find_word(line);

	while (*word && !is_header(word))
		word = find_word(skip_word(word));
	return *word ? word : NULL;
}

/* A log may repeat a monitor's EDID, or a part of it. Keep the longest. */
static void close_dump(struct finder *finder)
{
	struct dump *open = &finder->open, *best = &finder->best;
	const bool another = min(open->size, best->size) >= BLOCK;

	finder->repeats |= another;
	if (another && memcmp(open->bytes, best->bytes, BLOCK))
		finder->other_line = finder->other_line ?: open->line;
	else if (open->size > best->size)
		*best = *open;
	open->size = 0;
	open->line = 0;
}

static bool continues(const struct dump *dump, struct run run)
{
	return run.size >= LINE_BYTES || (run.size && dump->size % BLOCK && !*find_word(run.end));
}

/* A line without any word, such as the one between two of edid-decode's blocks, ends nothing. */
static void read_line(struct finder *finder, const char *line, unsigned int number)
{
	struct dump *dump = &finder->open;
	const char *header = find_header(line);

	if (header) {
		close_dump(finder);
		dump->line = number;
		dump->digits = group_digits(header);
		append_run(dump, run_at(header, dump->digits), sizeof(dump->bytes));
	} else if (dump->line && *find_word(line)) {
		const struct run run = longest_run(line, dump->digits);

		if (continues(dump, run))
			append_run(dump, run, sizeof(dump->bytes));
		else
			close_dump(finder);
	}
}

/* A text of nothing but hexadecimal is an EDID even if its header is broken. */
static void read_plain_hex(struct dump *dump, const char *text)
{
	const char *word;

	for (word = find_word(text); group_digits(word);)
		word = find_word(skip_word(word));
	if (!*word)
		append_run(dump, (struct run){ find_word(text), word, 0 }, sizeof(dump->bytes));
}

/* Replace the bytes of @file with the EDID in @text. That is at most half as long. */
static int find_in_text(struct vcrtc_text *text, bool checked, struct vcrtc_buffer *file)
{
	struct finder *finder = calloc(1, sizeof(*finder));
	const char *line;
	int error = 0;

	if (!finder)
		return vcrtc_fail_memory();
	if (!find_header(text->data))
		read_plain_hex(&finder->best, text->data);
	while ((line = vcrtc_text_line(text)))
		read_line(finder, line, text->line);
	close_dump(finder);

	if (finder->other_line)
		error = vcrtc_fail(-EINVAL,
				   "%s: has the EDIDs of several monitors, at lines %u and %u; keep only one",
				   text->name, finder->best.line, finder->other_line);
	else if (!finder->best.size && checked)
		error = vcrtc_fail(-EINVAL,
				   "%s: has no EDID, which begins with 00 ff ff ff ff ff ff 00, as bytes or in hexadecimal",
				   text->name);
	else if (finder->repeats)
		vcrtc_note("%s: has the EDID more than once; the extra copies are left out",
			   text->name);
	memcpy(file->data, finder->best.bytes, finder->best.size);
	file->size = finder->best.size ?: file->size;
	free(finder);
	return error;
}

/* A file that is not text is left as it is. So is the word for no EDID, which save may write. */
static int decode(const char *name, bool checked, struct vcrtc_buffer *file)
{
	struct vcrtc_text text;
	int error;

	if (vcrtc_edid_is_none(file->data, file->size) ||
	    (file->size >= HEADER_SIZE && !memcmp(file->data, vcrtc_edid_header, HEADER_SIZE)))
		return 0;
	error = vcrtc_text_decode(&text, name, file->data, file->size);
	if (error)
		return error == -EINVAL ? 0 : error;
	error = find_in_text(&text, checked, file);
	vcrtc_text_free(&text);
	return error;
}

static bool is_padding(const u8 *bytes, size_t size)
{
	return (bytes[0] == 0 || bytes[0] == 0xff) && !memcmp(bytes, bytes + 1, size - 1);
}

/* A dump of a monitor's memory may go on after the EDID, with erased bytes or from the start. */
static int trim_extra(const char *name, struct vcrtc_buffer *edid)
{
	const size_t size = edid->size > BLOCK ? vcrtc_edid_stated_size(edid->data, edid->size) :
						 edid->size;
	bool repeats = false;

	if (size >= edid->size || vcrtc_edid_check(edid->data, size, NULL))
		return 0;
	for (size_t at = size; at < edid->size; at += BLOCK) {
		const size_t length = min_t(size_t, BLOCK, edid->size - at);
		const u8 *extra = edid->data + at;

		if (!memcmp(extra, edid->data + at % size, length))
			repeats = true;
		else if (length == BLOCK && !memcmp(extra, vcrtc_edid_header, HEADER_SIZE))
			return vcrtc_fail(-EINVAL,
					  "%s: has the EDIDs of several monitors, at bytes 0 and %zu; keep only one",
					  name, at);
		else if (!is_padding(extra, length))
			return 0;
	}
	vcrtc_note("%s: the EDID has %zu bytes; the %zu extra bytes %s, and are left out", name,
		   size, edid->size - size, repeats ? "repeat it" : "are padding");
	edid->size = size;
	return 0;
}

int vcrtc_edid_file_read(const char *path, bool checked, struct vcrtc_buffer *edid)
{
	const char *name = vcrtc_file_name(path);
	int error = vcrtc_file_read(path, VCRTC_TEXT_LIMIT, edid);

	if (error)
		return error;
	/* The chip would take an empty blob to mean the default. */
	if (!edid->size)
		return vcrtc_fail(-EINVAL, "%s: is empty, and an EDID has at least 128 bytes",
				  name);
	error = decode(name, checked, edid);
	if (!error && edid->size > VCRTC_MAX_EDID_SIZE)
		return vcrtc_fail(-EFBIG, "%s: its EDID is larger than the limit of %d bytes", name,
				  VCRTC_MAX_EDID_SIZE);
	return error || !checked ? error : trim_extra(name, edid);
}
