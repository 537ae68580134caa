// SPDX-License-Identifier: GPL-2.0-only
/* native [SCENE...]: the driver's own composer files, against pixman and memcpy(). */
#include <err.h>
#include <malloc.h>
#include <pthread.h>

#include "race.h"
#include "stage.h"

#define LAPS		101
#define STRIP_RASTERS	32
#define BALLAST		(128 << 20)

/* pixman's bilinear weights have 7 bits, and its steps of 2/3 drift. Noise shows both. */
#define SCALED_TOLERANCE	12

static void check_against_pixman(struct stage *stage)
{
	const struct bench_layer *layer = &stage->scene->layer[0];
	bool scaled = !layer->rotated && layer->width != layer->rect.width;
	u8 *ours = bench_buffer(stage->size);
	unsigned int difference;

	stage_compose(stage);
	memcpy(ours, stage->picture, stage->size);
	memset(stage->picture, 0, stage->size);
	stage_pixman(stage);
	difference = bench_difference(ours, (u8 *)stage->picture, stage->size);
	if (difference > (scaled ? SCALED_TOLERANCE : 0))
		errx(1, "%s: pixman's picture differs by %u", stage->scene->name, difference);
	free(ours);
}

static double composer_rows(struct stage *stage)
{
	struct mallinfo2 before = mallinfo2(), after;
	struct vcrtc_composer *composer = bench_checked(vcrtc_composer_create(&stage->frame));

	after = mallinfo2();
	vcrtc_composer_destroy(composer);
	return (double)(after.uordblks + after.hblkhd - before.uordblks - before.hblkhd) /
	       (sizeof(u32) * stage->scene->width);
}

static void measure_scene(const struct bench_scene *scene)
{
	struct stage *stage = stage_open(scene);
	const bool pixman = stage_suits_pixman(stage) && strncmp(scene->name, "plain", 5);
	struct bench_runner pair[] = {
		{ stage_compose, stage },
		{ pixman ? stage_pixman : stage_memcpy, stage },
	};
	struct bench_runner general = { stage_compose_general, stage };
	char name[64];

	if (pixman)
		check_against_pixman(stage);
	bench_race(pair, ARRAY_SIZE(pair), LAPS);
	bench_row("native", scene->name, pair[0].ms, pixman ? "pixman" : "memcpy", pair[1].ms);

	bench_race(&general, 1, LAPS / 4);
	snprintf(name, sizeof(name), "%s/general", scene->name);
	bench_figure("native", name, general.ms);
	snprintf(name, sizeof(name), "%s/rows", scene->name);
	bench_figure("native", name, composer_rows(stage));
	stage_close(stage);
}

/* From nothing: both processors run for every screen, which a pan alone does not need. */
static void plan_anew(void *context)
{
	const struct vcrtc_plan *old = context;
	struct vcrtc_refusal why = {};
	struct vcrtc_plan *plan = vcrtc_plan_make(old->regs, &old->layout, NULL, ~0U, &why);

	if (IS_ERR(plan))
		errx(1, "no plan: %s", why.message);
	vcrtc_plan_put(plan);
}

static void measure_plan(void)
{
	struct bench_scene scene = *bench_scene("lattice");
	struct bench_runner runner = { plan_anew };
	struct stage *stage;

	scene.program = bench_program_windows;
	stage = stage_open(&scene);
	runner.context = stage->plan;
	bench_race(&runner, 1, LAPS);
	bench_row("native", "plan", runner.ms, NULL, 0);
	stage_close(stage);
}

/* A primary plane under @upper with alpha, all of the screen's size. There can be nine. */
static struct bench_scene stack_of(unsigned int upper, u32 width, u32 height)
{
	struct bench_scene scene = { "stack", width, height };

	for (unsigned int n = 0; n <= upper; n++) {
		scene.layer[n] = (struct bench_layer){
			bench_scene("blend")->layer[!!n].fourcc, width, height,
			{ 0, 0, width, height },
		};
	}
	return scene;
}

/* Or growth would be that of the cache's misses: the small scene fits in it, and the large not. */
static void empty_caches(void *context)
{
	static u8 *ballast;

	if (!ballast)
		ballast = bench_buffer(BALLAST);
	for (size_t i = 0; i < BALLAST; i += 64)
		ballast[i]++;
}

static void measure_growth(const char *name, struct bench_scene large, const char *peer,
			   struct bench_scene small)
{
	struct bench_runner pair[] = {
		{ stage_compose, stage_open(&large), empty_caches },
		{ stage_compose, stage_open(&small), empty_caches },
	};

	bench_race(pair, ARRAY_SIZE(pair), LAPS / 2);
	bench_row("native", name, pair[0].ms, peer, pair[1].ms);
	stage_close(pair[0].context);
	stage_close(pair[1].context);
}

/* Threads that claim strips, as the driver's CPUs do. */
struct crew {
	struct stage *stage;
	bool both, only_copy;
	u32 next;
};

static void *crew_work(void *context)
{
	struct crew *crew = context;
	struct stage *stage = crew->stage;
	struct vcrtc_composer *composer = bench_checked(vcrtc_composer_create(&stage->frame));
	const u32 width = stage->scene->width, height = stage->scene->height;
	const size_t pitch = sizeof(u32) * width;
	u32 y;

	while ((y = __atomic_fetch_add(&crew->next, STRIP_RASTERS, __ATOMIC_RELAXED)) < height) {
		u32 end = min(y + STRIP_RASTERS, height), *to = stage->picture + y * width;

		if (crew->only_copy)
			memcpy(to, stage->buffer[0] + y * pitch, (end - y) * pitch);
		else
			vcrtc_compose(composer, y, end, to, pitch);
	}
	vcrtc_composer_destroy(composer);
	return NULL;
}

static void crew_run(void *context)
{
	struct crew *crew = context;
	pthread_t second;

	crew->next = 0;
	if (crew->both && pthread_create(&second, NULL, crew_work, crew))
		errx(1, "no second thread");
	crew_work(crew);
	if (crew->both)
		pthread_join(second, NULL);
}

/* Copying gains from a second CPU whatever the memory allows, and so shows its limit. */
static void measure_two_cpus(void)
{
	struct stage *stage = stage_open(&bench_blend_4k);
	struct crew crews[4];
	struct bench_runner runners[4];

	for (unsigned int i = 0; i < ARRAY_SIZE(crews); i++) {
		crews[i] = (struct crew){ stage, .both = !(i % 2), .only_copy = i / 2 };
		runners[i] = (struct bench_runner){ crew_run, &crews[i] };
	}
	bench_race(runners, ARRAY_SIZE(runners), LAPS / 2);
	bench_row("native", "two-cpus", runners[0].ms, "one CPU", runners[1].ms);
	bench_row("native", "two-cpus-memcpy", runners[2].ms, "one CPU", runners[3].ms);
	stage_close(stage);
}

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++) {
		if (!bench_scene(argv[i]))
			errx(2, "there is no scene \"%s\"", argv[i]);
		measure_scene(bench_scene(argv[i]));
	}
	if (argc > 1)
		return 0;

	for (const struct bench_scene *scene = bench_scenes; scene->name; scene++)
		measure_scene(scene);
	measure_plan();
	measure_growth("ten-times-pixels", stack_of(1, 1920, 1080), "a tenth",
		       stack_of(1, 608, 341));
	measure_growth("nine-times-planes", stack_of(9, 640, 360), "a ninth",
		       stack_of(1, 640, 360));
	measure_two_cpus();
	return 0;
}
