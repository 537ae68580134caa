// SPDX-License-Identifier: GPL-2.0-only
/* Reads a whole file, or standard input, into memory, up to a size limit. */
#include <fcntl.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "file.h"

#define FIRST_READ	65536

static bool is_stdin(const char *path)
{
	return !strcmp(path, "-");
}

const char *vcrtc_file_name(const char *path)
{
	return is_stdin(path) ? "standard input" : path;
}

bool vcrtc_file_has_extension(const char *path, const char *extension)
{
	const char *dot = strrchr(path, '.');

	return dot && !strcasecmp(dot, extension);
}

static int too_large(const char *name, size_t limit)
{
	if (limit % (1 << 20))
		return vcrtc_fail(-EFBIG, "%s: larger than the limit of %zu bytes", name, limit);
	return vcrtc_fail(-EFBIG, "%s: larger than the limit of %zu MiB", name, limit >> 20);
}

static int read_all(int fd, const char *name, size_t limit, struct vcrtc_buffer *buffer)
{
	size_t capacity = 0, wanted = FIRST_READ;
	struct stat status;

	if (!fstat(fd, &status) && S_ISREG(status.st_mode)) {
		if ((u64)status.st_size > limit)
			return too_large(name, limit);
		wanted = status.st_size + 1;
	}

	while (buffer->size <= limit) {
		ssize_t count;

		if (buffer->size == capacity) {
			u8 *data;

			capacity = min(max(wanted, 2 * capacity), limit + 1);
			data = realloc(buffer->data, capacity);
			if (!data)
				return vcrtc_fail_memory();
			buffer->data = data;
		}
		count = read(fd, buffer->data + buffer->size, capacity - buffer->size);
		if (count < 0)
			return vcrtc_fail_errno("%s", name);
		if (!count) {
			buffer->data[buffer->size] = '\0';
			return 0;
		}
		buffer->size += count;
	}
	return too_large(name, limit);
}

/* Standard input can be read only once. Fail a second read instead of returning an empty file. */
static int read_stdin(size_t limit, struct vcrtc_buffer *buffer)
{
	static bool used_up;
	const char *name = vcrtc_file_name("-");
	int error = read_all(STDIN_FILENO, name, limit, buffer);

	if (!error && __atomic_exchange_n(&used_up, buffer->size > 0, __ATOMIC_RELAXED) &&
	    !buffer->size)
		return vcrtc_fail(-EINVAL, "%s: already read to its end, for another file", name);
	return error;
}

static int read_path(const char *path, size_t limit, struct vcrtc_buffer *buffer)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC), error;

	if (fd < 0)
		return vcrtc_fail_errno("%s", path);
	error = read_all(fd, path, limit, buffer);
	close(fd);
	return error;
}

int vcrtc_file_read(const char *path, size_t limit, struct vcrtc_buffer *buffer)
{
	int error;

	*buffer = (struct vcrtc_buffer){ };
	error = is_stdin(path) ? read_stdin(limit, buffer) : read_path(path, limit, buffer);
	if (error) {
		free(buffer->data);
		*buffer = (struct vcrtc_buffer){ };
	}
	return error;
}
