// SPDX-License-Identifier: GPL-2.0-only
/* Reads the scene and the draw script that render and trace run. */
#include "cli.h"

int cli_scene_read(struct cli_scene *scene, const char *path)
{
	int error;

	if (scene->script_path && !strcmp(scene->script_path, "-") && !strcmp(path, "-"))
		return vcrtc_fail(-EINVAL,
				  "the scene and the script cannot both be standard input");

	vcrtc_print_notes(stderr);
	error = vcrtc_change_from_scene(path, &scene->change);
	if (!error && scene->exact)
		error = vcrtc_change_set(scene->change, "bus.exact", "on");
	if (!error && scene->paced)
		error = vcrtc_change_set(scene->change, "bus.paced", "on");
	if (!error && scene->script_path)
		error = vcrtc_script_read(scene->script_path, &scene->script);
	return error;
}

void cli_scene_free(struct cli_scene *scene)
{
	vcrtc_script_free(scene->script);
	vcrtc_change_free(scene->change);
}
