// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: native [SCENE...]
 *
 * Times the driver's composer, built in user space, against pixman, libyuv and memcpy(). Without
 * arguments it times every scene, and also measures planning, how the time grows with pixels
 * and planes, and the gain from a second CPU.
 */
#include <err.h>
#include <malloc.h>
#include <pthread.h>

#include "measure.h"
#include "stage.h"

#define ROUNDS		101
#define STRIP_RASTERS	32
#define EVICTION_BYTES	(128 << 20)

/*
 * A scaled picture may differ from pixman's by this much. pixman's bilinear weights have only
 * 7 bits, and its fixed-point step of 2/3 accumulates error. A picture of noise exposes both.
 */
#define SCALED_TOLERANCE	12

/* libyuv's matrices and blend have 6 to 8 bits, and it limits the factor of Cb in blue to 2. */
#define LIBYUV_TOLERANCE	4

static bool is_scaled(const struct bench_layer *layer)
{
	return !layer->rotated && layer->width != layer->rect.width;
}

/* Return the memory that a composer allocates, in rows of the picture. */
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
	struct bench_case pair[] = {
		{ stage_compose, stage },
		{ pixman ? stage_pixman : stage_memcpy, stage },
	};
	struct bench_case general = { stage_compose_general, stage };
	const char *peer = pixman ? "pixman" : "memcpy";
	struct stage *shallow = NULL;
	char name[64];

	/* A deep scene is compared with its counterpart of 8 bits. */
	if (scene->depth != VCRTC_DEPTH_8) {
		peer = scene->layer[1].fourcc ? "blend" : "plain";
		shallow = stage_open(bench_scene(peer));
		pair[1] = (struct bench_case){ stage_compose, shallow };
	}
	if (pixman)
		stage_check(stage, stage_pixman, peer,
			    is_scaled(scene->layer) ? SCALED_TOLERANCE : 0);
	bench_measure(pair, ARRAY_SIZE(pair), ROUNDS);
	bench_row("native", scene->name, pair[0].ms, peer, pair[1].ms);
	if (shallow)
		stage_close(shallow);

	bench_measure(&general, 1, ROUNDS / 4);
	snprintf(name, sizeof(name), "%s/general", scene->name);
	bench_figure("native", name, general.ms);
	snprintf(name, sizeof(name), "%s/rows", scene->name);
	bench_figure("native", name, composer_rows(stage));
	stage_close(stage);
}

/*
 * When libyuv enlarges, it lines up the corners of the pixels and not their centres. So a scaled
 * picture is compared after the timing, with a smooth image in place of the noise.
 */
static void paint_smooth(struct stage *stage)
{
	for (size_t i = 0; i < stage->primary_size; i++)
		stage->buffer[0][i] = 70 + i % stage->pitch[0] / 128 + i / stage->pitch[0] / 32 +
				      i % 2 * 2;
}

static void measure_against_libyuv(const struct bench_scene *scene)
{
	struct stage *stage = stage_open(scene);
	struct bench_case pair[] = { { stage_compose, stage }, { stage_libyuv, stage } };

	bench_measure(pair, ARRAY_SIZE(pair), ROUNDS);
	if (is_scaled(scene->layer))
		paint_smooth(stage);
	stage_check(stage, stage_libyuv, "libyuv", LIBYUV_TOLERANCE);
	bench_row("native", scene->name, pair[0].ms, "libyuv", pair[1].ms);
	stage_close(stage);
}

static void measure_exact(const struct bench_scene *scene)
{
	struct stage *stage = stage_open(scene);
	struct bench_case timed = { stage_exact, stage };

	stage_check(stage, stage_exact, "the exact engine", 0);
	bench_measure(&timed, 1, ROUNDS);
	bench_row("native", scene->name, timed.ms, NULL, 0);
	stage_close(stage);
}

/* Time the scenes called @name, or all scenes if that is NULL. Return whether there was one. */
static bool measure_scenes(const char *name)
{
	static const struct {
		const struct bench_scene *scenes;
		void (*measure)(const struct bench_scene *scene);
	} lists[] = {
		{ bench_scenes, measure_scene },
		{ bench_libyuv_scenes, measure_against_libyuv },
		{ bench_exact_scenes, measure_exact },
	};
	bool found = false;

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
		for (const struct bench_scene *scene = lists[i].scenes; scene->name; scene++) {
			if (!name || !strcmp(name, scene->name)) {
				lists[i].measure(scene);
				found = true;
			}
		}
	}
	return found;
}

/*
 * Make a plan with no earlier one to share runs with, so that both processors run for every
 * screen. A pan alone costs less than this.
 */
static void plan_from_scratch(void *context)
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
	struct bench_case timed = { plan_from_scratch };
	struct stage *stage;

	scene.program = bench_program_windows;
	stage = stage_open(&scene);
	timed.context = stage->plan;
	bench_measure(&timed, 1, ROUNDS);
	bench_row("native", "plan", timed.ms, NULL, 0);
	stage_close(stage);
}

/* Return a scene with @upper (at most nine) full-screen alpha planes over the primary plane. */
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

/*
 * Evict the CPU's caches before each run. Otherwise the small scene would fit in them and the
 * large one would not, and the comparison would measure cache misses.
 */
static void evict_caches(void *context)
{
	static u8 *buffer;

	if (!buffer)
		buffer = bench_buffer(EVICTION_BYTES);
	for (size_t i = 0; i < EVICTION_BYTES; i += 64)
		buffer[i]++;
}

static void measure_growth(const char *name, struct bench_scene large, const char *peer,
			   struct bench_scene small)
{
	struct bench_case pair[] = {
		{ stage_compose, stage_open(&large), evict_caches },
		{ stage_compose, stage_open(&small), evict_caches },
	};

	bench_measure(pair, ARRAY_SIZE(pair), ROUNDS / 2);
	bench_row("native", name, pair[0].ms, peer, pair[1].ms);
	stage_close(pair[0].context);
	stage_close(pair[1].context);
}

/* One or two threads that take strips of the picture in turn, as the driver's CPUs do. */
struct team {
	struct stage *stage;
	bool both, only_copy;
	u32 next;
};

static void *team_thread(void *context)
{
	struct team *team = context;
	struct stage *stage = team->stage;
	struct vcrtc_composer *composer = bench_checked(vcrtc_composer_create(&stage->frame));
	const u32 width = stage->scene->width, height = stage->scene->height;
	const size_t pitch = sizeof(u32) * width;
	u32 y;

	while ((y = __atomic_fetch_add(&team->next, STRIP_RASTERS, __ATOMIC_RELAXED)) < height) {
		u32 end = min(y + STRIP_RASTERS, height), *to = stage->picture + y * width;

		if (team->only_copy)
			memcpy(to, stage->buffer[0] + y * pitch, (end - y) * pitch);
		else
			vcrtc_compose(composer, y, end, to, pitch);
	}
	vcrtc_composer_destroy(composer);
	return NULL;
}

static void team_run(void *context)
{
	struct team *team = context;
	pthread_t second;

	team->next = 0;
	if (team->both && pthread_create(&second, NULL, team_thread, team))
		errx(1, "no second thread");
	team_thread(team);
	if (team->both)
		pthread_join(second, NULL);
}

/* memcpy() is timed too: its gain from a second CPU shows what the memory's bandwidth allows. */
static void measure_two_cpus(void)
{
	struct stage *stage = stage_open(&bench_blend_4k);
	struct team teams[4];
	struct bench_case cases[4];

	for (unsigned int i = 0; i < ARRAY_SIZE(teams); i++) {
		teams[i] = (struct team){ stage, .both = !(i % 2), .only_copy = i / 2 };
		cases[i] = (struct bench_case){ team_run, &teams[i] };
	}
	bench_measure(cases, ARRAY_SIZE(cases), ROUNDS / 2);
	bench_row("native", "two-cpus", cases[0].ms, "one CPU", cases[1].ms);
	bench_row("native", "two-cpus-memcpy", cases[2].ms, "one CPU", cases[3].ms);
	stage_close(stage);
}

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++)
		if (!measure_scenes(argv[i]))
			errx(2, "there is no scene \"%s\"", argv[i]);
	if (argc > 1)
		return 0;

	measure_scenes(NULL);
	measure_plan();
	measure_growth("ten-times-pixels", stack_of(1, 1920, 1080), "a tenth",
		       stack_of(1, 608, 341));
	measure_growth("nine-times-planes", stack_of(9, 640, 360), "a ninth",
		       stack_of(1, 640, 360));
	measure_two_cpus();
	return 0;
}
