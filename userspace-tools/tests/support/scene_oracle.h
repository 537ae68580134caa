/* SPDX-License-Identifier: GPL-2.0-only */
/* Random scenes, and their pictures by the manual's rules. It uses nothing of the product. */
#ifndef VCRTC_TESTS_SCENE_ORACLE_H
#define VCRTC_TESTS_SCENE_ORACLE_H

#include <stdbool.h>
#include <stdint.h>

#define ORACLE_MEMORY	(1 << 20)

struct oracle_source {
	const char *format;
	int start, pitch, pan_x, pan_y, wrap_x, wrap_y, zoom, cursor;
	uint32_t fg, bg;
	bool blink;
	int font_height;
	uint8_t font[256 * 32];
};

struct oracle_window {
	const char *mix;
	int source, x, y, width, height;
	uint32_t key;
};

struct oracle_scene {
	uint64_t seed;
	int width, height;
	struct oracle_source source[16];
	int column_count, columns[15], row_count, rows[15], blocks[256];
	struct oracle_window window[6];
	uint32_t palette[256];
	uint8_t memory[ORACLE_MEMORY];
};

/* It uses source0 and blink, which a running device does not show as a render does. */
#define ORACLE_RENDER_ONLY	1
/* Its sources lie near the memory's ends, and may well reach over them. */
#define ORACLE_DARING		2

/* The caller frees it. */
struct oracle_scene *oracle_scene_random(uint64_t seed, unsigned int flags);

/* Writes NAME.ini, and beside it files that begin with NAME. @name may have a folder. */
void oracle_scene_write(const struct oracle_scene *scene, const char *name);

/* 0xrrggbb, or -1 if any screen there, hidden or not, reads outside the memory. */
int32_t oracle_scene_pixel(const struct oracle_scene *scene, int x, int y);

/* NULL if @pixels, as 0xffrrggbb, are the scene's picture; else it prints where they are not. */
const char *oracle_scene_difference(const struct oracle_scene *scene, const uint32_t *pixels,
				    int width, int height, int stride);

/* What @window's source has under screen position (@x, @y), as 0xaarrggbb, or -1. */
int64_t oracle_window_pixel(const struct oracle_scene *scene, const struct oracle_window *window,
			    int x, int y);

#endif
