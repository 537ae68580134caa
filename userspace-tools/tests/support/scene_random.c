// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dice.h"
#include "scene_oracle.h"

/* The first ten are chosen half of the time. */
static const char *const formats[] = {
	"xrgb8888", "argb8888", "argb8888", "rgb565", "c1", "c2", "c4", "c8", "text", "text16",
	"xbgr8888", "abgr8888", "rgbx8888", "rgba8888", "bgrx8888", "bgra8888", "rgb888", "bgr888",
	"bgr565", "xrgb1555", "argb1555", "xbgr1555", "abgr1555", "rgbx5551", "rgba5551",
	"bgrx5551", "bgra5551", "xrgb4444", "argb4444", "xbgr4444", "abgr4444", "rgbx4444",
	"rgba4444", "bgrx4444", "bgra4444", "xrgb2101010", "argb2101010", "xbgr2101010",
	"abgr2101010", "rgbx1010102", "rgba1010102", "bgrx1010102", "bgra1010102", "xrgb16161616",
	"argb16161616", "xbgr16161616", "abgr16161616", "rgb332", "bgr233", "r8",
};

static const char *const mixes[] = { "replace", "or", "xor", "key", "alpha" };

static void choose_pan(struct dice *dice, int *pan, int *wrap)
{
	*wrap = dice_one_in(dice, 3) ? dice_between(dice, 1, 200) : 0;
	*pan = *wrap && dice_one_in(dice, 3) ? (int)dice_roll(dice) : dice_between(dice, -40, 40);
}

static void choose_source(struct dice *dice, struct oracle_source *source, unsigned int flags)
{
	int known = dice_one_in(dice, 2) ? 10 : sizeof(formats) / sizeof(*formats);

	source->format = formats[dice_roll(dice) % known];
	source->pitch = dice_between(dice, 0, 1200);
	source->start = dice_between(dice, 50000, 200000);
	choose_pan(dice, &source->pan_x, &source->wrap_x);
	choose_pan(dice, &source->pan_y, &source->wrap_y);
	source->zoom = dice_one_in(dice, 4) ? dice_between(dice, 1, 16) : 1;
	source->fg = dice_roll(dice) >> 8;
	source->bg = dice_roll(dice) >> 8;
	source->blink = flags & ORACLE_RENDER_ONLY && dice_one_in(dice, 3);
	source->cursor = dice_one_in(dice, 2) ? dice_between(dice, 0, 12) : -1;
	source->font_height = dice_between(dice, 1, 32);
	dice_fill(dice, source->font, sizeof(source->font));

	if (flags & ORACLE_DARING && dice_one_in(dice, 5)) {
		int margin = dice_between(dice, 0, 1 << dice_between(dice, 4, 17));

		source->start = dice_one_in(dice, 2) ? margin : ORACLE_MEMORY - 1 - margin;
	}
}

static int choose_cuts(struct dice *dice, int *cuts, int size)
{
	int wanted = dice_pick(dice, 0, 1, 2, 3, 7, 15), count = 0;

	for (int at = 1; at < size && count < wanted; at++)
		if (dice_between(dice, 0, size - at - 1) < wanted - count)
			cuts[count++] = at;
	return count;
}

static void choose_window(struct dice *dice, struct oracle_scene *scene, struct oracle_window *w,
			  int first_source)
{
	int64_t pixel;

	w->source = dice_between(dice, first_source, 15);
	w->x = dice_between(dice, -150, scene->width + 10);
	w->y = dice_between(dice, -100, scene->height + 10);
	w->width = dice_one_in(dice, 8) ? 0 : dice_between(dice, 1, 400);
	w->height = dice_between(dice, 1, 300);
	w->mix = mixes[dice_roll(dice) % 5];
	/* A key that the window really has. */
	pixel = oracle_window_pixel(scene, w, w->x > 0 ? w->x : 0, w->y > 0 ? w->y : 0);
	w->key = pixel & 0xffffff;
}

struct oracle_scene *oracle_scene_random(uint64_t seed, unsigned int flags)
{
	struct oracle_scene *scene = calloc(1, sizeof(*scene));
	int first_source = !(flags & ORACLE_RENDER_ONLY);
	struct dice dice = { .state = seed };

	if (!scene)
		err(1, "scene");
	scene->seed = seed;
	scene->width = dice_between(&dice, 1, 320);
	scene->height = dice_between(&dice, 1, 200);
	dice_fill(&dice, scene->memory, sizeof(scene->memory));
	for (int i = 0; i < 256; i++) {
		scene->palette[i] = dice_roll(&dice) >> 8;
		scene->blocks[i] = dice_between(&dice, first_source, 15);
	}
	for (int i = 1; i < 16; i++)
		choose_source(&dice, &scene->source[i], flags);
	scene->source[15].start = 0;
	scene->source[15].pan_x &= 31;
	scene->source[15].pan_y &= 31;
	scene->column_count = choose_cuts(&dice, scene->columns, scene->width);
	scene->row_count = choose_cuts(&dice, scene->rows, scene->height);
	for (int i = 0; i < 6; i++)
		choose_window(&dice, scene, &scene->window[i], first_source);
	return scene;
}

/* Opens NAME + @suffix, and if @key is given, names the file in @ini under it. */
static FILE *create(const char *name, const char *suffix, FILE *ini, const char *key)
{
	char path[4096];
	FILE *file;

	snprintf(path, sizeof(path), "%s%s", name, suffix);
	file = fopen(path, "w");
	if (!file)
		err(1, "%s", path);
	if (key)
		fprintf(ini, "%s = %s\n", key, basename(path));
	return file;
}

static void write_source(FILE *ini, const struct oracle_source *s, int number, const char *name)
{
	const uint8_t psf1[] = { 0x36, 0x04, 0, s->font_height };
	char suffix[32];
	FILE *font;

	fprintf(ini, "[source%d]\nformat = %s\nstart = %d\npitch = %d\n", number, s->format,
		s->start, s->pitch);
	fprintf(ini, "pan_x = %d\npan_y = %d\nwrap_x = %d\nwrap_y = %d\nzoom = %d\n", s->pan_x,
		s->pan_y, s->wrap_x, s->wrap_y, s->zoom);
	fprintf(ini, "fg = #%06x\nbg = #%06x\nblink = %s\n", s->fg, s->bg, s->blink ? "on" : "off");
	if (s->cursor >= 0)
		fprintf(ini, "cursor = %d\n", s->cursor);
	if (s->format[0] != 't')
		return;
	snprintf(suffix, sizeof(suffix), "-%d.psf", number);
	font = create(name, suffix, ini, "font");
	fwrite(psf1, 1, sizeof(psf1), font);
	fwrite(s->font, 256, s->font_height, font);
	fclose(font);
}

static void write_list(FILE *ini, const char *key, const int *values, int count)
{
	if (!count)
		return;
	fprintf(ini, "%s =", key);
	for (int i = 0; i < count; i++)
		fprintf(ini, " %d", values[i]);
	fputc('\n', ini);
}

void oracle_scene_write(const struct oracle_scene *scene, const char *name)
{
	FILE *ini = create(name, ".ini", NULL, NULL), *data;

	fprintf(ini, "[timing]\nmode = %dx%d@60\n[palette]\n", scene->width, scene->height);
	for (int i = 0; i < 256; i++)
		fprintf(ini, "%d = #%06x\n", i, scene->palette[i]);
	for (int i = 1; i < 16; i++)
		write_source(ini, &scene->source[i], i, name);

	/* The last source starts at 0, and its data is the whole memory. */
	data = create(name, ".bin", ini, "data");
	fwrite(scene->memory, 1, sizeof(scene->memory), data);
	fclose(data);

	fputs("[lattice]\n", ini);
	write_list(ini, "columns", scene->columns, scene->column_count);
	write_list(ini, "rows", scene->rows, scene->row_count);
	write_list(ini, "blocks", scene->blocks,
		   (scene->column_count + 1) * (scene->row_count + 1));
	for (int i = 0; i < 6; i++) {
		const struct oracle_window *w = &scene->window[i];

		fprintf(ini, "[window%d]\nsource = %d\nx = %d\ny = %d\nwidth = %d\nheight = %d\n",
			i + 1, w->source, w->x, w->y, w->width, w->height);
		fprintf(ini, "mix = %s\nkey = #%06x\n", w->mix, w->key);
	}
	if (fclose(ini))
		err(1, "%s", name);
}
