// SPDX-License-Identifier: GPL-2.0-only
/* Defines the benchmark's scenes, and generates their pixels. */
#include <drm_fourcc.h>

#include "scenes.h"

#define WIDTH		1920
#define HEIGHT		1080
#define VGA_WIDTH	640
#define VGA_HEIGHT	480
/* The lattice scene has SIDE by SIDE blocks, which show PICTURES different sources. */
#define SIDE		(VCRTC_MAX_CUTS + 1)
#define PICTURES	4

#define AT(format, x, y, ...)	{ DRM_FORMAT_##format, __VA_ARGS__, { x, y, __VA_ARGS__ } }
#define FULL(format)		AT(format, 0, 0, WIDTH, HEIGHT)
#define OVERLAY(x, y)		AT(ARGB8888, x, y, 640, 360)

static struct vcrtc_reg *put(struct vcrtc_reg *reg, u32 id, u32 element, s64 value)
{
	*reg = (struct vcrtc_reg){ id, element, value };
	return reg + 1;
}

static struct vcrtc_reg *put_source(struct vcrtc_reg *reg, u32 n, u32 format, u32 pitch)
{
	reg = put(reg, VCRTC_REG(VCRTC_UNIT_SOURCE, n, VCRTC_SOURCE_FORMAT), 0, format);
	reg = put(reg, VCRTC_REG(VCRTC_UNIT_SOURCE, n, VCRTC_SOURCE_PITCH), 0, pitch);
	return put(reg, VCRTC_REG(VCRTC_UNIT_SOURCE, n, VCRTC_SOURCE_START), 0,
		   (n - 1) * (BENCH_MEMORY / PICTURES));
}

static u32 lattice_id(enum vcrtc_lattice_field field)
{
	return VCRTC_REG(VCRTC_UNIT_LATTICE, 0, field);
}

/* Neighbouring blocks always show different sources, so the plan cannot merge any spans. */
static unsigned int program_lattice(struct vcrtc_reg *regs)
{
	struct vcrtc_reg *reg = regs;

	for (u32 n = 1; n <= PICTURES; n++)
		reg = put_source(reg, n, DRM_FORMAT_XRGB8888, 4 * WIDTH);
	reg = put(reg, lattice_id(VCRTC_LATTICE_COLUMNS), VCRTC_LIST_LENGTH, SIDE - 1);
	reg = put(reg, lattice_id(VCRTC_LATTICE_ROWS), VCRTC_LIST_LENGTH, SIDE - 1);
	reg = put(reg, lattice_id(VCRTC_LATTICE_BLOCKS), VCRTC_LIST_LENGTH, SIDE * SIDE);
	for (u32 n = 1; n < SIDE; n++) {
		reg = put(reg, lattice_id(VCRTC_LATTICE_COLUMNS), n - 1, n * WIDTH / SIDE);
		reg = put(reg, lattice_id(VCRTC_LATTICE_ROWS), n - 1, n * HEIGHT / SIDE);
	}
	for (u32 n = 0; n < SIDE * SIDE; n++)
		reg = put(reg, lattice_id(VCRTC_LATTICE_BLOCKS), n, 1 + (n + n / SIDE) % PICTURES);
	return reg - regs;
}

static struct vcrtc_reg *put_window(struct vcrtc_reg *reg, u32 n, u32 source,
				    struct vcrtc_rect rect, enum vcrtc_mix mix)
{
	const s32 values[] = {
		[VCRTC_WINDOW_SOURCE] = source,
		[VCRTC_WINDOW_X] = rect.x,
		[VCRTC_WINDOW_Y] = rect.y,
		[VCRTC_WINDOW_WIDTH] = rect.width,
		[VCRTC_WINDOW_HEIGHT] = rect.height,
		[VCRTC_WINDOW_MIX] = mix,
	};

	for (u32 field = 0; field < ARRAY_SIZE(values); field++)
		reg = put(reg, VCRTC_REG(VCRTC_UNIT_WINDOW, n, field), 0, values[field]);
	return reg;
}

unsigned int bench_program_windows(struct vcrtc_reg *regs)
{
	struct vcrtc_reg *reg = regs + program_lattice(regs);

	for (u32 n = 1; n <= VCRTC_WINDOWS; n++)
		reg = put_window(reg, n, 1 + n % PICTURES,
				 (struct vcrtc_rect){ 190 * n, 105 * n, 640, 360 },
				 n % (VCRTC_MIX_ALPHA + 1));
	return reg - regs;
}

static unsigned int program_text(struct vcrtc_reg *regs)
{
	struct vcrtc_reg *reg = put_source(regs, 1, VCRTC_FORMAT_TEXT, WIDTH / VCRTC_GLYPH_WIDTH);

	return put(reg, lattice_id(VCRTC_LATTICE_BLOCKS), 0, 1) - regs;
}

static unsigned int program_exact(struct vcrtc_reg *regs)
{
	struct vcrtc_reg *reg = put_source(regs, 1, DRM_FORMAT_XRGB8888, 4 * VGA_WIDTH);

	reg = put(reg, lattice_id(VCRTC_LATTICE_BLOCKS), 0, 1);
	return put(reg, VCRTC_REG(VCRTC_UNIT_BUS, 0, VCRTC_BUS_EXACT), 0, 1) - regs;
}

/* Each of the two windows covers a quarter of the screen. */
static unsigned int program_exact_windows(struct vcrtc_reg *regs)
{
	struct vcrtc_reg *reg = put_source(regs + program_exact(regs), 1, DRM_FORMAT_C8, VGA_WIDTH);

	reg = put_source(reg, 2, VCRTC_FORMAT_TEXT16, 80);
	reg = put_source(reg, 3, DRM_FORMAT_ARGB8888, 4 * VGA_WIDTH);
	reg = put_window(reg, 1, 2, (struct vcrtc_rect){ 50, 40, 320, 240 }, VCRTC_MIX_REPLACE);
	reg = put_window(reg, 2, 3, (struct vcrtc_rect){ 270, 200, 320, 240 }, VCRTC_MIX_ALPHA);
	return put(reg, VCRTC_REG(VCRTC_UNIT_BUS, 0, VCRTC_BUS_BANKS), 0, 2) - regs;
}

const struct bench_scene bench_exact_scenes[] = {
	{ "exact", VGA_WIDTH, VGA_HEIGHT, .program = program_exact },
	{ "exact-windows", VGA_WIDTH, VGA_HEIGHT, .program = program_exact_windows },
	{ }
};

#define SCALED(format, ...)	{ DRM_FORMAT_##format, __VA_ARGS__, { 0, 0, WIDTH, HEIGHT } }

const struct bench_scene bench_libyuv_scenes[] = {
	{ "ctm", WIDTH, HEIGHT, { FULL(XRGB8888) }, .colour = BENCH_CTM },
	{ "gamma", WIDTH, HEIGHT, { FULL(XRGB8888) }, .colour = BENCH_GAMMA },
	{ "rgb888", WIDTH, HEIGHT, { FULL(RGB888) } },
	{ "xbgr8888", WIDTH, HEIGHT, { FULL(XBGR8888) } },
	{ "nv12-plain", WIDTH, HEIGHT, { FULL(NV12) } },
	{ "yuyv", WIDTH, HEIGHT, { FULL(YUYV) } },
	{ "nv12-scaled", WIDTH, HEIGHT, { SCALED(NV12, 1280, 720) } },
	{ "full-blend", WIDTH, HEIGHT, { FULL(XRGB8888), FULL(ARGB8888) } },
	{ "scaled-down", WIDTH, HEIGHT, { SCALED(XRGB8888, 2560, 1440) } },
	{ "scaled-up", WIDTH, HEIGHT, { SCALED(XRGB8888, 1280, 720) } },
	{ }
};

const struct bench_scene bench_scenes[] = {
	{ "plain", WIDTH, HEIGHT, { FULL(XRGB8888) } },
	{ "blend", WIDTH, HEIGHT, {
		FULL(XRGB8888), AT(ARGB8888, 320, 180, 1280, 720), AT(ARGB8888, 901, 503, 64, 64)
	} },
	{ "rgb565", WIDTH, HEIGHT, { FULL(RGB565) } },
	{ "overlays", WIDTH, HEIGHT, {
		FULL(XRGB8888), OVERLAY(40, 10), OVERLAY(210, 110), OVERLAY(380, 210),
		OVERLAY(550, 310), OVERLAY(720, 410), OVERLAY(890, 510), OVERLAY(1060, 610),
		OVERLAY(1230, 710)
	} },
	{ "nv12", WIDTH, HEIGHT, { FULL(NV12) } },
	{ "scaled", WIDTH, HEIGHT, { SCALED(XRGB8888, 1280, 720) } },
	{ "turned", WIDTH, HEIGHT, {
		{ DRM_FORMAT_XRGB8888, HEIGHT, WIDTH, { 0, 0, WIDTH, HEIGHT }, true }
	} },
	{ "lattice", WIDTH, HEIGHT, { FULL(XRGB8888) }, program_lattice },
	{ "text", WIDTH, HEIGHT, { FULL(XRGB8888) }, program_text },
	{ "c8", WIDTH, HEIGHT, { FULL(C8) } },
	{ "deep", WIDTH, HEIGHT, { FULL(XRGB2101010) }, .depth = VCRTC_DEPTH_16 },
	{ "deep-blend", WIDTH, HEIGHT, {
		FULL(XRGB8888), AT(ARGB8888, 320, 180, 1280, 720), AT(ARGB8888, 901, 503, 64, 64)
	}, .depth = VCRTC_DEPTH_16 },
	{ "plain-4k", 3840, 2160, { AT(XRGB8888, 0, 0, 3840, 2160) } },
	{}
};

const struct bench_scene bench_blend_4k = { "blend-4k", 3840, 2160, {
	AT(XRGB8888, 0, 0, 3840, 2160), AT(ARGB8888, 640, 360, 2560, 1440),
	AT(ARGB8888, 1801, 1003, 64, 64)
} };

const struct bench_scene *bench_scene(const char *name)
{
	const struct bench_scene *scene = bench_scenes;

	while (scene->name && strcmp(scene->name, name))
		scene++;
	return scene->name ? scene : NULL;
}

u32 bench_layer_rows(const struct bench_layer *layer)
{
	const struct vcrtc_format *format = vcrtc_format_find(layer->fourcc);

	if (!format->cb.plane)
		return layer->height;
	return layer->height + 2 * layer->height / format->hsub / format->vsub;
}

u32 bench_layer_bits(const struct bench_layer *layer)
{
	return vcrtc_format_find(layer->fourcc)->bits;
}

void bench_noise(u8 *bytes, size_t size, u64 seed)
{
	for (size_t i = 0; i + sizeof(seed) <= size; i += sizeof(seed)) {
		u64 word;

		seed += 0x9e3779b97f4a7c15;
		word = (seed ^ seed >> 31) * 0xd6e8feb86659fd93;
		word ^= word >> 32;
		memcpy(bytes + i, &word, sizeof(word));
	}
}

void bench_layer_paint(const struct bench_layer *layer, u8 *pixels, size_t pitch)
{
	const size_t row_size = layer->width * bench_layer_bits(layer) / 8;

	for (u32 y = 0; y < bench_layer_rows(layer); y++, pixels += pitch) {
		bench_noise(pixels, row_size, y << 12 | layer->rect.x);
		for (size_t i = 0; layer->fourcc == DRM_FORMAT_ARGB8888 && i < row_size; i++)
			if (i % 4 != 3)
				pixels[i] = pixels[i] * pixels[i | 3] / 255;
	}
}

unsigned int bench_difference(const void *a, const void *b, size_t size, enum vcrtc_depth depth)
{
	const bool deep = depth != VCRTC_DEPTH_8;
	int largest = 0;

	for (size_t i = 0; i < size >> deep; i++)
		if (i % 4 != 3)
			largest = max(largest, abs(deep ? ((u16 *)a)[i] - ((u16 *)b)[i] :
							  ((u8 *)a)[i] - ((u8 *)b)[i]));
	return largest;
}
