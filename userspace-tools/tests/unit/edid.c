// SPDX-License-Identifier: GPL-2.0-only
/* Generated EDIDs as edid-decode reads them, and the check of foreign ones. */
#include <math.h>
#include <setjmp.h>

#include "chip/registers/timing.h"
#include "monitor/edid.h"
#include "monitor/modes.h"
#include "support/dice.h"

#include <cmocka.h>

#define SERIAL	4000000001U

static const struct vcrtc_edid_monitor monitor = { .serial = SERIAL };

static char report[16384];

/* DisplayID 1.3 names the maker by PNP ID, and edid-decode remarks on every one that does. */
static bool report_has_warnings(void)
{
	const char *warnings = strstr(report, "Warnings:");
	int end = 0;

	/* Past the block's name and that one line comes the verdict. */
	return warnings &&
	       (sscanf(warnings, "Warnings: %*[^\n] %*[^:]: Unknown OUI %*[^\n] EDID conformity%n",
		       &end) < 0 || !end);
}

/* Fills the report, and returns the EDID's size. */
static u32 judge(const struct vcrtc_timing *timing)
{
	u8 edid[VCRTC_EDID_GENERATED_SIZE];
	u32 size = vcrtc_edid_generate(timing, &monitor, edid);
	FILE *file = fopen("edid.bin", "w");

	assert_int_equal(vcrtc_timing_check(timing, NULL), 0);
	assert_int_equal(vcrtc_edid_check(edid, size, NULL), 0);
	assert_non_null(file);
	assert_int_equal(fwrite(edid, 1, size, file), size);
	assert_int_equal(fclose(file), 0);

	file = popen("edid-decode --check --preferred-timings --skip-hex-dump edid.bin", "r");
	assert_non_null(file);
	report[fread(report, 1, sizeof(report) - 1, file)] = '\0';
	if (pclose(file) || !strstr(report, "conformity: PASS") || report_has_warnings()) {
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

	assert_int_equal(vcrtc_mode_parse("1920x1080", &timing, NULL), 0);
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
		cmocka_unit_test(damaged_edids_are_refused),
		cmocka_unit_test(hdmi_may_override_the_count_of_extensions),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
