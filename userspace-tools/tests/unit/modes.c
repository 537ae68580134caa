// SPDX-License-Identifier: GPL-2.0-only
/* From "WxH@HZ" to the timing registers. */
#include <math.h>
#include <setjmp.h>

#include "chip/registers/timing.h"
#include "monitor/modes.h"
#include "support/dice.h"

#include <cmocka.h>

static double rate_of(const struct vcrtc_timing *t)
{
	return t->clock * 1000.0 / t->hc / t->vc;
}

static struct vcrtc_timing parse(const char *text)
{
	struct vcrtc_timing timing;
	struct vcrtc_refusal why;

	if (vcrtc_mode_parse(text, &timing, &why))
		fail_msg("%s", why.message);
	return timing;
}

static void known_timings(void **state)
{
	static const struct {
		const char *text;
		struct vcrtc_timing timing;
	} known[] = {
		{ "640x480@60",      {  25175,  800,  96,  48,  640,  525, 2, 33,  480, 0, 0, 0 } },
		{ "640x480@59.94",   {  25175,  800,  96,  48,  640,  525, 2, 33,  480, 0, 0, 0 } },
		{ "800x600@60",      {  40000, 1056, 128,  88,  800,  628, 4, 23,  600, 1, 1, 0 } },
		{ "1024x768",        {  65000, 1344, 136, 160, 1024,  806, 6, 29,  768, 0, 0, 0 } },
		{ "1366x768@60",     {  72000, 1500,  56,  64, 1366,  800, 3, 28,  768, 1, 1, 0 } },
		{ "1920X1080@60.0",  { 148500, 2200,  44, 148, 1920, 1125, 5, 36, 1080, 1, 1, 0 } },
		{ "4096x2160@59,94", { 556188, 4176,  32,  40, 4096, 2222, 8,  6, 2160, 1, 0, 0 } },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(known); i++) {
		struct vcrtc_timing timing = parse(known[i].text);

		assert_memory_equal(&timing, &known[i].timing, sizeof(timing));
	}
}

static void every_dmt_timing_answers_to_its_true_rate(void **state)
{
	FILE *list = popen("edid-decode --list-dmts", "r");
	unsigned int width, height, count = 0;
	double hertz, khz, mhz;
	char line[256];

	assert_non_null(list);
	while (fgets(line, sizeof(line), list)) {
		struct vcrtc_timing t;

		/* An interlaced one has an i after its height, and does not match. */
		if (sscanf(line, "DMT %*x: %ux%u %lf Hz %*s %lf kHz %lf MHz", &width, &height,
			   &hertz, &khz, &mhz) != 5)
			continue;
		assert_int_equal(vcrtc_mode_timing(width, height, lround(hertz * 1000), &t, NULL),
				 0);
		assert_int_equal(t.clock, lround(mhz * 1000));
		assert_int_equal(t.hc, lround(mhz * 1000 / khz));
		assert_int_equal(t.vc, lround(khz * 1000 / hertz));
		count++;
	}
	assert_int_equal(pclose(list), 0);
	assert_int_equal(count, 87);
}

static void check_mode(u32 width, u32 height, u32 millihertz)
{
	struct vcrtc_refusal why;
	struct vcrtc_timing t;

	if (vcrtc_mode_timing(width, height, millihertz, &t, &why) || vcrtc_timing_check(&t, &why))
		fail_msg("%ux%u at %u mHz: %s", width, height, millihertz, why.message);
	if (t.hbw != width || t.vbw != height || t.clock < 10000 ||
	    fabs(rate_of(&t) * 1000 / millihertz - 1) > 0.001)
		fail_msg("%ux%u at %u mHz: got %dx%d at %f Hz, %d kHz", width, height, millihertz,
			 t.hbw, t.vbw, rate_of(&t), t.clock);
}

static void extremes_have_their_size_and_rate(void **state)
{
	static const u32 sizes[] = { 1, 2, 7, 376, 2556, 4095, 4096, 8191, 8192 };
	static const u32 rates[] = { 1000, 1001, 23976, 59940, 120000, 240000, 999999, 1000000 };
	unsigned int w, h, r;

	for (w = 0; w < ARRAY_SIZE(sizes); w++)
		for (h = 0; h < ARRAY_SIZE(sizes); h++)
			for (r = 0; r < ARRAY_SIZE(rates); r++)
				check_mode(sizes[w], sizes[h], rates[r]);
}

static void random_modes_have_their_size_and_rate(void **state)
{
	struct dice dice = { .state = 1 };
	unsigned int i;

	for (i = 0; i < 20000; i++) {
		u32 width = dice_spread(&dice, 1, 8192), height = dice_spread(&dice, 1, 8192);

		check_mode(width, height, dice_spread(&dice, 1000, 1000000));
	}
}

static void decimals_count(void **state)
{
	struct vcrtc_timing point = parse("376x240@59.94"), comma = parse("376x240@59,94");
	struct vcrtc_timing many = parse("376x240@59.9400599400599400599400599");
	struct vcrtc_timing ntsc = parse("1920x1080@59.94");

	assert_true(fabs(rate_of(&point) - 59.94) < 0.005);
	assert_true(fabs(rate_of(&ntsc) - 59.94) < 0.005);
	assert_memory_equal(&point, &comma, sizeof(point));
	assert_memory_equal(&point, &many, sizeof(point));
}

static void refusals_name_the_cause(void **state)
{
	static const char *const refused[][2] = {
		{ "", "WxH@HZ" },
		{ "640", "WxH@HZ" },
		{ "640x", "WxH@HZ" },
		{ "640x480@", "WxH@HZ" },
		{ "640x480@60.", "WxH@HZ" },
		{ "640x480@60i", "WxH@HZ" },
		{ "640x480@-60", "WxH@HZ" },
		{ "-640x480", "WxH@HZ" },
		{ "640.5x480", "WxH@HZ" },
		{ "%s%n", "WxH@HZ" },
		{ "0x480", "width must be 1 to 8192" },
		{ "8193x480", "width must be 1 to 8192" },
		{ "4294967936x480", "width must be 1 to 8192" },
		{ "640x0", "height must be 1 to 8192" },
		{ "640x8193", "height must be 1 to 8192" },
		{ "640x480@0.999", "rate must be 1 to 1000 Hz" },
		{ "640x480@1000.001", "rate must be 1 to 1000 Hz" },
		{ "640x480@4295027", "rate must be 1 to 1000 Hz" },
	};
	const struct vcrtc_timing before = parse("800x600");
	struct vcrtc_timing timing = before;
	struct vcrtc_refusal why;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(refused); i++) {
		assert_int_equal(vcrtc_mode_parse(refused[i][0], &timing, &why), -EINVAL);
		if (!strstr(why.message, refused[i][0]) || !strstr(why.message, refused[i][1]))
			fail_msg("for \"%s\": %s", refused[i][0], why.message);
		assert_memory_equal(&timing, &before, sizeof(timing));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(known_timings),
		cmocka_unit_test(every_dmt_timing_answers_to_its_true_rate),
		cmocka_unit_test(extremes_have_their_size_and_rate),
		cmocka_unit_test(random_modes_have_their_size_and_rate),
		cmocka_unit_test(decimals_count),
		cmocka_unit_test(refusals_name_the_cause),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
