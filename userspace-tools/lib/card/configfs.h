/* SPDX-License-Identifier: GPL-2.0-only */
/* The module's folder in configfs, and the files in it. */
#ifndef VCRTC_LIB_CARD_CONFIGFS_H
#define VCRTC_LIB_CARD_CONFIGFS_H

#include <time.h>

#include "errors.h"

#define VCRTC_CONFIGFS_MOUNT	"/sys/kernel/config"
#define VCRTC_PLATFORM_FOLDER	"/sys/devices/platform"

/* Room for the path of a card's folder, and of any file below that. */
#define VCRTC_FOLDER_SIZE	512
#define VCRTC_ENTRY_SIZE	1024

/*
 * Store the path of the folder that card @name has or would have, wherever configfs is mounted.
 * With @load, first load the modules and mount configfs if need be. Return 0, -EINVAL for a bad
 * name, or -ENODEV with a message that says what to run.
 */
int vcrtc_configfs_folder(const char *name, bool load, char folder[VCRTC_FOLDER_SIZE]);

/* Write the file @name in @folder. */
int vcrtc_configfs_write(const char *folder, const char *name, const void *data, size_t size);

/* Read the first line of the file @name in @folder. It is empty if that cannot be read. */
void vcrtc_configfs_read(const char *folder, const char *name, char *line, size_t size);

/* Remove a card's @folder with all that is in it. Return 0 or -errno, and set no message. */
int vcrtc_configfs_remove(const char *folder);

/*
 * Wait until the device files of the enabled card @name can be used, and return N of its
 * /dev/dri/cardN. @since is a time, by CLOCK_REALTIME_COARSE, before the card was enabled.
 */
int vcrtc_await_nodes(const char *name, const struct timespec *since);

#endif
