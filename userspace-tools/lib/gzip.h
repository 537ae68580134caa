/* SPDX-License-Identifier: GPL-2.0-only */
/* Files that may or may not be gzipped. The reads leave the file's name out of their messages. */
#ifndef VCRTC_LIB_GZIP_H
#define VCRTC_LIB_GZIP_H

#include <zlib.h>

#include "file.h"

/* gzdopen() that leaves @fd open for its owner. NULL comes with errno, and no message. */
gzFile vcrtc_gzip_on(int fd, const char *mode);

/* Opens @path, which may be "-", for @read, and puts its name before any message. */
int vcrtc_gzip_with(const char *path, int (*read)(gzFile file, void *context), void *context);

/* Returns how many bytes there were, up to @size, or an error. */
int vcrtc_gzip_read_some(gzFile file, void *data, u32 size);

/* Returns 0, or an error if there are fewer than @size. */
int vcrtc_gzip_read(gzFile file, void *data, u32 size);

#endif
