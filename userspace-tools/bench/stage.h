/* SPDX-License-Identifier: GPL-2.0-only */
/* A scene in this process's memory, ready for the driver's composer and for its peers. */
#ifndef VCRTC_BENCH_STAGE_H
#define VCRTC_BENCH_STAGE_H

#include "chip/compose/compose.h"
#include "scenes.h"

struct stage {
	const struct bench_scene *scene;
	u8 *buffer[BENCH_LAYERS];
	u32 pitch[BENCH_LAYERS];
	u8 *memory;
	struct vcrtc_planes planes;
	struct vcrtc_plan *plan;
	struct vcrtc_frame frame;
	u32 *picture;
	size_t size;		/* of the picture, in bytes */
};

struct stage *stage_open(const struct bench_scene *scene);
void stage_close(struct stage *stage);

/* Each makes the stage's whole picture, setting up included, as for every frame. */
void stage_compose(void *stage);
void stage_compose_general(void *stage);
void stage_pixman(void *stage);

/* Copies the primary plane if that has the picture's size, and else the refresh memory. */
void stage_memcpy(void *stage);

bool stage_suits_pixman(const struct stage *stage);

#endif
