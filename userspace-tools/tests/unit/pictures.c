// SPDX-License-Identifier: GPL-2.0-only
/* Random scene files, rendered, against the per-pixel oracle. */
#include "support/cases.h"
#include "support/scene_oracle.h"
#include "vcrtc.h"

static bool stays_inside(const struct oracle_scene *scene)
{
	for (int y = 0; y < scene->height; y++)
		for (int x = 0; x < scene->width; x++)
			if (oracle_scene_pixel(scene, x, y) < 0)
				return false;
	return true;
}

/* Returns whether the scene was accepted. */
static bool try_scene(int seed, unsigned int flags)
{
	struct oracle_scene *scene = oracle_scene_random(seed, flags);
	struct vcrtc_picture *picture;
	struct vcrtc_change *change;
	unsigned int width, height;
	const uint32_t *pixels;
	int ret;

	oracle_scene_write(scene, "scene");
	assert_int_equal(vcrtc_picture_new(&picture), 0);
	if (vcrtc_change_from_scene("scene.ini", &change))
		fail_msg("seed %d: %s", seed, vcrtc_last_error());
	ret = vcrtc_picture_render(picture, change, ORACLE_MEMORY >> 20, NULL);
	pixels = vcrtc_picture_pixels(picture, &width, &height);
	if (!ret)
		assert_null(oracle_scene_difference(scene, pixels, width, height, width));
	else if (ret != -EINVAL || !strstr(vcrtc_last_error(), "the memory is 0 to 1048575") ||
		 stays_inside(scene))
		fail_msg("seed %d: %s", seed, vcrtc_last_error());

	vcrtc_change_free(change);
	vcrtc_picture_free(picture);
	free(scene);
	return !ret;
}

static void random_scenes_agree_with_the_oracle(void **state)
{
	for (int seed = 1; seed <= 50; seed++)
		assert_true(try_scene(seed, ORACLE_RENDER_ONLY));
}

static void a_scene_is_refused_exactly_when_it_would_read_outside(void **state)
{
	int accepted = 0;

	for (int seed = 1001; seed <= 1040; seed++)
		accepted += try_scene(seed, ORACLE_RENDER_ONLY | ORACLE_DARING);
	assert_in_range(accepted, 6, 34);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(random_scenes_agree_with_the_oracle),
		cmocka_unit_test(a_scene_is_refused_exactly_when_it_would_read_outside),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
