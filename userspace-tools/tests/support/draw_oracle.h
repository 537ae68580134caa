/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The drawing processor as the manual describes it: each command asks of every
 * pixel whether it belongs to the shape. It shares only the uapi header with the chip.
 */
#ifndef VCRTC_TESTS_DRAW_ORACLE_H
#define VCRTC_TESTS_DRAW_ORACLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dice.h"
#include "vcrtc_ioctl.h"

/* A source of pixels, from its start to the memory's end. */
struct draw_canvas {
	uint8_t *bytes;
	size_t size;
	uint32_t pitch;
	const char *format;
	uint32_t fg, bg;
	const int32_t *palette;
	const uint8_t *glyphs;
	int font_height;
};

#define DRAW_LIST_COMMANDS	24

struct draw_list {
	struct vcrtc_command commands[DRAW_LIST_COMMANDS];
	uint32_t count;
	int32_t data[DRAW_LIST_COMMANDS * 16];
	uint32_t data_size;
};

/* From the format's name alone. */
int draw_oracle_bits(const char *format);

/* Returns how many pixels it wrote. */
uint64_t draw_oracle_run(const struct draw_canvas *canvas, const struct draw_list *list);

/* How often @command, a shape that needs no more than its arguments, meets a pixel. */
int draw_oracle_hits(const struct vcrtc_command *command, const int32_t *data, int64_t x,
		     int64_t y);

/* Runs of a few values, so that paint has regions to find. */
void draw_random_bytes(struct dice *dice, uint8_t *bytes, size_t size);

/* Commands of all kinds: most near the canvas, some from far away, some at the limits. */
void draw_random_list(struct dice *dice, const struct draw_canvas *canvas, struct draw_list *list);

#endif
