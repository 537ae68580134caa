// SPDX-License-Identifier: GPL-2.0-only
/* A 32-bit program that uses every ioctl, and prints what it got back. */
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "vcrtc_ioctl.h"

static int fd;

static void call(unsigned long request, void *argument)
{
	if (ioctl(fd, request, argument))
		err(1, "ioctl %#lx", request);
}

int main(void)
{
	static uint32_t pixels[1024 * 768], staged = 0x111111;
	struct vcrtc_reg regs[] = {
		{ VCRTC_REG(VCRTC_UNIT_SOURCE, 2, VCRTC_SOURCE_PAN_X), 0, -5 },
		{ VCRTC_REG(VCRTC_UNIT_LATTICE, 0, VCRTC_LATTICE_BLOCKS), 0, 1 },
	};
	struct vcrtc_blob blob = {
		.type = VCRTC_BLOB_MEMORY, .data = (uintptr_t)&staged, .size = 4,
	};
	struct vcrtc_commit commit = {
		.reg_count = 2, .regs = (uintptr_t)regs, .blob_count = 1, .blobs = (uintptr_t)&blob,
	};
	struct vcrtc_command dot = { VCRTC_DRAW_DOT, 0x333333, { 2, 0 } };
	struct vcrtc_draw draw = { .source = 1, .command_count = 1, .commands = (uintptr_t)&dot };
	struct vcrtc_capture capture = { .pixels = (uintptr_t)pixels, .size = sizeof(pixels) };
	struct vcrtc_stats stats;
	struct vcrtc_info info;
	uint32_t *memory;

	fd = open("/dev/vcrtc0", O_RDWR);
	memory = mmap(NULL, 4096, PROT_WRITE, MAP_SHARED, fd, 0);
	if (memory == MAP_FAILED)
		err(1, "/dev/vcrtc0");
	memory[1] = 0x222222;
	call(VCRTC_IOCTL_INFO, &info);
	call(VCRTC_IOCTL_COMMIT, &commit);
	call(VCRTC_IOCTL_DRAW, &draw);
	call(VCRTC_IOCTL_DRAW_WAIT, &(struct vcrtc_draw_wait){});
	call(VCRTC_IOCTL_STATS, &stats);
	call(VCRTC_IOCTL_VBLANK, &(struct vcrtc_vblank){ .frame = commit.frame + 1 });
	call(VCRTC_IOCTL_CAPTURE, &capture);
	regs[0].value = 0;
	call(VCRTC_IOCTL_READ, &(struct vcrtc_read){ .reg_count = 1, .regs = (uintptr_t)regs });

	printf("%zu bits, %llu bytes, %ux%u, pan %lld, %llu drawn, %x %x %x\n", 8 * sizeof(void *),
	       info.memory_size, capture.width, capture.height, regs[0].value,
	       stats.counters.pixels, pixels[0], pixels[1], pixels[2]);
	return 0;
}
