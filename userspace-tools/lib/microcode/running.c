// SPDX-License-Identifier: GPL-2.0-only
/* Reads and replaces the microcode that a device is running. */
#include "chip/microcode/rom.h"
#include "microcode.h"
#include "node.h"

int vcrtc_microcode_get(struct vcrtc *device, enum vcrtc_blob_type type,
			struct vcrtc_microcode *program)
{
	struct vcrtc_blob blob = { type, .data = (uintptr_t)program, .size = sizeof(*program) };
	struct vcrtc_read read = { .blob_count = 1, .blobs = (uintptr_t)&blob };
	int processor = vcrtc_processor_of(type);

	if (processor < 0)
		return processor;
	/* Start with the default program: if that is running, the driver copies nothing. */
	*program = processor == VCRTC_ASM_TIMING ? vcrtc_rom_timing : vcrtc_rom_display;
	return device ? vcrtc_ioctl(device, VCRTC_IOCTL_READ, &read, NULL) : 0;
}

int vcrtc_microcode_set(struct vcrtc *device, enum vcrtc_blob_type type,
			const struct vcrtc_microcode *program)
{
	struct vcrtc_blob blob = {
		type, .data = (uintptr_t)program, .size = program ? sizeof(*program) : 0,
	};
	struct vcrtc_refusal why;
	struct vcrtc_commit commit = {
		.blob_count = 1, .blobs = (uintptr_t)&blob, .refusal = (uintptr_t)&why,
	};
	int processor = vcrtc_processor_of(type);

	if (processor < 0)
		return processor;
	return vcrtc_ioctl(device, VCRTC_IOCTL_COMMIT, &commit, &why);
}
