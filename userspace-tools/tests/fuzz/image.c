// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer's way into the readers of PNG, JPEG and PNM. */
#include "chip/format.h"
#include "image.h"
#include "support/files.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static struct vcrtc_regs regs = { .config.memory_size = 1 << 14, .source[1].pitch = 256 };
	struct vcrtc_buffer rows = { };

	regs.source[1].format = size % 2 ? VCRTC_FORMAT_XRGB8888 : VCRTC_FOURCC('C', '4', ' ', ' ');
	files_write("image.input", bytes, size);
	vcrtc_image_read("image.input", &regs, &(struct vcrtc_blob){ .index = 1 }, &rows);
	free(rows.data);
	return 0;
}
