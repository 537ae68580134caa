// SPDX-License-Identifier: GPL-2.0-only
/* Wrappers around zlib's file functions that report errors in the library's way. */
#include <fcntl.h>
#include <unistd.h>

#include "gzip.h"

gzFile vcrtc_gzip_fdopen(int fd, const char *mode)
{
	int copy = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	gzFile file = copy < 0 ? NULL : gzdopen(copy, mode);

	if (!file && copy >= 0)
		close(copy);
	return file;
}

int vcrtc_gzip_read_file(const char *path, int (*read)(gzFile file, void *context), void *context)
{
	gzFile file = strcmp(path, "-") ? gzopen(path, "re") :
					  vcrtc_gzip_fdopen(STDIN_FILENO, "r");
	int error;

	if (!file)
		return vcrtc_fail_errno("%s", vcrtc_file_name(path));
	error = read(file, context);
	gzclose(file);
	return error ? vcrtc_fail_within(error, "%s", vcrtc_file_name(path)) : 0;
}

static int fail_truncated(void)
{
	return vcrtc_fail(-EINVAL, "the file is cut short");
}

int vcrtc_gzip_read_some(gzFile file, void *data, u32 size)
{
	int count = gzread(file, data, size), status;

	gzerror(file, &status);
	switch (status) {
	case Z_OK:
		return count;
	case Z_ERRNO:
		return vcrtc_fail_errno("cannot be read");
	case Z_MEM_ERROR:
		return vcrtc_fail_memory();
	case Z_BUF_ERROR:
		return fail_truncated();
	default:
		return vcrtc_fail(-EINVAL, "the compressed data is damaged");
	}
}

int vcrtc_gzip_read(gzFile file, void *data, u32 size)
{
	int count = vcrtc_gzip_read_some(file, data, size);

	if (count < 0)
		return count;
	return count < size ? fail_truncated() : 0;
}
