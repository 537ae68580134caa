// SPDX-License-Identifier: GPL-2.0-only
/* From "WxH@HZ" to the timing registers. */
#include <math.h>
#include <setjmp.h>

#include "chip/registers/cta.h"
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

static void assert_same(const char *text, const char *expected)
{
	const struct vcrtc_timing a = parse(text), b = parse(expected);

	if (memcmp(&a, &b, sizeof(a)))
		fail_msg("'%s' gives %dx%d at %d kHz, unlike '%s'", text, a.hbw, a.vbw, a.clock,
			 expected);
}

#define HD		"1280 1390 1430 1650 720 725 730 750"
#define HD_MODELINE	"74.25 " HD " +hsync +vsync"
#define FULL_HD		"1920 2008 2052 2200 1080 1084 1089 1125 +hsync +vsync"
#define UHD		"3840 4016 4104 4400 2160 2168 2178 2250 +hsync +vsync"

static void spellings_agree(void **state)
{
	static const char *const pairs[][2] = {
		{ "1000\u00d7700", "1000x700@60" },
		{ " 1000 * 700 @ 75 hz\n", "1000x700@75" },
		{ "1000x700_75.00", "1000x700@75" },
		{ "1000x700 75", "1000x700@75" },
		{ "1000\u00a0x\u00a0700", "1000x700@60" },
		{ "1000x700@60000/1001", "1000x700@59.94" },
		{ "1000x700p75", "1000x700@75" },
		{ "video=HDMI-A-1:1000x700-24@75e,rotate=180", "1000x700@75" },
		{ "Virtual-1:1000x700D", "1000x700@60" },
		{ "1920x1080MR-32@60",
		  "138.5 1920 1968 2000 2080 1080 1083 1088 1111 +hsync -vsync" },
		{ "1920x1080M", "173 1920 2048 2248 2576 1080 1083 1088 1120 -hsync +vsync" },
		{ "1080P", "148.5 " FULL_HD },
		{ "1080p@30", "74.25 " FULL_HD },
		{ "1920x1080p29.97", "74.176 " FULL_HD },
		{ "1080p60000/1001", "148.352 " FULL_HD },
		{ "4K", "594 " UHD },
		{ "4kp30", "297 " UHD },
		{ "1080p144", "1920x1080@144" },
		{ "1440p", "2560x1440@60" },
		{ "3840x2160@60", "522.61 3840 3848 3880 3920 2160 2161 2169 2222 +hsync -vsync" },
		{ "\n  # 1280x720 @ 60.00 Hz (GTF)\r\n  Modeline \"a\" " HD_MODELINE "\r\n",
		  "720p60" },
		{ "xrandr --newmode \"a\" " HD_MODELINE, "720p60" },
		{ "[ 2.3] (II) modeset(0): Modeline \"a\"x60.0 " HD_MODELINE " (45.0 kHz e)",
		  "720p60" },
		{ "[ 1.5] Probed mode: \"1280x720\": 60 74250 " HD " 0x40 0x80005", "720p60" },
		{ "Modeline 35:\"1280x720\" 60 74250 " HD " 0x48 0x9", "74.25 " HD " +hsync" },
		{ "Modeline 8k: 120 4752000 7680 8032 8208 8800 4320 4336 4356 4500 0x40 0x5",
		  "8k120" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		assert_same(pairs[i][0], pairs[i][1]);
}

static struct vcrtc_timing read_timing(FILE *output)
{
	struct vcrtc_timing t = {};
	int hfront, vfront;
	char hpol, vpol;
	double mhz;

	if (fscanf(output, "%*[^:]: %dx%d %*f Hz %*s %*f kHz %lf MHz%*[^H]", &t.hbw, &t.vbw,
		   &mhz) != 3 ||
	    fscanf(output,
		   "Hfront %d Hsync %d Hback %d Hpol %c Vfront %d Vsync %d Vback %d Vpol %c",
		   &hfront, &t.hsw, &t.hbs, &hpol, &vfront, &t.vsw, &t.vbs, &vpol) != 8)
		fail_msg("edid-decode printed no timing");
	t.clock = lround(mhz * 1000);
	t.hc = t.hbw + hfront + t.hsw + t.hbs;
	t.vc = t.vbw + vfront + t.vsw + t.vbs;
	t.hsync = hpol == 'P';
	t.vsync = vpol == 'P';
	return t;
}

static void assert_as_edid_decode(const struct vcrtc_timing *timing, const char *arguments)
{
	struct vcrtc_timing expected;
	char command[80];
	FILE *output;

	snprintf(command, sizeof(command), "edid-decode %s", arguments);
	output = popen(command, "r");
	assert_non_null(output);
	expected = read_timing(output);
	pclose(output);
	if (memcmp(timing, &expected, sizeof(expected)))
		fail_msg("%s: %d kHz and %dx%d in all, not %d kHz and %dx%d", arguments,
			 timing->clock, timing->hc, timing->vc, expected.clock, expected.hc,
			 expected.vc);
}

static void the_cta_table_is_right(void **state)
{
	unsigned int count = 0;

	for (int code = 0; code < 256; code++) {
		const struct vcrtc_mode *mode = vcrtc_cta_mode(code);
		struct vcrtc_timing timing;
		char arguments[16];

		if (!mode)
			continue;
		timing = vcrtc_timing_of(mode);
		snprintf(arguments, sizeof(arguments), "--vic %d", code);
		assert_as_edid_decode(&timing, arguments);
		assert_ptr_equal(vcrtc_cta_mode(vcrtc_cta_code(&timing)), mode);
		count++;
	}
	assert_int_equal(count, 117);
}

static void the_formulas_are_right(void **state)
{
	static const u32 modes[][3] = {
		{ 1152, 864, 60 }, { 1920, 1080, 75 }, { 2560, 1440, 144 }, { 1280, 1024, 85 },
		{ 1680, 1050, 100 }, { 800, 600, 100 }, { 1000, 700, 73 }, { 7680, 4320, 60 },
	};
	static const char *const options[][2] = {
		[VCRTC_FORMULA_GTF] = { "gtf", "" },
		[VCRTC_FORMULA_CVT] = { "cvt", "" },
		[VCRTC_FORMULA_CVT_REDUCED] = { "cvt", ",rb=1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		for (size_t formula = 0; formula < ARRAY_SIZE(options); formula++) {
			const u32 *mode = modes[i];
			struct vcrtc_timing timing;
			char arguments[64];

			assert_true(vcrtc_formula_timing(formula, mode[0], mode[1], mode[2] * 1000,
							 &timing));
			snprintf(arguments, sizeof(arguments), "--%s w=%u,h=%u,fps=%u%s",
				 options[formula][0], mode[0], mode[1], mode[2],
				 options[formula][1]);
			assert_as_edid_decode(&timing, arguments);
		}
	}
}

static void lists_take_every_form(void **state)
{
	static const char text[] =
		"720p50 4k 640x480 75, 800 x 600, 1000x700_60.00\n# cvt, or gtf\n"
		"Modeline \"b\": 60 74250 " HD " 0x40 0x5\n" HD_MODELINE;
	static const char *const expected[] = {
		"720p50", "4k", "640x480@75", "800x600", "1000x700", "720p60", "720p60",
	};
	struct vcrtc_timing modes[VCRTC_MAX_MODES];

	assert_int_equal(vcrtc_mode_list_parse(text, strlen(text), modes, NULL),
			 ARRAY_SIZE(expected));
	for (size_t i = 0; i < ARRAY_SIZE(expected); i++) {
		const struct vcrtc_timing timing = parse(expected[i]);

		assert_memory_equal(&modes[i], &timing, sizeof(timing));
	}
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
		{ "my-other-monitor-with-its-rather-long-name@60", "is no mode" },
		{ "1920 \xc3\x97 1080 @ fast", "is no mode" },
		{ "640x480@60/0", "is no mode" },
		{ "1080i50", "interlaced" },
		{ "1024x768M@60m", "margins" },
		{ "8x8M@1", "by CVT" },
		{ "Modeline a " HD_MODELINE " Modeline b " HD_MODELINE, "several" },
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
	assert_int_equal(vcrtc_mode_parse("60 74250 " HD " 0x40 0x15", &timing, &why), -EINVAL);
	assert_non_null(strstr(why.message, "'0x15'"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(known_timings),
		cmocka_unit_test(every_dmt_timing_answers_to_its_true_rate),
		cmocka_unit_test(extremes_have_their_size_and_rate),
		cmocka_unit_test(random_modes_have_their_size_and_rate),
		cmocka_unit_test(decimals_count),
		cmocka_unit_test(spellings_agree),
		cmocka_unit_test(the_cta_table_is_right),
		cmocka_unit_test(the_formulas_are_right),
		cmocka_unit_test(lists_take_every_form),
		cmocka_unit_test(refusals_name_the_cause),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
