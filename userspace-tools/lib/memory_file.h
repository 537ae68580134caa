/* SPDX-License-Identifier: GPL-2.0-only */
/* The file in which `vcrtc save` keeps the refresh memory. scenes.rst gives its format. */
#ifndef VCRTC_LIB_MEMORY_FILE_H
#define VCRTC_LIB_MEMORY_FILE_H

#include "output_file.h"

/* Few enough that each can be a blob, with room left for a scene's other files. */
#define VCRTC_CONTENTS_PARTS	(VCRTC_MAX_BLOBS / 2)

struct vcrtc_contents {
	u8 *memory;		/* the caller frees it */
	u32 size;
	/* For each of so many equal parts, the range outside which it is all zeros. */
	struct {
		u32 start, end;
	} used[VCRTC_CONTENTS_PARTS];
};

/* For a memory of @size bytes, which need not be the size of the one that was saved. */
int vcrtc_memory_file_read(const char *path, u32 size, struct vcrtc_contents *contents);

/* @size is a multiple of 4096. */
int vcrtc_memory_file_write(struct vcrtc_output_file *out, const u8 *memory, u32 size);

#endif
