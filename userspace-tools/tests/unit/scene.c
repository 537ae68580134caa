// SPDX-License-Identifier: GPL-2.0-only
/* Scenes as people write them, and what they are told about a wrong one. */
#include <sys/stat.h>

#include "change.h"
#include "mode.h"
#include "support/cases.h"

#define VGA_NUMBERS	"25.175 640 656 752 800 480 490 492 525"

static void assert_value(const struct vcrtc_regs *regs, const char *name, const char *expected)
{
	char text[1024] = "";
	FILE *out = fmemopen(text, sizeof(text), "w");
	struct vcrtc_key key;

	assert_done(vcrtc_key_find(name, &key));
	assert_done(vcrtc_key_print(out, regs, key));
	fclose(out);
	assert_string_equal(text, expected);
}

static void each_spelling_is_understood(void **state)
{
	static const char *const rows[][3] = {
		{ "[source1]\npan_x=010", "source1.pan_x", "10" },
		{ "\t[ SOURCE 01 ] ; one\n\t  Pan_X\t=\t-0x10\n", "source1.pan_x", "-16" },
		{ "[source1]\n  zoom = 2\n  pan_x: '7' # seven", "source1.pan_x", "7" },
		{ "[source1]\n\xc2\xa0pan_x = 7\xc2\xa0;caf\xe9\n# \xff\xfe\n",
		  "source1.pan_x", "7" },
		{ "[source1]\nzoom=2\n[bus]\n[source1]\npan_x=3;c", "source1.pan_x", "3" },
		{ "source1.pan_x = 4\n", "SOURCE1.PAN_X", "4" },
		{ "[source1]\nfg = #FF8000 # orange", "source1.fg", "#ff8000" },
		{ "[source1]\nfg=\"#000010\" ; \"quoted\"", "source1.fg", "#000010" },
		{ "[palette]\n010 = 0x102030", "palette.10", "#102030" },
		{ "[source1]\nformat = RGB565", "source1.format", "rgb565" },
		{ "[source1]\nblink = True", "source1.blink", "on" },
		{ "[source1]\nblink = yes", "source1.blink", "on" },
		{ "[connector]\nconnected = No", "connector.connected", "off" },
		{ "[source1]\ncursor = false", "source1.cursor", "off" },
		{ "[source1]\ncursor = 0", "source1.cursor", "0" },
		{ "[window6]\nmix = XOR", "window6.mix", "xor" },
		{ "[bus]\naccess = interleaved\nslots = auto", "bus.slots", "2" },
		{ "[lattice]\nrows = ; none", "lattice.rows", "" },
		{ "[lattice]\nrows = 8,16 , 24,\nblocks = \"0 0,0 0\"", "lattice.rows", "8 16 24" },
		{ "[lattice]\nblocks =\n0 0 ; a=b\n\n  0, \\\n0\nrows=8 9 10",
		  "lattice.blocks", "0 0 0 0" },
		{ "[window1]\nhws = 58\n[timing]\nmode = 640x480@60", "window1.x", "10" },
		{ "[window1]\nhww = 8\nwidth = 8", "window1.width", "8" },
		{ "[timing]\nhc = 900\nmode = 640x480@60", "timing.hc", "900" },
		{ "[timing]\nmode = 376 X 240 @ 59,94 Hz", "timing.mode", "376x240@59.94" },
		{ "[timing]\nmode = 640x480@72", "timing.mode", "640x480@72" },
		{ "[timing]\nmode = default", "timing.mode", "64x48@60" },
		{ "[timing]\nmode = 640x480\nvc = 500\nvbs = 8", "timing.mode", "640x480@62.938" },
		{ "[timing]\nmode = " VGA_NUMBERS, "timing.mode", "640x480@60" },
		{ "[timing]\nmode = \"a b\" " VGA_NUMBERS " -HSync +VSync",
		  "timing.vsync", "positive" },
		{ "[timing]\nmode = Modeline \"640x480_60.00\" " VGA_NUMBERS " -hsync -vsync ; VGA",
		  "timing.mode", "640x480@60" },
		{ "[timing]\nmode = \"Modeline \"vga\" " VGA_NUMBERS "\"", "timing.hbs", "48" },
		{ "[source1]\nfont = DEFAULT", "source1.font", "default" },
	};
	struct vcrtc_model model;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		assert_done(load_scene(&model, rows[i][0]));
		assert_value(model.plan->regs, rows[i][1], rows[i][2]);
		vcrtc_model_free(&model);
	}
}

static void each_mistake_is_named(void **state)
{
	static const char *const rows[][2] = {
		{ "[source1]\npich = 4",
		  "s.ini:2: *'source1.pich'; the nearest is 'source1.pitch'" },
		{ "[source1]\nimgae = a", "s.ini:2: *the nearest is 'source1.image'" },
		{ "\n[widnow2]", "s.ini:2: *'widnow2'; the nearest is 'window2'" },
		{ "[window7]", "s.ini:1: *only window1 to window6" },
		{ "[source]", "s.ini:1: *only source0 to source15" },
		{ "[source0]\nimage = a", "s.ini:2: source0.image: *source1 to source15*" },
		{ "[palette]\n256 = #000000", "s.ini:2: *palette.0 to palette.255" },
		{ "mode = 640x480", "s.ini:1: 'mode' needs its section, as in 'timing.mode'" },
		{ "[bus", "s.ini:1: *no heading*" },
		{ "[bus]\npaced", "s.ini:2: 'paced' is neither*" },
		{ "[bus]\ndots = 8\n9", "s.ini:3: '9' is neither*" },
		{ "[bus]\ndots=8\n[timing]\n[Bus]\nDOTS=8", "s.ini:5: bus.DOTS: *twice*line 2" },
		{ "[source1]\nzoom = 17", "s.ini:2: source1.zoom: '17' *1 to 16" },
		{ "[source1]\nzoom =", "s.ini:2: source1.zoom: *missing*1 to 16" },
		{ "[source1]\npan_x = 1,5", "s.ini:2: source1.pan_x: '1,5' *" },
		{ "[source1]\npan_x = 4294967297", "s.ini:2: source1.pan_x: '4294967297' *" },
		{ "[source1]\nfg = 112233", "s.ini:2: source1.fg: '112233' *#000000 to #ffffff" },
		{ "[source1]\nfg = #fff", "s.ini:2: source1.fg: '#fff' *" },
		{ "[source1]\nformat = xrgb16161616f",
		  "s.ini:2: source1.format: 'xrgb16161616f' *" },
		{ "[source1]\nformat = r2", "s.ini:2: source1.format: 'r2' *" },
		{ "[source1]\nformat = nv12", "s.ini:2: source1.format: 'nv12' *xrgb8888*" },
		{ "[window1]\nmix = add", "s.ini:2: window1.mix: *replace, or, xor, key or alpha" },
		{ "[window1]\nx = 1\nhws = 1", "s.ini:3: window1.hws: *window1.x*" },
		{ "[lattice]\nblocks = 1\n2\n16", "s.ini:4: lattice.blocks: '16' *0 to 15" },
		{ "[lattice]\nrows = 1,,2", "s.ini:2: lattice.rows: *missing*" },
		{ "[lattice]\nrows = 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16",
		  "s.ini:2: *up to 15" },
		{ "[lattice]\n\nrows = 8", "s.ini:3: lattice.blocks: *2 sources*" },
		{ "[timing]\nmode = 640x480\nhbw = 700", "s.ini:3: timing.hc: *at least 844" },
		{ "[timing]\nmode = 640x480@6 0", "s.ini:2: timing.mode: *no mode*" },
		{ "[timing]\nmode = 9000x480", "s.ini:2: timing.mode: *1 to 8192" },
		{ "[timing]\nmode = Modeline x 25 640", "s.ini:2: timing.mode: a modeline is*" },
		{ "[timing]\nmode = " VGA_NUMBERS " Interlace",
		  "s.ini:2: timing.mode: *'Interlace'" },
		{ "[timing]\nmode = 25 640 656 752 700 480 490 492 525",
		  "s.ini:2: *700 follows 752" },
		{ "[source1]\ndata =", "s.ini:2: source1.data: a value is missing*" },
		{ "[source1]\ndata = caf\xe9", "s.ini:2: source1.data: *not UTF-8*" },
		{ "[source1]\nstart = 0xfffff\ndata = s.ini",
		  "s.ini:3: source1.data: *start may be 0 to*" },
		{ "[source1]\n\nstart = 0x100000", "s.ini:3: source1.start: *0 to 1048575" },
		{ "[connector]\nedid = /dev/null", "s.ini:2: connector.edid: *empty*" },
		{ "[connector]\nedid = s.ini", "s.ini:2: connector.edid: *has no EDID*" },
		{ "[window1]\nwidth=8\nheight=999\nsource=3\ny=-900", "s.ini:4: source3.*memory*" },
		{ "[microcode]\ndisplay = s.ini", "s.ini:2: microcode.display: s.ini:1:*" },
	};
	struct vcrtc_model model;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		assert_refused(load_scene(&model, rows[i][0]), rows[i][1]);
}

static void the_largest_lattice_fits_on_one_line_or_sixteen(void **state)
{
	static const char cuts[] = "2 4 6 8 10 12 14 16 18 20 22 24 26 28 30";

	for (int per_line = 16; per_line <= 256; per_line *= 16) {
		struct vcrtc_model model;
		char text[2048];
		int length =
			sprintf(text, "[lattice]\nrows = %s\ncolumns = %s\nblocks =", cuts, cuts);

		for (int i = 0; i < 256; i++)
			length += sprintf(text + length, " %d,%c", i * 7 % 15,
					  (i + 1) % per_line ? ' ' : '\n');
		assert_done(load_scene(&model, text));
		assert_int_equal(model.plan->regs->lattice.block_count, 256);
		for (int i = 0; i < 256; i++)
			assert_int_equal(model.plan->regs->lattice.blocks[i], i * 7 % 15);
		vcrtc_model_free(&model);
	}
}

static void paths_count_from_the_scene(void **state)
{
	static const char *const rows[][2] = {
		{ "caf\xc3\xa9 au lait.bin ; comment", "caf\xc3\xa9 au lait.bin" },
		{ "a;b #2=c.bin # comment", "a;b #2=c.bin" },
		{ "\" a ; b \"", " a ; b " },
		{ "\"say \"\"hi\"\"\"", "say \"hi\"" },
		{ "'it''s'", "it's" },
		{ "it's mine", "it's mine" },
		{ "sub\\a.bin", "sub/a.bin" },
		{ "sub\\U\u0308ber e\u0301te\u0301", "sub/Über été" },
		{ "Łódź", "Ło\u0301dz\u0301" },
		{ "-", "-" },
		{ "./default", "default" },
	};

	assert_int_equal(mkdir("my scenes", 0777) || mkdir("my scenes/sub", 0777), 0);
	for (u8 i = 0; i < ARRAY_SIZE(rows); i++) {
		struct vcrtc_model model;
		u8 mark = 100 + i;
		char text[256];

		sprintf(text, "my scenes/%s", rows[i][1]);
		files_write(text, &mark, 1);
		sprintf(text, "[source1]\ndata = %s\nstart = 5", rows[i][0]);
		files_write_text("my scenes/s.ini", text);
		assert_done(vcrtc_model_load(&model, "my scenes/s.ini", 1, NULL));
		assert_int_equal(model.memory[5], mark);
		vcrtc_model_free(&model);
	}
}

static void the_order_of_keys_does_not_matter(void **state)
{
	struct vcrtc_model one, other;

	files_write_text("a", "aaaa");
	files_write_text("b", "bb");
	assert_done(load_scene(&one, "[timing]\nmode=640x480\nhbs=40\n[window1]\nhws=50\n"
			       "[source1]\nstart=2\ndata=a\n[source2]\nstart=3\ndata=b"));
	assert_done(load_scene(&other, "[source2]\ndata=b\nstart=3\n[source1]\ndata=a\nstart=2\n"
			       "[window1]\nhws=50\n[timing]\nhbs=40\nmode=640x480"));
	assert_same_registers(one.plan->regs, other.plan->regs);
	assert_memory_equal(one.memory, "\0\0abba\0", 7);
	assert_memory_equal(other.memory, one.memory, 7);
	vcrtc_model_free(&one);
	vcrtc_model_free(&other);
}

static void a_change_builds_on_the_present_registers(void **state)
{
	struct vcrtc_change *change;
	struct vcrtc_model model;

	files_write_text("a", "aaaa");
	assert_done(load_scene(&model, "[source1]\nstart = 2\nzoom = 3"));
	assert_done(vcrtc_change_new(0, &change));
	assert_done(vcrtc_change_write(change, 3, "w", 1));
	assert_done(vcrtc_change_set(change, "source1.data", "a"));
	assert_done(vcrtc_change_set_number(change, "source1.pan_x", 1));
	assert_done(vcrtc_change_set_number(change, "source1.pan_x", 2));
	assert_refused(vcrtc_change_set(change, "source1.pan_x", "x"), "source1.pan_x: 'x' *");
	assert_refused(vcrtc_change_set_number(change, "bus.dots", 0), "bus.dots: '0' *1 to 256");
	assert_refused(vcrtc_change_set_number(change, "lattice.rows", 8), "*not a single number");
	assert_done(vcrtc_model_apply(&model, change));
	assert_memory_equal(model.memory, "\0\0awaa\0", 7);
	assert_value(model.plan->regs, "source1.pan_x", "2");
	assert_value(model.plan->regs, "source1.zoom", "3");

	assert_done(vcrtc_change_set_number(change, "source1.pan_x", 9));
	assert_done(vcrtc_change_write(change, 1 << 20, "w", 1));
	assert_refused(vcrtc_model_apply(&model, change), "*past the memory's end*");
	assert_value(model.plan->regs, "source1.pan_x", "2");
	vcrtc_change_free(change);
	vcrtc_model_free(&model);
}

static void every_name_finds_its_key(void **state)
{
	struct vcrtc_key key = { }, found;
	char name[VCRTC_REG_NAME_SIZE];
	int files = 0;

	while (vcrtc_key_next(&key)) {
		vcrtc_key_name(key, name);
		assert_done(vcrtc_key_find(name, &found));
		assert_memory_equal(&key, &found, sizeof(key));
		files += vcrtc_key_is_file(key);
	}
	assert_int_equal(files, 15 * 4 + 4);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_spelling_is_understood),
		cmocka_unit_test(each_mistake_is_named),
		cmocka_unit_test(the_largest_lattice_fits_on_one_line_or_sixteen),
		cmocka_unit_test(paths_count_from_the_scene),
		cmocka_unit_test(the_order_of_keys_does_not_matter),
		cmocka_unit_test(a_change_builds_on_the_present_registers),
		cmocka_unit_test(every_name_finds_its_key),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
