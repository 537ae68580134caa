// SPDX-License-Identifier: GPL-2.0-only
/* Waits for the device files of a new card, and for udev to give them their permissions. */
#include <dirent.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "card/configfs.h"

#define POLL_US		10000
#define POLLS		1000	/* for all the nodes of a card together */

struct wait {
	const char *name;
	const struct timespec *since;
	unsigned int polls;
};

/* udev writes a device's entry in its database when it has applied the rules. */
static bool udev_is_done(const struct wait *wait, dev_t number)
{
	struct stat status;
	char path[64];

	if (access("/run/udev/control", F_OK))
		return true;
	scnprintf(path, sizeof(path), "/run/udev/data/c%u:%u", major(number), minor(number));
	return !stat(path, &status) &&
	       (status.st_mtim.tv_sec - wait->since->tv_sec) * (s64)NSEC_PER_SEC +
	       status.st_mtim.tv_nsec >= wait->since->tv_nsec;
}

/* A udev that never answers is no reason to fail, but a file that never appears is. */
static int await_node(struct wait *wait, const char *path)
{
	for (;; wait->polls++) {
		struct stat status;
		const bool found = !stat(path, &status);

		if (found && (wait->polls >= POLLS || udev_is_done(wait, status.st_rdev)))
			return 0;
		if (wait->polls >= POLLS)
			return vcrtc_fail(-ETIMEDOUT,
					  "%s did not appear; /dev must be a devtmpfs, which a container may lack",
					  path);
		usleep(POLL_US);
	}
}

/* Wait for the card's devices in @class that are called @stem and a number. Return the last. */
static int await_class(struct wait *wait, const char *class, const char *stem, const char *dev)
{
	char path[VCRTC_ENTRY_SIZE];
	const struct dirent *entry;
	int number = -ENOENT;
	DIR *folder;

	scnprintf(path, sizeof(path), "%s/%s/%s", VCRTC_PLATFORM_FOLDER, wait->name, class);
	folder = opendir(path);
	if (!folder)
		return vcrtc_fail_errno("%s", path);
	while (number != -ETIMEDOUT && (entry = readdir(folder))) {
		if (strncmp(entry->d_name, stem, strlen(stem)))
			continue;
		scnprintf(path, sizeof(path), "%s/%s", dev, entry->d_name);
		number = await_node(wait, path) ?: atoi(entry->d_name + strlen(stem));
	}
	closedir(folder);
	return number == -ENOENT ? vcrtc_fail(number, "the card has been removed again") : number;
}

int vcrtc_await_nodes(const char *name, const struct timespec *since)
{
	struct wait wait = { .name = name, .since = since };
	const int result = await_class(&wait, "misc", "vcrtc", "/dev");

	return result < 0 ? result : await_class(&wait, "drm", "card", "/dev/dri");
}
