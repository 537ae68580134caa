// SPDX-License-Identifier: GPL-2.0-only
/* Creates a card: writes a profile to configfs, enables it, and removes it again after an error. */
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "card/configfs.h"
#include "card/profile.h"
#include "mode.h"

#define OPTIONS	"options"

static int make_folder(const char *path)
{
	return mkdir(path, 0755) && errno != EEXIST ? vcrtc_fail_errno("%s", path) : 0;
}

/* Write one of the attributes that vkms lacks. They appear when their folder is made. */
static int write_option(const char *folder, const char *name, const void *data, size_t size)
{
	char options[VCRTC_ENTRY_SIZE];

	scnprintf(options, sizeof(options), "%s/" OPTIONS, folder);
	return make_folder(options) ?: vcrtc_configfs_write(options, name, data, size);
}

static int write_attributes(const char *folder, enum vcrtc_part_kind kind, const void *object)
{
	const struct vcrtc_attribute *attribute;
	char text[VCRTC_ATTRIBUTE_TEXT_SIZE];
	int error = 0;

	vcrtc_for_each_attribute(attribute, kind) {
		if (attribute->vkms) {
			sprintf(text, "%d", *(const s32 *)((const u8 *)object + attribute->offset));
			error = vcrtc_configfs_write(folder, attribute->name, text, strlen(text));
		} else if (vcrtc_attribute_differs(attribute, object, text)) {
			error = write_option(folder, attribute->name, text, strlen(text));
		}
		if (error)
			break;
	}
	return error;
}

static int write_monitor(const char *folder, const struct vcrtc_monitor_description *monitor)
{
	char *text = NULL;
	int error = 0;
	size_t size;
	FILE *out;

	if (monitor->edid)
		error = write_option(folder, "edid", monitor->edid, monitor->edid_size);
	if (error || !monitor->modes)
		return error;
	out = open_memstream(&text, &size);
	if (!out)
		return vcrtc_fail_memory();
	vcrtc_mode_list_print(out, monitor->modes, monitor->mode_count, "\n", true);
	error = fclose(out) ? vcrtc_fail_memory() : write_option(folder, "modes", text, size);
	free(text);
	return error;
}

static int write_links(const char *card, const struct vcrtc_description *description,
		       const char *folder, enum vcrtc_part_kind target, u32 links)
{
	const char *noun = vcrtc_part_info(target)->name;
	char from[VCRTC_ENTRY_SIZE], to[VCRTC_ENTRY_SIZE];

	for (; links; links &= links - 1) {
		const char *name = description->part[target][__ffs(links)].name;

		scnprintf(from, sizeof(from), "%s/possible_%ss/%s", folder, noun, name);
		scnprintf(to, sizeof(to), "%s/%ss/%s", card, noun, name);
		if (symlink(to, from))
			return vcrtc_fail_errno("%s", from);
	}
	return 0;
}

static int write_parts(const char *card, const struct vcrtc_description *description,
		       enum vcrtc_part_kind kind)
{
	const struct vcrtc_part_info *info = vcrtc_part_info(kind);
	char folder[VCRTC_ENTRY_SIZE];
	int error = 0;

	for (u32 i = 0; !error && i < description->count[kind]; i++) {
		const struct vcrtc_part *part = &description->part[kind][i];

		scnprintf(folder, sizeof(folder), "%s/%ss/%s", card, info->name, part->name);
		error = make_folder(folder) ?: write_attributes(folder, kind, part) ?:
			write_links(card, description, folder, info->links_to, part->links);
		if (!error && kind == VCRTC_PART_CONNECTOR)
			error = write_monitor(folder, &description->monitor[i]);
	}
	return error;
}

static int enable(const char *card)
{
	char options[VCRTC_ENTRY_SIZE], reason[sizeof(struct vcrtc_refusal)];
	int error;

	scnprintf(options, sizeof(options), "%s/" OPTIONS, card);
	error = make_folder(options) ?: vcrtc_configfs_write(card, "enabled", "1", 1);
	if (!error)
		return 0;
	vcrtc_configfs_read(options, "refusal", reason, sizeof(reason));
	return *reason ? vcrtc_fail(error, "the kernel refused the card: %s", reason) : error;
}

/* A part's links can be made only when their targets exist. */
static int build(const char *card, const char *name, const struct vcrtc_description *description)
{
	struct timespec since;

	clock_gettime(CLOCK_REALTIME_COARSE, &since);
	return write_attributes(card, VCRTC_PART_CARD, &description->card) ?:
	       write_parts(card, description, VCRTC_PART_CRTC) ?:
	       write_parts(card, description, VCRTC_PART_PLANE) ?:
	       write_parts(card, description, VCRTC_PART_ENCODER) ?:
	       write_parts(card, description, VCRTC_PART_CONNECTOR) ?:
	       enable(card) ?: vcrtc_await_nodes(name, &since);
}

/* The mkdir decides who owns a name, so only a folder that it made is ever removed again. */
static int claim(const char *card, const char *name)
{
	char enabled[8];

	if (!mkdir(card, 0755))
		return 0;
	if (errno == EACCES || errno == EPERM)
		return vcrtc_fail(-EACCES, "no permission to create %s; run this as root", card);
	if (errno != EEXIST)
		return vcrtc_fail_errno("%s", card);
	vcrtc_configfs_read(card, "enabled", enabled, sizeof(enabled));
	return vcrtc_fail(-EEXIST, "card '%s' exists already%s; 'vcrtc destroy' removes it", name,
			  *enabled == '0' ? ", though it is not enabled" : "");
}

/* Block the signals that end a program, unless it ignores or blocks them, and list them. */
static void hold_signals(sigset_t *held)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
	struct sigaction action;
	sigset_t blocked;

	pthread_sigmask(SIG_BLOCK, NULL, &blocked);
	sigemptyset(held);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (!sigaction(signals[i], NULL, &action) && action.sa_handler != SIG_IGN &&
		    !sigismember(&blocked, signals[i]))
			sigaddset(held, signals[i]);
	pthread_sigmask(SIG_BLOCK, held, NULL);
}

static bool is_interrupted(const sigset_t *held)
{
	sigset_t pending;

	sigpending(&pending);
	for (int signal = 1; signal < NSIG; signal++)
		if (sigismember(held, signal) > 0 && sigismember(&pending, signal) > 0)
			return true;
	return false;
}

int vcrtc_create(const char *name, const struct vcrtc_profile *profile, unsigned int flags)
{
	char card[VCRTC_FOLDER_SIZE];
	sigset_t held;
	int result;

	result = vcrtc_check_flags(flags, VCRTC_CREATE_LOAD) ?:
		 vcrtc_configfs_folder(name, flags & VCRTC_CREATE_LOAD, card);
	if (result)
		return result;

	hold_signals(&held);
	result = claim(card, name);
	if (!result) {
		result = build(card, name, profile->description);
		if (is_interrupted(&held))
			result = vcrtc_fail(-EINTR, "interrupted, so card '%s' was not created",
					    name);
		if (result < 0)
			vcrtc_configfs_remove(card);
	}
	pthread_sigmask(SIG_UNBLOCK, &held, NULL);
	return result;
}
