// SPDX-License-Identifier: GPL-2.0-only
/*
 * An example for libvcrtc: scrolls a map under a text panel, one step at each vblank.
 *
 *	cc scroll.c $(pkg-config --cflags --libs vcrtc) -lm -o scroll
 *	./scroll [STEPS]
 */
#include <err.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <vcrtc.h>

#define MAP		512		/* width and height in pixels, at one byte per pixel */
#define PANEL_START	(MAP * MAP)	/* the panel's text follows the map in memory */
#define PANEL_COLUMNS	24

static const char *const settings[][2] = {
	{ "source1.format", "c8" }, { "source1.pitch", "512" },
	{ "source1.wrap_x", "512" }, { "source1.wrap_y", "512" },
	{ "lattice.blocks", "1" },

	{ "source2.format", "text" }, { "source2.pitch", "24" }, { "source2.zoom", "2" },
	{ "source2.fg", "#fff1d6" }, { "source2.bg", "#161c3a" },
	{ "window1.source", "2" }, { "window1.x", "32" }, { "window1.y", "32" },
	{ "window1.width", "384" }, { "window1.height", "96" },

	{ "palette.0", "#133161" }, { "palette.1", "#17487c" }, { "palette.2", "#1c788a" },
	{ "palette.3", "#e6d8a0" }, { "palette.4", "#63b46c" }, { "palette.5", "#2f8552" },
	{ NULL }
};

static void check(int result)
{
	if (result < 0)
		errx(1, "%s", vcrtc_last_error());
}

/* Return the terrain's palette index. Each wave fits the map exactly, so it wraps with no seam. */
static unsigned char height(int x, int y)
{
	double u = 2 * M_PI * x / MAP, v = 2 * M_PI * y / MAP;

	return 3 + 1.4 * sin(u + sin(2 * v)) + sin(v + cos(3 * u)) + 0.5 * sin(4 * u + 3 * v);
}

static void set_up(struct vcrtc *device)
{
	static unsigned char map[MAP][MAP];
	struct vcrtc_change *change;

	for (int y = 0; y < MAP; y++)
		for (int x = 0; x < MAP; x++)
			map[y][x] = height(x, y);

	check(vcrtc_change_new(VCRTC_CHANGE_RESET, &change));
	for (int i = 0; settings[i][0]; i++)
		check(vcrtc_change_set(change, settings[i][0], settings[i][1]));
	check(vcrtc_change_set_number(change, "source2.start", PANEL_START));
	check(vcrtc_change_write(change, 0, map, sizeof(map)));
	check(vcrtc_apply(device, change, 0));
	vcrtc_change_free(change);
}

/* Change the pan and the text in one transaction. vcrtc_apply() waits for the vblank. */
static void step(struct vcrtc *device, long number)
{
	long x = number % MAP * 2 % MAP, y = number % MAP;
	char line[PANEL_COLUMNS] = "";
	struct vcrtc_change *change;

	snprintf(line, sizeof(line), "  east %3ld  south %3ld", x, y);
	check(vcrtc_change_new(0, &change));
	check(vcrtc_change_set_number(change, "source1.pan_x", x));
	check(vcrtc_change_set_number(change, "source1.pan_y", y));
	check(vcrtc_change_write(change, PANEL_START + PANEL_COLUMNS, line, sizeof(line)));
	check(vcrtc_apply(device, change, 0));
	vcrtc_change_free(change);
}

int main(int argc, char **argv)
{
	long steps = argc > 1 ? atol(argv[1]) : LONG_MAX;
	struct vcrtc *device;

	check(vcrtc_open(0, &device));
	set_up(device);
	for (long done = 0; done < steps; done++)
		step(device, done + 1);
	vcrtc_close(device);
	return 0;
}
