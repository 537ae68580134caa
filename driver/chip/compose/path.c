// SPDX-License-Identifier: GPL-2.0-only
#include "chip/compose/path.h"

const struct vcrtc_path *vcrtc_path_get(unsigned int number)
{
	return number ? NULL : &vcrtc_general_path;
}

const char *vcrtc_path_name(const struct vcrtc_path *path)
{
	return path->name;
}

void vcrtc_path_begin(const struct vcrtc_path *path)
{
}

void vcrtc_path_end(const struct vcrtc_path *path)
{
}
