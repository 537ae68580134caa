// SPDX-License-Identifier: GPL-2.0-only
/* Parses and prints modes and their lists, and finds the shortest name for a timing. */
#include "chip/registers/timing.h"
#include "mode.h"
#include "monitor/modes.h"

#define MILLI		1000

int vcrtc_mode_read(const char *text, struct vcrtc_timing *timing)
{
	struct vcrtc_refusal why;

	if (vcrtc_mode_parse(text, timing, &why))
		return vcrtc_fail_refusal(-EINVAL, &why);
	return 0;
}

static bool rate_gives_timing(const struct vcrtc_timing *timing, u32 millihertz)
{
	struct vcrtc_timing other;

	return !vcrtc_mode_timing(timing->hbw, timing->vbw, millihertz, &other, NULL) &&
	       !memcmp(timing, &other, sizeof(other));
}

/* Return the rate, in mHz, with the fewest decimals that gives @timing, or else its exact rate. */
static u32 shortest_rate(const struct vcrtc_timing *timing)
{
	u32 millihertz = vcrtc_timing_millihertz(timing);

	for (u32 step = MILLI; step; step /= 10) {
		u32 nearest = (millihertz + step / 2) / step * step;
		u32 other = nearest > millihertz ? nearest - step : nearest + step;

		if (rate_gives_timing(timing, nearest))
			return nearest;
		if (rate_gives_timing(timing, other))
			return other;
	}
	return millihertz;
}

void vcrtc_mode_name(const struct vcrtc_timing *timing, char name[VCRTC_MODE_NAME_SIZE])
{
	u32 millihertz = shortest_rate(timing);
	int length = scnprintf(name, VCRTC_MODE_NAME_SIZE, "%dx%d@%u.%03u", timing->hbw,
			       timing->vbw, millihertz / MILLI, millihertz % MILLI);

	while (name[length - 1] == '0')
		length--;
	name[length - (name[length - 1] == '.')] = '\0';
}

int vcrtc_mode_list_append(struct vcrtc_mode_list *list, const char *text)
{
	struct vcrtc_timing more[VCRTC_MAX_MODES], *modes;
	struct vcrtc_refusal why;
	int count = vcrtc_mode_list_parse(text, strlen(text), more, &why);

	if (count <= 0)
		return count ? vcrtc_fail_refusal(count, &why) : 0;
	if (list->count + count > VCRTC_MAX_MODES)
		return vcrtc_fail(-EINVAL, "a list has at most %d modes", VCRTC_MAX_MODES);
	modes = reallocarray(list->modes, list->count + count, sizeof(*modes));
	if (!modes)
		return vcrtc_fail_memory();
	memcpy(modes + list->count, more, count * sizeof(*modes));
	*list = (struct vcrtc_mode_list){ modes, list->count + count };
	return 0;
}

static void print_modeline(FILE *out, const struct vcrtc_timing *mode)
{
	const s32 hsync_end = mode->hc - mode->hbs, vsync_end = mode->vc - mode->vbs;

	fprintf(out, "%d.%03d %d %d %d %d %d %d %d %d %chsync %cvsync", mode->clock / MILLI,
		mode->clock % MILLI, mode->hbw, hsync_end - mode->hsw, hsync_end, mode->hc,
		mode->vbw, vsync_end - mode->vsw, vsync_end, mode->vc,
		mode->hsync == VCRTC_POLARITY_POSITIVE ? '+' : '-',
		mode->vsync == VCRTC_POLARITY_POSITIVE ? '+' : '-');
}

void vcrtc_mode_list_print(FILE *out, const struct vcrtc_timing *modes, u32 count,
			   const char *separator, bool modelines)
{
	char name[VCRTC_MODE_NAME_SIZE];

	for (u32 i = 0; i < count; i++) {
		fputs(i ? separator : "", out);
		if (modelines || !rate_gives_timing(&modes[i], shortest_rate(&modes[i]))) {
			print_modeline(out, &modes[i]);
			continue;
		}
		vcrtc_mode_name(&modes[i], name);
		fputs(name, out);
	}
}
