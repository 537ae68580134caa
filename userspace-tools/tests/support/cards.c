// SPDX-License-Identifier: GPL-2.0-only
#include <dirent.h>
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <linux/netlink.h>

#include "support/cards.h"
#include "support/harness.h"

#define CONFIGFS	"/sys/kernel/config"

int cards_setup(void **state)
{
	char path[PATH_MAX];
	int module;

	assert_ok(harness_reload("devices=0"));
	if (access(CONFIGFS, F_OK))
		assert_ok(harness_modprobe("configfs"));

	snprintf(path, sizeof(path), "%s/vcrtc_configfs.ko",
		 dirname(strdupa(getenv("VCRTC_MODULE"))));
	module = open(path, O_RDONLY | O_CLOEXEC);
	assert_ok(syscall(SYS_finit_module, module, "", 0));
	close(module);
	if (access(CARDS_ROOT, F_OK))
		assert_ok(mount("none", CONFIGFS, "configfs", 0, NULL));
	return 0;
}

int cards_teardown(void **state)
{
	return cards_remove_all(state) ?: syscall(SYS_delete_module, "vcrtc_configfs", O_NONBLOCK);
}

static int write_file(char *path, const char *text)
{
	char *options = strstr(path, "/options/");
	int ret = control_write(path, text);

	if (ret != -ENOENT || !options)
		return ret;
	if (mkdir(strndupa(path, options + strlen("/options") - path), 0755))
		return -errno;
	return control_write(path, text);
}

static int make_link(const char *card, const char *from, const char *to)
{
	char link[2 * PATH_MAX], target[PATH_MAX];

	snprintf(link, sizeof(link), "%s/possible_%s/%s", from,
		 strstr(from, "/connectors/") ? "encoders" : "crtcs", strrchr(to, '/') + 1);
	snprintf(target, sizeof(target), CARDS_ROOT "/%s/%s", card, to);
	return symlink(target, link) ? -errno : 0;
}

static int do_step(const char *card, const char *step)
{
	const int length = strcspn(step, "=>"), removes = *step == '-';
	char path[PATH_MAX];

	if (!strcmp(step + removes, "."))
		snprintf(path, sizeof(path), CARDS_ROOT "/%s", card);
	else
		snprintf(path, sizeof(path), CARDS_ROOT "/%s/%.*s", card, length - removes,
			 step + removes);

	if (step[length] == '=')
		return write_file(path, step + length + 1);
	if (step[length] == '>')
		return make_link(card, path, step + length + 1);
	return (removes ? remove(path) : mkdir(path, 0755)) ? -errno : 0;
}

int card_try(const char *card, const char *format, ...)
{
	char *steps, *rest, *step;
	va_list arguments;
	int ret;

	va_start(arguments, format);
	ret = vasprintf(&steps, format, arguments) < 0 ? -ENOMEM : 0;
	va_end(arguments);
	if (ret)
		return ret;

	for (rest = steps; !ret && (step = strsep(&rest, ";"));) {
		step += strspn(step, " ");
		if (*step)
			ret = do_step(card, step);
	}
	free(steps);
	return ret;
}

const char *cards_read_line(const char *format, ...)
{
	static char text[4096];
	char path[PATH_MAX];
	va_list arguments;
	ssize_t size;
	int fd;

	va_start(arguments, format);
	vsnprintf(path, sizeof(path), format, arguments);
	va_end(arguments);

	fd = open(path, O_RDONLY | O_CLOEXEC);
	size = fd < 0 ? -1 : read(fd, text, sizeof(text) - 1);
	if (size < 0)
		fail_msg("%s: %s", path, strerror(errno));
	close(fd);
	text[size] = '\0';
	*strchrnul(text, '\n') = '\0';
	return text;
}

const char *card_read(const char *card, const char *file)
{
	return cards_read_line(CARDS_ROOT "/%s/%s", card, file);
}

void card_sketch(const char *card, unsigned int heads)
{
	card_do(card, ".; options/memory_mb=1; options/fbdev=off");
	for (unsigned int i = 0; i < heads; i++) {
		card_do(card, "crtcs/c%u; encoders/e%u; encoders/e%u>crtcs/c%u", i, i, i, i);
		card_do(card, "planes/p%u; planes/p%u/type=1; planes/p%u>crtcs/c%u", i, i, i, i);
		card_do(card, "connectors/n%u; connectors/n%u>encoders/e%u", i, i, i);
		card_do(card, "connectors/n%u/options/modes=%dx%d@240", i, CARDS_WIDTH,
			CARDS_HEIGHT);
	}
}

void card_add_overlays(const char *card, unsigned int heads, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++) {
		card_do(card, "planes/o%u", i);
		for (unsigned int head = 0; head < heads; head++)
			card_do(card, "planes/o%u>crtcs/c%u", i, head);
	}
}

void card_add_cursors(const char *card, unsigned int heads)
{
	for (unsigned int i = 0; i < heads; i++)
		card_do(card, "planes/cursor%u; planes/cursor%u/type=2; planes/cursor%u>crtcs/c%u",
			i, i, i, i);
}

/* Removes all that a user has made in and below @name. The kernel's own folders refuse. */
static void remove_tree(int parent, const char *name)
{
	DIR *folder = fdopendir(openat(parent, name, O_RDONLY | O_DIRECTORY | O_CLOEXEC));
	const struct dirent *entry;

	assert_non_null(folder);
	while ((entry = readdir(folder))) {
		if (entry->d_type == DT_LNK)
			assert_ok(unlinkat(dirfd(folder), entry->d_name, 0));
		else if (!strcmp(entry->d_name, "options"))
			assert_ok(unlinkat(dirfd(folder), entry->d_name, AT_REMOVEDIR));
		else if (entry->d_type == DT_DIR && entry->d_name[0] != '.')
			remove_tree(dirfd(folder), entry->d_name);
	}
	closedir(folder);
	assert_true(!unlinkat(parent, name, AT_REMOVEDIR) || errno == EPERM);
}

void card_remove(const char *card)
{
	/* The targets of links come last. */
	static const char *const folders[] = { "connectors", "planes", "encoders", "crtcs", "" };
	char path[PATH_MAX];

	for (size_t i = 0; i < COUNT_OF(folders); i++) {
		snprintf(path, sizeof(path), CARDS_ROOT "/%s/%s", card, folders[i]);
		remove_tree(AT_FDCWD, path);
	}
	assert_int_equal(access(path, F_OK), -1);
}

int cards_remove_all(void **state)
{
	glob_t cards = {};

	glob(CARDS_ROOT "/*", 0, NULL, &cards);
	for (size_t i = 0; i < cards.gl_pathc; i++)
		card_remove(strrchr(cards.gl_pathv[i], '/') + 1);
	globfree(&cards);
	return 0;
}

bool card_exists(const char *card)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/devices/platform/%s", card);
	return !access(path, F_OK);
}

struct vcrtc_info card_info(const char *card, unsigned int head)
{
	struct vcrtc_info info = { .head = ~head };
	char pattern[PATH_MAX];
	glob_t nodes;

	snprintf(pattern, sizeof(pattern), "/sys/devices/platform/%s/misc/vcrtc*", card);
	assert_ok(glob(pattern, 0, NULL, &nodes));
	for (size_t i = 0; i < nodes.gl_pathc && info.head != head; i++) {
		int fd = control_open(atoi(strrchr(nodes.gl_pathv[i], '/') + strlen("/vcrtc")));

		assert_ok(control_call(fd, VCRTC_IOCTL_INFO, &info));
		close(fd);
	}
	globfree(&nodes);
	assert_int_equal(info.head, head);
	return info;
}

int cards_watch_hotplugs(void)
{
	const struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int watch = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC, NETLINK_KOBJECT_UEVENT);

	assert_ok(bind(watch, (const struct sockaddr *)&kernel, sizeof(kernel)));
	return watch;
}

uint32_t cards_next_hotplug(int watch)
{
	static const char hotplug[] = "HOTPLUG=1", key[] = "CONNECTOR=";
	const char *connector;
	char event[2048];
	ssize_t size;

	do {
		assert_true(kms_is_readable(watch, KMS_PATIENCE_MS));
		size = recv(watch, event, sizeof(event), 0);
		assert_true(size > 0);
	} while (!memmem(event, size, hotplug, sizeof(hotplug)));

	connector = memmem(event, size, key, strlen(key));
	assert_non_null(connector);
	return atoi(connector + strlen(key));
}
