// SPDX-License-Identifier: GPL-2.0-only
/*
 * Benchmarks the drawing processor in the guest. Unpaced drawing is compared with memset() and
 * memmove() on the same memory. Paced drawing is compared with the time that the number of
 * drawing slots in a frame predicts.
 */
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "measure.h"
#include "vcrtc.h"

#define PITCH		(1920 * 4)
#define FRAME_SIZE	(PITCH * 1080)
#define UNPACED_ROUNDS	21
#define PACED_ROUNDS	5

/* A paced run takes about this many frames, so the beam's position at its start matters little. */
#define PACED_FRAMES	20
#define PACED_WIDTH	640

/* Paced drawing, with a timing in which 75% of the frame is displayed. */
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

/* Reset the registers and apply @settings, a list of NAME=VALUE separated by spaces. */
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

static void measure_unpaced(const char *scene, const char *command, const char *peer,
			    void (*run_peer)(void *context))
{
	struct bench_case cases[] = { { .run = draw }, { .run = run_peer } };
	struct vcrtc_script *script;

	check(vcrtc_script_new(&script));
	check(vcrtc_script_add(script, "%s", command));
	cases[0].context = script;
	bench_measure(cases, 2, UNPACED_ROUNDS);
	bench_row("guest", scene, cases[0].ms, peer, cases[1].ms);
	vcrtc_script_free(script);
}

static void measure_paced(const char *scene, const char *settings)
{
	struct bench_case timed = { .run = draw };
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
	timed.context = script;
	bench_measure(&timed, 1, PACED_ROUNDS);
	bench_row("guest", scene, timed.ms, "slots",
		  words / stats.slots_draw * stats.frame_ns / 1e6);
	vcrtc_script_free(script);
}

int main(void)
{
	check(vcrtc_open(0, &device));
	check(vcrtc_map(device, (void **)&memory, NULL));

	program("source1.pitch=7680");
	measure_unpaced("draw-fill", "fill 0 0 1920 1080 #204080", "memset", run_memset);
	measure_unpaced("draw-copy", "copy 0 0 1920 1080 0 1080", "memmove", run_memmove);
	measure_unpaced("draw-scroll", "copy 0 0 1920 1080 0 16", "memmove", run_scroll);

	measure_paced("paced-single", PACED_SCREEN "bus.access=single");
	measure_paced("paced-interleaved", PACED_SCREEN "bus.access=interleaved");
	measure_paced("paced-3-slots",
		      PACED_SCREEN "bus.access=interleaved bus.slots=3 bus.fetches=2");
	measure_paced("paced-2-banks", PACED_SCREEN "bus.access=interleaved bus.banks=2");
	measure_paced("paced-superimposed",
		      PACED_SCREEN "bus.slots=2 window1.width=320 window1.height=480");
	measure_paced("paced-16-slots", PACED_SCREEN "bus.access=superimposed");

	vcrtc_close(device);
	return 0;
}
