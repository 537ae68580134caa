/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading a whole file into memory. The path "-" means standard input. */
#ifndef VCRTC_LIB_FILE_H
#define VCRTC_LIB_FILE_H

#include "errors.h"

/**
 * struct vcrtc_buffer - bytes on the heap
 * @data: the bytes, which the owner passes to free()
 * @size: the number of bytes
 */
struct vcrtc_buffer {
	u8 *data;
	size_t size;
};

/**
 * vcrtc_file_name() - get the name of an input file for use in messages
 * @path: the file, or "-"
 *
 * Return: @path, or "standard input" for "-".
 */
const char *vcrtc_file_name(const char *path);

/**
 * vcrtc_file_read() - read a whole file
 * @path: the file, or "-"
 * @limit: the largest size to accept, in bytes. A larger file is not read to its end.
 * @buffer: receives the bytes, followed by a NUL that the size does not count
 *
 * Return: 0, -EFBIG if the file is too large, or another error. After an error @buffer is empty.
 */
int vcrtc_file_read(const char *path, size_t limit, struct vcrtc_buffer *buffer);

/**
 * vcrtc_file_has_extension() - check the extension of a file name, ignoring case
 * @path: the file name
 * @extension: the extension with its dot, such as ".png"
 *
 * Return: true if @path has that extension.
 */
bool vcrtc_file_has_extension(const char *path, const char *extension);

#endif
