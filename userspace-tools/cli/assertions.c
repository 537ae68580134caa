// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc wait and vcrtc expect: assertions about the picture, for tests. */
#include <math.h>

#include "cli.h"
#include "file.h"
#include "text.h"

#define MAX_SECONDS	1000000

#define COMMON_HELP \
	"  --timeout S        give up after S seconds, with status 1 (10)\n" \
	"  --region X,Y,W,H   look only at this rectangle\n"

static void parse_timeout(const char *text, struct vcrtc_wait_options *options)
{
	char *end;
	double seconds = strtod(text, &end);

	if (end == text || *end || !(seconds >= 0 && seconds <= MAX_SECONDS))
		exit(cli_usage_error("--timeout takes 0 to %d seconds, such as 2.5, not '%s'",
				     MAX_SECONDS, text));
	/* To the library, 0 means the default. */
	options->timeout_ms = max(lround(seconds * 1e3), 1);
}

static bool read_region(const char *text, struct vcrtc_wait_options *options)
{
	unsigned int *fields[] = { &options->x, &options->y, &options->width, &options->height };
	char copy[64], *rest = copy;

	if (snprintf(copy, sizeof(copy), "%s", text) >= sizeof(copy))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		s64 number;

		if (!rest || !vcrtc_text_number(strsep(&rest, ","), &number) || number < 0 ||
		    number > VCRTC_MAX_SIZE)
			return false;
		*fields[i] = number;
	}
	return !rest && options->width && options->height &&
	       options->x + options->width <= VCRTC_MAX_SIZE &&
	       options->y + options->height <= VCRTC_MAX_SIZE;
}

/* Either text is NULL if its option was not given. This exits on a usage error. */
static void parse_common(const char *timeout, const char *region,
			 struct vcrtc_wait_options *options)
{
	if (timeout)
		parse_timeout(timeout, options);
	if (region && !read_region(region, options))
		exit(cli_usage_error("--region takes X,Y,W,H inside %dx%d, not '%s'",
				     VCRTC_MAX_SIZE, VCRTC_MAX_SIZE, region));
}

static int run_wait(int argc, char **argv)
{
	const char *timeout = NULL, *region = NULL, *from = NULL;
	s64 frames = 0;
	const struct cli_option known[] = {
		{ "timeout", .text = &timeout },
		{ "region", .text = &region },
		{ "from", .text = &from },
		{ "frames", .number = &frames, .min = 1, .max = INT32_MAX },
		{ }
	};
	struct vcrtc_wait_options options = { .flags = VCRTC_WAIT_RAW };
	bool master, change, still;
	struct vcrtc *device;
	int error;

	cli_parse(argc, argv, known, 1, 1);
	parse_common(timeout, region, &options);
	master = !strcmp(argv[0], "master");
	change = !strcmp(argv[0], "change");
	still = !strcmp(argv[0], "still");
	if (!master && !change && !still)
		return cli_usage_error("wait takes master, change or still, not '%s'", argv[0]);
	if (frames && !still)
		return cli_usage_error("--frames is for wait still");
	if (from && !change)
		return cli_usage_error("--from is for wait change");

	/* Only a comparison with a file needs the colours that a plain capture has. */
	if (from)
		options.flags = 0;
	options.frames = frames;
	error = cli_open(&device);
	if (!error && master)
		error = vcrtc_wait_master(device, &options, sizeof(options));
	if (!error && change)
		error = vcrtc_wait_change(device, from, &options, sizeof(options));
	if (!error && still)
		error = vcrtc_wait_still(device, &options, sizeof(options));
	vcrtc_close(device);
	return cli_finish(error);
}

const struct cli_command cli_wait = {
	.name = "wait",
	.arguments = "[OPTION...] master|change|still",
	.summary = "wait for a DRM master, a change, or a still picture",
	.help = "master: a DRM master shows a picture. With --region, that is not all black.\n"
		"change: the picture is no longer that of the first frame, or of --from.\n"
		"still: the picture has stopped changing. A blinking cursor is a change.\n\n"
		COMMON_HELP
		"  --from FILE        for change: a capture from before the change\n"
		"  --frames N         for still: how many frames must show no change (30)\n",
	.example = "  vcrtc wait master --timeout 60 && vcrtc wait still\n"
		   "  vcrtc wait change --from before.png --region 0,0,200,32\n",
	.run = run_wait,
};

static int run_expect(int argc, char **argv)
{
	const char *timeout = NULL, *region = NULL;
	struct vcrtc_wait_options options = { };
	s64 tolerance = 0;
	bool raw = false;
	const struct cli_option known[] = {
		{ "timeout", .text = &timeout },
		{ "region", .text = &region },
		{ "tolerance", .number = &tolerance, .max = 0xff },
		{ "diff", .text = &options.diff },
		{ "raw", .flag = &raw },
		{ }
	};
	struct vcrtc *device;
	int error;

	cli_parse(argc, argv, known, 1, 1);
	parse_common(timeout, region, &options);
	if (options.diff && !vcrtc_file_has_extension(options.diff, ".png"))
		return cli_usage_error("%s: a diff's name must end in .png", options.diff);

	options.tolerance = tolerance;
	options.flags = raw ? VCRTC_WAIT_RAW : 0;
	error = cli_open(&device) ?: vcrtc_expect(device, argv[0], &options, sizeof(options));
	vcrtc_close(device);
	return cli_finish(error);
}

const struct cli_command cli_expect = {
	.name = "expect",
	.arguments = "[OPTION...] REFERENCE",
	.summary = "wait until the picture matches a file",
	.help = "Transparent pixels of the reference match anything. With --region, the reference\n"
		"is a picture either of the region or of the whole screen. If the time runs out,\n"
		"the message says how many pixels differ, where, and by how much.\n\n"
		COMMON_HELP
		"  --tolerance N      let each channel differ by up to N, out of 255 (0)\n"
		"  --diff OUT.png     on failure, show the expected picture, the actual one and\n"
		"                     their difference, side by side\n"
		"  --raw              compare an HDR output's code values, not their sRGB\n",
	.example = "  vcrtc expect desktop.png --tolerance 2 --diff diff.png\n",
	.run = run_expect,
};
