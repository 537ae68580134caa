// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc capture: writes the next frame of a device to a file. */
#include "cli.h"
#include "picture_file.h"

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
		CLI_PICTURE_HELP,
	.example = "  vcrtc capture screen.png\n",
	.run = run_capture,
};
