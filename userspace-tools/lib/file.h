/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading whole files. The path "-" is standard input. */
#ifndef VCRTC_LIB_FILE_H
#define VCRTC_LIB_FILE_H

#include "errors.h"

/* @data is from malloc(). */
struct vcrtc_buffer {
	u8 *data;
	size_t size;
};

/* What messages call an input file. */
const char *vcrtc_file_name(const char *path);

/* A NUL follows the bytes. A file of more than @limit is refused, and not read to its end. */
int vcrtc_file_read(const char *path, size_t limit, struct vcrtc_buffer *buffer);

/* @extension has its dot, and matches in any case. */
bool vcrtc_file_has_extension(const char *path, const char *extension);

#endif
