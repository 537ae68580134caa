// SPDX-License-Identifier: GPL-2.0-only
/* Parses modes as people write them, alone or in a list. modeline.c parses modelines. */
#include "chip/registers/cta.h"
#include "chip/registers/refusal.h"
#include "monitor/modeline.h"
#include "monitor/modes.h"

#define MILLI		1000
#define BLANKS		" \t\r\n"
#define TIMES_SIGN	"\xc3\x97"
#define NO_BREAK_SPACE	"\xc2\xa0"

/* The longest mode in a list, with its zero. A line of Xorg's log fits. */
#define ITEM_SIZE	256

/* What a text asks for. */
struct wish {
	u32 width, height;
	u32 millihertz;
	bool has_rate;
	bool television;	/* it has a name or a "p", and so means CTA-861's timing */
	bool cvt, reduced;	/* the letters M and R of video= */
	bool unsupported;	/* it is interlaced, or has margins */
};

/* A name either is followed by the rate, or stands for the rate here. */
static const struct {
	const char *name;
	u16 width, height, hertz;
} names[] = {
	{ "480p", 720, 480, 60 },
	{ "576p", 720, 576, 50 },
	{ "720p", 1280, 720, 60 },
	{ "1080p", 1920, 1080, 60 },
	{ "1440p", 2560, 1440, 60 },
	{ "2160p", 3840, 2160, 60 },
	{ "4320p", 7680, 4320, 60 },
	{ "fhd", 1920, 1080, 60 },
	{ "qhd", 2560, 1440, 60 },
	{ "uhd", 3840, 2160, 60 },
	{ "4k", 3840, 2160, 60 },
	{ "5k", 5120, 2880, 60 },
	{ "8k", 7680, 4320, 60 },
};

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static bool is_letter(char c)
{
	return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static const char *skip_blanks(const char *text)
{
	for (text += strspn(text, BLANKS); !strncmp(text, NO_BREAK_SPACE, 2);)
		text += 2 + strspn(text + 2, BLANKS);
	return text;
}

/*
 * Each take_*() function skips blanks, and advances *@text past what it has parsed. This one
 * ignores the case of letters.
 */
static bool take_word(const char **text, const char *word)
{
	const char *at = skip_blanks(*text);

	if (strncasecmp(at, word, strlen(word)))
		return false;
	*text = at + strlen(word);
	return true;
}

static bool take_one_of(const char **text, const char *letters)
{
	const char *at = skip_blanks(*text);

	if (!*at || !strchr(letters, *at))
		return false;
	*text = at + 1;
	return true;
}

/* The number saturates, so that a huge one fails the range check instead of wrapping. */
static bool take_number(const char **text, u32 *number)
{
	const char *at = skip_blanks(*text);

	if (!is_digit(*at))
		return false;
	for (*number = 0; is_digit(*at); at++)
		*number = min_t(u64, *number * 10ULL + *at - '0', S32_MAX);
	*text = at;
	return true;
}

/* A rate is a fraction, or has decimals after a point or a comma, of which three count. */
static bool take_rate(const char **text, struct wish *wish)
{
	u32 hertz, divisor, weight = MILLI / 10;
	u64 millihertz;

	if (!take_number(text, &hertz))
		return false;
	millihertz = (u64)hertz * MILLI;
	if ((**text == '.' || **text == ',') && is_digit((*text)[1])) {
		for (++*text; is_digit(**text); ++*text, weight /= 10)
			millihertz += (**text - '0') * weight;
	} else if (take_one_of(text, "/")) {
		if (!take_number(text, &divisor) || !divisor)
			return false;
		millihertz = div_u64(millihertz + divisor / 2, divisor);
	}
	take_word(text, "hz");
	wish->millihertz = min_t(u64, millihertz, U32_MAX);
	wish->has_rate = true;
	return true;
}

/* Skip "video=" and the name of a connector, as in video=HDMI-A-1:1280x720. */
static void take_connector(const char **text)
{
	const char *at;

	take_word(text, "video=");
	at = skip_blanks(*text);
	if (!is_letter(*at))
		return;
	while (is_letter(*at) || is_digit(*at) || *at == '-')
		at++;
	if (*at == ':')
		*text = at + 1;
}

static bool take_size(const char **text, struct wish *wish)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		if (take_word(text, names[i].name)) {
			wish->width = names[i].width;
			wish->height = names[i].height;
			wish->millihertz = names[i].hertz * MILLI;
			wish->television = true;
			return true;
		}
	}
	if (!take_number(text, &wish->width))
		return false;
	/* A number and an "i" are a name such as 1080i. */
	wish->unsupported = take_word(text, "i");
	return wish->unsupported ||
	       ((take_one_of(text, "xX*") || take_word(text, TIMES_SIGN)) &&
		take_number(text, &wish->height));
}

/* The depth, the forced status and the options of video= do not concern the timing. */
static bool take_mode(const char *text, struct wish *wish)
{
	u32 depth;

	take_connector(&text);
	if (!take_size(&text, wish))
		return false;
	wish->television |= take_word(&text, "p");
	wish->unsupported |= take_word(&text, "i");
	wish->cvt = take_one_of(&text, "M");
	wish->reduced = take_one_of(&text, "R");
	if (take_one_of(&text, "-") && (!take_number(&text, &depth) || depth > 32))
		return false;
	if ((take_one_of(&text, "@_") || is_digit(*skip_blanks(text))) && !take_rate(&text, wish))
		return false;
	while (take_one_of(&text, "im"))
		wish->unsupported = true;
	take_one_of(&text, "eDd");
	return !*skip_blanks(text) || (*text == ',' && is_letter(text[1]));
}

int vcrtc_mode_parse_for(const struct vcrtc_bytes *edid, const char *text,
			 struct vcrtc_timing *timing, struct vcrtc_refusal *why)
{
	struct wish wish = { .millihertz = VCRTC_DEFAULT_RATE };
	struct vcrtc_timing plain, special;
	struct vcrtc_refusal range;
	bool found = false;

	if (vcrtc_is_modeline(text))
		return vcrtc_modeline_parse(text, timing, why);
	if (!take_mode(text, &wish))
		return vcrtc_refuse(why, 0,
				    "'%.300s' is no mode: write WxH@HZ, as in 376x240@59.94, a name such as 1080p60, or a modeline",
				    text);
	if (wish.unsupported)
		return vcrtc_refuse(why, 0,
				    "'%.300s' is interlaced or has margins, and the chip does neither: write WxH@HZ",
				    text);
	if (vcrtc_mode_timing(wish.width, wish.height, wish.millihertz, &plain, &range))
		return vcrtc_refuse(why, 0, "'%.300s' is out of range: %.100s", text,
				    range.message);

	if (wish.cvt || wish.reduced) {
		found = vcrtc_formula_timing(wish.reduced ? VCRTC_FORMULA_CVT_REDUCED :
							    VCRTC_FORMULA_CVT,
					     wish.width, wish.height, wish.millihertz, &special);
		if (!found)
			return vcrtc_refuse(why, 0,
					    "'%.300s' has no timing by CVT; leave out M and R",
					    text);
	}
	if (!found && wish.television)
		found = vcrtc_cta_find(wish.width, wish.height, wish.millihertz, &special);
	if (!found && edid)
		found = vcrtc_edid_mode_timing(edid, wish.width, wish.height,
					       wish.has_rate ? wish.millihertz : 0, &special);
	*timing = found ? special : plain;
	return 0;
}

static bool is_blank(char c)
{
	return c == ' ' || c == '\t' || c == '\r';
}

/* Is this word a size or a name, such as 640x480 or 720p50, and not a rate or another number? */
static bool starts_mode(const char *word, const char *end)
{
	const char *at = word;

	while (at < end && is_digit(*at))
		at++;
	return at > word && at < end && *word != '0' && *at && strchr("xX*pPkK\xc3", *at);
}

/* Return the end of the mode that starts at @text, which is not a blank. */
static const char *end_of_mode(const char *text, const char *end)
{
	const char *at = text + 1;

	while (at < end && *at != '\n' && (*at != ',' || *text == '#') &&
	       !(is_digit(*text) && is_blank(at[-1]) && starts_mode(at, end)))
		at++;
	while (is_blank(at[-1]))
		at--;
	return at;
}

int vcrtc_mode_list_parse_for(const struct vcrtc_bytes *edid, const char *text, size_t size,
			      struct vcrtc_timing modes[VCRTC_MAX_MODES],
			      struct vcrtc_refusal *why)
{
	const char *const end = text + size, *stop;
	char mode[ITEM_SIZE];
	int count = 0;

	for (; text < end; text = stop) {
		stop = text + 1;
		if (is_blank(*text) || *text == ',' || *text == '\n')
			continue;
		stop = end_of_mode(text, end);
		/* cvt and gtf print a comment before their modeline. */
		if (*text == '#')
			continue;
		if (count == VCRTC_MAX_MODES)
			return vcrtc_refuse(why, 0, "a list has at most %d modes", VCRTC_MAX_MODES);
		if ((size_t)(stop - text) >= sizeof(mode) || memchr(text, 0, stop - text))
			return vcrtc_refuse(why, 0, "mode %d is not a text of up to %zu bytes",
					    count + 1, sizeof(mode) - 1);
		memcpy(mode, text, stop - text);
		mode[stop - text] = '\0';
		if (vcrtc_mode_parse_for(edid, mode, &modes[count++], why))
			return -EINVAL;
	}
	return count;
}
