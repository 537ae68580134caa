// SPDX-License-Identifier: GPL-2.0-only
/* Finds the module's folder in configfs, loading the module if asked, and removes cards from it. */
#include <dirent.h>
#include <fcntl.h>
#include <mntent.h>
#include <spawn.h>
#include <sys/mount.h>
#include <sys/wait.h>
#include <unistd.h>

#include "card/configfs.h"
#include "description/description.h"
#include "node.h"

#define CONFIGFS_MODULE_FOLDER	"/sys/module/vcrtc_configfs"

static bool exists(const char *path)
{
	return !access(path, F_OK);
}

/* Return true if configfs is mounted and has the module's folder, whose path goes to @root. */
static bool find_root(char root[VCRTC_FOLDER_SIZE])
{
	char buffer[2 * PATH_MAX];
	struct mntent mount;
	bool found = false;
	FILE *mounts;

	strcpy(root, VCRTC_CONFIGFS_MOUNT "/vcrtc");
	if (exists(root))
		return true;
	mounts = setmntent("/proc/self/mounts", "re");
	if (!mounts)
		return false;
	while (!found && getmntent_r(mounts, &mount, buffer, sizeof(buffer))) {
		scnprintf(root, VCRTC_FOLDER_SIZE - VCRTC_CARD_NAME_SIZE, "%s/vcrtc",
			  mount.mnt_dir);
		found = !strcmp(mount.mnt_type, "configfs") && exists(root);
	}
	endmntent(mounts);
	return found;
}

/* The caller looks in sysfs for the result. Not every PATH has /sbin. */
static void load_module(char *module, char *parameter)
{
	char *argv[] = { "modprobe", "-q", module, parameter, NULL };
	pid_t child;

	if (posix_spawnp(&child, argv[0], NULL, NULL, argv, environ) &&
	    posix_spawn(&child, "/sbin/modprobe", NULL, NULL, argv, environ))
		return;
	while (waitpid(child, NULL, 0) < 0 && errno == EINTR)
		;
}

static void load_and_mount(char root[VCRTC_FOLDER_SIZE])
{
	if (!exists(VCRTC_MODULE_FOLDER))
		load_module("vcrtc", "devices=0");
	if (exists(VCRTC_MODULE_FOLDER) && !exists(CONFIGFS_MODULE_FOLDER))
		load_module("vcrtc_configfs", NULL);
	if (exists(CONFIGFS_MODULE_FOLDER) && !find_root(root))
		mount("configfs", VCRTC_CONFIGFS_MOUNT, "configfs",
		      MS_NOSUID | MS_NODEV | MS_NOEXEC, NULL);
}

static int fail_missing(bool tried)
{
	if (exists(CONFIGFS_MODULE_FOLDER))
		return vcrtc_fail(-ENODEV,
				  "configfs is not mounted; as root, run: mount -t configfs none %s",
				  VCRTC_CONFIGFS_MOUNT);
	if (tried)
		return vcrtc_fail(-ENODEV,
				  "modprobe cannot load vcrtc_configfs; install the modules, or run: modprobe configfs%s && insmod driver/vcrtc_configfs.ko",
				  exists(VCRTC_MODULE_FOLDER) ? "" : " && insmod driver/vcrtc.ko");
	return vcrtc_fail(-ENODEV,
			  "the vcrtc_configfs module is not loaded; as root, run: modprobe vcrtc_configfs");
}

int vcrtc_configfs_folder(const char *name, bool load, char folder[VCRTC_FOLDER_SIZE])
{
	struct vcrtc_refusal why;

	if (vcrtc_description_check_name(name, &why))
		return vcrtc_fail_refusal(-EINVAL, &why);
	load = load && !geteuid();
	if (load && !find_root(folder))
		load_and_mount(folder);
	if (!find_root(folder))
		return fail_missing(load);
	strcat(strcat(folder, "/"), name);
	return 0;
}

/* Return 0 or -errno. A binary attribute may take only a part of one write. */
static int write_file(const char *folder, const char *name, const u8 *data, size_t size)
{
	char path[VCRTC_ENTRY_SIZE];
	int fd, error = 0;

	scnprintf(path, sizeof(path), "%s/%s", folder, name);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return -errno;
	while (size && !error) {
		const ssize_t count = write(fd, data, size);

		if (count <= 0) {
			error = count ? -errno : -EIO;
		} else {
			data += count;
			size -= count;
		}
	}
	close(fd);
	return error;
}

int vcrtc_configfs_write(const char *folder, const char *name, const void *data, size_t size)
{
	const int error = write_file(folder, name, data, size);

	return error ? vcrtc_fail(error, "%s/%s: %s", folder, name, strerror(-error)) : 0;
}

void vcrtc_configfs_read(const char *folder, const char *name, char *line, size_t size)
{
	char path[VCRTC_ENTRY_SIZE];
	FILE *file;

	scnprintf(path, sizeof(path), "%s/%s", folder, name);
	file = fopen(path, "re");
	if (!file || !fgets(line, size, file))
		*line = '\0';
	*strchrnul(line, '\n') = '\0';
	if (file)
		fclose(file);
}

/*
 * Remove each entry of @type below the folder @name, the deepest first. configfs refuses to remove
 * the folders that it made itself, and those go with their parent.
 */
static void remove_below(int parent, const char *name, unsigned char type)
{
	const int fd = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
	DIR *folder = fd < 0 ? NULL : fdopendir(fd);
	const struct dirent *entry;

	if (!folder) {
		if (fd >= 0)
			close(fd);
		return;
	}
	while ((entry = readdir(folder))) {
		if (!strcmp(entry->d_name, ".") || !strcmp(entry->d_name, ".."))
			continue;
		if (entry->d_type == DT_DIR)
			remove_below(fd, entry->d_name, type);
		if (entry->d_type == type)
			unlinkat(fd, entry->d_name, type == DT_DIR ? AT_REMOVEDIR : 0);
	}
	closedir(folder);
}

/* A part cannot be removed while a link points to it, so all the links go first. */
int vcrtc_configfs_remove(const char *folder)
{
	const int error = write_file(folder, "enabled", (const u8 *)"0", 1);

	if (error == -EACCES || error == -EROFS)
		return error;
	remove_below(AT_FDCWD, folder, DT_LNK);
	remove_below(AT_FDCWD, folder, DT_DIR);
	return rmdir(folder) ? -errno : 0;
}

int vcrtc_destroy(const char *name)
{
	char folder[VCRTC_FOLDER_SIZE];
	int error = vcrtc_configfs_folder(name, false, folder);

	if (error == -EINVAL || (error && exists(CONFIGFS_MODULE_FOLDER)))
		return error;
	error = error ? -ENOENT : vcrtc_configfs_remove(folder);
	if (error == -ENOENT && vcrtc_find(name, 0) >= 0)
		return vcrtc_fail(-EPERM, "card '%s' is one of the module's own, and goes with it",
				  name);
	if (error == -ENOENT)
		return vcrtc_fail(error, "there is no card '%s'", name);
	if (error == -EACCES)
		return vcrtc_fail(error, "no permission to remove %s; run this as root", folder);
	return error ? vcrtc_fail(error, "cannot remove %s: %s", folder, strerror(-error)) : 0;
}
