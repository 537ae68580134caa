// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>

#include "chip/modes.h"
#include "chip/regs.h"
#include "chip/timing.h"
#include "mode.h"
#include "text.h"

#define MILLI		1000
#define LINE_SIZE	256
#define MAX_WORDS	24
#define BLANKS		" \t\n"

/* After the clock: for each direction the size, where sync starts and ends, and the total. */
enum { DISPLAY, SYNC_START, SYNC_END, TOTAL, POSITIONS };
#define MODELINE_NUMBERS	(1 + 2 * POSITIONS)

struct words {
	char line[LINE_SIZE];
	char *word[MAX_WORDS];
	int count;
};

/* A modeline's quoted name, which may hold spaces, counts as one word. */
static bool split(const char *text, struct words *words)
{
	char *at = words->line;

	if (snprintf(at, LINE_SIZE, "%s", text) >= LINE_SIZE)
		return false;
	for (words->count = 0; *(at += strspn(at, BLANKS));) {
		if (words->count == MAX_WORDS)
			return false;
		words->word[words->count++] = at;
		if (*at == '"')
			at = strchrnul(at + 1, '"');
		at += strcspn(at, BLANKS);
		if (*at)
			*at++ = '\0';
	}
	return true;
}

/* Megahertz, with a point or a comma, to the nearest kHz. strtod() would heed the locale. */
static bool read_clock(const char *word, s32 *kilohertz)
{
	s64 hertz = 0, weight = MILLI * MILLI;

	if (!isdigit((u8)*word))
		return false;
	for (; isdigit((u8)*word) && hertz <= S32_MAX * (s64)MILLI; word++)
		hertz = hertz * 10 + (*word - '0') * weight;
	if (*word == '.' || *word == ',')
		for (word++; isdigit((u8)*word); word++)
			hertz += (*word - '0') * (weight /= 10);
	*kilohertz = min_t(s64, (hertz + MILLI / 2) / MILLI, S32_MAX);
	return !*word;
}

static int read_positions(char *const *word, s64 position[POSITIONS])
{
	for (int i = 0; i < POSITIONS; i++) {
		if (!vcrtc_text_number(word[i], &position[i]) || position[i] < 1 ||
		    position[i] > VCRTC_MAX_TOTAL)
			return vcrtc_fail(-EINVAL, "a modeline's positions are 1 to %d, not '%s'",
					  VCRTC_MAX_TOTAL, word[i]);
		if (i && position[i] < position[i - 1])
			return vcrtc_fail(-EINVAL,
					  "a modeline's positions must rise, but %lld follows %lld",
					  position[i], position[i - 1]);
	}
	return 0;
}

static int read_flag(const char *word, struct vcrtc_timing *timing)
{
	s32 polarity = *word == '+' ? VCRTC_POLARITY_POSITIVE : VCRTC_POLARITY_NEGATIVE;
	bool sign = *word == '+' || *word == '-';

	if (sign && !strcasecmp(word + 1, "hsync"))
		timing->hsync = polarity;
	else if (sign && !strcasecmp(word + 1, "vsync"))
		timing->vsync = polarity;
	else
		return vcrtc_fail(-EINVAL,
				  "a modeline's flags are +hsync, -hsync, +vsync and -vsync, not '%s'",
				  word);
	return 0;
}

static int read_modeline(char *const *word, char *const *end, struct vcrtc_timing *timing)
{
	struct vcrtc_refusal why;
	s64 h[POSITIONS], v[POSITIONS];
	s32 clock;
	int error;

	word += !strcasecmp(*word, "modeline");
	word += word < end && !read_clock(*word, &clock);	/* the name */
	if (end - word < MODELINE_NUMBERS || !read_clock(*word, &clock))
		return vcrtc_fail(-EINVAL,
				  "a modeline is a name, the clock in MHz, eight positions and flags");
	error = read_positions(word + 1, h) ?: read_positions(word + 1 + POSITIONS, v);
	if (error)
		return error;

	*timing = (struct vcrtc_timing){
		.clock = clock,
		.hc = h[TOTAL],
		.hsw = h[SYNC_END] - h[SYNC_START],
		.hbs = h[TOTAL] - h[SYNC_END],
		.hbw = h[DISPLAY],
		.vc = v[TOTAL],
		.vsw = v[SYNC_END] - v[SYNC_START],
		.vbs = v[TOTAL] - v[SYNC_END],
		.vbw = v[DISPLAY],
	};
	for (word += MODELINE_NUMBERS; word < end && !error; word++)
		error = read_flag(*word, timing);
	if (!error && vcrtc_timing_check(timing, &why))
		return vcrtc_fail_refusal(-EINVAL, &why);
	return error;
}

/* Spaces go, except between two digits, where they would join two numbers into one. */
static void join(const struct words *words, char *text)
{
	char *end = text;

	*end = '\0';
	for (int i = 0; i < words->count; i++) {
		if (i && isdigit((u8)end[-1]) && isdigit((u8)*words->word[i]))
			*end++ = ' ';
		end = stpcpy(end, words->word[i]);
	}
	if (end - text > 2 && !strcasecmp(end - 2, "hz"))
		end[-2] = '\0';
}

int vcrtc_mode_read(const char *text, struct vcrtc_timing *timing)
{
	struct vcrtc_refusal why;
	char joined[LINE_SIZE];
	struct words words;

	if (split(text, &words)) {
		if (words.count >= MODELINE_NUMBERS ||
		    (words.count && !strcasecmp(words.word[0], "modeline")))
			return read_modeline(words.word, words.word + words.count, timing);
		join(&words, joined);
		text = joined;
	}
	if (vcrtc_mode_parse(text, timing, &why))
		return vcrtc_fail_refusal(-EINVAL, &why);
	return 0;
}

static bool gives(const struct vcrtc_timing *timing, u32 millihertz)
{
	struct vcrtc_timing other;

	return !vcrtc_mode_timing(timing->hbw, timing->vbw, millihertz, &other, NULL) &&
	       !memcmp(timing, &other, sizeof(other));
}

static u32 named_rate(const struct vcrtc_timing *timing)
{
	u32 millihertz = vcrtc_timing_millihertz(timing);

	for (u32 step = MILLI; step; step /= 10) {
		u32 nearest = (millihertz + step / 2) / step * step;
		u32 other = nearest > millihertz ? nearest - step : nearest + step;

		if (gives(timing, nearest))
			return nearest;
		if (gives(timing, other))
			return other;
	}
	return millihertz;
}

void vcrtc_mode_name(const struct vcrtc_timing *timing, char name[VCRTC_MODE_NAME_SIZE])
{
	u32 millihertz = named_rate(timing);
	int length = scnprintf(name, VCRTC_MODE_NAME_SIZE, "%dx%d@%u.%03u", timing->hbw,
			       timing->vbw, millihertz / MILLI, millihertz % MILLI);

	while (name[length - 1] == '0')
		length--;
	name[length - (name[length - 1] == '.')] = '\0';
}
