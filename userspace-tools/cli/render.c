// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc render: writes a scene's picture, or a video of its first frames, with no device. */
#include "cli.h"
#include "picture.h"
#include "picture_file.h"
#include "video.h"

#define MAX_FRAMES	1000000

struct renderer {
	struct video *video;	/* NULL for a single picture */
	bool noted;
};

static int show(void *context, const struct vcrtc_picture *picture)
{
	struct renderer *renderer = context;

	/* Later frames would only say the same again. */
	if (vcrtc_picture_note(picture) && !renderer->noted) {
		fprintf(stderr, "vcrtc: %s\n", vcrtc_picture_note(picture));
		renderer->noted = true;
	}
	if (!renderer->video)
		return 0;
	if (!vcrtc_picture_frame(picture, NULL)) {
		int error = video_start(renderer->video, picture, vcrtc_picture_timing(picture));

		if (error)
			return error;
	}
	video_convert(renderer->video, picture);
	return video_write(renderer->video);
}

static int render(const struct cli_scene *scene, unsigned int frames, const char *path, bool video)
{
	struct renderer renderer = { };
	const struct vcrtc_render_options options = {
		.memory_mb = scene->chip.memory_mb,
		.mode = scene->chip.mode,
		.frames = frames,
		.script = scene->script,
		.source = scene->source,
		.show = show,
		.context = &renderer,
	};
	struct vcrtc_picture *picture;
	struct video out;
	int error = vcrtc_picture_new(&picture);

	if (!error && video) {
		error = video_open(&out, path);
		renderer.video = error ? NULL : &out;
	}
	error = error ?: vcrtc_picture_render_frames(picture, scene->change, &options,
						     sizeof(options));
	if (renderer.video)
		error = video_close(&out, error);
	else if (!error)
		error = vcrtc_picture_write(picture, path);
	vcrtc_picture_free(picture);
	return error;
}

static int run_render(int argc, char **argv)
{
	struct cli_scene scene = { .source = -1 };
	s64 frames = 0;
	const struct cli_option options[] = {
		{ "frames", .number = &frames, .min = 1, .max = MAX_FRAMES },
		CLI_DRAW_OPTION(&scene),
		CLI_SOURCE_OPTION(&scene),
		CLI_EXACT_OPTION(&scene),
		CLI_PACED_OPTION(&scene),
		CLI_MEMORY_OPTION(&scene.chip),
		CLI_MODE_OPTION(&scene.chip),
		{ }
	};
	bool video;
	int error;

	cli_parse(argc, argv, options, 2, 2);
	video = video_has_extension(argv[1]) || (frames && !strcmp(argv[1], "-"));
	if (!video && vcrtc_picture_check_name(argv[1]))
		return cli_usage_error("%s; a video's name ends in " VIDEO_EXTENSIONS,
				       vcrtc_last_error());
	if (scene.script_path ? scene.source < 0 : scene.source >= 0)
		return cli_usage_error("--draw and --source go together");

	error = cli_scene_read(&scene, argv[0]) ?: render(&scene, frames, argv[1], video);
	cli_scene_free(&scene);
	return cli_finish(error);
}

const struct cli_command cli_render = {
	.name = "render",
	.arguments = "[OPTION...] SCENE OUT",
	.summary = "write a scene's picture, with no module and no root",
	.help = "Runs the driver's own chip code on the scene. The picture is the one that load\n"
		"and capture would give, except that source0 (KMS and the console) is black. In\n"
		"the first frame, anything that blinks is lit.\n" CLI_PICTURE_HELP "\n"
		"  --frames N       render N frames. An OUT that ends in .y4m, .mp4 or .webm, or\n"
		"                   is -, gets all of them as a video, as from record. Any other\n"
		"                   gets the last.\n"
		CLI_SCENE_HELP
		"  -s, --source N   the source that the script draws in\n"
		CLI_CHIP_HELP,
	.example = "  vcrtc render showcase.ini showcase.png\n"
		   "  vcrtc render --frames 96 wobble.ini wobble.mp4\n",
	.run = run_render,
};
