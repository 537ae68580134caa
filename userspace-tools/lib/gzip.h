/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reading and writing through zlib. An input file may be gzipped or plain. The read functions
 * leave the file name out of their error messages, because vcrtc_gzip_read_file() adds it.
 */
#ifndef VCRTC_LIB_GZIP_H
#define VCRTC_LIB_GZIP_H

#include <zlib.h>

#include "file.h"

/*
 * Like gzdopen(), but gzclose() will leave @fd open. On failure, return NULL with errno set,
 * and set no error message.
 */
gzFile vcrtc_gzip_fdopen(int fd, const char *mode);

/* Open @path, which may be "-", and call @read on it. Prefix any error with the file name. */
int vcrtc_gzip_read_file(const char *path, int (*read)(gzFile file, void *context), void *context);

/* Read up to @size bytes. Return the number of bytes read, or an error. */
int vcrtc_gzip_read_some(gzFile file, void *data, u32 size);

/* Read exactly @size bytes. Return 0, or an error if the file ends first. */
int vcrtc_gzip_read(gzFile file, void *data, u32 size);

#endif
