// SPDX-License-Identifier: GPL-2.0-only
#include <dirent.h>
#include <err.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <zlib.h>

#include "support/files.h"
#include "vcrtc.h"

void files_write(const char *path, const void *data, size_t size)
{
	FILE *file = fopen(path, "w");

	if (!file || fwrite(data, 1, size, file) != size || fclose(file))
		err(1, "%s", path);
}

void files_write_text(const char *path, const char *text)
{
	files_write(path, text, strlen(text));
}

void files_write_gzip(const char *path, const void *data, size_t size)
{
	gzFile file = gzopen(path, "w");

	if (!file || gzwrite(file, data, size) != size || gzclose(file))
		err(1, "%s", path);
}

size_t files_read(const char *path, void *data, size_t room)
{
	gzFile file = gzopen(path, "r");
	int size = file ? gzread(file, data, room) : -1;

	if (size < 0 || gzclose(file))
		err(1, "%s", path);
	return size;
}

int files_count(const char *folder)
{
	DIR *entries = opendir(folder);
	int count = -2;		/* . and .. */

	if (!entries)
		err(1, "%s", folder);
	while (readdir(entries))
		count++;
	closedir(entries);
	return count;
}

bool last_error_is(const char *pattern)
{
	if (!fnmatch(pattern, vcrtc_last_error(), FNM_NOESCAPE))
		return true;
	fprintf(stderr, "# expected: %s\n#      got: %s\n", pattern, vcrtc_last_error());
	return false;
}
