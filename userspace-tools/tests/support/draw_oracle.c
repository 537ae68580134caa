// SPDX-License-Identifier: GPL-2.0-only
/* The oracle's pixels, colours, and the commands that read the picture. */
#include <stdlib.h>
#include <string.h>

#include "draw_oracle.h"

struct oracle {
	const struct draw_canvas *canvas;
	const int32_t *data;
	int bits;
	int64_t width, rows;
	int op;
	uint64_t pattern;
	struct vcrtc_command clip;
	uint8_t *before;	/* the picture as the command found it */
	bool *region;		/* paint's */
};

/* "argb2101010" is four letters, and then their widths, from the high bits down. */
static int read_channels(const char *format, int width[4])
{
	int count = strcspn(format, "0123456789");
	const char *digit = format + count;
	bool wide = strlen(digit) > count;

	for (int i = 0; i < count; i++) {
		width[i] = *digit++ - '0';
		if (wide && width[i] == 1)
			width[i] = 10 + *digit++ - '0';
	}
	return count;
}

int draw_oracle_bits(const char *format)
{
	int width[4], bits = 0;

	for (int i = read_channels(format, width); i--;)
		bits += width[i];
	return bits;
}

static uint64_t pack(const char *format, uint32_t rgb)
{
	int width[4], count = read_channels(format, width);
	uint64_t pixel = 0;

	for (int i = 0; i < count; i++) {
		uint32_t level = format[i] == 'x' ? 0 : format[i] == 'a' ? 0xff :
				 rgb >> (format[i] == 'r' ? 16 : format[i] == 'g' ? 8 : 0) & 0xff;

		pixel = pixel << width[i] | level * 0x101 >> (16 - width[i]);
	}
	return pixel;
}

static uint64_t pixel_of(const struct oracle *oracle, uint32_t colour)
{
	const struct draw_canvas *canvas = oracle->canvas;
	long least = 1L << 30;
	int nearest = 0;

	if (canvas->format[0] != 'c')
		return pack(canvas->format,
			    colour & VCRTC_COLOUR_INDEX ? canvas->palette[colour & 0xff] : colour);
	if (colour & VCRTC_COLOUR_INDEX)
		return colour & 0xff;

	for (int i = 0; i < 1 << oracle->bits; i++) {
		long entry = oracle->bits > 1 ? canvas->palette[i] : i ? canvas->fg : canvas->bg;
		long r = (entry >> 16) - (colour >> 16), b = (entry & 0xff) - (colour & 0xff);
		long g = (entry >> 8 & 0xff) - (colour >> 8 & 0xff);

		if (r * r + g * g + b * b < least) {
			least = r * r + g * g + b * b;
			nearest = i;
		}
	}
	return nearest;
}

static bool exists(const struct oracle *oracle, int64_t x, int64_t y)
{
	return x >= 0 && x < oracle->width && y >= 0 && y < oracle->rows &&
	       y * oracle->canvas->pitch * 8 + (x + 1) * oracle->bits <= oracle->canvas->size * 8;
}

static bool may_draw(const struct oracle *oracle, int64_t x, int64_t y)
{
	return exists(oracle, x, y) && draw_oracle_hits(&oracle->clip, NULL, x, y);
}

/* The number in the memory of a pixel's lowest bit. */
static size_t first_bit(const struct oracle *oracle, int64_t x, int64_t y)
{
	size_t bit = y * oracle->canvas->pitch * 8 + x * oracle->bits;

	return oracle->bits >= 8 ? bit : bit / 8 * 8 + 8 - oracle->bits - bit % 8;
}

static uint64_t get(const struct oracle *oracle, const uint8_t *bytes, int64_t x, int64_t y)
{
	size_t bit = first_bit(oracle, x, y);
	uint64_t pixel = 0;

	for (int i = 0; i < oracle->bits; i++, bit++)
		pixel |= (uint64_t)(bytes[bit / 8] >> bit % 8 & 1) << i;
	return pixel;
}

static void put(const struct oracle *oracle, int64_t x, int64_t y, uint64_t pixel)
{
	uint8_t *bytes = oracle->canvas->bytes;
	uint64_t old = get(oracle, bytes, x, y);
	const uint64_t result[] = { pixel, old | pixel, old & pixel, old ^ pixel };
	size_t bit = first_bit(oracle, x, y);

	for (int i = 0; i < oracle->bits; i++, bit++)
		bytes[bit / 8] ^= ((old ^ result[oracle->op]) >> i & 1) << bit % 8;
}

static void find_region(struct oracle *oracle, int64_t x, int64_t y)
{
	const char *format = oracle->canvas->format;
	uint64_t mask = format[0] == 'c' ? 0xff : pack(format, 0xffffff), colour;
	int64_t *stack, depth = 0;

	memset(oracle->region, 0, oracle->width * oracle->rows);
	if (!may_draw(oracle, x, y))
		return;
	colour = get(oracle, oracle->before, x, y) & mask;
	stack = calloc(oracle->width * oracle->rows, sizeof(*stack));
	stack[depth++] = y * oracle->width + x;
	oracle->region[stack[0]] = true;

	while (depth) {
		int64_t from = stack[--depth];

		for (int side = 0; side < 4; side++) {
			x = from % oracle->width + (side == 0) - (side == 1);
			y = from / oracle->width + (side == 2) - (side == 3);
			if (!may_draw(oracle, x, y) || oracle->region[y * oracle->width + x] ||
			    (get(oracle, oracle->before, x, y) & mask) != colour)
				continue;
			stack[depth] = y * oracle->width + x;
			oracle->region[stack[depth++]] = true;
		}
	}
	free(stack);
}

/* How often @command meets the pixel. It changes *@pixel unless that is its colour. */
static int meet(const struct oracle *oracle, const struct vcrtc_command *command, int64_t x,
		int64_t y, uint64_t *pixel)
{
	const struct draw_canvas *canvas = oracle->canvas;
	bool in_pattern = oracle->pattern >> (63 - y % 8 * 8 - x % 8) & 1;
	const int32_t *a = command->arg;
	int64_t dx, dy;
	int glyph, lit;

	switch (command->type) {
	case VCRTC_DRAW_COPY:
		dx = x - a[4];
		dy = y - a[5];
		if (dx < 0 || dx >= a[2] || dy < 0 || dy >= a[3] ||
		    !exists(oracle, a[0] + dx, a[1] + dy))
			return 0;
		*pixel = get(oracle, oracle->before, a[0] + dx, a[1] + dy);
		return 1;
	case VCRTC_DRAW_TEXT:
		dx = x - a[0];
		dy = y - a[1];
		if (dx < 0 || dx >= 8 * a[3] || dy < 0 || dy >= canvas->font_height)
			return 0;
		glyph = ((const uint8_t *)oracle->data)[a[2] + dx / 8];
		lit = canvas->glyphs[glyph * canvas->font_height + dy] >> (7 - dx % 8) & 1;
		*pixel = oracle->bits == 1 ? lit : pixel_of(oracle, lit ? canvas->fg : canvas->bg);
		return 1;
	case VCRTC_DRAW_PAINT:
		return in_pattern && oracle->region[y * oracle->width + x];
	case VCRTC_DRAW_FILL:
	case VCRTC_DRAW_POLYGON:
		return in_pattern && draw_oracle_hits(command, oracle->data, x, y);
	default:
		return draw_oracle_hits(command, oracle->data, x, y);
	}
}

static uint64_t draw(struct oracle *oracle, const struct vcrtc_command *command)
{
	uint64_t pixel = pixel_of(oracle, command->colour), written = 0;

	memcpy(oracle->before, oracle->canvas->bytes, oracle->canvas->size);
	if (command->type == VCRTC_DRAW_PAINT)
		find_region(oracle, command->arg[0], command->arg[1]);

	for (int64_t y = 0; y < oracle->rows; y++) {
		for (int64_t x = 0; x < oracle->width; x++) {
			if (!may_draw(oracle, x, y))
				continue;
			for (int hits = meet(oracle, command, x, y, &pixel); hits--; written++)
				put(oracle, x, y, pixel);
		}
	}
	return written;
}

uint64_t draw_oracle_run(const struct draw_canvas *canvas, const struct draw_list *list)
{
	struct oracle oracle = {
		.canvas = canvas,
		.data = list->data,
		.bits = draw_oracle_bits(canvas->format),
		.rows = (canvas->size + canvas->pitch - 1) / canvas->pitch,
		.pattern = UINT64_MAX,
		.clip = { VCRTC_DRAW_CLIP, .arg = { 0, 0, INT32_MAX, INT32_MAX } },
		.before = malloc(canvas->size),
	};
	uint64_t written = 0;

	oracle.width = canvas->pitch * 8 / oracle.bits;
	oracle.region = malloc(oracle.width * oracle.rows);

	for (uint32_t i = 0; i < list->count; i++) {
		const struct vcrtc_command *command = &list->commands[i];
		const uint32_t *arg = (const uint32_t *)command->arg;

		if (command->type == VCRTC_DRAW_OP)
			oracle.op = arg[0];
		else if (command->type == VCRTC_DRAW_CLIP)
			oracle.clip = *command;
		else if (command->type == VCRTC_DRAW_PATTERN)
			oracle.pattern = (uint64_t)arg[0] << 32 | arg[1];
		else
			written += draw(&oracle, command);
	}
	free(oracle.before);
	free(oracle.region);
	return written;
}
