// SPDX-License-Identifier: GPL-2.0-only
/*
 * The rules that every ioctl keeps, the memory's mapping, and capture's buffers.
 * module: unloaded
 */
#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmocka.h>

#include "support/control.h"
#include "support/harness.h"
#include "support/kms.h"

#define MEMORY_SIZE	(1 << 20)
#define SIZED(request, size)	(((request) & ~IOCSIZE_MASK) | (size) << IOCSIZE_SHIFT)

static uint32_t *memory;
static int fd;

static int set_up(void **state)
{
	if (harness_reload("memory_mb=1 mode=64x48@240"))
		return -1;
	fd = control_open(0);
	memory = mmap(NULL, MEMORY_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	return memory == MAP_FAILED;
}

static int tear_down(void **state)
{
	return munmap(memory, MEMORY_SIZE) || close(fd);
}

static void assert_all(const void *bytes, size_t size, uint8_t value)
{
	for (size_t i = 0; i < size; i++)
		if (((const uint8_t *)bytes)[i] != value)
			fail_msg("byte %zu is not %#x", i, value);
}

static void the_memory_is_clear_when_new_and_after_reset(void **state)
{
	struct vcrtc_commit reset = { .flags = VCRTC_COMMIT_RESET };

	assert_all(memory, MEMORY_SIZE, 0);
	memset(memory, 0xa5, MEMORY_SIZE);
	assert_int_equal(control_call(fd, VCRTC_IOCTL_COMMIT, &reset), 0);
	assert_all(memory, MEMORY_SIZE, 0);
}

static void only_root_gets_the_node_and_only_its_memory_maps(void **state)
{
	struct stat node;

	assert_int_equal(fstat(fd, &node), 0);
	assert_int_equal(node.st_mode & 0777, 0600);
	assert_ptr_equal(mmap(NULL, MEMORY_SIZE + 1, PROT_READ, MAP_SHARED, fd, 0), MAP_FAILED);
	assert_ptr_equal(mmap(NULL, 8192, PROT_READ, MAP_SHARED, fd, MEMORY_SIZE - 4096),
			 MAP_FAILED);
}

static void structures_may_be_shorter_or_longer(void **state)
{
	struct {
		struct vcrtc_vblank known;
		uint8_t future[16];
	} longer = {};
	uint8_t info[sizeof(struct vcrtc_info) + 16];

	assert_int_equal(control_call(fd, SIZED(VCRTC_IOCTL_VBLANK, sizeof(longer)), &longer), 0);
	assert_true(longer.known.time_ns);
	longer.future[15] = 1;
	assert_int_equal(control_call(fd, SIZED(VCRTC_IOCTL_VBLANK, sizeof(longer)), &longer),
			 -E2BIG);

	memset(info, 0xa5, sizeof(info));
	assert_int_equal(control_call(fd, SIZED(VCRTC_IOCTL_INFO, 4), info), 0);
	assert_int_equal(info[0], VCRTC_API_VERSION);
	assert_all(info + 4, sizeof(info) - 4, 0xa5);
	assert_int_equal(control_call(fd, SIZED(VCRTC_IOCTL_INFO, sizeof(info)), info), 0);
	assert_all(info + sizeof(struct vcrtc_info), 16, 0);
}

static void what_is_unknown_is_refused(void **state)
{
	static const unsigned long flagged[] = {
		VCRTC_IOCTL_COMMIT, VCRTC_IOCTL_READ, VCRTC_IOCTL_VBLANK, VCRTC_IOCTL_CAPTURE,
		VCRTC_IOCTL_DRAW, VCRTC_IOCTL_DRAW_WAIT,
	};

	for (size_t i = 0; i < COUNT_OF(flagged); i++) {
		uint32_t argument[64] = { 1U << 31 };

		assert_int_equal(control_call(fd, flagged[i], argument), -EINVAL);
		assert_int_equal(control_call(fd, flagged[i], NULL), -EFAULT);
	}
	assert_int_equal(control_call(fd, _IO(VCRTC_IOCTL_BASE, 0x0f), NULL), -ENOTTY);
	assert_int_equal(control_call(fd, _IO(VCRTC_IOCTL_BASE, 0xff), NULL), -ENOTTY);
	assert_int_equal(control_call(fd, VCRTC_IOCTL_INFO ^ 1 << _IOC_TYPESHIFT, NULL), -ENOTTY);
}

static void a_refusal_names_its_register_and_holds_nothing_else(void **state)
{
	struct vcrtc_reg reg = REG(SOURCE, 3, ZOOM, 17);
	struct vcrtc_refusal why;
	struct vcrtc_commit commit = {
		.reg_count = 1, .regs = (uintptr_t)&reg, .refusal = (uintptr_t)&why,
	};
	size_t length;

	memset(&why, 0xa5, sizeof(why));
	assert_int_equal(control_call(fd, VCRTC_IOCTL_COMMIT, &commit), -EINVAL);
	assert_int_equal(why.reg, reg.id);
	assert_int_equal(why.reserved, 0);
	assert_string_equal(why.message, "source3.zoom: 17 is out of range; it takes 1 to 16");
	length = strlen(why.message);
	assert_all(why.message + length, sizeof(why.message) - length, 0);
}

static void a_commit_whose_result_cannot_be_stored_is_not_made(void **state)
{
	struct vcrtc_commit *commit = mmap(NULL, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1,
					   0);
	struct vcrtc_read before = {}, after = {};

	assert_int_equal(control_call(fd, VCRTC_IOCTL_READ, &before), 0);
	assert_int_equal(control_call(fd, VCRTC_IOCTL_COMMIT, commit), -EFAULT);
	assert_int_equal(control_call(fd, VCRTC_IOCTL_READ, &after), 0);
	assert_int_equal(after.generation, before.generation);
	munmap(commit, 4096);
}

static void capture_with_gaps(uint32_t *buffer)
{
	const size_t size = (47 * 70 + 64) * 4;
	struct vcrtc_capture capture = {
		.pitch = 70 * 4, .pixels = (uintptr_t)buffer, .size = size,
	};

	memset(buffer, 0xa5, size + 4);
	assert_int_equal(control_call(fd, VCRTC_IOCTL_CAPTURE, &capture), 0);
	for (int i = 0; i <= 47 * 70 + 64; i++)
		assert_int_equal(buffer[i], i % 70 < 64 ? 0xff000000 + i / 70 * 1024 + i % 70 :
							  0xa5a5a5a5);
	capture.size--;
	capture.width = 0;
	assert_int_equal(control_call(fd, VCRTC_IOCTL_CAPTURE, &capture), -ENOSPC);
	assert_int_equal(capture.width, 64);
	assert_int_equal(capture.height, 48);
}

/* A dumb buffer's pages cannot be pinned, so it takes the driver's other way. */
static void capture_writes_only_the_rows_of_any_kind_of_buffer(void **state)
{
	struct vcrtc_reg show = REG(LATTICE, 0, BLOCKS, 1);
	static uint32_t plain[48 * 70];
	struct kms_buffer dumb;
	struct kms kms;

	for (uint32_t i = 0; i < MEMORY_SIZE / 4; i++)
		memory[i] = i;
	assert_int_equal(control_set(fd, &show, 1), 0);
	capture_with_gaps(plain + 1);

	assert_int_equal(kms_open(&kms, 0), 0);
	assert_int_equal(kms_buffer_solid(&kms, &dumb, 70, 48, 0), 0);
	capture_with_gaps((uint32_t *)dumb.bytes);
	kms_buffer_free(&kms, &dumb);
	kms_close(&kms);
	assert_int_equal(control_capture(fd, (void *)4096, 1 << 20, NULL), -EFAULT);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_memory_is_clear_when_new_and_after_reset),
		cmocka_unit_test(only_root_gets_the_node_and_only_its_memory_maps),
		cmocka_unit_test(structures_may_be_shorter_or_longer),
		cmocka_unit_test(what_is_unknown_is_refused),
		cmocka_unit_test(a_refusal_names_its_register_and_holds_nothing_else),
		cmocka_unit_test(a_commit_whose_result_cannot_be_stored_is_not_made),
		cmocka_unit_test(capture_writes_only_the_rows_of_any_kind_of_buffer),
	};

	return cmocka_run_group_tests(tests, set_up, tear_down);
}
