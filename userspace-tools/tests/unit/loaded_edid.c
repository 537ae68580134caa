// SPDX-License-Identifier: GPL-2.0-only
/* A loaded EDID: the timing that it gives the display, and the forms of its file. */
#include "chip/registers/edid_timings.h"
#include "edid_file.h"
#include "monitor/edid.h"
#include "monitor/modes.h"
#include "save.h"
#include "support/cases.h"

#define BLOCK		VCRTC_EDID_BLOCK_SIZE
#define FIRST_TIMING	VCRTC_EDID_DESCRIPTORS
#define STANDARD	38

/* No formula gives this timing. */
#define PANEL		"70.12 1366 1388 1410 1480 768 776 784 790 -hsync -vsync"

static u8 edid[3 * BLOCK];

static struct vcrtc_timing timing_of(const char *mode)
{
	struct vcrtc_timing timing;

	assert_int_equal(vcrtc_mode_parse(mode, &timing, NULL), 0);
	return timing;
}

/* Put the checksums right, and write the EDID to the file "e". */
static void write_edid(void)
{
	const u32 size = (1 + edid[VCRTC_EDID_EXTENSIONS]) * BLOCK;

	for (u32 at = 0; at < size; at += BLOCK)
		edid[at + BLOCK - 1] = -vcrtc_edid_sum(edid + at, BLOCK - 1);
	files_write("e", edid, size);
}

static void make_edid(const char *mode)
{
	const struct vcrtc_timing timing = timing_of(mode);

	vcrtc_edid_generate(&timing, &(struct vcrtc_edid_monitor){ .serial = 1 }, edid);
	write_edid();
}

static void add_cta(const char *blocks, size_t size)
{
	u8 *block = edid + ++edid[VCRTC_EDID_EXTENSIONS] * BLOCK;

	memcpy(mempcpy(block, (u8 []){ 2, 3, 4 + size, 0 }, 4), blocks, size);
	write_edid();
}

static void assert_timing(const struct vcrtc_model *model, const char *mode)
{
	const struct vcrtc_timing expected = timing_of(mode), *timing = &model->plan->regs->timing;

	if (memcmp(timing, &expected, sizeof(expected)))
		fail_msg("%dx%d at %d kHz, and not %s", timing->hbw, timing->vbw, timing->clock,
			 mode);
}

static void assert_scene_gives(const char *lines, const char *mode)
{
	struct vcrtc_model model;
	char scene[256];

	snprintf(scene, sizeof(scene), "connector.edid = e\n%s", lines);
	assert_done(load_scene(&model, scene));
	assert_timing(&model, mode);
	vcrtc_model_free(&model);
}

static int set(struct vcrtc_model *model, const char *name, const char *value)
{
	struct vcrtc_change *change;
	int error;

	assert_done(vcrtc_change_new(0, &change));
	error = vcrtc_change_set(change, name, value) ?: vcrtc_model_apply(model, change);
	vcrtc_change_free(change);
	return error;
}

static void the_timing_follows_until_it_is_programmed(void **state)
{
	struct vcrtc_model model;

	make_edid(PANEL);
	assert_done(load_scene(&model, ""));
	assert_done(set(&model, "connector.edid", "e"));
	assert_timing(&model, PANEL);
	assert_done(set(&model, "connector.edid", "none"));
	assert_timing(&model, "64x48");

	/* It counts as programmed even though it is the timing after reset. */
	assert_done(set(&model, "timing.mode", "64x48"));
	assert_done(set(&model, "connector.edid", "e"));
	assert_timing(&model, "64x48");
	assert_done(vcrtc_scene_write("saved.ini", model.plan->regs, model.memory));
	assert_done(set(&model, "timing.mode", "default"));
	assert_timing(&model, PANEL);
	vcrtc_model_free(&model);

	assert_done(vcrtc_model_load(&model, "saved.ini", 1, "64x48"));
	assert_timing(&model, "64x48");
	vcrtc_model_free(&model);

	assert_done(load_scene(&model, "[window1]\nhws = 80\nx = 10\n[connector]\nedid = e"));
	vcrtc_model_free(&model);
}

static void each_kind_of_block_can_prefer(void **state)
{
	make_edid("5120x2880");
	assert_scene_gives("", "5120x2880");

	/* The codes 4 and 31, and then a list of preferences with an interlaced code first. */
	make_edid(PANEL);
	add_cta("\x42\x84\x1f", 3);
	assert_scene_gives("", PANEL);
	make_edid(PANEL);
	add_cta("\x42\x84\x1f\xe4\x0d\x05\x04\x81", 8);
	assert_scene_gives("", "720p60");

	make_edid(PANEL);
	edid[FIRST_TIMING + 17] |= 0x80;
	add_cta("\x42\x84\x1f", 3);
	assert_scene_gives("", "1080p50");
}

static void a_listed_mode_takes_the_monitors_timing(void **state)
{
	static const char *const cases[][2] = {
		{ "1366x768", PANEL }, { "1366x768@60", PANEL }, { "1366x768@59.97", PANEL },
		{ "1366x768@59.94", "1366x768@59.94" }, { "1366x768@61", "1366x768@61" },
		{ "1366x768MR", "1366x768MR" },
		{ "1920x1080@50", "1080p50" }, { "1920x1080", "1080p50" },
		{ "1280x720@59.94", "720p59.94" },
		{ "3840x2160@60", "4k60" }, { "3840x2160@30", "4k30" },
		{ "1440x900", "106.5 1440 1520 1672 1904 900 903 909 934 -hsync +vsync" },
		{ "1152x864", "81.624 1152 1216 1336 1520 864 865 868 895 -hsync +vsync" },
		{ "720x400@70", "28.32 720 738 846 900 400 412 414 449 -hsync +vsync" },
	};
	/* Two codes, one for 4:2:0 only, and one of HDMI's own. */
	static const char blocks[] = "\x42\x84\x1f\xe2\x0e\x61"
				     "\x6b\x03\x0c\x00\x10\x00\x00\x3c\x20\x00\x20\x01";
	struct vcrtc_model model;
	char line[64];

	make_edid(PANEL);
	memcpy(edid + STANDARD - 3, "\x80\0\0\x95\x00\x71\x40", 7);
	add_cta(blocks, sizeof(blocks) - 1);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		snprintf(line, sizeof(line), "timing.mode = %s", cases[i][0]);
		assert_scene_gives(line, cases[i][1]);
	}

	assert_done(load_scene(&model, "[connector]\nedid = e\nmodes = 64x48\n 1366x768"));
	assert_int_equal(((struct vcrtc_timing *)model.plan->regs->modes->data)[1].clock, 70120);
	assert_done(set(&model, "timing.mode", "3840x2160"));
	assert_timing(&model, "4k");
	vcrtc_model_free(&model);
}

static void a_broken_edid_needs_the_check_off(void **state)
{
	struct vcrtc_model model;

	make_edid(PANEL);
	edid[20]++;
	files_write("e", edid, BLOCK + 5);
	assert_refused(load_scene(&model, "\nconnector.edid = e"),
		       "s.ini:2: connector.edid: the EDID has 133 bytes*");

	assert_done(load_scene(&model, "[connector]\nedid = e\nedid_check = off"));
	assert_refused(set(&model, "connector.edid_check", "on"), "connector.edid: *133 bytes*");
	assert_done(vcrtc_scene_write("saved.ini", model.plan->regs, model.memory));
	assert_timing(&model, "64x48");
	vcrtc_model_free(&model);

	assert_done(vcrtc_model_load(&model, "saved.ini", 1, NULL));
	assert_int_equal(model.plan->regs->edid->size, BLOCK + 5);
	assert_memory_equal(model.plan->regs->edid->data, edid, BLOCK + 5);

	/* An erased memory has no zero byte, and so could be text. */
	files_write("e", memset(edid, 0xff, BLOCK), BLOCK);
	assert_done(set(&model, "connector.edid", "e"));
	assert_int_equal(model.plan->regs->edid->size, BLOCK);
	vcrtc_model_free(&model);
}

/* How a program prints an EDID. @prefix starts each line, and may print the offset. */
struct layout {
	const char *before, *prefix, *digits, *gap, *suffix;
	u32 group, line;
};

static void print_dump(FILE *out, const struct layout *layout, u32 size)
{
	fputs(layout->before, out);
	for (u32 at = 0; at < size; at++) {
		if (at % layout->line == 0)
			fprintf(out, layout->prefix, at);
		else if (at % layout->group == 0)
			fputs(layout->gap, out);
		fprintf(out, layout->digits, edid[at]);
		if ((at + 1) % layout->line == 0)
			fputs(layout->suffix, out);
	}
}

static const struct layout layouts[] = {
	{ "", "", "%02X", "", "", 1, 256 },
	{ "DP-1 connected 12 34\n\tEDID:\n", "\t\t", "%02x", "", "\r\n", 16, 16 },
	{ "", "[  21.50] (II) modeset(0): \t", "%02x", "", "\n", 16, 16 },
	{ "", "[ 3.100000] \t[00] GOOD ", "%02x", " ", "\n", 1, 16 },
	{ "", "%08x: ", "%02x", " ", "  cafe............\n", 2, 16 },
	{ "", "%08x  ", "%02x", " ", "  |ab..............|\n", 1, 16 },
	{ "     0  1  2\n", "%02x: ", "%02x", " ", "    ab..\n", 1, 16 },
	{ "", "%06x ", "%02x", " ", "\n", 1, 16 },
	{ "u8 edid[] = {\n", "\t", "0x%02x", ", ", ",\n", 1, 8 },
	{ "Here it is:\n\n", "> ", "%02x", " ", "\n>\n", 1, 16 },
	{ "\"IODisplayEDID\" = <", "", "%02x", "", ">\n", 1, 256 },
	{ "", "", "%02x", "", "\n", 30, 30 },
};

static void any_dump_in_text_is_read(void **state)
{
	make_edid("4k");
	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++) {
		FILE *out = fopen("e.txt", "w");
		struct vcrtc_buffer read;

		print_dump(out, &layouts[i], 2 * BLOCK);
		fputs("\n\tBrightness: 10\n\tCTM: 00 01\n", out);
		fclose(out);
		assert_done(vcrtc_edid_file_read("e.txt", false, &read));
		if (read.size != 2 * BLOCK || memcmp(read.data, edid, read.size))
			fail_msg("layout %zu gave %zu bytes, or the wrong ones", i, read.size);
		free(read.data);
	}
}

static void several_monitors_are_refused(void **state)
{
	FILE *out = fopen("e.txt", "w");
	struct vcrtc_model model;

	make_edid("4k");
	print_dump(out, &layouts[1], 2 * BLOCK);
	print_dump(out, &layouts[2], 2 * BLOCK);
	fflush(out);
	assert_done(load_scene(&model, "connector.edid = e.txt"));
	vcrtc_model_free(&model);

	make_edid(PANEL);
	print_dump(out, &layouts[1], BLOCK);
	fclose(out);
	assert_refused(load_scene(&model, "connector.edid = e.txt"),
		       "*e.txt: *several monitors, at lines 3 and 37;*");

	memcpy(edid + BLOCK, edid, BLOCK);
	edid[BLOCK + 12]++;
	files_write("e", edid, 2 * BLOCK);
	assert_refused(load_scene(&model, "connector.edid = e"), "*several monitors, at bytes*");
}

static void other_files_are_refused(void **state)
{
	static char endless[4 * VCRTC_MAX_EDID_SIZE] = "00ffffffffffff00";
	struct vcrtc_model model;

	files_write_text("e", "DP-1 disconnected\n");
	assert_refused(load_scene(&model, "connector.edid = e"), "*e: has no EDID*");
	assert_refused(load_scene(&model, "connector.edid = /dev/zero"), "*limit of 16 MiB");
	memset(endless + 16, '1', sizeof(endless) - 16);
	files_write("e", endless, sizeof(endless));
	assert_refused(load_scene(&model, "connector.edid = e"), "*limit of 32768 bytes");

	/* Extra bytes that are neither padding nor a copy may be a block that is not counted. */
	make_edid(PANEL);
	edid[BLOCK] = 2;
	files_write("e", edid, 2 * BLOCK);
	assert_refused(load_scene(&model, "connector.edid = e"), "*checksum*");
}

/* DRM repairs two bytes of a header, and gives up at three even if the checksum is right. */
static void a_damaged_header_counts_as_it_does_in_drm(void **state)
{
	struct vcrtc_timing timing;

	make_edid("800x600");
	edid[1] = 0xfe;
	edid[2] = 0xfe;
	assert_true(vcrtc_edid_preferred(edid, BLOCK, &timing));
	edid[7] = 2;
	assert_int_equal(vcrtc_edid_sum(edid, BLOCK), 0);
	assert_false(vcrtc_edid_preferred(edid, BLOCK, &timing));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_timing_follows_until_it_is_programmed),
		cmocka_unit_test(a_damaged_header_counts_as_it_does_in_drm),
		cmocka_unit_test(each_kind_of_block_can_prefer),
		cmocka_unit_test(a_listed_mode_takes_the_monitors_timing),
		cmocka_unit_test(a_broken_edid_needs_the_check_off),
		cmocka_unit_test(any_dump_in_text_is_read),
		cmocka_unit_test(several_monitors_are_refused),
		cmocka_unit_test(other_files_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
