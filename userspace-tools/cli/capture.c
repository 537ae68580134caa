// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc capture: writes the next frame of a device to a file. */
#include "cli.h"
#include "picture_file.h"

static int run_capture(int argc, char **argv)
{
	const char *depth = "8";
	bool raw = false;
	const struct cli_option options[] = {
		{ "depth", .text = &depth },
		{ "raw", .flag = &raw },
		{ }
	};
	struct vcrtc_picture *picture = NULL;
	struct vcrtc *device;
	unsigned int flags;
	int error;

	cli_parse(argc, argv, options, 1, 1);
	if (!strcmp(depth, "16"))
		flags = VCRTC_PICTURE_DEEP;
	else if (!strcmp(depth, "8"))
		flags = raw ? 0 : VCRTC_PICTURE_SRGB;
	else
		return cli_usage_error("--depth takes 8 or 16, not '%s'", depth);
	if (vcrtc_picture_check_name(argv[0]))
		return cli_usage_error("%s", vcrtc_last_error());

	error = cli_open(&device) ?: vcrtc_picture_new(&picture) ?:
		vcrtc_picture_capture(picture, device, flags) ?:
		vcrtc_picture_write(picture, argv[0]);
	vcrtc_picture_free(picture);
	vcrtc_close(device);
	return cli_finish(error);
}

const struct cli_command cli_capture = {
	.name = "capture",
	.arguments = "[--depth 8|16] [--raw] OUT",
	.summary = "write the next frame to a file",
	.help = "Captures everything on screen, including the cursor, whoever is DRM master.\n"
		"An HDR or BT.2020 output is converted to sRGB, so that it looks right.\n"
		CLI_PICTURE_HELP "\n"
		"  --depth 16   write the signal's code values, with 16 bits a channel\n"
		"  --raw        write them with 8 bits\n",
	.example = "  vcrtc capture screen.png\n"
		   "  vcrtc capture --depth 16 hdr.png\n",
	.run = run_capture,
};
