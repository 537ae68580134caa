// SPDX-License-Identifier: GPL-2.0-only
#include "chip/registers/refusal.h"
#include "chip/registers/regs.h"
#include "chip/registers/timing.h"
#include "monitor/modeline.h"

#define BLANKS	" \t\n"

/* After the clock: for each direction the size, where sync starts and ends, and the total. */
enum { DISPLAY, SYNC_START, SYNC_END, TOTAL, POSITIONS };
#define NUMBERS	(1 + 2 * POSITIONS)

struct word {
	const char *text;
	int length;		/* 0 after the last */
};

/* A quoted name, which may hold blanks, counts as one word. */
static struct word word_from(const char *text)
{
	const char *end;

	text += strspn(text, BLANKS);
	end = *text == '"' ? strchrnul(text + 1, '"') : text;
	return (struct word){ text, end + strcspn(end, BLANKS) - text };
}

static struct word after(struct word word)
{
	return word_from(word.text + word.length);
}

static bool is(struct word word, const char *keyword)
{
	return word.length == strlen(keyword) && !strncasecmp(word.text, keyword, word.length);
}

static bool has_numbers_from(struct word word)
{
	int count;

	for (count = 0; word.length && count < NUMBERS; count++)
		word = after(word);
	return count == NUMBERS;
}

bool vcrtc_is_modeline(const char *text)
{
	return is(word_from(text), "modeline") || has_numbers_from(word_from(text));
}

/* A number in millionths, with a point or a comma before its decimals; or -1. */
static s64 millionths(struct word word)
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

	for (i = 0; i < POSITIONS; i++, *word = after(*word)) {
		s64 value = millionths(*word);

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

	if (is(word, "+hsync") || is(word, "-hsync"))
		timing->hsync = polarity;
	else if (is(word, "+vsync") || is(word, "-vsync"))
		timing->vsync = polarity;
	else
		return vcrtc_refuse(why, 0,
				    "a modeline's flags are +hsync, -hsync, +vsync and -vsync, not '%.*s'",
				    word.length, word.text);
	return 0;
}

int vcrtc_modeline_parse(const char *text, struct vcrtc_timing *timing, struct vcrtc_refusal *why)
{
	struct word word = word_from(text);
	s32 h[POSITIONS], v[POSITIONS];
	s64 hertz;
	int ret;

	if (is(word, "modeline"))
		word = after(word);
	if (millionths(word) < 0)
		word = after(word);	/* the name */
	hertz = millionths(word);
	if (hertz < 0 || !has_numbers_from(word))
		return vcrtc_refuse(why, 0,
				    "a modeline is a name, the clock in MHz, eight positions and flags");
	word = after(word);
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
	for (; !ret && word.length; word = after(word))
		ret = take_flag(word, timing, why);
	return ret ?: vcrtc_timing_check(timing, why);
}
