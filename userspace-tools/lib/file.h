/* SPDX-License-Identifier: GPL-2.0-only */
/* Whole files in, and whole files out. The path "-" is standard input, or output. */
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

/*
 * A file that takes its name only once it is whole, so that a failure leaves an
 * older one as it was. A pipe or a device is written in place.
 */
struct vcrtc_output_file {
	FILE *stream;
	char *path;
	char *temporary;	/* NULL when written in place */
};

int vcrtc_output_open(struct vcrtc_output_file *out, const char *path);

/* Reports any failed write to the stream so far, by errno. The file has no name yet. */
int vcrtc_output_flush(struct vcrtc_output_file *out);

/* Flushes and keeps the file if @error is 0, else discards it. Returns the first error. */
int vcrtc_output_close(struct vcrtc_output_file *out, int error);

#endif
