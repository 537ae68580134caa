// SPDX-License-Identifier: GPL-2.0-only
/* A chip's state into files, and back. */
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "chip/microcode/rom.h"
#include "microcode.h"
#include "monitor/edid.h"
#include "save.h"
#include "support/cases.h"

#define MIB	(1 << 20)

/* Version 1 of the saved memory, for ever: 1 MiB, with "abc" at 0x1002. */
static const u8 frozen[] = {
	'V', 'C', 'R', 'T', 'C', 'M', 'E', 'M', 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x10, 0, 0, 0, 0, 0,
	2, 0x10, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 'a', 'b', 'c',
	0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
};

static void write_program(const char *path, enum vcrtc_blob_type type, struct vcrtc_microcode code)
{
	FILE *file = fopen(path, "w");

	code.constants[9] = -1234;
	assert_done(vcrtc_microcode_write(file, type, &code));
	fclose(file);
}

/* A chip with something in every section, and memory that no screen shows. */
static int make_busy_chip(void **state)
{
	static struct vcrtc_model model;
	u8 font[4 + 256 * 3] = { 0x36, 0x04, 0, 3, 1, 2, 3 }, edid[VCRTC_EDID_GENERATED_SIZE];

	assert_done(vcrtc_model_init(&model, 1, NULL));
	files_write("edid", edid,
		    vcrtc_edid_generate(&model.plan->regs->timing,
					&(struct vcrtc_edid_monitor){ .serial = 7 }, edid));
	vcrtc_model_free(&model);
	files_write("font", font, sizeof(font));
	write_program("t.s", VCRTC_BLOB_TIMING, vcrtc_rom_timing);
	write_program("d.s", VCRTC_BLOB_DISPLAY, vcrtc_rom_display);

	assert_done(load_scene(&model,
			       "[timing]\nmode = 80x60@75\nhsync = negative\n[source0]\npan_x = -3\n"
			       "[source15]\nformat = text16\ncursor = 0\nfg = #010203\nfont = font\n"
			       "[lattice]\ncolumns = 8 16\nrows = 9\nblocks = 0 1 2 3 4 15\n"
			       "[window6]\nx = -5\nwidth = 9\nheight = 2\nmix = key\n"
			       "[bus]\nrefresh = on\nbanks = 3\n[palette]\n255 = #000001\n"
			       "[connector]\nconnected = off\nedid = edid\n"
			       "[microcode]\ntiming = t.s\nparam6 = -7\ndisplay = d.s"));
	srandom(1);
	for (u32 at = 0; at < MIB; at += at < 100000 ? 1 : 9001)
		model.memory[at] = random();
	model.memory[MIB - 1] = 1;
	*state = &model;
	return 0;
}

static int free_chip(void **state)
{
	vcrtc_model_free(*state);
	return 0;
}

static void assert_same_bytes(const struct vcrtc_bytes *a, const struct vcrtc_bytes *b)
{
	assert_non_null(a);
	assert_non_null(b);
	assert_int_equal(a->size, b->size);
	assert_memory_equal(a->data, b->data, a->size);
}

static void assert_loads_as(const char *path, const struct vcrtc_model *saved)
{
	const struct vcrtc_regs *regs = saved->plan->regs;
	struct vcrtc_model loaded;

	assert_done(vcrtc_model_load(&loaded, path, 2, "640x480"));
	assert_same_registers(loaded.plan->regs, regs);
	assert_same_bytes(loaded.plan->regs->font[15], regs->font[15]);
	assert_same_bytes(loaded.plan->regs->timing_program, regs->timing_program);
	assert_same_bytes(loaded.plan->regs->display_program, regs->display_program);
	assert_same_bytes(loaded.plan->regs->edid, regs->edid);
	assert_memory_equal(loaded.memory, saved->memory, MIB);
	vcrtc_model_free(&loaded);
}

static void all_comes_back_under_any_name(void **state)
{
	static const char *const names[] = {
		"plain.ini", "no extension",
		" a ; b # \"c\" 'd' \\ %s \xc3\xa9\xff", "\"", "default",
		"a\n[bus]\ndots = 1\r\n;", "x.mem",
	};
	const struct vcrtc_model *model = *state;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		char path[128], folder[] = { '0' + i, 0 };

		assert_int_equal(mkdir("here", 0777), 0);
		sprintf(path, "here/%s", names[i]);
		assert_done(vcrtc_scene_write(path, model->plan->regs, model->memory));
		assert_int_equal(files_count("here"), 6);
		assert_int_equal(rename("here", folder), 0);
		sprintf(path, "%s/%s", folder, names[i]);
		assert_loads_as(path, model);
	}
}

static void a_failure_leaves_the_older_scene(void **state)
{
	const struct vcrtc_model *model = *state;
	struct rlimit old, small;
	struct vcrtc_model other;
	char name[PATH_MAX];
	int error;

	assert_int_equal(mkdir("kept", 0777), 0);
	assert_done(vcrtc_scene_write("kept/s", model->plan->regs, model->memory));
	assert_done(load_scene(&other, "[source1]\nzoom = 2"));

	getrlimit(RLIMIT_FSIZE, &old);
	small = (struct rlimit){ 20000, old.rlim_max };
	signal(SIGXFSZ, SIG_IGN);
	setrlimit(RLIMIT_FSIZE, &small);
	error = vcrtc_scene_write("kept/s", other.plan->regs, model->memory);
	setrlimit(RLIMIT_FSIZE, &old);
	assert_refused(error, "*/s.mem: File too large");
	assert_int_equal(files_count("kept"), 6);
	assert_loads_as("kept/s", model);

	assert_int_equal(mkdir("kept/new.edid", 0777), 0);
	assert_refused(vcrtc_scene_write("kept/new", model->plan->regs, model->memory),
		       "kept/new.edid: Is a directory");
	assert_int_equal(files_count("kept"), 7);

	/* There is room in the name for ".mem", and none for ".source15.psf". */
	scnprintf(name, sizeof(name), "kept/%0*d", NAME_MAX - 4, 0);
	assert_refused(vcrtc_scene_write(name, model->plan->regs, model->memory), "*too long");
	assert_int_equal(files_count("kept"), 7);
	assert_refused(vcrtc_scene_write("", model->plan->regs, model->memory), "*name is empty");
	assert_int_equal(access(".mem", F_OK), -1);
	vcrtc_model_free(&other);
}

static void a_failed_write_keeps_its_cause(void **state)
{
	u8 font[4 + 256 * 64] = { 0x36, 0x04, 0, 64 };
	struct vcrtc_model model;
	struct rlimit old;
	int error;

	files_write("tall", font, sizeof(font));
	assert_done(load_scene(&model, "[source1]\nfont = tall"));
	getrlimit(RLIMIT_FSIZE, &old);
	signal(SIGXFSZ, SIG_IGN);
	setrlimit(RLIMIT_FSIZE, &(struct rlimit){ 8000, old.rlim_max });
	error = vcrtc_scene_write("cause", model.plan->regs, model.memory);
	setrlimit(RLIMIT_FSIZE, &old);
	assert_refused(error, "cause.source1.psf: File too large");
	vcrtc_model_free(&model);
}

static void an_empty_memory_takes_no_room(void **state)
{
	struct vcrtc_model model;
	struct stat status;
	char bytes[4200];

	assert_done(vcrtc_model_init(&model, 1, NULL));
	memcpy(model.memory + 0x1002, "abc", 3);
	assert_done(vcrtc_scene_write("empty", model.plan->regs, model.memory));
	assert_int_equal(stat("empty.mem", &status), 0);
	assert_in_range(status.st_size, 1, 200);
	assert_int_equal(files_read("empty.mem", bytes, sizeof(bytes)), 24 + 16 + 4096 + 16);
	assert_memory_equal(bytes, frozen, 24);
	assert_memory_equal(bytes + 24, "\0\x10\0\0\0\0\0\0\0\x10\0\0\0\0\0\0\0\0abc", 21);
	vcrtc_model_free(&model);
}

static void contents_replace_the_whole_memory(void **state)
{
	struct vcrtc_change *change;
	struct vcrtc_model model;

	files_write_gzip("m", frozen, sizeof(frozen));
	assert_done(vcrtc_model_init(&model, 1, NULL));
	memset(model.memory, 0xee, MIB);
	assert_done(vcrtc_change_new(0, &change));
	assert_done(vcrtc_change_set(change, "memory.contents", "m"));
	assert_done(vcrtc_model_apply(&model, change));
	assert_memory_equal(model.memory + 0x1001, "\0abc\0", 5);
	assert_null(memchr(model.memory, 0xee, MIB));
	vcrtc_change_free(change);
	vcrtc_model_free(&model);
}

static void check_damage(size_t at, char byte, size_t size, const char *pattern)
{
	struct vcrtc_model model;
	char bytes[sizeof(frozen) + 1] = "";

	memcpy(bytes, frozen, sizeof(frozen));
	bytes[at] = byte;
	files_write_gzip("m", bytes, size);
	assert_refused(load_scene(&model, "[memory]\ncontents = m"), pattern);
}

static void a_damaged_memory_is_refused(void **state)
{
	const size_t size = sizeof(frozen);
	struct vcrtc_model model;
	FILE *file;

	check_damage(0, 'v', size, "s.ini:2: memory.contents: m: not a memory*");
	check_damage(8, 2, size, "*version 2*");
	check_damage(39, -1, size, "*a damaged memory*");
	check_damage(0, 'V', size - 1, "*cut short");
	check_damage(0, 'V', size + 1, "*bytes follow its end");

	/* A gzip file ends with its CRC and its length. */
	files_write_gzip("m", frozen, size);
	file = fopen("m", "r+");
	fseek(file, -8, SEEK_END);
	fputs("crc", file);
	fclose(file);
	assert_refused(load_scene(&model, "[memory]\ncontents = m"), "*data is damaged");

	assert_done(vcrtc_model_init(&model, 4, NULL));
	model.memory[MIB] = 1;
	assert_done(vcrtc_scene_write("large", model.plan->regs, model.memory));
	vcrtc_model_free(&model);
	assert_refused(vcrtc_model_load(&model, "large", 1, NULL), "large:*saved with memory_mb=4");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(all_comes_back_under_any_name),
		cmocka_unit_test(a_failure_leaves_the_older_scene),
		cmocka_unit_test(a_failed_write_keeps_its_cause),
		cmocka_unit_test(an_empty_memory_takes_no_room),
		cmocka_unit_test(contents_replace_the_whole_memory),
		cmocka_unit_test(a_damaged_memory_is_refused),
	};

	return cmocka_run_group_tests(tests, make_busy_chip, free_chip);
}
