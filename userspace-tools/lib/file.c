// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "file.h"

#define FIRST_READ	65536
#define NAME_TRIES	1000

static bool is_standard(const char *path)
{
	return !strcmp(path, "-");
}

const char *vcrtc_file_name(const char *path)
{
	return is_standard(path) ? "standard input" : path;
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
	size_t room = 0, wanted = FIRST_READ;
	struct stat status;

	if (!fstat(fd, &status) && S_ISREG(status.st_mode)) {
		if ((u64)status.st_size > limit)
			return too_large(name, limit);
		wanted = status.st_size + 1;
	}

	while (buffer->size <= limit) {
		ssize_t count;

		if (buffer->size == room) {
			u8 *data;

			room = min(max(wanted, 2 * room), limit + 1);
			data = realloc(buffer->data, room);
			if (!data)
				return vcrtc_fail_memory();
			buffer->data = data;
		}
		count = read(fd, buffer->data + buffer->size, room - buffer->size);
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

int vcrtc_file_read(const char *path, size_t limit, struct vcrtc_buffer *buffer)
{
	int fd = is_standard(path) ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
	int error;

	*buffer = (struct vcrtc_buffer){ };
	if (fd < 0)
		return vcrtc_fail_errno("%s", path);
	error = read_all(fd, vcrtc_file_name(path), limit, buffer);
	if (!is_standard(path))
		close(fd);
	if (error) {
		free(buffer->data);
		*buffer = (struct vcrtc_buffer){ };
	}
	return error;
}

/* Not mkstemp(), which would ignore the umask and the folder's default ACL. */
static int create_temporary(struct vcrtc_output_file *out, mode_t mode)
{
	int folder = basename(out->path) - out->path;
	int fd = -1;

	for (int try = 0; try < NAME_TRIES; try++) {
		char *name;

		if (asprintf(&name, "%.*s.vcrtc-%d-%d", folder, out->path, getpid(), try) < 0)
			break;
		fd = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
		if (fd >= 0) {
			out->temporary = name;
			break;
		}
		free(name);
		if (errno != EEXIST)
			break;
	}
	return fd;
}

/* As if written in place: a link to the file stays one, and the file keeps who may read it. */
static int open_replacement(struct vcrtc_output_file *out, const char *path)
{
	struct stat old;
	int fd;

	out->path = realpath(path, NULL);
	if (!out->path || lstat(out->path, &old) || access(out->path, W_OK))
		return vcrtc_fail_errno("%s", path);
	fd = create_temporary(out, 0600);
	if (fd < 0)
		return vcrtc_fail_errno("%s: cannot make its replacement beside it", path);

	/* Only root can give a file away. Others may still keep the group, or else shut it out. */
	if (fchown(fd, old.st_uid, old.st_gid) && fchown(fd, -1, old.st_gid))
		old.st_mode &= 0707 | (old.st_mode & 0007) << 3;
	fchmod(fd, old.st_mode & 0777);
	return fd;
}

/* Returns a descriptor, or an error. */
static int open_output(struct vcrtc_output_file *out, const char *path)
{
	struct stat old;
	bool exists = !stat(path, &old);
	int fd;

	/* A name that no file can have would otherwise fail only at the end, in rename(). */
	if (!*path)
		return vcrtc_fail(-ENOENT, "the file's name is empty");
	if (!exists && errno != ENOENT)
		return vcrtc_fail_errno("%s", path);
	if (exists && S_ISREG(old.st_mode))
		return open_replacement(out, path);

	out->path = strdup(path);
	if (!out->path)
		return vcrtc_fail_memory();
	fd = exists ? open(path, O_WRONLY | O_CLOEXEC) : create_temporary(out, 0666);
	return fd < 0 ? vcrtc_fail_errno("%s", path) : fd;
}

int vcrtc_output_open(struct vcrtc_output_file *out, const char *path)
{
	int fd, error;

	*out = (struct vcrtc_output_file){ };
	if (is_standard(path)) {
		out->stream = stdout;
		return 0;
	}

	fd = open_output(out, path);
	if (fd < 0)
		return vcrtc_output_close(out, fd);
	out->stream = fdopen(fd, "w");
	if (out->stream)
		return 0;
	error = vcrtc_fail_errno("%s", path);
	close(fd);
	return vcrtc_output_close(out, error);
}

int vcrtc_output_flush(struct vcrtc_output_file *out)
{
	if (fflush(out->stream) || ferror(out->stream))
		return vcrtc_fail_errno("%s", out->path ?: "standard output");
	return 0;
}

int vcrtc_output_close(struct vcrtc_output_file *out, int error)
{
	if (!error)
		error = vcrtc_output_flush(out);
	if (out->stream && out->stream != stdout && fclose(out->stream) && !error)
		error = vcrtc_fail_errno("%s", out->path);
	if (out->temporary && !error && rename(out->temporary, out->path))
		error = vcrtc_fail_errno("%s", out->path);
	if (out->temporary && error)
		unlink(out->temporary);
	free(out->temporary);
	free(out->path);
	*out = (struct vcrtc_output_file){ };
	return error;
}
