/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A file that takes its name only once it is whole, so that a failure leaves an older
 * one as it was. A pipe or a device is written in place, and "-" is standard output.
 */
#ifndef VCRTC_LIB_OUTPUT_FILE_H
#define VCRTC_LIB_OUTPUT_FILE_H

#include "errors.h"

struct vcrtc_output_file {
	FILE *stream;
	char *path;
	bool in_place;
	char *temporary;	/* the name that it has meanwhile, if any */
};

int vcrtc_output_open(struct vcrtc_output_file *out, const char *path);

/* Reports any failed write to the stream so far, by errno. */
int vcrtc_output_flush(struct vcrtc_output_file *out);

/* Does all that a full disk can fail, for files that take their names together. */
int vcrtc_output_finish(struct vcrtc_output_file *out);

/* Finishes and keeps the file if @error is 0, else discards it. Returns the first error. */
int vcrtc_output_close(struct vcrtc_output_file *out, int error);

#endif
