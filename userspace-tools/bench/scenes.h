/* SPDX-License-Identifier: GPL-2.0-only */
/* What the benchmark shows. Both of its halves, and every peer, get these same pixels. */
#ifndef VCRTC_BENCH_SCENES_H
#define VCRTC_BENCH_SCENES_H

#include "chip/plan/planes.h"

#define BENCH_LAYERS	(1 + VCRTC_UPPER_PLANES)
#define BENCH_REGS	512
/* The refresh memory that the scenes' sources lie in. */
#define BENCH_MEMORY	(32 << 20)

/* A whole buffer on a KMS plane. The first layer is the primary plane. */
struct bench_layer {
	u32 fourcc;		/* 0 after the last */
	u32 width, height;
	struct vcrtc_rect rect;
	bool rotated;		/* a quarter, counter-clockwise */
};

struct bench_scene {
	const char *name;
	u32 width, height;
	struct bench_layer layer[BENCH_LAYERS];
	/* Writes up to BENCH_REGS registers, and returns how many. May be NULL. */
	unsigned int (*program)(struct vcrtc_reg *regs);
};

/* Ends with a NULL name. */
extern const struct bench_scene bench_scenes[];
/* The blend scene, twice as wide and twice as high. */
extern const struct bench_scene bench_blend_4k;

const struct bench_scene *bench_scene(const char *name);

/* The lattice scene, under six windows. */
unsigned int bench_program_windows(struct vcrtc_reg *regs);

/* Rows of the first plane's pitch that a layer's buffer needs: NV12's chroma follows its luma. */
u32 bench_layer_rows(const struct bench_layer *layer);
u32 bench_layer_bits(const struct bench_layer *layer);

/* Noise, premultiplied where there is alpha, so that nobody gains by a run of equal pixels. */
void bench_layer_paint(const struct bench_layer *layer, u8 *pixels, size_t pitch);
void bench_noise(u8 *bytes, size_t size, u64 seed);

/* The largest difference in any colour channel between two XRGB8888 pictures. */
unsigned int bench_difference(const u8 *a, const u8 *b, size_t size);

#endif
