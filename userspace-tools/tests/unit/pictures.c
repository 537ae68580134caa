// SPDX-License-Identifier: GPL-2.0-only
/* Random scene files, rendered, against the per-pixel oracle: by both engines. */
#include "support/cases.h"
#include "support/exact.h"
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

static void set_bus(struct vcrtc_change *change, const struct vcrtc_bus *bus)
{
	assert_int_equal(vcrtc_change_set_number(change, "bus.exact", 1) ?:
			 vcrtc_change_set_number(change, "bus.access", bus->access) ?:
			 vcrtc_change_set_number(change, "bus.slots", bus->slots) ?:
			 vcrtc_change_set_number(change, "bus.fetches", bus->fetches) ?:
			 vcrtc_change_set_number(change, "bus.dots", bus->dots) ?:
			 vcrtc_change_set_number(change, "bus.banks", bus->banks) ?:
			 vcrtc_change_set_number(change, "bus.refresh", bus->refresh) ?:
			 vcrtc_change_set_number(change, "bus.width", bus->width), 0);
}

/* Returns whether the bus could show the scene. */
static bool try_bus(int seed, const struct vcrtc_bus *bus)
{
	struct oracle_scene *scene = oracle_scene_random(seed, ORACLE_RENDER_ONLY);
	struct vcrtc_picture *picture;
	struct vcrtc_change *change;
	unsigned int width, height;
	const uint32_t *pixels;
	int ret;

	for (int n = 0; bus->access != VCRTC_ACCESS_SUPERIMPOSED && n < VCRTC_WINDOWS; n++)
		scene->window[n].mix = "replace";
	oracle_scene_write(scene, "scene");
	assert_int_equal(vcrtc_picture_new(&picture), 0);
	assert_int_equal(vcrtc_change_from_scene("scene.ini", &change), 0);
	set_bus(change, bus);

	ret = vcrtc_picture_render(picture, change, ORACLE_MEMORY >> 20, NULL);
	pixels = vcrtc_picture_pixels(picture, &width, &height);
	if (ret ? !strstr(vcrtc_last_error(), "bus.") :
		  !!oracle_scene_difference(scene, pixels, width, height, width))
		fail_msg("seed %d: %s", seed, ret ? vcrtc_last_error() : "the picture differs");
	vcrtc_change_free(change);
	vcrtc_picture_free(picture);
	free(scene);
	return !ret;
}

/* EXACT_SCENES=N makes a longer run of it. */
static void the_exact_engine_agrees_with_the_oracle_on_any_bus(void **state)
{
	const int scenes = atoi(getenv("EXACT_SCENES") ?: "100");
	int with_width = 0, without = 0;

	for (int seed = 1; seed <= scenes; seed++) {
		const struct vcrtc_bus bus = exact_random_bus(&(struct dice){ .state = seed });

		*(bus.width ? &with_width : &without) += try_bus(seed, &bus);
	}
	assert_true(with_width > scenes / 8 && without > scenes / 8);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(random_scenes_agree_with_the_oracle),
		cmocka_unit_test(a_scene_is_refused_exactly_when_it_would_read_outside),
		cmocka_unit_test(the_exact_engine_agrees_with_the_oracle_on_any_bus),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
