// SPDX-License-Identifier: GPL-2.0-only
/*
 * The drawing processor, in the guest: unpaced against the C library on the same
 * memory, and paced against the time that a frame's slots predict.
 */
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "race.h"
#include "vcrtc.h"

#define PITCH		(1920 * 4)
#define FRAME_SIZE	(PITCH * 1080)
#define UNPACED_LAPS	21
#define PACED_LAPS	5

/* A paced lap takes about this many frames, so that where the beam starts matters little. */
#define PACED_FRAMES	20
#define PACED_WIDTH	640

/* 75% of the frame is displayed. */
#define PACED_SCREEN \
	"timing.clock=24576 timing.hc=800 timing.hsw=96 timing.hbs=48 timing.hbw=640 " \
	"timing.vc=512 timing.vsw=2 timing.vbs=20 timing.vbw=480 source1.pitch=2560 bus.paced=on "

static struct vcrtc *device;
static char *memory;

static void check(int error)
{
	if (error < 0)
		errx(1, "%s", vcrtc_last_error());
}

/* A reset, and then @settings: NAME=VALUE, with blanks between. */
static void program(const char *settings)
{
	char *copy = bench_checked(strdup(settings)), *rest = copy, *value;
	struct vcrtc_change *change;

	check(vcrtc_change_new(VCRTC_CHANGE_RESET, &change));
	while ((value = strsep(&rest, " "))) {
		const char *name = strsep(&value, "=");

		check(vcrtc_change_set(change, name, value));
	}
	check(vcrtc_apply(device, change, 0));
	vcrtc_change_free(change);
	free(copy);
}

static void draw(void *script)
{
	check(vcrtc_script_draw(script, device, 1, 0));
}

static void run_memset(void *context)
{
	memset(memory, 0x55, FRAME_SIZE);
}

static void run_memmove(void *context)
{
	memmove(memory + FRAME_SIZE, memory, FRAME_SIZE);
}

static void run_scroll(void *context)
{
	memmove(memory + 16 * PITCH, memory, FRAME_SIZE);
}

static void race_unpaced(const char *scene, const char *command, const char *peer,
			 void (*run_peer)(void *context))
{
	struct bench_runner runners[] = { { .run = draw }, { .run = run_peer } };
	struct vcrtc_script *script;

	check(vcrtc_script_new(&script));
	check(vcrtc_script_add(script, "%s", command));
	runners[0].context = script;
	bench_race(runners, 2, UNPACED_LAPS);
	bench_row("guest", scene, runners[0].ms, peer, runners[1].ms);
	vcrtc_script_free(script);
}

static void race_paced(const char *scene, const char *settings)
{
	struct bench_runner runner = { .run = draw };
	struct vcrtc_script *script;
	struct vcrtc_stats stats;
	int64_t dots, fetches;
	double words = 0;

	program(settings);
	check(vcrtc_get_stats(device, &stats, sizeof(stats)));
	check(vcrtc_get_number(device, "bus.dots", &dots));
	check(vcrtc_get_number(device, "bus.fetches", &fetches));

	check(vcrtc_script_new(&script));
	for (; words < PACED_FRAMES * stats.slots_draw; words += PACED_WIDTH * fetches / dots * 480)
		check(vcrtc_script_add(script, "fill 0 0 %d 480 #204080", PACED_WIDTH));
	runner.context = script;
	bench_race(&runner, 1, PACED_LAPS);
	bench_row("guest", scene, runner.ms, "slots",
		  words / stats.slots_draw * stats.frame_ns / 1e6);
	vcrtc_script_free(script);
}

int main(void)
{
	check(vcrtc_open(0, &device));
	check(vcrtc_map(device, (void **)&memory, NULL));

	program("source1.pitch=7680");
	race_unpaced("draw-fill", "fill 0 0 1920 1080 #204080", "memset", run_memset);
	race_unpaced("draw-copy", "copy 0 0 1920 1080 0 1080", "memmove", run_memmove);
	race_unpaced("draw-scroll", "copy 0 0 1920 1080 0 16", "memmove", run_scroll);

	race_paced("paced-single", PACED_SCREEN "bus.access=single");
	race_paced("paced-interleaved", PACED_SCREEN "bus.access=interleaved");
	race_paced("paced-3-slots",
		   PACED_SCREEN "bus.access=interleaved bus.slots=3 bus.fetches=2");
	race_paced("paced-2-banks", PACED_SCREEN "bus.access=interleaved bus.banks=2");
	race_paced("paced-superimposed",
		   PACED_SCREEN "bus.slots=2 window1.width=320 window1.height=480");
	race_paced("paced-16-slots", PACED_SCREEN "bus.access=superimposed");

	vcrtc_close(device);
	return 0;
}
