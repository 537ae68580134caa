// SPDX-License-Identifier: GPL-2.0-only
/*
 * Kernel memory whose size a caller chooses is charged to that caller's memory cgroup, also
 * when a kernel worker allocates it. Each test enters a new cgroup for the calls in question.
 * module: unloaded
 */
#include <stdio.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/control.h"
#include "support/harness.h"
#include "support/kms_fixture.h"

#define ROOT		"/sys/fs/cgroup/"
#define GROUP		ROOT "caller/"
#define MIB		(1L << 20)
#define FONT_SIZE	(256 * VCRTC_MAX_FONT_HEIGHT)

static struct vcrtc *device;
static int fd;

/* Returns the number after @key in a file of the cgroup. */
static long read_number(const char *path, const char *key)
{
	FILE *file = fopen(path, "r");
	long number = -1;
	char line[128];

	assert_non_null(file);
	while (number < 0 && fgets(line, sizeof(line), file))
		if (!strncmp(line, key, strlen(key)))
			sscanf(line + strlen(key), "%ld", &number);
	fclose(file);
	assert_true(number >= 0);
	return number;
}

/* The kernel may take two seconds to bring memory.stat up to date. */
static void await_kernel_memory(long least, long most)
{
	long bytes;

	for (int i = 0; i < 200; i++) {
		bytes = read_number(GROUP "memory.stat", "kernel ");
		if (bytes >= least && bytes <= most)
			break;
		usleep(100000);
	}
	print_message("# %ld bytes of kernel memory\n", bytes);
	assert_in_range(bytes, least, most);
}

static void assert_peak(long least)
{
	long bytes = read_number(GROUP "memory.peak", "");

	print_message("# %ld bytes at the peak\n", bytes);
	assert_in_range(bytes, least, 64 * MIB);
}

static void enter_cgroup(void)
{
	assert_ok(control_write(GROUP "cgroup.procs", "0"));
}

static void program(const char *settings)
{
	if (kms_program(device, settings) < 0)
		fail_msg("%s", vcrtc_last_error());
}

/* A transaction's own copy of a font is charged too, so each holds only one. */
static void load_fonts(size_t size)
{
	static uint8_t glyphs[FONT_SIZE];

	for (int source = 1; source < VCRTC_SOURCES; source++) {
		struct vcrtc_blob font = {
			.type = VCRTC_BLOB_FONT, .index = source, .data = (uintptr_t)glyphs,
			.size = size,
		};
		struct vcrtc_commit commit = { .blob_count = 1, .blobs = (uintptr_t)&font };

		assert_ok(control_call(fd, VCRTC_IOCTL_COMMIT, &commit));
	}
}

static void fonts_are_charged(void **state)
{
	const long all = (VCRTC_SOURCES - 1) * FONT_SIZE;

	enter_cgroup();
	load_fonts(FONT_SIZE);
	await_kernel_memory(all, 64 * MIB);
	load_fonts(0);
	await_kernel_memory(0, all / 2);
}

#define COLUMNS	"lattice.columns=4 8 12 16 20 24 28 32 36 40 44 48 52 56 60"
#define BLOCKS	"lattice.blocks=1 2 1 2 1 2 1 2 1 2 1 2 1 2 1 2"

/* Each raster starts at another dot, so it is a band of its own, with a span for each block. */
static void plans_are_charged(void **state)
{
	static const char text[] = "raster: alm = bsa_row, als = beam_y, scan, end";
	struct vcrtc_microcode shear;
	long spans = 0;
	FILE *plan;

	assert_ok(vcrtc_microcode_assemble(text, strlen(text), VCRTC_BLOB_DISPLAY, &shear));
	program(COLUMNS "," BLOCKS);
	assert_ok(vcrtc_microcode_set(device, VCRTC_BLOB_DISPLAY, &shear));
	enter_cgroup();
	program("source1.pan_x=1");
	await_kernel_memory(0, MIB / 8);
	program("timing.mode=64x768@60");
	plan = fopen("/sys/kernel/debug/dri/0/plan", "r");
	assert_non_null(plan);
	assert_int_equal(fscanf(plan, "64x768, %*d bands, %ld spans", &spans), 1);
	fclose(plan);

	/* A span takes at least 24 bytes. */
	assert_int_equal(spans, 16 * 768);
	await_kernel_memory(24 * spans, 64 * MIB);
}

/* The flood follows a line down 512 rows of 32768 pixels, and each takes a page of marks. */
static void the_marks_of_a_flood_fill_are_charged(void **state)
{
	const struct vcrtc_command commands[] = {
		{ VCRTC_DRAW_LINE, VCRTC_COLOUR_INDEX | 1, { 0, 0, 0, 511 } },
		{ VCRTC_DRAW_PAINT, VCRTC_COLOUR_INDEX | 0, { 0, 0 } },
	};
	struct vcrtc_draw draw = { .source = 1, .command_count = 1 };

	program("source1.format=c1,source1.pitch=4096");
	for (int i = 0; i < 2; i++) {
		if (commands[i].type == VCRTC_DRAW_PAINT)
			enter_cgroup();
		draw.commands = (uintptr_t)&commands[i];
		assert_ok(control_call(fd, VCRTC_IOCTL_DRAW, &draw));
		assert_ok(control_call(fd, VCRTC_IOCTL_DRAW_WAIT, &(struct vcrtc_draw_wait){}));
	}
	assert_peak(2 * MIB);
}

/*
 * After a capture that changed few rows, the next one composes into a bounce buffer. Here
 * every row has changed by then. The caller's own buffer is charged before, to another cgroup.
 */
static void the_bounce_buffer_of_a_capture_is_charged(void **state)
{
	static uint32_t pixels[1024 * 384];
	struct vcrtc_capture capture = { .pixels = (uintptr_t)pixels, .size = sizeof(pixels) };

	program("timing.mode=1024x384@60,lattice.blocks=1");
	for (int i = 0; i < 2; i++)
		assert_ok(control_call(fd, VCRTC_IOCTL_CAPTURE, &capture));
	program("source1.pan_y=1");
	enter_cgroup();
	assert_ok(control_call(fd, VCRTC_IOCTL_CAPTURE, &capture));
	assert_peak(sizeof(pixels));
}

static int make_cgroup(void **state)
{
	return mkdir(GROUP, 0755);
}

static int remove_cgroup(void **state)
{
	struct vcrtc_commit reset = { .flags = VCRTC_COMMIT_RESET };

	return control_write(ROOT "cgroup.procs", "0") ?: rmdir(GROUP) ?:
	       control_call(fd, VCRTC_IOCTL_COMMIT, &reset);
}

static int set_up(void **state)
{
	if (harness_reload("memory_mb=2 mode=64x48@60") || vcrtc_open(0, &device))
		return -1;
	fd = vcrtc_fd(device);
	return mount("cgroup2", ROOT, "cgroup2", 0, NULL) ?:
	       control_write(ROOT "cgroup.subtree_control", "+memory");
}

static int tear_down(void **state)
{
	vcrtc_close(device);
	return control_write(ROOT "cgroup.subtree_control", "-memory") ?: umount(ROOT);
}

#define cgroup_test(test)	cmocka_unit_test_setup_teardown(test, make_cgroup, remove_cgroup)

int main(void)
{
	const struct CMUnitTest tests[] = {
		cgroup_test(fonts_are_charged),
		cgroup_test(plans_are_charged),
		cgroup_test(the_marks_of_a_flood_fill_are_charged),
		cgroup_test(the_bounce_buffer_of_a_capture_is_charged),
	};

	return cmocka_run_group_tests(tests, set_up, tear_down);
}
