/* SPDX-License-Identifier: GPL-2.0-only */
/* The file in which `vcrtc save` stores the refresh memory. scenes.rst describes its format. */
#ifndef VCRTC_LIB_MEMORY_FILE_H
#define VCRTC_LIB_MEMORY_FILE_H

#include "output_file.h"

/*
 * A loaded memory is divided into this many equal parts, and each part that is not all zeros is
 * sent as one blob. That leaves half of a transaction's blobs for the scene's other files.
 */
#define VCRTC_CONTENTS_PARTS	(VCRTC_MAX_BLOBS / 2)

struct vcrtc_contents {
	u8 *memory;		/* @size bytes, which the caller frees */
	u32 size;
	/* The range of bytes in each part that holds data. The rest of the part is zero. */
	struct {
		u32 start, end;
	} used[VCRTC_CONTENTS_PARTS];
};

/* Read the file into a new memory of @size bytes. The saved memory may have had another size. */
int vcrtc_memory_file_read(const char *path, u32 size, struct vcrtc_contents *contents);

/* Write @size bytes of @memory to @out. @size must be a multiple of 4096. */
int vcrtc_memory_file_write(struct vcrtc_output_file *out, const u8 *memory, u32 size);

#endif
