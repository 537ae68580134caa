/* SPDX-License-Identifier: GPL-2.0-only */
/* The benchmark's scenes. The native and guest programs, and every peer, use the same pixels. */
#ifndef VCRTC_BENCH_SCENES_H
#define VCRTC_BENCH_SCENES_H

#include "chip/compose/compose.h"

#define BENCH_LAYERS	(1 + VCRTC_UPPER_PLANES)
#define BENCH_REGS	512
/* The size of the refresh memory, which holds the scenes' sources. */
#define BENCH_MEMORY	(32 << 20)

/* A KMS plane that shows the whole of its buffer. The first layer is the primary plane. */
struct bench_layer {
	u32 fourcc;		/* 0 ends the list of layers */
	u32 width, height;
	struct vcrtc_rect rect;
	bool rotated;		/* by 90 degrees, counter-clockwise */
	u16 transparency;	/* 0xffff minus the plane's alpha */
};

/* The stages of the CRTC's colour management. */
#define BENCH_DEGAMMA	BIT(0)
#define BENCH_CTM	BIT(1)
#define BENCH_GAMMA	BIT(2)

struct bench_scene {
	const char *name;
	u32 width, height;
	struct bench_layer layer[BENCH_LAYERS];
	/* Stores up to BENCH_REGS register writes and returns their number. May be NULL. */
	unsigned int (*program)(struct vcrtc_reg *regs);
	enum vcrtc_depth depth;
	u32 colour;		/* any of those stages */
	const struct vcrtc_pipeline *pipeline;	/* for the primary plane */
};

/* An entry with a NULL name ends the list. */
extern const struct bench_scene bench_scenes[];
/* Likewise, the scenes for the exact engine and against libyuv, which are only timed natively. */
extern const struct bench_scene bench_libyuv_scenes[];
extern const struct bench_scene bench_exact_scenes[];
/* The blend scene, twice as wide and twice as high. */
extern const struct bench_scene bench_blend_4k;

/* Find a scene of bench_scenes by name, or return NULL. */
const struct bench_scene *bench_scene(const char *name);

/* A program callback for the lattice scene with six windows on top. */
unsigned int bench_program_windows(struct vcrtc_reg *regs);

/* Return the rows that a layer's buffer needs. Rows of chroma follow those of luma. */
u32 bench_layer_rows(const struct bench_layer *layer);
u32 bench_layer_bits(const struct bench_layer *layer);

/*
 * Fill a layer's buffer with noise, premultiplied if it has alpha. Noise keeps any
 * implementation from taking a shortcut over a run of equal pixels.
 */
void bench_layer_paint(const struct bench_layer *layer, u8 *pixels, size_t pitch);
void bench_noise(u8 *bytes, size_t size, u64 seed);

/* Return the largest difference in any colour channel between two pictures of @depth. */
unsigned int bench_difference(const void *a, const void *b, size_t size, enum vcrtc_depth depth);

#endif
