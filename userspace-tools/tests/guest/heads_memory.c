// SPDX-License-Identifier: GPL-2.0-only
/*
 * A head takes its refresh memory when that is first used, and costs little until then.
 *
 * kernel: stock
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "support/control.h"
#include "support/kms_fixture.h"

/* Nothing else in the kernel has the size of this refresh memory. */
#define PARAMETERS	"devices=2 heads=8 memory_mb=7 mode=64x48@240"
#define NODES		16
#define MEMORY_SIZE	(7 << 20)

static struct vcrtc *device;
static long load_cost;

/* Includes the pages that each CPU keeps at hand, which MemFree leaves out. */
static long free_bytes(void)
{
	FILE *zones = fopen("/proc/zoneinfo", "r");
	long total = 0, pages;
	char line[256];

	assert_non_null(zones);
	while (fgets(line, sizeof(line), zones))
		if (sscanf(line, " pages free %ld", &pages) == 1 ||
		    sscanf(line, " count: %ld", &pages) == 1)
			total += pages;
	fclose(zones);
	return total * getpagesize();
}

/* An area's size includes its guard page. One that was freed is listed as unpurged. */
static int count_memories(void)
{
	FILE *areas = fopen("/proc/vmallocinfo", "r");
	char line[256];
	int count = 0;
	long size;

	assert_non_null(areas);
	while (fgets(line, sizeof(line), areas))
		count += sscanf(line, "%*s %ld", &size) == 1 &&
			 size == MEMORY_SIZE + getpagesize() && !strstr(line, "unpurged");
	fclose(areas);
	return count;
}

static int load(void **state)
{
	int module = open(getenv("VCRTC_MODULE"), O_RDONLY);

	assert_ok(syscall(SYS_delete_module, "vcrtc", 0));
	load_cost = free_bytes();
	assert_ok(syscall(SYS_finit_module, module, PARAMETERS, 0));
	load_cost -= free_bytes();
	return close(module);
}

/* Each test gets a head that no other has used. */
static int open_next_head(void **state)
{
	static unsigned int node;

	return vcrtc_open(node++, &device);
}

static int close_head(void **state)
{
	vcrtc_close(device);
	return 0;
}

/*
 * The cost is too high rather than too low. It includes the module's code, both cards, and
 * under KASAN the red zones and whatever probing has freed again.
 */
static void an_unused_head_costs_less_than_a_mebibyte(void **state)
{
	print_message("# the module with %d heads takes %ld KiB\n", NODES, load_cost >> 10);
	assert_int_equal(count_memories(), 0);
	assert_true(load_cost < NODES << 20);
}

static void program(const char *settings)
{
	if (kms_program(device, settings) < 0)
		fail_msg("%s", vcrtc_last_error());
}

static uint32_t capture_first_pixel(void)
{
	static uint32_t pixels[100 * 80];

	assert_ok(control_capture(vcrtc_fd(device), pixels, sizeof(pixels), NULL));
	return pixels[0];
}

static void showing_source0_takes_no_memory(void **state)
{
	struct vcrtc_commit reset = { .flags = VCRTC_COMMIT_RESET };
	int before = count_memories();
	struct kms_buffer buffer[2];
	struct vcrtc_info info;
	struct kms kms;

	assert_ok(control_call(vcrtc_fd(device), VCRTC_IOCTL_INFO, &info));
	assert_int_equal(info.memory_size, MEMORY_SIZE);
	assert_ok(control_call(vcrtc_fd(device), VCRTC_IOCTL_STATS, &(struct vcrtc_stats){}));
	program("timing.mode=100x80@240");
	program("window1.source=0,window1.x=9,window1.width=9,window1.height=9");
	capture_first_pixel();
	assert_ok(control_call(vcrtc_fd(device), VCRTC_IOCTL_COMMIT, &reset));

	assert_int_equal(info.index, 0);
	assert_ok(kms_open(&kms, 0));
	for (int i = 0; i < 2; i++)
		assert_ok(kms_buffer_solid(&kms, &buffer[i], 80, 60, DESKTOP));
	kms_set_mode(&kms, 80, 60, 240);
	kms_set_plane(&kms, KMS_PRIMARY, &buffer[0], 0, 0);
	assert_ok(kms_write_back(&kms, &buffer[1]));
	assert_int_equal(capture_first_pixel(), DESKTOP);
	for (int i = 0; i < 2; i++)
		kms_buffer_free(&kms, &buffer[i]);
	kms_close(&kms);

	assert_int_equal(count_memories(), before);
}

/* @use must take the memory of this head alone, and only once. The first pixel is then @pixel. */
static void check_first_use(void (*use)(void), uint32_t pixel)
{
	int before = count_memories();

	use();
	assert_int_equal(count_memories(), before + 1);
	program("lattice.blocks=1");
	assert_int_equal(capture_first_pixel(), pixel);
	use();
	assert_int_equal(count_memories(), before + 1);
}

static void map(void)
{
	uint32_t *memory;

	memory = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, vcrtc_fd(device), 0);
	assert_ptr_not_equal(memory, MAP_FAILED);
	memory[0] = 0x112233;
	munmap(memory, 4096);
}

static void mmap_takes_the_memory(void **state)
{
	check_first_use(map, 0xff112233);
}

static void draw(void)
{
	assert_ok(control_draw(vcrtc_fd(device), 0x445566));
}

static void drawing_takes_the_memory(void **state)
{
	check_first_use(draw, 0xff445566);
}

static void write_memory(void)
{
	static const uint32_t pixel = 0x778899;
	struct vcrtc_blob blob = {
		.type = VCRTC_BLOB_MEMORY, .data = (uintptr_t)&pixel, .size = sizeof(pixel),
	};
	struct vcrtc_commit commit = { .blob_count = 1, .blobs = (uintptr_t)&blob };

	assert_ok(control_call(vcrtc_fd(device), VCRTC_IOCTL_COMMIT, &commit));
}

static void a_transaction_that_writes_it_takes_the_memory(void **state)
{
	check_first_use(write_memory, 0xff778899);
}

static void show_block(void)
{
	program("lattice.blocks=2");
}

static void a_block_that_shows_it_takes_the_memory(void **state)
{
	check_first_use(show_block, 0xff000000);
}

static void show_window(void)
{
	program("window6.source=15,window6.width=9,window6.height=9");
}

static void a_window_that_shows_it_takes_the_memory(void **state)
{
	check_first_use(show_window, 0xff000000);
}

/* The window lies outside the programmed mode, so only the master's mode reads the memory. */
static void a_larger_mode_may_bring_the_memory_into_view(void **state)
{
	static uint32_t pixels[100 * 80];
	struct kms_buffer buffer;
	struct vcrtc_info info;
	struct kms first, kms;

	program("window1.source=1,window1.x=90,window1.width=10,window1.height=9");
	assert_ok(control_call(vcrtc_fd(device), VCRTC_IOCTL_INFO, &info));
	assert_ok(kms_open(&first, info.card));
	assert_ok(kms_open_head(&kms, &first, info.head));
	assert_ok(kms_buffer_solid(&kms, &buffer, 100, 80, DESKTOP));
	kms_set_mode(&kms, 100, 80, 240);
	kms_set_plane(&kms, KMS_PRIMARY, &buffer, 0, 0);
	assert_ok(kms_commit(&kms, 0));
	assert_ok(control_capture(vcrtc_fd(device), pixels, sizeof(pixels), NULL));
	kms_buffer_free(&kms, &buffer);
	kms_close(&kms);
	kms_close(&first);

	assert_int_equal(pixels[89], DESKTOP);
	assert_int_equal(pixels[90], 0xff000000);
}

#define head_test(test)	cmocka_unit_test_setup_teardown(test, open_next_head, close_head)

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_unused_head_costs_less_than_a_mebibyte),
		head_test(showing_source0_takes_no_memory),
		head_test(mmap_takes_the_memory),
		head_test(drawing_takes_the_memory),
		head_test(a_transaction_that_writes_it_takes_the_memory),
		head_test(a_block_that_shows_it_takes_the_memory),
		head_test(a_window_that_shows_it_takes_the_memory),
		head_test(a_larger_mode_may_bring_the_memory_into_view),
	};

	return cmocka_run_group_tests(tests, load, NULL);
}
