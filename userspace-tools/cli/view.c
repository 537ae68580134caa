// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc view: mirrors the picture of one head on another card, such as QEMU's. */
#include <unistd.h>

#include "cli.h"
#include "mirror.h"
#include "node.h"

#define CARDS		64
/* Capture every row this often, to pick up writes that the driver's damage tracking cannot see. */
#define REFRESH_NS	NSEC_PER_SEC

static bool driver_is_vcrtc(unsigned int card)
{
	char link[64], target[PATH_MAX] = "";

	scnprintf(link, sizeof(link), "/sys/class/drm/card%u/device/driver", card);
	return readlink(link, target, sizeof(target) - 1) > 0 && !strcmp(basename(target), "vcrtc");
}

/*
 * Return a mask with bit N set if cardN is a vcrtc. The cards are not opened to find out:
 * the first process to open a card becomes its master, and the last close resets it.
 *
 * Both sysfs and the control nodes are asked. The user may have no access to the nodes of
 * some card, and a container may have no sysfs.
 */
static u64 vcrtc_cards(void)
{
	u64 cards = 0;

	for (unsigned int card = 0; card < CARDS; card++)
		if (driver_is_vcrtc(card))
			cards |= BIT_ULL(card);

	for (unsigned int index = 0; index < VCRTC_NODES; index++) {
		struct vcrtc_info info;
		struct vcrtc *device;

		if (!vcrtc_open(index, &device) && !vcrtc_get_info(device, &info, sizeof(info)) &&
		    info.card >= 0 && info.card < CARDS)
			cards |= BIT_ULL(info.card);
		vcrtc_close(device);
	}
	return cards;
}

static int open_other_card(struct mirror *mirror, const struct vcrtc_info *info, int wanted)
{
	u64 skip = vcrtc_cards();

	if (wanted == info->card)
		return vcrtc_fail(-EINVAL, "card%d is vcrtc%u's own; view needs another", wanted,
				  info->index);
	if (wanted >= 0)
		return mirror_open(mirror, wanted);

	for (int card = 0; card < CARDS; card++) {
		int error = skip & BIT_ULL(card) ? -ENODEV : mirror_open(mirror, card);

		if (error != -ENODEV)
			return error;
	}
	return vcrtc_fail(-ENODEV, "there is no other card with a connected output to show it on");
}

static int show_frames(struct vcrtc *device, struct mirror *mirror, struct vcrtc_picture *picture,
		       unsigned int flags, unsigned int index)
{
	uint64_t now_ns = 0, whole_ns = 0;

	for (bool first = true; !cli_stopped(); first = false) {
		bool whole = first || now_ns - whole_ns >= REFRESH_NS;
		int error;

		error = vcrtc_picture_capture(picture, device,
					      flags | (whole ? VCRTC_PICTURE_WHOLE : 0)) ?:
			mirror_show(mirror, picture);
		if (error)
			return error == -EINTR ? 0 : error;
		vcrtc_picture_frame(picture, &now_ns);
		if (whole)
			whole_ns = now_ns;
		if (first) {
			printf("showing vcrtc%u (%ux%u) on %s (%ux%u)\n", index, mirror->width,
			       mirror->height, mirror->path, mirror->mode.hdisplay,
			       mirror->mode.vdisplay);
			fflush(stdout);
		}
	}
	return 0;
}

static int view(struct vcrtc *device, struct vcrtc_picture *picture, unsigned int flags, int card)
{
	struct vcrtc_info info;
	struct mirror mirror;
	int error;

	error = vcrtc_get_info(device, &info, sizeof(info)) ?:
		open_other_card(&mirror, &info, card);
	if (error)
		return error;
	error = show_frames(device, &mirror, picture, flags, info.index);
	mirror_close(&mirror);
	return error;
}

static int run_view(int argc, char **argv)
{
	s64 card = -1;
	bool raw = false;
	const struct cli_option options[] = {
		{ "card", .number = &card, .max = CARDS - 1 },
		{ "raw", .flag = &raw },
		{ }
	};
	struct vcrtc_picture *picture = NULL;
	struct vcrtc *device;
	int error;

	cli_parse(argc, argv, options, 0, 0);
	cli_catch_signals();
	error = cli_open(&device) ?: vcrtc_picture_new(&picture) ?:
		view(device, picture, raw ? 0 : VCRTC_PICTURE_SRGB, card);
	vcrtc_picture_free(picture);
	vcrtc_close(device);
	return cli_finish(error);
}

const struct cli_command cli_view = {
	.name = "view",
	.arguments = "[--card N] [--raw]",
	.summary = "mirror the picture on another card, until stopped",
	.help = "Uses the first card that has a connected output and is not a vcrtc, such as\n"
		"QEMU's. The picture is shown unscaled, at the top left of the mode that fits it\n"
		"best, and the mode follows changes of size. One line is printed when the first\n"
		"frame is on screen. An HDR or BT.2020 output is converted to sRGB.\n\n"
		"  --card N   use /dev/dri/cardN\n"
		"  --raw      show the signal's code values, unconverted\n",
	.example = "  vcrtc view &\n",
	.run = run_view,
};
