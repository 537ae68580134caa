// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "scene_oracle.h"

#define OPAQUE	0xff000000U

static int64_t down(int64_t n, int d)
{
	return floor((double)n / d);
}

static int64_t wrapped(int64_t n, int wrap)
{
	return wrap ? n - down(n, wrap) * wrap : n;
}

static bool inside(int64_t address, int bytes)
{
	return address >= 0 && address + bytes <= ORACLE_MEMORY;
}

/* The top eight bits of the channel's bits, written out again and again. */
static uint32_t eight_bits(uint64_t value, int bits)
{
	uint32_t result = 0;

	for (int i = 0; i < 8; i++)
		result = result << 1 | (value >> (bits - 1 - i % bits) & 1);
	return result;
}

/* A packed format's name lists its channels, and then their widths, from the top bit down. */
static int64_t packed_pixel(const struct oracle_scene *scene, const char *format, int64_t row,
			    int64_t x)
{
	int channels = strcspn(format, "0123456789"), width[4], bits = 0;
	const char *digit = format + channels;
	uint32_t argb = OPAQUE;
	uint64_t word = 0;

	for (int i = 0; i < channels; i++) {
		width[i] = *digit++ - '0';
		if (width[i] == 1 && (*digit == '0' || *digit == '6'))
			width[i] = 10 + *digit++ - '0';
		bits += width[i];
	}
	if (!inside(row + x * (bits / 8), bits / 8))
		return -1;
	for (int i = bits / 8; i--;)
		word = word << 8 | scene->memory[row + x * (bits / 8) + i];
	if (channels == 1)
		return OPAQUE | word * 0x010101;

	for (int i = 0; i < channels; i++) {
		const char *order = "bgra", *place = strchr(order, format[i]);

		bits -= width[i];
		if (!place)
			continue;
		argb &= ~(0xffU << 8 * (place - order));
		argb |= eight_bits(word >> bits, width[i]) << 8 * (place - order);
	}
	return argb;
}

static int64_t indexed_pixel(const struct oracle_scene *scene, const struct oracle_source *source,
			     int64_t row, int64_t x)
{
	int bits = source->format[1] - '0', each = 8 / bits, index;

	if (!inside(row + down(x, each), 1))
		return -1;
	index = scene->memory[row + down(x, each)] >> (each - 1 - wrapped(x, each)) * bits;
	index &= (1 << bits) - 1;
	if (bits == 1)
		return OPAQUE | (index ? source->fg : source->bg);
	return OPAQUE | scene->palette[index];
}

static int64_t text_pixel(const struct oracle_scene *scene, const struct oracle_source *source,
			  int64_t x, int64_t y)
{
	int size = strcmp(source->format, "text") ? 2 : 1, height = source->font_height;
	int64_t offset = down(y, height) * source->pitch + down(x, 8) * size;
	uint32_t fg = source->fg, bg = source->bg;
	int line = wrapped(y, height);
	const uint8_t *cell;
	bool lit;

	if (!inside(source->start + offset, size))
		return -1;
	cell = &scene->memory[source->start + offset];
	if (size == 2) {
		fg = scene->palette[cell[1] & 15];
		bg = scene->palette[cell[1] >> 4 & (source->blink ? 7 : 15)];
	}
	lit = source->font[cell[0] * height + line] & 0x80 >> wrapped(x, 8);
	if (source->cursor >= 0 && offset == (int64_t)source->cursor * size && line >= height - 2)
		lit = true;
	return OPAQUE | (lit ? fg : bg);
}

static int64_t source_pixel(const struct oracle_scene *scene, int number, int across, int along)
{
	const struct oracle_source *source = &scene->source[number];
	int64_t x, y;

	if (!number)
		return OPAQUE;
	x = wrapped(down(across, source->zoom) + source->pan_x, source->wrap_x);
	y = wrapped(down(along, source->zoom) + source->pan_y, source->wrap_y);
	if (source->format[0] == 't')
		return text_pixel(scene, source, x, y);
	if (source->format[0] == 'c')
		return indexed_pixel(scene, source, source->start + y * source->pitch, x);
	return packed_pixel(scene, source->format, source->start + y * source->pitch, x);
}

int64_t oracle_window_pixel(const struct oracle_scene *scene, const struct oracle_window *window,
			    int x, int y)
{
	return source_pixel(scene, window->source, x - window->x, y - window->y);
}

static uint32_t mix(const struct oracle_window *window, uint32_t under, uint32_t over)
{
	uint32_t rgb = over & 0xffffff, result = 0;

	if (!strcmp(window->mix, "replace"))
		return rgb;
	if (!strcmp(window->mix, "or"))
		return under | rgb;
	if (!strcmp(window->mix, "xor"))
		return under ^ rgb;
	if (!strcmp(window->mix, "key"))
		return rgb == window->key ? under : rgb;
	for (int shift = 0; shift < 24; shift += 8) {
		double through = round((under >> shift & 255) * (255.0 - (over >> 24)) / 255);

		result |= (uint32_t)fmin(255, (over >> shift & 255) + through) << shift;
	}
	return result;
}

int32_t oracle_scene_pixel(const struct oracle_scene *scene, int x, int y)
{
	int column = 0, row = 0;
	int64_t pixel;
	uint32_t rgb;

	for (int i = 0; i < scene->column_count; i++)
		column += x >= scene->columns[i];
	for (int i = 0; i < scene->row_count; i++)
		row += y >= scene->rows[i];
	pixel = source_pixel(scene, scene->blocks[row * (scene->column_count + 1) + column], x, y);
	if (pixel < 0)
		return -1;
	rgb = pixel & 0xffffff;

	for (const struct oracle_window *w = scene->window; w < scene->window + 6; w++) {
		if (x < w->x || x >= w->x + w->width || y < w->y || y >= w->y + w->height)
			continue;
		pixel = oracle_window_pixel(scene, w, x, y);
		if (pixel < 0)
			return -1;
		rgb = mix(w, rgb, pixel);
	}
	return rgb;
}

const char *oracle_scene_difference(const struct oracle_scene *scene, const uint32_t *pixels,
				    int width, int height, int stride)
{
	if (width != scene->width || height != scene->height) {
		printf("# seed %d: the size is %dx%d\n", (int)scene->seed, width, height);
		return "size";
	}
	for (int y = 0; y < height; y++, pixels += stride) {
		for (int x = 0; x < width; x++) {
			int32_t rgb = oracle_scene_pixel(scene, x, y);

			if (rgb >= 0 && pixels[x] == (OPAQUE | rgb))
				continue;
			printf("# seed %d: (%d, %d) is %08x, not %06x\n", (int)scene->seed, x, y,
			       pixels[x], rgb);
			return "pixel";
		}
	}
	return NULL;
}
