/* SPDX-License-Identifier: GPL-2.0-only */
/* Files for tests to read, and a look at what the library said. An I/O error ends the test. */
#ifndef VCRTC_TESTS_FILES_H
#define VCRTC_TESTS_FILES_H

#include <stdbool.h>
#include <stddef.h>

void files_write(const char *path, const void *data, size_t size);
void files_write_text(const char *path, const char *text);
void files_write_gzip(const char *path, const void *data, size_t size);

/* Returns how many bytes there were, up to @room, once unzipped if need be. */
size_t files_read(const char *path, void *data, size_t room);

/* The entries of a folder, hidden ones too. */
int files_count(const char *folder);

/* Whether vcrtc_last_error() matches the shell pattern. Prints both if not. */
bool last_error_is(const char *pattern);

#endif
