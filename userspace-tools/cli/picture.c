// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc capture and vcrtc render: write one picture, from a device or from a scene. */
#include "cli.h"
#include "picture_file.h"

#define OUT_HELP	"OUT must end in .png or .ppm, or be - for PPM on standard output.\n"

static int run_capture(int argc, char **argv)
{
	struct vcrtc_picture *picture = NULL;
	struct vcrtc *device;
	int error;

	cli_parse(argc, argv, NULL, 1, 1);
	if (vcrtc_picture_check_name(argv[0]))
		return cli_usage_error("%s", vcrtc_last_error());

	error = cli_open(&device) ?: vcrtc_picture_new(&picture) ?:
		vcrtc_picture_capture(picture, device, 0) ?: vcrtc_picture_write(picture, argv[0]);
	vcrtc_picture_free(picture);
	vcrtc_close(device);
	return cli_finish(error);
}

const struct cli_command cli_capture = {
	.name = "capture",
	.arguments = "OUT",
	.summary = "write the next frame to a file",
	.help = "Captures everything on screen, including the cursor, whoever is DRM master.\n"
		OUT_HELP,
	.example = "  vcrtc capture screen.png\n",
	.run = run_capture,
};

static int run_render(int argc, char **argv)
{
	struct cli_chip chip = { };
	const struct cli_option options[] = {
		CLI_MEMORY_OPTION(&chip),
		CLI_MODE_OPTION(&chip),
		{ }
	};
	struct vcrtc_picture *picture = NULL;
	struct vcrtc_change *change;
	int error;

	cli_parse(argc, argv, options, 2, 2);
	if (vcrtc_picture_check_name(argv[1]))
		return cli_usage_error("%s", vcrtc_last_error());

	error = vcrtc_change_from_scene(argv[0], &change) ?: vcrtc_picture_new(&picture) ?:
		vcrtc_picture_render(picture, change, chip.memory_mb, chip.mode) ?:
		vcrtc_picture_write(picture, argv[1]);
	vcrtc_picture_free(picture);
	vcrtc_change_free(change);
	return cli_finish(error);
}

const struct cli_command cli_render = {
	.name = "render",
	.arguments = "[--memory-mb N] [--mode MODE] SCENE OUT",
	.summary = "write a scene's picture, with no module and no root",
	.help = "Runs the driver's own chip code on the scene. The picture is the one that load\n"
		"and capture would give, except that source0 (KMS and the console) is black, and\n"
		"anything that blinks is lit.\n" OUT_HELP "\n" CLI_CHIP_HELP,
	.example = "  vcrtc render showcase.ini showcase.png\n",
	.run = run_render,
};
