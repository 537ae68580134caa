// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random scenes through the real command: capture, and QEMU's screen under view,
 * against the per-pixel oracle. host/pictures.after.sh renders the same files.
 * time-limit: 600
 * module: unloaded
 * kernel: stock
 */
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

#include "support/harness.h"
#include "support/scene_oracle.h"

#define SCENES	4

static void compare(const struct oracle_scene *scene, const char *path, bool padded)
{
	FILE *file = fopen(path, "r");
	int width, height;
	uint32_t *pixels;

	assert_non_null(file);
	assert_int_equal(fscanf(file, "P6 %d %d 255%*c", &width, &height), 2);
	assert_true(width >= scene->width && height >= scene->height);
	pixels = calloc(width * scene->height, sizeof(*pixels));
	for (int i = 0; i < width * scene->height; i++) {
		pixels[i] = 0xff;
		for (int channel = 0; channel < 3; channel++)
			pixels[i] = pixels[i] << 8 | getc_unlocked(file);
	}
	assert_null(oracle_scene_difference(scene, pixels, padded ? scene->width : width,
					    padded ? scene->height : height, width));
	free(pixels);
	fclose(file);
}

static void compare_view(const struct oracle_scene *scene)
{
	int ends[2], status;
	char first;
	pid_t pid;

	assert_int_equal(pipe(ends), 0);
	pid = fork();
	if (!pid) {
		dup2(ends[1], STDOUT_FILENO);
		execl(getenv("VCRTC"), "vcrtc", "view", NULL);
		_exit(127);
	}
	close(ends[1]);
	/* It says nothing until its first frame is up. */
	assert_int_equal(read(ends[0], &first, 1), 1);
	assert_int_equal(harness_screendump("screen.ppm"), 0);
	kill(pid, SIGTERM);
	assert_int_equal(waitpid(pid, &status, 0), pid);
	assert_int_equal(status, 0);
	close(ends[0]);
	compare(scene, "screen.ppm", true);
}

static void capture_and_view_agree_with_the_oracle(void **state)
{
	char name[256], text[768];

	assert_int_equal(harness_reload("memory_mb=1 mode=64x48"), 0);
	assert_int_equal(harness_modprobe("bochs"), 0);
	for (int seed = 1; seed <= SCENES; seed++) {
		struct oracle_scene *scene = oracle_scene_random(2000 + seed, 0);

		snprintf(name, sizeof(name), "%s/scene%d", getenv("SHARED"), seed);
		oracle_scene_write(scene, name);
		setenv("NAME", name, 1);
		assert_int_equal(system("vcrtc load $NAME.ini && vcrtc capture $NAME.ppm"), 0);
		snprintf(text, sizeof(text), "%s.ppm", name);
		compare(scene, text, false);
		compare_view(scene);
		free(scene);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(capture_and_view_agree_with_the_oracle),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
