// SPDX-License-Identifier: GPL-2.0-only
/* Parses an X11 modeline into values for the timing registers. */
#include "chip/registers/refusal.h"
#include "chip/registers/regs.h"
#include "chip/registers/timing.h"
#include "monitor/modeline.h"

#define BLANKS	" \t\n"

/* After the clock, a modeline has these four positions for each direction. */
enum { DISPLAY, SYNC_START, SYNC_END, TOTAL, POSITIONS };
#define NUMBERS	(1 + 2 * POSITIONS)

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

bool vcrtc_is_modeline(const char *text)
{
	return word_is(first_word(text), "modeline") || has_enough_words(first_word(text));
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
		else if (digit > 9 || value > 1000LL * S32_MAX)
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

		position[i] = div_s64(value, 1000000);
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

int vcrtc_modeline_parse(const char *text, struct vcrtc_timing *timing, struct vcrtc_refusal *why)
{
	struct word word = first_word(text);
	s32 h[POSITIONS], v[POSITIONS];
	s64 hertz;
	int ret;

	if (word_is(word, "modeline"))
		word = next_word(word);
	if (parse_millionths(word) < 0)
		word = next_word(word);	/* skip the name */
	hertz = parse_millionths(word);
	if (hertz < 0 || !has_enough_words(word))
		return vcrtc_refuse(why, 0,
				    "a modeline is a name, the clock in MHz, eight positions and flags");
	word = next_word(word);
	ret = take_positions(&word, h, why) ?: take_positions(&word, v, why);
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
	for (; !ret && word.length; word = next_word(word))
		ret = take_flag(word, timing, why);
	return ret ?: vcrtc_timing_check(timing, why);
}
