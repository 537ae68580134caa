/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Output files that are replaced atomically. The data goes to a temporary file, which is renamed
 * once it is complete, so a failure leaves an existing file unchanged. A pipe or a device is
 * written directly, and the path "-" means standard output.
 */
#ifndef VCRTC_LIB_OUTPUT_FILE_H
#define VCRTC_LIB_OUTPUT_FILE_H

#include "errors.h"

/**
 * struct vcrtc_output_file - a file that is being written
 * @stream: where to write
 * @path: the final name, with symbolic links followed, or NULL for standard output
 * @in_place: @stream is a pipe, a device or standard output, so there is no temporary file
 * @temporary: the name of the temporary file, or NULL while it has none
 */
struct vcrtc_output_file {
	FILE *stream;
	char *path;
	bool in_place;
	char *temporary;
};

/**
 * vcrtc_output_open() - start writing a file
 * @out: receives the open file, which must be passed to vcrtc_output_close()
 * @path: the file's name, or "-"
 *
 * Return: 0 or an error. After an error there is nothing to close.
 */
int vcrtc_output_open(struct vcrtc_output_file *out, const char *path);

/**
 * vcrtc_output_flush() - flush the stream, and check that every write so far succeeded
 * @out: the file
 *
 * The message comes from errno, so call this before anything else can change errno.
 *
 * Return: 0 or an error.
 */
int vcrtc_output_flush(struct vcrtc_output_file *out);

/*
 * Do every step that can fail on a full disk, but do not rename the file yet. To replace several
 * files together, finish all of them before closing any.
 */
int vcrtc_output_finish(struct vcrtc_output_file *out);

/**
 * vcrtc_output_close() - give the file its final name, or discard it
 * @out: the file
 * @error: 0 to keep the file, or the error that makes the caller discard it
 *
 * Return: @error if that is not 0, otherwise 0 or the error from completing the file.
 */
int vcrtc_output_close(struct vcrtc_output_file *out, int error);

#endif
