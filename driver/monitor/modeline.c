// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parses a modeline into values for the timing registers. It has X11's form, as in xorg.conf,
 * Xorg's log and the output of cvt, or else the form in the kernel's log:
 *
 *	Modeline "1280x720" 74.25 1280 1390 1430 1650 720 725 730 750 +hsync +vsync
 *	"1280x720": 60 74250 1280 1390 1430 1650 720 725 730 750 0x40 0x5
 */
#include "chip/registers/refusal.h"
#include "chip/registers/regs.h"
#include "chip/registers/timing.h"
#include "monitor/modeline.h"

#define BLANKS	" \t\r\n"

/* After the clock, a modeline has these four positions for each direction. */
enum { DISPLAY, SYNC_START, SYNC_END, TOTAL, POSITIONS };
#define NUMBERS	(1 + 2 * POSITIONS)

/* DRM's mode flags. Any other of the low 14 changes the signal, and the rest describe it. */
#define DRM_POSITIVE_HSYNC	BIT(0)
#define DRM_POSITIVE_VSYNC	BIT(2)
#define DRM_OTHER_SIGNALS	GENMASK(13, 4)

struct word {
	const char *text;
	int length;		/* 0 at the end of the text */
};

/* Return the first word of @text. A quoted name counts as one word, even if it contains blanks. */
static struct word first_word(const char *text)
{
	const char *end;

	text += strspn(text, BLANKS);
	end = *text == '"' ? strchrnul(text + 1, '"') : text;
	return (struct word){ text, end + strcspn(end, BLANKS) - text };
}

static struct word next_word(struct word word)
{
	return first_word(word.text + word.length);
}

static bool word_is(struct word word, const char *keyword)
{
	return word.length == strlen(keyword) && !strncasecmp(word.text, keyword, word.length);
}

/* Return true if there are enough words, from @word on, for the clock and the positions. */
static bool has_enough_words(struct word word)
{
	int count;

	for (count = 0; word.length && count < NUMBERS; count++)
		word = next_word(word);
	return count == NUMBERS;
}

/* Return the keyword, from @word on, that a modeline follows. Its length is 0 if there is none. */
static struct word find_keyword(struct word word)
{
	while (word.length && !word_is(word, "modeline") && !word_is(word, "--newmode"))
		word = next_word(word);
	return word;
}

bool vcrtc_is_modeline(const char *text)
{
	return find_keyword(first_word(text)).length || has_enough_words(first_word(text));
}

/* Return the number in @word times a million, or -1. Decimals follow a point or a comma. */
static s64 parse_millionths(struct word word)
{
	u32 weight = 1000000;
	bool decimals = false;
	s64 value = 0;
	int i;

	for (i = 0; i < word.length; i++) {
		u32 digit = word.text[i] - '0';

		if (i && !decimals && (word.text[i] == '.' || word.text[i] == ','))
			decimals = true;
		else if (digit > 9 || value > 1000000LL * S32_MAX)
			return -1;
		else if (decimals)
			value += digit * (weight /= 10);
		else
			value = value * 10 + digit * weight;
	}
	return word.length ? value : -1;
}

static int take_positions(struct word *word, s32 position[POSITIONS], struct vcrtc_refusal *why)
{
	int i;

	for (i = 0; i < POSITIONS; i++, *word = next_word(*word)) {
		s64 value = parse_millionths(*word);

		position[i] = min_t(s64, div_s64(value, 1000000), S32_MAX);
		if (position[i] * 1000000LL != value || !value || position[i] > VCRTC_MAX_TOTAL)
			return vcrtc_refuse(why, 0,
					    "a modeline's positions are 1 to %d, not '%.*s'",
					    VCRTC_MAX_TOTAL, word->length, word->text);
		if (i && position[i] < position[i - 1])
			return vcrtc_refuse(why, 0,
					    "a modeline's positions must rise, but %d follows %d",
					    position[i], position[i - 1]);
	}
	return 0;
}

static int take_flag(struct word word, struct vcrtc_timing *timing, struct vcrtc_refusal *why)
{
	s32 polarity = *word.text == '+' ? VCRTC_POLARITY_POSITIVE : VCRTC_POLARITY_NEGATIVE;

	if (word_is(word, "+hsync") || word_is(word, "-hsync"))
		timing->hsync = polarity;
	else if (word_is(word, "+vsync") || word_is(word, "-vsync"))
		timing->vsync = polarity;
	else
		return vcrtc_refuse(why, 0,
				    "a modeline's flags are +hsync, -hsync, +vsync and -vsync, not '%.*s'",
				    word.length, word.text);
	return 0;
}

/* Return the number in a word such as 0x5, or -1. */
static s64 parse_hex(struct word word)
{
	s64 value = 0;
	int i;

	if (word.length < 3 || word.length > 10 || strncmp(word.text, "0x", 2) ||
	    strspn(word.text + 2, "0123456789abcdef") != word.length - 2)
		return -1;
	for (i = 2; i < word.length; i++)
		value = value * 16 + word.text[i] - (word.text[i] > '9' ? 'a' - 10 : '0');
	return value;
}

/* Return the clock of the kernel's form, from @word on. Its length is 0 if there is none. */
static struct word find_kernel_clock(struct word word)
{
	for (; word.length; word = next_word(word)) {
		struct word after = word;
		int count;

		for (count = 0; count < NUMBERS && parse_millionths(after) >= 0; count++)
			after = next_word(after);
		if (count == NUMBERS && parse_hex(after) >= 0 && parse_hex(next_word(after)) >= 0)
			break;
	}
	return word;
}

/* Parse the positions that follow the clock, and advance *@word from the clock past them. */
static int take_numbers(struct word *word, s64 hertz, struct vcrtc_timing *timing,
			struct vcrtc_refusal *why)
{
	s32 h[POSITIONS], v[POSITIONS];
	int ret;

	*word = next_word(*word);
	ret = take_positions(word, h, why) ?: take_positions(word, v, why);
	if (ret)
		return ret;
	*timing = (struct vcrtc_timing){
		.clock = min_t(s64, div_s64(hertz + 500, 1000), S32_MAX),
		.hc = h[TOTAL],
		.hsw = h[SYNC_END] - h[SYNC_START],
		.hbs = h[TOTAL] - h[SYNC_END],
		.hbw = h[DISPLAY],
		.vc = v[TOTAL],
		.vsw = v[SYNC_END] - v[SYNC_START],
		.vbs = v[TOTAL] - v[SYNC_END],
		.vbw = v[DISPLAY],
	};
	return 0;
}

/* The clock is in kHz. The mode's type and its flags follow the positions. */
static int take_kernel_form(struct word *word, struct vcrtc_timing *timing,
			    struct vcrtc_refusal *why)
{
	int ret = take_numbers(word, div_s64(parse_millionths(*word), 1000), timing, why);
	s64 flags;

	if (ret)
		return ret;
	*word = next_word(*word);
	flags = parse_hex(*word);
	if (flags & DRM_OTHER_SIGNALS)
		return vcrtc_refuse(why, 0,
				    "the flags '%.*s' ask for more than the syncs' polarities, such as interlace",
				    word->length, word->text);
	timing->hsync = !!(flags & DRM_POSITIVE_HSYNC);
	timing->vsync = !!(flags & DRM_POSITIVE_VSYNC);
	return 0;
}

/* Xorg's log has a remark in brackets after the flags. */
static int take_x11_form(struct word *word, const char *text, struct vcrtc_timing *timing,
			 struct vcrtc_refusal *why)
{
	const struct word keyword = find_keyword(first_word(text));
	int ret;

	*word = keyword.length ? next_word(keyword) : first_word(text);
	if (parse_millionths(*word) < 0)
		*word = next_word(*word);	/* skip the name */
	if (parse_millionths(*word) < 0 || !has_enough_words(*word))
		return vcrtc_refuse(why, 0,
				    "a modeline is a name, the clock in MHz, eight positions and flags, not '%.300s'",
				    text);
	ret = take_numbers(word, parse_millionths(*word), timing, why);
	if (find_keyword(*word).length)
		return ret;
	for (; !ret && word->length && !strchr("(#", *word->text); *word = next_word(*word))
		ret = take_flag(*word, timing, why);
	return ret;
}

int vcrtc_modeline_parse(const char *text, struct vcrtc_timing *timing, struct vcrtc_refusal *why)
{
	struct word word = find_kernel_clock(first_word(text));
	struct vcrtc_timing parsed;
	int ret;

	ret = word.length ? take_kernel_form(&word, &parsed, why) :
			    take_x11_form(&word, text, &parsed, why);
	if (!ret && (find_keyword(word).length || find_kernel_clock(word).length))
		return vcrtc_refuse(why, 0, "there are several modelines in '%.300s'; give one",
				    text);
	ret = ret ?: vcrtc_timing_check(&parsed, why);
	if (!ret)
		*timing = parsed;
	return ret;
}
