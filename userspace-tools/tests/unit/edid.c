// SPDX-License-Identifier: GPL-2.0-only
/* Generated EDIDs as edid-decode reads them, and the check of foreign ones. */
#include <math.h>
#include <setjmp.h>
#include <zlib.h>

#include "chip/registers/cta.h"
#include "chip/registers/edid_timings.h"
#include "monitor/edid.h"
#include "monitor/modes.h"
#include "support/dice.h"

#include <cmocka.h>

#define SERIAL	4000000001U

static struct vcrtc_connector_regs regs;
static const struct vcrtc_edid_monitor monitor = { .serial = SERIAL, .regs = &regs };

static char report[16384];
static u8 judged[VCRTC_EDID_GENERATED_SIZE];

/*
 * DisplayID 1.3 names the maker by PNP ID, and edid-decode remarks on every one that does. CTA-861
 * would rather have only one form of the serial number. A mode may lie outside the range of
 * variable refresh, and the largest lie outside any range that an EDID can state.
 */
static bool is_expected_warning(const char *line, const struct vcrtc_timing *timing)
{
	const int khz = timing->clock / timing->hc;

	return strstr(line, "Unknown OUI") || strstr(line, "Serial Number is set") ||
	       strstr(line, "out of range of the Monitor") || strstr(line, "Vertical Freq") ||
	       (khz > 509 && strstr(line, "Horizontal Freq")) ||
	       (timing->clock > 2550000 && strstr(line, "Maximum Clock"));
}

/* The warnings are the indented lines, up to the verdict. */
static bool report_has_warnings(const struct vcrtc_timing *timing)
{
	char *rest = strdupa(strstr(report, "Warnings:") ?: ""), *line;

	while ((line = strsep(&rest, "\n")))
		if (*line == ' ' && !is_expected_warning(line, timing))
			return true;
	return false;
}

/* Fills the report, and returns the EDID's size. */
static u32 judge(const struct vcrtc_timing *timing)
{
	u32 size = vcrtc_edid_generate(timing, &monitor, judged);
	FILE *file = fopen("edid.bin", "w");

	assert_int_equal(vcrtc_timing_check(timing, NULL), 0);
	assert_int_equal(vcrtc_edid_check(judged, size, NULL), 0);
	assert_non_null(file);
	assert_int_equal(fwrite(judged, 1, size, file), size);
	assert_int_equal(fclose(file), 0);

	file = popen("edid-decode --check --preferred-timings --skip-hex-dump edid.bin", "r");
	assert_non_null(file);
	report[fread(report, 1, sizeof(report) - 1, file)] = '\0';
	if (pclose(file) || !strstr(report, "conformity: PASS") || report_has_warnings(timing)) {
		fputs(report, stderr);
		fail_msg("edid-decode objects to %dx%d at %d kHz", timing->hbw, timing->vbw,
			 timing->clock);
	}
	return size;
}

/* The last list of preferred timings is that of a reader who understands every block. */
static struct vcrtc_timing preferred_in_report(void)
{
	const char *at = NULL, *next = report;
	struct vcrtc_timing t = {};
	int hfront, vfront;
	char hpol, vpol;
	double mhz;

	while ((next = strstr(next + 1, "Preferred Video Timing")))
		at = next;
	assert_non_null(at);
	if (sscanf(strstr(at, "DTD"), "%*[^:]: %dx%d %*f Hz %*s %*f kHz %lf MHz", &t.hbw, &t.vbw,
		   &mhz) != 3 ||
	    sscanf(strstr(at, "Hfront"),
		   "Hfront %d Hsync %d Hback %d Hpol %c Vfront %d Vsync %d Vback %d Vpol %c",
		   &hfront, &t.hsw, &t.hbs, &hpol, &vfront, &t.vsw, &t.vbs, &vpol) != 8)
		fail_msg("no timing in: %s", at);
	t.clock = lround(mhz * 1000);
	t.hc = t.hbw + hfront + t.hsw + t.hbs;
	t.vc = t.vbw + vfront + t.vsw + t.vbs;
	t.hsync = hpol == 'P';
	t.vsync = vpol == 'P';
	return t;
}

/* All of it is stated as it is, but for the clock's last digit. */
static u32 check_exact(struct vcrtc_timing timing)
{
	u32 size = judge(&timing);
	struct vcrtc_timing stated = preferred_in_report();

	assert_in_range(stated.clock, timing.clock - 5, timing.clock + 5);
	stated.clock = timing.clock;
	assert_memory_equal(&stated, &timing, sizeof(timing));

	/* Loaded as another monitor's, the EDID gives the same timing. */
	assert_true(vcrtc_edid_preferred(judged, size, &stated));
	assert_in_range(stated.clock, timing.clock - 5, timing.clock + 5);
	stated.clock = timing.clock;
	assert_memory_equal(&stated, &timing, sizeof(timing));
	return size;
}

static u32 check_mode(u32 width, u32 height, u32 millihertz)
{
	struct vcrtc_timing timing;

	assert_int_equal(vcrtc_mode_timing(width, height, millihertz, &timing, NULL), 0);
	return check_exact(timing);
}

static void usual_modes_take_one_block(void **state)
{
	assert_int_equal(check_mode(640, 480, 60000), 128);
	assert_int_equal(check_mode(1366, 768, 60000), 128);
	assert_int_equal(check_mode(2556, 1179, 120000), 128);
	assert_int_equal(check_mode(376, 240, 59940), 128);
	assert_int_equal(check_mode(3840, 2160, 60000), 128);
	assert_int_equal(check_mode(1, 1, 1000), 128);
	assert_non_null(strstr(report, "Serial Number: 4000000001"));
	assert_non_null(strstr(report, "Product Name: 'vcrtc'"));
}

static void large_and_fast_modes_take_displayid(void **state)
{
	assert_int_equal(check_mode(4096, 2160, 60000), 256);
	assert_int_equal(check_mode(3840, 2160, 144000), 256);
	assert_int_equal(check_mode(8192, 8192, 1000000), 256);
	assert_non_null(strstr(report, "DisplayID Extension Block"));
}

static void extreme_modes(void **state)
{
	static const u32 sizes[] = { 1, 377, 378, 4095, 4096, 8192 };
	static const u32 rates[] = { 1000, 60000, 1000000 };
	unsigned int w, h, r;

	for (w = 0; w < ARRAY_SIZE(sizes); w++)
		for (h = 0; h < ARRAY_SIZE(sizes); h++)
			for (r = 0; r < ARRAY_SIZE(rates); r++)
				check_mode(sizes[w], sizes[h], rates[r]);
}

static void random_modes(void **state)
{
	struct dice dice = { .state = 2 };
	unsigned int i;

	for (i = 0; i < 150; i++) {
		u32 width = 1 + dice_below(&dice, 8192) / (i % 4 + 1);
		u32 height = 1 + dice_below(&dice, 8192) / (i % 5 + 1);

		check_mode(width, height, dice_spread(&dice, 1000, 1000000));
	}
}

static void timings_from_the_registers(void **state)
{
	/* Too slow a clock for the base block, and too long a front porch */
	assert_int_equal(check_exact((struct vcrtc_timing) {
		6048, 384, 32, 48, 256, 262, 3, 15, 240, 0, 1, 0 }), 256);
	assert_int_equal(check_exact((struct vcrtc_timing) {
		30000, 800, 96, 48, 640, 600, 2, 33, 480, 1, 0, 0 }), 256);
	/* The most that the base block has bits for */
	assert_int_equal(check_exact((struct vcrtc_timing) {
		655350, 8190, 1023, 2049, 4095, 8190, 63, 3969, 4095, 1, 1, 0 }), 128);
}

/* Porches of 0 or beyond 32768, and clocks of a few kHz, fit no EDID. */
static void any_timing_keeps_its_size_and_rate(void **state)
{
	struct dice dice = { .state = 3 };
	unsigned int i;

	for (i = 0; i < 150; i++) {
		struct vcrtc_timing stated, t = {};
		double dots;

		t.hbw = dice_spread(&dice, 1, 8192);
		t.hsw = dice_spread(&dice, 1, 2000);
		t.hbs = dice_spread(&dice, 1, 2000) - 1;
		t.hc = t.hbw + t.hsw + t.hbs + dice_spread(&dice, 1, 50000) - 1;
		t.vbw = dice_spread(&dice, 1, 8192);
		t.vsw = dice_spread(&dice, 1, 100);
		t.vbs = dice_spread(&dice, 1, 100) - 1;
		t.vc = t.vbw + t.vsw + t.vbs + dice_spread(&dice, 1, 50000) - 1;
		dots = (double)t.hc * t.vc;
		t.clock = fmin(ceil(dots * dice_spread(&dice, 1, 1000) / 1000), S32_MAX);

		judge(&t);
		stated = preferred_in_report();
		assert_int_equal(stated.hbw, t.hbw);
		assert_int_equal(stated.vbw, t.vbw);
		assert_true(fabs(stated.clock * dots / stated.hc / stated.vc / t.clock - 1) < 0.01);
	}
}

static struct vcrtc_timing timing_of(const char *mode)
{
	struct vcrtc_timing timing;

	assert_int_equal(vcrtc_mode_parse(mode, &timing, NULL), 0);
	return timing;
}

static void assert_reported(const char *words)
{
	if (!strstr(report, words))
		fail_msg("no \"%s\" in: %s", words, report);
}

/* Desktops recognise a monitor by its EDID. These sums are of the first release's bytes. */
static void a_plain_monitor_keeps_its_bytes(void **state)
{
	static const struct {
		const char *mode;
		u32 crc;
	} released[] = {
		{ "1024x768", 0x8346701a }, { "640x480", 0xa96b413a },
		{ "5120x2880@75", 0xdd20486c },
	};
	u8 edid[VCRTC_EDID_GENERATED_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(released); i++) {
		const struct vcrtc_timing timing = timing_of(released[i].mode);
		const u32 size = vcrtc_edid_generate(&timing, &monitor, edid);

		assert_int_equal(crc32(0, edid, size), released[i].crc);
	}
}

static void television_timings_have_their_codes(void **state)
{
	static const char *const cases[][2] = {
		{ "480p", "VIC   2:" }, { "720p24", "VIC  60:" }, { "720p50", "VIC  19:" },
		{ "1080p60", "VIC  16:" }, { "1080p59.94", "VIC  16:" }, { "2160p30", "VIC  95:" },
		{ "4k", "VIC  97:" }, { "4k120", "VIC 118:" }, { "8k", "VIC 199:" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		check_exact(timing_of(cases[i][0]));
		assert_reported(cases[i][1]);
	}
}

static void hdr_and_variable_refresh_combine_with_any_timing(void **state)
{
	static const char *const modes[] = {
		"1x1@1", "1024x768", "2560x1440@144", "1080p50", "4k120", "8192x8192@1000",
	};
	static const struct {
		s32 vrr;
		const char *stated;
	} ranges[] = {
		{ 0, "Dummy Descriptor" }, { VCRTC_VRR(48, 144), " 48-144 Hz V" },
		{ VCRTC_VRR(1, 360), " 1-360 Hz V" }, { VCRTC_VRR(255, 256), " 255-256 Hz V" },
		{ VCRTC_VRR(999, 1000), " 509-510 Hz V" },
	};

	for (size_t m = 0; m < ARRAY_SIZE(modes); m++) {
		for (size_t n = 1; n < 2 * ARRAY_SIZE(ranges); n++) {
			regs = (struct vcrtc_connector_regs){
				.hdr = n % 2, .max_nits = 1000, .average_nits = 400,
				.vrr = ranges[n / 2].vrr,
			};
			check_exact(timing_of(modes[m]));
			assert_reported(ranges[n / 2].stated);
			assert_reported(regs.hdr ? "color channel: 10" : "color channel: 8");
			assert_int_equal(!!strstr(report, "continuous frequency"), !!regs.vrr);
			assert_int_equal(!!strstr(report, "BT2020RGB"), regs.hdr);
			assert_int_equal(!!strstr(report, "SMPTE ST2084"), regs.hdr);
			assert_int_equal(!!strstr(report, "Hybrid Log-Gamma"), regs.hdr);
		}
	}
}

static double reported_nits(const char *label)
{
	double nits = -1;

	assert_reported(label);
	if (sscanf(strstr(report, label) + strlen(label), " %*d (%lf", &nits) != 1)
		fail_msg("no number after \"%s\"", label);
	return nits;
}

/* Successive codes are 2.2% apart, and those for black at most 0.008% of the peak. */
static void luminances_are_the_nearest_that_an_edid_has(void **state)
{
	static const s32 cases[][3] = {
		{ 1000, 400, 500 }, { 51, 51, 0 }, { 10000, 10000, 1000000 }, { 300, 400, 50000 },
		{ 617, 233, 5 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const double peak = cases[i][0], black = fmin(cases[i][2] / 1e4, peak / 100);

		regs = (struct vcrtc_connector_regs){
			.hdr = 1, .max_nits = peak, .average_nits = cases[i][1],
			.min_nits = cases[i][2],
		};
		check_mode(1024, 768, 60000);
		assert_float_equal(reported_nits("max luminance:"), peak, peak * 0.011);
		assert_float_equal(reported_nits("average luminance:"), fmin(cases[i][1], peak),
				   cases[i][1] * 0.011);
		assert_float_equal(reported_nits("min luminance:"), black,
				   sqrt(black * peak) / 2550 + black * 0.011 + 0.0005);
	}
}

static int plain_again(void **state)
{
	regs = (struct vcrtc_connector_regs){};
	return 0;
}

static void assert_refused(const u8 *edid, u32 size, const char *words)
{
	u8 *exact = memcpy(malloc(size), edid, size);	/* so that ASan sees a read too far */
	struct vcrtc_refusal why = {};

	assert_int_equal(vcrtc_edid_check(exact, size, &why), -EINVAL);
	free(exact);
	assert_int_equal(why.blob_type, VCRTC_BLOB_EDID);
	if (!strstr(why.message, words))
		fail_msg("no \"%s\" in: %s", words, why.message);
}

/* Keeps the block's checksum right. */
static void poke(u8 *edid, unsigned int at, u8 value)
{
	edid[at | 127] += edid[at] - value;
	edid[at] = value;
}

static void damaged_edids_are_refused(void **state)
{
	struct vcrtc_timing timing;
	u8 edid[3 * 128] = {};

	assert_int_equal(vcrtc_mode_parse("5120x2880", &timing, NULL), 0);
	assert_int_equal(vcrtc_edid_generate(&timing, &monitor, edid), 256);

	assert_refused((const u8 *)"00 ff ff ff ff ff ff 00", 23, "not a binary EDID");
	assert_refused(edid, 3, "not a binary EDID");
	assert_refused(edid, 200, "has 200 bytes");
	assert_refused(edid, 128, "needs 256");
	assert_refused(edid, 384, "needs 256");

	edid[200]++;
	assert_refused(edid, 256, "block 1 of the EDID has checksum");
	edid[20]++;
	assert_refused(edid, 256, "block 0 of the EDID has checksum");
	edid[20]--;
	poke(edid, 18, 2);
	assert_refused(edid, 256, "version 2");
}

static void hdmi_may_override_the_count_of_extensions(void **state)
{
	static const u8 cta[] = { 0x02, 0x03, 0x07, 0x00, 0xe2, 0x78, 0x02 };
	struct vcrtc_timing timing;
	u8 edid[3 * 128] = {};
	unsigned int i;

	assert_int_equal(vcrtc_mode_parse("1920x1200", &timing, NULL), 0);
	vcrtc_edid_generate(&timing, &monitor, edid);
	poke(edid, 126, 1);
	for (i = 0; i < sizeof(cta); i++)
		poke(edid, 128 + i, cta[i]);

	assert_int_equal(vcrtc_edid_check(edid, 384, NULL), 0);
	assert_refused(edid, 256, "needs 384");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(usual_modes_take_one_block),
		cmocka_unit_test(large_and_fast_modes_take_displayid),
		cmocka_unit_test(extreme_modes),
		cmocka_unit_test(random_modes),
		cmocka_unit_test(timings_from_the_registers),
		cmocka_unit_test(any_timing_keeps_its_size_and_rate),
		cmocka_unit_test(a_plain_monitor_keeps_its_bytes),
		cmocka_unit_test(television_timings_have_their_codes),
		cmocka_unit_test_teardown(hdr_and_variable_refresh_combine_with_any_timing,
					  plain_again),
		cmocka_unit_test_teardown(luminances_are_the_nearest_that_an_edid_has, plain_again),
		cmocka_unit_test(damaged_edids_are_refused),
		cmocka_unit_test(hdmi_may_override_the_count_of_extensions),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
