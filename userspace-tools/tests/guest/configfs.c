// SPDX-License-Identifier: GPL-2.0-only
/*
 * The tree in configfs: its entries, its rules, and the cards that come and go with it.
 * module: unloaded
 * time-limit: 600
 */
#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "monitor/edid.h"
#include "monitor/modes.h"
#include "support/card_fixture.h"
#include "support/files.h"

#define FOLDER		CARDS_ROOT "/" CARD "/"
#define DRIVER		"/sys/bus/platform/drivers/vcrtc/"
#define CONNECTED(on)	((struct vcrtc_reg)REG(CONNECTOR, 0, CONNECTED, on))

#define assert_reads(file, text)	assert_string_equal(card_read(CARD, file), text)

static void assert_step(const char *step, int wanted)
{
	int ret = card_try(CARD, "%s", step);

	if (ret != wanted)
		fail_msg("'%s' gives %d, not %d", step, ret, wanted);
}

/* @wanted has the names in alphabetical order, each followed by a space. */
static void assert_entries(const char *folder, const char *wanted)
{
	struct dirent **entries;
	int count = scandir(folder, &entries, NULL, alphasort);
	char names[512] = "", *end = names;

	assert_true(count >= 2);
	for (int i = 0; i < count; i++) {
		if (entries[i]->d_name[0] != '.')
			end = stpcpy(stpcpy(end, entries[i]->d_name), " ");
		free(entries[i]);
	}
	free(entries);
	assert_string_equal(names, wanted);
}

static bool has_node(unsigned int index)
{
	int fd = control_open(index);

	return fd >= 0 && !close(fd);
}

/* A file of the connector @name in sysfs, which needs no probe by a master. */
static const char *connector_file(const struct card_fixture *f, const char *name, const char *file)
{
	return cards_read_line("/sys/class/drm/card%d-%s/%s", f->info.card, name, file);
}

static void devices_0_loads_with_no_card(void **state)
{
	assert_entries(CARDS_ROOT, "");
	assert_false(card_exists("vcrtc.0"));
	assert_false(has_node(0));
}

static void the_tree_has_the_entries_and_defaults_of_vkms(void **state)
{
	card_do(CARD, ".; planes/p; crtcs/c; encoders/e; connectors/n");
	assert_entries(FOLDER, "connectors crtcs enabled encoders planes ");
	assert_entries(FOLDER "planes/p", "possible_crtcs type ");
	assert_entries(FOLDER "planes/p/possible_crtcs", "");
	assert_entries(FOLDER "crtcs/c", "writeback ");
	assert_entries(FOLDER "encoders/e", "possible_crtcs ");
	assert_entries(FOLDER "connectors/n", "possible_encoders status ");
	assert_reads("enabled", "0");
	assert_reads("planes/p/type", "0");
	assert_reads("crtcs/c/writeback", "0");
	assert_reads("connectors/n/status", "1");

	card_do(CARD, "planes/p/type=2\n; crtcs/c/writeback=y; connectors/n/status=3\n");
	assert_reads("planes/p/type", "2");
	assert_reads("crtcs/c/writeback", "1");
	assert_reads("connectors/n/status", "3");

	/* The folders hold the module. */
	assert_int_equal(syscall(SYS_delete_module, "vcrtc_configfs", O_NONBLOCK), -1);
	assert_int_equal(errno, EWOULDBLOCK);
}

static void wrong_values_and_links_change_nothing(void **state)
{
	static const char *const invalid[] = {
		"enabled=maybe", "planes/p0/type=3", "planes/p0/type=-1", "planes/p0/type=primary",
		"crtcs/c0/writeback=x", "connectors/n0/status=0", "connectors/n0/status=4",
		"options/max_width=0", "options/max_width=8193", "options/max_width=12x",
		"options/driver=a b", "options/fbdev=2", "options/fbdev_bpp=30",
		"planes/p0/options/formats=xrgb8888 bogus", "planes/p0/options/formats=\n",
		"planes/p0/options/rotations=rotate-45", "planes/p0/options/max_upscale=0.5",
		"planes/p0/options/zpos=256", "connectors/n0/options/type=Writeback",
		"planes/p0>encoders/e0", "encoders/e0>planes/p0", "connectors/n0>crtcs/c0",
		"planes/p0>../other/crtcs/x",
	};

	card_sketch(CARD, 1);
	card_do("other", ".; crtcs/x");
	card_do(CARD, "planes/p0/options/formats=rgb565");
	for (size_t i = 0; i < COUNT_OF(invalid); i++)
		assert_step(invalid[i], -EINVAL);
	assert_step("extra", -EPERM);
	assert_step("planes/p0/extra", -EPERM);
	assert_step("-planes", -EPERM);
	assert_step("-crtcs/c0", -EBUSY);
	assert_step("-.", -ENOTEMPTY);
	assert_int_equal(symlink(FOLDER "crtcs/c0", FOLDER "planes/p0/possible_crtcs/again"), -1);
	assert_int_equal(errno, EEXIST);

	assert_reads("planes/p0/type", "1");
	assert_reads("planes/p0/options/formats", "rgb565");
	assert_reads("connectors/n0/status", "1");
	assert_reads("options/max_width", "8192");
	assert_entries(FOLDER "planes/p0/possible_crtcs", "c0 ");
	card_do(CARD, "enabled=1");
}

static void options_read_back_until_their_folder_is_removed(void **state)
{
	static const struct {
		const char *file, *initial, *written, *read;
	} options[] = {
		{ "options/driver", "vcrtc", "i915\n", "i915" },
		{ "options/max_height", "8192", " 2160 ", "2160" },
		{ "options/desktop_ignore", "off", "1", "on" },
		{ "options/fbdev_bpp", "auto", "16", "16" },
		{ "planes/p/options/rotations",
		  "rotate-0 rotate-90 rotate-180 rotate-270 reflect-x reflect-y",
		  "reflect-y,rotate-0", "rotate-0 reflect-y" },
		{ "planes/p/options/blend_modes", "premultiplied coverage opaque", "none", "none" },
		{ "planes/p/options/max_upscale", "any", "1.250", "1.25" },
		{ "planes/p/options/zpos", "auto", "0", "0" },
		{ "planes/p/options/must_cover", "off", "yes", "on" },
		{ "crtcs/c/options/gamma_size", "256", "0", "0" },
		{ "encoders/e/options/type", "Virtual", "tmds", "TMDS" },
		{ "connectors/n/options/type", "Virtual", "hdmi-a", "HDMI-A" },
		{ "connectors/n/options/width_mm", "auto", "344", "344" },
		{ "connectors/n/options/edid", "", "none", "none" },
		{ "connectors/n/options/modes", "", "640x480,800x600", "640x480,800x600" },
	};
	static const char *const folders[] = {
		"", "planes/p/", "crtcs/c/", "encoders/e/", "connectors/n/",
	};

	card_do(CARD, ".; planes/p; planes/p/type=1; crtcs/c; encoders/e; connectors/n");
	for (int round = 0; round < 2; round++) {
		for (size_t i = 0; i < COUNT_OF(folders); i++)
			card_do(CARD, "%soptions", folders[i]);
		for (size_t i = 0; i < COUNT_OF(options); i++) {
			assert_reads(options[i].file, options[i].initial);
			card_do(CARD, "%s=%s", options[i].file, options[i].written);
		}
		for (size_t i = 0; i < COUNT_OF(options); i++)
			assert_reads(options[i].file, options[i].read);
		assert_entries(FOLDER "connectors/n/options",
			       "colorspace edid hdr hdr_metadata height_mm max_bpc modes orientation type vrr_capable vrr_max vrr_min width_mm ");
		assert_step("-planes/p", -ENOTEMPTY);
		for (size_t i = 0; i < COUNT_OF(folders); i++)
			card_do(CARD, "-%soptions", folders[i]);
	}
	assert_reads("planes/p/type", "1");
}

static void assert_refusal(int error, const char *reason)
{
	const char *refusal;

	if (card_try(CARD, "enabled=1") != error)
		fail_msg("the card is not refused with %d: %s", error, reason);
	refusal = card_read(CARD, "options/refusal");
	if (!strstr(refusal, reason))
		fail_msg("the reason is '%s', not '%s'", refusal, reason);
	assert_reads("enabled", "0");
	assert_false(card_exists(CARD));
	assert_false(has_node(0));
}

static void assert_logged(int log, const char *text)
{
	char record[1024];
	ssize_t size;

	while ((size = read(log, record, sizeof(record))) > 0)
		if (memmem(record, size, text, strlen(text)))
			return;
	fail_msg("the kernel has not logged '%s'", text);
}

static void a_card_is_refused_until_it_has_every_part(void **state)
{
	static const char *const stages[][2] = {
		{ ".; options", "a card needs at least one plane" },
		{ "planes/p", "plane 'p' has no possible crtc" },
		{ "crtcs/c; planes/p>crtcs/c", "a card needs at least one encoder" },
		{ "encoders/e", "encoder 'e' has no possible crtc" },
		{ "encoders/e>crtcs/c", "a card needs at least one connector" },
		{ "connectors/n", "connector 'n' has no possible encoder" },
		{ "connectors/n>encoders/e", "crtc 'c' has 0 primary planes" },
	};
	int log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);

	assert_true(lseek(log, 0, SEEK_END) >= 0);
	for (size_t i = 0; i < COUNT_OF(stages); i++) {
		assert_step(stages[i][0], 0);
		assert_refusal(-EINVAL, stages[i][1]);
		assert_logged(log, stages[i][1]);
	}
	close(log);
	card_do(CARD, "planes/p/type=1; options/fbdev=off; enabled=1");
	assert_reads("options/refusal", "");
	assert_reads("enabled", "1");
}

static void a_card_that_cannot_work_is_refused_with_the_reason(void **state)
{
	static const struct {
		const char *spoil, *reason, *mend;
	} cases[] = {
		{ "planes/o0/type=1", "crtc 'c0' has 2 primary planes", "planes/o0/type=0" },
		{ "planes/o0/type=2", "crtc 'c0' has 2 cursor planes", "planes/o0/type=0" },
		{ "planes/p0>crtcs/c1", "plane 'p0' has several possible crtcs",
		  "-planes/p0/possible_crtcs/c1" },
		{ "-encoders/e1/possible_crtcs/c1; encoders/e1>crtcs/c0",
		  "crtc 'c1' is no encoder's possible crtc", "encoders/e1>crtcs/c1" },
		{ "planes/o0/options/rotations=rotate-90", "must include rotate-0",
		  "-planes/o0/options" },
		{ "planes/o0/options/blend_modes=coverage", "must include premultiplied",
		  "-planes/o0/options" },
		{ "planes/o0/options/zpos=5; planes/o0/options/zpos_max=4",
		  "zpos 5 is not in its range", "-planes/o0/options" },
		{ "connectors/n0/options/width_mm=300", "width_mm and height_mm go together",
		  "connectors/n0/options/width_mm=auto" },
		{ "options/max_width=63", "connector 'n0' prefers 64x48", "options/max_width=64" },
		{ "options/min_fb_height=49; options/max_fb_height=48", "the smallest framebuffer",
		  "options/min_fb_height=48" },
		{ "options/fbdev=on; planes/p1/options/formats=xbgr8888",
		  "fbdev needs xrgb8888 or rgb565", "options/fbdev=off" },
		{ "connectors/n1/options/edid=junk", "the edid of connector 'n1'",
		  "connectors/n1/options/edid=default\n" },
		{ "connectors/n1/options/modes=64x48,junk", "the modes of connector 'n1'",
		  "connectors/n1/options/modes=default\n" },
	};

	card_sketch(CARD, 2);
	card_add_overlays(CARD, 1, 1);
	card_add_cursors(CARD, 1);
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_step(cases[i].spoil, 0);
		assert_refusal(-EINVAL, cases[i].reason);
		assert_step(cases[i].mend, 0);
	}
	card_do(CARD, "enabled=1");
}

/* DRM has 32 bits for its encoders, and each writeback connector brings one. */
static void a_card_has_as_many_parts_as_drm_allows(void **state)
{
	card_sketch(CARD, 2);
	for (int i = 2; i < 32; i++)
		card_do(CARD, "encoders/e%d; encoders/e%d>crtcs/c0", i, i);
	assert_refusal(-EINVAL, "a card has at most 31 encoders");
	card_do(CARD, "-encoders/e31/possible_crtcs/c0; -encoders/e31");
	card_do(CARD, "crtcs/c0/writeback=1; crtcs/c1/writeback=1");
	assert_refusal(-EINVAL, "writeback takes 2 of each");
	card_do(CARD, "crtcs/c1/writeback=0; enabled=1");
}

static void an_enabled_card_refuses_changes_but_not_removals(void **state)
{
	static const char *const changes[] = {
		"planes/x", "crtcs/x", "encoders/x", "connectors/x", "planes/p0/type=0",
		"crtcs/c0/writeback=1", "planes/o0>crtcs/c1", "encoders/e0>crtcs/c1",
		"connectors/n0>encoders/e1", "options/max_width=100", "planes/p0/options",
		"connectors/n0/options/type=DP",
	};
	struct card_fixture *f = *state;

	card_sketch(CARD, 2);
	card_add_overlays(CARD, 1, 1);
	card_open(f);
	for (size_t i = 0; i < COUNT_OF(changes); i++)
		assert_step(changes[i], -EBUSY);
	card_do(CARD, "enabled=1; connectors/n0/options/modes=32x32");
	assert_reads("connectors/n0/options/modes", "64x48@240");

	card_do(CARD, "-planes/p0/possible_crtcs/c0; -planes/p0; -connectors/n0/options");
	card_do(CARD, "-connectors/n0/possible_encoders/e0; -connectors/n0");
	card_light(f, &f->kms, 240, 0x123456);
	card_capture(f);
	assert_int_equal(f->pixels[0][0], 0xff123456);

	/* The second connector's folder is now the first, and must still find its own. */
	card_do(CARD, "connectors/n1/status=2");
	assert_int_equal(control_get(f->control, CONNECTED(0)), 1);
	assert_reads("connectors/n1/status", "2");

	card_do(CARD, "enabled=0; enabled=0");
	assert_int_equal(control_call(f->control, VCRTC_IOCTL_INFO, &f->info), -ENODEV);
	assert_refusal(-EINVAL, "crtc 'c0' has 0 primary planes");
}

static void removing_the_folder_removes_a_card_that_is_in_use(void **state)
{
	struct card_fixture *f = *state;
	int enabled;

	card_sketch(CARD, 1);
	card_open(f);
	card_light(f, &f->kms, 240, 0);
	enabled = open(FOLDER "enabled", O_WRONLY);
	card_remove(CARD);

	assert_int_equal(write(enabled, "1", 1), -1);
	close(enabled);
	assert_false(card_exists(CARD));
	assert_false(has_node(0));
	assert_int_equal(control_call(f->control, VCRTC_IOCTL_INFO, &f->info), -ENODEV);
	kms_set(&f->kms, &f->kms.crtc, "ACTIVE", 1);
	assert_int_equal(kms_commit(&f->kms, 0), -ENODEV);
}

/* The card has one head, so its second connector has none. */
static void status_sends_a_hotplug_event(void **state)
{
	static const char *const words[] = { NULL, "connected", "disconnected", "unknown" };
	static const char *const names[] = { "DP-1", "VGA-1" };
	static const int statuses[] = { 2, 1, 3, 2, 3, 1 };
	struct card_fixture *f = *state;
	drmModeRes *resources;
	int watch;

	card_sketch(CARD, 1);
	card_do(CARD, "connectors/n1; connectors/n1>encoders/e0");
	card_do(CARD, "connectors/n0/options/type=DP; connectors/n1/options/type=VGA");
	card_open(f);
	resources = drmModeGetResources(f->kms.fd);
	assert_int_equal(f->info.connector_id, resources->connectors[0]);
	watch = cards_watch_hotplugs();

	for (size_t i = 0; i < 2 * COUNT_OF(statuses); i++) {
		const int status = statuses[i / 2], n = i % 2;

		/* The second write changes nothing. An event for it would be taken for the next. */
		for (int times = 0; times < 2; times++)
			card_do(CARD, "connectors/n%d/status=%d", n, status);
		assert_int_equal(cards_next_hotplug(watch), resources->connectors[n]);
		assert_int_equal(atoi(cards_read_line(FOLDER "connectors/n%d/status", n)), status);
		assert_string_equal(connector_file(f, names[n], "status"), words[status]);
		assert_string_equal(connector_file(f, names[n], "modes"),
				    status == 2 ? "" : n ? "1024x768" : "64x48");
		assert_int_equal(control_get(f->control, CONNECTED(0)), status != 2);
	}

	for (int on = 0; on < 2; on++) {
		assert_ok(control_set(f->control, &CONNECTED(on), 1));
		assert_int_equal(cards_next_hotplug(watch), resources->connectors[0]);
		assert_reads("connectors/n0/status", on ? "1" : "2");
		assert_reads("connectors/n1/status", "1");
	}
	drmModeFreeResources(resources);
	close(watch);
}

static void a_card_can_start_unplugged_and_a_head_without_a_connector(void **state)
{
	struct card_fixture *f = *state;
	struct vcrtc_info second;

	card_sketch(CARD, 2);
	card_do(CARD, "-connectors/n1/options; -connectors/n1/possible_encoders/e1");
	card_do(CARD, "-connectors/n1; connectors/n0/status=2; options/fbdev=on");
	card_open(f);
	assert_int_equal(control_get(f->control, CONNECTED(0)), 0);
	assert_string_equal(connector_file(f, f->info.connector, "status"), "disconnected");

	second = card_info(CARD, 1);
	assert_int_equal(second.connector_id, 0);
	assert_string_equal(second.connector, "");
	close(f->control);
	f->control = control_open(second.index);
	assert_ok(control_set(f->control, &CONNECTED(0), 1));
	assert_ok(control_set(f->control, &CONNECTED(1), 1));
	assert_reads("connectors/n0/status", "2");
}

static void some_names_are_reserved_or_taken(void **state)
{
	static const char *const reserved[] = { "vcrtc", "vkms", "bind", "uevent", "a\nb" };
	char name[VCRTC_CARD_NAME_SIZE + 1] = "";

	for (size_t i = 0; i < COUNT_OF(reserved); i++)
		assert_int_equal(card_try(reserved[i], "."), -EINVAL);
	memset(name, 'n', VCRTC_CARD_NAME_SIZE);
	assert_int_equal(card_try(name, "."), -EINVAL);

	memcpy(name + VCRTC_CARD_NAME_SIZE - 5, " %s!", 5);
	name[VCRTC_CARD_NAME_SIZE] = '\0';
	card_sketch(name, 1);
	assert_int_equal(card_try(name, "."), -EEXIST);
	card_do(name, "enabled=1");
	assert_string_equal(card_info(name, 0).card_name, name);

	/* Every PC has a platform device of this name. */
	assert_true(card_exists("serial8250"));
	card_sketch("serial8250", 1);
	assert_int_equal(card_try("serial8250", "enabled=1"), -EEXIST);
	assert_string_equal(card_read("serial8250", "options/refusal"),
			    "there is already a platform device called 'serial8250'");
	assert_false(has_node(1));
}

static void a_monitor_has_the_edid_and_the_modes_that_it_is_given(void **state)
{
	const struct vcrtc_edid_monitor monitor = { 77, 400, 300, NULL };
	uint8_t edid[VCRTC_EDID_GENERATED_SIZE], read[sizeof(edid)];
	struct card_fixture *f = *state;
	drmModeConnector *connector;
	struct vcrtc_timing timing;
	char path[64];
	size_t size;

	assert_ok(vcrtc_mode_parse("1280x720", &timing, NULL));
	size = vcrtc_edid_generate(&timing, &monitor, edid);
	card_sketch(CARD, 2);
	files_write(FOLDER "connectors/n0/options/edid", edid, size);
	card_do(CARD, "connectors/n0/options/modes=96x64@50\n800x600@75, 64x48@240\n");
	card_do(CARD, "connectors/n0/options/type=DP; connectors/n1/options/type=VGA");
	card_do(CARD, "connectors/n1/options/edid=none\n");
	card_open(f);

	connector = drmModeGetConnector(f->kms.fd, f->info.connector_id);
	assert_int_equal(connector->count_modes, 3);
	assert_string_equal(connector->modes[0].name, "96x64");
	assert_true(connector->modes[0].type & DRM_MODE_TYPE_PREFERRED);
	assert_int_equal(connector->modes[1].clock, 49500);
	assert_false(connector->modes[1].type & DRM_MODE_TYPE_PREFERRED);
	assert_int_equal(connector->modes[2].vrefresh, 240);
	assert_int_equal(connector->mmWidth, 400);
	drmModeFreeConnector(connector);
	assert_int_equal(f->info.reset_timing.hbw, 96);
	assert_int_equal(f->info.timing.hbw, 96);
	assert_int_equal(card_info(CARD, 1).reset_timing.hbw, CARDS_WIDTH);

	sprintf(path, "/sys/class/drm/card%d-DP-1/edid", f->info.card);
	assert_int_equal(files_read(path, read, sizeof(read)), size);
	assert_memory_equal(read, edid, size);
	sprintf(path, "/sys/class/drm/card%d-VGA-1/edid", f->info.card);
	assert_int_equal(files_read(path, read, sizeof(read)), 0);
	assert_string_equal(connector_file(f, "VGA-1", "modes"), "64x48");
}

static void a_card_has_8_heads_and_all_together_32(void **state)
{
	static const char *const cards[] = { CARD, "b", "c", "d" };

	card_sketch(CARD, 8);
	card_do(CARD, "crtcs/ninth");
	assert_refusal(-EINVAL, "a card has at most 8 crtcs");
	card_do(CARD, "-crtcs/ninth");

	for (size_t i = 0; i < COUNT_OF(cards); i++) {
		if (i)
			card_sketch(cards[i], 8);
		card_do(cards[i], "enabled=1");
	}
	for (unsigned int node = 0; node < 32; node++) {
		uint32_t pixels[CARDS_WIDTH * CARDS_HEIGHT];
		int fd = control_open(node);
		struct vcrtc_info info;

		assert_ok(control_call(fd, VCRTC_IOCTL_INFO, &info));
		assert_string_equal(info.card_name, cards[node / 8]);
		assert_int_equal(info.head, node % 8);
		assert_int_equal(info.heads, 8);
		assert_ok(control_capture(fd, pixels, sizeof(pixels), NULL));
		close(fd);
	}
}

static void a_head_takes_the_lowest_free_node(void **state)
{
	struct card_fixture *f = *state;

	card_sketch(CARD, 1);
	card_sketch("b", 1);
	card_sketch("c", 2);
	card_open(f);
	card_do("b", "enabled=1");
	card_do(CARD, "enabled=0");
	card_do("c", "enabled=1");
	assert_int_equal(card_info("c", 0).index, 0);
	assert_int_equal(card_info("b", 0).index, 1);
	assert_int_equal(card_info("c", 1).index, 2);

	/* An open file does not pass to the new owner of its number. */
	assert_int_equal(control_call(f->control, VCRTC_IOCTL_INFO, &f->info), -ENODEV);
}

static void a_card_can_be_unbound_and_bound(void **state)
{
	struct card_fixture *f = *state;

	card_sketch(CARD, 1);
	card_do(CARD, "options/desktop_ignore=on; enabled=1");
	assert_ok(control_write(DRIVER "unbind", CARD));
	assert_false(has_node(0));
	assert_step("connectors/n0/status=2", -ENODEV);

	/* It keeps its node's number meanwhile. */
	card_sketch("b", 1);
	card_do("b", "enabled=1");
	assert_ok(control_write(DRIVER "bind", CARD));
	card_open(f);
	assert_int_equal(f->info.index, 0);
	card_light(f, &f->kms, 240, 0x123456);
	card_capture(f);
	assert_int_equal(f->pixels[0][0], 0xff123456);
	assert_string_equal(cards_read_line(DRIVER CARD "/desktop_ignore"), "1");
	assert_string_equal(cards_read_line(DRIVER "b/desktop_ignore"), "0");

	assert_ok(control_write(DRIVER "unbind", CARD));
	card_do(CARD, "enabled=0");
	assert_false(card_exists(CARD));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		card_test(devices_0_loads_with_no_card),
		card_test(the_tree_has_the_entries_and_defaults_of_vkms),
		card_test(wrong_values_and_links_change_nothing),
		card_test(options_read_back_until_their_folder_is_removed),
		card_test(a_card_is_refused_until_it_has_every_part),
		card_test(a_card_that_cannot_work_is_refused_with_the_reason),
		card_test(a_card_has_as_many_parts_as_drm_allows),
		card_test(an_enabled_card_refuses_changes_but_not_removals),
		card_test(removing_the_folder_removes_a_card_that_is_in_use),
		card_test(status_sends_a_hotplug_event),
		card_test(a_card_can_start_unplugged_and_a_head_without_a_connector),
		card_test(some_names_are_reserved_or_taken),
		card_test(a_monitor_has_the_edid_and_the_modes_that_it_is_given),
		card_test(a_card_has_8_heads_and_all_together_32),
		card_test(a_head_takes_the_lowest_free_node),
		card_test(a_card_can_be_unbound_and_bound),
	};

	return cmocka_run_group_tests(tests, cards_setup, cards_teardown);
}
