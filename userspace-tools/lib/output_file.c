// SPDX-License-Identifier: GPL-2.0-only
/* Writes a file under a temporary name, or none, and renames it when it is complete. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output_file.h"

#define NAME_TRIES	1000
#define MAX_LINKS	40
#define DESCRIPTORS	"/proc/self/fd"

/* Return the path of @name relative to the folder that holds @path. The caller frees it. */
static char *sibling(const char *path, const char *name)
{
	int folder = *name == '/' ? 0 : basename(path) - path;
	char *joined;

	return asprintf(&joined, "%.*s%s", folder, path, name) < 0 ? NULL : joined;
}

/* realpath() will not do here, because it fails on a link to a file that does not exist yet. */
static char *follow_links(const char *path)
{
	char *file = strdup(path), *link, target[PATH_MAX];

	for (int links = 0; file && links < MAX_LINKS; links++) {
		ssize_t length = readlink(file, target, sizeof(target) - 1);

		if (length < 0)
			break;
		target[length] = '\0';
		link = file;
		file = sibling(link, target);
		free(link);
	}
	return file;
}

/*
 * Find an unused temporary name beside the output. Link the O_TMPFILE descriptor @unnamed to it
 * or, if @unnamed is -1, create a new file there. Return the descriptor, or -1.
 *
 * mkstemp() is not used because it ignores the umask and the default ACL.
 */
static int name_temporary(struct vcrtc_output_file *out, int unnamed, mode_t mode)
{
	char name[32], handle[32];
	int fd = -1;

	scnprintf(handle, sizeof(handle), DESCRIPTORS "/%d", unnamed);
	for (int try = 0; try < NAME_TRIES; try++) {
		char *path;

		scnprintf(name, sizeof(name), ".vcrtc-%d-%d", getpid(), try);
		path = sibling(out->path, name);
		if (!path)
			break;
		if (unnamed < 0)
			fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
		else if (!linkat(AT_FDCWD, handle, AT_FDCWD, path, AT_SYMLINK_FOLLOW))
			fd = unnamed;
		if (fd >= 0) {
			out->temporary = path;
			break;
		}
		free(path);
		if (errno != EEXIST)
			break;
	}
	return fd;
}

/* Prefer O_TMPFILE, so that a program that is killed leaves no file behind. */
static int create_temporary(struct vcrtc_output_file *out, mode_t mode)
{
	char *folder = sibling(out->path, ".");
	int fd = -1;

	if (folder && !access(DESCRIPTORS, X_OK))
		fd = open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, mode);
	free(folder);
	return fd < 0 ? name_temporary(out, -1, mode) : fd;
}

/* Give the new file the owner and mode of the @old one, as if that had been overwritten. */
static int open_replacement(struct vcrtc_output_file *out, const char *path, struct stat *old)
{
	int fd;

	if (access(out->path, W_OK))
		return vcrtc_fail_errno("%s", path);
	fd = create_temporary(out, 0600);
	if (fd < 0)
		return vcrtc_fail_errno("%s: cannot make its replacement beside it", path);

	/*
	 * Only root can change the owner, but others may still be able to keep the group. If
	 * that fails too, give the new group no more access than everyone else has.
	 */
	if (fchown(fd, old->st_uid, old->st_gid) && fchown(fd, -1, old->st_gid))
		old->st_mode &= 0707 | (old->st_mode & 0007) << 3;
	fchmod(fd, old->st_mode & 0777);
	return fd;
}

/* Return a file descriptor, or an error. */
static int open_output(struct vcrtc_output_file *out, const char *path)
{
	struct stat old;
	bool exists = !stat(path, &old);
	int fd;

	/* Reject an impossible name now. Otherwise it would fail only at the end, in rename(). */
	if (!*path)
		return vcrtc_fail(-ENOENT, "the file's name is empty");
	if (!exists && errno != ENOENT)
		return vcrtc_fail_errno("%s", path);

	out->in_place = exists && !S_ISREG(old.st_mode);
	out->path = out->in_place ? strdup(path) : follow_links(path);
	if (!out->path)
		return vcrtc_fail_memory();
	if (exists && !out->in_place)
		return open_replacement(out, path, &old);
	fd = exists ? open(path, O_WRONLY | O_CLOEXEC) : create_temporary(out, 0666);
	return fd < 0 ? vcrtc_fail_errno("%s", path) : fd;
}

int vcrtc_output_open(struct vcrtc_output_file *out, const char *path)
{
	int fd, error;

	*out = (struct vcrtc_output_file){ };
	if (!strcmp(path, "-")) {
		out->stream = stdout;
		out->in_place = true;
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

int vcrtc_output_finish(struct vcrtc_output_file *out)
{
	int fd = fileno(out->stream), error = vcrtc_output_flush(out);

	if (error || out->in_place)
		return error;
	/*
	 * Sync before the rename, or a crash could leave an empty file under the final name.
	 * EINVAL means that the file system does not support syncing.
	 */
	if ((fsync(fd) && errno != EINVAL) || (!out->temporary && name_temporary(out, fd, 0) < 0))
		return vcrtc_fail_errno("%s", out->path);
	return 0;
}

int vcrtc_output_close(struct vcrtc_output_file *out, int error)
{
	if (!error)
		error = vcrtc_output_finish(out);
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
